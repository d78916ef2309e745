"""The search for a largest community at one level, that is, at one p and n.

It is the search for a core, with the query kept, within the query's component of the p-core. The
paper's algorithms just run once. Refine and Exact search a model to which cuts are added whenever a
set falls apart. A *probe* ends at the first community, and tells whether the level has one.
"""

from dataclasses import replace
from functools import cached_property

import numpy as np

from pncore.common.arrays import Mask
from pncore.community.regions import region
from pncore.monitor import Monitor
from pncore.problem import Problem
from pncore.result import Solution
from pncore.solvers import tuning
from pncore.solvers.anytime import exact
from pncore.solvers.anytime.refine import usual_work
from pncore.solvers.anytime.scheduler import Scheduler
from pncore.solvers.model.bounds import quick_bound
from pncore.solvers.model.incumbent import Incumbent
from pncore.solvers.model.paths import bridge
from pncore.solvers.model.reduction import reduce
from pncore.solvers.model.rows import Model
from pncore.solvers.model.search_state import SearchState
from pncore.solvers.paper import dfba
from pncore.solvers.paper.peeling import p_core
from pncore.solvers.registry import Algorithm


class CommunitySearch:
    """The search at one level, which can be probed first and asked for its largest community later.

    `incumbent` holds the largest community found here, and a bound on all communities here. Work is
    given as a `share` of what Refine usually spends on a model of this size.
    """

    def __init__(self, problem: Problem, algorithm: Algorithm, monitor: Monitor) -> None:
        self.problem, self._algorithm = problem, algorithm
        self._core = p_core(problem.graph, problem.p)
        self._region = region(problem.graph, problem.keep, self._core)
        bound = quick_bound(problem, self._region)
        self.incumbent = Incumbent(problem, bound, monitor, connected=True)
        self._scheduler: Scheduler | None = None

    @property
    def found(self) -> bool:
        return self.incumbent.size > 0

    @property
    def impossible(self) -> bool:
        return self.incumbent.bound == 0

    @cached_property
    def peeling(self) -> Solution:
        """The run of the paper's algorithm with the query protected. For ours, that is DFBA.

        If it leaves the query in several parts, it runs again with a path between them protected.
        """
        problem, incumbent = self.problem, self.incumbent
        run = self._algorithm.run if self._algorithm.from_paper else dfba.run
        # Other components can be no part of a community, so their conflicts must not count.
        problem = replace(problem, ban=_numbers(self._core & ~self._region))
        solution = run(problem, incumbent.monitor)
        if (
            solution.members.any()
            and not region(problem.graph, problem.keep, solution.members).any()
        ):
            path = bridge(problem.graph, problem.keep, solution.members, self._region)
            solution = run(replace(problem, keep=_numbers(path)), incumbent.monitor)
        incumbent.offer(solution.members)
        incumbent.interrupted |= solution.interrupted
        return solution

    def probe(self, share: float, hint: Mask | None = None) -> float:
        """Look for any community, perhaps near `hint`. Returns the share of the usual work done."""
        self.incumbent.feasibility_only = True
        return self._search(share, hint)

    def maximise(self, share: float) -> None:
        """Look for the largest community, with this share of Refine's usual work."""
        self.incumbent.feasibility_only = False
        if not self.impossible:
            _ = self.peeling
        if self._scheduler is not None and self.incumbent.goes_on():
            # A probe ends at its first set, often before the relaxation at the root is solved.
            self._scheduler = Scheduler(self._scheduler.search)
        self._search(share, None)

    def maximise_fully(self, share: float) -> None:
        """Maximise, and then go on for as long as a proof is near or the community still grows."""
        size = self.incumbent.size
        self.maximise(share)
        if (scheduler := self._scheduler) is None:
            return
        if not self.incumbent.has_wide_gap:
            scheduler.close_gap(tuning.EXTRA_BUDGETS * share * self._usual_work)
            return
        for _ in range(tuning.EXTRA_BUDGETS):
            if self.incumbent.size > size:
                size = self.incumbent.size
                self._search(share, None)

    def prove(self) -> None:
        """Settle the question that was last asked, however long it takes."""
        if self._scheduler is not None:
            exact.prove(self._scheduler)

    def refute(self) -> bool:
        """Whether there is no community, as far as the reductions alone can tell."""
        if not self.impossible and self._model is None:
            self.incumbent.tighten(0)
        return self.impossible

    def _search(self, share: float, hint: Mask | None) -> float:
        if not self.incumbent.goes_on():
            return 0.0
        if self._algorithm.from_paper:
            self.incumbent.interrupted = self.peeling.interrupted
            return 0.0
        if self.refute():
            return 0.0
        assert self._model is not None
        usual = self._usual_work
        before = self._scheduler.search.work if self._scheduler else 0
        self._scheduler = self._scheduler or Scheduler(SearchState(self.incumbent, self._model))
        self._scheduler.improve(share * usual, None if hint is None else hint[self._model.nodes])
        return (self._scheduler.search.work - before) / usual

    @property
    def _usual_work(self) -> float:
        assert self._model is not None
        return self.problem.effort * usual_work(self._model)

    @cached_property
    def _model(self) -> Model | None:
        return reduce(self.problem, self._region, connected=True)


def _numbers(nodes: Mask) -> tuple[int, ...]:
    return tuple(np.flatnonzero(nodes).tolist())
