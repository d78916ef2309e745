"""The top of a branch-and-bound tree, which is kept from one frame to the next.

The linear relaxation gives a weak bound where hostile camps compete, and branching on a few of
their nodes tightens it. Such camps outlast a frame, so the branching decisions are kept,
together with each leaf's primal and dual values. No proof is carried over: the old values are
only a warm start, and every leaf is bounded again in each frame's own model. That is sound
because any dual values give a valid bound for the model that they are put in.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from pncore.analysis.timeline.updating import tuning
from pncore.common.arrays import Ints, Mask
from pncore.solvers.exact.branch_and_bound import Tree
from pncore.solvers.model.propagation import IN, OUT
from pncore.solvers.model.rows import Model
from pncore.solvers.model.search_state import SearchState
from pncore.solvers.model.subproblem import Snapshot, Subproblem
from pncore.solvers.tuning import BRANCH_DUAL_EXPONENT, FEW_UNDECIDED

# A dual value above this marks a row whose dual is unbounded, and is no use as a start.
_NO_LIMIT = 1e4

# The graph's nodes that are fixed on the way from the root, each with IN or OUT.
Path = tuple[tuple[int, int], ...]


@dataclass(eq=False)
class Leaf:
    """A leaf of the tree, which stands for all the node sets that agree with its `path`.

    The path and the relaxation's values in `snapshot` pass on to the next frame. The other
    fields hold for one frame only.
    """

    path: Path
    snapshot: Snapshot
    bound: float = np.inf  # on the size of those that beat the incumbent
    visits: int = 0
    may_split: bool = False
    subtree: Tree | None = None


class Branches:
    """The leaves of the kept tree in one frame. Every set of nodes belongs to exactly one of them.

    So the greatest of the leaves' bounds is a bound for the frame. A leaf is *closed* when its
    bound is below the search's cutoff, which means that it holds no set larger than the
    incumbent.
    """

    def __init__(self, search: SearchState, earlier: Branches | None) -> None:
        self.search, self.model = search, search.model
        self.subproblem = Subproblem(search)
        self._place = np.full(len(self.model.settled), -1)
        self._place[self.model.nodes] = np.arange(self.model.size)
        root = self.subproblem.save()
        self.leaves = [Leaf((), root)]
        if earlier is not None:
            old = [leaf.snapshot for leaf in earlier.leaves]
            new = _carried(old, earlier.model, self.model, root.status)
            self.leaves = [Leaf(leaf.path, next(new)) for leaf in earlier.leaves]

    def leaf_of(self, members: Mask) -> Leaf:
        """Return the leaf to which a set of the graph's nodes belongs."""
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
        """Pass the bound of the whole tree on to the search."""
        self.search.tighten(min(self.model.size, max(leaf.bound for leaf in self.leaves)))

    def bound(self, leaf: Leaf, cutoff: float) -> float:
        """Improve a leaf's relaxation while its bound nears `cutoff`, and return that bound."""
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
        """Split a leaf by strong branching: try a few nodes, and take the best if it is good
        enough.
        """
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
            if sibling and sibling is not leaf and len(self.leaves) > 0.9 * tuning.MOST_LEAVES:
                self.leaves = [other for other in self.leaves if other not in (leaf, sibling)]
                higher = leaf if leaf.bound >= sibling.bound else sibling
                self.leaves.append(Leaf(path[:-1], higher.snapshot))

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


def _carried(
    snapshots: Sequence[Snapshot], old: Model, new: Model, status: Ints
) -> Iterator[Snapshot]:
    """Translate snapshots of the old model's relaxation into the new model.

    A node that is new starts inside the set, and a row or an entry that is new has the dual
    value 0.
    """
    old_node = np.flatnonzero(np.isin(old.nodes, new.nodes, kind="table"))
    new_node = np.searchsorted(new.nodes, old.nodes[old_node])
    old_row, new_row = (
        np.column_stack([2 * nodes, 2 * nodes + 1]).ravel() for nodes in (old_node, new_node)
    )
    nonzero = np.flatnonzero(sum(snapshot.dual for snapshot in snapshots))
    old_entry, new_entry = _matching_entries(old, new, nonzero)
    for snapshot in snapshots:
        primal, row_dual = np.ones(new.size), np.zeros(2 * new.size)
        dual = np.zeros(len(new.rows.entries.indices))
        primal[new_node] = snapshot.primal[old_node]
        row_dual[new_row] = snapshot.row_dual[old_row]
        row_dual[row_dual > _NO_LIMIT] = 1
        dual[new_entry] = snapshot.dual[old_entry]
        yield Snapshot(status, primal, row_dual, dual)


def _matching_entries(old: Model, new: Model, places: Ints) -> tuple[Ints, Ints]:
    """Return those `places` whose entries the new rows have too, and where they stand there."""
    old_entries, entries = old.rows.entries, new.rows.entries
    row = np.searchsorted(old_entries.indptr, places, side="right") - 1
    wanted = _key(old, row) | old.nodes[old_entries.indices[places]]
    keys = (
        np.repeat(_key(new, np.arange(2 * new.size)), entries.degrees())
        | new.nodes[entries.indices]
    )
    place = np.searchsorted(keys, wanted)
    found = np.append(keys, -1)[place] == wanted
    return places[found], place[found]


def _key(model: Model, row: Ints) -> Ints:
    """Name a row by the graph's node number, which all frames share. The low 32 bits stay free."""
    return (2 * model.nodes[row // 2].astype(np.int64) + row % 2) << 32
