"""Exact: go on from Refine until the incumbent and the bound meet.

One processor core searches, with the tree, with Refine's moves, and with searches guided by the
lifted relaxation. The other runs HiGHS, or first the lifted bounds where the model is too large for
HiGHS to be of use.
"""

import contextlib
from dataclasses import replace

from pncore.common.arrays import Floats
from pncore.monitor import Monitor
from pncore.problem import Problem, WarmStart
from pncore.result import Solution
from pncore.solvers import tuning
from pncore.solvers.anytime.background import BackgroundBound
from pncore.solvers.anytime.refine import search_from_dfba, usual_work
from pncore.solvers.anytime.scheduler import Scheduler
from pncore.solvers.exact.branch_and_bound import Tree
from pncore.solvers.exact.integer_program import solve_with_highs
from pncore.solvers.model.incumbent import Incumbent
from pncore.solvers.model.reduction import reduce
from pncore.solvers.model.search_state import SearchState
from pncore.solvers.paper.peeling import p_core


def run(problem: Problem, monitor: Monitor, start: WarmStart | None = None) -> Solution:
    incumbent, trace, scheduler = search_from_dfba(problem, monitor, start)
    if scheduler is not None:
        prove(scheduler)
    return incumbent.solution(trace)


def prove(scheduler: Scheduler) -> None:
    """Work until the incumbent is solved or the run is stopped."""
    search, tree = scheduler.search, scheduler.tree
    incumbent = search.incumbent
    # A small tree closes before HiGHS has even started, and always on the same set.
    while tree and incumbent.goes_on() and _works_alone(tree):
        incumbent.monitor.report(stage="Branching", fraction=None)
        search.tighten(tree.grow(tuning.EXACT_SLICE_WORK))
    if not incumbent.goes_on():
        return

    with contextlib.closing(_Foreground(scheduler)) as foreground:
        if not tree and search.model.pass_work > tuning.LARGE_FOR_HIGHS:
            incumbent.monitor.report(stage="Tightening the bound", fraction=None)
            foreground.start_bounding()
            while foreground.is_bounding and incumbent.goes_on():
                foreground.work()
        if incumbent.goes_on():
            incumbent.monitor.report(stage="Solving with HiGHS", fraction=None)
            solve_with_highs(search, scheduler.root_status, foreground.work)
        # If HiGHS gave up, only the tree can still end in a proof.
        while tree and incumbent.goes_on():
            incumbent.monitor.report(stage="Branching", fraction=None)
            foreground.work()
    incumbent.interrupted = not incumbent.solved


class _Foreground:
    """The work of the first processor core, which is given out a slice at a time.

    Each slice goes to the tree, to a guided search or to a move, whichever is behind its quota.
    """

    def __init__(self, scheduler: Scheduler) -> None:
        self._scheduler, self._search = scheduler, scheduler.search
        self._background: BackgroundBound | None = None
        self._began, self._guided_work = self._search.work, 0

    @property
    def is_bounding(self) -> bool:
        return self._background is not None and self._background.running

    def start_bounding(self) -> None:
        """Start the lifted bounds, unless any set will do: they say next to nothing about that."""
        model, incumbent, root = self._search.model, self._search.incumbent, self._scheduler
        useful = model.pass_work <= tuning.LARGEST_LIFTED and not incumbent.feasibility_only
        if useful and self._background is None:
            seed = incumbent.problem.seed
            self._background = BackgroundBound(model, root.root_status, root.root_primal, seed)

    def work(self) -> None:
        search, tree, before = self._search, self._scheduler.tree, self._search.work
        done = before - self._began
        if done > tuning.WORK_BEFORE_BOUNDING and not (tree and _is_closing(tree)):
            self.start_bounding()
        if tree and tree.work < _tree_share(tree) * search.work:
            search.tighten(tree.grow(tuning.EXACT_SLICE_WORK))
        elif self._background and self._guidance_is_due(done):
            search_guided(self._scheduler, self._background.primal)
            self._guided_work += search.work - before
        else:
            self._scheduler.move(usual_work(search.model))
        if self._background:
            search.tighten(self._background.bound)

    def close(self) -> None:
        if self._background:
            self._background.close()
            self._search.tighten(self._background.bound)

    def _guidance_is_due(self, done: int) -> bool:
        """The lifted relaxation is at first no tighter than Refine's, and ignores connectivity."""
        ready = done > tuning.WORK_BEFORE_GUIDANCE and not self._search.incumbent.connected
        return ready and self._guided_work < tuning.GUIDED_SHARE * done


def search_guided(scheduler: Scheduler, primal: Floats) -> None:
    """Search afresh without the nodes of low `primal` value, and hand the best set to `scheduler`.

    What that search proves holds only without those nodes, so its bound is not taken.
    """
    search, model = scheduler.search, scheduler.search.model
    problem = replace(search.incumbent.problem, seed=int(search.rng.integers(2**31)))
    allowed = model.members(
        model.forced | (primal >= search.rng.uniform(*tuning.GUIDED_THRESHOLDS))
    )
    smaller = reduce(problem, p_core(problem.graph, problem.p, allowed))
    search.work += tuning.POLISH_PASSES * model.pass_work
    if smaller is None:
        return
    incumbent = Incumbent(problem, search.incumbent.bound, Monitor(search.incumbent.monitor))
    inner = Scheduler(SearchState(incumbent, smaller))
    inner.improve(tuning.GUIDED_EFFORT * usual_work(smaller))
    search.work += inner.search.work
    if incumbent.size:
        scheduler.search_around(incumbent.members[model.nodes] | model.forced)


def _works_alone(tree: Tree) -> bool:
    return tree.work < max(tuning.TREE_ALONE_WORK, tree.done * tuning.TREE_ALONE_HORIZON)


def _is_closing(tree: Tree) -> bool:
    return tree.work < tree.done * tuning.TREE_HORIZON


def _tree_share(tree: Tree) -> float:
    return tuning.EXACT_TREE_SHARES[_is_closing(tree)]
