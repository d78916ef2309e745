"""Find the ties of a proven result, by asking whether each node could take its other side.

The reduced costs of the relaxation say no for most nodes at once. Each of the rest gets a search
for an equally large set in which it has moved. A set that is found answers for every node that it
moves, and a proof that there is none fixes the node in all later searches.
"""

import itertools
import time
from dataclasses import replace

import numpy as np

from pncore.common.arrays import Ints, Mask, frozen
from pncore.monitor import Monitor
from pncore.problem import Problem
from pncore.result import Result
from pncore.solvers.model.incumbent import Deadline
from pncore.solvers.model.merging import merge
from pncore.solvers.model.root import relax_root
from pncore.solvers.model.rows import Model
from pncore.solvers.ties.decision import Decision
from pncore.ties import Swap, Ties

# The shares of Refine's usual work that a node gets in each round. A hard node waits for the next
# round, by when the others have narrowed its search.
ROUNDS = (0.01, 0.1, 1.0, 10.0)
# All the work at effort 1, after which the rest stays undecided. Exact has no such limit.
BUDGET = 6e10
# The duals are worked out anew after this many refutations. Sooner settles more without a search.
REPRICE_AFTER = 8


def settle_ties(result: Result, monitor: Monitor | None = None) -> Ties:
    """Return the ties of a result's problem, which get its effort and time limit afresh."""
    started, problem, graph = time.perf_counter(), result.problem, result.graph
    always, sometimes, undecided = np.zeros((3, graph.node_count), dtype=np.bool_)
    swaps: dict[int, Swap] = {}
    deadline = Deadline(monitor or Monitor(), problem.time_limit)
    if not result.optimal:
        undecided |= result.p_core
    elif result.size:
        # Every search starts with a pass over the graph, so all outside the p-core goes first.
        nodes = np.flatnonzero(result.p_core)
        keep = tuple(np.searchsorted(nodes, problem.keep).tolist())
        inner = replace(problem, graph=graph.topology.subgraph(result.p_core), keep=keep, ban=())
        search = _TieSearch(inner, result.members[nodes], deadline)
        search.run(prove=result.algorithm == "exact")
        always[nodes], undecided[nodes] = search.settled & search.members, search.open
        sometimes[nodes[list(search.swaps)]] = True
        swaps = _renumbered(search.swaps, nodes)
    stopped = result.optimal and bool(undecided.any()) and deadline.stopped
    seconds = time.perf_counter() - started
    masks = frozen(always), frozen(sometimes), frozen(undecided)
    return Ties(graph, *masks, swaps, result.optimal, seconds, stopped)


def _renumbered(swaps: dict[int, Swap], nodes: Ints) -> dict[int, Swap]:
    new = {
        swap: Swap(*(tuple(nodes[list(side)].tolist()) for side in swap))
        for swap in set(swaps.values())
    }
    return {int(nodes[v]): new[swap] for v, swap in sorted(swaps.items())}


class _TieSearch:
    """The search for ties, which puts each node into one of three states.

    A node is `settled` if all largest sets agree with `members` on it. It is in `swaps` if an
    exchange of nodes that keeps the size moves it. Otherwise it is still `open`.
    """

    def __init__(self, problem: Problem, members: Mask, monitor: Monitor) -> None:
        self._problem, self.members, self._monitor = problem, members, monitor
        self._size = int(members.sum())
        self.settled = problem.graph.mask(problem.keep)
        self.open = ~self.settled
        self.swaps: dict[int, Swap] = {}
        self._model: Model
        self._order: Ints

    def run(self, prove: bool) -> None:
        self._settle_by_duals()
        budget = np.inf if prove else BUDGET * self._problem.effort
        questions, refuted = int(self.open.sum()), 0
        # Outsiders go first: once they are settled, few members have a rival left.
        for inside, share in itertools.product((False, True), ROUNDS):
            for node in self._order[self.members[self._order] == inside].tolist():
                if budget < 0 or self._monitor.stopped:
                    return
                if not self.open[node]:
                    continue
                left = int(self.open.sum())
                stage = f"Settling ties, {left:,} to go"
                self._monitor.report(
                    stage=stage, fraction=1 - left / questions, size=None, upper_bound=None
                )
                budget -= self._ask(node, share, prove and share == ROUNDS[-1])
                refuted += self.settled[node]
                if refuted == REPRICE_AFTER:
                    refuted = 0
                    self._settle_by_duals()

    def _narrowed(self, moved: int | None = None) -> Problem:
        """Return the problem with all settled nodes fixed, and with `moved` on its other side."""
        fixed, inside = self.settled.copy(), self.members.copy()
        if moved is not None:
            fixed[moved], inside[moved] = True, not inside[moved]
        keep, ban = (tuple(np.flatnonzero(fixed & side).tolist()) for side in (inside, ~inside))
        return replace(self._problem, keep=keep, ban=ban)

    def _settle_by_duals(self) -> None:
        root = relax_root(self._narrowed())
        assert root is not None, "the result is a valid set"
        otherwise = np.where(self.members, root.bound_without, root.bound_with)
        self.settled |= self.open & (otherwise < self._size)
        self.open &= ~self.settled
        self._model = root.model
        # The least likely to move go first, since they are refuted soonest.
        nodes = np.flatnonzero(self.open)
        doubt = np.abs(root.primal - self.members)[nodes]
        self._order = nodes[np.lexsort((doubt, otherwise[nodes]))]

    def _ask(self, node: int, share: float, prove: bool) -> int:
        decision = Decision(self._narrowed(node), self._monitor, self._size)
        decision.search(share * self._problem.effort, self.members, prove)
        if (witness := decision.witness) is not None:
            self._take(witness)
        elif decision.refuted:
            self.settled[node], self.open[node] = True, False
        return decision.work

    def _take(self, witness: Mask) -> None:
        """Split the difference into swaps that work alone, and keep each node's smallest."""
        nodes = self._model.nodes
        old, new = self.members[nodes], witness[nodes]
        unexplained = old != new
        while unexplained.any():
            # Weights by which only the part around one node is worth taking.
            weight, first = np.where(new, -1.0, 1.0), int(unexplained.argmax())
            weight[first] *= -len(nodes)
            moved = merge(self._model.rows, old, new, weight) != old
            swap = Swap(tuple(nodes[moved & old].tolist()), tuple(nodes[moved & new].tolist()))
            for v in nodes[moved].tolist():
                if v not in self.swaps or len(swap.leaving) < len(self.swaps[v].leaving):
                    self.swaps[v] = swap
            self.open[nodes[moved]] = False
            unexplained &= ~moved
