"""Solve many values of p and n as one grid, in which Refine and Exact help each other's cells.

A valid set stays valid when p falls or n rises. So a cell's set counts for all easier cells, and
its bound for all stricter ones. Cells are solved from the easiest on, each from the set and the
bound of its two easier neighbours. The outcome depends on the grid alone, never on timing.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from pncore.common.arrays import Ints

# Refine's grid has the budget of this many single runs. More proves more cells, and is slower.
FULL_RUNS = 12
# However many cells there are, each has this share of a single run's effort.
LEAST_EFFORT = 0.05

Cell = tuple[int, int]


@dataclass(frozen=True)
class ParameterGrid:
    """The values of p and of n, both ascending, whose combinations are the cells of a grid."""

    p: tuple[int, ...]
    n: tuple[int, ...]

    def __len__(self) -> int:
        return len(self.p) * len(self.n)

    @property
    def effort(self) -> float:
        """Each cell's share of the effort of a single run.

        >>> ParameterGrid((1, 2), (1, 2)).effort, ParameterGrid(tuple(range(1, 13)), (1, 2)).effort
        (1, 0.5)
        """
        return min(1, max(FULL_RUNS / len(self), LEAST_EFFORT))

    def easier_neighbours(self, p: int, n: int) -> Iterator[Cell]:
        """Yield the cells with the next lower p and with the next higher n, where they exist."""
        column, row = self.p.index(p), self.n.index(n)
        if column > 0:
            yield self.p[column - 1], n
        if row + 1 < len(self.n):
            yield p, self.n[row + 1]

    def best_sizes(self, sizes: dict[Cell, int]) -> dict[Cell, int]:
        """For each of these cells, the largest size in it or in a stricter one.

        >>> ParameterGrid((1, 2), (1, 2)).best_sizes({(1, 2): 5, (2, 1): 6, (1, 1): 7})
        {(1, 2): 7, (2, 1): 6, (1, 1): 7}
        """
        cells = np.array(list(sizes)).reshape(-1, 2)
        at = np.searchsorted(self.p, cells[:, 0]), np.searchsorted(self.n, cells[:, 1])
        table: Ints = np.zeros((len(self.p), len(self.n)), dtype=np.int64)
        table[at] = list(sizes.values())
        table = np.maximum.accumulate(np.maximum.accumulate(table[::-1])[::-1], axis=1)
        return dict(zip(sizes, table[at].tolist(), strict=True))
