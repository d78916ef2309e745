"""The scores of a workspace. They are a Parquet table, since all pairs can be millions of rows."""

import io
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from pncore.io import limits
from pncore.io.workspace.schema import SCORES, ScoreDetails
from pncore.metadata.history import History
from pncore.scores.network import history_rows
from pncore.scores.table import KINDS, Scores

_TYPES = {
    **dict.fromkeys(("source", "target", "shared", "node", "item"), pa.int32()),
    **dict.fromkeys(("score", "start", "end", "value"), pa.float64()),
}
_NEEDED = {"source", "target", "score"}


def details_of(scores: Scores) -> ScoreDetails:
    return ScoreDetails(scores.kind, scores.items, scores.signing)


def scores_table(scores: Scores) -> bytes:
    columns = {"source": scores.source, "target": scores.target, "score": scores.value}
    if scores.shared is not None:
        columns["shared"] = scores.shared
    if times := scores.times:
        columns |= {"start": times.start} | ({} if times.end is None else {"end": times.end})
    return parquet_bytes(columns)


def parquet_bytes(columns: Mapping[str, NDArray[Any]]) -> bytes:
    from pyarrow import parquet  # slow to load, and most commands write no workspace

    table = pa.table({name: pa.array(cells, _TYPES[name]) for name, cells in columns.items()})
    content = io.BytesIO()
    parquet.write_table(table, content, compression="zstd", use_dictionary=False)
    return content.getvalue()


def parquet_columns(
    part: str, content: bytes, needed: set[str], budget: limits.Budget
) -> dict[str, NDArray[Any]]:
    """The columns of a stored table by name, or a ValueError."""
    from pyarrow import parquet

    file = parquet.ParquetFile(pa.BufferReader(content))
    types = dict(zip(file.schema_arrow.names, file.schema_arrow.types, strict=True))
    if not types.keys() >= needed or not types.items() <= _TYPES.items():
        raise ValueError(f"{part} has the wrong columns")
    rows = sum(file.metadata.row_group(i).num_rows for i in range(file.num_row_groups))
    budget.require(limits.CELLS, rows * len(types), "cells in a table")
    table = file.read(use_threads=False)
    if any(column.null_count for column in table.columns):
        raise ValueError(f"{part} has an empty cell")
    return {name: table[name].to_numpy() for name in types}


def read_scores(
    content: bytes,
    details: ScoreDetails,
    history: History | None,
    node_count: int,
    budget: limits.Budget,
) -> Scores:
    """The stored scores, or a ValueError. `history` says how their times are to be understood."""
    cells = parquet_columns(SCORES, content, _NEEDED, budget)
    source, target, value = cells["source"], cells["target"], cells["score"]
    if any(np.any((end < 0) | (end >= node_count)) for end in (source, target)):
        raise ValueError(f"{SCORES} names a node that the network lacks")
    if details.kind not in KINDS or np.isnan(value).any() or np.any(source == target):
        raise ValueError(f"{SCORES} has a loop, or a score of an unknown kind")
    scores = Scores(
        source, target, value, details.kind, details.signing, cells.get("shared"), details.items
    )
    if history is None or "start" not in cells:
        return scores
    if len(history_rows(scores)) != len(history.start):
        raise ValueError(f"{SCORES} does not fit the times")
    rows = replace(history, source=source, target=target, is_positive=value > 0)
    return replace(scores, times=replace(rows, start=cells["start"], end=cells.get("end")))
