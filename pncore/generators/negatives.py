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


def inject_negatives(graph: SignedGraph, ratio: float = 0.5, seed: int = 0) -> SignedGraph:
    """Add `ratio` negative edges per positive edge, uniformly among the pairs that have no edge.

    >>> inject_negatives(SignedGraph.from_edges(["ab", "bc", "cd", "de"]), 0.5)
    SignedGraph(5 nodes, 4 positive and 2 negative edges)
    """
    require("The ratio of negative edges", ratio, 0, MAX_EDGES)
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
