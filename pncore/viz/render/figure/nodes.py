"""This module makes the shapes of nodes, lines and names. The map uses some of them too."""

from collections.abc import Iterator, Sequence

import numpy as np

from pncore.common.arrays import Floats, Ints
from pncore.viz import marks
from pncore.viz.marks import Mark, Presence, Stroke
from pncore.viz.render.figure.shapes import (
    INK,
    Box,
    Circle,
    Lines,
    Marks,
    Shape,
    Text,
    dash_of,
    fitted,
)
from pncore.viz.scenes.scene import Scene

MOST_STANDING_OUT, LABEL_SIZE = 25, 9.5
MARGIN, LARGEST_RADIUS, MOST_STRETCH = 30, 10, 1.9
# The layers to draw are given by whether they are hostile.
BOTH_LAYERS = (False, True)


def node_shapes(scene: Scene, area: Box, layers: Sequence[bool] = BOTH_LAYERS) -> Iterator[Shape]:
    """Yield the scene as nodes and lines that fill `area`, with the edges of these `layers`."""
    visible = np.flatnonzero(scene.presence)
    if not len(visible):
        return
    points, headroom = scene.positions[scene.nodes], 16 if scene.captions else 0
    low, high = points[visible].min(axis=0), points[visible].max(axis=0)
    room = np.array([area.right - area.left - MARGIN, area.bottom - area.top - headroom])
    scale = (room - 2 * MARGIN) / np.maximum(high - low, 0.15)
    scale = np.minimum(scale, MOST_STRETCH * scale[::-1])
    middle = np.array([area.left + area.right, area.top + headroom + area.bottom]) / 2
    origin = middle - (low + high) / 2 * scale
    points = origin + points * scale
    unit = np.sqrt(0.024 * room.prod() / (scene.sizes[visible] ** 2).sum())
    radii = scene.sizes * min(unit, LARGEST_RADIUS / scene.sizes.max())
    radii *= np.array([mark.value.scale for mark in Mark])[scene.codes[scene.nodes]]

    width = 1.25 if sum(map(len, scene.edges)) <= 400 else 0.75
    for hostile in layers:
        colour = marks.LAYERS[hostile][0]
        edges, opacities = scene.edges[hostile], scene.opacities(hostile)
        levels = scene.presence[edges].min(axis=1, initial=Presence.FULL)
        for level in np.unique(levels[levels > Presence.HIDDEN]):
            lines = points[edges[levels == level]]
            yield Lines(lines, colour.light, width, opacities[level], dash_of(hostile, width))
    yield from marked_edges(scene, points, layers)
    yield from node_marks(scene, visible, points, radii)
    yield from rings(scene, points, radii)
    for caption in scene.captions:
        text = fitted(caption.text, 12, (area.right - area.left) / 3, bold=True)
        yield Text(text, origin[0] + caption.x * scale[0], area.top + 12, 12, bold=True)
    everyone = scene.label_all or len(visible) <= scene.most_labelled
    yield from labels(scene, points, radii, visible if everyone else visible[:0], [], area)


def node_marks(scene: Scene, nodes: Ints, points: Floats, radii: Floats) -> Iterator[Marks]:
    """Yield a batch for each mark and colour. `nodes` are positions in the scene's nodes."""
    codes, colouring = scene.codes[scene.nodes[nodes]], scene.colouring
    for mark in Mark:
        marked = nodes[codes == mark.code]
        if colouring is None:
            batches = [(mark.value.colour, marked)]
        else:
            classes = colouring.classes[scene.nodes[marked]]
            batches = [(colour, marked[classes == i]) for i, colour in enumerate(colouring.colours)]
        for colour, batch in batches:
            if len(batch) and mark.value.presence:
                yield Marks(mark.value, colour.light, points[batch], radii[batch])


def marked_edges(scene: Scene, points: Floats, layers: Sequence[bool]) -> Iterator[Lines]:
    marked = list(scene.marked_edges())
    crowd = sum(len(pairs) for _, _, pairs in marked)
    for mark, hostile, pairs in marked:
        if hostile in layers:
            yield from marked_lines(mark.value, hostile, points[pairs], crowd)


def marked_lines(stroke: Stroke, hostile: bool, lines: Floats, crowd: int = 0) -> Iterator[Lines]:
    thinning = min(1, (30 / max(crowd, 1)) ** 0.45)
    width, opacity = max(0.8 * stroke.width * thinning, 0.75), min(1, 0.1 + 1.6 * thinning)
    if stroke.halo:
        yield Lines(lines, stroke.halo.light, width + 4 * thinning, opacity)
    colour = stroke.colour or marks.LAYERS[hostile][0]
    dash = (width, 2 * width) if stroke.dotted else dash_of(hostile, width)
    yield Lines(lines, colour.light, width, opacity, dash)


def rings(scene: Scene, points: Floats, radii: Floats) -> Iterator[Circle]:
    """Yield the rings around the highlighted nodes, and around the spotlight."""
    if scene.highlight is not None:
        for v in np.flatnonzero(scene.highlight[scene.nodes]).tolist():
            yield Circle(points[v, 0], points[v, 1], radii[v] + 1.4, marks.PURPLE.light, 1.2)
    for v in _spotlight(scene):
        yield Circle(points[v, 0], points[v, 1], 1.3 * max(radii[v], 2) + 2.5, INK, 1.4)


def labels(
    scene: Scene, points: Floats, radii: Floats, others: Ints, taken: list[Box], area: Box
) -> Iterator[Text]:
    """Name the spotlight, what stands out and `others`, each on a side where nothing else is."""
    stands_out = np.array([mark.value.stands_out for mark in Mark])[scene.codes[scene.nodes]]
    first = [*_spotlight(scene), *np.flatnonzero(stands_out)[:MOST_STANDING_OUT].tolist()]
    others = others[np.lexsort((-radii[others], -scene.presence[others]))]
    nodes = [Box(*(points[v] - radii[v]), *(points[v] + radii[v])) for v in others]
    for v in dict.fromkeys([*first, *others.tolist()]):
        name = fitted(scene.graph.names[scene.nodes[v]], LABEL_SIZE, 150)
        (x, y), half = points[v], Text(name, 0, 0, LABEL_SIZE).box.right
        gap = 1.3 * max(radii[v], 2) + (4.5 if v in first else 1.5)
        down, aside = gap + LABEL_SIZE / 2, gap + half
        sides = [(0, down), (0, -down), (aside, 0), (-aside, 0)]
        sides += [(dx * (aside - gap / 2), dy * down * 0.8) for dx in (1, -1) for dy in (1, -1)]
        least, most = area.left + half + 2, area.right - half - 2
        texts = [
            Text(name, min(max(x + dx, least), most), y + dy, LABEL_SIZE, halo=True)
            for dx, dy in sides
        ]
        clashes = [
            (sum(map(box.overlaps, taken)), sum(map(box.overlaps, nodes)))
            for box in (text.box for text in texts)
        ]
        if not min(clashes)[0] or scene.label_all:
            best = texts[clashes.index(min(clashes))]
            taken.append(best.box)
            yield best


def _spotlight(scene: Scene) -> list[int]:
    return [int(v) for v in scene.index[list(scene.spotlight)] if v >= 0 and scene.presence[v]]
