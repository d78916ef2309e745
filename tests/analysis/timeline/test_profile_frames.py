import json
import runpy

import numpy as np
import pytest

import pncore
from pncore.analysis.timeline.frames import frame_network, frames_of
from pncore.cli import main
from pncore.errors import PncoreError
from pncore.io import load, workspace
from pncore.io.samples import SAMPLE_DIR, sample_graph, samples
from pncore.io.sources.files import File
from pncore.io.sources.waves import Waves
from pncore.ui.library.dropped import group_files
from tests.support.profiles import correlations, long_votes, returns, scored_pairs, votes

CUTOFFS = {"friend_at": 0.55, "foe_at": 0.45}
YEARS = np.repeat([2000, 2001, 2003, 2004], [12 * 25, 12 * 8, 12 * 15, 12 * 12])
VOTES = long_votes(votes(60)).assign(year=YEARS)
WAVES = {
    "wave9.csv": "from,to,sign\na,b,1\nb,c,1\na,c,1\nc,d,-1\nd,c,1\n",
    "wave10.csv": "rater;rated;rating\na;b;3\nb;c;-2\nb;e;1\n",
    "wave2.csv": "a b 1\na c -1\n",
}


def signed(graph):
    return {
        (graph.labels[u], graph.labels[v], sign)
        for sign, layer in ((1, graph.positive), (-1, graph.negative))
        for u, v in zip(*layer.edges(), strict=True)
    }


@pytest.mark.parametrize("window", [None, 1, 2])
def test_a_frame_is_what_its_rows_give_alone(window):
    frames = frames_of(pncore.read(VOTES, **CUTOFFS), "year", window)
    assert frames.names == ("2000", "2001", "2002", "2003", "2004")
    for name, (graph, _) in zip(frames.names, frames.walk(), strict=True):
        rows = VOTES[VOTES.year.between(int(name) - (window or 9) + 1, int(name))]
        assert signed(graph) == (signed(pncore.read(rows, **CUTOFFS)) if len(rows) else set())


def test_a_frame_has_the_scores_of_its_own_items():
    table = returns(80)
    graph = pncore.read(table, similarity="spearman")
    frames = frames_of(graph, "year", 1)
    frame = frame_network(graph, frames, frames.index(2021))
    assert scored_pairs(frame) == pytest.approx(correlations(table.loc["2021"], "spearman"))


def test_a_workspace_keeps_the_profiles_through_a_filter_and_further_nodes():
    nodes = "member,kind\n" + "".join(
        f"{name},{len(set(name))}\n" for name in ["AA", *votes().index]
    )
    imported = load(VOTES, pncore.io.ReadOptions(where="kind=4", **CUTOFFS), nodes=nodes)
    again = load(workspace.workspace_bytes(imported))
    alone = pncore.read(VOTES[VOTES.member.isin(imported.graph.labels)], **CUTOFFS)
    first, *others = (
        frames_of(graph, "year", 2).fingerprint
        for graph in (alone, imported.annotated, again.annotated)
    )
    assert others == [first, first]


def test_the_parliament_is_seeded_and_its_defectors_turn_the_core(tmp_path):
    script, sample = runpy.run_path(str(SAMPLE_DIR / "parliament.py")), samples()["parliament"]
    script["write_all"](tmp_path)
    assert (tmp_path / "parliament.csv").read_text("utf-8") == sample.path.read_text("utf-8")
    found = pncore.timeline(sample_graph("parliament"), sample.p, sample.n)
    (turn,) = found.turning_points(1)
    assert turn.period.startswith("2023")
    assert "Summit 1" in turn.joined
    assert "River 1" in turn.left
    assert not set(script["DEFECTORS"]) & set(turn.left)


@pytest.fixture
def paths(tmp_path):
    for name, content in WAVES.items():
        (tmp_path / name).write_text(content, encoding="utf-8")
    return [tmp_path / name for name in WAVES]


def test_each_of_several_files_is_a_period_in_natural_order(paths, capsys):
    assert main(["timeline", *map(str, paths), "-p", "1", "-n", "1", "--json"]) == 0
    said = capsys.readouterr()
    assert [one["period"] for one in json.loads(said.out)["periods"]] == [
        "wave2",
        "wave9",
        "wave10",
    ]
    assert "warning" not in said.err
    frames = frames_of(load(paths).annotated)
    for path in paths:
        assert signed(frames.graph(frames.index(path.stem))) == signed(pncore.read(path))


def test_a_file_with_times_settles_its_own_conflicts():
    dated = "from,to,sign,date\na,b,-1,2020-05-01\na,b,1,2020-01-01\n"
    frames = frames_of(
        load([File("2020.csv", dated.encode()), File("2021.csv", dated.encode())]).annotated
    )
    assert signed(frames.graph(0)) == {("a", "b", -1)}


def test_files_of_votes_are_compared_inside_each_period():
    parts = {str(year): rows.drop(columns="year") for year, rows in VOTES.groupby("year")}
    parts["2001"] = parts["2001"].query("member != 'Alma'")
    files = [File(f"{name}.csv", rows.to_csv(index=False).encode()) for name, rows in parts.items()]
    imported = load(Waves.of(files), pncore.io.ReadOptions(**CUTOFFS))
    again = load(workspace.workspace_bytes(imported))
    frames = frames_of(again.annotated)
    for name, rows in parts.items():
        assert signed(frames.graph(frames.index(name))) == signed(pncore.read(rows, **CUTOFFS))
    assert load(again.files[0], again.options).graph.fingerprint == imported.graph.fingerprint


def test_a_fault_names_its_file(paths):
    paths[1].write_text("", encoding="utf-8")
    with pytest.raises(PncoreError, match=r"^wave10\.csv: The file is empty"):
        load(paths)
    with pytest.raises(PncoreError, match="two are named 'wave9'"):
        load([paths[0], paths[2], paths[0]])


def test_dropped_files_are_waves_if_their_names_count_and_their_nodes_recur():
    files = [File(name, content.encode()) for name, content in WAVES.items()]
    people = File("people.csv", b"id,name\na,Oak\nb,Elm\nc,Yew\nd,Ash\ne,Fir\n")
    (group,) = group_files([people, *files], sample_graph("example"))
    assert (group.files[0].name, group.nodes_file) == ("wave2 to wave10", people)
    strangers = File("wave3.csv", b"from,to,sign\nx,y,1\ny,z,-1\n")
    assert len(group_files([files[0], strangers], sample_graph("example"))) == 2
