"""This module writes a cascade as an animated GIF for slides, with its captions and legend."""

import io
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
from PIL import Image

from pncore.analysis.condensing import condensing_note, narrate_span, spans
from pncore.analysis.narration import INVITATION, Narration
from pncore.analysis.replay import Replay
from pncore.viz import marks
from pncore.viz.render.figure.compose import drawing_shapes, legend_shapes
from pncore.viz.render.figure.discs import map_note
from pncore.viz.render.figure.shapes import Box, Rectangle, Shape, Text, fitted, text_width
from pncore.viz.render.png_file import painted
from pncore.viz.scenes.cascade import span_scene
from pncore.viz.scenes.scene import Scene

MOST_FRAMES, MOST_LABELLED = 40, 40
# In points, of two pixels each. The drawing keeps its area, so nodes stay put from frame to frame.
WIDTH, HEIGHT = 640, 360
DRAWING, SIDE = Box(0, 20, 440, 342), Box(446, 26, 632, 344)
SMALL_SIZE, HEADING_SIZE, REASON_SIZE, LEGEND_SIZE, LEADING = 8, 13, 10.5, 9, 1.3
# A short run waits to be read, and a long one moves on. The result stays longest.
RUN_MS, SHORTEST_MS, LONGEST_MS, RESULT_MS = 60_000, 1500, 4000, 6000


def gif_file(replay: Replay, ground: Scene, title: str) -> bytes:
    """Return the replay as a looping GIF, drawn with the places and colours of `ground`."""
    shown = spans(replay, MOST_FRAMES)
    note = condensing_note(replay, len(shown))
    frames = []
    for number, span in enumerate(shown, 1):
        scene = replace(span_scene(replay, span, ground), most_labelled=MOST_LABELLED)
        footer = f"Frame {number} of {len(shown)}. {note} {map_note(scene) if scene.map else ''}"
        figure = frame_shapes(scene, narrate_span(replay, span), title, footer)
        done = Box(0, HEIGHT - 2.5, WIDTH * number / len(shown), HEIGHT)
        frames.append(painted([*figure, Rectangle(done, marks.GREEN.light)], WIDTH, HEIGHT))
    palette = _shared_palette(frames)
    first, *rest = (frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in frames)
    pause = min(max(RUN_MS // len(frames), SHORTEST_MS), LONGEST_MS)
    output = io.BytesIO()
    first.save(
        output,
        "GIF",
        save_all=True,
        append_images=rest,
        duration=[pause] * len(rest) + [RESULT_MS],
        loop=0,
        comment=f"{title}. {note}".strip().encode("utf-8", "replace"),
    )
    return output.getvalue()


def frame_shapes(scene: Scene, told: Narration, title: str, footer: str) -> list[Shape]:
    """Return one frame: the drawing, and beside it the caption above the legend."""
    legend, legend_top = legend_shapes(scene, SIDE, LEGEND_SIZE)
    margins = [
        Text(fitted(text, SMALL_SIZE, WIDTH - 20), 10, y, SMALL_SIZE, "start")
        for text, y in ((title, 11), (footer, HEIGHT - 11))
    ]
    caption = _caption(told, SIDE._replace(bottom=legend_top - 4))
    return [*drawing_shapes(scene, DRAWING), *margins, *caption, *legend]


def _caption(told: Narration, area: Box) -> Iterator[Text]:
    """Set the heading and the reason, and the details if they all fit too."""
    paragraphs = [
        (told.heading.replace(": ", ": \n ", 1), HEADING_SIZE, True),
        (told.reason.removesuffix(INVITATION), REASON_SIZE, False),
    ]
    details = [(detail, LEGEND_SIZE, False) for detail in told.details]
    attempts = [(paragraphs + details, 1.0), *((paragraphs, shrink) for shrink in (1, 0.8, 0.6))]
    for wanted, shrink in attempts:
        lines, y = [], area.top
        for text, full_size, bold in wanted:
            size = shrink * full_size
            for line in _wrapped(text, size, area.right - area.left, bold):
                lines.append(Text(line, area.left, y + size / 2, size, "start", bold))
                y += LEADING * size
            y += 0.45 * size
        if y <= area.bottom:
            break
    return (line for line in lines if line.y < area.bottom)


def _wrapped(text: str, size: float, width: float, bold: bool) -> Iterator[str]:
    """Break a text into lines at its spaces, and always at a lone newline. A long word is cut."""
    line = ""
    for word in text.split(" "):
        if line and (word == "\n" or text_width(f"{line} {word}", size, bold) > width):
            yield fitted(line, size, width, bold)
            line = ""
        line = f"{line} {word}".strip()
    yield fitted(line, size, width, bold)


def _shared_palette(frames: Sequence[Image.Image]) -> Image.Image:
    """Choose one set of colours for all frames, so that only what changes is stored again."""
    pixels = np.concatenate([np.asarray(frame)[::3, ::3] for frame in frames])
    palette = Image.fromarray(pixels).quantize(255, Image.Quantize.FASTOCTREE)
    colours = np.array(palette.getpalette()).reshape(-1, 3)
    # Averaging greys the paper, which would then show as a box on a white slide.
    colours[colours.min(axis=1) >= 248] = 255
    palette.putpalette(colours.ravel().tolist())
    return palette
