"""The candidates in order of score: a heap on gain / cost, compared exactly."""

from typing import NamedTuple

import numpy as np

from pncore.arrays import Ints
from pncore.solvers.compiled import Record, Records, counters, lean_kernel, record_type, subroutine

ABSENT = -1

_ENTRY = record_type(gain=np.int32, cost=np.int32, node=np.uint32)


class Ranking(NamedTuple):
    """A heap with the greatest gain / cost first, and the lowest node among equals.

    Entries may flatter a node, never slight it: gains are brought up to date only at the top.
    """

    heap: Records
    place: Ints  # each node's position in the heap, or ABSENT
    tally: Record
    weighted: bool  # whether the gain is the disgruntlement, or 1 for every candidate


def rank(disgruntlement: Ints, cost: Ints, weighted: bool) -> Ranking:
    nodes = np.flatnonzero(disgruntlement)
    heap = np.empty(len(nodes), _ENTRY)
    heap["gain"] = disgruntlement[nodes] if weighted else 1
    heap["cost"], heap["node"] = cost[nodes], nodes
    place = np.full(len(disgruntlement), ABSENT, dtype=np.int32)
    ranking = Ranking(heap, place, counters("size"), weighted)
    _heapify(ranking)
    return ranking


@lean_kernel
def _heapify(ranking: Ranking) -> None:
    for at in range(len(ranking.heap)):
        _rise(ranking, at, ranking.heap[at].cost)
    ranking.tally.size = len(ranking.heap)


@subroutine
def find_leader(ranking: Ranking, disgruntlement: Ints) -> bool:
    """Bring the first candidate to the top, with its gain up to date. Say if there is one."""
    while ranking.tally.size > 0:
        top = ranking.heap[0]
        gain = disgruntlement[top.node]
        if gain == 0:
            drop_leader(ranking)
        elif ranking.weighted and gain < top.gain:
            _sink(ranking, gain, top.cost, top.node)
        else:
            return True
    return False


@subroutine
def drop_leader(ranking: Ranking) -> None:
    ranking.tally.size -= 1
    dropped, last = ranking.heap[0].node, ranking.heap[ranking.tally.size]
    _sink(ranking, last.gain, last.cost, last.node)
    ranking.place[dropped] = ABSENT


@subroutine
def raise_leader_cost(ranking: Ranking, cost: int) -> None:
    top = ranking.heap[0]
    _sink(ranking, top.gain, cost, top.node)


@subroutine
def lower_cost(ranking: Ranking, node: int, cost: int) -> None:
    """Cap the cost of a node, if it is still ranked."""
    at = ranking.place[node]
    if at != ABSENT and cost < ranking.heap[at].cost:
        _rise(ranking, at, cost)


@subroutine
def _beats(gain: int, cost: int, node: int, rival: Record) -> bool:
    ours, theirs = np.int64(gain) * rival.cost, np.int64(rival.gain) * cost
    return (ours > theirs) | ((ours == theirs) & (node < rival.node))


@subroutine
def _put(ranking: Ranking, at: int, gain: int, cost: int, node: int) -> None:
    entry = ranking.heap[at]
    entry.gain, entry.cost, entry.node = gain, cost, node
    ranking.place[node] = at


@subroutine
def _rise(ranking: Ranking, at: int, cost: int) -> None:
    gain, node = ranking.heap[at].gain, ranking.heap[at].node
    while at > 0:
        above = (at - 1) >> 1
        parent = ranking.heap[above]
        if not _beats(gain, cost, node, parent):
            break
        _put(ranking, at, parent.gain, parent.cost, parent.node)
        at = above
    _put(ranking, at, gain, cost, node)


@subroutine
def _sink(ranking: Ranking, gain: int, cost: int, node: int) -> None:
    """Replace the top entry."""
    at, below, size = 0, 1, ranking.tally.size
    while below < size:
        if below + 1 < size:
            right = ranking.heap[below + 1]
            below += _beats(right.gain, right.cost, right.node, ranking.heap[below])
        child = ranking.heap[below]
        if _beats(gain, cost, node, child):
            break
        _put(ranking, at, child.gain, child.cost, child.node)
        at, below = below, 2 * below + 1
    _put(ranking, at, gain, cost, node)
