"""Decide the nodes that need no search, and state what is left as a small model.

docs/optimality.md proves that each rule keeps an optimum.
"""

from dataclasses import dataclass

import numpy as np

from pncore.arrays import Ints, Mask, frozen
from pncore.graph import Layer, SignedGraph
from pncore.measures import components
from pncore.problem import Problem
from pncore.solvers.peeling import p_core, restricted

# Every round is sound by itself, so a long chain of deductions may be left to the search.
_MOST_ROUNDS = 20


@dataclass(frozen=True, eq=False)
class Model:
    """The open part of a problem. Its node i is the graph's node ``nodes[i]``.

    A choice of nodes is valid if it holds the `forced` ones, and each chosen node has at least
    `need` chosen friends and at most `room` chosen foes. The `settled` nodes join every choice.
    """

    settled: Mask
    nodes: Ints
    positive: Layer
    negative: Layer
    need: Ints
    room: Ints
    forced: Mask

    @property
    def base(self) -> int:
        return int(self.settled.sum())

    def members(self, chosen: Mask) -> Mask:
        """The nodes of the graph that a choice stands for."""
        members = self.settled.copy()
        members[self.nodes[chosen]] = True
        return members


def reduce(problem: Problem, core: Mask, connected: bool = False) -> Model | None:
    """The model for the valid sets inside the p-core, or None if it is plain that there is none.

    With `connected`, the model keeps a largest valid set that is connected by positive edges. It
    does not demand that a choice be connected.
    """
    graph, p, n = problem.graph, problem.p, problem.n
    inner = SignedGraph(
        graph.labels[core], _inside(graph.positive, core), _inside(graph.negative, core)
    )
    kept = graph.mask(problem.keep)
    if (kept & ~core).any():
        return None
    alive, forced = _deduce(inner, p, n, kept[core], connected)
    if not alive.any() or (forced & ~alive).any():
        return None
    forced = forced | _harmless(inner, p, n, alive, forced, connected)

    is_key = alive & (inner.negative.degrees(alive) >= n)
    settled = forced & ~is_key & (inner.positive.degrees(forced) >= p)
    is_open = alive & ~settled
    needy = is_open & (inner.positive.degrees(forced) < p)
    positive = _touching(restricted(inner.positive, is_open), needy[is_open])
    negative = _touching(restricted(inner.negative, is_open), is_key[is_open])
    need = np.maximum(0, p - inner.positive.degrees(settled)[is_open])
    room = np.minimum(n - 1 - inner.negative.degrees(settled)[is_open], negative.degrees())
    number = np.flatnonzero(core)
    return Model(
        graph.mask(number[settled]),
        number[is_open],
        positive,
        negative,
        np.where(needy[is_open], need, 0),
        room,
        forced[is_open],
    )


def _deduce(graph: SignedGraph, p: int, n: int, kept: Mask, connected: bool) -> tuple[Mask, Mask]:
    """The nodes that can be in a valid set with the kept ones, and those that must be."""
    positive, negative = graph.positive, graph.negative
    mixed = Layer.from_matrix(positive.matrix().multiply(negative.matrix()))
    alive, forced = np.ones_like(kept), kept
    for _ in range(_MOST_ROUNDS):
        friends, forced_foes = positive.degrees(alive), negative.degrees(forced)
        usable_friends = friends - np.maximum(0, mixed.degrees(alive) - (n - 1))
        one_foe_too_many = ~forced & (negative.degrees(forced & (forced_foes == n - 1)) > 0)
        possible = alive & (usable_friends >= p) & (forced_foes < n) & ~one_foe_too_many
        if connected:
            group = components(positive, possible)
            possible &= group == group[np.argmax(kept)]
        needed = alive & (positive.degrees(forced & (friends == p)) > 0)
        if np.array_equal(possible, alive) and not (needed & ~forced).any():
            break
        alive, forced = p_core(graph, p, possible), forced | needed
        if (forced & ~alive).any():
            break
    return alive, forced


def _harmless(
    graph: SignedGraph, p: int, n: int, alive: Mask, forced: Mask, connected: bool
) -> Mask:
    """Nodes that are in no conflict and support one another: any valid set can take them in."""
    is_key = alive & (graph.negative.degrees(alive) >= n)
    calm = alive & ~is_key & (graph.negative.degrees(is_key) == 0)
    harmless = p_core(graph, p, calm)
    if connected:
        group = components(graph.positive, harmless)
        touching = forced | (graph.positive.degrees(forced) > 0)
        harmless &= np.isin(group, group[touching])
    return harmless


def _inside(layer: Layer, members: Mask) -> Layer:
    copy = restricted(layer, members)
    return Layer(frozen(copy.indptr), frozen(copy.indices))


def _touching(layer: Layer, ends: Mask) -> Layer:
    """The edges that have one of `ends`. The others can break no rule."""
    stays = np.repeat(ends, layer.degrees()) | ends[layer.indices]
    before = np.concatenate(([0], np.cumsum(stays)))
    return Layer(frozen(before[layer.indptr]), frozen(layer.indices[stays]))
