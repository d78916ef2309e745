"""Paths of friends that tie nodes together with little conflict."""

from collections.abc import Sequence

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from pncore.arrays import Floats, Mask
from pncore.graph import SignedGraph


def joining_nodes(
    graph: SignedGraph, within: Mask, ends: Sequence[int], toll: Floats | None = None
) -> Mask:
    """A connected set of two or more nodes that holds `ends`, all of one component of `within`.

    It is made of cheapest paths from the first end. A node's `toll` is by default its foes.
    """
    layer = graph.positive
    if toll is None:
        toll = 1.0 + graph.negative.degrees(within)
    toll = np.where(within, toll, np.inf)
    if len(set(ends)) == 1:
        friends = layer.neighbours(ends[0])
        return graph.mask([ends[0], friends[toll[friends].argmin()]])
    shape = (graph.node_count, graph.node_count)
    roads = sparse.csr_array((toll[layer.indices], layer.indices, layer.indptr), shape=shape)
    _, previous = csgraph.dijkstra(roads, indices=ends[0], return_predecessors=True)
    joined = graph.mask(ends[:1])
    for node in ends:
        while not joined[node]:
            joined[node], node = True, previous[node]
    return joined
