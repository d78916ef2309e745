"""Random small graphs, and answers for them found by plain enumeration."""

import itertools
import random
import string

import networkx as nx
from hypothesis import strategies as st

from pncore.graph import SignedGraph
from pncore.io.sketch import HEIGHT, WIDTH, Node, Sketch


def random_graph(seed, nodes, positive, negative):
    """Each pair gets an edge in each layer with the given chance, so some pairs get both."""
    rng = random.Random(seed)
    pairs = list(itertools.combinations(range(nodes), 2))
    layers = ([pair for pair in pairs if rng.random() < chance] for chance in (positive, negative))
    return SignedGraph.from_edges(*layers, nodes=range(nodes))


def signed_graphs(max_nodes=12, min_nodes=1):
    return st.builds(
        random_graph,
        st.integers(0, 10**6),
        st.sampled_from(range(max_nodes, min_nodes - 1, -1)),
        st.sampled_from([0.5, 0.3, 0.15, 0.8]),
        st.sampled_from([0.25, 0.1, 0.5, 0.0]),
    )


def as_networkx(layer):
    graph = nx.empty_graph(layer.node_count)
    graph.add_edges_from(zip(*(ends.tolist() for ends in layer.edges()), strict=True))
    return graph


def valid_sets(graph, p, n):
    """Every non-empty valid set of node numbers, largest first."""
    nodes = range(graph.node_count)
    friends = [set(graph.positive.neighbours(v).tolist()) for v in nodes]
    foes = [set(graph.negative.neighbours(v).tolist()) for v in nodes]
    for size in range(graph.node_count, 0, -1):
        for group in map(set, itertools.combinations(nodes, size)):
            if all(len(friends[v] & group) >= p and len(foes[v] & group) < n for v in group):
                yield group


def random_sketch(seed, nodes, edges, letters=3):
    """A drawing with random labels and places. A quarter of its edges are hostile."""
    rng = random.Random(seed)
    labels = (f"{''.join(rng.choices(string.ascii_letters, k=letters))}{v}" for v in range(nodes))
    placed = tuple(Node(label, rng.randrange(WIDTH), rng.randrange(HEIGHT)) for label in labels)
    pairs = rng.sample(list(itertools.combinations(range(nodes), 2)), edges)
    layers = (tuple(sorted(layer)) for layer in (pairs[edges // 4 :], pairs[: edges // 4]))
    return Sketch("Random", placed, *layers)
