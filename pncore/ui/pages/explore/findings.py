"""What Explore works out about a core, each through the shared cache."""

from typing import NamedTuple

import numpy as np

from pncore.analysis.structure.balance import Balance, measure_balance
from pncore.analysis.structure.outcasts import Outcasts, find_outcasts
from pncore.analysis.sweeps import Measurement, Task
from pncore.analysis.sweeps.runs import Contender
from pncore.common import words
from pncore.common.arrays import Mask
from pncore.graph import SignedGraph
from pncore.measures import components
from pncore.monitor import Monitor
from pncore.result import Result
from pncore.solvers.registry import ALGORITHMS
from pncore.solvers.ties import settle_ties
from pncore.ties import Ties
from pncore.ui.state import cache, jobs, solving
from pncore.viz.layout.positions import digest

TIES_SLOT = "ties"


class CoreCounts(NamedTuple):
    positive_edges: int
    negative_edges: int
    components: int


def core_counts(graph: SignedGraph, members: Mask) -> CoreCounts:
    core = graph.topology.subgraph(members)
    parts = components(core.positive, np.ones(core.node_count, dtype=np.bool_))
    edges = core.positive.edge_count, core.negative.edge_count
    return CoreCounts(*edges, int(parts.max(initial=-1)) + 1)


def figures(task: Task, run: Measurement, core: CoreCounts, nodes: int) -> list[tuple[str, str]]:
    """The names and values in the strip over the drawing."""
    return [
        ("nodes in all", f"{nodes:,} →"),
        (f"in the {task.p}-core", f"{run.p_core:,} →"),
        (f"in the ({task.p},{task.n})-core", f"{run.size:,}"),
        ("positive edges", f"{core.positive_edges:,}"),
        ("negative edges", f"{core.negative_edges:,}"),
        ("component" if core.components == 1 else "components", f"{core.components:,}"),
        (f"by {ALGORITHMS[task.contender.algorithm].title}", words.duration(run.seconds)),
    ]


def figures_of(result: Result) -> list[tuple[str, str]]:
    graph, members = result.graph.topology, result.members
    task = Task(graph, Contender(result.algorithm), result.problem.p, result.problem.n)
    key = ("core counts", digest(members))
    counts = cache.remember(graph, key, lambda: core_counts(graph, members))
    return figures(task, Measurement.of(result), counts, graph.node_count)


def outcasts(result: Result) -> list[Outcasts]:
    key = ("outcasts", digest(result.members), digest(result.p_core))
    return jobs.compute(result.graph, key, lambda *_: find_outcasts(result), "Finding the outcasts")


def ties(result: Result) -> Ties | None:
    """None while they are settled in the background. The page runs again when they are."""
    asked = solving.run_key(result.problem, result.algorithm)
    key = (TIES_SLOT, asked, result.problem.effort, digest(result.members), result.optimal)
    job = jobs.background(result.graph, key, lambda _, monitor: settle_ties(result, monitor))
    if job.done_quietly():
        return job.value()
    jobs.watch(job, "Settling the ties")
    return None


def balance(result: Result, of: str) -> Balance:
    """The balance of the "network" or of the "core"."""

    def measure(bare: SignedGraph, monitor: Monitor) -> Balance:
        part = bare.subgraph(result.members) if of == "core" else bare
        return measure_balance(part, monitor=monitor)

    key = (f"balance of the {of}", of == "core" and digest(result.members))
    return jobs.compute(result.graph, key, measure, f"Balance of the {of}", stoppable=True)
