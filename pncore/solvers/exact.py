"""Exact: go on from Refine until the best core and the bound meet."""

from pncore.monitor import Monitor
from pncore.problem import Problem
from pncore.result import Solution
from pncore.solvers.improver import Improver
from pncore.solvers.integer_program import solve_with_highs
from pncore.solvers.refine import search_from_dfba

# Our own branching is far quicker than HiGHS where its tree is small. It gets a trial, and goes on
# for as long as the whole tree looks set to take less than the longest wait: about two minutes.
_TRIAL_WORK, _SLICE_WORK, _LONGEST_WORK = 1e9, 1e8, 1.5e11


def run(problem: Problem, monitor: Monitor) -> Solution:
    standing, trace, improver = search_from_dfba(problem, monitor)
    if improver is not None:
        prove(improver)
    return standing.solution(trace)


def prove(improver: Improver) -> None:
    """Work until the standing is answered or the run is stopped."""
    standing, tree = improver.search.standing, improver.tree
    standing.monitor.report(stage="Branching", fraction=None)
    while tree and standing.goes_on() and tree.work < max(_TRIAL_WORK, tree.done * _LONGEST_WORK):
        tree.grow(_SLICE_WORK)
    if standing.goes_on():
        standing.monitor.report(stage="Solving with HiGHS")
        solve_with_highs(improver.search, improver.certain)
