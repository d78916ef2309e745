"""This module draws a scene's two layers in a panel each, with the same places in both."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from pncore.common import words
from pncore.viz import marks
from pncore.viz.render.figure.discs import map_shapes
from pncore.viz.render.figure.nodes import node_shapes
from pncore.viz.render.figure.shapes import Box, Rectangle, Shape, Text, text_width
from pncore.viz.scenes.scene import Scene

HEADING_HEIGHT, HEADING_SIZE, GAP = 20, 10.5, 6
# A layout that is this many times as wide as it is high fills a tall panel better if transposed.
WIDE = 1.25


def layer_shapes(scene: Scene, area: Box) -> Iterator[Shape]:
    """Yield the panel of the friends on the left of `area`, and that of the foes on its right."""
    if _is_wide(scene) and not scene.captions:
        scene = _transposed(scene)
    middle = (area.left + area.right) / 2
    sides = (area.left + GAP, middle - GAP / 2), (middle + GAP / 2, area.right - GAP)
    # In a narrow area both headings shrink alike, until the longer one fits its panel.
    longest = max(text_width(_heading(scene, hostile), 1) for hostile in (False, True))
    size = min(HEADING_SIZE, (sides[0][1] - sides[0][0] - 2 * GAP) / longest)
    for hostile, (left, right) in zip((False, True), sides, strict=True):
        heading = Box(left, area.top, right, area.top + HEADING_HEIGHT)
        yield Rectangle(heading, marks.LAYERS[hostile][0].light, 0.12)
        y = area.top + HEADING_HEIGHT / 2
        yield Text(_heading(scene, hostile), left + GAP, y, size, "start")
        panel = Box(left, heading.bottom + GAP, right, area.bottom)
        if scene.map:
            yield from map_shapes(scene, scene.map, panel, [hostile])
        else:
            yield from node_shapes(scene, panel, [hostile])


def _heading(scene: Scene, hostile: bool) -> str:
    edges = words.count(scene.layer_sizes[hostile], "edge")
    text = f"{'Foes' if hostile else 'Friends'}: {edges}"
    if (rule := scene.rule) is None:
        return text
    limit = f"fewer than {rule.n}" if hostile else f"at least {rule.p}"
    return f"{text} · members have {limit}"


def _is_wide(scene: Scene) -> bool:
    points = scene.positions[scene.nodes[scene.presence > 0]]
    return len(points) > 0 and bool(np.ptp(points[:, 0]) > WIDE * np.ptp(points[:, 1]))


def _transposed(scene: Scene) -> Scene:
    """Return the scene with x and y exchanged."""
    view = scene.map
    if view:
        curves = [curve._replace(x=curve.y, y=curve.x) for curve in view.layout.curves]
        layout = replace(view.layout, centres=1j * view.layout.centres.conj(), curves=curves)
        view = view._replace(layout=layout)
    return replace(scene, positions=scene.positions[:, ::-1], map=view)
