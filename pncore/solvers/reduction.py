"""Decide the nodes that need no search, and state what is left as a model.

docs/optimality.md proves that each reduction keeps an optimum.
"""

import numpy as np

from pncore.arrays import Mask, frozen
from pncore.graph import Layer, SignedGraph
from pncore.problem import Problem
from pncore.solvers.decisions import IN, OUT, decide, start_decisions
from pncore.solvers.model import Model, Rules
from pncore.solvers.peeling import p_core, restricted
from pncore.solvers.reach import reached


def reduce(problem: Problem, core: Mask, connected: bool = False) -> Model | None:
    """The model for the valid sets inside a p-core, or None if it is plain that there is none.

    With `connected`, the model keeps a largest valid set that is connected by positive edges. It
    does not demand that a choice be connected.
    """
    graph, p, n = problem.graph, problem.p, problem.n
    if not core.any() or not core[list(problem.keep)].all():
        return None
    friends, foes = _inside(graph.positive, core), _inside(graph.negative, core)
    kept = graph.mask(problem.keep)[core]
    alive, forced = _consequences(friends, foes, p, n, kept)
    if connected:
        alive = reached(friends, np.flatnonzero(kept)[:1], alive)
    if (forced & ~alive).any():
        return None

    is_key = alive & (foes.degrees(alive) >= n)
    calm = alive & ~is_key & (foes.degrees(is_key) == 0)
    harmless = p_core(SignedGraph(graph.labels[core], friends, foes), p, calm)
    forced = forced | harmless if not connected else _with_attached(friends, forced, harmless)

    needy = friends.degrees(forced) < p
    settled = forced & ~kept & ~is_key & ~needy
    is_open = alive & ~settled
    rules = Rules.from_layers(
        _touching(restricted(friends, is_open), needy[is_open]),
        _touching(restricted(foes, is_open), is_key[is_open]),
        need=np.where(needy, p - friends.degrees(settled), 0)[is_open],
        room=n - 1 - foes.degrees(settled)[is_open],
    )
    number = np.flatnonzero(core)
    return Model(graph.mask(number[settled]), number[is_open], forced[is_open], rules)


def _consequences(friends: Layer, foes: Layer, p: int, n: int, kept: Mask) -> tuple[Mask, Mask]:
    """The nodes that can be in a valid set with the kept ones, and those that must be."""
    if not kept.any():
        return ~kept, kept
    state = start_decisions(
        Rules.from_layers(friends, foes, np.full(len(kept), p), np.full(len(kept), n - 1))
    )
    if not decide(state, np.flatnonzero(kept), IN):
        return np.zeros_like(kept), kept
    return state.status != OUT, state.status == IN


def _with_attached(friends: Layer, forced: Mask, harmless: Mask) -> Mask:
    return reached(friends, np.flatnonzero(forced), forced | harmless)


def _inside(layer: Layer, members: Mask) -> Layer:
    """With the array types of a graph's own layers, so that no kernel is compiled twice."""
    copy = restricted(layer, members)
    return Layer(frozen(copy.indptr), frozen(copy.indices.view(np.int32)))


def _touching(layer: Layer, ends: Mask) -> Layer:
    """The edges that have one of `ends`. The others can break no rule."""
    stays = np.repeat(ends, layer.degrees()) | ends[layer.indices]
    before = np.append(0, np.cumsum(stays, dtype=np.int32))
    return Layer(before[layer.indptr], layer.indices[stays])
