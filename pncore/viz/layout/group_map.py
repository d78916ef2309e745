"""This module lays out the map: a disc for each group, with its deepest nodes in the middle.

The layout depends on the graph and the partition alone, so nothing moves with a slider.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from pncore.common.arrays import Floats, Ints, Mask, frozen
from pncore.graph import SignedGraph
from pncore.measures import coreness, edges_between_parts
from pncore.viz.layout import bands
from pncore.viz.layout.bands import Bands, Curve
from pncore.viz.layout.discs import Points, pack_discs
from pncore.viz.layout.positions import digest

# The group number of the disc that holds all the small groups.
POOL = -1
# Up to USUAL_DISCS groups get a disc if they have LEAST_SHARE of the area. More of them do while
# the rest would crowd the pool with more than POOL_SHARE.
USUAL_DISCS, MOST_DISCS, LEAST_SHARE, POOL_SHARE = 13, 60, 0.003, 0.25
# A node's area is (1 + coreness) to this power, so that the core is not lost in a wide fringe.
AREA_POWER = 0.75
GOLDEN_ANGLE = np.pi * (3 - np.sqrt(5))


@dataclass(frozen=True, eq=False)
class GroupMap:
    """A group map holds the places of the map's discs, bands and nodes.

    `order` lists the nodes on the map disc by disc, from the middle outwards.

    Node i of a disc lies at i golden angles, and as far out as the `areas` before it reach. One
    unit of area is a circle of the disc's `grain` in radius.
    """

    key: str
    fingerprint: str
    disc_of: Ints  # for each node of the graph, or -1
    order: Ints
    areas: Floats  # in that order
    groups: Ints  # this and what follows: for each disc
    sizes: Ints
    centres: Points
    radii: Floats
    grain: Floats
    best_known: Ints
    edge_counts: Ints  # by sign, disc and disc
    curves: list[Curve]
    pooled_groups: int

    @cached_property
    def bands(self) -> Bands:
        return bands.bands_of(self.edge_counts)

    @cached_property
    def positions(self) -> Floats:
        """This places each node of the graph. Those that are not on the map lie at the origin."""
        points = np.zeros(len(self.disc_of), dtype=complex)
        starts = np.cumsum(self.sizes) - self.sizes
        for disc, (start, size) in enumerate(zip(starts, self.sizes, strict=True)):
            areas = self.areas[start : start + size].astype(float)
            distance = self.grain[disc] * np.sqrt(np.cumsum(areas) - areas / 2) if size > 1 else 0
            turn = np.exp(1j * GOLDEN_ANGLE * np.arange(size))
            points[self.order[start : start + size]] = self.centres[disc] + distance * turn
        return frozen(points.view(float).reshape(-1, 2))

    def members(self, group: int) -> Mask:
        """Return the nodes on a group's disc, which may be the `POOL`."""
        return np.isin(self.disc_of, np.flatnonzero(self.groups == group))


def group_map(graph: SignedGraph, partition: Ints) -> GroupMap:
    """Lay out the groups in `partition`. A node whose number is negative is left off."""
    on_map = partition >= 0
    depth = np.zeros(graph.node_count, dtype=np.int64)
    nodes = np.flatnonzero(on_map)
    depth[nodes] = coreness(graph.positive if on_map.all() else graph.positive.induced(nodes))
    area = ((1.0 + depth) ** AREA_POWER).astype(np.float32)
    disc_of, groups, pooled = _assign_discs(partition, area)
    counts = edges_between_parts(graph, disc_of, len(groups))
    sizes = np.bincount(disc_of[nodes], minlength=len(groups))
    totals = np.bincount(disc_of[nodes], area[nodes], len(groups))
    # The rim keeps clear of the outermost nodes.
    reach = np.sqrt(totals) + 0.8 * np.sqrt(totals / sizes)
    strands = bands.strands_of(counts, groups == POOL)
    centres, radii = pack_discs(reach**2, bands.affinity_of(counts), strands.table(len(groups)))

    friends, foes = graph.positive.degrees(), graph.negative.degrees()
    order = nodes[np.lexsort((-friends[nodes], -foes[nodes], -depth[nodes], disc_of[nodes]))]
    best_known = np.zeros(len(groups), dtype=np.int64)
    for disc, members in enumerate(np.split(order, np.cumsum(sizes))[:-1]):
        best_known[disc] = members[np.argmax(friends[members])]
        towards = centres - centres[disc]
        front = np.angle(counts[1, disc] @ (towards / (np.abs(towards) + 1e-9)))
        _face(members, depth[members], front)
    return GroupMap(
        key=graph.fingerprint + digest(partition.astype(np.int32)),
        fingerprint=graph.fingerprint,
        disc_of=frozen(disc_of),
        order=frozen(order.astype(np.int32)),
        areas=frozen(area[order]),
        groups=groups,
        sizes=sizes,
        centres=centres,
        radii=radii,
        grain=radii / reach,
        best_known=best_known,
        edge_counts=counts,
        curves=bands.route(strands, centres, radii),
        pooled_groups=pooled,
    )


def _assign_discs(partition: Ints, area: Floats) -> tuple[Ints, Ints, int]:
    """Return each node's disc, each disc's group, and the number of groups in the pool."""
    on_map = partition >= 0
    numbers, group_of, sizes = np.unique(partition[on_map], return_inverse=True, return_counts=True)
    shares = np.bincount(group_of, area[on_map]) / max(area[on_map].sum(), 1)
    ranked = np.lexsort((-shares, sizes == 1))
    worthy = (shares[ranked] >= LEAST_SHARE) & (sizes[ranked] > 1)
    # Lone nodes are pooled in any case, and are no reason for more discs.
    left = np.cumsum(np.where(sizes > 1, shares, 0)[ranked][::-1])[::-1]
    rank = np.arange(len(ranked))
    shown = worthy & (rank < MOST_DISCS) & ((rank < USUAL_DISCS) | (left > POOL_SHARE))
    if (~shown).sum() == 1:
        shown[:] = True
    chosen = ranked[shown]
    chosen = chosen[np.lexsort((chosen, -sizes[chosen]))]
    disc_of_group = np.full(len(numbers), len(chosen), dtype=np.int32)
    disc_of_group[chosen] = np.arange(len(chosen))
    disc_of = np.full(len(partition), -1, dtype=np.int32)
    disc_of[on_map] = disc_of_group[group_of]
    pooled = len(numbers) - len(chosen)
    return disc_of, np.append(numbers[chosen], [POOL] if pooled else []).astype(int), pooled


def _face(members: Ints, depth: Ints, front: float) -> None:
    """Reorder each shell of equal depth, which comes most foes first, so that those face `front`.

    The nodes that conflicts remove then form a wedge, and do not speckle the core.
    """
    aside = np.abs(np.angle(np.exp(1j * (GOLDEN_ANGLE * np.arange(len(members)) - front))))
    members[np.lexsort((aside, -depth))] = members.copy()
