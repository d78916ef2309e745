"""Find the strictest level that has a community. A higher p or a lower n is stricter.

A community is one at every easier level too. So a find settles all easier levels, and a proof that
there is none settles all stricter ones. A search that merely fails settles nothing. Refine and
Exact bisect with short probes, and then probe at length just above the best find. The paper's
algorithms try each level in turn.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import Protocol

import numpy as np

from pncore.common.arrays import Ints, Mask
from pncore.community.answer import Parameter
from pncore.community.circle.shrinking import CircleSearch
from pncore.community.level import CommunitySearch
from pncore.community.regions import highest_p, least_n, region
from pncore.graph import SignedGraph
from pncore.monitor import Monitor
from pncore.problem import Problem
from pncore.solvers.paper.peeling import p_core
from pncore.solvers.registry import Algorithm

# Shares of Refine's usual work: for a short probe of a level, for a long one, and for the size.
_SHORT_PROBE, _LONG_PROBE, _LEAST_FOR_SIZE = 0.02, 0.3, 0.35
# No further level is probed once this share is spent.
_MOST_FOR_LEVEL = 0.75


class KnownLevels(Protocol):
    """What `core_numbers` has found out: bounds on each node's greatest p, at one n."""

    @property
    def graph(self) -> SignedGraph: ...
    @property
    def n(self) -> int: ...
    @property
    def lower(self) -> Ints: ...
    @property
    def upper(self) -> Ints: ...
    def witness(self, node: int) -> Mask: ...


def levels_of(problem: Problem, optimised: Parameter | None) -> list[Problem]:
    """Return the problem at each level that is worth a look, from the strictest to the easiest."""
    graph, query = problem.graph, problem.keep
    if optimised == "p":
        top = highest_p(graph, query, np.ones(graph.node_count, dtype=np.bool_))
        return [replace(problem, p=p) for p in range(max(1, top), 0, -1)]
    if optimised == "n":
        top = least_n(graph, region(graph, query, p_core(graph, problem.p)))
        return [replace(problem, n=n) for n in range(1, top + 1)]
    return [problem]


class LevelSearch:
    """The search over a list of levels, which are numbered from the strictest.

    After `run`, `best` is the search at the strictest level with a find, if there is one, and
    `proven` says whether all stricter levels are ruled out.
    """

    def __init__(
        self,
        levels: Sequence[Problem],
        algorithm: Algorithm,
        monitor: Monitor,
        known: KnownLevels | None = None,
    ) -> None:
        self._problems, self._algorithm, self._monitor = levels, algorithm, monitor
        self._levels: dict[int, CommunitySearch] = {}
        self._at = len(levels)
        self._refuted = -1  # this level and all stricter ones have no community
        self._spent = 0.0
        self.interrupted = False
        # The paper's algorithms are shown as they are, so they get no help.
        self._known = None if algorithm.from_paper else known
        if self._known is not None:
            most, n = self._known.upper[list(levels[0].keep)].min(), self._known.n
            self._refuted += sum(level.p > most and level.n <= n for level in levels)
        self._top = self._refuted + 1

    @property
    def best(self) -> CommunitySearch | None:
        return self._levels.get(self._at)

    @property
    def proven(self) -> bool:
        """Whether it is certain that no level above the best, or none at all, has a community."""
        return self._refuted == self._at - 1

    @cached_property
    def local(self) -> CircleSearch | None:
        """The search around the query, if it finds a set at the strictest level that can have one.

        That settles the level without a look at the rest of the graph.
        """
        if self._top == len(self._problems) or not self._goes_on():
            return None
        search = CircleSearch(self._problems[self._top], self._monitor)
        return search if search.grow() else None

    def run(self, largest: bool = True) -> None:
        """Find the level, and if the `largest` community is wanted, enlarge the one found there."""
        if self._algorithm.from_paper:
            self._scan()
        else:
            self._start_from_witness()
            self._bisect()
            self._probe_stricter()
            # So that a community is never left at an easier level than its circle.
            if self._refuted < self._top < self._at and (local := self.local):
                self._take(self._top, local.problem.graph.mask(sorted(local.members)))
        if largest:
            self._enlarge()
        if self._algorithm.name == "exact":
            self._prove(largest)

    def _start_from_witness(self) -> None:
        if (known := self._known) is not None:
            node = min(self._problems[0].keep, key=lambda node: known.lower[node])
            for index, level in enumerate(self._problems):
                if level.p <= known.lower[node] and level.n >= known.n:
                    self._take(index, known.witness(node))
                    return

    def _take(self, index: int, valid: Mask) -> None:
        self._level(index).incumbent.offer(valid)
        if self._level(index).found:
            self._at = index

    def _scan(self) -> None:
        """Try every level in turn, since a heuristic may fail at one and succeed at a stricter."""
        for index in range(len(self._problems)):
            if not self._goes_on() or self._probe(index, 0):
                break
        if not self.proven and self._level(self._at - 1).refute():
            self._refuted = self._at - 1

    def _bisect(self) -> None:
        """Get near the top quickly, by growing strides down and then by halving."""
        failed, stride = self._refuted, 1
        while failed + 1 < self._at and self._goes_on():
            index = (failed + self._at) // 2 if self.best else min(failed + stride, self._at - 1)
            if not self._probe(index, _SHORT_PROBE):
                failed, stride = index, 3 * stride

    def _probe_stricter(self) -> None:
        """Probe the level above the best at length, and if that is left open, the next too."""
        while not self.proven and self._spent < _MOST_FOR_LEVEL and self._goes_on():
            above = self._at - 1
            if self._probe(above, _LONG_PROBE):
                continue
            if above - 1 <= self._refuted or not self._probe(above - 1, _SHORT_PROBE):
                break

    def _enlarge(self) -> None:
        if level := self.best:
            self._report(level)
            level.maximise_fully(max(_LEAST_FOR_SIZE, 1 - self._spent))
            self.interrupted |= level.incumbent.interrupted

    def _prove(self, largest: bool) -> None:
        while not self.proven and self._goes_on():
            if not self._probe(self._at - 1, _SHORT_PROBE, prove=True):
                self.interrupted |= not self.proven
                break
            if largest:
                self._enlarge()
        if largest and (level := self.best) and not self.interrupted:
            self._report(level)
            level.prove()
            self.interrupted = level.incumbent.interrupted

    def _probe(self, index: int, share: float, prove: bool = False) -> bool:
        level = self._level(index)
        self._report(level, "Trying ")
        self._spent += level.probe(share, self.best.incumbent.members if self.best else None)
        if prove:
            level.prove()
        self.interrupted |= level.incumbent.interrupted
        if level.impossible:
            self._refuted = max(self._refuted, index)
        if level.found:
            self._at = index
            self._raise_level()
        # Only the levels next to the best are looked at again, and a level can be large.
        near = range(self._at - 2, self._at + 1)
        self._levels = {i: kept for i, kept in self._levels.items() if i in near}
        return level.found

    def _raise_level(self) -> None:
        """Move up for as long as a core of the best community is a community there too."""
        while not self._algorithm.from_paper and not self.proven:
            members, above = self._levels[self._at].incumbent.members, self._problems[self._at - 1]
            members = region(above.graph, above.keep, p_core(above.graph, above.p, members))
            if not members.any() or least_n(above.graph, members) > above.n:
                return
            self._at -= 1
            self._level(self._at).incumbent.offer(members)

    def _level(self, index: int) -> CommunitySearch:
        if index not in self._levels:
            self._levels[index] = CommunitySearch(
                self._problems[index], self._algorithm, self._monitor
            )
        return self._levels[index]

    def _goes_on(self) -> bool:
        self.interrupted |= self._monitor.stopped
        return not self.interrupted

    def _report(self, level: CommunitySearch, verb: str = "At ") -> None:
        stage = f"{verb}p = {level.problem.p}, n = {level.problem.n}"
        self._monitor.report(stage=stage, fraction=None, size=None, upper_bound=None)
