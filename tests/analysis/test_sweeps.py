"""Sweeps, their tables and charts, and `pncore compare`."""

import json
import threading
import time
from dataclasses import replace

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pncore.analysis.sweeps import Measurement, Sweep, measure, plans, runs, sweep, tables
from pncore.cli import main
from pncore.example import example_graph
from pncore.graph import SignedGraph
from pncore.io.samples import SAMPLE_DIR, sample_graph
from pncore.monitor import Monitor
from pncore.problem import Problem
from pncore.solvers.runner import solve, solve_problem
from pncore.viz.charts import compare as charts
from tests.support.graphs import as_networkx, signed_graphs

PAPER = plans.contenders(["fba", "dfba", "fca"])
EXAMPLE = Problem(example_graph(), 2, 2)
GUILDS = str(SAMPLE_DIR / "guilds.csv")
A_RUN = Measurement(size=1, p_core=2, upper_bound=2, seconds=0.5, iterations=1, interrupted=False)


def in_full(task, monitor):
    return Measurement.of(
        solve_problem(task.problem(), task.contender.algorithm, monitor), in_full=True
    )


def test_a_sweep_gives_what_single_runs_give():
    graph = sample_graph("guilds")
    tasks = plans.grid(Problem(graph, 1, 1, seed=3), PAPER, p=[2, 3, 4], n=[1, 3])
    monitor = Monitor()
    done = Sweep(tasks).run(monitor).runs
    assert list(done) == tasks and len(tasks) == 24
    assert (monitor.progress.stage, monitor.progress.fraction) == ("24 of 24 runs", 1)
    for task, run in done.items():
        who = task.contender
        alone = solve(graph, task.p, task.n, who.algorithm, r=who.r or 2, seed=3)
        assert (run.size, run.iterations) == (alone.size, alone.trace.steps)


def test_recalled_runs_keep_their_time_and_are_not_made_again():
    tasks, made = plans.grid(EXAMPLE, PAPER), []

    def perform(task, monitor):
        made.append(task)
        return measure(task, monitor)

    partly = Sweep(tasks, perform, recall={tasks[1]: A_RUN}.get)
    assert (partly.runs, partly.left) == ({tasks[1]: A_RUN}, 3)
    assert partly.run(Monitor()).runs[tasks[1]].seconds == A_RUN.seconds
    assert set(made) == set(tasks) - {tasks[1]}


def test_a_stop_discards_the_runs_under_way_and_the_sweep_can_go_on():
    tasks, first = plans.grid(EXAMPLE, PAPER[:1], n=range(1, 41)), Monitor()

    def perform(task, monitor):
        if task.n == 5:
            first.stop()
        while task.n > 5 and not first.stopped:
            time.sleep(0.001)
        return replace(A_RUN, interrupted=monitor.stopped)

    stopped = Sweep(tasks, perform).run(first)
    assert all(task.n < 5 for task in stopped.runs)
    assert not any(run.interrupted for run in stopped.runs.values())
    assert stopped.run(Monitor()).left == 0


def test_a_run_at_its_time_limit_is_kept_and_marked():
    tasks = plans.grid(Problem(sample_graph("forum"), 3, 1, time_limit=1e-9), PAPER)
    assert tables.run_table(Sweep(tasks).run(Monitor()).runs)["interrupted"].tolist() == [True] * 4


def test_spare_cores_are_used_and_a_hog_holds_up_nobody(monkeypatch):
    monkeypatch.setattr(sweep, "MOST_WORKERS", 3)
    monkeypatch.setattr(sweep, "_spare_workers", threading.Semaphore(2))
    all_at_work, release = threading.Barrier(4, timeout=60), threading.Event()

    def hog(task, monitor):
        all_at_work.wait()
        release.wait(60)
        return A_RUN

    hogging = Sweep(plans.grid(EXAMPLE, PAPER[:3]), hog)
    thread = threading.Thread(target=hogging.run, args=[Monitor()])
    thread.start()
    all_at_work.wait()
    assert Sweep(plans.grid(EXAMPLE, PAPER)).run(Monitor()).left == 0
    assert hogging.left == 3
    release.set()
    thread.join()
    assert hogging.left == 0


def test_an_error_in_any_worker_reaches_the_caller():
    def perform(task, monitor):
        time.sleep(0.005)
        return A_RUN if task.n != 2 else 1 / 0

    with pytest.raises(ZeroDivisionError):
        Sweep(plans.grid(EXAMPLE, PAPER[:1], n=range(1, 9)), perform).run(Monitor())


def test_a_run_that_was_held_up_is_timed_again(monkeypatch):
    result = solve_problem(EXAMPLE, "dfba")
    # Seconds of the solver, of the processor and of the clock.
    timings = iter([(0.08, 0.001, 0.09), (0.001, 0.001, 0.0011), (0.0001, 0.001, 0.001)])

    def clocked(*_):
        seconds, work, wait = next(timings)
        return replace(result, seconds=seconds), work, wait

    monkeypatch.setattr(runs, "_clocked", clocked)
    assert runs.solve_timed(EXAMPLE, "dfba", Monitor()).seconds == 0.001


def test_a_key_holds_just_what_the_answer_depends_on():
    def keys(problem):
        return [task.key for task in plans.grid(problem, plans.contenders(["dfba", "refine"]))]

    dfba, refine = keys(EXAMPLE)
    assert keys(Problem(example_graph(), 2, 2, r=5, time_limit=9)) == [dfba, refine]
    assert [key in (dfba, refine) for key in keys(replace(EXAMPLE, effort=3))] == [True, False]
    assert not {dfba, refine} & set(keys(replace(EXAMPLE, graph=sample_graph("guilds"))))


@given(st.integers(1, 200), st.integers(0, 2000), st.integers(2, 30))
def test_spread_keeps_both_ends_and_uses_its_allowance(low, span, most):
    values = plans.spread(low, low + span, most)
    assert values == sorted(set(values))
    assert (values[0], values[-1], len(values)) == (low, low + span, min(most, span + 1))


@given(signed_graphs(30))
def test_p_cores_and_their_components_match_networkx(graph):
    friends = as_networkx(graph.positive)
    cores = [nx.k_core(friends, p) for p in range(1, max(nx.core_number(friends).values()) + 1)]
    table = tables.p_core_table(graph.positive)
    assert table["p_core"].tolist() == list(map(len, cores))
    assert table["components"].tolist() == list(map(nx.number_connected_components, cores))


def test_components_are_counted_when_a_core_splits():
    cliques = nx.barbell_graph(4, 2)
    table = tables.p_core_table(SignedGraph.from_edges([*cliques.edges, "xy"]).positive)
    assert table[["p_core", "components"]].values.tolist() == [[12, 2], [10, 1], [8, 2]]


def test_overlap_pruning_and_the_shared_bound():
    problem = Problem(sample_graph("woodland"), 3, 2)
    done = Sweep(plans.grid(problem, plans.contenders(["fba", "exact"])), in_full).run(Monitor())
    fba, exact = (run.result for run in done.runs.values())

    overlap = tables.overlap_table(done.runs).set_index(["first", "second"]).loc["FBA", "Exact"]
    assert overlap["both"] == len(set(fba.nodes) & set(exact.nodes))
    assert overlap["either"] == len({*fba.nodes, *exact.nodes})
    assert tables.run_table(done.runs)["upper_bound"].tolist() == [exact.size] * 2
    steps = tables.pruning_table(done.runs).query("algorithm == 'fba'")
    assert steps["step"].tolist() == list(range(1, fba.trace.steps + 1))
    assert steps["share"].between(0, 1, inclusive="right").all()


ODD_GRAPHS = {
    "empty": SignedGraph.from_edges(),
    "one node": SignedGraph.from_edges(nodes="a"),
    "only friends": SignedGraph.from_edges(["ab", "bc", "ca"]),
    "only foes": SignedGraph.from_edges(negative=["ab", "bc", "ca"]),
    "example": example_graph(),
}


@pytest.mark.slow
@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("arrived", [0, 1, None], ids=["no run", "one run", "all runs"])
@pytest.mark.parametrize("name", ODD_GRAPHS)
def test_every_chart_draws_whatever_has_arrived(name, arrived):
    graph, p_values = ODD_GRAPHS[name], [2, 9]
    tasks = plans.grid(Problem(graph, 2, 2), PAPER, p=p_values)[:arrived]
    done = Sweep(tasks, in_full).run(Monitor()).runs
    here = {task: run for task, run in done.items() if task.p == 2}
    table, row, cores = *map(tables.run_table, (done, here)), tables.p_core_table(graph.positive)

    bars = charts.size_bars(row, PAPER)
    assert [bar.x[0] for bar in bars.select_traces({"type": "bar"})] == row["size"].tolist()
    curves = charts.size_curves(table, "p", p_values)
    drawn = [y for curve in curves.data if curve.marker.symbol for y in curve.y]
    assert sorted(drawn) == sorted(table["size"])
    others = [
        charts.time_dots(row, PAPER),
        charts.iteration_bars(row, PAPER),
        charts.overlap_map(tables.overlap_table(here)),
        charts.size_curves(table, "p", p_values, relative=True),
        charts.size_curves(tables.run_table({}), "nodes", plans.LFR_SIZES),
        charts.time_curves(table, "p", p_values),
        charts.size_map(tables.latest_by_setting(table), p_values, [2], "fca", (2, 2)),
        charts.pruning_curves(tables.pruning_table(here)),
        charts.p_core_sizes(cores, 2),
        charts.component_counts(cores, 2),
    ]
    assert all(json.loads(figure.to_json())["layout"]["xaxis"] for figure in others)


def test_the_command_takes_ranges_and_prints_json(capsys):
    arguments = ["-p", "2-6:2", "-n", "3,1", "-r", "1", "--algorithm", "FCA", "--algorithm", "fba"]
    assert main(["compare", GUILDS, *arguments, "--json"]) == 0
    printed = json.loads(capsys.readouterr().out)
    assert [(run["p"], run["n"], run["algorithm"], run["size"]) for run in printed["runs"]] == [
        (p, n, algorithm, solve(sample_graph("guilds"), p, n, algorithm, r=1).size)
        for p in (2, 4, 6)
        for n in (1, 3)
        for algorithm in ("fba", "fca")
    ]


def test_the_command_prints_a_table_with_no_options(capsys):
    assert main(["compare", GUILDS]) == 0
    header, *rows = capsys.readouterr().out.splitlines()
    assert header.split()[:5] == ["algorithm", "p", "n", "p-core", "size"]
    assert [row[:7].strip() for row in rows] == ["FBA", "DFBA", "FCA r=2", "FCA r=3", "Refine"]


@pytest.mark.parametrize("values", ["0", "5-3", "1-5:0", "x", "", "2.5", "1-999999999"])
def test_the_command_names_a_bad_range(values, capsys):
    with pytest.raises(SystemExit):
        main(["compare", GUILDS, "-p", values])
    assert f"argument -p: {values!r}" in capsys.readouterr().err
