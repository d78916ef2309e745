"""Refine and Exact against enumeration, the plain model in HiGHS, and the published sizes."""

import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pncore.example import example_graph
from pncore.generators import planted_factions
from pncore.io import read
from pncore.io.samples import sample_graph, samples
from pncore.monitor import Monitor
from pncore.problem import Problem
from pncore.solvers.model.bounds import quick_bound
from pncore.solvers.paper.peeling import p_core
from pncore.solvers.runner import solve, solve_problem
from tests.support.graphs import random_graph
from tests.support.known_sizes import known_sizes
from tests.support.plain_model import plain_optimum
from tests.support.problems import optimum, problems


@settings(max_examples=300)
@given(problems())
def test_refine_and_exact_equal_enumeration(problem):
    best = optimum(problem)
    for algorithm in ("refine", "exact"):
        result = solve_problem(problem, algorithm)
        assert (result.size, result.upper_bound, result.interrupted) == (best, best, False)
        assert result.status == ("found" if best else "none exists")


@settings(max_examples=300)
@given(problems())
def test_the_quick_bound_lies_between_the_optimum_and_the_p_core(problem):
    core = p_core(problem.graph, problem.p, ~problem.graph.mask(problem.ban))
    assert optimum(problem) <= quick_bound(problem, core) <= core.sum()


@given(problems(), st.sampled_from([1e-9, 1e-3]))
def test_little_effort_still_gives_a_sound_bound_and_matches_dfba(problem, effort):
    result = solve_problem(replace(problem, effort=effort), "refine")
    start = solve_problem(problem, "dfba")
    assert start.size <= result.size <= optimum(problem) <= result.upper_bound
    assert np.array_equal(result.trace.step, start.trace.step)


@pytest.mark.parametrize("seed", range(8))
def test_exact_equals_the_plain_model_on_graphs_too_large_to_enumerate(seed):
    graph = random_graph(seed, 45, 0.2, 0.1)
    p, n = 2 + seed % 4, 1 + seed % 3
    result = solve(graph, p, n, "exact", effort=1e-3)
    assert result.optimal
    assert result.size == plain_optimum(graph, p, n)


def test_refine_leaves_a_small_core_for_a_larger_one_elsewhere():
    graph = planted_factions(120, seed=1)
    proof = solve(graph, 6, 2, "exact")
    assert proof.optimal
    assert [solve(graph, 6, 2, seed=seed).size for seed in range(3)] == [proof.size] * 3


def test_a_seed_gives_the_same_answer_every_time():
    graph = planted_factions(600)
    first, again, other = (solve(graph, 3, 2, seed=seed, effort=0.1) for seed in (1, 1, 2))
    assert not first.optimal
    assert (first.nodes, first.upper_bound) == (again.nodes, again.upper_bound)
    assert first.nodes != other.nodes


def test_a_time_limit_caps_any_effort():
    graph = planted_factions(600)
    result = solve(graph, 3, 2, effort=1e9, time_limit=0.2)
    assert result.interrupted
    assert solve(graph, 3, 2, "dfba").size <= result.size < result.upper_bound


def test_none_found_is_not_called_none_exists():
    stopped = Monitor()
    stopped.stop()
    problem = Problem(planted_factions(600), 5, 3)
    cut_short, whole = solve_problem(problem, "refine", stopped), solve_problem(problem, "refine")
    assert (cut_short.status, cut_short.interrupted) == ("none found", True)
    assert whole.status == "found"
    assert solve(example_graph(), 2, 1, keep=["b", "d"]).status == "none exists"


@pytest.mark.parametrize("name", ["example", "woodland", "guilds", "dominoes"])
def test_the_small_samples_are_proven_by_default(name):
    assert solve(sample_graph(name), samples()[name].p, samples()[name].n).optimal


@pytest.mark.slow
def test_warming_up_leaves_nothing_to_compile():
    script = """
import numba.extending, sys
from pncore.community import find_community
from pncore.generators import planted_factions
from pncore.solvers.runner import solve, warm_up

def versions():
    modules = [m for name, m in list(sys.modules.items()) if name.startswith("pncore.")]
    found = {f for m in modules for f in vars(m).values() if numba.extending.is_jitted(f)}
    return sum(len(f.signatures) for f in found)

graph = planted_factions(300, friends=4)
warm_up("refine")
before = versions()
solve(graph, 2, 2, effort=0.1, ban="1")
find_community(graph, ["2", "250"], p=1, effort=0.1)
assert versions() == before
"""
    subprocess.run([sys.executable, "-c", script], check=True)


def test_refine_reaches_the_published_sizes_on_the_bitcoin_networks(data_dir):
    rows = [row for row in known_sizes() if row["proven"] == "1"]
    assert rows
    for row in rows:
        graph = read(data_dir / row["file"], conflicts=row["conflicts"])
        result = solve(graph, int(row["p"]), int(row["n"]))
        assert result.size == int(row["best"]), row


def test_refine_recovers_a_core_that_dfba_loses(data_dir):
    graph = read(data_dir / "soc-sign-bitcoinotc.csv.gz", conflicts="last")
    result = solve(graph, 18, 5)
    assert (solve(graph, 18, 5, "dfba").size, result.size, result.optimal) == (0, 88, True)
