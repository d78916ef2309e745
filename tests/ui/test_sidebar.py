"""The filter, the period, the colouring and the time limit, from a link and from the controls."""

import json
from dataclasses import replace

import numpy as np
import pytest

from pncore.io import read
from pncore.metadata.annotated import annotate
from pncore.metadata.attributes import Attributes
from pncore.metadata.history import History
from pncore.ui import frame
from pncore.ui.state import networks

# Two triangles of friends: the Greens from 2001, and the Reds from 2002. Then a and d fall out.
ROWS = [*((u, v, 1, 2001) for u, v in ("ab", "bc", "ca"))]
ROWS += [*((u, v, 1, 2002) for u, v in ("de", "ef", "fd")), ("a", "d", -1, 2003)]


@pytest.fixture
def seen(monkeypatch):
    """The settings of each run, on a network with attributes and times."""
    graph = read("\n".join(f"{u},{v},{sign}" for u, v, sign, _ in ROWS))
    source, target = (np.array([graph.node(row[end]) for row in ROWS]) for end in (0, 1))
    signs, years = (np.array([row[column] for row in ROWS]) for column in (2, 3))
    party = Attributes({"party": np.array(3 * ["Green"] + 3 * ["Red"], dtype=object)})
    graph = annotate(graph, party, History(source, target, signs > 0, years.astype(float)))
    network = replace(networks.sample("example"), graph=graph)
    monkeypatch.setattr(networks, "current", lambda: network)
    runs, sidebar = [], frame.sidebar
    monkeypatch.setattr(frame, "sidebar", lambda page: runs.append(sidebar(page)) or runs[-1])
    return runs


def labels(settings):
    return "".join(settings.problem.graph.labels)


def control(app, kind, label):
    return next(found for found in app.sidebar.get(kind) if found.label.startswith(label))


def complaints(app):
    return " ".join(warning.value for warning in app.warning).replace("\\", "")


def test_a_filter_cuts_the_network_and_stays_in_sight(visit, seen):
    app = visit(where="party=Red", node="a")
    assert (labels(seen[-1]), seen[-1].whole.graph.node_count) == ("def", 6)
    assert control(app, "multiselect", "Filter: 3 of 6 nodes").value == ["party=Red"]
    assert complaints(app) == ""

    next(button for button in app.button if button.label == "Show all").click().run()
    assert labels(seen[-1]) == "abcdef"
    # The selected node was only out of sight.
    assert "a" in app.query_params["node"] and "where" not in app.query_params


def test_a_period_opens_as_a_network(visit, seen):
    app = visit(period="2002", every="value", window="1")
    assert labels(seen[-1]) == "def"
    control(app, "selectbox", "Period").select("2003").run()
    assert labels(seen[-1]) == "ad"
    visit(period="2002", every="value", window="0", where="party=Red", colour="party")
    assert (labels(seen[-1]), seen[-1].colour) == ("def", "party")


@pytest.mark.parametrize(
    ("name", "value", "cause"),
    [
        ("where", "age=3", "no attribute 'age'"),
        ("where", "party=Blue", "No node has 'Blue'"),
        ("where", "party", "COLUMN=VALUE"),
        ("period", "1990", "from 2001 to 2003"),
        ("colour", "age", "party or core number"),
    ],
)
def test_a_bad_value_is_explained_and_dropped(visit, seen, name, value, cause):
    app = visit(**{name: value})
    assert cause in complaints(app)
    assert name not in app.query_params
    assert (labels(seen[-1]), seen[-1].colour) == ("abcdef", None)


def test_the_first_screen_has_seven_controls_and_the_rest_wait_under_more(visit, seen):
    def controls():
        kinds = ("selectbox", "multiselect", "slider", "select_slider", "number_input")
        labels = [found.label for kind in kinds for found in app.sidebar.get(kind)]
        ours = [json.loads(found.proto.json) for found in app.sidebar.get("bidi_component")]
        labels += [thumb["name"] for data in ours for thumb in data.get("thumbs", ())]
        return {label.split(":")[0] for label in labels}

    app = visit()
    first = controls()
    assert first == {"Network", "p", "n", "Algorithm", "Colour by"}
    app.session_state["more"] = True
    app.run()
    folded = {"Filter", "Period", "Search effort", "Seed", "Time limit of a run"}
    assert controls() - first == folded


def test_a_link_alone_cannot_lengthen_the_time_limit(visit, seen):
    app = visit(limit="1800")
    assert seen[-1].problem.time_limit == 60
    next(button for button in app.button if button.label == "Allow long runs").click().run()
    assert seen[-1].problem.time_limit == 1800
