"""A scene as an SVG figure, whose text is text."""

import base64
from collections.abc import Iterable, Iterator
from html import escape

import numpy as np

from pncore.common.arrays import Floats
from pncore.viz import marks
from pncore.viz.render.figure import shapes
from pncore.viz.render.figure.compose import compose
from pncore.viz.render.figure.shapes import Circle, Lines, Marks, Polygon, Rectangle, Shape, Text
from pncore.viz.render.png_file import rasterise
from pncore.viz.scenes.scene import Scene

# More nodes than these would stall an editor, so the drawing is then a picture under the text.
MOST_VECTOR_NODES = 150_000


def svg_file(scene: Scene, title: str) -> bytes:
    figure, size = compose(scene, title), f'width="{shapes.WIDTH}" height="{shapes.HEIGHT}"'
    ground = f'<rect {size} fill="{shapes.PAPER}"/>'
    if len(scene.nodes) > MOST_VECTOR_NODES:
        picture = rasterise(shape for shape in figure if not isinstance(shape, Text))
        encoded = base64.b64encode(picture).decode()
        ground = f'<image {size} href="data:image/png;base64,{encoded}"/>'
        figure = [shape for shape in figure if isinstance(shape, Text)]
    title = shapes.fitted(title, 1, np.inf)
    return svg_picture(figure, shapes.WIDTH, shapes.HEIGHT, title, ground).encode("utf-8")


def svg_picture(
    figure: Iterable[Shape], width: float, height: float, title: str, ground: str = ""
) -> str:
    """Return an `svg` element that holds the shapes, over the element `ground` if there is one."""
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        f'viewBox="0 0 {width} {height}" role="img" '
        'font-family="DejaVu Sans, Verdana, Arial, sans-serif">',
        f"<title>{escape(title or 'A drawing of the network')}</title>",
        ground,
        *(element for shape in figure for element in _elements(shape)),
        "</svg>\n",
    ]
    return "\n".join(lines)


def _tag(name: str, content: str | None = None, **attributes: object) -> str:
    """
    >>> _tag("circle", r=1.23456, stroke_width=2, fill=None)
    '<circle r="1.23" stroke-width="2"/>'
    """
    listed = "".join(
        f' {key.replace("_", "-")}="{round(value, 2) if isinstance(value, float) else value}"'
        for key, value in attributes.items()
        if value is not None
    )
    return f"<{name}{listed}/>" if content is None else f"<{name}{listed}>{content}</{name}>"


def _elements(shape: Shape) -> Iterator[str]:
    match shape:
        case Lines(points, colour, width, opacity, dash) if len(points):
            # A path each, so that crossing lines darken as they do in the viewer.
            yield _tag(
                "g",
                "".join(f'<path d="{_path(line)}"/>' for line in points),
                fill="none",
                stroke=colour,
                stroke_width=width,
                stroke_opacity=f"{opacity:.3f}",
                stroke_dasharray=dash and f"{dash[0]:.1f} {dash[1]:.1f}",
            )
        case Polygon(points, colour, opacity):
            yield _tag("path", d=f"{_path(points)}z", fill=colour, fill_opacity=opacity)
        case Marks():
            yield from _marks(shape)
        case Circle(x, y, r, outline, width, fill):
            paint = fill or "none"
            yield _tag("circle", cx=x, cy=y, r=r, fill=paint, stroke=outline, stroke_width=width)
        case Rectangle((x, y, right, bottom), colour, opacity, corner):
            sides = {"width": right - x, "height": bottom - y}
            yield _tag("rect", None, x=x, y=y, **sides, rx=corner, fill=colour, opacity=opacity)
        case Text(text, x, y, size, anchor, bold, halo):
            edging = {"stroke": shapes.PAPER, "stroke_width": 2, "paint_order": "stroke"}
            yield _tag(
                "text",
                escape(text),
                x=x,
                y=y + 0.35 * size,
                font_size=size,
                font_weight="bold" if bold else None,
                text_anchor=anchor,
                fill=shapes.INK,
                **(edging if halo else {}),
            )


def _path(points: Floats) -> str:
    return "M" + " ".join(f"{x:.2f} {y:.2f}" for x, y in points.tolist())


def _marks(batch: Marks) -> Iterator[str]:
    look, outlined = batch.look, batch.radii > shapes.SMALLEST_OUTLINED
    corners = np.array(marks.OUTLINES.get(look.shape, []))

    def elements(chosen: np.ndarray) -> str:
        dots = zip(batch.points[chosen].tolist(), batch.radii[chosen].tolist(), strict=True)
        if look.shape == "circle":
            return "".join(f'<circle cx="{x:.2f}" cy="{y:.2f}" r="{r:.2f}"/>' for (x, y), r in dots)
        return "".join(f'<path d="{_path(corners * r + point)}z"/>' for point, r in dots)

    if not outlined.all():
        opacity = marks.GHOST_OPACITY if look.hollow else None
        yield _tag("g", elements(~outlined), fill=batch.colour, fill_opacity=opacity)
    if outlined.any():
        fill, stroke = (shapes.PAPER, batch.colour) if look.hollow else (batch.colour, shapes.PAPER)
        yield _tag("g", elements(outlined), fill=fill, stroke=stroke, stroke_width=0.5)
