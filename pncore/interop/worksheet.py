"""Write exercises as one HTML file that prints as a worksheet, followed by its worked key."""

from collections.abc import Collection, Iterator, Sequence

import numpy as np

from pncore.analysis.lesson import exercise_sets
from pncore.analysis.lesson.exercise import Exercise, written
from pncore.interop.templating import render
from pncore.viz import marks
from pncore.viz.render.figure.shapes import INK, PAPER, Circle, Lines, Shape, Text
from pncore.viz.render.svg_file import svg_picture

# In points: one unit of an exercise's places, a node's radius, and the room around the nodes.
UNIT, RADIUS, MARGIN = 150, 11, 17
# It stays a clear grey on a printer without colour, and light enough for a letter on it.
SHADE = "#9FD3C7"


def worksheet(exercises: Sequence[Exercise], seed: int) -> bytes:
    """Return the sheet of some exercises. It names their `seed`, so that it can be made again."""
    items = [
        {
            "question": exercise.question,
            "picture": _picture(exercise),
            "solved": _picture(exercise, _shaded(exercise)),
            "answers": [written(answer) for answer in exercise.answers],
            "shades_first_only": _shaded(exercise) != set().union(*exercise.answers),
            "working": exercise.working,
        }
        for exercise in exercises
    ]
    page = render(
        "worksheet.html",
        items=items,
        seed=seed,
        kinds={exercise.kind for exercise in exercises},
        friend_colour=marks.POSITIVE.light,
        foe_colour=marks.NEGATIVE.light,
    )
    return page.encode("utf-8")


def _shaded(exercise: Exercise) -> set[str]:
    """Return the nodes that the key shades: each right candidate, or else the first right set."""
    return set().union(*exercise.answers[: None if exercise.kind == "next" else 1])


def _picture(exercise: Exercise, shaded: Collection[str] = ()) -> str:
    width, height = (
        UNIT * side + 2 * MARGIN for side in (exercise_sets.WIDTH, exercise_sets.HEIGHT)
    )
    friends, foes = (
        ", ".join(map("–".join, edges)) for edges in (exercise.positive, exercise.negative)
    )
    shapes = _shapes(exercise, shaded)
    return svg_picture(shapes, width, height, f"Friends: {friends}. Foes: {foes}.")


def _shapes(exercise: Exercise, shaded: Collection[str]) -> Iterator[Shape]:
    """Yield the graph with each label inside its node, where no line can run through it."""
    at = {v: MARGIN + UNIT * np.array(place) for v, place in exercise.places.items()}
    friends, foes = (
        np.array([[at[u], at[v]] for u, v in edges])
        for edges in (exercise.positive, exercise.negative)
    )
    yield Lines(friends, marks.POSITIVE.light, 1.6)
    yield Lines(foes, marks.NEGATIVE.light, 2.0, dash=(4.5, 3.5))
    for v, (x, y) in at.items():
        if v == exercise.node:
            yield Circle(x, y, RADIUS + 3.5, INK, 1.1, PAPER)
        yield Circle(
            x, y, RADIUS, INK, 2.2 if v in shaded else 1.1, SHADE if v in shaded else PAPER
        )
        yield Text(v, x, y - 0.5, 13.5, bold=v in shaded)
