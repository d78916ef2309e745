"""Decide whether a problem has a valid set of some size. Ties and core numbers ask this often.

It is Refine's search with a target in place of an objective. It ends at the first set that reaches
the target, the *witness*, and cuts off every branch whose bound is below it.
"""

from pncore.common.arrays import Mask
from pncore.monitor import Monitor
from pncore.problem import Problem
from pncore.solvers.anytime import exact
from pncore.solvers.anytime.refine import usual_work
from pncore.solvers.anytime.scheduler import Scheduler
from pncore.solvers.model.bounds import quick_bound
from pncore.solvers.model.incumbent import Incumbent
from pncore.solvers.model.reduction import reduce
from pncore.solvers.model.rows import Model
from pncore.solvers.model.search_state import TOLERANCE, SearchState
from pncore.solvers.paper.peeling import p_core
from pncore.solvers.ties.backtracking import find_any
from pncore.verify import violation

# What it costs to reduce a problem: for each edge of the graph, and in Python.
_EDGE_WORK, _CALL_WORK = 60, 1_000_000
# The local search's share of the work, where there is a tree to take the rest.
_LOCAL_SHARE = 0.25


class _Muted(Monitor):
    """A monitor that stops with its parent and drops all reports, which concern one question."""

    def report(self, **news: object) -> None:
        pass


class _TargetSearch(SearchState):
    """A search that drops each branch that cannot reach the target, however poor its incumbent."""

    def __init__(self, incumbent: Incumbent, model: Model, target: int) -> None:
        self._least = target - model.offset - TOLERANCE
        super().__init__(incumbent, model)

    @property
    def cutoff(self) -> float:
        return max(super().cutoff, self._least)


class Decision:
    """The question whether a valid set of `size` nodes exists, given that none is larger.

    Without a size, it asks whether there is any valid set. After `search`, either `witness` is such
    a set, or the question is `refuted`, or it is still open.
    """

    def __init__(self, problem: Problem, monitor: Monitor, size: int | None = None) -> None:
        self._problem, self._target, graph = problem, size or 1, problem.graph
        self._core = p_core(graph, problem.p, ~graph.mask(problem.ban))
        bound = min(quick_bound(problem, self._core), size or graph.node_count)
        self._incumbent = Incumbent(problem, bound, _Muted(monitor))
        self._incumbent.feasibility_only = size is None
        self.work = _CALL_WORK + _EDGE_WORK * graph.edge_count

    @property
    def refuted(self) -> bool:
        return self._incumbent.bound < self._target

    @property
    def witness(self) -> Mask | None:
        if self._incumbent.size < self._target:
            return None
        if fault := violation(self._problem, self._incumbent.members):
            raise RuntimeError(f"A witness is not valid, which is a bug: {fault}.")
        return self._incumbent.members

    def search(self, share: float, hint: Mask | None = None, prove: bool = False) -> None:
        """Do this share of Refine's usual work, from near `hint`. Then `prove` goes on as Exact."""
        model = None if self.refuted else reduce(self._problem, self._core)
        if model is None:
            self._incumbent.tighten(0)
            return
        search = _TargetSearch(self._incumbent, model, self._target)
        work = share * usual_work(model)
        if self._incumbent.feasibility_only:
            find_any(search, work)
        if self._incumbent.goes_on():
            self._improve(search, work, None if hint is None else hint[model.nodes], prove)
        self.work += search.work

    def _improve(self, search: SearchState, work: float, near: Mask | None, prove: bool) -> None:
        scheduler = Scheduler(search)
        if near is not None:
            scheduler.search_around(near | search.model.forced)
        # A witness turns up early or not at all, so the tree gets most of a long search.
        scheduler.improve(work * (_LOCAL_SHARE if scheduler.tree else 1), near)
        if scheduler.tree and self._incumbent.goes_on():
            search.tighten(scheduler.tree.grow(work * (1 - _LOCAL_SHARE)))
        if prove:
            exact.prove(scheduler)
