"""Paths of friends: which nodes they connect, and the cheapest way to connect some.

A community must be connected by positive edges. `reached` finds the part of a set that is, by
breadth-first search, and `bridge` finds nodes that would tie its parts together.
"""

from collections.abc import Sequence

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from pncore.common.arrays import Floats, Ints, Mask
from pncore.common.kernels import edges, lean_kernel
from pncore.graph import Layer, SignedGraph
from pncore.solvers import tuning


def reached(layer: Layer, starts: Sequence[int] | Ints, within: Mask) -> Mask:
    """Return the nodes that paths inside `within` connect to those `starts` that lie within."""
    first = np.unique(np.asarray(starts, dtype=np.int64))
    first = first[within[first]]
    unseen, queue = within.copy(), np.empty(len(within), dtype=np.int64)
    queue[: len(first)], unseen[first] = first, False
    _flood(layer, unseen, queue, len(first))
    return within & ~unseen


@lean_kernel
def _flood(layer: Layer, unseen: Mask, queue: Ints, queued: int) -> None:
    done = 0
    while done < queued:
        for edge in edges(layer, queue[done]):
            w = layer.indices[edge]
            if unseen[w]:
                queue[queued], unseen[w] = w, False
                queued += 1
        done += 1


def bridge(
    graph: SignedGraph,
    ends: Sequence[int],
    members: Mask,
    within: Mask,
    noise: Floats | float = 1.0,
) -> Mask:
    """Return a connected set that holds `ends`, which must lie in one component of `within`.

    It is made of the cheapest paths from the first end, found by Dijkstra's algorithm. They keep to
    `members` where they can, and avoid nodes with foes among them. `noise` multiplies each node's
    cost.
    """
    layer, foes = graph.positive, graph.negative.degrees(members)
    cost = noise * np.where(
        members, 1 + foes, tuning.BRIDGE_OUTSIDER_COST + tuning.BRIDGE_FOE_COST * foes
    )
    cost[~within] = np.inf
    shape = (graph.node_count, graph.node_count)
    arcs = sparse.csr_array((cost[layer.indices], layer.indices, layer.indptr), shape=shape)
    _, previous = csgraph.dijkstra(arcs, indices=ends[0], return_predecessors=True)
    joined = graph.mask(ends[:1])
    for node in ends:
        while not joined[node]:
            joined[node], node = True, previous[node]
    return joined
