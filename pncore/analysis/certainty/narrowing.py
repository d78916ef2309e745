"""The search for core numbers, which brings a lower and an upper bound on each node together.

A node's upper bound starts at its coreness, and its lower bound at 0. A valid set at p raises
the lower bound of every member to p. A proof that no valid set at p holds a node lowers its
upper bound, and takes it out of every later search at that p and above. A node is *open* at a
level p while p is above its lower bound and not above its upper one.

The cheap methods come first. DFBA's cores settle most nodes. A local search then grows small
valid sets around the open ones, but can refute nothing. Last, the open nodes get rounds of a
search that can also refute, each round with more work than the one before.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from pncore.common.arrays import Ints, Mask
from pncore.community.circle.surroundings import Neighbours, small_subgraph
from pncore.community.circle.swaps import SwapRun
from pncore.measures import coreness
from pncore.monitor import Monitor
from pncore.problem import Problem
from pncore.solvers.paper import dfba
from pncore.solvers.paper.peeling import p_core
from pncore.solvers.ties.decision import Decision

# The fraction of Refine's usual work that the search for one node gets in each round.
ROUNDS = (0.01, 0.1, 1.0, 10.0)
# All the work at effort 1, in visits to an edge.
BUDGET = 3e10
# The steps that the local search gets for a node, for each friend that it needs.
GROWTH_STEPS = 60
# What a run of it costs in Python, and what a level's subgraph costs for each edge.
_RUN_WORK, _SUBGRAPH_WORK = 400_000, 20
_REPORT_EVERY = 20
# A round leaves a level after this many searches in a row that settle nothing.
PATIENCE = 25
_WRONG = "A witness for a core number is not valid, which is a bug."


class Narrowing:
    """The bounds on all nodes' core numbers, which `run` narrows within a budget of work.

    The witness of `lower[v]` is kept: node v lies in the `lower[v]`-core of the set
    `sets[set_of[v]]`, in which nobody has too many foes.
    """

    def __init__(self, problem: Problem, monitor: Monitor) -> None:
        self._problem = replace(problem, graph=problem.graph.topology)
        self._graph, self._monitor = self._problem.graph, monitor
        self._rng = np.random.default_rng(problem.seed)
        self._budget = BUDGET * problem.effort
        self.upper = coreness(self._graph.positive)
        self.lower = np.zeros_like(self.upper)
        self.sets: list[Ints] = [np.empty(0, dtype=np.int32)]
        self.set_of = np.zeros_like(self.upper)

    def run(self, exact: bool) -> None:
        """Narrow the bounds until the budget is spent, or with `exact` until they all meet."""
        self._budget = np.inf if exact else self._budget
        self._start_from_cores()
        # Most nodes reach their coreness, and are spared the levels below it.
        for at_upper in (True, False):
            for p in self._open_levels():
                self._grow(p, self._open_at(p) & ((self.upper == p) == at_upper))
        for share in ROUNDS:
            for p in self._open_levels():
                self._decide_level(p, share, exact and share == ROUNDS[-1])

    def _open_levels(self) -> Iterator[int]:
        for p in range(1, int(self.upper.max(initial=0)) + 1):
            if self._goes_on() and self._open_at(p).any():
                yield p

    def _open_at(self, p: int) -> Mask:
        return (self.lower < p) & (self.upper >= p)

    def _goes_on(self) -> bool:
        return self._budget > 0 and not self._monitor.stopped

    def _start_from_cores(self) -> None:
        """DFBA's cores give most nodes their number at once."""
        p = 1
        while p <= self.upper.max(initial=0) and not self._monitor.stopped:
            self._report(p)
            members = dfba.run(replace(self._problem, p=p), Monitor(self._monitor)).members
            self._take(np.flatnonzero(members))
            p += 1 + p // 8

    def _level(self, p: int) -> tuple[Problem, Ints]:
        """The problem among the nodes that may reach p, and which nodes those are."""
        possible = self.upper >= p
        level = replace(self._problem, graph=self._graph.subgraph(possible), p=p)
        self._budget -= _SUBGRAPH_WORK * self._graph.edge_count
        return level, np.flatnonzero(possible)

    def _ask_each(
        self, p: int, nodes: Ints, order: Ints, settle: Callable[[int], bool], patience: float
    ) -> None:
        """Try to `settle` each node that is still open, until `patience` tries in a row have
        failed.
        """
        failures = 0
        for asked, v in enumerate(order.tolist()):
            if not self._goes_on() or failures >= patience:
                return
            if asked % _REPORT_EVERY == 0:
                self._report(p)
            if self.lower[nodes[v]] < p <= self.upper[nodes[v]]:
                failures = 0 if settle(v) else failures + 1

    def _grow(self, p: int, wanted: Mask) -> None:
        """Try to grow a small valid set around each wanted node."""
        level, nodes = self._level(p)
        friends, foes = Neighbours(level.graph.positive), Neighbours(level.graph.negative)

        def grow(v: int) -> bool:
            run = SwapRun(level, [v], (), self._rng, self._monitor)
            run.grow(GROWTH_STEPS * p, np.inf)
            self._budget -= _RUN_WORK + 3 * run.work
            found = set(run.best.tolist())
            if any(len(friends[w] & found) < p or len(foes[w] & found) >= level.n for w in found):
                raise RuntimeError(_WRONG)
            self._raise(nodes[run.best], np.full(len(found), p))
            return bool(found)

        self._ask_each(
            p, nodes, self._rng.permutation(np.flatnonzero(wanted[nodes])), grow, PATIENCE
        )

    def _decide_level(self, p: int, share: float, prove: bool) -> None:
        """Ask of each open node whether a valid set at p holds it."""
        level, nodes = self._level(p)
        self._peel(level, nodes)
        decide = partial(self._decide, level, nodes, share=share, prove=prove)
        # If the level has no valid set at all, one proof serves every node.
        if self.lower.max() >= p or decide(None):
            # Those with few friends to spare are soonest refuted, which narrows the other searches.
            order = np.argsort(level.graph.positive.degrees(), kind="stable")
            order = order[self._open_at(p)[nodes[order]]]
            self._ask_each(p, nodes, order, decide, np.inf if prove else PATIENCE)

    def _decide(
        self, level: Problem, nodes: Ints, v: int | None, share: float, prove: bool
    ) -> bool:
        """Seek a valid set with `v`, or with any node. Returns whether the question is settled."""
        ban = tuple(np.flatnonzero(self.upper[nodes] < level.p).tolist())
        decision = Decision(replace(level, keep=() if v is None else (v,), ban=ban), self._monitor)
        decision.search(share * level.effort, None, prove)
        self._budget -= decision.work
        if (witness := decision.witness) is not None:
            self._take(nodes[witness])
        elif decision.refuted:
            refuted = nodes if v is None else nodes[v]
            self.upper[refuted] = np.minimum(self.upper[refuted], level.p - 1)
            self._peel(level, nodes)
        return witness is not None or decision.refuted

    def _peel(self, level: Problem, nodes: Ints) -> None:
        """Every valid set at p lies in the p-core of the nodes whose upper value reaches p."""
        fallen = nodes[~p_core(level.graph, level.p, self.upper[nodes] >= level.p)]
        self.upper[fallen] = np.minimum(self.upper[fallen], level.p - 1)

    def _take(self, members: Ints) -> None:
        """Raise lower bounds from a set in which nobody has too many foes: its k-core is valid at
        k.
        """
        if len(members):
            part = small_subgraph(self._graph, members)
            if part.negative.degrees().max() >= self._problem.n:
                raise RuntimeError(_WRONG)
            self._raise(members, coreness(part.positive))

    def _raise(self, members: Ints, levels: Ints) -> None:
        if (gains := levels > self.lower[members]).any():
            self.lower[members[gains]], self.set_of[members[gains]] = levels[gains], len(self.sets)
            self.sets.append(members.astype(np.int32))

    def _report(self, p: int) -> None:
        left = np.count_nonzero(self.lower < self.upper)
        self._monitor.report(
            stage=f"At p = {p}, {left:,} nodes to go", fraction=1 - left / len(self.lower)
        )
