"""Separation of cycle cuts: find the cycle inequalities that a fractional point violates.

In every set, a cycle with an odd number of negative edges has a frustrated edge, so the frustration
along it sums to at least 1. With frustration as an edge's length, a violated cycle is one shorter
than 1. Each negative edge is closed by the shortest path of up to three edges with an even number
of negative ones, made of a two-edge path from one end and a last edge to the other.
"""

from typing import NamedTuple

import numpy as np

from pncore.common.arrays import Floats, Ints, Mask
from pncore.common.kernels import Records, edges, lean_kernel, record_type, subroutine
from pncore.graph import Layer
from pncore.solvers import tuning
from pncore.solvers.lifted.inequalities import Lifting

_LONGEST = 4
_PATH = record_type(length=np.float32, start=np.int32, first=np.int32, second=np.int32)


class Separation(NamedTuple):
    """The graph in which short cycles are sought, and the paths from the node in hand.

    `path[2w + k]` is the shortest path of up to two edges from its `start` to w whose number of
    negative edges has parity k.
    """

    arcs: Layer  # each end holds 2 · the neighbour, plus 1 if the edge is negative
    edge: Ints  # for each arc
    length: Floats  # for each edge; it grows with each use, which spreads the cycles out
    path: Records
    cycles: Ints


def violated_cycles(
    lifting: Lifting, point: Floats, usable: Mask, rng: np.random.Generator
) -> Ints:
    """Return up to two cycles for each negative edge, as rows of `usable` edges padded with -1."""
    frustration = np.maximum(0, lifting.frustration(point))
    partly = np.abs(point[: lifting.size] - 0.5) < 0.5 - tuning.INTEGRALITY
    short = frustration < tuning.CYCLE_EDGE_FRUSTRATION
    wanted = np.flatnonzero(usable & short & partly[lifting.first] & partly[lifting.second])
    ends = np.array([lifting.first[wanted], lifting.second[wanted]])
    arcs, place = lifting.arcs(ends, lifting.size)
    edge = wanted[place]
    path = np.zeros(2 * lifting.size, _PATH)
    path["start"] = -1
    state = Separation(
        Layer(arcs.indptr, (2 * arcs.indices + lifting.hostile[edge]).astype(np.uint32)),
        edge.astype(np.uint32),
        (frustration + tuning.CYCLE_NOISE * rng.random(len(frustration))).astype(np.float32),
        path,
        np.empty((np.count_nonzero(lifting.hostile[edge]), _LONGEST), dtype=np.int32),
    )
    return state.cycles[: _separate(state, rng.permutation(lifting.size), tuning.CYCLE_REUSE)]


@lean_kernel
def _separate(state: Separation, nodes: Ints, reuse: float) -> int:
    """Close each negative edge with the shortest even path, and count the cycles shorter than 1."""
    found = 0
    for v in nodes:
        for arc in edges(state.arcs, v):
            if state.arcs.indices[arc] & 1:
                if state.path[2 * v].start != v:
                    _find_paths(state, v)
                if _close_cycle(state, v, arc, found):
                    _lengthen(state, found, reuse)
                    found += 1
    return found


@subroutine
def _lengthen(state: Separation, row: int, more: float) -> None:
    for i in range(_LONGEST):
        if state.cycles[row, i] >= 0:
            state.length[state.cycles[row, i]] += more


@subroutine
def _find_paths(state: Separation, v: int) -> None:
    home = state.path[2 * v]
    home.length, home.start, home.first, home.second = 0, v, -1, -1
    for arc in edges(state.arcs, v):
        middle, first = state.arcs.indices[arc], state.edge[arc]
        path = state.path[middle]
        if path.start != v or state.length[first] < path.length:
            path.length, path.start, path.first, path.second = state.length[first], v, first, -1
        for onward in edges(state.arcs, middle >> 1):
            path = state.path[state.arcs.indices[onward] ^ (middle & 1)]
            length = state.length[first] + state.length[state.edge[onward]]
            if path.start != v or length < path.length:
                path.length, path.start = length, v
                path.first, path.second = first, state.edge[onward]


@subroutine
def _close_cycle(state: Separation, v: int, arc: int, row: int) -> bool:
    """A path and a last edge of the same parity make an even path to the far end of `arc`."""
    shortest = room = 1 - state.length[state.edge[arc]]
    cycle = state.cycles[row]
    for last in edges(state.arcs, state.arcs.indices[arc] >> 1):
        path = state.path[state.arcs.indices[last]]
        if path.start == v:
            length = state.length[state.edge[last]]
            length += state.length[path.first] if path.first >= 0 else np.float32(0)
            length += state.length[path.second] if path.second >= 0 else np.float32(0)
            if length < shortest:
                shortest = length
                cycle[0], cycle[1] = path.first, path.second
                cycle[2], cycle[3] = state.edge[last], state.edge[arc]
    return shortest < room
