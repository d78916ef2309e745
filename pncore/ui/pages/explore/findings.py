"""These functions work out what Explore says about a core, each through the shared cache."""

from dataclasses import replace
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
from pncore.solvers.runner import problem_after, solve_problem
from pncore.solvers.ties import settle_ties
from pncore.ties import Ties
from pncore.ui.state import cache, jobs, solving
from pncore.ui.state.keys import CORES
from pncore.viz.layout.positions import digest

TIES_SLOT = "ties"
# Each further core is sought in a slot of its own.
CORE_SLOTS = [f"core {number}" for number in range(2, CORES.most + 1)]
# The look at the next core, which nobody has asked for yet, takes no longer than this.
GLANCE_SECONDS = 0.5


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
    """Return the names and values in the strip over the drawing."""
    return [
        ("nodes in all", f"{nodes:,} →"),
        (f"in the {task.p}-core", f"{run.p_core:,} →"),
        (f"in the ({task.p},{task.n})-core", f"{run.size:,}"),
        ("positive edges inside", f"{core.positive_edges:,}"),
        ("negative edges inside", f"{core.negative_edges:,}"),
        ("component" if core.components == 1 else "components", f"{core.components:,}"),
        (f"by {ALGORITHMS[task.contender.algorithm].title}", words.duration(run.seconds)),
    ]


def figures_of(result: Result) -> list[tuple[str, str]]:
    graph, members = result.graph.topology, result.members
    task = Task(graph, Contender(result.algorithm), result.problem.p, result.problem.n)
    key = ("core counts", digest(members))
    counts = cache.remember(graph, key, lambda: core_counts(graph, members))
    return figures(task, Measurement.of(result), counts, graph.node_count)


def further_cores(first: Result, count: int, algorithm: str) -> tuple[Result, ...] | None:
    """Return the runs that follow `first`, for up to `count` cores in all. One core has none."""
    runs = [first]
    for slot in CORE_SLOTS:
        if len(runs) < count and runs[-1].size:
            runs.append(solving.solved(problem_after(runs[-1]), algorithm, slot=slot))
        else:
            jobs.drop(slot)
    return tuple(runs[1:]) or None


def next_core_size(result: Result, algorithm: str) -> tuple[int, bool]:
    """Return the size of the next core, and whether a full run would give the same."""
    last = result.cores[-1]

    def glance(_: SignedGraph, monitor: Monitor) -> tuple[int, bool]:
        problem = replace(problem_after(last), time_limit=GLANCE_SECONDS)
        solving.wait_for_compiler(algorithm, monitor)
        found = solve_problem(problem, algorithm, monitor)
        return found.size, not found.interrupted

    key = ("next core", solving.run_key(result.problem, algorithm), digest(result.core_of))
    return jobs.compute(result.graph, key, glance, "Looking for a further core")


def outcasts(result: Result) -> list[Outcasts]:
    key = ("outcasts", digest(result.core_of), digest(result.p_core))
    return jobs.compute(result.graph, key, lambda *_: find_outcasts(result), "Finding the outcasts")


def ties(result: Result) -> Ties | None:
    """Return the ties, or None while they are settled. The page runs again when they are."""
    asked = solving.run_key(result.problem, result.algorithm)
    key = (TIES_SLOT, asked, result.problem.effort, digest(result.members), result.optimal)
    job = jobs.background(result.graph, key, lambda _, monitor: settle_ties(result, monitor))
    if job.done_quietly():
        return job.value()
    jobs.watch(job, "Settling the ties")
    return None


def balance(result: Result, of: str) -> Balance:
    """Return the balance of the "network" or of the "core"."""

    def measure(bare: SignedGraph, monitor: Monitor) -> Balance:
        part = bare.subgraph(result.members) if of == "core" else bare
        return measure_balance(part, monitor=monitor)

    key = (f"balance of the {of}", of == "core" and digest(result.members))
    return jobs.compute(result.graph, key, measure, f"Balance of the {of}", stoppable=True)
