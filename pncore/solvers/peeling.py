"""The p-core, and the state that FBA, DFBA and FCA update as they remove nodes from it."""

from typing import NamedTuple

import numpy as np

from pncore.arrays import Ints, Mask
from pncore.graph import Layer, SignedGraph
from pncore.problem import Problem
from pncore.solvers.compiled import (
    Record,
    Records,
    counters,
    edges,
    lean_kernel,
    record_type,
    subroutine,
)
from pncore.trace import NEVER

_NODE = record_type(
    trial=np.int64,  # the last cascade that touched it
    spare=np.int32,  # in that cascade, the friends it can still lose
    friends=np.int32,
    listed=np.int32,  # its living friends are among the first `listed` of its positive row
    foes=np.int32,
    wave=np.int32,
    protected=np.bool_,  # it must stay, or a node that must stay follows it
)
_STEP = record_type(
    chosen=np.uint32,
    disgruntlement=np.int32,
    removed=np.int32,
    cost=np.int32,  # |F|, or FCA's estimate of it
    keys_left=np.int32,
    candidates=np.int32,
    evaluated=np.int32,
)


class Peeling(NamedTuple):
    """A p-core that shrinks. Its nodes are numbered from 0, in the graph's order.

    Between steps, every living node has at least p living friends. Its `friends` and
    `disgruntlement` are exact, and so is `foes` for as long as it is a key node. The candidates
    are the nodes whose disgruntlement is above 0.
    """

    p: int
    n: int
    positive: Layer  # a private copy, whose rows are reordered to put the living first
    negative: Layer
    node: Records
    disgruntlement: Ints  # 0 once removed
    step: Ints  # the step that removed the node, or NEVER
    followers: Ints  # the last cascade, in wave order
    log: Records  # one entry for each step, from 1
    tally: Record


def p_core(graph: SignedGraph, p: int, allowed: Mask | None = None) -> Mask:
    """The largest set of (allowed) nodes in which each has at least p friends."""
    return p_core_waves(graph, p, allowed) == NEVER


def p_core_waves(graph: SignedGraph, p: int, allowed: Mask | None = None) -> Ints:
    """The wave in which each node falls: 0 if it is not allowed, NEVER if it is in the p-core."""
    wave = np.full(graph.node_count, NEVER, dtype=np.int32)
    friends = graph.positive.degrees().astype(np.int32)
    wave[friends < p] = 1
    if allowed is not None:
        wave[~allowed] = 0
    first = np.concatenate((np.flatnonzero(wave == 0), np.flatnonzero(wave == 1)))
    queue = np.empty(len(wave), dtype=np.uint32)
    queue[: len(first)] = first
    _peel(graph.positive, int(p), friends, wave, queue, len(first))
    return wave


@lean_kernel
def _peel(layer: Layer, p: int, friends: Ints, wave: Ints, queue: Ints, queued: int) -> None:
    done = 0
    while done < queued:
        v = queue[done]
        done += 1
        for edge in edges(layer, v):
            w = layer.indices[edge]
            friends[w] -= 1
            if friends[w] == p - 1 and wave[w] == NEVER:
                wave[w] = wave[v] + 1
                queue[queued] = w
                queued += 1


def restricted(layer: Layer, members: Mask) -> Layer:
    """A writable copy of the layer among `members`, renumbered in order."""
    nodes = np.flatnonzero(members)
    number = np.full(len(members), NEVER, dtype=np.int32)
    number[nodes] = np.arange(len(nodes))
    room = int((layer.indptr[nodes + 1] - layer.indptr[nodes]).sum())
    # Unsigned indices spare the kernels a test for counting from the end.
    copy = Layer(np.zeros(len(nodes) + 1, dtype=np.int64), np.empty(room, dtype=np.uint32))
    _copy_rows(layer, nodes, number, copy)
    return Layer(copy.indptr, copy.indices[: copy.indptr[-1]])


@lean_kernel
def _copy_rows(layer: Layer, nodes: Ints, number: Ints, copy: Layer) -> None:
    filled = 0
    for i in range(len(nodes)):
        for edge in edges(layer, nodes[i]):
            w = layer.indices[edge]
            copy.indices[filled] = number[w]
            filled += number[w] != NEVER
        copy.indptr[i + 1] = filled


def start_peeling(problem: Problem, core: Mask) -> Peeling:
    """The state for `core`, a set in which every node has at least p friends."""
    positive = restricted(problem.graph.positive, core)
    negative = restricted(problem.graph.negative, core)
    size = positive.node_count
    foes = negative.degrees()
    is_key = foes >= problem.n
    disgruntlement = np.maximum(0, foes - problem.n + 1) + negative.degrees(is_key)

    node = np.zeros(size, _NODE)
    node["friends"] = node["listed"] = positive.degrees()
    node["foes"] = foes
    node["protected"] = problem.graph.mask(problem.keep)[core]
    tally = counters("steps", "keys", "candidates", "evaluated", "trial", "work")
    tally.keys, tally.candidates = is_key.sum(), np.count_nonzero(disgruntlement)
    log = np.zeros(size + 1, _STEP)
    log["keys_left"][0] = tally.keys
    return Peeling(
        problem.p,
        problem.n,
        positive,
        negative,
        node,
        disgruntlement.astype(np.int32),
        np.full(size, NEVER, dtype=np.int32),
        np.empty(size, dtype=np.uint32),
        log,
        tally,
    )


@subroutine
def begin_cascade(state: Peeling, v: int) -> None:
    """Start to find out, without removing anything, who would follow v."""
    state.tally.trial += 1
    root = state.node[v]
    root.trial, root.spare, root.wave = state.tally.trial, -1, 0
    state.followers[0] = v


@subroutine
def spread_cascade(state: Peeling, v: int, size: int) -> int:
    """Add those who fall when v does to the `size` followers so far, and return the new size."""
    trial = state.tally.trial
    fallen = state.node[v]
    state.tally.work += fallen.friends
    _gather_living_friends(state, v)
    start = state.positive.indptr[v]
    for edge in range(start, start + fallen.friends):
        w = state.positive.indices[edge]
        friend = state.node[w]
        spare = friend.spare if friend.trial == trial else friend.friends - state.p
        friend.trial, friend.spare = trial, spare - 1
        if spare == 0:
            friend.wave = fallen.wave + 1
            state.followers[size] = w
            size += 1
    return size


@subroutine
def _gather_living_friends(state: Peeling, v: int) -> None:
    """Move v's living friends to the front of its row."""
    friends, node = state.positive.indices, state.node[v]
    at = start = state.positive.indptr[v]
    while node.listed > node.friends:
        if state.step[friends[at]] == NEVER:
            at += 1
        else:
            node.listed -= 1
            last = start + node.listed
            friends[at], friends[last] = friends[last], friends[at]


@subroutine
def remove_followers(state: Peeling, size: int, cost: int) -> None:
    """Take one step: remove the last cascade, which is complete, and log it."""
    tally = state.tally
    tally.steps += 1
    entry = state.log[tally.steps]
    entry.chosen = state.followers[0]
    entry.disgruntlement = state.disgruntlement[entry.chosen]
    entry.removed, entry.cost = size, cost
    entry.candidates, entry.evaluated = tally.candidates, tally.evaluated
    for i in range(size):
        v = state.followers[i]
        state.step[v] = tally.steps
        start = state.positive.indptr[v]
        for edge in range(start, start + state.node[v].listed):
            state.node[state.positive.indices[edge]].friends -= 1
        _leave_foes(state, v)
    entry.keys_left = tally.keys
    tally.evaluated = 0


@subroutine
def _leave_foes(state: Peeling, v: int) -> None:
    if state.disgruntlement[v] > 0:
        state.disgruntlement[v] = 0
        state.tally.candidates -= 1
    if state.node[v].foes >= state.n:
        _stop_being_key(state, v)
    for edge in edges(state.negative, v):
        w = state.negative.indices[edge]
        if state.step[w] == NEVER and state.node[w].foes >= state.n:
            state.node[w].foes -= 1
            _soothe(state, w)
            if state.node[w].foes < state.n:
                _stop_being_key(state, w)


@subroutine
def _stop_being_key(state: Peeling, v: int) -> None:
    state.tally.keys -= 1
    for edge in edges(state.negative, v):
        w = state.negative.indices[edge]
        if state.step[w] == NEVER:
            _soothe(state, w)


@subroutine
def _soothe(state: Peeling, v: int) -> None:
    state.disgruntlement[v] -= 1
    state.tally.candidates -= state.disgruntlement[v] == 0
