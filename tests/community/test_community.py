"""Community search against enumeration, and the known optima on Bitcoin OTC."""

import itertools
from dataclasses import replace

import networkx as nx
import pytest
from hypothesis import given, settings

from pncore.community import community_at, find_community, ladder
from pncore.community.search import MOST_LADDER_LEVELS
from pncore.errors import PncoreError
from pncore.example import example_graph
from pncore.generators import planted_factions
from pncore.graph import SignedGraph
from pncore.io import read
from pncore.io.samples import sample_graph
from pncore.monitor import Monitor
from pncore.solvers.registry import ALGORITHMS
from tests.support.graphs import as_networkx, valid_sets
from tests.support.problems import optimum, problems

MODES = pytest.mark.parametrize("fixed", ["n", "p"])


def ask(problem, fixed, **options):
    query = problem.graph.labels[list(problem.keep)]
    return find_community(problem.graph, query, **{fixed: getattr(problem, fixed)}, **options)


def enumerated(problem, fixed):
    """The best value of the other parameter and the size there, or None and 0."""
    graph = problem.graph
    friends, foes = as_networkx(graph.positive), as_networkx(graph.negative)
    merits = []
    for group in valid_sets(graph, *((1, problem.n) if fixed == "n" else (problem.p, 99))):
        if group >= set(problem.keep) and nx.is_connected(friends.subgraph(group)):
            p = min(degree for _, degree in friends.subgraph(group).degree)
            n = max(degree for _, degree in foes.subgraph(group).degree) + 1
            merits.append((p if fixed == "n" else -n, len(group)))
    level, size = max(merits, default=(0, 0))
    return abs(level) or None, size


def level_of(community):
    return getattr(community, community.optimised)


def assert_is_community(community):
    graph, members = community.graph, {community.graph.node(label) for label in community.nodes}
    friends, foes = (
        as_networkx(layer).subgraph(members) for layer in (graph.positive, graph.negative)
    )
    assert members >= set(community.query)
    assert nx.is_connected(friends)
    assert all(friends.degree[v] >= community.p and foes.degree[v] < community.n for v in members)
    assert community.result.nodes == community.nodes


@MODES
@settings(max_examples=120)
@given(problems(least_kept=1))
def test_refine_and_exact_equal_enumeration(fixed, problem):
    expected = enumerated(problem, fixed)
    for options in ({}, {"algorithm": "exact", "effort": 1e-6}):
        found = ask(problem, fixed, **options)
        assert (level_of(found), found.size) == expected
        assert found.optimal and not found.interrupted
        assert (
            bool(found.reason) == bool(found.advice) == (found.result is None) == (not found.size)
        )


@pytest.mark.slow
@MODES
@settings(max_examples=60)
@given(problems(least_kept=1))
def test_every_algorithm_gives_a_community_and_claims_only_what_is_true(fixed, problem):
    level, size = enumerated(problem, fixed)
    for algorithm in ALGORITHMS:
        found = ask(problem, fixed, algorithm=algorithm, effort=1e-6)
        if found.size:
            assert_is_community(found)
            assert found.result.upper_bound >= optimum(found.problem, connected=True)
        if found.parameter_proven:
            assert level_of(found) == level
        if found.optimal:
            assert found.size == size


@given(problems(least_kept=1))
def test_a_fixed_level_equals_enumeration(problem):
    query = problem.graph.labels[list(problem.keep)]
    found = community_at(problem.graph, query, problem.p, problem.n)
    assert (found.p, found.n, found.optimal) == (problem.p, problem.n, True)
    assert found.size == optimum(problem, connected=True)


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_the_query_is_protected_where_the_global_core_drops_it(algorithm):
    found = find_community(example_graph(), "b", n=2, algorithm=algorithm)
    assert found.p == 2
    assert_is_community(found)


def test_a_costly_bridge_is_kept_for_the_sake_of_connection():
    # The largest valid set drops the gate, who has three foes, and so cuts the query off.
    town = list(itertools.combinations(range(3000, 3012), 2))
    friends = [*town, ("q", "porter"), ("porter", "gate"), ("gate", 3000)]
    foes = [("gate", 3001), ("gate", 3002), ("gate", 3003)]
    # A large tangle elsewhere in town leaves the search no room for branching.
    tangle = planted_factions(3000, noise=0.3)
    friends += [(0, 3011), *zip(*tangle.positive.edges(), strict=True)]
    foes += zip(*tangle.negative.edges(), strict=True)
    found = find_community(SignedGraph.from_edges(friends, foes), "q", n=1, effort=0.2)
    assert "gate" in found.nodes and found.size > 500
    assert_is_community(found)


@MODES
@settings(max_examples=40)
@given(problems(least_kept=1))
def test_the_ladder_holds_the_optimum_of_each_easier_level(fixed, problem):
    best = ask(problem, fixed)
    rungs = list(ladder(best))
    assert rungs[:1] == ([best] if best.size else [])
    for stricter, rung in itertools.pairwise(rungs):
        assert level_of(rung) == level_of(stricter) + (-1 if fixed == "n" else 1)
        assert rung.size == optimum(rung.problem, connected=True)
        assert not rung.parameter_proven


def test_a_long_ladder_is_thinned_never_falls_and_can_be_stopped():
    everyone = list(itertools.combinations(range(40), 2))
    graph = SignedGraph.from_edges(everyone, [(0, other) for other in range(1, 40)])
    best = find_community(graph, 0, p=1)
    rungs = list(ladder(replace(best, algorithm="fba")))
    assert len(rungs) <= MOST_LADDER_LEVELS
    assert (rungs[0].n, rungs[-1].n, rungs[-1].size) == (2, 40, 40)
    assert [rung.size for rung in rungs] == sorted(rung.size for rung in rungs)
    monitor = Monitor()
    climbing = ladder(best, monitor)
    assert [next(climbing).n, next(climbing).n] == [2, 3]
    monitor.stop()
    assert not list(climbing)


@pytest.mark.parametrize(
    ("query", "level", "reason", "advice"),
    [
        ("loner", {"n": 5}, "loner has no positive edge", "Pick a node"),
        (["a", "loner"], {"p": 1}, "loner has no positive edge", "Take loner out"),
        (["a", "x"], {"n": 5}, "different components", "Take x out"),
        (["a", "b"], {"n": 1}, "a is a foe of b", "Raise n to at least 2"),
        ("x", {"p": 2}, "everyone has 2 friends", "Lower p to 1"),
        (["x", "z"], {"n": 1}, "gives someone 1 foe or more", "There is one at n = 2"),
    ],
)
def test_no_community_comes_with_a_reason_and_advice(query, level, reason, advice):
    graph = SignedGraph.from_edges(["ac", "cb", "xy", "yz"], ["ab", "xy"], ["loner"])
    found = find_community(graph, query, **level)
    assert (found.size, found.result, level_of(found), found.optimal) == (0, None, None, True)
    assert reason in found.reason
    assert advice in found.advice


@pytest.mark.parametrize(
    ("query", "options", "message"),
    [
        ("a", {}, "either n"),
        ([], {"n": 1}, "query is empty"),
        ("nobody", {"n": 1}, "no node 'nobody'"),
        ("a", {"n": 0}, "n must be"),
        ("a", {"n": 1, "algorithm": "magic"}, "no algorithm"),
    ],
)
def test_a_mistake_is_named(query, options, message):
    with pytest.raises(PncoreError, match=message):
        find_community(example_graph(), query, **options)


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_a_stopped_search_claims_nothing(algorithm):
    monitor = Monitor()
    monitor.stop()
    found = find_community(example_graph(), "d", n=2, algorithm=algorithm, monitor=monitor)
    assert found.interrupted and not found.optimal
    assert "stopped" in found.reason


def test_a_time_limit_keeps_the_best_community_so_far():
    graph = planted_factions(3000)
    found = find_community(graph, "7", p=2, algorithm="exact", effort=0.05, time_limit=1.0)
    assert found.interrupted and not found.size_proven
    assert_is_community(found)


def test_a_seed_gives_the_same_community_every_time():
    graph = sample_graph("forum")
    hub = graph.labels[graph.positive.degrees().argmax()]
    first, again = (find_community(graph, hub, p=3, effort=0.1) for _ in range(2))
    assert (first.n, first.nodes) == (again.n, again.nodes)


@pytest.mark.parametrize(
    ("query", "n", "p", "size"), [(1, 5, 18, 88), (7, 2, 17, 90), (13, 1, 17, 73), (905, 2, 15, 95)]
)
def test_the_defaults_prove_the_known_optima_on_bitcoin_otc(data_dir, query, n, p, size):
    graph = read(data_dir / "soc-sign-bitcoinotc.csv.gz", conflicts="last")
    found = find_community(graph, query, n=n)
    assert (found.p, found.size, found.optimal) == (p, size, True)
