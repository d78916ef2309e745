"""Explore without a browser: what each link and each button leads to."""

import threading
from dataclasses import replace

import numpy as np
import pytest

from pncore import SignedGraph, solve
from pncore.analysis.structure.groups import find_groups
from pncore.analysis.structure.outcasts import find_outcasts
from pncore.io.samples import sample_graph
from pncore.metadata.annotated import annotate
from pncore.metadata.attributes import Attributes
from pncore.ui.pages.explore import drawing
from pncore.ui.state import jobs, networks, solving
from pncore.ui.state.keys import JOBS
from pncore.ui.widgets.node_search import matching_nodes
from pncore.viz.marks import Mark
from tests.support.camps import hostile_camps
from tests.support.pages import shown

FORUM = {"network": "forum", "algorithm": "dfba"}


@pytest.fixture
def drawn(monkeypatch):
    """The scene and the viewer's options of each run."""
    runs = []
    monkeypatch.setattr(drawing, "graph_view", lambda scene, _, **rest: runs.append((scene, rest)))
    return runs


def press(app, start):
    next(button for button in app.main.button if button.label.startswith(start)).click().run()
    assert not app.exception


def text(app):
    shown = [*app.main.markdown, *app.main.caption, *app.main.warning]
    return " ".join(element.value for element in shown).replace("\\", "")


def test_a_large_network_opens_on_its_map_and_a_small_one_can(visit, drawn):
    for link, on_map in (
        (FORUM, True),
        (FORUM | {"layers": "split"}, True),
        (FORUM | {"layers": "split", "drawing": "nodes"}, True),
        (FORUM | {"drawing": "nodes"}, False),
        ({"network": "woodland", "layers": "split"}, False),
        ({"network": "woodland"}, False),
        ({"network": "woodland", "drawing": "map"}, True),
    ):
        visit(**link)
        scene = drawn[-1][0]
        assert (scene.map is not None, scene.drawn.all()) == (on_map, True)
        assert scene.layered == ("layers" in link)


def test_only_the_marks_change_with_a_slider(visit, drawn):
    for p in (3, 5):
        visit(**FORUM, p=p)
    (first, _), (second, _) = drawn
    assert np.array_equal(first.positions, second.positions)
    assert not np.array_equal(first.codes, second.codes)


def test_the_table_leads_to_subgroups_and_the_breadcrumb_back(visit, drawn):
    largest = find_groups(sample_graph("forum")).members(0)
    app = visit(**FORUM, tab="groups")
    assert not drawn
    app.button(key="row_groups_0").click().run()
    subgroups = drawn[-1][0]
    assert subgroups.map is not None
    assert np.array_equal(np.flatnonzero(subgroups.drawn), largest)

    path = [*app.query_params["group"], subgroups.graph.labels[subgroups.nodes[0]]]
    app = visit(**FORUM, group=path)
    subgroup = drawn[-1][0]
    assert subgroup.map is None
    assert np.array_equal(subgroup.drawn, subgroups.map.layout.disc_of == 0)
    app.button(key="crumb_1").click().run()
    assert np.array_equal(drawn[-1][0].drawn, subgroups.drawn)
    press(app, "Whole network")
    assert drawn[-1][0].drawn.all()
    assert "group" not in app.query_params


def test_an_attribute_makes_the_groups_and_a_band_shows_two_of_them(visit, drawn):
    link = {"network": "woodland", "drawing": "map", "group_by": "kind"}
    visit(**link)
    assert sorted(drawn[-1][0].map.titles) == ["bird", "fish", "tree"]
    app = visit(**link, group="Ash", facing="Cod")
    scene = drawn[-1][0]
    assert [caption.text for caption in scene.captions] == ["tree", "fish"]
    assert np.array_equal(scene.drawn, scene.graph.attributes.columns["kind"] != "bird")
    assert "run between them" in text(app)


def test_a_link_to_a_subgroup_that_does_not_exist_stops_at_the_group(visit, drawn):
    app = visit(network="woodland", drawing="map", group=["Ash", "Cod"])
    assert "a subgroup that this map does not have" in text(app)
    assert drawn[-1][0].drawn[sample_graph("woodland").node("Ash")]


def test_a_search_leaves_a_group_that_lacks_the_node_and_flies_to_it(visit, drawn):
    app = visit(network="guilds", drawing="map", group="Baker 1")
    graph = drawn[-1][0].graph
    outsider = int(np.flatnonzero(~drawn[-1][0].drawn)[0])
    app.text_input(key="explore_search").set_value(graph.names[outsider]).run()
    scene, options = drawn[-1]
    assert scene.map is not None
    assert (scene.spotlight, options["fly_to"]) == ((outsider,), outsider)


def test_an_outcast_group_is_listed_and_drawn_among_its_contacts(visit, drawn):
    result = solve(sample_graph("dominoes"), 4, 3, "dfba")
    first = find_outcasts(result)[0]
    app = visit(network="dominoes", algorithm="dfba")
    assert str(first) in app.button(key="outcasts_0").label
    app.button(key="outcasts_0").click().run()
    scene = drawn[-1][0]
    assert np.array_equal(np.flatnonzero(scene.drawn & ~scene.fringe), first.nodes)
    assert result.members[scene.fringe].all()
    assert "no verdict on anyone" in text(app)


def test_a_selection_can_be_banned_kept_and_shown_alone(visit, drawn):
    app = visit(network="example")
    graph = drawn[-1][0].graph
    app.session_state["selection"] = (graph.fingerprint, np.array(graph.nodes(["b", "c"])))
    app.run()
    press(app, "Ban")
    assert app.query_params["ban"] == ["b", "c"]
    press(app, "Keep")
    assert (app.query_params["keep"], "ban" in app.query_params) == (["b", "c"], False)
    press(app, "Show alone")
    assert graph.labels[drawn[-1][0].drawn].tolist() == ["b", "c"]


def test_ties_are_marked_and_the_panel_gives_the_swap(visit, drawn, monkeypatch):
    graph = SignedGraph.from_edges(["ab", "bc", "ca", "ad", "bd"], ["cd"])
    network = replace(networks.sample("example"), graph=graph, p=2, n=1)
    monkeypatch.setattr(networks, "current", lambda: network)
    app = visit(ties="True", node="c", colour="core number")
    for job in app.session_state[JOBS.name].values():
        job.value()
    app.run()
    scene = drawn[-1][0]
    assert scene.codes.tolist() == 2 * [Mark.ALWAYS.code] + 2 * [Mark.SOMETIMES.code]
    assert "Swap c for d" in text(app) or "Swap d for c" in text(app)
    assert scene.colouring.title == "Core number at n = 1"
    assert "Core number at n = 1:** 2" in text(app)


def test_who_is_in_the_core_counts_each_category(visit):
    result = solve(sample_graph("woodland"), 3, 2)
    trees = result.graph.attributes.columns["kind"] == "tree"
    app = visit(network="woodland", tab="shares")
    counts = [(trees & part).sum() / part.sum() for part in (result.p_core, result.members)]
    table = app.main.get("html")[-1].proto.body
    assert f"({counts[0]:.0%})</td><td>{(trees & result.members).sum()} ({counts[1]:.0%})" in table


def test_balance_shows_the_network_beside_its_core_and_draws_the_sides(visit, drawn):
    app = visit(network="woodland", tab="balance")
    assert "of the network's triangles" in text(app)
    assert "of the core's triangles" in text(app)
    press(app, "Draw the network")
    assert len(drawn[-1][0].captions) == 2


@pytest.mark.parametrize("tab", ["members", "groups", "shares", "balance"])
def test_every_tab_stands_an_empty_core(visit, tab):
    app = visit(network="woodland", p=5, n=1, tab=tab)
    assert any("<b>0</b><span>in the (5,1)-core" in e.proto.body for e in app.main.get("html"))


@pytest.mark.parametrize("foes", [[], ["ab"]], ids=["no nodes", "no friends"])
def test_the_map_and_its_tabs_stand_a_network_without_friends(visit, monkeypatch, foes):
    network = replace(networks.sample("example"), graph=SignedGraph.from_edges([], foes))
    monkeypatch.setattr(networks, "current", lambda: network)
    for link in ({"drawing": "map"}, {"tab": "groups"}, {"tab": "balance"}, {"sides": "core"}):
        assert "no positive edge" in text(visit(algorithm="dfba", **link))


def test_search_knows_names_and_labels():
    names = np.array(["Ann Lee", "Bo", "Bo", "a"], dtype=object)
    graph = annotate(SignedGraph.from_edges(["ab", "cd"]), Attributes({"name": names}, "name"))
    assert matching_nodes(graph, "lee") == [0]
    assert matching_nodes(graph, "Bo ") == [1, 2]
    assert matching_nodes(graph, "a") == [0, 3]
    assert matching_nodes(graph, "C") == [2]


@pytest.fixture
def camps(monkeypatch):
    network = replace(networks.sample("example"), graph=hostile_camps(bloc="SSSSSWWWWEEE"))
    monkeypatch.setattr(networks, "current", lambda: network)


def test_further_cores_are_offered_one_click_at_a_time(visit, drawn, camps):
    app = visit(p=2, n=1)
    press(app, "A second core has 4 nodes.")
    press(app, "A third core has 3 nodes.")
    scene = drawn[-1][0]
    assert scene.legend[Mark.CORE_3] == "Core 3 (bloc: E)"
    assert (scene.codes == Mark.CORE_2.code).sum() == 4
    assert not any("Show it" in button.label for button in app.main.button)
    assert "Outcasts" not in text(app)
    press(app, "Show the first alone")
    assert "Outcasts" in text(app)


def test_a_node_and_the_member_table_say_which_core(visit, camps):
    assert "in core 2" in text(visit(p=2, n=1, cores=3, node="q"))
    table = visit(p=2, n=1, cores=9, tab="members").main.dataframe[0].value
    assert table["Core"].tolist() == 5 * [1] + 4 * [2] + 3 * [3]
    assert table["Friends inside"].tolist() == 5 * [4] + 4 * [3] + 3 * [2]


def test_the_toolbar_opens_layers_and_leaves_it(visit, drawn):
    app = visit(**FORUM, drawing="nodes")
    for tab, on_map in (("layers", True), ("nodes", False), ("layers", True), ("map", True)):
        app.main.button_group[0].set_value(tab).run()
        scene = drawn[-1][0]
        assert (scene.layered, scene.map is not None) == (tab == "layers", on_map)


def test_a_slow_first_answer_is_still_shown_before_the_search_ends(visit, monkeypatch):
    ended, solve = threading.Event(), solving.solve_problem

    def slowly(problem, algorithm, monitor):
        ended.wait(jobs.QUIET_SECONDS + 0.3 if algorithm == "dfba" else 30)
        return solve(problem, algorithm, monitor)

    monkeypatch.setattr(solving, "solve_problem", slowly)
    monkeypatch.setattr(solving, "LARGE_EDGES", 0)
    try:
        assert "a first answer" in shown(visit(network="woodland", seed="4711"))
    finally:
        ended.set()
