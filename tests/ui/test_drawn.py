"""The drawn network on every page, in the library, and in links that are damaged or too long."""

import json
from dataclasses import replace

import numpy as np
import pytest

from pncore.io.sketch import Sketch, encode
from pncore.ui.navigation import SCRIPTS
from pncore.ui.pages.cascade import stage
from pncore.ui.state import drawn
from pncore.ui.state.keys import BROWSER, LAST_DRAWN
from tests.support.graphs import random_sketch

SKETCH = random_sketch(1, 12, 36)


def on_board(app):
    return json.loads(app.main.get("bidi_component")[-1].proto.json)


def kept(app):
    entries = app.session_state[BROWSER.name].library.entries.values()
    return [entry for entry in entries if entry.record.title]


@pytest.mark.parametrize("sketch", [Sketch(), SKETCH], ids=["empty", "drawn"])
@pytest.mark.parametrize("page", SCRIPTS)
def test_a_drawing_works_on_every_page_and_stays_out_of_the_library(visit, page, sketch):
    app = visit(SCRIPTS[page], graph=encode(sketch))
    assert app.sidebar.selectbox[0].value == drawn.ID
    assert app.session_state[LAST_DRAWN.name].sketch == sketch
    assert kept(app) == []


def test_other_pages_draw_it_with_its_places(visit, monkeypatch):
    scenes = []
    monkeypatch.setattr(stage, "graph_view", lambda scene, *_, **__: scenes.append(scene))
    visit(SCRIPTS["Cascade"], graph=encode(SKETCH))
    assert np.array_equal(scenes[-1].positions, SKETCH.layout)


def test_a_link_keeps_a_setting_that_its_edges_no_longer_reach(visit):
    board = on_board(visit(graph=encode(SKETCH), tab="edit", p="20", n="30"))
    assert (board["p"], board["n"]) == (20, 30)


def test_keeping_it_again_replaces_the_entry_unless_it_has_another_title(visit):
    app = visit(graph=encode(SKETCH), tab="edit")
    fewer = replace(SKETCH, negative=())
    for sketch in (SKETCH, fewer, replace(SKETCH, title="Other")):
        app.session_state["link"]["graph"] = [encode(sketch)]
        app.run().button("keep_drawing").click().run()
    found = [(entry.record.title, entry.record.edges) for entry in kept(app)]
    assert found == [("Random", len(fewer.positive)), ("Other", 36)]
    assert np.array_equal(kept(app)[0].array("layout"), SKETCH.layout)


@pytest.mark.parametrize(
    ("text", "cause"), [(encode(SKETCH)[:-9], "damaged"), ("here.0123", "workspace file")]
)
def test_a_link_without_its_drawing_says_so_and_opens_a_sample(visit, text, cause):
    app = visit(network="drawn", graph=text, tab="edit")
    assert cause in app.warning[0].value
    assert app.sidebar.selectbox[0].value == "woodland"
    assert "graph" not in app.query_params


def test_a_drawing_beyond_the_links_limit_offers_its_workspace(visit):
    sketch, app = random_sketch(0, 100, 50, letters=100), visit(graph=encode(SKETCH), tab="edit")
    app.session_state[BROWSER.name].sketches["here.1"] = sketch
    app.session_state["link"]["graph"] = ["here.1"]
    app.run().text_input[0].set_value("Long").run()
    assert on_board(app)["sketch"] == replace(sketch, title="Long").to_json()
    assert len(str(app.query_params["graph"])) < 40
    assert "too long for a link" in app.warning[0].value
    assert [button.proto.label for button in app.get("download_button")] == ["Workspace"]
