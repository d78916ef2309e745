"""The search for a circle at one p and n.

A first set is grown from the query, or taken from a community. Many short runs of the swaps then
look for smaller ones in other directions, and a few long runs start from the best. In between, the
branching raises a lower bound, and the search ends early if that meets the size.
"""

from collections.abc import Collection
from dataclasses import replace
from functools import cache

import numpy as np

from pncore.common.arrays import Mask
from pncore.community.circle.branching import Branching
from pncore.community.circle.pruning import pruned
from pncore.community.circle.surroundings import Neighbours, peeled, shortest_path
from pncore.community.circle.swaps import SwapRun
from pncore.example import example_graph
from pncore.monitor import Monitor
from pncore.problem import Problem

# Steps of the local search in which a first set must turn up, and further ones for each unit of
# p squared. Beyond them the community search, which sees the whole graph, is the better tool.
GROWTH_TRIES, GROWTH_STEPS, GROWTH_STEPS_PER_LEVEL = 4, 500, 10
# The runs at effort 1. Most start afresh and are short, to try many regions. Every so often a long
# one starts from the best set. Their steps are counted for each member of that set.
RUNS, LONG_RUN_EVERY, SHORT_STEPS, LONG_STEPS = 40, 20, 6, 120
# The bound is sought after this many runs: late enough for a good set, and early to end the search.
RUNS_BEFORE_BOUND = 4
# Limits in visits to an edge, which only very large circles meet: for a growth, for a run's
# swaps, and for all the fresh runs together.
GROWTH_WORK, RUN_WORK, FRESH_WORK = 1e7, 5e7, 6e7
# A set above this size goes through the swaps before it is pruned.
LARGE_CIRCLE = 150
# The branching's work for the lower bound, at effort 1.
BOUND_WORK = 60_000


class CircleSearch:
    """The smallest circle that has been found at one level, and the means to find a smaller one.

    `members` is a connected valid set with the query and nobody to spare, or is empty. No such set
    has fewer nodes than `lower_bound`.
    """

    def __init__(self, problem: Problem, monitor: Monitor) -> None:
        self.problem, self.monitor = problem, monitor
        self.core, self.trace, graph = peeled(problem.graph, problem.p)
        self._in_core = replace(problem, graph=graph)
        self.friends, foes = Neighbours(graph.positive), Neighbours(graph.negative)
        self._branching = Branching(problem, self.friends, foes, monitor)
        self._rng = np.random.default_rng(problem.seed)
        self.members: set[int] = set()
        self.lower_bound = max(problem.p + 1, len(problem.keep))
        self.interrupted = False
        self._grows, self._work = False, 0

    @property
    def proven(self) -> bool:
        return 0 < len(self.members) <= self.lower_bound

    def goes_on(self) -> bool:
        self.interrupted |= not self.proven and self.monitor.stopped
        return not (self.proven or self.interrupted)

    def offer(self, valid: Collection[int]) -> bool:
        """Take what the query needs of a valid set if that is the smallest so far, and say so."""
        found = pruned(self.friends, self.problem.keep, self.problem.p, valid)
        if found and (not self.members or len(found) < len(self.members)):
            self.members = found
            self.monitor.report(size=len(found))
        return self.members is found and bool(found)

    def tighten(self, bound: int) -> None:
        """Take a proof that no circle is smaller than both `bound` and the best so far."""
        self.lower_bound = max(self.lower_bound, min(bound, len(self.members)))

    def grow(self) -> bool:
        """Look for a first set around the query, and say whether there is one now."""
        for _ in range(GROWTH_TRIES if self.core[list(self.problem.keep)].all() else 0):
            if not self.members:
                self._run(self._connected_query(), 0)
        self._grows = bool(self.members)
        return self._grows

    def start_from(self, community: Mask) -> bool:
        """Like `offer`, for a set that may be large. The swaps thin it out far more quickly."""
        nodes, earlier = np.flatnonzero(community).tolist(), self.members
        if len(self.problem.keep) == 1 and len(nodes) > LARGE_CIRCLE:
            self._run(list(self.problem.keep), 2 * len(nodes), nodes)
        if not self.members or len(nodes) <= max(len(self.members), LARGE_CIRCLE):
            self.offer(nodes)
        return self.members is not earlier

    def minimise(self) -> None:
        """Look for a smaller set than `members`, and for a higher bound."""
        effort = self.problem.effort
        self.monitor.report(stage="Shrinking the circle", fraction=0.0, upper_bound=None)
        self._bound_by_distance()
        runs = max(2, round(RUNS * effort))
        fresh_end = self._work + FRESH_WORK * effort if self._grows else 0
        for run in range(1, runs + 1):
            if not self.goes_on():
                return
            size = len(self.members)
            if run % LONG_RUN_EVERY == 0 or run == runs:
                self._run(self._pinned(run), int(LONG_STEPS * size * min(1, effort)), self.members)
            elif self._work < fresh_end:
                self._run(self._pinned(run), SHORT_STEPS * size)
            if run == min(runs, RUNS_BEFORE_BOUND):
                self.branch(BOUND_WORK * effort)
            self.monitor.report(fraction=run / runs)
        self.goes_on()

    def branch(self, work: float) -> None:
        """Try to settle the size at once. Failing that, rule out one size after another."""
        end = self._branching.work + work
        while self.goes_on() and self._decide(len(self.members) - 1, work / 3):
            if self._branching.work > end:
                return
        while self.goes_on() and self._decide(self.lower_bound, end - self._branching.work):
            pass

    def _decide(self, most: int, work: float) -> bool:
        found = self._branching.within(most, work)
        if found:
            self.offer(found)
        elif found is not None:
            self.tighten(most + 1)
        return found is not None

    def _run(self, pinned: list[int], steps: int, start: Collection[int] = ()) -> None:
        if not pinned:
            return
        run = SwapRun(self._in_core, pinned, start, self._rng, self.monitor)
        run.grow(GROWTH_STEPS + GROWTH_STEPS_PER_LEVEL * self.problem.p**2, GROWTH_WORK)
        run.shrink(steps, RUN_WORK)
        self._work += run.work
        # Pruning gains more where paths were pinned than after the swaps alone.
        if not self.members or len(run.best) < len(self.members) + len(pinned) - 1:
            self.offer(run.best.tolist())

    def _pinned(self, run: int) -> list[int]:
        """Query nodes that are near each other often end up connected without a given path."""
        return self._connected_query() if run % 3 else list(self.problem.keep)

    def _connected_query(self) -> list[int]:
        """The query with short paths between its nodes, or no node if it is not connected."""
        first, *others = self._rng.permutation(self.problem.keep).tolist()
        joined = {first}
        for goal in others:
            if (path := self._path(joined, goal)) is None:
                return []
            joined.update(path)
        return sorted(joined)

    def _path(self, starts: Collection[int], goal: int) -> list[int] | None:
        return shortest_path(self._in_core.graph.positive, starts, goal, self._rng)

    def _bound_by_distance(self) -> None:
        first, *others = self.problem.keep
        for goal in others:
            distance = len(self._path([first], goal) or [goal]) - 1
            self.tighten(least_size(self.problem.p, distance))


@cache
def compile_swaps() -> None:
    """Compile the local search, or load it from disk, so that no timing includes it."""
    CircleSearch(Problem(example_graph(), p=2, n=2, keep=(0,)), Monitor()).grow()


def least_size(p: int, distance: int) -> int:
    """The fewest nodes in a connected valid set that has two members so far apart.

    On a shortest path, every third node has p friends that no other of them has.
    """
    thirds, rest = divmod(distance, 3)
    return (thirds + 1) * (p + 1) + (rest if thirds else rest // 2)
