"""Suggest a query to start from: a node whose circle is tight, easy to read, and has a few foes.

The nodes are ranked by their coreness and their foes, and a circle is grown for the first few.
"""

import numpy as np

from pncore.community.circle.shrinking import CircleSearch
from pncore.graph import SignedGraph
from pncore.measures import coreness
from pncore.monitor import Monitor
from pncore.problem import Problem

TRIALS = 24
# Above this coreness a circle is seldom small. The size that reads best is a little above it.
HIGHEST_LEVEL, READABLE_SIZE = 7, 14


def suggested_query(graph: SignedGraph, n: int) -> int | None:
    """The best of a few likely nodes, or None if nobody has a friend."""
    level, friends = coreness(graph.positive), graph.positive.degrees()
    if not level.any():
        return None
    foes = graph.negative.degrees()
    has_foes = (foes > 0) & (foes <= friends / 3)
    closeness = np.where(level <= HIGHEST_LEVEL, level, HIGHEST_LEVEL - 1 - level / level.max())
    likely = np.lexsort((-friends, -(closeness + np.where(has_foes, 1.5, 0)), level == 0))[:TRIALS]

    def merit(node: int) -> tuple[float, ...]:
        search = CircleSearch(Problem(graph, int(level[node]), n, keep=(node,)), Monitor())
        if not search.grow():
            return (-np.inf,)
        size = len(search.members)
        among_others = 2 * size <= search.core.sum()
        return -max(size, READABLE_SIZE), among_others, level[node], has_foes[node], size

    return max(likely[level[likely] > 0].tolist(), key=merit)
