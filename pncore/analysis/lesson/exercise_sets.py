"""Make exercises from a seed.

A graph starts as points on the page, joined by the shortest lines that neither cross nor graze a
point, so it is legible by construction. Signs are then drawn until the question is worth asking.
Only `Random.random` is used, the one method whose sequence Python keeps from version to version.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import combinations
from numbers import Integral
from random import Random
from string import ascii_lowercase
from typing import TypeVar

from pncore.analysis.lesson.exercise import Exercise, Pair
from pncore.analysis.lesson.exercise_kinds import Core, Followers, Next, PCore
from pncore.common import words
from pncore.errors import PncoreError

T = TypeVar("T")

KINDS: dict[str, type[Exercise]] = {kind.kind: kind for kind in (PCore, Followers, Next, Core)}
DEFAULT_COUNT = 8
# The drawing's size, the least distance between nodes, that from a node to another's edge, and
# the longest edge.
WIDTH, HEIGHT, SPACING, CLEARANCE, LONGEST = 1.75, 1.0, 0.37, 0.19, 0.95
# Eleven nodes end at k, before the letter that reads as a 1.
NODE_COUNTS = (9, 10, 11)
SIGNINGS_PER_DRAWING = 30
# For each kind, the settings to choose from: p, n, and the shares of the lines that become
# friendships and hostilities.
_SETTINGS = {
    "p-core": [(2, 2, 0.6, 0.2), (3, 2, 0.85, 0.15)],
    "followers": [(2, 2, 0.7, 0.15), (2, 2, 0.7, 0.15), (3, 2, 0.93, 0.07)],
    "next": [(2, 2, 0.7, 0.25), (2, 2, 0.7, 0.25), (2, 3, 0.65, 0.35), (2, 1, 0.75, 0.15)],
    "core": [(2, 2, 0.7, 0.3), (2, 2, 0.7, 0.3), (2, 1, 0.75, 0.2)],
}


def exercises(kind: str | None = None, count: int = DEFAULT_COUNT, seed: int = 0) -> list[Exercise]:
    """Make exercises on graphs that are small enough for paper, each with all its right answers.

    Parameters
    ----------
    kind : {"p-core", "followers", "next", "core"}, optional
        What to ask for: the nodes of the p-core, the followers of a node, the first candidate
        that FBA or DFBA removes, or a (p,n)-core. By default the four kinds take turns.
    count : int, default 8
        How many to make. A greater count keeps the first ones as they are.
    seed : int, default 0
        The same seed gives the same exercises.

    Returns
    -------
    list of Exercise
        Each has a `question` about its `graph`, every right answer in `answers`, and the worked
        key in `working`. Its `check` judges an answer, and says why a wrong one is wrong.

    Raises
    ------
    PncoreError
        If the kind is unknown, the count is below 1, or the seed is not a whole number.

    Examples
    --------
    >>> import pncore
    >>> (exercise,) = pncore.exercises("core", count=1, seed=7)
    >>> core = pncore.solve(exercise.graph, exercise.p, exercise.n)
    >>> core.nodes in exercise.answers, exercise.check(core.nodes).right
    (True, True)
    """
    if kind is not None and (not isinstance(kind, str) or kind not in KINDS):
        raise PncoreError(f"There is no kind {kind!r}. The kinds are {words.listing([*KINDS])}.")
    if not isinstance(count, Integral) or count < 1:
        raise PncoreError(f"The count must be a whole number from 1 up, not {count!r}.")
    if not isinstance(seed, Integral):
        raise PncoreError(f"The seed must be a whole number, not {seed!r}.")
    kinds = [kind] if kind else list(KINDS)
    made: list[Exercise] = []
    for i in range(count):
        # A graph can come up twice by chance, and a sheet should not repeat itself.
        drafts = _drafts(kinds[i % len(kinds)], i // len(kinds), int(seed))
        made.append(next(one for one in drafts if all(one.positive != x.positive for x in made)))
    return made


def _drafts(kind: str, number: int, seed: int) -> Iterator[Exercise]:
    """Yield exercises without end, for the place that has this number among those of its kind."""
    random = Random(f"{seed} {kind} {number}")
    algorithm = ("fba", "dfba")[(seed + number) % 2] if kind == "next" else None
    p, n, friendly, hostile = _choice(random, _SETTINGS[kind])
    while True:
        places = _places(random, _choice(random, NODE_COUNTS))
        lines = sorted(_lines(places))
        xy = {v: (round(z.real, 3), round(z.imag, 3)) for v, z in places.items()}
        for _ in range(SIGNINGS_PER_DRAWING):
            draws = [(line, random.random()) for line in lines]
            positive = [line for line, draw in draws if draw < friendly]
            negative = [line for line, draw in draws if draw >= 1 - hostile]
            # The edges alone must name every node, and both signs should be on the page.
            if not negative or {v for line in positive for v in line} != set(places):
                continue
            node = _choice(random, list(places)) if kind == "followers" else None
            exercise = KINDS[kind](positive, negative, xy, p, n, node, algorithm)
            if exercise.is_worth_asking:
                yield exercise


def _choice(random: Random, options: Sequence[T]) -> T:
    return options[int(random.random() * len(options))]


def _places(random: Random, count: int) -> dict[str, complex]:
    """Scatter points that keep their distance, and name them from left to right."""
    points: list[complex] = []
    while len(points) < count:
        points = []
        for _ in range(40 * count):
            point = complex(WIDTH * random.random(), HEIGHT * random.random())
            if len(points) < count and all(abs(point - other) >= SPACING for other in points):
                points.append(point)
    return dict(zip(ascii_lowercase, sorted(points, key=lambda z: z.real), strict=False))


def _lines(places: dict[str, complex]) -> Iterator[Pair]:
    """Yield pairs of nodes, nearest first, whose line crosses no earlier one and grazes no node."""
    drawn: list[tuple[complex, complex]] = []
    for u, v in sorted(combinations(places, 2), key=lambda uv: abs(places[uv[0]] - places[uv[1]])):
        a, b = places[u], places[v]
        if abs(a - b) > LONGEST:
            return
        clearance = min(_distance(z, a, b) for z in places.values() if z not in (a, b))
        crosses = any(_separates(a, b, c, d) and _separates(c, d, a, b) for c, d in drawn)
        if clearance >= CLEARANCE and not crosses:
            drawn.append((a, b))
            yield u, v


def _distance(point: complex, start: complex, end: complex) -> float:
    """Return the distance from a point to a line, or infinity if it lies beyond the line's ends."""
    relative = (point - start) / (end - start)
    return abs(relative.imag * (end - start)) if 0 < relative.real < 1 else math.inf


def _separates(start: complex, end: complex, one: complex, other: complex) -> bool:
    """Tell whether two points lie on opposite sides of the line through `start` and `end`."""
    first, second = (((z - start) / (end - start)).imag for z in (one, other))
    return first * second < -1e-12
