"""One grid instead of many solves, and the test against sign shuffles."""

import json
from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings

from pncore.analysis.sweeps import Measurement, Sweep, measure, plans, shuffles, sweep
from pncore.analysis.sweeps.networks import shuffle_signs
from pncore.cli import main
from pncore.io.samples import SAMPLE_DIR, sample_graph
from pncore.monitor import Monitor
from pncore.problem import Problem
from pncore.solvers.runner import solve
from pncore.viz.charts import compare as charts
from tests.support.graphs import signed_graphs

GUILDS = str(SAMPLE_DIR / "guilds.csv")


def cells(graph, algorithm, p, n, perform=measure, **options):
    tasks = plans.grid(Problem(graph, 1, 1, **options), plans.contenders([algorithm]), p=p, n=n)
    return {(t.p, t.n): run for t, run in Sweep(tasks, perform).run(Monitor()).runs.items()}


def figures(runs):
    return {cell: (run.size, run.upper_bound) for cell, run in runs.items()}


@settings(max_examples=15)
@given(signed_graphs(12))
def test_exacts_grid_equals_single_runs(graph):
    for (p, n), run in cells(graph, "exact", [1, 2, 3], [1, 2, 4]).items():
        assert run.size == run.upper_bound == solve(graph, p, n, "exact").size


def test_a_hasty_grid_is_monotone_and_the_same_on_any_number_of_cores(monkeypatch):
    def hasty(workers):
        monkeypatch.setattr(sweep, "MOST_WORKERS", workers)
        return figures(cells(sample_graph("forum"), "refine", [3, 4, 5, 6], [1, 2, 3], effort=1e-3))

    found = hasty(1)
    assert found == hasty(3)
    for (p, n), (stricter_p, stricter_n) in product(found, repeat=2):
        if stricter_p >= p and stricter_n <= n:
            assert all(np.less_equal(found[stricter_p, stricter_n], found[p, n]))


def test_a_stricter_cells_larger_set_counts_for_the_easier_ones():
    def perform(task, monitor):
        return Measurement(9 if (task.p, task.n) == (2, 2) else 4, 20, 20, 0.1, None, False)

    found = cells(sample_graph("example"), "refine", [1, 2, 3], [1, 2, 3], perform)
    assert {cell for cell, run in found.items() if run.size == 9} == {*product([1, 2], [2, 3])}


def test_only_what_anyone_would_get_can_be_shared():
    def perform(task, monitor):
        return replace(measure(task, monitor), interrupted=task.p == 2)

    found = cells(sample_graph("guilds"), "refine", [1, 2, 3, 4], [2], perform)
    assert [run.is_repeatable for run in found.values()] == [True, False, False, False]

    problem, refine = Problem(sample_graph("guilds"), 2, 2), plans.contenders(["refine"])
    keys = {plans.grid(problem, refine, p=p)[0].key for p in ([2], [2, 3], [2, 4])}
    assert len(keys) == 3


def test_no_run_begins_after_the_time_is_up():
    tasks = plans.grid(Problem(sample_graph("example"), 1, 1), plans.contenders(["fba"]), p=[1, 2])
    paused = Sweep(tasks).run(Monitor(), seconds=0)
    assert (paused.left, paused.run(Monitor()).left) == (2, 0)


def pairs(layer):
    return set(zip(*layer.edges(), strict=True))


@given(signed_graphs(12))
def test_a_shuffle_keeps_the_edges_and_the_number_of_each_sign(graph):
    shuffled = shuffle_signs(graph, np.random.default_rng(0))
    old, new = ((pairs(g.positive), pairs(g.negative)) for g in (graph, shuffled))
    assert new[0] | new[1] == old[0] | old[1]
    assert list(map(len, new)) == list(map(len, old))


def test_shuffles_differ_from_each_other_and_follow_the_seed():
    def graphs(seed):
        tasks = plans.against_shuffles(Problem(sample_graph("guilds"), 3, 3, seed=seed), 3)
        return [task.problem().graph.fingerprint for task in tasks]

    assert graphs(0) == graphs(0)
    assert len({*graphs(0), *graphs(1)}) == 7


def run(size, bound):
    return Measurement(size, 200, bound, 0.1, None, False)


@pytest.mark.parametrize(
    ("real", "shuffled", "verdict"),
    [
        ((100, 120), 19 * [(50, 99)], "larger"),
        ((100, 120), 18 * [(50, 99)], "too few"),
        # The sizes alone would say "larger", and then "smaller".
        ((100, 100), 18 * [(50, 99)] + [(50, 100)], "undecided"),
        ((40, 50), 19 * [(50, 60)], "undecided"),
        ((40, 49), 19 * [(50, 60)], "smaller"),
        ((50, 50), 10 * [(40, 45)] + 10 * [(55, 70)], "ordinary"),
        ((0, 0), 20 * [(0, 0)], "ordinary"),
        ((100, 100), 96 * [(50, 60)] + 4 * [(101, 110)], "larger"),
    ],
)
def test_a_verdict_rests_on_the_bounds(real, shuffled, verdict):
    test = shuffles.ShuffleTest(run(*real), tuple(run(*one) for one in shuffled))
    assert test.verdict == verdict
    assert ("p-value" in test.evidence) == (verdict in ("larger", "smaller"))
    drawn = charts.shuffle_ranges(test, len(shuffled)).data[1]
    ends = [(x, x + gap) for x, gap in zip(drawn.x, drawn.error_x.array, strict=True)]
    assert sorted(ends) == sorted(shuffled)


def test_the_command_tests_against_shuffles(capsys):
    arguments = ["compare", str(SAMPLE_DIR / "woodland.csv"), "-p", "3", "-n", "2", "--shuffles"]
    assert main([*arguments, "19", "--json"]) == 0
    printed = json.loads(capsys.readouterr().out)
    real, *shuffled = printed["runs"]
    assert [row["shuffle"] for row in shuffled] == list(range(1, 20))
    rivals = sum(row["upper_bound"] >= real["size"] for row in shuffled)
    assert printed["p_larger"] == (1 + rivals) / 20

    assert main(["compare", GUILDS, "-p", "2-3", "--shuffles", "5"]) == 1
    assert "one p, one n" in capsys.readouterr().err
