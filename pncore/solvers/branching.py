"""Branch and bound over the relaxation, depth first and a piece at a time."""

from dataclasses import dataclass

import numpy as np

from pncore.solvers.decisions import IN, OUT
from pncore.solvers.search import Search
from pncore.solvers.subproblem import Snapshot, Subproblem

_STEPS, _MOST_ROUNDS = 15, 4
# Steps go on while a round takes off this share of what is still needed to close a branch.
_WORTHWHILE = 0.25
_CANDIDATES, _TRIAL_STEPS = 12, 20
_VERDICTS = (OUT, IN)


@dataclass(frozen=True)
class _Branch:
    """The choices that follow a snapshot and give `node`, if there is one, the `verdict`."""

    snapshot: Snapshot
    bound: float
    weight: float  # its share of the whole tree, if every split were even
    node: int | None = None
    verdict: int = IN


class Tree:
    """Every choice that beats the incumbent lies in one of the pending branches."""

    def __init__(self, search: Search, warm: Snapshot) -> None:
        self._search = search
        self._subproblem = Subproblem(search)
        self._subproblem.resume_from(warm)
        self._pending = [_Branch(self._subproblem.save(), search.model.size, 1.0)]
        # By verdict and node: how far the bound fell, per unit that the share had to move.
        self._falls = np.zeros((2, search.model.size))
        self._trials = np.zeros((2, search.model.size))
        self.work = 0
        # What was decided before the first split. It holds for every better choice.
        self.certain = self._subproblem.status.copy()

    @property
    def done(self) -> float:
        """An estimate of the share of the tree that is closed."""
        return 1 - sum(branch.weight for branch in self._pending)

    def grow(self, work: float) -> None:
        search = self._search
        began = search.work
        while self._pending and search.work - began < work and search.standing.goes_on():
            self._visit(self._pending.pop())
            search.limit(max((branch.bound for branch in self._pending), default=-np.inf))
        self.work += search.work - began

    def _visit(self, branch: _Branch) -> None:
        """Close a branch, or replace it with narrower ones."""
        search, subproblem = self._search, self._subproblem
        search.work += 100_000 + 20 * search.model.size
        if branch.bound < search.enough:
            return
        subproblem.restore(branch.snapshot)
        if branch.node is not None and not subproblem.decide([branch.node], branch.verdict):
            return
        bound = self._bound()
        if branch.node is not None:
            self._learn(branch.node, branch.verdict, branch.snapshot, branch.bound - bound)
        if bound < search.enough or not self._decide_by_profit(bound):
            return
        bound = min(bound, branch.bound)
        if not subproblem.undecided.any():
            cuts = len(search.cuts)
            if not self._take_whole_choice() or bound < search.enough:
                return
            if len(search.cuts) > cuts:
                self._pending.append(_Branch(subproblem.save(), bound, branch.weight))
                return
        if subproblem.open.any():
            self._split(bound, branch.weight)
        else:
            search.offer(subproblem.rounded())

    def _bound(self) -> float:
        enough, earlier = self._search.enough, np.inf
        for _ in range(_MOST_ROUNDS):
            bound = self._subproblem.bound(_STEPS, enough)
            if bound < enough or earlier - bound < _WORTHWHILE * (bound - enough):
                break
            earlier = bound
        return bound

    def _decide_by_profit(self, bound: float) -> bool:
        """Decide the nodes whose other verdict would cost more than the bound has to spare."""
        subproblem, spare = self._subproblem, bound - self._search.enough
        profit = subproblem.relaxation.node["profit"] * subproblem.open
        return all(
            subproblem.decide(np.flatnonzero(verdict * profit > spare), verdict)
            for verdict in _VERDICTS
        )

    def _take_whole_choice(self) -> bool:
        """Offer the rounded shares, drop whoever is cut off, and say if the branch is alive."""
        search, subproblem = self._search, self._subproblem
        chosen = subproblem.rounded()
        search.work += 4 * search.model.extent
        if search.model.accepts(chosen):
            search.offer(chosen)
        is_out = subproblem.status == OUT
        search.work += 3000 * len(search.cuts)
        return subproblem.decide([owner for owner, row in search.cuts if is_out[row].all()], OUT)

    def _split(self, bound: float, weight: float) -> None:
        """Branch on the candidate whose two verdicts lower the bound most."""
        subproblem, snapshot = self._subproblem, self._subproblem.save()
        if weight == 1:
            self.certain = subproblem.status.copy()
        share, nodes = snapshot.share, np.flatnonzero(subproblem.open)
        promise = (subproblem.relaxation.strain + 1e-3) * (share * (1 - share) + 1e-3)
        candidates = nodes[np.argsort(-promise[nodes], kind="stable")[:_CANDIDATES]]
        for node in candidates[self._trials[:, candidates].min(axis=0) == 0].tolist():
            for verdict in _VERDICTS:
                if not self._try(node, verdict, snapshot, bound):
                    self._pending.append(_Branch(snapshot, bound, weight, node, -verdict))
                    return
        moves = np.array([share[candidates], 1 - share[candidates]]) + 0.01
        falls = moves * self._falls[:, candidates] / self._trials[:, candidates]
        best = int(falls.prod(axis=0).argmax())
        # The last to be pending is the first to be visited.
        for verdict in _VERDICTS[:: 1 if falls[0, best] > falls[1, best] else -1]:
            self._pending.append(_Branch(snapshot, bound, weight / 2, candidates[best], verdict))

    def _try(self, node: int, verdict: int, snapshot: Snapshot, bound: float) -> bool:
        """Look ahead at one verdict, and say whether it leaves room for a better choice."""
        subproblem, enough = self._subproblem, self._search.enough
        after = -np.inf
        if subproblem.decide([node], verdict):
            after = subproblem.bound(_TRIAL_STEPS, enough)
            if after >= enough:
                after = subproblem.bound(_TRIAL_STEPS, enough)
        subproblem.restore(snapshot)
        self._learn(node, verdict, snapshot, bound - max(after, enough - 1))
        return after >= enough

    def _learn(self, node: int, verdict: int, snapshot: Snapshot, fall: float) -> None:
        side = int(verdict == IN)
        self._falls[side, node] += max(0.05, fall) / (abs(side - snapshot.share[node]) + 0.01)
        self._trials[side, node] += 1
