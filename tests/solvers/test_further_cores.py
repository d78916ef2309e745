"""Further cores: their members against brute force, their names, and the files that carry them."""

import csv
import io
import json
import shlex

import numpy as np
import pandas as pd
import pytest

import pncore
from pncore import solve
from pncore.analysis.structure.further_cores import ending, named_cores
from pncore.analysis.structure.outcasts import find_outcasts
from pncore.cli import main
from pncore.interop.drawings import drawing
from pncore.io.writers.export import export
from pncore.monitor import Monitor
from pncore.solvers.runner import with_further_cores
from pncore.viz.marks import Mark
from tests.support.camps import CAMPS, hostile_camps
from tests.support.graphs import random_graph, valid_sets


@pytest.mark.parametrize("algorithm", ["exact", "refine", "fba", "dfba", "fca"])
def test_each_core_is_checked_by_brute_force_given_the_earlier_ones(algorithm):
    further = 0
    for seed in range(40):
        graph, p, n = random_graph(seed, 10, 0.5, 0.4), 1 + seed % 2, 1 + seed // 2 % 2
        result, taken = solve(graph, p, n, algorithm, cores=10), set()
        valid = list(valid_sets(graph, p, n))
        for core in (result, *result.further):
            left = [one for one in valid if not one & taken]
            largest, members = len(left[0]) if left else 0, set(np.flatnonzero(core.members))
            assert not members or members in left
            assert core.size <= largest <= core.upper_bound
            assert core.size == largest or algorithm not in ("exact", "refine")
            taken |= members
        assert core.size == 0
        further += len(result.cores[1:])
    assert further > 20


@pytest.mark.parametrize("algorithm", ["fba", "dfba", "fca"])
def test_a_paper_algorithm_finds_what_it_finds_without_the_earlier_core(algorithm):
    sizes = []
    for seed in range(8):
        graph = random_graph(seed, 60, 0.4, 0.1)
        first = solve(graph, 2, 2, algorithm, cores=2)
        rest = solve(graph.subgraph(~first.members), 2, 2, algorithm)
        assert first.further[0].nodes == rest.nodes
        sizes.append(rest.size)
    assert any(sizes)


def test_a_kept_node_binds_the_first_core_and_a_banned_one_all():
    result = solve(hostile_camps(), 2, 1, keep="x", ban="q", cores=5)
    assert ["".join(core) for core in result.cores] == ["xyz", "abcde", "prs"]
    assert ending(result) == "No further core exists; this is proven."
    assert solve(hostile_camps(), 9, 1, cores=2).cores == []


def test_a_stop_ends_the_series_and_says_so():
    monitor = Monitor()
    monitor.stop()
    first = solve(random_graph(1, 200, 0.15, 0.1), 2, 2, "dfba")
    (second,) = with_further_cores(first, 5, "refine", monitor).further
    assert second.interrupted


@pytest.mark.parametrize("count", [0, -1, 1.5, "2"])
def test_a_bad_count_is_refused(count):
    with pytest.raises(pncore.PncoreError, match="number of cores"):
        solve(hostile_camps(), 2, 1, cores=count)


@pytest.mark.parametrize(
    ("cells", "names"),
    [
        ("SSSSSWWWWEEE", ["bloc: S", "bloc: W", "bloc: E"]),
        ("SSSSXWSNEEWN", ["bloc: mostly S", "Around p, q", "Around x, y"]),
        ("SSSSSWWNNEEE", ["bloc: S", "bloc: N and W", "bloc: E"]),
        ("SWSWSWSWSWSW", ["Around a, b", "Around p, q", "Around x, y"]),
    ],
)
def test_an_attribute_names_a_core_only_where_it_fits(cells, names):
    cores = named_cores(solve(hostile_camps(bloc=cells), 2, 1, cores=3))
    assert [core.name for core in cores] == names


def test_a_core_is_worded_with_its_bound_and_its_edges():
    assert str(named_cores(solve(hostile_camps(), 2, 1, cores=3))[1]) == (
        "Core 2 (Around p, q): 4 nodes, proven largest in what is left. "
        "With core 1: 1 friendship and 20 hostilities. "
        "With core 3: 0 friendships and 12 hostilities."
    )


def test_tables_and_drawings_carry_the_number_and_call_no_core_outcasts():
    result = solve(hostile_camps(core="abababababab"), 2, 1, cores=2)
    table = pd.read_csv(io.BytesIO(export(result, "members")))
    assert table.core.tolist() == 5 * [1] + 4 * [2]
    assert table.friends.tolist() == 5 * [4] + 4 * [3]
    assert result.to_pandas().core.tolist() == 5 * [1] + 4 * [2] + 3 * [0]
    assert result.to_pandas().core_name[5] == "Around p, q"
    assert result.to_networkx().nodes["q"]["fate"] == "in a further core"
    assert [one.nodes.tolist() for one in find_outcasts(result)] == [[9, 10, 11]]
    marks = [list(Mark)[code] for code in drawing(result).codes[[0, 5, 9]]]
    assert marks == [Mark.MEMBER, Mark.CORE_2, Mark.REMOVED]


def test_the_command_gives_the_cores_as_json_and_in_the_report(tmp_path, capsys):
    file, report = tmp_path / "camps.csv", tmp_path / "camps.report.html"
    file.write_bytes(export(solve(hostile_camps(), 2, 1, cores=3), "edges"))
    main(["solve", str(file), "-p", "2", "-n", "1", "--cores", "9", "--json", "-o", str(report)])
    answer = json.loads(capsys.readouterr().out)
    assert answer["cores"][0]["nodes"] == answer["nodes"]
    assert [
        ("".join(one["nodes"]), one["size"], one["upper_bound"], one["optimal"])
        for one in answer["cores"]
    ] == [(camp, len(camp), len(camp), True) for camp in CAMPS]
    page = report.read_text(encoding="utf-8")
    assert "<td>x</td><td>3</td><td>2</td><td>0</td>" in page
    assert "Core 3 (Around x, y): 3 nodes" in page
    assert "--cores 4" in page


def test_the_reference_sizes_are_met(data_dir, capsys):
    with (data_dir.parent / "reference/scores.csv").open(encoding="utf-8") as file:
        rows = [row for row in csv.DictReader(file) if " " in row["core_sizes"]]
    assert rows
    for row in rows:
        sizes = [int(size) for size in row["core_sizes"].split()]
        asked = f"{row['options']} -p {row['p']} -n {row['n']} --cores {len(sizes)} --json"
        main(["solve", str(data_dir / row["file"]), *shlex.split(asked)])
        cores = json.loads(capsys.readouterr().out)["cores"]
        assert [(core["size"], core["optimal"]) for core in cores] == [(s, True) for s in sizes]
