"""The benchmark graph of Lancichinetti, Fortunato and Radicchi (2008), with negative edges.

NetworkX's generator retries until every degree is met, which can take for ever. This one makes a
fixed number of passes and drops the few edge ends that are then left over.
"""

import numpy as np

from pncore.common.arrays import Floats, Ints
from pncore.errors import PncoreError
from pncore.generators.common import (
    MAX_NODES,
    numbered_graph,
    pair_numbers,
    require,
    require_few_edges,
    seeded,
)
from pncore.generators.negatives import inject_negatives
from pncore.graph import Layer, SignedGraph

_DEGREE_EXPONENT = 2.0
_SIZE_EXPONENT = 1.0
_WIRING_PASSES = 12


def lfr(
    nodes: int,
    negative_ratio: float = 0.5,
    seed: int = 0,
    *,
    average_degree: float = 5.0,
    max_degree: int = 50,
    min_community: int = 10,
    max_community: int = 500,
    mixing: float = 0.1,
) -> SignedGraph:
    """Generate an LFR benchmark graph of positive edges, and add random negative edges.

    In an LFR graph [1]_, the degrees and the sizes of the planted communities follow power laws,
    here with the exponents 2 and 1. The defaults are those of the scalability test in [2]_, and
    the limits shrink to fit a small graph.

    Parameters
    ----------
    nodes : int
        The number of nodes, which are labelled from 0.
    negative_ratio : float, default 0.5
        The number of negative edges for each positive edge.
    seed : int, default 0
        The same seed gives the same network, and the same positive edges at every ratio.
    average_degree : float, default 5.0
        A node's average number of friends.
    max_degree : int, default 50
        The greatest number of friends.
    min_community, max_community : int, default 10 and 500
        The limits on the size of a planted community.
    mixing : float, default 0.1
        The share of each node's friends that lies outside its community.

    Returns
    -------
    SignedGraph

    Raises
    ------
    PncoreError
        If a number is out of range, or the communities are too small for the average degree.

    References
    ----------
    .. [1] Lancichinetti, Fortunato and Radicchi, "Benchmark graphs for testing community detection
       algorithms", Physical Review E 78, 2008.
    .. [2] Kim, Lim and Kim, "Effective and Efficient Core Computation in Signed Networks".

    Examples
    --------
    >>> graph = lfr(1000, negative_ratio=0.5)
    >>> graph.node_count, round(graph.negative.edge_count / graph.positive.edge_count, 2)
    (1000, 0.5)
    """
    require("The number of nodes", nodes, 2, MAX_NODES, whole=True)
    require("The greatest degree", max_degree, 1, MAX_NODES, whole=True)
    max_degree = min(max_degree, nodes - 1)
    require("The average degree", average_degree, 1, max_degree)
    require("The smallest community", min_community, 2, MAX_NODES, whole=True)
    require("The largest community", max_community, min_community, MAX_NODES, whole=True)
    require("The mixing", mixing, 0, 1)
    require_few_edges(nodes * average_degree / 2)
    if average_degree * (1 - mixing) >= max_community:
        raise PncoreError("The communities are too small for that average degree.")
    positive, _ = communities_and_edges(
        seeded(seed), nodes, average_degree, max_degree, (min_community, max_community), mixing
    )
    unsigned = numbered_graph(positive, Layer.from_pairs(nodes, [], []))
    return inject_negatives(unsigned, negative_ratio, seed)


def communities_and_edges(
    rng: np.random.Generator,
    nodes: int,
    average_degree: float,
    max_degree: int,
    size_range: tuple[int, int],
    mixing: float,
) -> tuple[Layer, Ints]:
    """The positive layer, and each node's community."""
    degree = _degrees(rng, nodes, average_degree, max_degree)
    sizes = _community_sizes(rng, nodes, *size_range)
    outer = _round_at_random(rng, degree * mixing) if len(sizes) > 1 else np.zeros_like(degree)
    community = _seat(rng, degree - outer, sizes)
    inner = np.minimum(degree - outer, sizes[community] - 1)
    edges = np.concatenate(
        [
            _wire(rng, inner, pool=community, apart=np.arange(nodes)),
            _wire(rng, outer, pool=np.zeros_like(community), apart=community),
        ]
    )
    return Layer.from_pairs(nodes, *edges.T), community


def _power_law(quantile: Floats, low: float, high: float, exponent: float) -> Floats:
    if exponent == 1:
        return low * (high / low) ** quantile
    rise = 1 - exponent
    return (low**rise + quantile * (high**rise - low**rise)) ** (1 / rise)


def _round_at_random(rng: np.random.Generator, values: Floats) -> Ints:
    """Round up or down so that the mean is kept."""
    return (values + rng.random(len(values))).astype(np.int64)


def _degrees(rng: np.random.Generator, nodes: int, average: float, most: int) -> Ints:
    """The least degree is found by bisection, so that these very draws have the right mean."""
    quantile = rng.random(nodes)
    low, high = 1e-3, float(most)
    for _ in range(24):
        least = (low + high) / 2
        degree = _power_law(quantile, least, most, _DEGREE_EXPONENT).clip(1, most)
        low, high = (least, high) if degree.mean() < average else (low, least)
    return _round_at_random(rng, degree)


def _community_sizes(rng: np.random.Generator, nodes: int, least: int, most: int) -> Ints:
    """Sizes that add up to `nodes`, largest first."""
    most = min(most, max(least, nodes // 2))
    drawn = _power_law(rng.random(nodes // least + 1), least, most, _SIZE_EXPONENT)
    sizes = np.round(drawn).astype(np.int64)
    sizes = sizes[np.cumsum(sizes) <= nodes]
    spare = nodes - sizes.sum()
    room = np.repeat(np.arange(len(sizes)), most - sizes)
    if spare >= least or spare > len(room):
        sizes = np.append(sizes, spare)
    else:
        np.add.at(sizes, rng.choice(room, spare, replace=False), 1)
    return np.sort(sizes)[::-1]


def _seat(rng: np.random.Generator, inner_degree: Ints, sizes: Ints) -> Ints:
    """Give each node, busiest first, a random free seat in a community that is large enough."""
    seats = np.repeat(np.arange(len(sizes)), sizes)
    seat_size = sizes[seats]
    busiest_first = np.argsort(-inner_degree, kind="stable")
    taken = 0
    for negated, group in zip(*np.unique(-inner_degree, return_counts=True), strict=True):
        # Seats before `taken` are given away; those shuffled earlier also suit this group.
        large_enough = max(int(np.searchsorted(-seat_size, negated)), taken + group)
        rng.shuffle(seats[taken:large_enough])
        taken += group
    community = np.empty_like(seats)
    community[busiest_first] = seats
    return community


def _wire(rng: np.random.Generator, degree: Ints, pool: Ints, apart: Ints) -> Ints:
    """Pair edge ends at random within each pool, never two with the same value in `apart`."""
    ends = np.repeat(np.arange(len(degree)), degree)
    edges = np.empty((0, 2), dtype=np.int64)
    for _ in range(_WIRING_PASSES):
        # Left-over ends mostly belong to hubs. Undoing some edges gives them new partners.
        spare = np.bincount(pool[ends], minlength=pool.max() + 1) // 2
        wired = np.bincount(pool[edges[:, 0]], minlength=len(spare))
        undo = rng.random(len(edges)) < np.minimum(spare / wired.clip(1), 0.1)[pool[edges[:, 0]]]
        ends, edges = np.append(ends, edges[undo]), edges[~undo]
        ends = ends[np.argsort(pool[ends] + rng.random(len(ends)) / 2)]
        place = np.arange(len(ends)) - np.searchsorted(pool[ends], pool[ends])
        left = np.flatnonzero((place[:-1] % 2 == 0) & (pool[ends[:-1]] == pool[ends[1:]]))
        left = left[apart[ends[left]] != apart[ends[left + 1]]]
        proposed = np.sort(np.stack([ends[left], ends[left + 1]], axis=1))
        numbers, first = np.unique(pair_numbers(*proposed.T), return_index=True)
        known = np.append(np.sort(pair_numbers(*edges.T)), np.iinfo(np.int64).max)
        new = first[known[np.searchsorted(known, numbers)] != numbers]
        edges = np.concatenate([edges, proposed[new]])
        ends = np.delete(ends, np.append(left[new], left[new] + 1))
    return edges
