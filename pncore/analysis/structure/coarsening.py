"""Join small groups into larger ones, where a network has too many to give each a disc on a map.

The Leiden method runs on the graph of the groups, with the resolution of modularity lowered step
by step, until the largest groups hold most of the friendships.
"""

from dataclasses import replace

import numpy as np

from pncore.analysis.structure import leiden
from pncore.analysis.structure.groups import Groups, largest_first, modularity
from pncore.common.arrays import Ints
from pncore.graph import SignedGraph

# Groups are joined if the largest MOST_GROUPS hold under LEAST_SHARE of the friendships' ends, and
# until they hold WANTED_SHARE.
MOST_GROUPS, LEAST_SHARE, WANTED_SHARE = 40, 0.5, 0.8
# Modularity's resolution falls in small steps, since at some point all groups join at once.
_RESOLUTIONS = 0.85 ** np.arange(1, 45)


def for_map(groups: Groups) -> Groups:
    """Return the groups, joined if they are too many. An attribute's groups stay as they are."""
    joined = coarsened(groups.graph, groups.membership)
    if groups.categories is not None or joined is groups.membership:
        return groups
    return replace(groups, membership=joined, modularity=modularity(groups.graph, joined))


def coarsened(graph: SignedGraph, membership: Ints) -> Ints:
    """Return a partition into unions of these groups, or `membership` itself if they are few
    enough.
    """
    friends = graph.positive.degrees()
    if _share_of_largest(np.bincount(membership, friends)) >= LEAST_SHARE:
        return membership
    membership = largest_first(membership)
    level = leiden.merged_level(leiden.first_level(graph), membership)
    joined: Ints = np.arange(len(level.degree))
    ends, random = np.bincount(membership, friends), np.random.default_rng(0)
    for resolution in _RESOLUTIONS:
        lowered = level._replace(degree=level.degree * [np.sqrt(resolution), 1])
        coarser = leiden.improve(lowered, joined, random)
        sizes = np.bincount(coarser, ends)
        if sizes.max() > LEAST_SHARE * sizes.sum():
            break
        joined = coarser
        if _share_of_largest(sizes) >= WANTED_SHARE:
            break
    return largest_first(joined[membership])


def _share_of_largest(sizes: Ints) -> float:
    return float(np.sort(sizes)[-MOST_GROUPS:].sum() / sizes.sum()) if sizes.any() else 1.0
