"""Coreness, components and triangles, and the paper's table of statistics."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from pncore.common.arrays import Ints, Mask, kernel
from pncore.graph import Layer, SignedGraph

FRIENDS, FOES = 1, 2


@dataclass(frozen=True)
class Statistics:
    """Counts for a graph. Coreness, triangles and clustering are those of the positive layer."""

    nodes: int
    positive_edges: int
    negative_edges: int
    max_coreness: int
    triangles: int
    clustering: float  # transitivity: the share of friend-of-friend paths that are closed


def statistics(graph: SignedGraph) -> Statistics:
    degrees = graph.positive.degrees()
    triangles = count_triangles(graph.positive)
    paths = int((degrees * (degrees - 1) // 2).sum())
    return Statistics(
        nodes=graph.node_count,
        positive_edges=graph.positive.edge_count,
        negative_edges=graph.negative.edge_count,
        max_coreness=int(coreness(graph.positive).max(initial=0)),
        triangles=triangles,
        clustering=3 * triangles / paths if paths else 0.0,
    )


def coreness(layer: Layer) -> Ints:
    """For each node, the largest k for which it lies in the k-core."""
    degree = layer.degrees()
    order = np.argsort(degree, kind="stable")
    bucket_start = np.searchsorted(degree[order], np.arange(degree.max(initial=0) + 1))
    position = np.empty_like(order)
    position[order] = np.arange(len(order))
    _peel_by_degree(layer, degree, order, position, bucket_start)
    return degree


@kernel
def _peel_by_degree(
    layer: Layer, degree: Ints, order: Ints, position: Ints, bucket_start: Ints
) -> None:
    """Batagelj and Zaversnik's peeling. `order` stays sorted by `degree`, the coreness to be."""
    for v in order:
        for w in layer.indices[layer.indptr[v] : layer.indptr[v + 1]]:
            if degree[w] > degree[v]:
                front = bucket_start[degree[w]]
                displaced = order[front]
                order[position[w]], order[front] = displaced, w
                position[displaced], position[w] = position[w], front
                bucket_start[degree[w]] += 1
                degree[w] -= 1


def components(layer: Layer, within: Mask) -> Ints:
    """Number the components inside `within` from 0, largest first. Outsiders get -1."""
    nodes = np.flatnonzero(within)
    component = np.full(layer.node_count, -1, dtype=np.int64)
    if len(nodes):
        _, found = csgraph.connected_components(layer.induced(nodes).matrix(), connection="strong")
        _, first, sizes = np.unique(found, return_index=True, return_counts=True)
        component[nodes] = np.argsort(np.lexsort((first, -sizes)))[found]
    return component


def edges_between_parts(graph: SignedGraph, part_of: Ints, parts: int) -> Ints:
    """Count each sign's edges between any two parts. The diagonal has those within a part.

    `part_of` gives each node's part, from 0, or -1 if it is in none.
    """
    side, tables = parts + 1, []
    for layer in (graph.positive, graph.negative):
        # Row and column 0 take the nodes that are in no part.
        rows = np.repeat((part_of + 1) * side, layer.degrees())
        table = np.bincount(rows + part_of[layer.indices] + 1, minlength=side**2)
        tables.append(table.reshape(side, side)[1:, 1:] // (1 + np.eye(parts, dtype=int)))
    return np.stack(tables)


def neighbours_in_own_set(graph: SignedGraph, sets: Sequence[Mask]) -> tuple[Ints, Ints]:
    """Return each node's set by its position, and a row each of its friends and its foes in it.

    The sets are disjoint. A node that is in none of them is counted against the first.
    """
    own = np.zeros(graph.node_count, dtype=np.int64)
    counts = np.zeros((2, graph.node_count), dtype=np.int64)
    for position, nodes in enumerate(sets):
        counted = nodes if position else slice(None)
        own[counted] = position
        for row, layer in zip(counts, (graph.positive, graph.negative), strict=True):
            row[counted] = layer.degrees(nodes)[counted]
    return own, counts


def count_triangles(layer: Layer) -> int:
    return int(_triangles_by_edge_kind(FRIENDS * layer.matrix().astype(np.int8)).sum())


def triangles_by_sign(graph: SignedGraph) -> tuple[int, ...]:
    """The numbers of triangles with 0, 1, 2 and 3 negative edges.

    A pair with both signs is two edges, each in its own triangles.

    >>> triangles_by_sign(SignedGraph.from_edges(["ab", "bc", "ca"], negative=["ab"]))
    (1, 1, 0, 0)
    """
    by_kind = _triangles_by_edge_kind(edge_kinds(graph))
    counts = [0] * 4
    for signs in product((FRIENDS, FOES), repeat=3):
        with_signs = np.ix_(*([sign, FRIENDS + FOES] for sign in signs))
        counts[signs.count(FOES)] += int(by_kind[with_signs].sum())
    return tuple(counts)


def edge_kinds(graph: SignedGraph) -> sparse.csr_array:
    """Both layers in one matrix, whose entries are FRIENDS, FOES or their sum."""
    positive, negative = (la.matrix().astype(np.int8) for la in (graph.positive, graph.negative))
    return FRIENDS * positive + FOES * negative


def _triangles_by_edge_kind(kinds: sparse.csr_array) -> Ints:
    degrees = np.diff(kinds.indptr)
    rank = np.argsort(np.argsort(degrees, kind="stable"))
    # With every edge pointing to its busier end, no node has many edges to scan.
    upward = np.repeat(rank, degrees) < rank[kinds.indices]
    indptr = np.concatenate(([0], np.cumsum(upward)))[kinds.indptr]
    counts, marks = np.zeros((4, 4, 4), dtype=np.int64), np.zeros(len(rank), dtype=np.int8)
    indices = kinds.indices[upward].astype(np.int32)
    _count_closed_wedges(indptr, indices, kinds.data[upward], marks, counts)
    return counts


@kernel
def _count_closed_wedges(
    indptr: Ints, indices: Ints, kind: Ints, kind_from_u: Ints, counts: Ints
) -> None:
    for u in range(len(kind_from_u)):
        for uv in range(indptr[u], indptr[u + 1]):
            kind_from_u[indices[uv]] = kind[uv]
        for uv in range(indptr[u], indptr[u + 1]):
            v = indices[uv]
            for vw in range(np.uint64(indptr[v]), np.uint64(indptr[v + 1])):
                closing = kind_from_u[np.uint32(indices[vw])]
                if closing:
                    counts[kind[uv], kind[vw], closing] += 1
        for uv in range(indptr[u], indptr[u + 1]):
            kind_from_u[indices[uv]] = 0
