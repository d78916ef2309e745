"""The lifted model: linear inequalities in a variable for each node and one for each edge.

A node's x is 1 if it is inside, and an edge's y stands for the product of its ends' x. A *point*
lists the x and then the y. Every inequality made here holds at the point of every valid choice, so
any selection of them is a relaxation.
"""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from pncore.common.arrays import Floats, Ints, Mask
from pncore.graph import Layer
from pncore.solvers.model.rows import Model


class Inequalities(NamedTuple):
    """The sparse system matrix · point ≤ limit."""

    matrix: sparse.csr_array
    limit: Floats

    def excess(self, point: Floats) -> Floats:
        return self.matrix @ point - self.limit

    def where(self, wanted: Mask) -> "Inequalities":
        return Inequalities(self.matrix[np.flatnonzero(wanted)], self.limit[wanted])


def stacked(*parts: Inequalities) -> Inequalities:
    matrices, limits = zip(*parts, strict=True)
    return Inequalities(sparse.vstack(matrices, format="csr"), np.concatenate(limits))


class Lifting:
    """The variables of a lifted model, and the source of all inequalities about them.

    Each edge that the model's rows list gets one number, with its ends in `first` and `second`.
    `model_rows` holds the model's own rows, which are linear in x and y.
    """

    def __init__(self, model: Model) -> None:
        rows, self.size = model.rows, model.size
        row = np.repeat(np.arange(len(rows.owner)), rows.entries.degrees())
        ends = rows.owner[row], rows.entries.indices.astype(np.int64)
        keys = 2 * (np.minimum(*ends) * self.size + np.maximum(*ends)) + rows.hostile[row]
        keys, edge = np.unique(keys, return_inverse=True)
        self.first, self.second = np.divmod(keys // 2, max(1, self.size))
        self.hostile: Mask = keys % 2 == 1
        self.width = self.size + len(keys)

        # Σ y ≤ allowance · x over the foes, and Σ (x − y) ≤ allowance · x over the friends.
        own = np.where(rows.hostile, 0, rows.entries.degrees()) - rows.allowance
        values = np.append(np.where(rows.hostile[row], 1.0, -1.0), own)
        places = np.append(row, np.arange(len(own))), np.append(self.size + edge, rows.owner)
        matrix = sparse.csr_array((values, _narrow(*places)), shape=(len(own), self.width))
        self.model_rows = Inequalities(matrix, np.zeros(len(own)))

    def point(self, primal: Floats) -> Floats:
        """Return the point with these x, and with each y as favourable as its ends allow."""
        a, b = primal[self.first], primal[self.second]
        return np.append(primal, np.where(self.hostile, np.maximum(0, a + b - 1), np.minimum(a, b)))

    def products(self, edges: Ints) -> Inequalities:
        """Return McCormick's inequalities: y ≤ either x for friends, and y ≥ x + x − 1 for foes."""
        friends, foes = edges[~self.hostile[edges]], edges[self.hostile[edges]]
        return stacked(
            Inequalities(self._per_edge(friends, -1, 0, 1), np.zeros(len(friends))),
            Inequalities(self._per_edge(friends, 0, -1, 1), np.zeros(len(friends))),
            Inequalities(self._per_edge(foes, 1, 1, -1), np.ones(len(foes))),
        )

    def nonnegative(self, edges: Ints) -> Inequalities:
        return Inequalities(self._per_edge(edges, 0, 0, -1), np.zeros(len(edges)))

    def frustration(self, point: Floats) -> Floats:
        """Return 1 for friends of whom just one is inside and for foes on the same side, else 0.

        At a fractional point the values lie in between.
        """
        apart = point[self.first] + point[self.second] - 2 * point[self.size :]
        return np.where(self.hostile, 1 - apart, apart)

    def cycle_cuts(self, cycles: Ints) -> Inequalities:
        """Return cuts that say that a cycle with an odd number of foe edges has a frustrated edge.

        Each row of `cycles` lists the edges of one, padded with -1.
        """
        cycle, place = np.nonzero(cycles >= 0)
        edges = cycles[cycle, place]
        halves = np.where(self.hostile[edges], 0.5, -0.5)
        places = _narrow(cycle, np.arange(len(edges)))
        sums = sparse.csr_array((halves, places), shape=(len(cycles), len(edges)))
        foes = np.bincount(cycle, self.hostile[edges], len(cycles))
        return Inequalities(sums @ self._per_edge(edges, 1, 1, -2), (foes - 1) / 2)

    @staticmethod
    def arcs(ends: Ints, size: int) -> tuple[Layer, Ints]:
        """Return the neighbours of `size` nodes, given two rows of ends, and each arc's edge."""
        order = np.argsort(ends.ravel(), kind="stable")
        starts = np.append(0, np.cumsum(np.bincount(ends.ravel(), minlength=size)))
        heads, edge = ends[::-1].ravel(), np.tile(np.arange(ends.shape[1]), 2)
        return Layer(starts, heads[order].astype(np.uint32)), edge[order]

    def _per_edge(self, edges: Ints, first: int, second: int, product: int) -> sparse.csr_array:
        """Return a row for each edge, with these coefficients for its two x and its y."""
        columns = np.column_stack((self.first[edges], self.second[edges], self.size + edges))
        values = np.tile(np.array([first, second, product], dtype=np.float64), len(edges))
        layout = _narrow(columns.ravel(), 3 * np.arange(len(edges) + 1))
        matrix = sparse.csr_array((values, *layout), shape=(len(edges), self.width))
        matrix.eliminate_zeros()
        return matrix


def _narrow(*indices: Ints) -> tuple[Ints, ...]:
    return tuple(array.astype(np.int32) for array in indices)
