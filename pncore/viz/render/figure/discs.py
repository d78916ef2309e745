"""This module makes the shapes of the map: its discs, bands, dots and labels."""

from collections.abc import Iterator, Sequence

import numpy as np

from pncore.common.arrays import Floats, Mask
from pncore.viz import marks
from pncore.viz.layout import discs
from pncore.viz.layout.bands import Curve, along, outline, rim_widths
from pncore.viz.layout.discs import Points
from pncore.viz.marks import Mark
from pncore.viz.render.figure import nodes
from pncore.viz.render.figure.shapes import (
    PAPER,
    Box,
    Circle,
    Lines,
    Marks,
    Polygon,
    Rectangle,
    Shape,
    Text,
    dash_of,
    fitted,
    text_width,
)
from pncore.viz.scenes.scene import MapView, Scene

LARGEST_DOT, MOST_STRETCH, MOST_ENLARGED = 8.5, 1.35, 400


# A node with this many points of room around it is named.
NAMED_ROOM = 24


def map_shapes(
    scene: Scene, view: MapView, area: Box, layers: Sequence[bool] = nodes.BOTH_LAYERS
) -> Iterator[Shape]:
    """Yield the scene as a map that fills `area`, with the bands and edges of these `layers`."""
    layout = view.layout
    if not len(layout.groups):
        return
    half = np.maximum(layout.radii, discs.LABEL_WIDTH / 2)
    x, y = layout.centres.real, layout.centres.imag
    low = np.array([(x - half).min(), (y - layout.radii).min()])
    high = np.array([(x + half).max(), (y + discs.label_top(layout.radii)).max()])
    high[1] += discs.LABEL_HEIGHT
    # The discs move apart to fill the area, and stay round.
    stretch = np.array([area.right - area.left - 20, area.bottom - area.top - 8]) / (high - low)
    stretch = np.minimum(stretch, MOST_STRETCH * stretch[::-1])
    middle = np.array([area.left + area.right, area.top + area.bottom]) / 2
    origin, scale = middle - (low + high) / 2 * stretch, float(stretch.min())

    def placed(points: Points) -> Floats:
        return origin + _as_rows(points) * stretch

    centres = placed(layout.centres)
    for centre, radius in zip(centres, layout.radii * scale, strict=True):
        yield Circle(centre[0], centre[1], radius, marks.RIM.light, 0.9, marks.DISC.light)
    if scene.layered:
        yield from _rims(scene, layers[0], centres, layout.radii * scale)
    for curve in (curve for curve in _shown_curves(scene) if curve.hostile in layers):
        ends, colour = [curve.first, curve.second], marks.LAYERS[curve.hostile][0].light
        controls = np.insert(layout.centres[ends], 1, complex(curve.x, curve.y))
        start, control, end = placed(controls) @ [1, 1j] / scale
        line, polygon = outline(along(start, control, end, 1000), layout.radii[ends], curve.width)
        yield Polygon(_as_rows(polygon) * scale, colour, marks.BAND_OPACITY[0])
        if curve.hostile:
            width = min(0.8 + curve.width * scale / 12, 1.8)
            yield Lines(_as_rows(line)[None] * scale, colour, width, 0.8, dash_of(True, width))

    disc = layout.disc_of[scene.nodes]
    offsets = scene.positions[scene.nodes] - np.stack([x, y], axis=1)[disc]
    points = centres[disc] + offsets * scale
    room = layout.grain[disc] * np.sqrt(layout.areas) * scale
    radii = _dot_radii(scene, room)
    yield from nodes.node_marks(scene, np.arange(len(points)), points, radii)
    yield from nodes.marked_edges(scene, points, layers)
    for hostile in layers:
        edges = scene.edges[hostile]
        lines = points[edges[scene.presence[edges].all(axis=1)]]
        opacity = min(0.85, 7 / np.sqrt(max(len(lines), 1)))
        yield Lines(lines, marks.LAYERS[hostile][0].light, 0.8, opacity, dash_of(hostile, 0.8))
    yield from nodes.rings(scene, points, radii)
    taken: list[Box] = []
    yield from _disc_labels(scene, view, centres, scale, taken, area)
    named = np.flatnonzero((room >= NAMED_ROOM) & (scene.presence > 0))
    yield from nodes.labels(scene, points, radii, named, taken, area)


def _shown_curves(scene: Scene) -> list[Curve]:
    curves = scene.bands[1]
    if scene.layered:
        return [one._replace(width=one.width_in_layer) for one in curves if one.major_in_layer]
    return [one for one in curves if one.major]


def _rims(scene: Scene, hostile: bool, centres: Floats, radii: Floats) -> Iterator[Lines]:
    """Yield a rim around each disc, wider the more of the layer's edges lie inside."""
    circle = _as_rows(np.exp(1j * np.linspace(0, 2 * np.pi, 120)))
    widths, colour = rim_widths(scene.bands[0])[int(hostile)], marks.LAYERS[hostile][0].light
    for centre, radius, width in zip(centres, radii, widths.tolist(), strict=True):
        if width:
            line = centre + (radius + width / 2) * circle
            yield Lines(line[None], colour, width, dash=dash_of(hostile, width))


def _as_rows(points: Points) -> Floats:
    return np.stack([points.real, points.imag], axis=-1)


def _dot_radii(scene: Scene, room: Floats) -> Floats:
    """Dots too small to tell apart close ranks, so that their colour stays full."""
    codes = scene.codes[scene.nodes]
    radii = np.minimum(room * np.interp(room, [0.4, 1.3], [1, marks.DOT_FILL]), LARGEST_DOT)
    for mark in Mark:
        look, marked = mark.value, codes == mark.code
        if look.stands_out and marked.sum() <= MOST_ENLARGED:
            radii[marked] = np.maximum(radii[marked], 2.8 * look.scale)
        else:
            radii[marked] *= min(look.scale, 1)
    return radii


def _disc_labels(
    scene: Scene, view: MapView, centres: Floats, scale: float, taken: list[Box], area: Box
) -> Iterator[Shape]:
    """Give each disc its name and count. Where those would cover another, the name goes first."""
    layout = view.layout
    is_inside = np.array([mark.value.inside for mark in Mark])[scene.codes[scene.nodes]]
    is_inside = is_inside if scene.counted is None else scene.counted[scene.nodes]
    inside = np.bincount(layout.disc_of[scene.nodes[is_inside]], minlength=len(centres))
    grown, radii = min(scale, 1.2), layout.radii * scale
    # The files' font is wider than the browser's.
    size, line = 0.78 * discs.FONT_SIZE * grown, (discs.LABEL_HEIGHT * grown - 2) / 2
    tops = centres[:, 1] + discs.label_top(layout.radii) * scale
    half = discs.LABEL_WIDTH * grown / 2
    reserved = [
        Box(x - half, y, x + half, y + 2 * line) for x, y in zip(centres[:, 0], tops, strict=True)
    ]
    for i, (x, top) in enumerate(zip(centres[:, 0], tops, strict=True)):
        count = f"{inside[i]:,} of {layout.sizes[i]:,}"
        count_width = text_width(count, size) + 0.9 * size
        for share in (*discs.TITLE_WIDTHS, 0):
            title = fitted(view.titles[i], size, share * 2 * half, True) if share else ""
            rows, width = 2 if share else 1, max(count_width, text_width(title, size, True))
            box = Box(x - width / 2 - 3, top, x + width / 2 + 3, top + rows * line + 2)
            others = [*taken, *reserved[i + 1 :]] if share > 1 else taken
            nearest = centres.clip(box[:2], box[2:])
            covered = np.delete(np.hypot(*(nearest - centres).T) < radii - 3, i)
            if (
                covered.any()
                or any(map(box.overlaps, others))
                or (share > 1 and not area.left < box.left < box.right < area.right)
            ):
                continue
            taken.append(box)
            yield Rectangle(box, PAPER, 0.86, corner=4)
            if rows == 2:
                yield Text(title, x, top + line / 2 + 1, size, bold=True)
            y, dot = box.bottom - line / 2 - 1, np.array([0.3 * size])
            place = np.array([[x - count_width / 2 + dot[0], y]])
            yield Marks(Mark.MEMBER.value, _marker(scene, layout.disc_of == i).light, place, dot)
            yield Text(count, x + 0.45 * size, y, size)
            break


def _marker(scene: Scene, on_disc: Mask) -> marks.Colour:
    """Return the colour of the core that has most members on a disc."""
    if scene.colouring:
        return marks.NEUTRALS[0]
    counts = np.bincount(scene.codes[on_disc], minlength=len(Mark))
    members = {Mark.MEMBER: 0}
    for mark in Mark:
        if mark.value.inside:
            core = mark if mark.value.further else Mark.MEMBER
            members[core] = members.get(core, 0) + counts[mark.code]
    return max(members, key=members.__getitem__).value.colour


def map_note(scene: Scene) -> str:
    """Say what the map's rims mean, if it has any, and how many bands it leaves out."""
    shown, total = len(_shown_curves(scene)), np.count_nonzero(np.triu(scene.bands[0], 1))
    rims = "A rim stands for the edges inside its disc. " if scene.layered else ""
    return rims + (f"The {shown} strongest of {total:,} bands are drawn." if shown < total else "")
