"""Bound where a query's communities can lie, and at which levels, from the friendships alone.

A community lies in the component of the p-core that holds the query, which is called its *region*.
"""

import numpy as np

from pncore.common.arrays import Mask
from pncore.graph import SignedGraph
from pncore.solvers.model.paths import reached
from pncore.solvers.paper.peeling import p_core


def region(graph: SignedGraph, query: tuple[int, ...], core: Mask) -> Mask:
    """Return the component of `core` that holds the whole query, or no node if there is none."""
    part = reached(graph.positive, query[:1], core)
    return part if part[list(query)].all() else np.zeros_like(part)


def highest_p(graph: SignedGraph, query: tuple[int, ...], within: Mask) -> int:
    """Return the greatest p at which the p-core of `within` has a region, or 0, by bisection."""
    low, high = 0, int(graph.positive.degrees()[list(query)].min())
    while low < high:
        middle = (low + high + 1) // 2
        found = region(graph, query, p_core(graph, middle, within)).any()
        low, high = (middle, high) if found else (low, middle - 1)
    return low


def least_n(graph: SignedGraph, members: Mask) -> int:
    """Return the least n that these nodes allow among themselves."""
    return int(graph.negative.degrees(members)[members].max(initial=0)) + 1
