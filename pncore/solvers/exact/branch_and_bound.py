"""Branch and bound over the relaxation, which can be paused and resumed.

A visit to a branch solves its relaxation, and closes it if the bound cannot beat the incumbent.
Otherwise nodes are fixed by their reduced costs, and the branch is split on the node whose two
values lower the bound most. That is estimated by pseudocosts, which strong branching initialises.
"""

import heapq
from dataclasses import dataclass

import numpy as np

from pncore.solvers import tuning
from pncore.solvers.model.propagation import IN, OUT
from pncore.solvers.model.subproblem import Snapshot, Subproblem

_VALUES = (OUT, IN)


@dataclass(frozen=True)
class _Branch:
    """An open branch: the choices that follow a snapshot and give `node`, if any, the `value`."""

    snapshot: Snapshot
    bound: float
    weight: float  # its share of the whole tree, if every split were even
    node: int | None = None
    value: int = IN
    drop: float = 0.0  # how far the value is expected to lower the bound

    def __lt__(self, other: "_Branch") -> bool:
        return self.bound - self.drop > other.bound - other.drop


class Tree:
    """The open branches of a search, which between them hold every choice that beats the incumbent.

    The most promising branch goes first. Once their snapshots fill `memory` bytes, new branches go
    on a stack, depth first.
    """

    def __init__(
        self, subproblem: Subproblem, root: Snapshot, memory: int = tuning.TREE_MEMORY
    ) -> None:
        self._subproblem, self._search = subproblem, subproblem.search
        self._heap = [_Branch(root, len(root.primal), 1.0)]
        self._stack: list[_Branch] = []
        self._heap_room = memory // sum(array.nbytes + 100 for array in root)
        # By value and node: how far the bound fell, per unit that its primal value had to move.
        self._pseudocost_sums = np.zeros((2, len(root.primal)))
        self._pseudocost_counts = np.zeros((2, len(root.primal)))
        self.root = root  # as it stood at the first split: it holds for every better choice
        self.done = 0.0  # an estimate of the share of the tree that is closed
        self.work = 0

    def random_branch(self) -> Snapshot:
        """Return any open branch, since dives from the best alone keep finding the same set."""
        if not self._heap:
            return self.root
        return self._heap[self._search.rng.integers(len(self._heap))].snapshot

    def grow(self, work: float) -> float:
        """Visit branches, and return a bound on the better choices that follow the root."""
        search = self._search
        began = search.work
        while (self._stack or self._heap) and search.work - began < work:
            if not search.incumbent.goes_on():
                break
            self._visit(self._stack.pop() if self._stack else heapq.heappop(self._heap))
        self.work += search.work - began
        pending = [branch for branch in self._stack + self._heap if branch.bound >= search.cutoff]
        self.done = 1 - sum(branch.weight for branch in pending)
        return max((branch.bound for branch in pending), default=-np.inf)

    def _push(self, branch: _Branch) -> None:
        if self._stack or len(self._heap) >= self._heap_room:
            self._stack.append(branch)
        else:
            heapq.heappush(self._heap, branch)

    def _visit(self, branch: _Branch) -> None:
        """Close a branch, or replace it with narrower ones."""
        search, subproblem = self._search, self._subproblem
        if branch.bound < search.cutoff:
            return
        search.work += 100_000 + 20 * search.model.size
        subproblem.restore(branch.snapshot)
        if branch.node is not None and not subproblem.fix([branch.node], branch.value):
            return
        bound = self._bound(branch.bound)
        if branch.node is not None and bound > -np.inf:
            self._update_pseudocost(
                branch.node, branch.value, branch.snapshot, branch.bound - bound
            )
        if bound < search.cutoff or not self._fix_by_reduced_cost(bound):
            return
        bound = min(bound, branch.bound)
        stalled = branch.node is not None and branch.bound - bound < tuning.BRANCH_STALL
        if self._gains_from_rounding(
            search.incumbent.connected and (branch.weight == 1 or stalled)
        ):
            self._push(_Branch(subproblem.save(), bound, branch.weight))
        elif subproblem.open.any():
            self._split(bound, branch.weight)
        else:
            search.offer(subproblem.rounded())

    def _bound(self, earlier: float) -> float:
        cutoff = self._search.cutoff
        for _ in range(tuning.BRANCH_ROUNDS):
            bound = self._subproblem.bound(tuning.BRANCH_STEPS, cutoff)
            if bound < cutoff or earlier - bound < tuning.BRANCH_PROGRESS * (bound - cutoff):
                break
            earlier = bound
        return bound

    def _fix_by_reduced_cost(self, bound: float) -> bool:
        """Fix the nodes whose other value would cost more than the bound has to spare."""
        subproblem, spare = self._subproblem, bound - self._search.cutoff
        reduced_cost = subproblem.reduced_cost
        return all(
            subproblem.fix(np.flatnonzero(value * reduced_cost > spare), value) for value in _VALUES
        )

    def _gains_from_rounding(self, insist: bool) -> bool:
        """Return whether rounding gives a better choice, a new cut, or a use for an old one.

        A fractional solution is rounded only if asked to `insist`. That pays for a connected set,
        whose bound no split may lower because a cut is missing.
        """
        search, subproblem = self._search, self._subproblem
        before = search.incumbent.size, len(search.cuts)
        chosen, whole = subproblem.rounded(), not subproblem.undecided.any()
        if (whole or insist) and search.accepts(chosen):
            search.offer(chosen)
        elif whole or insist:
            search.examine(chosen)
        return (search.incumbent.size, len(search.cuts)) != before or (
            whole and len(subproblem.cut_off()) > 0
        )

    def _split(self, bound: float, weight: float) -> None:
        """Branch on the candidate whose two values lower the bound most."""
        subproblem, snapshot = self._subproblem, self._subproblem.save()
        if weight == 1:
            self.root = snapshot
        primal, nodes = snapshot.primal, np.flatnonzero(subproblem.open)
        score = (subproblem.relaxation.dual_sum + 1e-3) ** tuning.BRANCH_DUAL_EXPONENT * (
            primal * (1 - primal) + 1e-3
        )
        candidates = nodes[np.argsort(-score[nodes], kind="stable")[: tuning.BRANCH_CANDIDATES]]
        for node in candidates[self._pseudocost_counts[:, candidates].min(axis=0) == 0].tolist():
            for value in _VALUES:
                if not self._strong_branch(node, value, snapshot, bound):
                    self._push(_Branch(snapshot, bound, weight, node, -value))
                    return
        moves = np.array([primal[candidates], 1 - primal[candidates]]) + 0.01
        drops = (
            moves * self._pseudocost_sums[:, candidates] / self._pseudocost_counts[:, candidates]
        )
        best = int(drops.prod(axis=0).argmax())
        for drop, value in sorted(zip(drops[:, best], _VALUES, strict=True), reverse=True):
            self._push(_Branch(snapshot, bound, weight / 2, candidates[best], value, drop))

    def _strong_branch(self, node: int, value: int, snapshot: Snapshot, bound: float) -> bool:
        """Look ahead at one value, and say whether it leaves room for a better choice."""
        subproblem, cutoff = self._subproblem, self._search.cutoff
        after = -np.inf
        if subproblem.fix([node], value):
            after = subproblem.bound(tuning.STRONG_BRANCHING_STEPS, cutoff)
            if after >= cutoff:
                after = subproblem.bound(tuning.STRONG_BRANCHING_STEPS, cutoff)
        subproblem.restore(snapshot)
        self._update_pseudocost(node, value, snapshot, bound - max(after, cutoff - 1))
        return after >= cutoff

    def _update_pseudocost(self, node: int, value: int, snapshot: Snapshot, drop: float) -> None:
        side = int(value == IN)
        self._pseudocost_sums[side, node] += max(0.05, drop) / (
            abs(side - snapshot.primal[node]) + 0.01
        )
        self._pseudocost_counts[side, node] += 1
