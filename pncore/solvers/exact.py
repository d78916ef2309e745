"""Exact: go on from Refine until the best core and the bound meet."""

from pncore.monitor import Monitor
from pncore.problem import Problem
from pncore.result import Solution
from pncore.solvers.improver import Improver
from pncore.solvers.integer_program import solve_with_highs
from pncore.solvers.refine import search_from_dfba

# Our own branching is far quicker than HiGHS where its tree is small, and HiGHS's cuts win where
# it is not. So they take turns. In each, the tree grows while it looks set to close within the
# work given, and then HiGHS gets the seconds given.
_TURNS = ((1e10, 10.0), (1.5e11, None))
_TRIAL_WORK, _SLICE_WORK = 2e9, 1e8


def run(problem: Problem, monitor: Monitor) -> Solution:
    standing, trace, improver = search_from_dfba(problem, monitor)
    if improver is not None:
        prove(improver)
    return standing.solution(trace)


def prove(improver: Improver) -> None:
    """Work until the standing is answered or the run is stopped."""
    search, tree = improver.search, improver.tree
    standing = search.standing
    for tree_work, seconds in _TURNS if tree else _TURNS[-1:]:
        while tree and standing.goes_on() and tree.work < max(_TRIAL_WORK, tree.done * tree_work):
            standing.monitor.report(stage="Branching", fraction=None)
            search.limit(tree.grow(_SLICE_WORK))
        if standing.goes_on():
            standing.monitor.report(stage="Solving with HiGHS", fraction=None)
            solve_with_highs(search, improver.certain, seconds)
