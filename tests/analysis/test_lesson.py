from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pncore.analysis.lesson import enumeration
from pncore.analysis.lesson.board import Board
from pncore.analysis.lesson.puzzles import PUZZLES, everyone_a_foe, heuristic_sizes, optimum
from pncore.example import example_graph
from pncore.solvers.runner import solve
from tests.support.graphs import as_networkx, signed_graphs, valid_sets

EXAMPLE = Board(example_graph(), p=2, n=2)


def after(labels):
    board = EXAMPLE
    for label in labels:
        board = board.remove(board.graph.node(label))
    return board


@given(signed_graphs(max_nodes=9), st.integers(1, 3), st.integers(1, 3))
def test_enumeration_finds_every_valid_set(graph, p, n):
    found = {frozenset(np.flatnonzero(row).tolist()) for row in enumeration.valid_sets(graph, p, n)}
    assert found == {frozenset(), *map(frozenset, valid_sets(graph, p, n))}


def test_the_board_agrees_with_the_papers_example():
    followers = {v: "".join(sorted(EXAMPLE.graph.labels[after(v).fallen])) for v in "abcdi"}
    assert followers == {"a": "ab", "b": "b", "c": "bc", "d": "dghi", "i": "ghi"}
    assert EXAMPLE.disgruntlement[:4].tolist() == [0, 1, 0, 2]
    assert [after(labels).size for labels in ("d", "be", "bf", "ef")] == [5, 6, 4, 4]
    assert after("be").finished
    assert after("be").undone == after("b")
    assert not after("b").finished


@pytest.mark.parametrize("name", PUZZLES)
def test_following_the_hints_reaches_the_optimum(name):
    board = start = PUZZLES[name]
    assert start.size == start.graph.node_count
    assert not start.finished
    while not board.finished:
        assert board.disgruntlement[board.hint()] > 0
        board = board.remove(board.hint())
    assert board.size == optimum(start) == solve(start.graph, start.p, start.n, "exact").size


def test_the_puzzles_grow_and_the_last_defeats_every_heuristic():
    sizes = [board.size for board in PUZZLES.values()]
    assert sizes == sorted(set(sizes))
    assert max(heuristic_sizes(PUZZLES["Hard"]).values()) < optimum(PUZZLES["Hard"])


@given(signed_graphs(max_nodes=8, min_nodes=2), st.integers(2, 5))
def test_the_reductions_valid_sets_are_the_cliques(graph, k):
    friends = as_networkx(graph.positive)
    cliques = [set(c) for c in combinations(friends, k) if nx.density(friends.subgraph(c)) == 1]
    assert list(valid_sets(everyone_a_foe(graph), k - 1, k)) == cliques
