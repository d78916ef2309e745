"""Read the graph around a query a node at a time, so that the rest of the graph costs nothing.

Only the p-core takes a pass over the whole graph, and it is remembered for the next query.
"""

import threading
from collections.abc import Collection
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from cachetools import LRUCache

from pncore.common.arrays import Ints, Mask, frozen
from pncore.graph import Layer, SignedGraph
from pncore.solvers.model.reduction import with_arcs, with_graph_types
from pncore.solvers.paper.peeling import p_core_waves
from pncore.trace import NEVER, Trace


class Peeled(NamedTuple):
    """A p-core, with the trace of its peeling.

    Its `graph` has all the nodes, but only the edges among the `members`.
    """

    members: Mask
    trace: Trace
    graph: SignedGraph


# A graph's p-cores are remembered up to about this many times its own size.
_REMEMBERED = 4
_p_cores: WeakKeyDictionary[SignedGraph, LRUCache[int, Peeled]] = WeakKeyDictionary()
_lock = threading.Lock()


def peeled(graph: SignedGraph, p: int) -> Peeled:
    """Return the p-core. It is remembered, so that one pass serves all queries at that p."""
    with _lock:
        fresh = LRUCache[int, Peeled](_REMEMBERED * _size(graph), lambda core: _size(core.graph))
        known = _p_cores.setdefault(graph.topology, fresh)
        if p not in known:
            known[p] = _peel(graph, p)
        return known[p]


def _size(graph: SignedGraph) -> int:
    return 1 + 3 * graph.node_count + graph.edge_count


def _peel(graph: SignedGraph, p: int) -> Peeled:
    wave = frozen(p_core_waves(graph, p))
    core, none = frozen(wave == NEVER), frozen(np.zeros(1, dtype=np.int64))
    step, removed = frozen(np.minimum(wave, 0)), np.array([np.count_nonzero(~core)])
    trace = Trace("p-core", step, wave, none + NEVER, none, removed, 0.0 * none, none, none, none)

    def inside(layer: Layer) -> Layer:
        stays = np.repeat(core, layer.degrees()) & core[layer.indices]
        return with_graph_types(with_arcs(layer, stays))

    layers = inside(graph.positive), inside(graph.negative)
    return Peeled(core, trace, SignedGraph(graph.labels, *layers))


class Neighbours(dict[int, frozenset[int]]):
    """A mapping from each node to its neighbours, whose sets are made when first asked for."""

    def __init__(self, layer: Layer) -> None:
        self._layer = layer

    def __missing__(self, node: int) -> frozenset[int]:
        self[node] = frozenset(self._layer.neighbours(node).tolist())
        return self[node]


def rows_of(layer: Layer, nodes: Ints) -> tuple[Ints, Ints]:
    """For each edge that leaves one of `nodes`: that node's position, and the other end."""
    lengths = layer.indptr[nodes + 1] - layer.indptr[nodes]
    shifts = np.repeat(layer.indptr[nodes] - (np.cumsum(lengths) - lengths), lengths)
    return np.repeat(np.arange(len(nodes)), lengths), layer.indices[shifts + np.arange(len(shifts))]


def small_subgraph(graph: SignedGraph, nodes: Ints) -> SignedGraph:
    """The graph among the ascending `nodes`, made from their own rows alone."""

    def among(layer: Layer) -> Layer:
        source, ends = rows_of(layer, nodes)
        target = np.minimum(np.searchsorted(nodes, ends), len(nodes) - 1)
        inside = nodes[target] == ends
        return Layer.from_pairs(len(nodes), source[inside], target[inside])

    return SignedGraph(frozen(graph.labels[nodes]), among(graph.positive), among(graph.negative))


def spanning_tree(friends: Neighbours, root: int, within: Collection[int]) -> dict[int, int | None]:
    """The nodes `within` that are connected to `root`, nearest first, each with its parent."""
    parent: dict[int, int | None] = {root: None}
    queue = [root]
    for v in queue:
        for w in sorted(w for w in friends[v] if w in within and w not in parent):
            parent[w] = v
            queue.append(w)
    return parent


def shortest_path(
    layer: Layer, starts: Collection[int], goal: int, rng: np.random.Generator
) -> list[int] | None:
    """A shortest path from one of `starts` to `goal`, drawn at random.

    It grows from both ends, always from the one with the smaller front.
    """
    if goal in starts:
        return [goal]
    fronts = [np.array(sorted(starts)), np.array([goal])]
    # For each side, a reached node's parent plus 1. The ends are their own parents.
    parents = np.zeros((2, layer.node_count), dtype=np.int32)
    for side, front in enumerate(fronts):
        parents[side, front] = front + 1
    while min(map(len, fronts)):
        side = int(len(fronts[1]) < len(fronts[0]))
        source, ends = rows_of(layer, fronts[side])
        fresh = rng.permutation(np.flatnonzero(parents[side, ends] == 0))
        reached, first = np.unique(ends[fresh], return_index=True)
        parents[side, reached] = fronts[side][source[fresh[first]]] + 1
        fronts[side] = reached
        if len(met := reached[parents[1 - side, reached] > 0]):
            middle = int(rng.choice(met))
            return [*_way_back(parents[0], middle)[:0:-1], *_way_back(parents[1], middle)]
    return None


def _way_back(parents: Ints, node: int) -> list[int]:
    way = [node]
    while parents[way[-1]] - 1 != way[-1]:
        way.append(int(parents[way[-1]]) - 1)
    return way
