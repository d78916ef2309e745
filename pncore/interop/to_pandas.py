"""Convert a graph or an answer to a DataFrame, for the method `Convertible.to_pandas`."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from pncore.analysis.timeline import tables
from pncore.analysis.timeline.cores import Timeline
from pncore.common import words
from pncore.common.arrays import Floats, Ints
from pncore.errors import PncoreError
from pncore.graph import SignedGraph
from pncore.interop.node_columns import graph_of, node_columns
from pncore.io.writers.graph_files import signed_edges
from pncore.metadata.annotated import history_of, scores_of
from pncore.metadata.history import History


def to_pandas(answer: Any, table: str | None = None) -> pd.DataFrame:
    makers: dict[str, Callable[[Any], pd.DataFrame]] = {"nodes": _nodes, "edges": _edges}
    default = "edges" if isinstance(answer, SignedGraph) else "nodes"
    if history_of(graph_of(answer)) is not None:
        makers["history"] = _history
    if scores_of(graph_of(answer)) is not None:
        makers["scores"] = _scores
    if isinstance(answer, Timeline):
        makers, default = makers | tables.TABLES, "periods"
    if (maker := makers.get(table or default)) is None:
        tables_here = words.listing([repr(name) for name in makers])
        raise PncoreError(f"There is no table {table!r} here, only {tables_here}.")
    return maker(answer)


def _nodes(answer: Any) -> pd.DataFrame:
    columns = {"label": graph_of(answer).labels, **node_columns(answer)}
    return pd.DataFrame(columns).infer_objects()


def _edges(answer: Any) -> pd.DataFrame:
    graph = graph_of(answer)
    return _with_lone_nodes(graph, *signed_edges(graph))


def _history(answer: Any) -> pd.DataFrame:
    """The rows as they were read, with their times and before any conflict is settled."""
    graph = graph_of(answer)
    history = history_of(graph)
    assert history is not None
    signs = np.where(history.is_positive, 1, -1)
    if (scores := scores_of(graph)) and scores.times and scores.signing.combines:
        signs = scores.signing.cutoffs.signs(scores.value)  # some rows earn none by themselves
    return _with_times(_with_lone_nodes(graph, history.source, history.target, signs), history)


def _scores(answer: Any) -> pd.DataFrame:
    """The rows with their directions and scores, before any cut-off judges them."""
    graph = graph_of(answer)
    scores = scores_of(graph)
    assert scores is not None
    frame = _with_lone_nodes(graph, scores.source, scores.target, scores.finite_value)
    frame = frame.rename(columns={"sign": "score"})
    if scores.shared is not None:
        frame["shared"] = pd.Series(scores.shared, dtype="Int64")
    return _with_times(frame, scores.times) if scores.times else frame


def _with_times(frame: pd.DataFrame, history: History) -> pd.DataFrame:
    frame["time" if history.end is None else "start"] = _times(history.start, history)
    if history.end is not None:
        frame["end"] = _times(history.end, history)
    return frame


def _times(times: Floats, history: History) -> pd.Series:
    """Give named periods as ordered categories, and other times as dates or numbers."""
    known = pd.Series(np.where(np.isfinite(times), times, np.nan))
    if names := history.names_by_time():
        return known.map(names).astype(pd.CategoricalDtype(list(names.values()), ordered=True))
    return pd.to_datetime(known, unit="s", utc=True) if history.calendar else known


def _with_lone_nodes(
    graph: SignedGraph, source: Ints, target: Ints, sign: Ints | Floats
) -> pd.DataFrame:
    """A node without edges is a loop of sign 0, as in the exports, so that it reads back."""
    alone = np.flatnonzero(~(graph.mask(source) | graph.mask(target)))
    return pd.DataFrame(
        {
            "source": graph.labels[np.append(source, alone)],
            "target": graph.labels[np.append(target, alone)],
            "sign": np.append(sign, np.zeros_like(alone)),
        }
    )
