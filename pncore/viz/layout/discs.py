"""Pack the map's discs into a landscape box, friends close and foes apart, with room for labels.

Lengths are pixels of a map that fills its place on a 1280 × 720 screen. Points are complex numbers.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pncore.common.arrays import Floats, Mask

Points = NDArray[np.complexfloating[Any, Any]]

WIDTH, HEIGHT = 700, 470
# A label has two lines, and hangs from its disc's lowest point, a little inside a large disc.
LABEL_WIDTH, LABEL_HEIGHT, FONT_SIZE = 88, 29, 12.7
LABEL_INSET, MOST_LABEL_INSET = 0.1, 11
# A title takes the first of these widths, in label widths, at which it covers nothing.
TITLE_WIDTHS = (1.9, 1.5, 1.25, 1.0)
# Smaller discs than these get their label only where there happens to be room, or on zooming in.
LABELLED_DISCS = 16
# Around each disc, so that the bands between neighbours show.
MARGIN = 12
# A radius grows with this power of the content: a little less than 1/2, so that small groups show.
RADIUS_POWER = 0.44
# Foes push each other away until their gap is this wide.
FOE_GAP = 110
# The search: many arrangements settle at once, and the best are varied for some generations.
MOST_TRIALS, PAIR_VISITS, FIRST_ROUNDS, LATER_ROUNDS, GENERATIONS = 24, 5000, 110, 45, 24
# What an arrangement is judged by. Strain is friends far apart, and foes close.
COST_OF_STRAIN, WORTH_OF_SIZE, COST_OF_HIDDEN, COST_OF_CROSSING = 3.0, 4.0, 2.2, 0.3


def pack_discs(contents: Floats, affinity: Floats, widths: Floats) -> tuple[Points, Floats]:
    """Return centres and radii for discs that hold so much each.

    The tables are symmetric: `affinity` runs from -1 for hostile to 1 for friendly, and `widths`
    has the bands that will be drawn.
    """
    count, shape = len(contents), contents**RADIUS_POWER
    if count < 2:
        return np.zeros(count, dtype=complex), np.full(count, HEIGHT / 2 - LABEL_HEIGHT)
    labelled = np.argsort(np.argsort(-contents, kind="stable")) < LABELLED_DISCS
    packing = _Packing(shape / np.linalg.norm(shape), labelled, affinity, widths)
    rng, trials = np.random.default_rng(0), int(np.clip(PAIR_VISITS // count**2, 2, MOST_TRIALS))
    x, y = rng.uniform(-0.3, 0.3, (2, trials, count))
    scale = np.full((trials, 1), 0.33 * np.sqrt(WIDTH * HEIGHT))
    points, scale = packing.relax(x * WIDTH + 1j * y * HEIGHT, scale, FIRST_ROUNDS, 0)
    for _ in range(min(GENERATIONS, 2 * (count - 2))):
        best = np.argsort(packing.costs(points, scale), kind="stable")[: max(trials // 6, 1)]
        parents = np.resize(best, trials)
        varied = packing.relax(_varied(points[parents], rng), scale[parents], LATER_ROUNDS, 0.35)
        points, scale = np.vstack([points[best], varied[0]]), np.vstack([scale[best], varied[1]])
    winner = packing.costs(points, scale).argmin()
    radii = scale * packing.shape
    room, drop = _footprint(radii, labelled)
    return (points * _spread(points, room) - 1j * drop)[winner], radii[winner]


def label_top(radii: Floats) -> Floats:
    """Return how far below its disc's centre a label starts."""
    return radii - np.minimum(LABEL_INSET * radii, MOST_LABEL_INSET) + 2


def _footprint(radii: Floats, labelled: Mask) -> tuple[Floats, Floats]:
    """Return the radius of the least circle around a disc and its label, and how low it lies."""
    reach = radii + np.where(labelled, MARGIN, MARGIN / 2)
    bottom = label_top(radii) + LABEL_HEIGHT
    drop = ((LABEL_WIDTH / 2) ** 2 + bottom**2 - reach**2) / (2 * (reach + bottom))
    drop = np.where(labelled, np.maximum(drop, 0), 0)
    return reach + drop, drop


def _distances(points: Points) -> Floats:
    """Measure all pairs of each trial. A point is far from itself, so it never collides."""
    return np.abs(points[:, :, None] - points[:, None]) + 1e-9 + 1e6 * np.eye(points.shape[1])


def _spread(points: Points, room: Floats) -> Floats:
    """Return how far each trial's centres must be spread for no two footprints to overlap."""
    squeeze = (room[:, :, None] + room[:, None]) / _distances(points)
    return np.maximum(squeeze.max(axis=(1, 2)), 1)[:, None]


def _varied(points: Points, rng: np.random.Generator) -> Points:
    """In half of the trials two discs change places, and in the others one jumps anywhere."""
    for trial in points:
        first, second = rng.choice(len(trial), 2, replace=False)
        if rng.random() < 0.5:
            trial[[first, second]] = trial[[second, first]]
        else:
            trial[first] = complex(*rng.uniform(-0.5, 0.5, 2) * (WIDTH, HEIGHT))
    return points


@dataclass(frozen=True)
class _Packing:
    """A packing holds the discs to pack. `points` are footprints' centres, a row for each trial."""

    shape: Floats
    labelled: Mask
    affinity: Floats
    widths: Floats

    def relax(
        self, points: Points, scale: Floats, rounds: int, start: float
    ) -> tuple[Points, Floats]:
        """Shrunken discs first find their neighbours. They then grow until they jam in the box."""
        pull = self.affinity / np.maximum(np.abs(self.affinity).sum(axis=1, keepdims=True), 0.3)
        for progress in np.linspace(start, 1, rounds):
            room = _footprint(scale * self.shape, self.labelled)[0] * min(0.45 + 1.4 * progress, 1)
            distance, contact = _distances(points), room[:, :, None] + room[:, None]
            overlap = np.maximum(contact - distance, 0)
            # Of two discs that collide, the smaller gives way.
            push = 1.2 * overlap * room[:, None] / contact
            if progress < 0.6:
                push -= (
                    22 * (1 - progress / 0.6) * pull * ((pull > 0) | (distance < contact + FOE_GAP))
                )
            points = points + ((points[:, :, None] - points[:, None]) * (push / distance)).sum(
                axis=2
            )
            points = _inside_box(points, room)
            if progress > 0.45:
                squeeze = np.maximum(overlap.max(axis=(1, 2)), 2 * room.max(axis=1) - HEIGHT)
                allowed = 1.5 + 40 * max(0.85 - progress, 0)
                scale = scale * (1 + 0.002 * np.clip(allowed - squeeze, -8, 5)[:, None])
        return points, scale

    def costs(self, points: Points, scale: Floats) -> Floats:
        radii = scale * self.shape
        room = _footprint(radii, self.labelled)[0]
        gaps = np.maximum(_distances(points) - radii[:, :, None] - radii[:, None], 0)
        strain = np.where(self.affinity > 0, gaps / (HEIGHT / 2), np.minimum(gaps / FOE_GAP, 1))
        strain = (self.affinity * strain).sum(axis=(1, 2)) / max(np.abs(self.affinity).sum(), 1e-9)
        size = np.log(scale / _spread(points, room))[:, 0]
        clutter = self._clutter(points, room - MARGIN)
        return COST_OF_STRAIN * strain - WORTH_OF_SIZE * size + clutter

    def _clutter(self, points: Points, reach: Floats) -> Floats:
        """Measure how often straight bands would pass behind a disc or cross each other."""
        first, second = np.nonzero(np.triu(self.widths))
        weight = self.widths[first, second] ** 0.3
        weight /= max(weight.sum(), 1e-9)
        # Each disc as seen from each band, which runs from 0 to 1.
        way = (points[:, second] - points[:, first])[:, :, None] + 1e-9
        seen = (points[:, None] - points[:, first, None]) / way
        between = (seen.real > 0.01) & (seen.real < 0.99)
        hidden = between * np.maximum(1 - np.abs(seen.imag * way) / reach[:, None], 0)
        straddled = seen.imag[:, :, first] * seen.imag[:, :, second] < -1e-9
        crossings = (straddled & straddled.swapaxes(1, 2)).sum(axis=2)
        return (COST_OF_HIDDEN * hidden.sum(axis=2) + COST_OF_CROSSING * crossings) @ weight


def _inside_box(points: Points, room: Floats) -> Points:
    """Move the footprints into the box. Their margins may stay outside."""
    reach = room - 0.7 * MARGIN
    across, down = np.maximum(WIDTH / 2 - reach, 1), np.maximum(HEIGHT / 2 - reach, 1)
    return points.real.clip(-across, across) + 1j * points.imag.clip(-down, down)
