import io
import re
from dataclasses import replace
from itertools import combinations
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image, ImageColor

from pncore.example import example_graph
from pncore.graph import SignedGraph
from pncore.metadata.annotated import annotate
from pncore.metadata.attributes import Attributes
from pncore.solvers.runner import solve
from pncore.viz import marks
from pncore.viz.layout.discs import LABELLED_DISCS
from pncore.viz.layout.group_map import group_map
from pncore.viz.layout.positions import layout
from pncore.viz.marks import Mark
from pncore.viz.render import svg_file as svg_module
from pncore.viz.render.figure import shapes
from pncore.viz.render.figure.compose import compose
from pncore.viz.render.files import DRAWING_FORMATS
from pncore.viz.render.html_file import html_file
from pncore.viz.render.png_file import png_file
from pncore.viz.render.svg_file import svg_file
from pncore.viz.scenes.core import core_scene
from pncore.viz.scenes.views import coloured, in_layers, on_map
from tests.support.camps import camps

SVG = "{http://www.w3.org/2000/svg}"


def texts_of(svg):
    return [element.text for element in ElementTree.fromstring(svg).iter(f"{SVG}text")]


def mapped(graph, partition, titles=None):
    places = group_map(graph, partition)
    scene = core_scene(solve(graph, 3, 2, "dfba"), places.positions, budgeted=False)
    return on_map(scene, places, titles)


def test_the_svg_holds_names_and_legend_as_text():
    graph = example_graph()
    names = np.array(["<b>&\x00", "Zoë", *"cdefghi"], dtype=object)
    sides = np.array(list("xyxyxyxyx"), dtype=object)
    named = annotate(graph, Attributes({"name": names, "</text>": sides}, "name"))
    scene = coloured(core_scene(solve(named, 2, 2, "dfba"), layout(graph)), "</text>")
    wanted = {"A < B", "<b>&", "Zoë", *"cdefghi", "member", "foes (−)", "</text>:", "x", "y"}
    assert wanted <= set(texts_of(svg_file(scene, "A < B")))


def test_the_svg_and_the_png_put_members_in_the_same_places(camp_map):
    green = Mark.MEMBER.value.colour.light
    groups = ElementTree.fromstring(svg_file(camp_map, "")).iter(f"{SVG}g")
    members = next(group for group in groups if group.get("fill") == green)
    assert len(members) == (camp_map.codes == Mark.MEMBER.code).sum() > 0
    image = Image.open(io.BytesIO(png_file(camp_map, "")))
    places = [(2 * float(dot.get("cx")), 2 * float(dot.get("cy"))) for dot in members]
    colours = [image.getpixel(place) for place in places]
    # A label may cover the outermost.
    assert colours.count(ImageColor.getrgb(green)) > 0.95 * len(colours)


def test_each_disc_says_how_many_of_its_nodes_are_members(camp_map):
    places, texts = camp_map.map.layout, texts_of(svg_file(camp_map, ""))
    for group, title in zip(places.groups, camp_map.map.titles, strict=True):
        nodes = places.members(group)
        inside = (camp_map.codes[nodes] == Mark.MEMBER.code).sum()
        assert texts[texts.index(title) + 1] == f"{inside} of {nodes.sum()}"


@pytest.mark.parametrize("sizes", [[400, 200, 90, 30, 20, 14, 12, 12, 10, 10, 9, 9], [20] * 45])
def test_no_labels_overlap_on_a_map(sizes):
    scene = mapped(*camps(sizes), titles=lambda group: f"Honourable Company No. {group}, of old")
    texts = [shape for shape in compose(scene, "") if isinstance(shape, shapes.Text)]
    assert sum(" of " in text.text for text in texts) >= min(len(sizes), LABELLED_DISCS)
    assert not any(a.box.overlaps(b.box) for a, b in combinations(texts, 2))
    assert all(text.box.left >= 0 and text.box.right <= shapes.WIDTH for text in texts)


def test_a_huge_svg_keeps_its_text_over_a_picture(camp_map, monkeypatch):
    vectors = svg_file(camp_map, "Title")
    monkeypatch.setattr(svg_module, "MOST_VECTOR_NODES", 100)
    mixed = svg_file(camp_map, "Title")
    assert texts_of(mixed) == texts_of(vectors)
    assert (mixed.count(b"<image"), mixed.count(b"<circle")) == (1, 0)


@pytest.mark.parametrize("suffix", DRAWING_FORMATS)
def test_an_empty_map_can_be_written(suffix):
    scene = mapped(SignedGraph.from_edges(), np.empty(0, dtype=int))
    start = {"png": b"\x89PNG", "svg": b"<svg", "html": b"<!doctype"}[suffix]
    assert DRAWING_FORMATS[suffix][1](scene, "Nothing").startswith(start)


def test_an_html_file_gives_up_details_to_keep_its_bound_and_says_so():
    scene = replace(mapped(*camps([2000, 1000])), note="Mine.")
    page, notes = html_file(scene, "Title"), []
    for _ in range(3):
        bound = len(page) - 1
        page = html_file(scene, "Title", most_bytes=bound)
        assert len(page) <= bound
        notes.append(re.search(rb"Mine\. (\w+)", page)[1])
    assert notes == [b"Single", b"Details", b"Names"]


def test_the_browser_code_has_no_colours_of_its_own():
    scripts = Path(marks.__file__).parent
    assert [
        p.name for p in scripts.rglob("*.js") if re.search("#[0-9a-fA-F]{3}", p.read_text("utf-8"))
    ] == []


@pytest.mark.parametrize("kind", ["nodes", "map"])
def test_layers_put_each_sign_in_its_own_half_over_the_same_places(kind, camp_map):
    graph = example_graph()
    scene = camp_map if kind == "map" else core_scene(solve(graph, 2, 2, "dfba"), layout(graph))
    figure = compose(in_layers(scene), "")
    # The legend's swatches lie lower than any part of the drawing.
    drawn = [
        one
        for one in figure
        if isinstance(one, shapes.Lines | shapes.Polygon | shapes.Marks)
        and one.points.size
        and one.points[..., 1].min() < shapes.HEIGHT - 20
    ]

    def points(colour):
        chosen = [one.points.reshape(-1, 2) for one in drawn if one.colour == colour.light]
        return np.concatenate(chosen)

    assert (
        points(marks.POSITIVE)[:, 0].max() < shapes.WIDTH / 2 < points(marks.NEGATIVE)[:, 0].min()
    )
    left, right = np.split(points(marks.GREEN), 2)
    assert np.ptp(right - left, axis=0) == pytest.approx([0, 0], abs=1e-6)
    headings = [
        one.text for one in figure if isinstance(one, shapes.Text) and " edges · " in one.text
    ]
    assert headings[1].startswith(f"Foes: {scene.graph.negative.edge_count:,} edges")
