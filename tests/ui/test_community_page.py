"""The Community page's choices, without a browser."""

import time

from pncore import find_community
from pncore.community import claims
from pncore.community.suggestion import suggested_query
from pncore.graph import SignedGraph
from pncore.io.samples import sample_graph, samples
from pncore.ui.pages.community import searches
from pncore.ui.state import cache
from pncore.ui.state.keys import JOBS
from pncore.ui.widgets import core_numbers
from pncore.viz.scenes.circle import MOST_FOES, circle_scene
from tests.support.pages import press

PAGE = "pages/Community.py"


def headline(app):
    texts = (element.proto.body for element in app.get("html"))
    return next(text for text in texts if "headline" in text).replace("&#x27;", "'")


def test_the_page_opens_on_a_circle(visit):
    assert "'s circle: " in headline(visit(PAGE))


def test_every_sample_has_a_suggestion_with_a_circle():
    for name in samples():
        graph = sample_graph(name)
        query = graph.labels[suggested_query(graph, 2)]
        assert find_community(graph, query, n=2, smallest=True).p >= 2
    assert suggested_query(SignedGraph.from_edges(negative=["ab"]), 1) is None


def test_the_selected_node_is_the_query_unless_the_link_names_one(visit):
    assert "h's circle" in headline(visit(PAGE, network="example", n="2", node="h"))
    assert "a's circle" in headline(visit(PAGE, network="example", n="2", node="h", query="a"))


def test_a_node_selected_on_another_page_replaces_the_query(visit):
    app = visit("pages/Learn.py", network="example", n="2", node="h", query="a")
    app.switch_page(PAGE).run()
    assert "h's circle" in headline(app)
    press(app, "Back")
    assert "a's circle" in headline(app)


def test_a_link_about_outsiders_shows_the_community(visit):
    app = visit(PAGE, network="example", n="2", query="a", outsiders="False")
    assert "a's community: 6 nodes" in headline(app) and "Its circle has 3." in headline(app)


def test_a_level_can_be_chosen_without_the_chart(visit):
    app = visit(PAGE, network="example", n="2", query="h", level="1")
    assert "h's circle: 2 nodes" in headline(app)
    next(box for box in app.selectbox if box.label == "Level").select(2).run()
    assert "h's circle: 6 nodes" in headline(app) and "level" not in app.query_params


def test_no_circle_says_why(visit):
    app = visit(PAGE, network="example", n="1", query=["b", "d"])
    missing = find_community(sample_graph("example"), ["b", "d"], n=1)
    said = app.warning[0].value.replace("\\", "")
    assert said == f"**No circle.** {missing.reason} {missing.advice}"
    press(app, "d")
    assert "b's circle" in headline(app)


def test_core_numbers_count_only_for_a_link_that_asks_for_them(visit, monkeypatch):
    given = []

    def spy(*arguments, known, **options):
        given.append(known)
        return find_community(*arguments, known=known, **options)

    monkeypatch.setattr("pncore.ui.pages.community.searches.find_community", spy)
    cache.forget(sample_graph("example"))
    app = visit(PAGE, network="example", n="2", query="c", colour="core number")
    app.session_state[JOBS.name][core_numbers.SLOT].value()
    app.run()
    assert given[-1] is not None
    given.clear()
    visit(PAGE, network="example", n="2", query="b")
    assert given == [None, None]


def test_a_community_that_lacks_part_of_the_circle_is_not_said_to_hold_it():
    graph = sample_graph("example")
    circle, community = (find_community(graph, "a", n=2, smallest=s) for s in (True, False))
    assert "e" in circle.nodes and "e" not in community.nodes
    assert claims.relation(circle, community) == "Its community of 6 holds 2 of them."


def test_the_picture_says_how_many_foes_it_leaves_out():
    foes = [("b", other) for other in range(40)] + [("a", "own")]
    graph = SignedGraph.from_edges(["ab", "bc", "ca", "cd"], foes)
    scene = circle_scene(graph, graph.nodes("a"), graph.mask(graph.nodes(list("abc"))))
    assert scene.label_all and scene.drawn.sum() == 3 + MOST_FOES
    assert scene.drawn[graph.node("own")] and not scene.drawn[graph.node("d")]
    assert f"{MOST_FOES} of 41 foes" in scene.note


def test_an_early_circle_is_shown_as_such_and_outlasts_a_stop(visit, monkeypatch):
    def endless(*args, monitor, **options):
        while options["smallest"] and not monitor.stopped:
            time.sleep(0.01)
        return find_community(*args, monitor=monitor, **options)

    monkeypatch.setattr(searches, "find_community", endless)
    app = visit(PAGE, network="example", n="2", query="a", seed="77")
    job = app.session_state[JOBS.name]["circle"]
    job.monitor.stop()
    assert "a's circle: 3 nodes" in headline(app)
    assert any("best so far, at p = 2" in text.value for text in app.markdown)
    assert not job.value().size
    app.run()
    assert "a's circle: 3 nodes" in headline(app)
    assert any(button.label == "Run again" for button in app.button)
