"""The cut-offs in the dashboard: in the link, the sidebar, the code and Compare."""

import json
import re
import shlex
from pathlib import Path

import numpy as np
import pytest

import pncore
from pncore.analysis.sweeps.cutoffs import survival_records, survival_sentence
from pncore.cli import main
from pncore.io import ReadOptions, load
from pncore.io.workspace.library import Record
from pncore.ui import frame
from pncore.ui.state import networks
from pncore.ui.state.network import own_network


def ratings(nodes=30):
    rng = np.random.default_rng(0)
    ends = (rng.choice(nodes, 2, replace=False) for _ in range(8 * nodes))
    rows = (f"n{u},n{v},{rng.choice([-5, -2, -1, 1, 1, 2, 3, 5])}\n" for u, v in ends)
    return ("source,target,rating\n" + "".join(rows)).encode()


@pytest.fixture
def seen(monkeypatch, tmp_path):
    """The settings of each run, on an upload of ratings that also lies in the working folder."""
    (tmp_path / "ratings.csv").write_bytes(ratings())
    monkeypatch.chdir(tmp_path)
    imported = load(ratings(), name="ratings.csv")
    network = own_network("own-1", Record("Ratings"), imported)
    monkeypatch.setattr(networks, "current", lambda: network)
    runs, sidebar = [], frame.sidebar
    monkeypatch.setattr(frame, "sidebar", lambda page: runs.append(sidebar(page)) or runs[-1])
    return runs


def thumbs(app):
    """What the cut-offs' thumbs read out."""
    sliders = (json.loads(one.proto.json) for one in app.sidebar.get("bidi_component"))
    return [
        thumb["texts"][data["stops"].index(thumb["value"])].replace("\n", " ")
        for data in sliders
        if data.get("key") == "slider_cutoffs"
        for thumb in data["thumbs"]
    ]


def test_the_link_the_thumbs_the_code_and_the_report_agree(visit, seen, capsys):
    chosen = {"friend_at": 1.5, "foe_at": -2.0, "conflicts": "mean"}
    link = {name: str(value) for name, value in chosen.items()}
    app = visit(p="2", n="2", algorithm="dfba", tab="members", **link)
    expected = pncore.read(ratings(), **chosen)
    assert seen[-1].problem.graph.fingerprint == expected.fingerprint
    assert thumbs(app) == [
        f"{expected.negative.edge_count} foes up to −2",
        f"{expected.positive.edge_count} friends from 1.5",
    ]
    python, printed = offered(app, capsys)
    assert python["result"].nodes == printed["nodes"] == pncore.solve(expected, 2, 2, "dfba").nodes
    flags = "-p 2 -n 2 --friend-at=1.5 --foe-at=-2 --conflicts=mean -o a.report.html"
    assert main(["solve", "ratings.csv", *flags.split()]) == 0
    page = Path("a.report.html").read_bytes()
    assert b"Mean score: friends at 1.5 or more, foes at -2 or less" in page


def offered(app, capsys):
    """The variables after the offered Python has run, and the offered command's JSON."""
    app.session_state["code_is_open"] = True
    python, command = (block.value for block in app.run().code)
    exec(python, namespace := {})
    capsys.readouterr()
    assert main([*shlex.split(command)[1:], "--json"]) == 0
    return namespace, json.loads(capsys.readouterr().out)


@pytest.mark.parametrize(("drawing", "slot"), [("nodes", "layout"), ("map", "map")])
def test_nodes_keep_their_places_until_a_new_layout_is_asked_for(visit, seen, drawing, slot):
    def places(app):
        value = app.session_state["jobs"][slot].value()
        return (value.layout.positions if drawing == "map" else value).tolist()

    link = {"p": "2", "n": "2", "algorithm": "dfba", "drawing": drawing}
    before, app = visit(**link), visit(friend_at="3", **link)
    assert places(app) == places(before)
    next(button for button in app.sidebar.button if button.label == "New layout").click().run()
    assert places(app) != places(before)
    assert "New layout" not in [button.label for button in app.sidebar.button]
    assert places(visit(friend_at="2", laid_out_at="3,,,", **link)) == places(app)


@pytest.mark.parametrize(
    "link",
    [{"friend_at": "-3"}, {"foe_at": "nan"}, {"conflicts": "latest"}, {"laid_out_at": "x"}],
)
def test_a_bad_link_is_reported_and_leaves_the_network_as_it_was_opened(visit, seen, link):
    app = visit("pages/Data.py", p="2", n="2", **link)
    assert "ignored" in " ".join(warning.value for warning in app.warning)
    assert not seen[-1].scope.is_resigned


def test_plain_signs_get_neither_the_slider_nor_the_axis(visit):
    app = visit("pages/Compare.py", network="example", chart="cutoff")
    assert thumbs(app) == []
    app.get("button_group")[0].set_value("p").run()
    assert "Vary p" in app.main.selectbox[0].options
    assert "Vary cut-off" not in app.main.selectbox[0].options


@pytest.mark.parametrize("side", ["friend_at", "foe_at"])
def test_compare_solves_what_reading_at_each_cutoff_gives(visit, seen, capsys, side):
    link = {"p": "2", "n": "2", "algorithm": "dfba", "mutual": "False", "conflicts": "last"}
    app = visit("pages/Compare.py", chart="cutoff", vary=side, **link)
    sweep = app.session_state["jobs"]["sweep"].value()
    python, printed = offered(app, capsys)
    records = survival_records(sweep.tasks, sweep.runs)
    assert python["table"].to_dict("records") == printed["runs"] == records
    now = set(pncore.solve(pncore.read(ratings(), conflicts="last"), 2, 2, "dfba").nodes)
    assert len(records) >= 3
    for record in records:
        graph = load(ratings(), ReadOptions(conflicts="last", **{side: record[side]})).graph
        members = set(pncore.solve(graph, 2, 2, "dfba").nodes)
        assert (record["size"], record["kept"]) == (len(members), len(members & now))


@pytest.mark.parametrize(
    ("kept", "expected"),
    [
        ([95, 80, 100, 90, 10], "nine tenths of its 100 members .* from 3 to 4.* from 10 to 100"),
        ([95, 80, 100, 89, 10], "depends on this choice"),
        ([0, 0, 0, 0, 0], "is empty"),
    ],
)
def test_the_sentence_on_survival_follows_the_figures(kept, expected):
    records = [
        {"friend_at": at, "size": count, "kept": count, "in_force": at == 3}
        for at, count in enumerate(kept, 1)
    ]
    assert re.search(expected, survival_sentence(records, "friend_at"))
