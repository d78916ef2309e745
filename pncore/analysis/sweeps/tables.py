"""Runs and graphs as tables: what a chart shows, and what its download holds."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import product
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse
from scipy.sparse import csgraph

from pncore.analysis.sweeps import plans
from pncore.analysis.sweeps.networks import columns as network_columns
from pncore.analysis.sweeps.runs import Measurement, Task
from pncore.analysis.sweeps.sweep import Sweep
from pncore.errors import PncoreError
from pncore.graph import Layer
from pncore.inputs import GraphLike, as_graph
from pncore.measures import coreness
from pncore.monitor import Monitor
from pncore.problem import Problem
from pncore.result import Result

_RUN_COLUMNS = (
    *("algorithm", "r", "p", "n", "p_core", "size", "upper_bound", "optimal"),
    *("seconds", "iterations", "interrupted"),
)


def run_records(runs: Mapping[Task, Measurement]) -> list[dict[str, Any]]:
    """A row for each run. A bound is the least that any run proved for that network, p and n."""
    bounds: dict[Any, int] = {}
    for task, run in runs.items():
        setting = (task.network, task.p, task.n)
        bounds[setting] = min(run.upper_bound, bounds.get(setting, run.upper_bound))

    records = []
    for task, run in runs.items():
        who, bound = task.contender, bounds[task.network, task.p, task.n]
        values = (
            *(who.algorithm, who.r, task.p, task.n, run.p_core, run.size, bound, run.size == bound),
            *(run.seconds, run.iterations, run.interrupted),
        )
        records.append(network_columns(task.network) | dict(zip(_RUN_COLUMNS, values, strict=True)))
    return records


def run_table(runs: Mapping[Task, Measurement]) -> pd.DataFrame:
    table = pd.DataFrame(run_records(runs)) if runs else pd.DataFrame(columns=_RUN_COLUMNS)
    return table.astype({name: "Int64" for name in ("r", "iterations", "shuffle") if name in table})


def compare(
    graph: GraphLike,
    p: int | Iterable[int],
    n: int | Iterable[int],
    *,
    r: int | Iterable[int] = plans.RADII,
    algorithm: str | Sequence[str] | None = None,
    shuffles: int | None = None,
    seed: int = 0,
    effort: float = 1.0,
    time_limit: float | None = None,
) -> pd.DataFrame:
    """The runs of `pncore compare` with the same arguments, a row for each.

    >>> from pncore.example import example_graph
    >>> compare(example_graph(), p=2, n=[1, 2], algorithm="exact")["size"].tolist()
    [5, 6]
    """
    ps, ns, rs = (sorted({*v}) if isinstance(v, Iterable) else [v] for v in (p, n, r))
    if not (ps and ns and rs):
        raise PncoreError("p, n and r each need at least one value.")
    like = Problem(as_graph(graph), ps[0], ns[0], rs[0], seed, effort, time_limit)
    names = [algorithm] if isinstance(algorithm, str) else algorithm
    sweep = Sweep(plans.comparison(like, ps, ns, rs, names, shuffles))
    table = run_table(sweep.run(Monitor()).runs)
    return table.sort_values(["p", "n"], kind="stable", ignore_index=True)


def latest_by_setting(table: pd.DataFrame) -> pd.DataFrame:
    """Of a run table, the last row for each p and n: a later algorithm replaces a draft."""
    return table.drop_duplicates(["p", "n"], keep="last").sort_values(["p", "n"])


def overlap_table(runs: Mapping[Task, Measurement]) -> pd.DataFrame:
    """For each ordered pair of runs, the members that both have and that either has."""
    rows = []
    for (first, a), (second, b) in product(_results(runs).items(), repeat=2):
        both, either = int((a.members & b.members).sum()), int((a.members | b.members).sum())
        rows.append((first, second, both, either, both / either if either else np.nan))
    return pd.DataFrame(rows, columns=["first", "second", "both", "either", "jaccard"])


def pruning_table(runs: Mapping[Task, Measurement]) -> pd.DataFrame:
    """For each step, how many of its candidates had their followers computed, wholly or in part."""
    columns = ["algorithm", "step", "candidates", "computed"]
    parts = []
    for result in _results(runs).values():
        trace = result.trace
        values = (result.algorithm, np.arange(trace.steps + 1), trace.candidates, trace.evaluated)
        parts.append(pd.DataFrame(dict(zip(columns, values, strict=True)))[1:])
    table = pd.concat(parts) if parts else pd.DataFrame(columns=columns)
    return table.assign(share=table["computed"] / table["candidates"])


def _results(runs: Mapping[Task, Measurement]) -> dict[str, Result]:
    return {task.contender.title: run.result for task, run in runs.items() if run.result}


def p_core_table(layer: Layer) -> pd.DataFrame:
    """The size and the connected components of every p-core that is not empty."""
    depth = coreness(layer)
    deepest = int(depth.max(initial=0))
    u, v = layer.edges()
    # A spanning forest that prefers deep edges spans every p-core at once, and a forest has as
    # many components as it has more nodes than edges.
    shallowness = deepest + 1.0 - np.minimum(depth[u], depth[v])
    matrix = sparse.csr_array((shallowness, (u, v)), shape=(layer.node_count,) * 2)
    forest = deepest + 1 - csgraph.minimum_spanning_tree(matrix).data.astype(np.int64)
    nodes, links = (
        np.cumsum(np.bincount(depths, minlength=deepest + 1)[::-1])[::-1][1:]
        for depths in (depth, forest)
    )
    return pd.DataFrame(
        {
            "p": np.arange(1, deepest + 1),
            "p_core": nodes,
            "share": nodes / max(layer.node_count, 1),
            "components": nodes - links,
        }
    )
