"""The lifted linear program, solved by primal-dual steps between rounds of cuts.

The program starts without rows. The model's rows join as they become tight, and cycle cuts come and
go. The steps need not converge: any duals of 0 or more prove a Lagrangian bound, which is worked
out in double precision with a margin for rounding.
"""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from pncore.common.arrays import Floats, Ints
from pncore.monitor import Monitor
from pncore.solvers import tuning
from pncore.solvers.lifted.cycles import violated_cycles
from pncore.solvers.lifted.inequalities import Inequalities, Lifting, stacked
from pncore.solvers.model.propagation import IN, OUT
from pncore.solvers.model.rows import Model

EPSILON = float(np.finfo(np.float64).eps)


class Steps(NamedTuple):
    """The program over some of its variables, with the step sizes of the primal-dual method.

    It is in single precision, which no bound relies on. The step sizes are those of Pock and
    Chambolle's diagonal preconditioning.
    """

    matrix: sparse.csr_array
    transposed: sparse.csc_array
    limit: Floats
    objective: Floats
    lower: Floats
    upper: Floats
    primal_step: Floats
    dual_step: Floats

    def reduced_cost(self, dual: Floats) -> Floats:
        return self.objective - self.transposed @ dual

    def next_point(self, point: Floats, reduced_cost: Floats) -> Floats:
        moved = point + self.primal_step * reduced_cost
        return np.minimum(np.maximum(moved, self.lower, out=moved), self.upper, out=moved)

    def next_dual(self, dual: Floats, point: Floats, next_point: Floats) -> Floats:
        excess = self.matrix @ (2 * next_point - point) - self.limit
        return np.maximum(0, dual + self.dual_step * excess)


class LinearProgram:
    """The program that maximises the sum of the x, with its present `point` and `dual` values.

    `rows` holds the cuts, and those of the model's rows that came near to breaking. `has_edge`
    marks the y that these rows name.
    """

    def __init__(
        self, model: Model, status: Ints, primal: Floats, seed: int, monitor: Monitor | None = None
    ) -> None:
        """Start from the values `primal`. Only choices that respect `status` count."""
        self.monitor = monitor or Monitor()
        self.lifting = lifting = Lifting(model)
        self.rng = np.random.default_rng(seed)
        edges = len(lifting.hostile)
        self.lower = np.append(status == IN, np.zeros(edges))
        self.upper = np.append(status != OUT, np.ones(edges))
        self._objective = np.append(np.ones(model.size), np.zeros(edges))
        self.point = lifting.point(primal)
        self.rows = Inequalities(sparse.csr_array((0, lifting.width)), np.zeros(0))
        self.dual: Floats = np.zeros(0)
        self.has_edge = np.zeros(edges, dtype=np.bool_)
        self._is_cut = np.zeros(0, dtype=np.bool_)
        self._has_row = np.zeros(len(lifting.model_rows.limit), dtype=np.bool_)

    @property
    def primal(self) -> Floats:
        return self.point[: self.lifting.size]

    def add(self, rows: Inequalities, are_cuts: bool = False) -> None:
        self.rows = stacked(self.rows, rows)
        self.dual = np.append(self.dual, np.zeros(len(rows.limit)))
        self._is_cut = np.append(self._is_cut, np.full(len(rows.limit), are_cuts))

    def add_model_rows(self) -> None:
        """Add the model's rows that are nearly tight, with their edges. Most never are."""
        lifting, size = self.lifting, self.lifting.size
        np.copyto(self.point[size:], lifting.point(self.primal)[size:], where=~self.has_edge)
        new = ~self._has_row & (lifting.model_rows.excess(self.point) > -tuning.ROW_SLACK)
        rows = lifting.model_rows.where(new)
        listed = np.bincount(rows.matrix.indices, minlength=lifting.width)[size:] > 0
        self.add(stacked(rows, lifting.products(np.flatnonzero(listed & ~self.has_edge))))
        self._has_row |= new
        self.has_edge |= listed

    def renew_cuts(self) -> None:
        """Drop the cuts that are slack and have a dual of 0, and add violated ones."""
        tight = self.rows.excess(self.point) > -tuning.CUT_SLACK
        stays = ~self._is_cut | (self.dual > 0) | tight
        self.rows, self.dual = self.rows.where(stays), self.dual[stays]
        self._is_cut = self._is_cut[stays]
        cycles = violated_cycles(self.lifting, self.point, self.has_edge, self.rng)
        self.add(self.lifting.cycle_cuts(cycles), are_cuts=True)

    def steps_over(self, variables: Ints) -> Steps:
        """Prepare the steps over `variables`, which must hold all that the rows name."""
        matrix = self.rows.matrix[:, variables].astype(np.float32)
        sizes, weight = abs(matrix), tuning.DUAL_WEIGHT
        scale = np.where(self._is_cut, tuning.CUT_WEIGHT, 1)
        vectors = (
            self.rows.limit,
            *(values[variables] for values in (self._objective, self.lower, self.upper)),
            1 / (weight * np.maximum(sizes.T @ scale, 1)),
            weight * scale / np.maximum(sizes.sum(axis=1), 1),
        )
        return Steps(matrix, matrix.T, *(vector.astype(np.float32) for vector in vectors))

    def improve(self, count: int) -> None:
        """Take so many steps, at least one."""
        variables = np.flatnonzero(np.append(np.ones(self.lifting.size, np.bool_), self.has_edge))
        steps = self.steps_over(variables)
        point, dual = self.point[variables].astype(np.float32), self.dual.astype(np.float32)
        for _ in range(count):
            next_point = steps.next_point(point, steps.reduced_cost(dual))
            next_dual = steps.next_dual(dual, point, next_point)
            point += tuning.OVER_RELAXATION * (next_point - point)
            dual += tuning.OVER_RELAXATION * (next_dual - dual)
            if self.monitor.stopped:
                break
        self.point[variables], self.dual = next_point, next_dual.astype(np.float64)

    def lagrangian(self) -> tuple[float, Floats]:
        """Return a constant and reduced costs. No valid choice exceeds constant + costs · point.

        That holds for any duals of 0 or more. The constant has a margin for the worst rounding in
        any sum of these terms.
        """
        (matrix, limit), dual = self.rows, self.dual
        magnitude = (dual * (abs(matrix).sum(axis=1) + np.abs(limit))).sum() + self.lifting.size
        margin = 4 * EPSILON * (len(dual) + self.lifting.width) * magnitude
        return float((dual * limit).sum() + margin), self._objective - matrix.T @ dual

    def greatest(self, reduced_cost: Floats) -> float:
        """Return the most that reduced costs · point can be, with each variable in its range."""
        return float((reduced_cost * np.where(reduced_cost > 0, self.upper, self.lower)).sum())

    def bound(self) -> float:
        constant, reduced_cost = self.lagrangian()
        return constant + self.greatest(reduced_cost)
