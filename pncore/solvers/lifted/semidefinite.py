"""The semidefinite relaxation, in Burer and Monteiro's low-rank form.

The nodes that matter most get a vector z each, on the sphere through 0 and (1, 0, …). Then x is its
first entry, and y the product of two vectors. The other variables, the rows and the duals are the
linear program's. The vectors only steer the duals. A bound comes from a certificate alone: a
Cholesky factorisation that bounds the duals' quadratic form over all sets.
"""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from pncore.common.arrays import Floats, Ints
from pncore.common.kernels import edges, vector_kernel
from pncore.graph import Layer
from pncore.solvers import tuning
from pncore.solvers.lifted.linear import EPSILON, LinearProgram
from pncore.solvers.tuning import RANK


class Vectors(NamedTuple):
    """The vectors of the chosen nodes, and the edges among those nodes.

    Variables are numbered with the vectors' x first, and then the y of these edges.
    """

    z: Floats
    ends: Ints  # of each such edge
    arcs: Layer
    variable: Ints  # of each arc
    gradient: Floats  # room for one


class Semidefinite:
    """A linear program in which the most contested nodes have vectors in place of numbers.

    `improve` moves the program's point and duals, and `bound` turns the duals into a proven bound.
    """

    def __init__(self, program: LinearProgram) -> None:
        self._program, lifting = program, program.lifting
        self._nodes = _most_contested(program)
        self._number = np.full(lifting.size, -1)
        self._number[self._nodes] = np.arange(len(self._nodes))
        self._among = (self._number[lifting.first] >= 0) & (self._number[lifting.second] >= 0)
        self._edges = np.zeros(0, dtype=np.int64)
        # No vector may start at a pole, where it would stay.
        x = program.primal[self._nodes].clip(tuning.INTEGRALITY, 1 - tuning.INTEGRALITY)
        rest = program.rng.normal(size=(len(x), RANK - 1))
        rest *= (np.sqrt(x * (1 - x)) / np.linalg.norm(rest, axis=1))[:, None]
        self._vectors = self._with_edges(np.column_stack((x, rest)).astype(np.float32))

    def improve(self, count: int) -> None:
        """Take so many primal-dual steps."""
        program, size = self._program, len(self._nodes)
        self._vectors = vectors = self._with_edges(self._vectors.z)
        linear = np.append(self._number < 0, program.has_edge & ~self._among)
        variables = np.append(self._own_variables(), np.flatnonzero(linear))
        steps = program.steps_over(variables)
        load = 1 / steps.primal_step
        load = load[:size] + np.bincount(self._tails(), load[vectors.variable], size)
        inertia = (tuning.VECTOR_INERTIA * load).astype(np.float32)

        point, dual = program.point[variables].astype(np.float32), program.dual.astype(np.float32)
        _write_point(vectors, point)
        for _ in range(count):
            reduced_cost = steps.reduced_cost(dual)
            next_point = steps.next_point(point, reduced_cost)
            _move_vectors(vectors, reduced_cost, inertia)
            _write_point(vectors, next_point)
            point, dual = next_point, steps.next_dual(dual, point, next_point)
            if program.monitor.stopped:
                break
        program.point[variables], program.dual = point, dual.astype(np.float64)

    def bound(self, known: float) -> float:
        """Return a proven bound from the present duals, or `known` if that is no higher."""
        constant, reduced_cost = self._program.lagrangian()
        variables = self._own_variables()
        costs, reduced_cost[variables] = reduced_cost[variables], 0
        offset, form = self._in_signs(costs)
        constant += offset + self._program.greatest(reduced_cost)

        # If the vectors were the very best for these duals, this diagonal would just suffice.
        unit = self._best_unit_vectors(costs)
        diagonal = ((form @ unit) * unit).sum(axis=1)
        spread = np.abs(diagonal) + 1e-3
        for shift in tuning.CERTIFICATE_SHIFTS:
            shifted = diagonal + shift * len(diagonal) * spread / spread.sum()
            if constant + shifted.sum() >= known or self._program.monitor.stopped:
                break
            if (bound := constant + certified_bound(form, shifted)) < known:
                return bound
        return known

    def _with_edges(self, z: Floats) -> Vectors:
        """Take up the program's new edges. Vectors can have a negative product: rows forbid it."""
        program, lifting = self._program, self._program.lifting
        earlier, self._edges = self._edges, np.flatnonzero(program.has_edge & self._among)
        new = np.setdiff1d(self._edges, earlier, assume_unique=True)
        program.add(lifting.nonnegative(new[lifting.hostile[new]]))
        ends = self._number[np.array([lifting.first[self._edges], lifting.second[self._edges]])]
        arcs, edge = lifting.arcs(ends, len(z))
        variable, gradient = (len(z) + edge).astype(np.uint32), np.zeros(RANK, np.float32)
        return Vectors(z, ends.T.astype(np.uint32).ravel(), arcs, variable, gradient)

    def _own_variables(self) -> Ints:
        return np.append(self._nodes, self._program.lifting.size + self._edges)

    def _tails(self) -> Ints:
        return np.repeat(np.arange(len(self._nodes)), self._vectors.arcs.degrees())

    def _in_signs(self, costs: Floats) -> tuple[float, sparse.csr_array]:
        """Write costs · point as offset + sᵀ · form · s, where s = 2x − 1 has a last entry of 1."""
        size, vectors = len(self._nodes), self._vectors
        tails, heads, pairs = self._tails(), vectors.arcs.indices, costs[vectors.variable] / 8
        singles = costs[:size] / 4 + np.bincount(tails, pairs, size)
        nodes, last = np.arange(size), np.full(size, size)
        places = np.concatenate((tails, nodes, last)), np.concatenate((heads, last, nodes))
        values = np.concatenate((pairs, singles, singles))
        form = sparse.csr_array((values, places), shape=(size + 1, size + 1))
        return float(costs[:size].sum() / 2 + costs[size:].sum() / 4), form

    def _best_unit_vectors(self, costs: Floats) -> Floats:
        """Return the vectors' counterpart of s, after they have climbed with the duals fixed."""
        vectors = self._vectors._replace(z=self._vectors.z.copy())
        single, inertia = costs.astype(np.float32), np.full(len(self._nodes), 1e-6, np.float32)
        for _ in range(tuning.CERTIFICATE_SWEEPS):
            _move_vectors(vectors, single, inertia)
        pole = np.eye(1, RANK)
        return np.vstack((2 * vectors.z - pole, pole))


def certified_bound(form: sparse.csr_array, diagonal: Floats) -> float:
    """A bound on sᵀ · form · s over all s of ±1, or infinity if `diagonal` does not prove one.

    `form` is symmetric with a zero diagonal. If A = diag(diagonal) − form is positive
    semidefinite, the sum of `diagonal` is a bound. If a Cholesky factorisation of A merely runs to
    its end in floating point, A is within about (n + 1) · ε/2 · trace(A) of such a matrix in norm
    (Demmel's bound; Higham, Accuracy and Stability of Numerical Algorithms, chapter 10), and
    sᵀs = n. The margin is eight times that.
    """
    size, matrix = len(diagonal), (-form).toarray()
    np.fill_diagonal(matrix, diagonal)
    try:
        factor = np.linalg.cholesky(matrix)
    except np.linalg.LinAlgError:
        return np.inf
    if not np.isfinite(factor.diagonal()).all():
        return np.inf
    return float(diagonal.sum() * (1 + 4 * EPSILON * size * (size + 1)))


def _most_contested(program: LinearProgram) -> Ints:
    """Return the open nodes with the highest duals on their edges, above all fractional ones."""
    lifting, size, primal = program.lifting, program.lifting.size, program.primal
    on_edge = (abs(program.rows.matrix).T @ program.dual)[size:]
    weight = np.bincount(lifting.first, on_edge, size) + np.bincount(lifting.second, on_edge, size)
    weight = weight * (np.minimum(primal, 1 - primal) + tuning.INTEGRALITY)
    weight *= (program.upper - program.lower)[:size]
    nodes = np.argsort(-weight, kind="stable")[: tuning.MOST_VECTORS]
    return np.sort(nodes[weight[nodes] > 0])


@vector_kernel
def _move_vectors(state: Vectors, reduced_cost: Floats, inertia: Floats) -> None:
    """Turn each vector in turn towards its gradient, as far as its inertia lets it."""
    z, gradient, half = state.z, state.gradient, np.float32(0.5)
    for v in range(len(z)):
        for k in range(RANK):
            gradient[k] = inertia[v] * z[v, k]
        gradient[0] += reduced_cost[v] - half * inertia[v]
        for arc in edges(state.arcs, v):
            w, cost = state.arcs.indices[arc], reduced_cost[state.variable[arc]]
            for k in range(RANK):
                gradient[k] += cost * z[w, k]
        square = np.float32(1e-30)
        for k in range(RANK):
            square += gradient[k] * gradient[k]
        scale = half / np.sqrt(square)
        for k in range(RANK):
            z[v, k] = scale * gradient[k]
        z[v, 0] += half


@vector_kernel
def _write_point(state: Vectors, point: Floats) -> None:
    z = state.z
    for v in range(len(z)):
        point[v] = z[v, 0]
    for edge in range(len(state.ends) // 2):
        v, w, product = state.ends[2 * edge], state.ends[2 * edge + 1], np.float32(0)
        for k in range(RANK):
            product += z[v, k] * z[w, k]
        point[len(z) + edge] = product
