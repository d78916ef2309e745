"""Presolve: decide the nodes that need no search, and state what is left as a model.

Nodes that cannot be in a valid set with the kept ones are dropped. The p-core of the nodes that are
in no conflict is put inside, since it can be added to any valid set. Rows that can no longer break
are left empty. docs/optimality.md proves that each of these steps keeps an optimum.
"""

import numpy as np

from pncore.common.arrays import Ints, Mask, frozen
from pncore.graph import Layer, SignedGraph
from pncore.problem import Problem
from pncore.solvers.model.paths import reached
from pncore.solvers.model.propagation import IN, OUT, fix, start_domain
from pncore.solvers.model.rows import Model, Rows, interleaved
from pncore.solvers.paper.peeling import p_core, p_core_waves, restricted
from pncore.trace import NEVER


def reduce(problem: Problem, core: Mask, connected: bool = False) -> Model | None:
    """Return the model for the valid sets inside a p-core, or None if there is plainly no such set.

    With `connected`, the model keeps a largest valid set that is connected by positive edges. It
    does not demand that a choice be connected.
    """
    graph, p, n = problem.graph, problem.p, problem.n
    if not core.any() or not core[list(problem.keep)].all():
        return None
    friends = with_graph_types(restricted(graph.positive, core))
    foes = with_graph_types(restricted(graph.negative, core))
    inner = SignedGraph(graph.labels[core], friends, foes)
    kept = graph.mask(problem.keep)[core]
    alive, forced = _consequences(friends, foes, p, n, kept)
    if connected:
        alive = reached(friends, np.flatnonzero(kept)[:1], alive)
    if (forced & ~alive).any():
        return None

    is_key = alive & (foes.degrees(alive) >= n)
    conflict_free = alive & ~is_key & (foes.degrees(is_key) == 0)
    safe = p_core(inner, p, conflict_free)
    if connected:
        safe = reached(friends, np.flatnonzero(forced), forced | safe)
    forced = forced | safe

    # At p = 1, the one friend that a node needs may be taken to lead towards the kept nodes.
    rank = _branch_ranks(inner, kept) if connected and p == 1 else None
    lacks_friends = friends.degrees(forced) < p
    settled = forced & ~kept & ~is_key & ~lacks_friends
    is_open = alive & ~settled
    rank = None if rank is None else rank[is_open]
    needed, needed_by = _listed(restricted(friends, is_open), lacks_friends[is_open], rank)
    limited, limited_by = _listed(restricted(foes, is_open), is_key[is_open])
    rows = Rows.of_nodes(
        interleaved(needed, limited),
        interleaved(needed_by, limited_by),
        need=np.where(lacks_friends, p - friends.degrees(settled), 0)[is_open],
        room=n - 1 - foes.degrees(settled)[is_open],
    )
    number = np.flatnonzero(core)
    return Model(graph.mask(number[settled]), number[is_open], forced[is_open], rows)


def _consequences(friends: Layer, foes: Layer, p: int, n: int, kept: Mask) -> tuple[Mask, Mask]:
    """Return the nodes that can be in a valid set with the kept ones, and those that must be."""
    if not kept.any():
        return ~kept, kept
    entries = interleaved(friends, foes)
    state = start_domain(Rows.of_nodes(entries, entries, need=p, room=n - 1))
    if not fix(state, np.flatnonzero(kept), IN):
        return np.zeros_like(kept), kept
    return state.status != OUT, state.status == IN


def _branch_ranks(graph: SignedGraph, kept: Mask) -> Ints:
    """Rank the nodes so that of two friends, the lower reaches the kept nodes only by the higher.

    The trees that hang from the 2-core are ranked from their leaves, except the paths that lead to
    it from the kept nodes and their friends. Those and the 2-core have the top rank.
    """
    top = np.iinfo(np.int32).max
    wave = p_core_waves(graph, 2)
    rank = np.where(wave == NEVER, top, wave)
    upward, _ = _listed(graph.positive, wave != NEVER, rank)
    starts = np.flatnonzero(kept | (graph.positive.degrees(kept) > 0))
    rank[reached(with_graph_types(upward), starts, np.ones_like(kept))] = top
    return rank


def _listed(layer: Layer, owners: Mask, rank: Ints | None = None) -> tuple[Layer, Layer]:
    """Return the neighbours of `owners`, less any of lower rank, and the same arcs reversed."""
    forward, backward = np.repeat(owners, layer.degrees()), owners[layer.indices]
    if rank is not None:
        own, other = np.repeat(rank, layer.degrees()), rank[layer.indices]
        forward, backward = forward & (other >= own), backward & (own >= other)
    return with_arcs(layer, forward), with_arcs(layer, backward)


def with_arcs(layer: Layer, stays: Mask) -> Layer:
    """Return the layer with only those entries of its `indices` for which `stays` is true."""
    before = np.append(0, np.cumsum(stays, dtype=np.int32))
    return Layer(before[layer.indptr], layer.indices[stays])


def with_graph_types(layer: Layer) -> Layer:
    """Return the layer with the array types of a graph's own, so that no kernel compiles twice."""
    return Layer(frozen(layer.indptr.astype(np.int64)), frozen(layer.indices.view(np.int32)))
