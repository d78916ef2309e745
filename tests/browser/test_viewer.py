"""The viewer by itself, as an HTML file shows it."""

import html
from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
from playwright.sync_api import expect

from pncore import solve
from pncore.example import example_graph
from pncore.metadata.annotated import annotate
from pncore.metadata.attributes import Attributes
from pncore.viz.layout.group_map import group_map
from pncore.viz.layout.positions import layout
from pncore.viz.marks import Mark
from pncore.viz.render.html_file import html_file
from pncore.viz.scenes.core import core_scene
from pncore.viz.scenes.scene import Scene, paint
from pncore.viz.scenes.views import coloured, in_layers, on_map
from tests.support.camps import camps

# The file has no callbacks of its own for these.
RECORD_EVENTS = """(element) => {
    const { viewer } = element, note = (kind) => (...values) => events.push([kind, ...values]);
    window.events = [];
    const kinds = ["onNode", "onDisc", "onBand", "onSelect"].map((kind) => [kind, note(kind)]);
    viewer.show(viewer.scene, { ...viewer.options, ...Object.fromEntries(kinds) });
}"""


@pytest.fixture
def page(warm_context):
    faults = []
    with warm_context.new_page() as page:
        page.set_viewport_size({"width": 900, "height": 640})
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("request", lambda r: r.url.startswith("http") and faults.append(r.url))
        yield page
    assert faults == []


@pytest.fixture
def show(page, tmp_path):
    def open_file(scene):
        (tmp_path / "drawing.html").write_bytes(html_file(scene, "Title"))
        page.goto((tmp_path / "drawing.html").as_uri())
        expect(page.locator(".viewer")).to_have_attribute("data-painted", "")
        return page.locator(".viewer")

    return open_file


def example_scene(graph=None):
    return core_scene(solve(graph or example_graph(), 2, 2, "dfba"), layout(example_graph()))


def camp_scene(sizes):
    graph, partition = camps(sizes)
    places = group_map(graph, partition)
    codes = paint(graph, Mark.PEELED, [(np.arange(0, graph.node_count, 2), Mark.MEMBER)])
    return on_map(Scene(graph, places.positions, ~graph.mask([]), codes), places, "ABCDEFGHIJKL")


def place(viewer, method, *arguments):
    point = viewer.evaluate(f"(element, given) => element.viewer.{method}(...given)", arguments)
    return point["x"], point["y"]


def drag(page, start, *points):
    page.mouse.move(*start)
    page.mouse.down()
    for point in points:
        page.mouse.move(*point, steps=2)
    page.mouse.up()


def test_two_viewers_work_in_sandboxed_frames(page):
    source = html.escape(html_file(example_scene(), "Title").decode())
    page.set_content(2 * f'<iframe sandbox="allow-scripts" height=290 srcdoc="{source}"></iframe>')
    first, second = (page.frame_locator(f"iframe >> nth={i}").locator(".viewer") for i in (0, 1))
    first.get_by_role("button", name="Zoom in").click()
    zooms = [viewer.evaluate("e => e.viewer.camera.zoom") for viewer in (first, second)]
    assert zooms == pytest.approx([1.6, 1])


def test_names_and_attributes_are_shown_as_text(page, show):
    columns = {"name": ["<i>Ann</i>", *"BCDEFGHI"], "<u>side": ["<img src=x>", *"xxxxyyyy"]}
    attributes = Attributes({k: np.array(c, dtype=object) for k, c in columns.items()}, "name")
    viewer = show(coloured(example_scene(annotate(example_graph(), attributes)), "<u>side"))
    page.mouse.move(*place(viewer, "locate", "a"))
    lines = ["<i>Ann</i> (a)", "4 friends, 0 foes", "member", "<u>side: <img src=x>"]
    expect(viewer.locator(".tooltip > *")).to_have_text(lines)
    expect(viewer.locator(".legend .colours")).to_have_text("<u>sidexy<img src=x>")
    expect(viewer.locator("i, u, img")).to_have_count(0)


def test_a_node_is_dragged_and_nodes_are_selected(page, show):
    viewer = show(example_scene())
    viewer.evaluate(RECORD_EVENTS)
    others = {label: place(viewer, "locate", label) for label in "bcdefghi"}
    drag(page, place(viewer, "locate", "a"), (40, 90))
    assert place(viewer, "locate", "a") == pytest.approx((40, 90), abs=1)
    assert others == {label: place(viewer, "locate", label) for label in others}

    page.keyboard.down("Shift")
    drag(page, (450, 60), (880, 570))
    page.keyboard.up("Shift")
    viewer.get_by_role("button", name="Select nodes").click()
    drag(page, (25, 75), (70, 80), (30, 120))
    page.mouse.click(*others["b"])
    box, lasso, click = page.evaluate("events")
    assert sorted(box[1]) == [v for v, (x, _) in enumerate(others.values(), 1) if x > 450] != []
    assert (lasso, click) == (["onSelect", [0]], ["onNode", 1, False])


def test_the_map_gives_counts_and_clicks(page, show):
    scene = camp_scene([900, 600, 500])
    viewer, (friendly, hostile) = show(scene), scene.bands[0]
    viewer.evaluate(RECORD_EVENTS)
    page.mouse.click(*place(viewer, "locateDisc", 1))
    page.mouse.move(*place(viewer, "locateDisc", 0))
    expect(viewer.locator(".tooltip")).to_contain_text("A900 nodesmember: 450")
    expect(viewer.locator(".tooltip")).to_contain_text(f"Within: {friendly[0, 0]:,} friendships")
    page.mouse.move(0, 0)
    page.mouse.click(*place(viewer, "locateBand", 0, 1))
    page.mouse.move(*place(viewer, "locateBand", 0, 1))
    counts = f"A and B0 friendships, {hostile[0, 1]} hostilities"
    expect(viewer.locator(".tooltip")).to_have_text(counts)

    viewer.evaluate("({viewer: v}) => v.show(v.scene, {...v.options, flyTo: 7})")
    expect(viewer).to_have_attribute("data-flying", "false")
    page.mouse.click(*place(viewer, "locate", str(scene.nodes[7])))
    assert page.evaluate("events") == [["onDisc", 1], ["onBand", 0, 1], ["onNode", 7, False]]


def test_a_large_map_has_each_node_where_python_puts_it(show):
    scene = replace(camp_scene([50_000, 20_000]), spotlight=(69_999,))
    viewer, places = show(scene), scene.map.layout
    some = [0, 1, 49_999, 50_000, 66_000, 69_999]
    offsets = viewer.evaluate(
        "({viewer: {scene: s}}, some) => some.map(v => [s.dx[v], s.dy[v]])", some
    )
    nodes = scene.nodes[some]
    expected = places.positions[nodes] @ [1, 1j] - places.centres[places.disc_of[nodes]]
    assert np.array(offsets) @ [1, 1j] == pytest.approx(expected, abs=1e-3)
    friends = viewer.evaluate(
        "({viewer: v}) => v.panels[0].view.neighbours()[0].others.map(w => v.scene.names[w])"
    )
    assert sorted(map(int, friends)) == scene.graph.positive.neighbours(69_999).tolist()


@pytest.mark.parametrize(("width", "least"), [(740, 12), (380, 4)])
def test_labels_never_overlap(page, show, width, least):
    page.set_viewport_size({"width": width, "height": 585})
    viewer = show(camp_scene([400, 200, 90, 30, 20, 14, 12, 12, 10, 10, 9, 9]))
    boxes = viewer.evaluate("e => e.viewer.panels[0].view.labelBoxes.filter(Boolean)")
    assert len(boxes) >= least
    for a, b in combinations(boxes, 2):
        assert a[2] <= b[0] or b[2] <= a[0] or a[3] <= b[1] or b[3] <= a[1]


def test_layers_fill_both_panels_and_count_against_p_and_n(page, show):
    viewer = show(in_layers(example_scene()))
    panels = viewer.evaluate(
        "e => e.viewer.panels.map(({view: v}) => [[...v.xs], [...v.ys], v.width, v.height])"
    )
    xs, ys, width, height = panels[0]
    assert np.array(panels[1][:2]) == pytest.approx(np.array([xs, ys]), abs=1)
    assert min(np.ptp(xs) / width, np.ptp(ys) / height) > 0.75
    for label, friends, foes in (
        ("d", "2 in the core ≥ p = 2 ✓", "1 in the core < n = 2 ✓"),
        ("b", "1 in the core < p = 2 ✗", "1 in the core < n = 2 ✓"),
    ):
        page.mouse.move(*place(viewer, "locate", label))
        expect(viewer.locator(".panel-title .text")).to_have_text([friends, foes])
    tools, stage = (viewer.locator(part).bounding_box() for part in (".tools", ".stage"))
    assert tools["y"] >= stage["y"] + stage["height"]


def test_the_keyboard_clicks_every_node_disc_and_band(page, show):
    def click_all(scene, count):
        viewer = show(scene)
        viewer.evaluate(RECORD_EVENTS)
        viewer.get_by_role("application").focus()
        for key in count * ["PageDown", "Enter"] + ["ArrowLeft", "Space"]:
            page.keyboard.press(key)
        return page.evaluate("events")

    *clicks, selection = click_all(example_scene(), 9)
    assert sorted(clicks) == [["onNode", v, False] for v in range(9)]
    assert (selection[0], len(selection[1])) == ("onSelect", 1)
    scene = in_layers(camp_scene([9000, 6000]))
    clicks = click_all(scene, 2 + len(scene.bands[1]))
    assert set(map(tuple, clicks)) == {("onDisc", 0), ("onDisc", 1), ("onBand", 0, 1)}
