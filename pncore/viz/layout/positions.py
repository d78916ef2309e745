"""This module lays out a graph as nodes and lines.

The layout depends on neither p nor n, so nodes stay put when a slider moves.
"""

import hashlib

import numpy as np
from scipy.spatial import KDTree

from pncore.common.arrays import Floats, frozen
from pncore.graph import SignedGraph
from pncore.viz.layout.forces import settle
from pncore.viz.layout.untangle import untangle

TINY_NODES, TINY_EDGES = 20, 45
SPACED_NODES = 8000


def layout(graph: SignedGraph) -> Floats:
    """Return an x and a y for each node, about the origin. A graph always gets the same ones."""
    if graph.node_count < 2:
        return frozen(np.zeros((graph.node_count, 2)))
    if graph.node_count > TINY_NODES or graph.edge_count > TINY_EDGES:
        return frozen(_force_layout(graph, seed=0))
    seeds = range(min(100 // graph.node_count, 1 + graph.edge_count))
    attempts = (untangle(graph, _force_layout(graph, seed), seed) for seed in seeds)
    return frozen(min(attempts, key=lambda attempt: attempt[0])[1])


def node_radii(graph: SignedGraph) -> Floats:
    """Return relative sizes from 1 up: a node grows slowly with its number of edges."""
    return (1.0 + graph.positive.degrees() + graph.negative.degrees()) ** 0.27


def digest(*contents: np.ndarray | str | None) -> str:
    """Return a short name for some content, by which the browser knows what it already has."""
    hashed = hashlib.sha256()
    for content in contents:
        hashed.update(
            content.tobytes() if isinstance(content, np.ndarray) else ascii(content).encode()
        )
    return hashed.hexdigest()[:16]


def _force_layout(graph: SignedGraph, seed: int) -> Floats:
    radii = node_radii(graph)
    points = _widen_centre(_align_with_screen(settle(graph, seed)), radii**4)
    return _remove_overlaps(_draw_in_strays(points), radii)


def _align_with_screen(points: Floats) -> Floats:
    """Turn the longest axis horizontal, as screens are wide."""
    centred = points - points.mean(axis=0)
    return centred @ np.linalg.eigh(centred.T @ centred)[1][:, ::-1]


def _widen_centre(points: Floats, weight: Floats) -> Floats:
    """Fit the unit disc, widening a crowded centre and drawing in far outliers.

    Real networks put their whole core in a small knot amid a wide fringe. Each node moves along
    its ray from the centre, so groups keep their directions.
    """
    points = points - np.average(points, axis=0, weights=weight)
    distance = np.hypot(*points.T) + 1e-9
    order = np.argsort(distance, kind="stable")
    even = np.empty(len(points))
    even[order] = np.sqrt((np.cumsum(weight[order]) - weight[order] / 2) / weight.sum())
    plain = distance / np.quantile(distance, 0.95)
    plain = np.where(plain > 1, 1 + 0.12 * np.tanh(2 * (plain - 1)), plain)
    return points * (np.maximum(plain, 0.15 * plain + 0.9 * even) / distance)[:, None]


def _draw_in_strays(points: Floats) -> Floats:
    """Pull in the few nodes that lie far out along an axis, for which a panel would stay empty."""
    strays = min(len(points) // 25, 20)
    low, high = np.sort(points, axis=0)[[strays, -1 - strays]]
    within, reach = points.clip(low, high), 0.1 * np.maximum(high - low, 0.5)
    return within + reach * np.tanh((points - within) / reach)


def _remove_overlaps(points: Floats, radii: Floats) -> Floats:
    """Push overlapping nodes apart. On a large graph, only the busiest get the treatment."""
    busiest = np.argsort(-radii, kind="stable")[:SPACED_NODES]
    # The share of the disc that the nodes claim. Few nodes claim more, since they carry labels.
    claimed = np.interp(np.log(len(points)), np.log([40, 1000]), [0.54, 0.2])
    room = radii[busiest] * np.sqrt(claimed / (radii[busiest] ** 2).sum())
    moved = points[busiest] + np.random.default_rng(0).normal(scale=1e-4, size=(len(busiest), 2))
    nearest = list(range(2, min(len(moved), 6) + 1))
    for _ in range(int(np.clip(5000 // len(moved), 16, 80))):
        distance, other = KDTree(moved).query(moved, k=nearest)
        overlap = np.maximum(room[:, None] + room[other] - distance, 0)
        away = (moved[:, None] - moved[other]) / np.maximum(distance, 1e-9)[..., None]
        moved += 0.4 * (away * overlap[..., None]).sum(axis=1)
    points[busiest] = moved
    return points
