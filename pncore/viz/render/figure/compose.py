"""This module composes a whole figure from its title, note, drawing and legend."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial

import numpy as np

from pncore.viz import marks
from pncore.viz.marks import Look
from pncore.viz.render.figure import nodes
from pncore.viz.render.figure.discs import map_note, map_shapes
from pncore.viz.render.figure.layers import layer_shapes
from pncore.viz.render.figure.shapes import (
    HEIGHT,
    WIDTH,
    Box,
    Lines,
    Marks,
    Rectangle,
    Shape,
    Text,
    dash_of,
    fitted,
    text_width,
)
from pncore.viz.scenes.scene import Scene

MARGIN, TITLE_SIZE, NOTE_SIZE, LEGEND_SIZE, ROW_HEIGHT = 15, 13, 9, 10.5, 18

# A legend's entry: its swatch's width, what draws that at a point, and its text.
Entry = tuple[float, Callable[[float, float], Iterable[Shape]], str]


def compose(scene: Scene, title: str) -> list[Shape]:
    note = f"{scene.note} {map_note(scene) if scene.map else ''}"
    legend, legend_top = legend_shapes(scene, Box(MARGIN, 0, WIDTH - MARGIN, HEIGHT - 7))
    area = Box(0, 42, WIDTH, legend_top - 3)
    headings = [
        Text(fitted(text, size, WIDTH - 2 * MARGIN), MARGIN, y, size, "start")
        for text, size, y in ((title, TITLE_SIZE, 17), (note, NOTE_SIZE, 33))
        if text.strip()
    ]
    return [*drawing_shapes(scene, area), *headings, *legend]


def drawing_shapes(scene: Scene, area: Box) -> Iterator[Shape]:
    """Yield the drawing alone, so that it fills `area`."""
    if scene.layered:
        return layer_shapes(scene, area)
    return map_shapes(scene, scene.map, area) if scene.map else nodes.node_shapes(scene, area)


def _mark_entries(scene: Scene) -> Iterator[Entry]:
    for hostile, (_, text) in zip((False, True), marks.LAYERS, strict=True):
        yield 20, partial(_layer_swatch, hostile), text
    for edge_mark in dict.fromkeys(mark for mark, _, _ in scene.marked_edges()):
        yield 20, partial(_stroke_swatch, edge_mark.value), edge_mark.value.legend
    for mark, text in scene.legend_entries():
        colour = marks.NEUTRALS[0] if scene.colouring else mark.value.colour
        yield 11, partial(_mark_swatch, mark.value, colour.light), text


def _colour_entries(scene: Scene) -> Iterator[Entry]:
    if scene.colouring:
        yield -5, lambda x, y: (), f"{scene.colouring.title}:"
        for colour, text in scene.colouring.legend_entries(scene.nodes):
            yield 11, partial(_colour_swatch, colour.light), text


def _layer_swatch(hostile: bool, x: float, y: float) -> Iterator[Shape]:
    line = np.array([[[x, y], [x + 20, y]]])
    yield Lines(line, marks.LAYERS[hostile][0].light, 1.5, dash=dash_of(hostile, 0.5))


def _stroke_swatch(stroke: marks.Stroke, x: float, y: float) -> Iterator[Shape]:
    yield from nodes.marked_lines(stroke, False, np.array([[[x, y], [x + 20, y]]]))


def _mark_swatch(look: Look, colour: str, x: float, y: float) -> Iterator[Shape]:
    yield Marks(look, colour, np.array([[x + 5.5, y]]), np.array([4.5]))


def _colour_swatch(colour: str, x: float, y: float) -> Iterator[Shape]:
    yield Rectangle(Box(x, y - 4.5, x + 11, y + 4.5), colour)


def legend_shapes(scene: Scene, area: Box, size: float = LEGEND_SIZE) -> tuple[list[Shape], float]:
    """Set the legend's entries in rows at the foot of `area`. Return them, and their upper edge."""
    placed, rows, row_height = [], 0, ROW_HEIGHT * size / LEGEND_SIZE
    for entries in (_mark_entries(scene), _colour_entries(scene)):
        x = np.inf
        for swatch_width, swatch, long_text in entries:
            text = fitted(long_text, size, min(260, area.right - area.left - 25))
            width = swatch_width + 5 + text_width(text, size)
            if x + width > area.right:
                x, rows = area.left, rows + 1
            placed.append((x, rows, swatch_width, swatch, text))
            x += width + 16
    shapes: list[Shape] = []
    top = area.bottom - rows * row_height
    for x, row, swatch_width, swatch, text in placed:
        y = top + (row - 0.5) * row_height
        shapes += [*swatch(x, y), Text(text, x + swatch_width + 5, y, size, "start")]
    return shapes, top
