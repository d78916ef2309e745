"""A profile is a node's values over items, from which the scores of its pairs are computed."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from scipy import sparse

from pncore.common.arrays import Floats, Ints, Mask
from pncore.metadata.history import History
from pncore.scores.similarity import Similarities, similarities

# The pairs grow with the square of the nodes. So many have 12.5 million.
MOST_NODES = 5000
_USUAL_SHARED = 10


@dataclass(frozen=True, eq=False)
class Profiles:
    """A member's votes, a stock's returns: a row of values for each node of a graph.

    `values` stores what is known, zeros included, and nothing for a missing value. `min_shared` is
    None where it follows the number of items. `times` has an entry for each item, if items have
    times; its ends and signs are not used.
    """

    values: sparse.csr_array
    similarity: str
    min_shared: int | None = None
    times: History | None = None

    @property
    def item_count(self) -> int:
        return int(self.values.shape[1])

    @property
    def least_shared(self) -> int:
        """The fewest shared items that give a pair a score: by default 10, or half if fewer."""
        return self.min_shared or max(1, min(_USUAL_SHARED, (self.item_count + 1) // 2))

    def pairs(self) -> Similarities:
        """Compute the score of every pair that has one."""
        return similarities(self.values, self.similarity, self.least_shared)

    def on_items(self, items: Ints) -> Profiles:
        """Return the same nodes, with these items only."""
        times = self.times and self.times.rows(items)
        return replace(self, values=self.values[:, items], times=times)

    def among(self, members: Mask) -> Profiles:
        """Return the profiles of the members, renumbered as in the subgraph."""
        return replace(self, values=self.values[np.flatnonzero(members)])

    def renumbered(self, number: Ints, node_count: int) -> Profiles:
        """Return the same profiles in a larger graph, where node v has become `number[v]`."""
        counts = np.zeros(node_count, np.int64)
        counts[number] = np.diff(self.values.indptr)
        rows = self.values[np.argsort(number)]
        return replace(self, values=stored_values(rows.data, rows.indices, counts, self.item_count))


def stored_values(values: Floats, items: Ints, counts: Ints, item_count: int) -> sparse.csr_array:
    """Return the matrix in which each node in turn has the next `counts[node]` entries."""
    starts = np.append(0, np.cumsum(counts)).astype(np.int32)
    shape = len(counts), item_count
    return sparse.csr_array((values, items.astype(np.int32, copy=False), starts), shape=shape)


def item_times(start: Floats, **details: Any) -> History:
    """Return the items' times as rows without edges, which a timeline can cut into periods.

    `details` are the fields of `History` that describe the times.
    """
    nobody = np.zeros(len(start), np.int32)
    return History(nobody, nobody, nobody == 0, start, **details)
