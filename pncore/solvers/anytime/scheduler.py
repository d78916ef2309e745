"""Divide a search's work between the moves, which find sets, and the tree, which also proves.

The relaxation at the root is solved first, and a dive gives a first set. After that the tree gets
most of the work while it looks set to close, and little otherwise. A large model has no tree.
"""

import numpy as np

from pncore.common.arrays import Ints, Mask
from pncore.solvers import tuning
from pncore.solvers.exact.branch_and_bound import Tree
from pncore.solvers.local_search.moves import Moves
from pncore.solvers.model.propagation import IN, OPEN
from pncore.solvers.model.search_state import SearchState
from pncore.solvers.model.subproblem import Snapshot, Subproblem


class Scheduler:
    """The local search and the tree of one search, which take turns.

    It can be asked for more work at any time, and goes on from where it stopped.
    """

    def __init__(self, search: SearchState, subproblem: Subproblem | None = None) -> None:
        """Solve the root. A `subproblem` may bring primal and dual values from a similar search."""
        self.search = search
        subproblem = subproblem or Subproblem(search)
        _solve_root(subproblem)
        self._subproblem, self.root_primal = subproblem, subproblem.primal.copy()
        self._moves = Moves(subproblem, self._exhaust)
        undecided = np.count_nonzero(self._moves.undecided)
        self._may_close = undecided <= tuning.FEW_UNDECIDED
        self.tree = Tree(subproblem, subproblem.save()) if not self._moves.large else None
        self._bridge_work = 0
        self._has_dived = False

    @property
    def root_status(self) -> Ints:
        """For each node, the value that it has in every better choice, or OPEN."""
        return self.tree.root.status if self.tree else np.where(self.search.model.forced, IN, OPEN)

    def search_around(self, chosen: Mask) -> None:
        """Anneal briefly from a nearly valid choice."""
        if self.search.incumbent.goes_on():
            self._moves.polish(chosen)

    def improve(self, work: float, hint: Mask | None = None) -> None:
        """Do this much more work, and at least one move. `hint` is a nearly valid choice."""
        search, incumbent = self.search, self.search.incumbent
        began = search.work
        if incumbent.goes_on() and not self._has_dived:
            self._has_dived = True
            self._moves.first()
        if incumbent.goes_on() and search.connectivity.disconnected is not None:
            self._bridge()
        while (left := began + work - search.work) > 0 and incumbent.goes_on():
            incumbent.monitor.report(fraction=1 - left / work)
            if self.tree and self._is_due(self.tree, began + work) and not self._bridge_is_due():
                search.tighten(self.tree.grow(min(left, work / tuning.TREE_SLICES)))
            else:
                self.move(work, left, hint)

    def close_gap(self, work: float) -> None:
        """Give this much more work to a fresh tree, and to dives from its open branches.

        A tree that grew beside a poor incumbent is full of needless splits, so it starts again
        from its root, where the incumbent and the cuts found since fix far more nodes.
        """
        search, end, size = self.search, self.search.work + work, -1
        while self.tree and search.work < end and search.incumbent.goes_on():
            if search.incumbent.size > size and self.tree.done < 0.5:
                size, self.tree = search.incumbent.size, Tree(self._subproblem, self.tree.root)
            search.tighten(self.tree.grow(tuning.EXACT_SLICE_WORK))
            if search.incumbent.goes_on():
                self._moves.dive_from(self.tree.random_branch())

    def move(self, budget: float, left: float = np.inf, hint: Mask | None = None) -> None:
        """Make one move of the local search, of a length that suits `budget`."""
        if self._bridge_is_due():
            self._bridge()
        elif self.tree and self._moves.made % tuning.BRANCH_DIVE_EVERY == 1:
            self._moves.dive_from(self.tree.random_branch())
        else:
            self._moves.random(budget, left, hint)

    def _bridge_is_due(self) -> bool:
        within_share = self._bridge_work < tuning.BRIDGE_SHARE * self.search.work
        return within_share and self.search.connectivity.disconnected is not None

    def _is_due(self, tree: Tree, budget: float) -> bool:
        allowed = budget * (tuning.TREE_TRIAL + tuning.TREE_CREDIT * tree.done)
        closing = self._may_close and tree.work < allowed
        share = tuning.TREE_SHARE_CLOSING if closing else tuning.TREE_SHARE_OTHERWISE
        return tree.work < share * self.search.work

    def _exhaust(self, snapshot: Snapshot) -> bool:
        """Give a neighbourhood a small tree of its own, and say whether that closed."""
        tree = Tree(self._subproblem, snapshot)
        return tree.grow(tuning.NEIGHBOURHOOD_WORK) < self.search.cutoff

    def _bridge(self) -> None:
        began = self.search.work
        self._moves.bridge()
        self._bridge_work += self.search.work - began


def _solve_root(subproblem: Subproblem) -> None:
    """Take steps until they no longer narrow the gap by much."""
    search, earlier = subproblem.search, np.inf
    for _ in range(tuning.ROOT_ROUNDS):
        if not search.incumbent.goes_on():
            return
        bound = subproblem.bound(tuning.ROOT_STEPS, search.cutoff)
        search.tighten(bound)
        if abs(earlier - bound) < tuning.ROOT_CONVERGED * (bound - search.cutoff):
            return
        earlier = bound
