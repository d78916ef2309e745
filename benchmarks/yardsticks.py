"""What the solvers are measured against: the paper's rules in NetworkX, and igraph's coreness."""

from collections import Counter

import igraph
import networkx as nx
import numpy as np

from benchmarks.harness import timed
from pncore.graph import Layer, SignedGraph


def coreness_seconds(graph: SignedGraph, repeats: int = 7) -> float:
    """About the cost of touching the positive layer once. Building igraph's graph is left out."""
    peer = igraph.Graph(graph.node_count, np.column_stack(graph.positive.edges()))
    return timed(peer.coreness, repeats)[1]


def networkx_run(
    graph: SignedGraph, p: int, n: int, algorithm: str, r: int = 2
) -> tuple[set[int], float]:
    """The core and the seconds. Building NetworkX's graphs is left out."""
    friends, foes = _as_networkx(graph.positive), _as_networkx(graph.negative)
    return timed(lambda: _peel(friends, foes, p, n, algorithm, r))


def _as_networkx(layer: Layer) -> nx.Graph:
    return nx.Graph(np.column_stack(layer.edges()).tolist())


def _peel(friends: nx.Graph, foes: nx.Graph, p: int, n: int, algorithm: str, r: int) -> set[int]:
    """The rule as one would first write it: at each step, score every candidate afresh."""
    core = nx.k_core(friends, p)
    friends, foes = core.copy(), foes.subgraph(core).copy()
    # Exact balls, as NetworkX has no HyperANF. So this FCA's core differs a little from ours.
    ball = {v: len(_within(core, v, r)) for v in core} if algorithm == "fca" else {}

    def score(v: int) -> float:
        if algorithm == "fba":
            return 1 / len(_followers(friends, v, p))
        disgruntlement = max(0, foes.degree[v] - n + 1) + len(keys.intersection(foes[v]))
        return disgruntlement / (ball[v] if ball else len(_followers(friends, v, p)))

    while keys := {v for v, degree in foes.degree if degree >= n}:
        candidates = keys.union(*(foes[v] for v in keys))
        removed = _followers(friends, max(sorted(candidates), key=score), p)
        friends.remove_nodes_from(removed)
        foes.remove_nodes_from(removed)
        for v in removed if ball else ():
            for w in _within(core, v, r):
                ball[w] = max(1, ball[w] - 1)
    return set(friends)


def _within(graph: nx.Graph, v: int, hops: int) -> dict[int, int]:
    return nx.single_source_shortest_path_length(graph, v, hops)


def _followers(friends: nx.Graph, v: int, p: int) -> list[int]:
    fallen = [v]
    lost: Counter[int] = Counter()
    for u in fallen:
        for w in friends[u]:
            lost[w] += 1
            if w != v and friends.degree[w] - lost[w] == p - 1:
                fallen.append(w)
    return fallen
