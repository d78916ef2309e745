"""The lesson's graphs: three puzzles with the scores to beat, and the reduction from cliques."""

from functools import cache
from itertools import combinations

from pncore.analysis.lesson.board import Board
from pncore.graph import Layer, SignedGraph
from pncore.solvers.registry import ALGORITHMS
from pncore.solvers.runner import solve

# Friends, then foes.
_EDGES = {
    "Easy": ("ab ad ae ag ah bd ce cf ch df eg eh", "ac af bg"),
    "Medium": (
        "ab aj be bj bk ce cf cg dg dl ef ek gi hi hj hk hl ik jk",
        "ak ci ck dh fg gh gl",
    ),
    "Hard": (
        "ab ad am ap be bp ce cf ci cl dm dn ef eh en eo fg fi gi gm gp ho jl jo km kn ko",
        "ag an bf bg cj dk ej hk hn il lo",
    ),
}
PUZZLES = {
    name: Board(SignedGraph.from_edges(friends.split(), foes.split()), p=2, n=2)
    for name, (friends, foes) in _EDGES.items()
}


@cache
def heuristic_sizes(start: Board) -> dict[str, int]:
    """What each of the paper's algorithms keeps, by its title."""
    return {
        algorithm.title: solve(start.graph, start.p, start.n, name).size
        for name, algorithm in ALGORITHMS.items()
        if algorithm.from_paper
    }


def optimum(board: Board) -> int:
    """The most nodes that can still be kept."""
    return int(board.best_endings()[0].sum())


@cache
def everyone_a_foe(graph: SignedGraph) -> SignedGraph:
    """Return the same friendships with every pair hostile too, which shows that cores are NP-hard.

    Fewer than k foes then means at most k members, and k − 1 friends each means a clique. So a
    (k − 1, k)-core is not empty exactly when the friends hold a clique of k nodes.
    """
    source, target = zip(*combinations(range(graph.node_count), 2), strict=True)
    foes = Layer.from_pairs(graph.node_count, source, target)
    return SignedGraph(graph.labels, graph.positive, foes)
