"""Refine: start from DFBA, and search for a larger core and a tighter bound together.

DFBA's core is the first incumbent, so Refine is never worse. The problem is then reduced to a
model, on which a `Scheduler` spends a budget of work that grows with the model and the effort.
"""

from dataclasses import replace
from functools import cache

import numpy as np

from pncore.common.arrays import Mask
from pncore.example import example_graph
from pncore.monitor import Monitor
from pncore.problem import Problem, WarmStart
from pncore.result import Solution
from pncore.solvers import tuning
from pncore.solvers.anytime.scheduler import Scheduler
from pncore.solvers.local_search.annealing import start_annealing
from pncore.solvers.local_search.cooling import cool
from pncore.solvers.model.bounds import quick_bound
from pncore.solvers.model.incumbent import Deadline, Incumbent
from pncore.solvers.model.merging import merge
from pncore.solvers.model.reduction import reduce
from pncore.solvers.model.rows import Model
from pncore.solvers.model.search_state import SearchState
from pncore.solvers.model.subproblem import Subproblem
from pncore.solvers.paper import dfba
from pncore.solvers.paper.peeling import p_core
from pncore.trace import Trace
from pncore.verify import violation


def run(problem: Problem, monitor: Monitor, start: WarmStart | None = None) -> Solution:
    incumbent, trace, _ = search_from_dfba(problem, monitor, start)
    return incumbent.solution(trace)


def search_from_dfba(
    problem: Problem, monitor: Monitor, start: WarmStart | None = None
) -> tuple[Incumbent, Trace, Scheduler | None]:
    """Do the whole run. The scheduler, if one was needed, can go on from where it stopped."""
    _compile()
    start, deadline = start or WarmStart(), Deadline(monitor, problem.time_limit)
    greedy = dfba.run(problem, deadline)
    core = greedy.trace.alive_after(0)
    incumbent = Incumbent(problem, quick_bound(problem, core), deadline)
    if start.members is not None:
        incumbent.offer(_valid_part(problem, start.members, core, deadline))
    incumbent.offer(greedy.members)
    if start.upper_bound is not None:
        incumbent.claim(int(start.upper_bound), "the warm start")
    if not incumbent.goes_on():
        return incumbent, greedy.trace, None
    deadline.report(stage="Enlarging the core", fraction=0.0)
    model = reduce(problem, core)
    if model is None:
        incumbent.tighten(0)
        return incumbent, greedy.trace, None
    scheduler = Scheduler(SearchState(incumbent, model))
    if start.members is not None:
        scheduler.search_around(start.members[model.nodes])
    scheduler.improve(problem.effort * usual_work(model))
    return incumbent, greedy.trace, scheduler


def _valid_part(problem: Problem, members: Mask, core: Mask, monitor: Monitor) -> Mask:
    """The set itself if it is valid, and otherwise what DFBA leaves of it."""
    if violation(problem, members) is None:
        return members.copy()
    others = np.flatnonzero(core & ~members & ~problem.graph.mask(problem.keep))
    return dfba.run(replace(problem, ban=(*problem.ban, *others.tolist())), monitor).members


def usual_work(model: Model) -> float:
    """Return the budget at effort 1: many passes over a small model, and fewer over a large one."""
    scale = (model.pass_work / tuning.USUAL_PASS) ** tuning.WORK_EXPONENT
    return max(tuning.USUAL_WORK * scale, tuning.LEAST_PASSES * model.pass_work)


@cache
def _compile() -> None:
    """Call every kernel once. An easy first problem would leave some to a later, timed, run."""
    problem = Problem(example_graph(), p=2, n=2, keep=(0,))
    model = reduce(problem, p_core(problem.graph, problem.p), connected=True)
    assert model is not None
    search = SearchState(Incumbent(problem, problem.graph.node_count, Monitor()), model)
    subproblem = Subproblem(search)
    subproblem.bound(1)
    subproblem.restore(subproblem.save())
    subproblem.foe_pressure()
    merge(model.rows, model.forced, model.forced)
    annealing = start_annealing(model, np.random.default_rng(0))
    cool(search, annealing, model.forced, subproblem.relaxation.row_dual, work=0)
