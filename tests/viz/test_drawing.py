import base64
import io

import numpy as np
import pytest
from hypothesis import given, settings
from PIL import Image
from scipy.spatial import KDTree

from pncore.analysis.replay import Replay
from pncore.example import example_graph
from pncore.graph import SignedGraph
from pncore.io.samples import sample_graph
from pncore.solvers.runner import solve
from pncore.viz.layout.positions import layout
from pncore.viz.marks import Mark
from pncore.viz.render.html_file import html_file
from pncore.viz.render.payload import payload
from pncore.viz.render.png_file import png_file
from pncore.viz.scenes import budget
from pncore.viz.scenes.cascade import cascade_scene
from pncore.viz.scenes.community import community_scene
from pncore.viz.scenes.core import core_scene
from tests.support.graphs import signed_graphs


def marked(scene, mark):
    return "".join(scene.graph.labels[scene.codes == mark.code])


@pytest.fixture(scope="module")
def large():
    """Above the drawing budget: a dense block of 200 nodes in a sparse ring of 9,000."""
    rng = np.random.default_rng(0)
    ring = [(v, (v + 1) % 9000) for v in range(9000)]
    graph = SignedGraph.from_edges(
        [*ring, *rng.integers(200, size=(1500, 2))], rng.integers(200, size=(150, 2))
    )
    return graph, np.zeros((graph.node_count, 2))


@pytest.mark.slow
@settings(max_examples=15)
@given(signed_graphs(max_nodes=30))
def test_a_layout_is_repeatable_and_keeps_nodes_apart(graph):
    points = layout(graph)
    assert np.array_equal(points, layout(graph))
    assert KDTree(points).query(points, k=2)[0][:, 1].min() > 0.01


def test_factions_are_drawn_apart():
    graph = sample_graph("guilds")
    points, guild = layout(graph), np.array([label.split()[0] for label in graph.labels])
    nearest = KDTree(points).query(points, k=4)[1][:, 1:]
    assert (guild[nearest] == guild[:, None]).mean() > 0.9


def test_foes_are_drawn_farther_apart_than_friends():
    graph = sample_graph("dominoes")
    points = layout(graph)
    friends, foes = (
        np.linalg.norm(points[u] - points[v], axis=1).mean()
        for u, v in (graph.positive.edges(), graph.negative.edges())
    )
    assert foes > 3 * friends


def test_a_core_scene_marks_each_fate():
    graph = example_graph()
    plain, what_if = solve(graph, 2, 2, "dfba"), solve(graph, 2, 2, "dfba", ban="d")
    scene = core_scene(plain, layout(graph))
    assert (marked(scene, Mark.MEMBER), marked(scene, Mark.REMOVED)) == ("adfghi", "bce")
    scene = core_scene(what_if, scene.positions, baseline=plain)
    fates = [marked(scene, mark) for mark in (Mark.MEMBER, Mark.JOINED, Mark.LEFT, Mark.BANNED)]
    assert fates == ["af", "bce", "ghi", "d"]


def test_a_cascade_scene_marks_the_step():
    graph = example_graph()
    scene = cascade_scene(Replay(solve(graph, 2, 2, "dfba")), 2, layout(graph))
    fates = [marked(scene, mark) for mark in (Mark.GHOST, Mark.KEY, Mark.CHOSEN, Mark.FOLLOWER)]
    assert fates == ["b", "d", "e", "c"]


def test_a_pair_with_both_signs_is_sent_in_both_layers():
    graph = SignedGraph.from_edges(["ab", "bc"], ["ab"])
    sent = payload(core_scene(solve(graph, 1, 2, "fba"), layout(graph)))
    edges = sent["pieces"][sent["keys"]["edges"]]["edges"]
    assert [np.frombuffer(base64.b64decode(e["bytes"]), e["type"]).tolist() for e in edges] == [
        [0, 1, 1, 2],
        [0, 1],
    ]


def test_above_the_budget_the_p_core_is_drawn_and_the_note_says_so(large):
    graph, positions = large
    result = solve(graph, 3, 2, "dfba")
    scene = core_scene(result, positions)
    assert np.array_equal(scene.drawn, result.p_core)
    assert f"the 3-core: {result.p_core.sum()} of 9,000 nodes" in scene.note


def test_the_focus_moves_the_drawn_part(large):
    graph, positions = large
    scene = core_scene(solve(graph, 2, 2, "dfba"), positions, focus=graph.node(5000))
    assert scene.drawn[4900:5100].all()
    assert budget.fits_budget(graph, scene.drawn)
    assert "around 5000" in scene.note


def test_a_community_too_large_to_draw_is_shown_around_its_query(large):
    graph, positions = large
    members = np.arange(graph.node_count) < 8000
    scene = community_scene(graph, positions, [7990], members)
    assert scene.drawn[7990]
    assert not (scene.drawn & ~members).any()
    assert "of 8,000 nodes" in scene.note


def test_the_whole_core_of_bitcoin_otc_is_drawn(data_dir):
    from pncore import read

    graph = read(data_dir / "soc-sign-bitcoinotc.csv.gz")
    result = solve(graph, 5, 5, "dfba")
    assert core_scene(result, np.zeros((graph.node_count, 2))).drawn[result.members].all()


@pytest.mark.parametrize(
    "graph", [example_graph(), SignedGraph.from_edges()], ids=["full", "empty"]
)
def test_the_png_shows_members_in_their_colour(graph):
    scene = core_scene(solve(graph, 2, 2, "dfba"), layout(graph))
    image = np.array(Image.open(io.BytesIO(png_file(scene, "A title"))))
    drawing = image[100:-100]
    assert (drawing == (0x0B, 0x7A, 0x68)).all(axis=2).any() == bool(graph.node_count)


def test_labels_cannot_break_out_of_the_html_file():
    label = "</script><b>x</b>"
    graph = SignedGraph.from_edges([(label, "b")])
    page = html_file(core_scene(solve(graph, 1, 1, "fba"), layout(graph)), label).decode()
    assert "<b>x</b>" not in page
    assert page.count("</script>") == 2
