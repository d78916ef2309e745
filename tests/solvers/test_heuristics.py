"""FBA, DFBA and FCA against the naive rules, step by step."""

import itertools
import random
from concurrent.futures import ThreadPoolExecutor
from functools import cache

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numba.core import event

from pncore import io
from pncore.errors import PncoreError
from pncore.example import example_graph
from pncore.graph import SignedGraph
from pncore.monitor import Monitor
from pncore.problem import Problem
from pncore.solvers.candidates import leading_candidates
from pncore.solvers.paper import fca, follower_search, hyperanf, peeling
from pncore.solvers.runner import solve, solve_problem, warm_up
from pncore.trace import NEVER
from tests.support.graphs import as_networkx, random_graph, signed_graphs
from tests.support.known_sizes import known_sizes
from tests.support.naive import NaivePeeling

HEURISTICS = ("fba", "dfba", "fca")
each_heuristic = pytest.mark.parametrize("algorithm", HEURISTICS)


def sparse_graph(seed, nodes, friends=5.0, foes=3.0):
    """Few friends each, so cascades are long and the core may collapse."""
    rng = np.random.default_rng(seed)
    layers = (rng.integers(nodes, size=(int(nodes * mean / 2), 2)) for mean in (friends, foes))
    return SignedGraph.from_edges(*layers, nodes=range(nodes))


@st.composite
def problems(draw, constrained=False):
    graph = draw(signed_graphs(18) | st.builds(sparse_graph, st.integers(0, 10**6), st.just(40)))
    rng = random.Random(draw(st.integers(0, 10**6)))
    named = rng.sample(range(graph.node_count), min(graph.node_count, 4)) if constrained else []
    keep, ban = named[: rng.randint(0, 2)], named[2:]
    p, n, r = rng.randint(1, 3), rng.randint(1, 3), rng.randint(1, 4)
    return Problem(graph, p, n, r, rng.randrange(9), keep=tuple(keep), ban=tuple(ban))


def naive_peeling(problem, algorithm):
    naive = NaivePeeling(problem, algorithm)
    core = sorted(naive.alive)
    layer = peeling.restricted(problem.graph.positive, problem.graph.mask(core))
    estimates = hyperanf.ball_estimates(layer, problem.r, problem.seed)
    naive.estimates = dict(zip(core, estimates.tolist(), strict=True))
    return naive


def assert_follows_the_naive_rule(problem, algorithm):
    result = solve_problem(problem, algorithm)
    trace, naive = result.trace, naive_peeling(problem, algorithm)
    assert [set(wave) for wave in trace.waves(0)] == naive.first_waves
    assert trace.keys_left[0] == len(naive.key_nodes())

    feasible, step = set(problem.keep) <= naive.alive, 0
    while feasible and (options := naive.options()):
        step, best = step + 1, options[0]
        assert trace.chosen[step] == best.node
        assert [set(wave) for wave in trace.waves(step)] == best.waves
        assert trace.disgruntlement[step] == best.disgruntlement
        assert trace.removed[step] == len(best.followers)
        assert 1 <= trace.evaluated[step] <= trace.candidates[step] == len(naive.candidates())

        leaders = leading_candidates(problem, trace, step)
        assert trace.score[step] == leaders[0].score
        for leader, option in zip(leaders, options[:5], strict=True):
            assert (leader.node, leader.disgruntlement) == (option.node, option.disgruntlement)
            assert leader.followers == len(option.followers)
            assert leader.estimate == (option.cost if algorithm == "fca" else None)
            ratio = option.disgruntlement / option.cost
            assert leader.score == (option.cost if algorithm == "fba" else ratio)

        naive.alive -= best.followers
        assert trace.keys_left[step] == len(naive.key_nodes())
    assert trace.steps == step
    assert trace.nodes_left()[-1] == len(naive.alive)
    expected = naive.alive if feasible and not naive.key_nodes() else set()
    assert set(np.flatnonzero(result.members)) == expected


@each_heuristic
@given(problems())
def test_every_step_is_that_of_the_naive_rule(algorithm, problem):
    assert_follows_the_naive_rule(problem, algorithm)


@each_heuristic
@given(problems(constrained=True))
def test_kept_and_banned_nodes_are_honoured(algorithm, problem):
    assert_follows_the_naive_rule(problem, algorithm)


def survivors(layer, alive, p, nodes):
    """For each of the nodes, a row of those who outlast its removal, by peeling a dense matrix."""
    adjacent = layer.matrix().toarray().astype(np.float32)
    left = np.tile(alive, (len(nodes), 1))
    left[np.arange(len(nodes)), nodes] = False
    while (falling := left & (left @ adjacent < p)).any():
        left &= ~falling
    return left


@pytest.mark.slow
@pytest.mark.parametrize("weighted", [False, True])
@pytest.mark.parametrize("watches_per_node", [1, 64])
def test_bounds_never_exceed_the_followers(watches_per_node, weighted, monkeypatch):
    """Pauses the search again and again, on graphs whose collapse brings on borrowed bounds."""
    monkeypatch.setattr(follower_search, "WATCHES_PER_NODE", watches_per_node)
    loans = dives = 0
    for seed in range(3):
        problem = Problem(sparse_graph(seed, 400, friends=4.2), p=3, n=1)
        core = peeling.p_core(problem.graph, problem.p)
        layer = problem.graph.positive.induced(np.flatnonzero(core))
        state = peeling.start_peeling(problem, core)
        search = follower_search.start_lazy_ranking(state, weighted)
        while follower_search._advance(state, search, int(state.tally.work) + 1000):
            alive = state.step == NEVER
            left = survivors(layer, alive, problem.p, np.flatnonzero(alive))
            assert (search.ranking.cost[alive] <= alive.sum() - left.sum(axis=1)).all()
            loans += (search.ranking.cost > search.bound["remembered"])[alive].any()
            dives += search.tally.full_cascades
        assert state.tally.keys == 0
    assert loans and dives


@pytest.mark.slow
@pytest.mark.parametrize("algorithm", ["fba", "dfba"])
@pytest.mark.parametrize("kept", [0, 3])
def test_choices_stay_exact_while_the_core_collapses(algorithm, kept):
    graph = sparse_graph(5, 400, friends=4.2)
    keep = tuple(np.flatnonzero(peeling.p_core(graph, 3))[:kept])
    trace = solve_problem(Problem(graph, p=3, n=1, keep=keep), algorithm).trace
    assert trace.steps > 10
    for step in range(1, trace.steps + 1):
        alive = trace.alive_after(step - 1)
        foes = graph.negative.degrees(alive) * alive
        gains = (foes + graph.negative.degrees(foes > 0)) * alive
        nodes = np.flatnonzero(gains)
        left = survivors(graph.positive, alive, 3, nodes)
        scores = (gains[nodes] if algorithm == "dfba" else 1) / (alive.sum() - left.sum(axis=1))
        assert trace.chosen[step] == nodes[np.argmax(scores * left[:, keep].all(axis=1))]


@pytest.mark.parametrize("algorithm", ["fba", "dfba"])
def test_the_example_gives_its_only_optimum(algorithm):
    assert solve(example_graph(), 2, 2, algorithm).nodes == list("adfghi")


@settings(max_examples=50)
@given(signed_graphs(25), st.integers(1, 5), st.integers(0, 100))
def test_p_core_matches_networkx(graph, p, seed):
    allowed = np.random.default_rng(seed).random(graph.node_count) < 0.8
    friends = as_networkx(graph.positive)
    assert set(np.flatnonzero(peeling.p_core(graph, p))) == set(nx.k_core(friends, p))
    expected = nx.k_core(friends.subgraph(np.flatnonzero(allowed)), p)
    assert set(np.flatnonzero(peeling.p_core(graph, p, allowed))) == set(expected)


@given(signed_graphs(70), st.integers(0, 100))
def test_a_restricted_layer_is_the_induced_one(graph, seed):
    members = np.random.default_rng(seed).random(graph.node_count) < 0.7
    induced = graph.positive.induced(np.flatnonzero(members))
    assert all(map(np.array_equal, peeling.restricted(graph.positive, members), induced))


@each_heuristic
def test_one_removal_may_take_everyone(algorithm):
    ring = [(v, (v + 1) % 500) for v in range(500)]
    graph = SignedGraph.from_edges(ring, [(v, v + 250) for v in range(250)])
    assert solve(graph, 2, 1, algorithm).trace.removed.tolist() == [0, 500]


@each_heuristic
def test_extreme_parameters_and_empty_layers(algorithm):
    most = 2**31 - 1
    triangle = ["ab", "bc", "ca"]
    assert solve(SignedGraph.from_edges(), 1, 1, algorithm).size == 0
    assert solve(SignedGraph.from_edges(negative=triangle), 1, 1, algorithm).size == 0
    assert solve(SignedGraph.from_edges(triangle), 2, 1, algorithm).size == 3
    assert solve(example_graph(), most, 1, algorithm).size == 0
    assert solve(example_graph(), 2, most, algorithm).size == 9
    assert solve(example_graph(), 2, 2, algorithm, r=most, seed=most).size > 0


class StopsAtReport(Monitor):
    def __init__(self, last):
        super().__init__()
        self.reports_left = last

    def report(self, **news):
        super().report(**news)
        self.reports_left -= 1
        if not self.reports_left:
            self.stop()


@each_heuristic
def test_chunks_change_nothing_and_a_stop_leaves_a_valid_set(algorithm, monkeypatch):
    problem = Problem(sparse_graph(0, 2000, friends=10), p=3, n=4)
    whole = solve_problem(problem, algorithm)
    for module in (follower_search, fca):
        monkeypatch.setattr(module, "WORK_PER_CHUNK", 50)
    assert np.array_equal(solve_problem(problem, algorithm).trace.chosen, whole.trace.chosen)

    monitor = StopsAtReport(40)
    cut = solve_problem(problem, algorithm, monitor)  # which verifies the members
    assert cut.interrupted and not whole.interrupted
    assert 0 < cut.trace.steps < whole.trace.steps
    assert 0 < cut.size < whole.size
    assert 0 < monitor.progress.fraction < 1


@each_heuristic
def test_the_time_limit_interrupts(algorithm):
    assert solve(sparse_graph(0, 2000), 2, 2, algorithm, time_limit=1e-9).interrupted


@each_heuristic
def test_threads_agree_with_a_lone_run(algorithm):
    graph = sparse_graph(1, 5000, friends=8)
    alone = solve(graph, 3, 2, algorithm).nodes
    with ThreadPoolExecutor(4) as pool:
        runs = pool.map(lambda _: solve(graph, 3, 2, algorithm).nodes, range(8))
    assert all(nodes == alone for nodes in runs)


def test_nothing_is_compiled_beyond_the_warm_up():
    for algorithm in HEURISTICS:
        warm_up(algorithm)
    graphs = (sparse_graph(2, 3000), random_graph(0, 3, 0, 0), SignedGraph.from_edges())
    with event.install_recorder("numba:compile") as compilations:
        for algorithm, graph in itertools.product(HEURISTICS, graphs):
            result = solve(graph, np.int8(2), 2, algorithm, r=3, ban=graph.labels[:1])
            if result.trace.steps:
                leading_candidates(result.problem, result.trace, result.trace.steps)
    assert not compilations.buffer


def test_a_step_outside_the_run_is_refused():
    result = solve(example_graph(), 2, 2, "dfba")
    with pytest.raises(PncoreError, match="no step 0"):
        leading_candidates(result.problem, result.trace, 0)


def test_real_networks_give_the_independent_figures(data_dir):
    read = cache(lambda file, conflicts: io.read(data_dir / file, conflicts=conflicts))
    rows = known_sizes()
    assert rows
    for row in rows:
        problem = Problem(read(row["file"], row["conflicts"]), int(row["p"]), int(row["n"]))
        dfba = solve_problem(problem, "dfba")
        assert (dfba.p_core.sum(), dfba.size) == (int(row["p_core"]), int(row["dfba"])), row
        if row["fba"]:
            assert solve_problem(problem, "fba").size == int(row["fba"]), row
            assert solve_problem(problem, "fca").size >= 0.9 * int(row["best"]), row
