"""The local search for a small valid set: grow one, then swap nodes to make do with one fewer.

A member pays its weight as a penalty for each friend that it lacks and each foe too many. Each step
mends one such member as cheaply as it can, and raises its weight, so that a lasting fault ends up
mattering most. A step reads only the edges of members and of one friend of a member.
"""

from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from pncore.common.arrays import Ints
from pncore.common.kernels import (
    Record,
    Records,
    counters,
    edges,
    lean_kernel,
    record_type,
    subroutine,
)
from pncore.graph import Layer
from pncore.monitor import Monitor
from pncore.problem import Problem

# A weight starts here and rises by 1. The lower it starts, the sooner the search leaves a region.
FIRST_WEIGHT = 8
# A node that has moved stays put for up to this many steps, which keeps the search from cycling.
TABU_STEPS = 5
# In a larger set, the member to drop is the best of this many. More is slower and more careful.
SAMPLE = 150
# A run favours nodes with up to so many friends. Hubs close a set quickly, but hide small rings.
HUB_FRIENDS = (1, 10_000)
# Work is counted in visits to an edge. This is for choosing a node, beside reading its row.
_FLIP_WORK = 100
_NOBODY = -1
_DEAREST = 2**62
# The steps between two looks at the limits and the monitor.
_FIRST_SLICE, _SLICE = 50, 2000
_NO_NODES = np.empty(0, dtype=np.int64)

_NODE = record_type(
    friends=np.int32,  # inside the set
    foes=np.int32,
    on_add=np.int32,  # how the members' penalties change if it joins
    on_drop=np.int32,  # and if it leaves
    place=np.int32,  # in `members`, from 1; 0 if it is outside
    broken_place=np.int32,  # the same in `broken`
    weight=np.int32,  # above FIRST_WEIGHT
    tabu_until=np.int32,
    # Its own part in its friends' and its foes' `on_add` and `on_drop`.
    friend_add=np.int32,
    friend_drop=np.int32,
    foe_add=np.int32,
    foe_drop=np.int32,
)


class Swaps(NamedTuple):
    """The state of the swaps: the present set, its faults, and the best set so far.

    `broken` lists the members that lack friends or have too many foes. The first `tally.pinned`
    members never leave. The first `tally.best` of `best` are the smallest valid set met, and the
    present set stays smaller than that.
    """

    p: int
    n: int
    positive: Layer
    negative: Layer
    node: Records
    members: Ints
    broken: Ints
    best: Ints
    tally: Record


def start_swaps(problem: Problem, pinned: int, rng: np.random.Generator) -> Swaps:
    """An empty set. Its arrays span the graph, but only the pages that a run touches are real."""
    graph, size = problem.graph, problem.graph.node_count
    tally = counters("size", "broken", "best", "pinned", "steps", "work", "random", "hub")
    tally.pinned, tally.random, tally.hub = pinned, rng.integers(2**32), rng.choice(HUB_FRIENDS)
    members, broken, best = np.empty((3, size), dtype=np.int64)
    layers, node = (graph.positive, graph.negative), np.zeros(size, _NODE)
    return Swaps(problem.p, problem.n, *layers, node, members, broken, best, tally)


class SwapRun:
    """One run of the swaps, taken in slices between which it heeds a stop and its limits.

    It begins with the `pinned` nodes, which never leave, and those of `start`.
    """

    def __init__(
        self,
        problem: Problem,
        pinned: list[int],
        start: Collection[int],
        rng: np.random.Generator,
        monitor: Monitor,
    ) -> None:
        self._state, self._monitor = start_swaps(problem, len(pinned), rng), monitor
        self._tally = self._state.tally
        swap(self._state, np.array([*pinned, *sorted(set(start) - set(pinned))], dtype=np.int64), 0)

    @property
    def best(self) -> Ints:
        """The smallest valid set met, which need not be connected, or no node."""
        return self._state.best[: self._tally.best]

    @property
    def work(self) -> int:
        return int(self._tally.work)

    def grow(self, steps: int, work: float) -> None:
        """Go on until a valid set is on record. A valid start is thinned out first."""
        tally, work = self._tally, 2 * self.work + work
        steps += 2 * int(tally.size)
        while not tally.best and tally.steps < steps and self._may_do(work):
            swap(self._state, _NO_NODES, min(_SLICE, _FIRST_SLICE + int(tally.steps) // 4))

    def shrink(self, steps: int, work: float) -> None:
        work += self.work
        while self._tally.best > self._tally.pinned and steps > 0 and self._may_do(work):
            swap(self._state, _NO_NODES, min(steps, _SLICE))
            steps -= _SLICE

    def _may_do(self, work: float) -> bool:
        return self.work < work and not self._monitor.stopped


@lean_kernel
def swap(state: Swaps, joining: Ints, steps: int) -> None:
    """Put `joining` inside, and take this many steps, or fewer if only pinned nodes are left."""
    tally = state.tally
    for v in joining:
        _flip(state, v)
    for _ in range(steps):
        tally.steps += 1
        if tally.broken > 0:
            _mend(state, state.broken[_random(state, tally.broken)])
        elif tally.size > tally.pinned:
            _shrink(state)
        else:
            _record(state)
            return


@subroutine
def _shrink(state: Swaps) -> None:
    """Drop a member of a valid set. Only the last of a row of valid sets is worth a copy."""
    v = _cheapest_member(state)
    _flip(state, v)
    if state.tally.broken > 0:
        _record(state)
        state.best[state.tally.best] = v
        state.tally.best += 1


@subroutine
def _record(state: Swaps) -> None:
    state.tally.best = state.tally.size
    for i in range(state.tally.size):
        state.best[i] = state.members[i]


@subroutine
def _mend(state: Swaps, v: int) -> None:
    tally = state.tally
    state.node[v].weight += 1
    _update(state, v)
    if state.node[v].foes >= state.n:
        chosen = _cheapest_in_conflict(state, v)
    else:
        chosen = _cheapest_friend(state, v)
        # Until a first set is found nobody else leaves, so a hopeless member must go by itself.
        hopeless = tally.best == 0 and state.node[v].weight > state.p
        cheaper = chosen == _NOBODY or _cost(state, v) < _cost(state, chosen)
        if hopeless and cheaper and state.node[v].place > tally.pinned:
            chosen = v
    if chosen != _NOBODY:
        _flip(state, chosen)
    if tally.pinned < tally.size and 0 < tally.best <= tally.size:
        _flip(state, _cheapest_member(state))


@subroutine
def _cheapest_friend(state: Swaps, v: int) -> int:
    """An outsider to add. A tie is drawn by lot, with a ticket for each friend up to `hub`."""
    rows, chosen, least, luckiest = state.positive, _NOBODY, _DEAREST, 0
    for edge in edges(rows, v):
        w = rows.indices[edge]
        cost = _cost(state, w) if state.node[w].place == 0 else _DEAREST + 1
        if cost <= least:
            luck = _random(state, 64 * min(rows.indptr[w + 1] - rows.indptr[w], state.tally.hub))
            if cost < least or luck > luckiest:
                chosen, least, luckiest = w, cost, luck
    return chosen


@subroutine
def _cheapest_in_conflict(state: Swaps, v: int) -> int:
    """A member with too many foes, or one of them, to drop."""
    chosen, least = _NOBODY, _DEAREST
    if state.node[v].place > state.tally.pinned:
        chosen, least = v, _cost(state, v)
    for edge in edges(state.negative, v):
        w = state.negative.indices[edge]
        if state.node[w].place > state.tally.pinned and _cost(state, w) <= least:
            chosen, least = w, _cost(state, w)
    return chosen


@subroutine
def _cheapest_member(state: Swaps) -> int:
    pinned, free = state.tally.pinned, state.tally.size - state.tally.pinned
    chosen, least, at = _NOBODY, _DEAREST, _random(state, free)
    for _ in range(min(free, SAMPLE)):
        at = at + 1 if at + 1 < free else 0
        cost = _cost(state, state.members[pinned + at])
        if cost < least:
            chosen, least = state.members[pinned + at], cost
    return chosen


@subroutine
def _cost(state: Swaps, v: int) -> int:
    """How the total penalty changes if the node changes sides. Tabu nodes come last."""
    node = state.node[v]
    faults = max(0, state.p - node.friends) + max(0, node.foes + 1 - state.n)
    own = faults * (FIRST_WEIGHT + node.weight)
    cost = node.on_drop - own if node.place > 0 else node.on_add + own
    return cost + (_DEAREST // 2 if node.tabu_until > state.tally.steps else 0)


@subroutine
def _flip(state: Swaps, v: int) -> None:
    node, tally = state.node[v], state.tally
    change = -1 if node.place > 0 else 1
    tally.size += change
    tally.work += _FLIP_WORK + 3 * (state.positive.indptr[v + 1] - state.positive.indptr[v])
    if change > 0:
        state.members[tally.size - 1], node.place = v, tally.size
    else:
        last = state.members[tally.size]
        state.members[node.place - 1], state.node[last].place = last, node.place
        node.place = 0
    node.tabu_until = tally.steps + 1 + _random(state, TABU_STEPS)
    _update(state, v)
    for edge in edges(state.positive, v):
        w = state.positive.indices[edge]
        state.node[w].friends += change
        if state.node[w].place > 0:
            _update(state, w)
    for edge in edges(state.negative, v):
        w = state.negative.indices[edge]
        state.node[w].foes += change
        if state.node[w].place > 0:
            _update(state, w)


@subroutine
def _update(state: Swaps, v: int) -> None:
    """Bring a node's part in its neighbours' costs up to date, and its entry in `broken`."""
    node, tally = state.node[v], state.tally
    weight = FIRST_WEIGHT + node.weight if node.place > 0 else 0
    add, drop = -weight if node.friends < state.p else 0, weight if node.friends <= state.p else 0
    _spread(state, state.positive, v, add - node.friend_add, drop - node.friend_drop)
    node.friend_add, node.friend_drop = add, drop
    add, drop = weight if node.foes + 1 >= state.n else 0, -weight if node.foes >= state.n else 0
    _spread(state, state.negative, v, add - node.foe_add, drop - node.foe_drop)
    node.foe_add, node.foe_drop = add, drop

    is_broken = node.friend_add < 0 or node.foe_drop < 0
    if is_broken and node.broken_place == 0:
        tally.broken += 1
        state.broken[tally.broken - 1], node.broken_place = v, tally.broken
    elif node.broken_place > 0 and not is_broken:
        tally.broken -= 1
        last = state.broken[tally.broken]
        state.broken[node.broken_place - 1] = last
        state.node[last].broken_place = node.broken_place
        node.broken_place = 0


@subroutine
def _spread(state: Swaps, layer: Layer, v: int, on_add: int, on_drop: int) -> None:
    if on_add != 0 or on_drop != 0:
        state.tally.work += layer.indptr[v + 1] - layer.indptr[v]
        for edge in edges(layer, v):
            other = state.node[layer.indices[edge]]
            other.on_add += on_add
            other.on_drop += on_drop


@subroutine
def _random(state: Swaps, below: int) -> int:
    """From a linear congruential generator, whose state belongs to the run and not the thread."""
    state.tally.random = (state.tally.random * 1664525 + 1013904223) & 0xFFFFFFFF
    return (state.tally.random * below) >> 32
