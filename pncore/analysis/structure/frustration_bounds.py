"""Lower bounds on the frustration: disjoint negative cycles, and an integer program.

A negative cycle has an odd number of negative edges, and so a frustrated edge whatever the sides.
"""

from math import ceil
from typing import NamedTuple

import numpy as np
from scipy import sparse

from pncore.analysis.structure.frustration import Weights
from pncore.common.arrays import Ints
from pncore.common.kernels import lean_kernel, subroutine
from pncore.monitor import Monitor
from pncore.solvers.exact import highs

# The edges that one search for a cycle may look at. Cycles that are quick to find are short, and
# taking them first leaves the most room for others.
_SEARCH_LIMITS = (30, 100, 300, 1000, 3000, 20_000)
_MOST_TRIANGLES = 20_000


class _Search(NamedTuple):
    """A breadth-first search from both ends of a frustrated edge, over the satisfied edges."""

    indptr: Ints
    indices: Ints
    edge: Ints  # for each entry, its edge's number
    room: Ints  # for each edge, the weight that no cycle has used
    seen: Ints  # for each node, twice the number of the search that met it, plus the end
    parent: Ints
    parent_edge: Ints
    queues: Ints  # one row for each end
    heads: Ints
    tails: Ints


def cycle_bound(weights: Weights, spin: Ints) -> int:
    """A number of negative cycles that use no edge more often than it weighs.

    Each is an edge that `spin` frustrates, closed by a path of edges that it does not.
    """
    count, edges = len(spin), sparse.triu(weights, format="coo")
    agreement = edges.data * spin[edges.row] * spin[edges.col]
    satisfied, frustrated = np.flatnonzero(agreement > 0), np.flatnonzero(agreement < 0)
    ends = np.stack([edges.row, edges.col], axis=1).astype(np.int64)
    half = sparse.csr_array((satisfied + 1, tuple(ends[satisfied].T)), shape=weights.shape)
    both = half + half.T
    search = _Search(
        both.indptr.astype(np.int64),
        both.indices.astype(np.int32),
        (both.data - 1).astype(np.int32),
        np.abs(agreement).astype(np.int32),
        *(np.zeros(shape, dtype=np.int64) for shape in (count, count, count, (2, count), 2, 2)),
    )
    # Edges between quiet nodes have the fewest cycles to choose from, so they choose first.
    degrees = np.diff(search.indptr)
    frustrated = frustrated[np.argsort(degrees[ends[frustrated]].min(axis=1), kind="stable")]
    return int(_pack_cycles(search, ends, frustrated, np.array(_SEARCH_LIMITS)))


@lean_kernel
def _pack_cycles(search: _Search, ends: Ints, frustrated: Ints, limits: Ints) -> int:
    cycles = searches = 0
    for limit in limits:
        for edge in frustrated:
            while search.room[edge]:
                searches += 1
                if not _take_path(search, ends[edge, 0], ends[edge, 1], 2 * searches, limit):
                    break
                search.room[edge] -= 1
                cycles += 1
    return cycles


@subroutine
def _take_path(search: _Search, u: int, v: int, stamp: int, limit: int) -> bool:
    """Use up one unit of room along a short path from u to v, if one is found within `limit`."""
    indptr, queues, heads, tails = search.indptr, search.queues, search.heads, search.tails
    for end, node in enumerate((u, v)):
        queues[end, 0], heads[end], tails[end] = node, 0, 1
        search.seen[node], search.parent[node] = stamp + end, -1
    while heads[0] < tails[0] and heads[1] < tails[1]:
        a, b = queues[0, heads[0]], queues[1, heads[1]]
        end = int(tails[1] + indptr[b + 1] - indptr[b] < tails[0] + indptr[a + 1] - indptr[a])
        node = queues[end, heads[end]]
        heads[end] += 1
        limit -= indptr[node + 1] - indptr[node]
        if limit < 0 and heads[end] > 1:
            return False
        for entry in range(indptr[node], indptr[node + 1]):
            other, edge = np.int64(search.indices[entry]), search.edge[entry]
            if not search.room[edge] or search.seen[other] == stamp + end:
                continue
            if search.seen[other] == stamp + 1 - end:
                search.room[edge] -= 1
                for step in (node, other):
                    while search.parent[step] >= 0:
                        search.room[search.parent_edge[step]] -= 1
                        step = search.parent[step]
                return True
            search.seen[other], queues[end, tails[end]] = stamp + end, other
            search.parent[other], search.parent_edge[other] = node, edge
            tails[end] += 1
    return False


def solve_exactly(
    weights: Weights, spin: Ints, seconds: float, monitor: Monitor
) -> tuple[Ints, int]:
    """Spins that are no worse, and a lower bound that meets them if `seconds` suffice.

    The model is that of Aref, Mason and Wilson (2020): a variable for each node says whether it
    changes sides, and one for each edge whether it is then frustrated.
    """
    count, edges = len(spin), sparse.triu(weights, format="coo")
    frustrated = edges.data * spin[edges.row] * spin[edges.col] < 0
    rows, least = _constraints(edges, frustrated)
    most = np.ones(count + edges.nnz)
    most[np.argmax(np.diff(weights.indptr))] = 0  # Swapping the two sides changes nothing.
    values, bound, _ = highs.solve(
        (rows.indptr, rows.indices, rows.data),
        upper=most,
        floor=least,
        objective=np.append(np.zeros(count), np.abs(edges.data)),
        guess=np.append(np.zeros(count), frustrated),
        options=highs.WHOLE_OBJECTIVE | {"time_limit": seconds},
        stopped=lambda: monitor.stopped,
    )
    if values is not None:
        spin = np.where(values[:count] > 0.5, -spin, spin)
    return spin, ceil(bound - highs.BOUND_MARGIN) if np.isfinite(bound) else 0


def _constraints(edges: sparse.coo_array, frustrated: Ints) -> tuple[sparse.csr_array, Ints]:
    """Rows of three variables each, and the least value of each row."""
    count = edges.shape[0]
    ends_and_edge = np.stack([edges.row, edges.col, count + np.arange(edges.nnz)], axis=1)
    triangles = count + _negative_triangles(edges)
    blocks = [
        # A satisfied edge is frustrated if one end changes sides; a frustrated one unless it does.
        (ends_and_edge[~frustrated], (1, -1, 1), 0),
        (ends_and_edge[~frustrated], (-1, 1, 1), 0),
        (ends_and_edge[frustrated], (1, 1, 1), 1),
        (ends_and_edge[frustrated], (-1, -1, 1), -1),
        (triangles, (1, 1, 1), 1),
    ]
    columns = np.concatenate([block.ravel() for block, _, _ in blocks])
    factors = np.concatenate([np.tile(signs, len(block)) for block, signs, _ in blocks])
    least = np.concatenate([np.full(len(block), float(limit)) for block, _, limit in blocks])
    starts = np.arange(0, len(columns) + 1, 3)
    shape = (len(least), count + edges.nnz)
    return sparse.csr_array((factors.astype(np.float64), columns, starts), shape), least


def _negative_triangles(edges: sparse.coo_array) -> Ints:
    """Rows of three edge numbers. For small graphs only."""
    number = np.full(edges.shape, -1, dtype=np.int32)
    number[edges.row, edges.col] = np.arange(edges.nnz)
    first, third = np.nonzero((number[edges.row] >= 0) & (number[edges.col] >= 0))
    triangles = np.stack(
        [first, number[edges.row[first], third], number[edges.col[first], third]], 1
    )
    return triangles[np.sign(edges.data)[triangles].prod(axis=1) < 0][:_MOST_TRIANGLES]
