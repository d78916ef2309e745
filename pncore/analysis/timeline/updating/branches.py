"""The top of the branch-and-bound tree, which is kept from frame to frame.

Hostile camps outlast a frame, and so do the nodes that are worth branching on. Only the questions
and the duals are kept: every leaf is bounded again in every frame's own model.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from pncore.analysis.timeline.updating import tuning
from pncore.analysis.timeline.updating.duals import carried
from pncore.common.arrays import Mask
from pncore.solvers.exact.branch_and_bound import Tree
from pncore.solvers.model.propagation import IN, OUT
from pncore.solvers.model.search_state import SearchState
from pncore.solvers.model.subproblem import Snapshot, Subproblem
from pncore.solvers.tuning import BRANCH_DUAL_EXPONENT, FEW_UNDECIDED

# The graph's nodes that are fixed on the way from the root, each with IN or OUT.
Path = tuple[tuple[int, int], ...]


@dataclass(eq=False)
class Leaf:
    """The sets that follow a path. All but the path and the snapshot's duals is for one frame."""

    path: Path
    snapshot: Snapshot
    bound: float = np.inf  # on the choices here that beat the incumbent
    visits: int = 0
    may_split: bool = False
    subtree: Tree | None = None


class Branches:
    """Every set of nodes follows the path of exactly one leaf."""

    def __init__(self, search: SearchState, earlier: Branches | None) -> None:
        self.search, self.model = search, search.model
        self.subproblem = Subproblem(search)
        self._place = np.full(len(self.model.settled), -1)
        self._place[self.model.nodes] = np.arange(self.model.size)
        root = self.subproblem.save()
        self.leaves = [Leaf((), root)]
        if earlier is not None:
            old = [leaf.snapshot for leaf in earlier.leaves]
            new = carried(old, earlier.model, self.model, root.status)
            self.leaves = [Leaf(leaf.path, next(new)) for leaf in earlier.leaves]

    def leaf_of(self, members: Mask) -> Leaf:
        return next(
            leaf
            for leaf in self.leaves
            if all(members[node] == (value == IN) for node, value in leaf.path)
        )

    def bound_all(self) -> None:
        for leaf in self.leaves:
            if self.search.incumbent.goes_on():
                self.bound(leaf, self.search.cutoff)
        self.report()

    def report(self) -> None:
        self.search.tighten(min(self.model.size, max(leaf.bound for leaf in self.leaves)))

    def bound(self, leaf: Leaf, cutoff: float) -> float:
        """Take steps while they bring the bound nearer to `cutoff`, and return the last one."""
        if not self._enter(leaf):
            leaf.bound = -np.inf
            return leaf.bound
        earlier = np.inf
        for _ in range(tuning.ROUNDS):
            bound = self.subproblem.bound(tuning.STEPS, cutoff)
            leaf.bound = min(leaf.bound, bound)
            if bound < cutoff or abs(earlier - bound) < tuning.PROGRESS * (bound - cutoff):
                break
            earlier = bound
        leaf.snapshot = self.subproblem.save()
        leaf.may_split = bound >= cutoff and self.subproblem.undecided.sum() <= 2 * FEW_UNDECIDED
        return bound

    def is_worth_splitting(self, leaf: Leaf) -> bool:
        least, most = tuning.SPLIT_GAPS
        has_room = len(self.leaves) < tuning.MOST_LEAVES
        return leaf.may_split and has_room and least < leaf.bound - self.search.cutoff < most

    def split(self, leaf: Leaf) -> None:
        """Branch on the candidate whose two values lower the bound most, if any lowers it much."""
        subproblem, cutoff = self.subproblem, self.search.cutoff
        subproblem.restore(leaf.snapshot)
        leaf.bound = min(leaf.bound, subproblem.bound(tuning.STEPS, cutoff))
        leaf.snapshot, leaf.may_split = subproblem.save(), False
        if leaf.bound < cutoff:
            return
        nodes, primal = np.flatnonzero(subproblem.undecided), subproblem.primal
        promise = subproblem.relaxation.dual_sum**BRANCH_DUAL_EXPONENT * primal * (1 - primal)
        candidates = nodes[np.argsort(-promise[nodes], kind="stable")[: tuning.SPLIT_CANDIDATES]]

        def score(children: list[Leaf]) -> float:
            return math.prod(leaf.bound - max(c.bound, cutoff - 1) + 0.05 for c in children)

        splits = [[self._child(leaf, node, value) for value in (OUT, IN)] for node in candidates]
        if splits and score(best := max(splits, key=score)) >= tuning.LEAST_SPLIT_SCORE:
            self.leaves.remove(leaf)
            self.leaves += best

    def prune(self) -> None:
        """Join pairs of closed leaves when the tree is nearly full, to make room for new splits."""
        closed = {leaf.path: leaf for leaf in self.leaves if leaf.bound < self.search.cutoff}
        for path, leaf in closed.items():
            sibling = closed.get((*path[:-1], (path[-1][0], OUT))) if path else None
            if sibling not in (None, leaf) and len(self.leaves) > 0.9 * tuning.MOST_LEAVES:
                assert sibling is not None
                self.leaves = [other for other in self.leaves if other not in (leaf, sibling)]
                self.leaves.append(Leaf(path[:-1], max(leaf, sibling, key=_bound_of).snapshot))

    def _child(self, leaf: Leaf, node: int, value: int) -> Leaf:
        subproblem, cutoff = self.subproblem, self.search.cutoff
        path = (*leaf.path, (int(self.model.nodes[node]), value))
        subproblem.restore(leaf.snapshot)
        if not subproblem.fix([node], value):
            return Leaf(path, leaf.snapshot, -np.inf)
        bound = subproblem.bound(tuning.STEPS, cutoff)
        if bound >= cutoff:
            bound = subproblem.bound(tuning.STEPS, cutoff)
        return Leaf(path, subproblem.save(), min(bound, leaf.bound), may_split=True)

    def _enter(self, leaf: Leaf) -> bool:
        """Put the subproblem on a leaf's path. False if no largest set follows it in this frame."""
        self.subproblem.restore(leaf.snapshot)
        still_open: dict[int, list[int]] = {IN: [], OUT: []}
        for node, value in leaf.path:
            if self._place[node] >= 0:
                still_open[value].append(self._place[node])
            elif self.model.settled[node] != (value == IN):
                return False
        return all(
            self.subproblem.fix(nodes, value) for value, nodes in still_open.items() if nodes
        )


def _bound_of(leaf: Leaf) -> float:
    return leaf.bound
