"""Random negative edges, as the paper adds them to unsigned networks."""

import numpy as np

from pncore.errors import PncoreError
from pncore.generators.common import (
    MAX_EDGES,
    distinct_sample,
    numbered_pairs,
    pair_numbers,
    require,
    require_few_edges,
    seeded,
)
from pncore.graph import Layer, SignedGraph
from pncore.inputs import GraphLike, as_graph


def inject_negatives(graph: GraphLike, ratio: float = 0.5, seed: int = 0) -> SignedGraph:
    """Add random negative edges to a network, as [1]_ does to unsigned ones.

    The new edges are drawn uniformly from the pairs of nodes that have no edge yet.

    Parameters
    ----------
    graph : SignedGraph, or anything that `read` takes
        The network: a NetworkX graph, a path, a DataFrame or a matrix will do. To give reading
        options, call `read` first.
    ratio : float, default 0.5
        The number of new negative edges for each positive edge.
    seed : int, default 0
        The same seed gives the same edges.

    Returns
    -------
    SignedGraph
        A new graph with the same labels, and without attributes or times.

    Raises
    ------
    PncoreError
        If the network cannot be read, or a number is out of range, or if too few pairs are free.

    References
    ----------
    .. [1] Kim, Lim and Kim, "Effective and Efficient Core Computation in Signed Networks".

    Examples
    --------
    >>> import pncore
    >>> inject_negatives(pncore.SignedGraph.from_edges(["ab", "bc", "cd", "de"]), 0.5)
    SignedGraph(5 nodes, 4 positive and 2 negative edges)
    """
    require("The ratio of negative edges", ratio, 0, MAX_EDGES)
    graph = as_graph(graph)
    wanted = round(ratio * graph.positive.edge_count)
    require_few_edges(wanted)
    joined = Layer.from_matrix(graph.positive.matrix() + graph.negative.matrix())
    taken = np.sort(pair_numbers(*joined.edges()))
    free = graph.node_count * (graph.node_count - 1) // 2 - len(taken)
    if wanted > free:
        raise PncoreError(
            f"A ratio of {ratio:g} needs {wanted:,} negative edges, but only {free:,} pairs of "
            "nodes have no edge yet. Choose a lower ratio."
        )
    # Draw ranks among the free pairs, then step over the taken ones: no draw is ever rejected.
    numbers = distinct_sample(seeded(seed), free, wanted)
    numbers += np.searchsorted(taken - np.arange(len(taken)), numbers, side="right")
    source, target = np.concatenate([graph.negative.edges(), numbered_pairs(numbers)], axis=1)
    return SignedGraph(
        graph.labels, graph.positive, Layer.from_pairs(graph.node_count, source, target)
    )
