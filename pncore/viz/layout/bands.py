"""This module shapes the edges between the map's discs into bands."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from pncore.common.arrays import Floats, Ints, Mask
from pncore.viz.layout import discs
from pncore.viz.layout.discs import Points

WIDEST, THINNEST = 15.0, 1.2
# A band flares where it meets a disc: by this share of its width, fading over this length.
FLARE, FLARE_LENGTH = 0.9, 11.0
# The overview shows this many bands for each disc. The others appear on pointing at their disc.
MAJOR_PER_DISC, LEAST_PER_SIGN = 1.15, 3
# In Layers, a disc's rim is at most this wide.
WIDEST_RIM = 4.5
MOST_CURVES, OUTLINE_POINTS = 240, 48
# How far a curve's control point may lie from the straight way, in lengths of that way.
BENDS = np.array(
    [0.06, -0.06, 0.18, -0.18, 0.32, -0.32, 0.48, -0.48, 0.66, -0.66, 0.85, -0.85, 1.1, -1.1]
)


@dataclass(frozen=True, eq=False)
class Bands:
    """Bands list each pair of discs that has edges between them, those with the most first."""

    first: Ints
    second: Ints
    friendships: Ints
    hostilities: Ints


class Strands(NamedTuple):
    """Strands are the bands taken one sign at a time, thickest first.

    The overview shows the `major` ones, and a layer's own panel those that are `major_in_layer`.
    There the widths are `widths_in_layer`, which compare a strand with those of its sign alone.
    """

    first: Ints
    second: Ints
    hostile: Mask
    widths: Floats
    major: Mask
    widths_in_layer: Floats
    major_in_layer: Mask

    def table(self, disc_count: int) -> Floats:
        """Return the total width of the major strands between any two discs."""
        table = np.zeros((disc_count, disc_count))
        np.add.at(table, (self.first, self.second), np.where(self.major, self.widths, 0))
        return table + table.T


class Curve(NamedTuple):
    """A curve is the way of one strand: a quadratic Bézier curve from centre to centre."""

    first: int
    second: int
    hostile: bool
    x: float
    y: float
    width: float
    major: bool
    width_in_layer: float
    major_in_layer: bool


def bands_of(counts: Ints) -> Bands:
    total = np.triu(counts.sum(axis=0), 1)
    first, second = np.nonzero(total)
    order = np.argsort(-total[first, second], kind="stable")
    first, second = first[order], second[order]
    return Bands(first, second, counts[0, first, second], counts[1, first, second])


def affinity_of(counts: Ints) -> Floats:
    """Rate each pair of discs from -1 (hostile) to 1. Hostilities weigh more if they are rare."""
    friendly, hostile = np.where(np.eye(counts.shape[1], dtype=bool), 0, counts)
    net = friendly - hostile * np.clip(friendly.sum() / max(hostile.sum(), 1), 1, 3)
    return np.sign(net) * np.sqrt(np.abs(net) / max(np.abs(net).max(initial=0), 1))


def strands_of(counts: Ints, is_pool: Mask) -> Strands:
    between = np.triu(counts, 1)
    hostile, first, second = np.nonzero(between)
    order = np.argsort(-between[hostile, first, second], kind="stable")[:MOST_CURVES]
    hostile, first, second = hostile[order], first[order], second[order]
    edges = between[hostile, first, second]
    widths, widths_in_layer = (
        np.maximum(WIDEST * (edges / np.maximum(most, 12)) ** 0.75, THINNEST)
        for most in (between.max(initial=0), between.max(axis=(1, 2), initial=0)[hostile])
    )
    # The pool is no group, so its edges say little.
    of_groups = ~is_pool[first] & ~is_pool[second]
    major = of_groups & (np.cumsum(of_groups) <= max(MAJOR_PER_DISC * min(len(is_pool), 20), 12))
    # Each sign shows, and no labelled disc that has edges to others looks cut off.
    for sign in (0, 1):
        major[np.flatnonzero(of_groups & (hostile == sign))[:LEAST_PER_SIGN]] = True
    for disc in [*range(min(len(is_pool), discs.LABELLED_DISCS)), *np.flatnonzero(is_pool)]:
        own = np.flatnonzero((first == disc) | (second == disc))
        major[own[np.argsort(~of_groups[own], kind="stable")[:1]]] = True
    in_layer = major.copy()
    for sign in (0, 1):
        strongest = np.flatnonzero(of_groups & (hostile == sign))
        in_layer[strongest[: max(min(len(is_pool), 20), 10)]] = True
    return Strands(first, second, hostile.astype(bool), widths, major, widths_in_layer, in_layer)


def rim_widths(counts: Ints) -> Floats:
    """Return for each sign and disc a width that grows with the edges inside, or 0 without any."""
    inside = np.diagonal(counts, axis1=1, axis2=2)
    widths = np.maximum(WIDEST_RIM * np.sqrt(inside / inside.max(initial=1)), 0.8)
    return np.where(inside > 0, widths, 0.0)


def route(strands: Strands, centres: Points, radii: Floats) -> list[Curve]:
    """Bend each strand so that it passes over as few discs and labels as it can."""
    first, second, sign, widths, major, widths_in_layer, major_in_layer = strands
    widest = 0.8 * np.minimum(radii[first], radii[second])
    widths, widths_in_layer = np.minimum(widths, widest), np.minimum(widths_in_layer, widest)
    curves: list[Curve] = []
    twins: dict[tuple[int, int], tuple[complex, float]] = {}
    for i, pair in enumerate(zip(first.tolist(), second.tolist(), strict=True)):
        controls, costs = _ways(*pair, centres, radii + widths[i] / 2 + 3)
        if pair in twins:
            twin, width = twins[pair]
            costs += 20 * np.maximum(width + widths[i] + 10 - np.abs(controls - twin), 0)
        best = complex(controls[costs.argmin()])
        twins[pair] = best, widths[i]
        overview = float(widths[i]), bool(major[i])
        in_layer = float(widths_in_layer[i]), bool(major_in_layer[i])
        curves.append(Curve(*pair, bool(sign[i]), best.real, best.imag, *overview, *in_layer))
    return curves


def along(start: complex, control: Points | complex, end: complex, points: int) -> Points:
    """Return points on a curve, or a row of them for each of several control points."""
    t = np.linspace(0, 1, points)
    return (1 - t) ** 2 * start + np.multiply.outer(control, 2 * t * (1 - t)) + t**2 * end


def outline(curve: Points, radii: Floats, width: float) -> tuple[Points, Points]:
    """Return a band's middle line and polygon, from rim to rim. `curve` joins the two centres."""
    ends = curve[[0, -1]]
    beyond = (abs(curve[:, None] - ends) - radii).min(axis=1)
    outside = np.flatnonzero(beyond >= 0)
    chosen = np.unique(np.linspace(outside[0] - 1, outside[-1] + 1, OUTLINE_POINTS).astype(int))
    line = curve[chosen]
    half = width / 2 * (1 + FLARE * np.exp(-beyond[chosen].clip(0) / FLARE_LENGTH))
    aside = 1j * np.exp(1j * np.angle(np.gradient(line))) * half
    sides = np.stack([line + aside, line - aside])
    sides[:, [0, -1]] = ends + radii * np.exp(1j * np.angle(sides[:, [0, -1]] - ends))
    return line, np.concatenate([sides[0], sides[1, ::-1]])


def _ways(first: int, second: int, centres: Points, reach: Floats) -> tuple[Points, Floats]:
    """Return the possible control points, and what each costs in detours and in covered discs."""
    start, end = centres[first], centres[second]
    controls = (start + end) / 2 + 1j * (end - start) * BENDS
    points = along(start, controls, end, 24)
    offsets = points[..., None] - centres
    over = np.delete(np.abs(offsets) < reach, [first, second], axis=2)
    below = offsets.imag - discs.label_top(reach)
    labels = (np.abs(offsets.real) < 32) & (below > -8) & (below < discs.LABEL_HEIGHT - 6)
    outside = (
        np.maximum(abs(points.real) - discs.WIDTH / 2, abs(points.imag) - discs.HEIGHT / 2) > -14
    )
    blocked = (2 * over.any(axis=2) + 0.5 * labels.any(axis=2) + 4 * outside).mean(axis=1)
    return controls, abs(end - start) * (
        blocked + 0.15 * over.any(axis=1).sum(axis=1) + 0.22 * np.abs(BENDS)
    )
