"""Share out a search's work among the moves, which find sets, and the tree, which also proves."""

import numpy as np

from pncore.arrays import Ints, Mask
from pncore.solvers.branching import Tree
from pncore.solvers.decisions import IN
from pncore.solvers.moves import Moves
from pncore.solvers.search import Search
from pncore.solvers.subproblem import Subproblem

_ROOT_ROUNDS, _ROOT_STEPS, _SETTLED = 15, 10, 0.002
# The tree's share of the work, by the most nodes in conflict that the relaxation leaves undecided.
# With few it tends to close; with more it still tightens the bound; with still more there is none.
_TREE_SHARES = {500: 0.75, 1500: 0.15}
_TREE_SLICES = 40
_BRIDGE_SHARE = 0.25


class Improver:
    """It can be asked for more at any time, and goes on from where it stopped."""

    def __init__(self, search: Search) -> None:
        self.search = search
        subproblem = Subproblem(search)
        _solve_root(subproblem)
        self._moves = Moves(subproblem)
        undecided = np.count_nonzero(self._moves.undecided)
        shares = [share for most, share in _TREE_SHARES.items() if undecided <= most]
        self._tree_share = max(shares, default=0.0)
        self.tree = Tree(subproblem, subproblem.save()) if shares else None
        self._bridge_work = 0

    @property
    def certain(self) -> Ints:
        """For each node, the verdict that it has in every better choice, or OPEN."""
        return self.tree.trunk.status if self.tree else self.search.model.forced * IN

    def improve(self, work: float, hint: Mask | None = None) -> None:
        """Do this much more work, and at least one move. `hint` is a nearly valid choice."""
        search, standing = self.search, self.search.standing
        began = search.work
        if standing.goes_on() and not self._moves.made:
            self._moves.first()
        if standing.goes_on() and search.connection.torn is not None:
            self._bridge()
        while (left := began + work - search.work) > 0 and standing.goes_on():
            standing.monitor.report(fraction=1 - left / work)
            if (
                search.connection.torn is not None
                and self._bridge_work < _BRIDGE_SHARE * search.work
            ):
                self._bridge()
            elif self.tree and self.tree.work < self._tree_share * search.work:
                search.limit(self.tree.grow(min(left, work / _TREE_SLICES)))
            elif self.tree and self._moves.made % 4 == 1:
                self._moves.dive_from(self.tree.most_promising)
            elif self.tree and self._moves.made % 4 == 3 and standing.size:
                self._moves.branch_near(min(left, work / _TREE_SLICES))
            else:
                self._moves.any(work, left, hint)

    def _bridge(self) -> None:
        began = self.search.work
        self._moves.bridge()
        self._bridge_work += self.search.work - began


def _solve_root(subproblem: Subproblem) -> None:
    """Take steps until they no longer narrow the gap by much."""
    search, earlier = subproblem.search, np.inf
    for _ in range(_ROOT_ROUNDS):
        if not search.standing.goes_on():
            return
        bound = subproblem.bound(_ROOT_STEPS, search.enough)
        search.limit(bound)
        if abs(earlier - bound) < _SETTLED * (bound - search.enough):
            return
        earlier = bound
