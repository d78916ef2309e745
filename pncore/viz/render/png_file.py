"""A scene as a PNG picture, drawn without a browser."""

import io
from collections.abc import Iterable, Iterator
from itertools import product

import numpy as np
from PIL import Image, ImageColor, ImageDraw

from pncore.common.arrays import Floats
from pncore.viz import marks
from pncore.viz.render.figure import shapes
from pncore.viz.render.figure.compose import compose
from pncore.viz.render.figure.shapes import Circle, Lines, Marks, Polygon, Rectangle, Shape, Text
from pncore.viz.scenes.scene import Scene

# Pixels to a point. The picture is drawn at twice its final size, since Pillow does not smooth.
SCALE = 4
# Smaller marks, in points, have no shape to speak of, and are all set at once.
SHAPELESS = 0.9


def png_file(scene: Scene, title: str) -> bytes:
    return rasterise(compose(scene, title))


def rasterise(figure: Iterable[Shape]) -> bytes:
    output = io.BytesIO()
    painted(figure, shapes.WIDTH, shapes.HEIGHT).save(output, "PNG")
    return output.getvalue()


def painted(figure: Iterable[Shape], across: int, down: int) -> Image.Image:
    """Return the picture of a figure of this size in points, with two pixels to a point."""
    image = Image.new("RGB", (across * SCALE, down * SCALE), shapes.PAPER)
    pen = ImageDraw.Draw(image, "RGBA")
    for shape in figure:
        match shape:
            case Lines():
                _draw_lines(pen, shape)
            case Polygon(points, colour, opacity):
                pen.polygon((points * SCALE).ravel().tolist(), _rgba(colour, opacity))
            case Marks():
                _draw_marks(image, pen, shape)
            case Circle(x, y, radius, outline, width, fill):
                outer = (radius + width / 2) * SCALE
                pen.circle((x * SCALE, y * SCALE), outer, fill, outline, round(width * SCALE))
            case Rectangle(box, colour, opacity, corner):
                corners = [side * SCALE for side in box]
                pen.rounded_rectangle(corners, corner * SCALE, _rgba(colour, opacity))
            case Text():
                _draw_text(pen, shape)
    return image.reduce(2)


def _rgba(colour: str, opacity: float) -> tuple[int, ...]:
    return (*ImageColor.getrgb(colour)[:3], round(255 * opacity))


def _draw_lines(pen: ImageDraw.ImageDraw, lines: Lines) -> None:
    colour, width = _rgba(lines.colour, lines.opacity), round(lines.width * SCALE)
    for line in lines.points * SCALE:
        if lines.dash:
            for dash in _dashes(line, lines.dash[0] * SCALE, lines.dash[1] * SCALE):
                pen.line(dash, colour, width)
        else:
            pen.line(line.ravel().tolist(), colour, width)


def _dashes(line: Floats, on: float, off: float) -> Iterator[list[float]]:
    lengths = np.append(0, np.cumsum(np.hypot(*np.diff(line, axis=0).T)))
    ends = np.arange(0, lengths[-1], on + off)[:, None] + [0, on]
    points = np.stack([np.interp(ends, lengths, axis) for axis in line.T], axis=2)
    yield from points.reshape(-1, 4).tolist()


def _draw_marks(image: Image.Image, pen: ImageDraw.ImageDraw, batch: Marks) -> None:
    look, tiny = batch.look, batch.radii < SHAPELESS
    opacity = marks.GHOST_OPACITY if look.hollow else 1.0
    if tiny.any():
        covered = _coverage(batch.points[tiny] * SCALE, batch.radii[tiny] * SCALE, image.size)
        image.paste(batch.colour, mask=Image.fromarray(covered * np.uint8(255 * opacity)))
    edged = (shapes.PAPER, batch.colour) if look.hollow else (batch.colour, shapes.PAPER)
    plain = (_rgba(batch.colour, opacity), None)
    for (x, y), radius in zip(batch.points[~tiny].tolist(), batch.radii[~tiny], strict=True):
        fill, outline = edged if radius > shapes.SMALLEST_OUTLINED else plain
        if look.shape == "circle":
            pen.circle((x * SCALE, y * SCALE), radius * SCALE, fill, outline, width=2)
        else:
            corners = (np.array(marks.OUTLINES[look.shape]) * radius + (x, y)) * SCALE
            pen.polygon(corners.ravel().tolist(), fill, outline)


def _coverage(points: Floats, radii: Floats, size: tuple[int, int]) -> np.ndarray:
    """1 for each pixel whose centre lies in one of these small circles."""
    covered, nearest = np.zeros(size[::-1], dtype=np.uint8), points.round().astype(int)
    (off_x, off_y), reach = (nearest - points).T, int(np.ceil(radii.max()))
    for dx, dy in product(range(-reach, reach + 1), repeat=2):
        x, y = nearest[(off_x + dx) ** 2 + (off_y + dy) ** 2 <= radii**2].T
        covered[(y + dy).clip(0, size[1] - 1), (x + dx).clip(0, size[0] - 1)] = 1
    return covered


def _draw_text(pen: ImageDraw.ImageDraw, text: Text) -> None:
    pen.text(
        (text.x * SCALE, text.y * SCALE),
        text.text,
        shapes.INK,
        shapes.font(round(text.size * SCALE), text.bold),
        "mm" if text.anchor == "middle" else "lm",
        stroke_width=SCALE if text.halo else 0,
        stroke_fill=shapes.PAPER,
    )
