"""Whether the core survives the choice of a cut-off: the same question, asked at several."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from pncore.analysis.sweeps import plans
from pncore.analysis.sweeps.networks import Recut
from pncore.analysis.sweeps.runs import Measurement, Task, measure
from pncore.analysis.sweeps.sweep import Sweep
from pncore.common import words
from pncore.errors import PncoreError
from pncore.graph import SignedGraph
from pncore.metadata.annotated import scores_of
from pncore.monitor import Monitor
from pncore.problem import Problem
from pncore.scores.histogram import histogram, judged_values
from pncore.scores.network import has_cutoffs
from pncore.scores.table import Scores
from pncore.solvers.registry import DEFAULT_ALGORITHM, algorithm_named

if TYPE_CHECKING:
    import pandas as pd

SIDES = {"friend_at": "friends", "foe_at": "foes"}
MOST_VALUES = 15


def against_cutoffs(
    like: Problem,
    side: str,
    algorithm: str,
    values: Sequence[float] | None = None,
) -> list[Task]:
    """The runs at the cut-off in force, and then at `values` or at some along the whole scale.

    `side` is "friend_at" or "foe_at". The other cut-off stays as it is.
    """
    graph, scores = like.graph, scores_of(like.graph)
    if side not in SIDES:
        raise PncoreError(f"The cut-off to vary is {' or '.join(SIDES)}, not {side!r}.")
    if scores is None or not has_cutoffs(graph):
        raise PncoreError("The network holds signs only, so it has no cut-off to vary.")
    now, usual = _stops(scores, 1 if side == "friend_at" else -1)
    signing, networks = scores.signing, [Recut(graph, scores.signing, side, now)]
    for value in sorted({*(usual if values is None else values)} - {now}):
        moved = signing.cutoffs.moved(**dict.fromkeys(SIDES) | {side: value})
        networks.append(Recut(graph, replace(signing, cutoffs=moved), side, value))
    who = plans.contenders([algorithm_named(algorithm).name], [like.r])
    return plans.grid(like, who, networks=networks)


def _stops(scores: Scores, sign: int) -> tuple[float, list[float]]:
    """The cut-off in force, and others from the opposite one to the end of the scale."""
    cutoffs, values = scores.signing.cutoffs, judged_values(scores)
    found = histogram(values, cutoffs)
    low, high = found.thumbs(cutoffs)
    stops = found.stops[low + 1 :] if sign > 0 else found.stops[:high]
    in_force, is_strict = cutoffs.side(sign)
    if is_strict and len(signed := values[cutoffs.signs(values) == sign]):
        in_force = float(signed[0 if sign > 0 else -1])
    return in_force, stops[:: math.ceil(len(stops) / MOST_VALUES)].tolist()


def survival_records(
    tasks: Sequence[Task], runs: Mapping[Task, Measurement]
) -> list[dict[str, Any]]:
    """A row for each finished run. `kept` counts the members that the first task's core has too."""
    first = runs.get(tasks[0])
    records = []
    for task, run in runs.items():
        assert isinstance(task.network, Recut) and run.result is not None
        graph, members = run.result.graph, run.result.members
        now = first and first.result
        records.append(
            {
                task.network.side: task.network.value,
                "positive_edges": graph.positive.edge_count,
                "negative_edges": graph.negative.edge_count,
                "p_core": run.p_core,
                "size": run.size,
                "upper_bound": run.upper_bound,
                "optimal": run.size == run.upper_bound,
                "kept": int(np.count_nonzero(members & now.members)) if now else None,
                "in_force": task == tasks[0],
                "interrupted": run.interrupted,
            }
        )
    return sorted(records, key=lambda record: next(iter(record.values())))


def vary_cutoff(
    graph: SignedGraph,
    p: int,
    n: int,
    side: str = "friend_at",
    values: Sequence[float] | None = None,
    *,
    algorithm: str = DEFAULT_ALGORITHM,
    r: int = 2,
    seed: int = 0,
    effort: float = 1.0,
    time_limit: float | None = None,
) -> "pd.DataFrame":
    r"""Solve at several values of one cut-off, as `pncore compare --vary` does.

    The table has a row for each value, with the edge counts, the core's `size` and `upper_bound`,
    and how many members of the core at the cut-off in force are `kept`.

    >>> from pncore.io import read
    >>> graph = read("a,b,3\nb,c,3\nc,a,2\nc,d,1\nd,a,1\nd,b,-1")
    >>> vary_cutoff(graph, 2, 2, values=[2, 3], algorithm="dfba")["size"].tolist()
    [4, 3, 0]
    """
    import pandas as pd  # the command does without it

    tasks = against_cutoffs(
        Problem(graph, p, n, r, seed, effort, time_limit), side, algorithm, values
    )
    return pd.DataFrame(survival_records(tasks, cutoff_sweep(tasks).run(Monitor()).runs))


def cutoff_sweep(tasks: Sequence[Task]) -> Sweep:
    """A sweep that keeps each core's members, so that they can be compared."""
    return Sweep(tasks, partial(measure, in_full=True))


def survival_sentence(records: Sequence[Mapping[str, Any]], side: str) -> str:
    """Say how far the cut-off can move before the core loses a tenth of its members."""
    place = next(i for i, record in enumerate(records) if record["in_force"])
    size, sizes = records[place]["size"], [record["size"] for record in records]
    span = (
        f"Over the {words.count(len(records), 'cut-off')} tried, "
        f"its size runs from {min(sizes):,} to {max(sizes):,}."
    )
    if not size:
        return f"The core is empty at the cut-off in force. {span}"
    holds = [10 * record["kept"] >= 9 * size for record in records]
    low = high = place
    while low > 0 and holds[low - 1]:
        low -= 1
    while high + 1 < len(records) and holds[high + 1]:
        high += 1
    members = f"its {words.count(size, 'member')}"
    if low == high and len(records) > 1:
        verdict = (
            "The core depends on this choice: "
            f"the nearest other cut-offs take over a tenth of {members}."
        )
    else:
        ends = " to ".join(f"{records[end][side]:g}" for end in (low, high))
        verdict = (
            f"The core keeps at least nine tenths of {members} "
            f"while the cut-off for {SIDES[side]} goes from {ends}."
        )
    return f"{verdict} {span}"
