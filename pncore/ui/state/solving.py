"""The pages get their cores and layouts here, from the shared cache or else from a job.

While a search is compiled or works on a large graph, a draft by DFBA stands in for its answer. A
proof runs only when the user asks for one, while the page stays in use.
"""

from collections.abc import Callable, Hashable
from dataclasses import replace
from functools import partial
from typing import Generic, TypeVar

import streamlit as st

from pncore.analysis.sweeps import Task
from pncore.common import compiling
from pncore.common.arrays import Floats, Mask
from pncore.graph import SignedGraph
from pncore.monitor import Monitor
from pncore.problem import Problem
from pncore.result import Result
from pncore.solvers.registry import ALGORITHMS
from pncore.solvers.runner import solve_problem
from pncore.ui import startup
from pncore.ui.startup import DRAFT
from pncore.ui.state import cache, jobs, networks, scope
from pncore.viz.layout.parts import own_layout
from pncore.viz.layout.positions import digest, layout

T = TypeVar("T")

PROOF_SLOT = "proof"
LARGE_EDGES = 100_000
# Time enough for a cached or trivial answer, which needs no draft.
INSTANT_SECONDS = 0.05
LAYING_OUT = "Laying out the nodes"


def run_key(problem: Problem, algorithm: str) -> jobs.WorkKey:
    """What a finished run depends on, beside the graph."""
    chosen = ALGORITHMS[algorithm]
    r = problem.r if chosen.uses_radius else None
    effort = problem.effort if chosen.uses_effort else None
    return (algorithm, problem.p, problem.n, r, effort, problem.seed, problem.keep, problem.ban)


def part_layout(graph: SignedGraph, nodes: Mask, fringe: Mask | None = None) -> Floats:
    """Places for some nodes alone, with the `fringe` around them."""
    key = ("part layout", digest(nodes), fringe is None or digest(fringe))
    return jobs.compute(graph, key, lambda bare, _: own_layout(bare, nodes, fringe), LAYING_OUT)


def cached_solve(problem: Problem, algorithm: str, monitor: Monitor) -> Result:
    """Solve through the shared cache. For use inside a job."""
    key, graph = run_key(problem, algorithm), problem.graph
    solve = partial(_solve, problem, algorithm, graph.topology, monitor)
    return cache.with_graph(cache.remember(graph, key, solve), graph)


def _solve(problem: Problem, algorithm: str, bare: SignedGraph, monitor: Monitor) -> Result:
    wait_for_compiler(algorithm, monitor)
    return solve_problem(replace(problem, graph=bare), algorithm, monitor)


def wait_for_compiler(algorithm: str, monitor: Monitor) -> None:
    while not startup.is_ready(algorithm, within=jobs.POLL_SECONDS):
        if startup.is_compiling(algorithm):
            monitor.report(stage=compiling.NOTICE)
    monitor.report(stage="")


def may_take_long(problem: Problem | Task, algorithm: str) -> bool:
    """Whether a run may use up its time limit on any graph. Many such start only on a press."""
    return algorithm == "exact" or (ALGORITHMS[algorithm].uses_effort and problem.effort > 3)


def solved(problem: Problem, algorithm: str, slot: str = "solve") -> Result:
    """The result for a page. A run that was cut short stays in its slot, and is not repeated."""
    return jobs.wait(_solve_job(problem, algorithm, slot), ALGORITHMS[algorithm].title)


def draft(problem: Problem, algorithm: str) -> Result | None:
    """A quick core to show while a search is compiled, or works on a large graph."""
    if ALGORITHMS[algorithm].from_paper:
        return None
    if startup.is_compiling(algorithm):
        _solve_job(problem, algorithm, "solve")
        quick_core = solved(problem, DRAFT, slot="draft")
        if quick_core.size and startup.is_compiling(algorithm):
            return quick_core
    if problem.graph.edge_count <= LARGE_EDGES:
        return None
    search = _solve_job(problem, algorithm, "solve")
    if search.done(within=INSTANT_SECONDS):
        return None
    # The search begins with the same heuristic, so however slow that is, it comes first.
    quick = jobs.wait(_solve_job(problem, DRAFT, "draft"), ALGORITHMS[DRAFT].title, stoppable=False)
    return None if search.done() or quick.interrupted or not quick.size else quick


def watch_search(problem: Problem, algorithm: str) -> None:
    """Show the progress of the search behind a draft, and the page anew when it ends."""
    jobs.watch(_solve_job(problem, algorithm, "solve"), ALGORITHMS[algorithm].title)


def _solve_job(problem: Problem, algorithm: str, slot: str) -> jobs.Job[Result]:
    key, work = run_key(problem, algorithm), partial(_solve, problem, algorithm)
    return jobs.background(problem.graph, key, work, slot=slot, time_limit=problem.time_limit)


def offer_to_run_again(*slots: str) -> None:
    def forget_runs() -> None:
        for slot in slots:
            jobs.drop(slot)

    st.markdown(":orange[The run was stopped or met its time limit. This is its best so far.]")
    st.button("Run again", key=f"again_{slots[0]}", on_click=forget_runs)


def start_layout(graph: SignedGraph) -> None:
    """Call this before waiting for a result, and a large graph is laid out meanwhile."""
    graph = scope.placed(graph)
    # On a small graph nothing is gained, and the rival thread would inflate the run's time.
    if graph.edge_count > LARGE_EDGES and networks.saved_array(graph, "layout") is None:
        _layout_job(graph)


def _layout_job(graph: SignedGraph) -> jobs.Job[Floats]:
    return jobs.background(graph, ("layout",), lambda bare, _: layout(bare))


def positions(graph: SignedGraph) -> Floats:
    graph = scope.placed(graph)
    places = networks.saved_array(graph, "layout")
    if places is None:
        places = jobs.wait(_layout_job(graph), LAYING_OUT, stoppable=False)
        networks.save_array(graph, "layout", places)
    return places


class Proof(Generic[T]):
    """A proof is an exact search that the user may start, and stop at any time.

    A session has one at a time: asking about another `key` stops and forgets the last.
    """

    def __init__(self, graph: SignedGraph, key: Hashable, work: Callable[[Monitor], T]) -> None:
        self._key, self._work = key, work
        self.job: jobs.Job[T] | None = jobs.find(PROOF_SLOT, key)
        # What the proof reached, whether it finished or was stopped.
        self.outcome: T | None = None
        if self.job is not None and self.job.done():
            self.outcome = cache.with_graph(self.job.value(), graph)

    def controls(self, *, wanted: bool) -> None:
        """Progress and Stop while it runs; otherwise a button, if a proof is `wanted`."""
        if self.job is not None and self.outcome is None:
            jobs.watch(self.job, "Seeking a proof")
        elif wanted:
            st.button(
                "Seek proof",
                icon=":material/verified:",
                on_click=self._start,
                help="Runs the exact solver. Stop it when you like: the best so far is kept.",
            )

    def _start(self) -> None:
        jobs.drop(PROOF_SLOT)
        jobs.start(PROOF_SLOT, self._key, self._work).done(within=0.3)
