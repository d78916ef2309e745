"""Cuts in the tree, early circles, and searches on real networks that are easy to get wrong."""

import json
from functools import cache

import numpy as np
import pytest

from pncore import core_numbers, find_community
from pncore.community import claims
from pncore.community.search import early_circles
from pncore.generators import planted_factions
from pncore.graph import SignedGraph
from pncore.io import read
from pncore.monitor import Monitor
from pncore.problem import Problem
from pncore.solvers.model.incumbent import Incumbent
from pncore.solvers.model.propagation import IN, OUT
from pncore.solvers.model.rows import Model, Rows, interleaved
from pncore.solvers.model.search_state import SearchState
from pncore.solvers.model.subproblem import Subproblem
from pncore.verify import violation

network = cache(read)


def clique_of_five():
    graph = SignedGraph.from_edges([(v, w) for v in range(5) for w in range(v)])
    entries = interleaved(graph.positive, graph.negative)
    rows = Rows.of_nodes(entries, entries, need=1, room=0)
    model = Model(graph.mask(()), np.arange(5), graph.mask(()), rows)
    return Subproblem(SearchState(Incumbent(Problem(graph, 1, 1), 5, Monitor()), model))


def test_a_cut_whose_nodes_are_all_out_takes_its_owner_out():
    subproblem = clique_of_five()
    subproblem.search.cuts += [(1, np.array([0])), (2, np.array([0, 1]))]
    subproblem.fix([0], OUT)
    assert subproblem.bound(10) == 2
    assert (subproblem.status[:3] == OUT).all()


def test_a_cut_that_a_member_cannot_meet_closes_the_branch():
    subproblem = clique_of_five()
    subproblem.search.cuts.append((1, np.array([0])))
    assert subproblem.fix([1], IN) and subproblem.fix([0], OUT)
    assert subproblem.bound(10) == -np.inf


def test_the_dual_of_a_cut_in_one_branch_does_not_spoil_the_bound_in_another():
    subproblem = clique_of_five()
    root = subproblem.save()
    subproblem.search.cuts.append((2, np.array([0, 1])))
    subproblem.fix([0], OUT)
    subproblem.primal[1] = 0
    subproblem.bound(10)
    subproblem.restore(root)
    assert subproblem.bound(10) == pytest.approx(5)


@pytest.mark.parametrize(
    ("query", "level", "best"),
    [
        ([2977], {"n": 1}, (10, 1, 249)),
        ([3374, 710], {"p": 4}, (4, 1, 1140)),
        ([1416], {"n": 1}, (1, 1, 4664)),
        ([5078, 5615], {"n": 1}, (1, 1, 4664)),
        ([3831], {"n": 2}, (1, 2, 4845)),
        ([3223], {"p": 6}, (6, 1, 631)),
    ],
)
def test_the_defaults_prove_level_and_size_on_bitcoin_otc(data_dir, query, level, best):
    found = find_community(network(data_dir / "soc-sign-bitcoinotc.csv.gz"), query, **level)
    assert (found.p, found.n, found.size) == best and found.optimal


def test_a_community_near_collapse_is_enlarged_on_epinions(data_dir):
    graph = read(data_dir / "soc-sign-epinions.txt.gz", conflicts="first")
    found = find_community(graph, graph.labels[graph.negative.degrees().argmax()], n=5)
    assert (found.p, found.size) >= (50, 1009)


@pytest.mark.parametrize("smallest", [False, True])
def test_flags_and_counts_are_plain_values_with_known_core_numbers(smallest):
    graph = planted_factions(60)
    known = core_numbers(graph, 2)
    for query in graph.labels[:6]:
        found = find_community(graph, query, n=2, known=known, smallest=smallest)
        summary = claims.summary(found)
        assert json.loads(json.dumps(summary)) == summary


@pytest.mark.parametrize("optimised", ["p", "n"])
def test_early_circles_are_valid_ever_stricter_and_claim_no_level(optimised):
    problem = Problem(planted_factions(300), 3, 3, keep=(0,))
    circles = list(early_circles(problem, optimised, Monitor()))
    levels = [(circle.p, -circle.n) for circle in circles]
    assert len(levels) > 1 and levels == sorted(set(levels))
    for circle in circles:
        assert violation(circle.problem, circle.members) is None and not circle.parameter_proven
