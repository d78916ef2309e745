"""Planted factions: friends within, foes between, and some noise."""

import numpy as np

from pncore.common.arrays import Ints
from pncore.generators.common import (
    MAX_NODES,
    distinct_sample,
    numbered_graph,
    require,
    require_few_edges,
    seeded,
)
from pncore.graph import Layer, SignedGraph


def planted_factions(
    nodes: int,
    factions: int = 3,
    friends: float = 10.0,
    foes: float = 4.0,
    noise: float = 0.05,
    seed: int = 0,
) -> SignedGraph:
    """Generate a network of factions, with friends inside each and foes between them.

    The factions are equally large runs of consecutive nodes. Positive edges are drawn uniformly
    from the pairs inside a faction, and negative edges from the other pairs, as far as there is
    room. Then some signs are flipped. This is a signed planted partition model.

    Parameters
    ----------
    nodes : int
        The number of nodes, which are labelled from 0.
    factions : int, default 3
        The number of factions.
    friends, foes : float, default 10.0 and 4.0
        A node's average number of edges inside its faction, and to the other factions.
    noise : float, default 0.05
        The probability that an edge has its sign flipped.
    seed : int, default 0
        The same seed gives the same network.

    Returns
    -------
    SignedGraph

    Raises
    ------
    PncoreError
        If a number is out of range, or the network would have over 100 million edges.

    Examples
    --------
    >>> planted_factions(100, friends=6, foes=2, noise=0)
    SignedGraph(100 nodes, 300 positive and 100 negative edges)
    """
    require("The number of nodes", nodes, 2, MAX_NODES, whole=True)
    require("The number of factions", factions, 1, nodes, whole=True)
    require("The number of friends", friends, 0, MAX_NODES)
    require("The number of foes", foes, 0, MAX_NODES)
    require("The noise", noise, 0, 1)
    require_few_edges(nodes * (friends + foes) / 2)
    rng = seeded(seed)
    node = np.arange(nodes)
    faction = node * factions // nodes
    faction_start = np.searchsorted(faction, faction)
    within = _edges_to_range(rng, faction_start, node, round(nodes * friends / 2))
    between = _edges_to_range(rng, np.zeros_like(node), faction_start, round(nodes * foes / 2))
    edges = np.concatenate([within, between], axis=1)
    is_positive = (np.arange(edges.shape[1]) < within.shape[1]) ^ (
        rng.random(edges.shape[1]) < noise
    )
    return numbered_graph(
        Layer.from_pairs(nodes, *edges[:, is_positive]),
        Layer.from_pairs(nodes, *edges[:, ~is_positive]),
    )


def _edges_to_range(rng: np.random.Generator, start: Ints, stop: Ints, wanted: int) -> Ints:
    """Distinct edges, drawn uniformly from all (v, w) with start[v] <= w < stop[v]."""
    ends = np.cumsum(stop - start)
    numbers = distinct_sample(rng, ends[-1], min(wanted, ends[-1]))
    v = np.searchsorted(ends, numbers, side="right")
    return np.stack([v, stop[v] - (ends[v] - numbers)])
