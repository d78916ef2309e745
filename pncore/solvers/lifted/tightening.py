"""The order in which the lifted bounds are worked out: cycle cuts first, and then vectors.

Each stage runs in rounds until its bound stalls. The stages are generators, so that the caller sees
each round's bound and may stop after any of them.
"""

from collections.abc import Iterator

import numpy as np

from pncore.solvers import tuning
from pncore.solvers.lifted.linear import LinearProgram
from pncore.solvers.lifted.semidefinite import Semidefinite


def ever_tighter_bounds(program: LinearProgram) -> Iterator[float]:
    """Yield the best bound on a choice after each round. `program.primal` follows along."""
    bound = np.inf
    for bound in with_cycle_cuts(program):
        yield bound
    yield from with_vectors(program, bound)


def with_cycle_cuts(program: LinearProgram) -> Iterator[float]:
    bounds = [program.bound()]
    while not _has_stalled(bounds, *tuning.LINEAR_STALL):
        program.add_model_rows()
        if len(bounds) > 1:
            program.renew_cuts()
        program.improve(tuning.LINEAR_STEPS)
        bounds.append(min(bounds[-1], program.bound()))
        yield bounds[-1]


def with_vectors(program: LinearProgram, known: float) -> Iterator[float]:
    relaxation, bounds = Semidefinite(program), [known]
    while not _has_stalled(bounds, *tuning.SEMIDEFINITE_STALL):
        for _ in range(tuning.ROUNDS_PER_CERTIFICATE):
            program.add_model_rows()
            program.renew_cuts()
            relaxation.improve(tuning.SEMIDEFINITE_STEPS)
            yield bounds[-1]
        bounds.append(relaxation.bound(bounds[-1]))
        yield bounds[-1]


def _has_stalled(bounds: list[float], rounds: int, share: float) -> bool:
    """Whether the last `rounds` gained no more than this share of all that was gained."""
    if len(bounds) <= rounds:
        return False
    return bounds[-1 - rounds] - bounds[-1] <= share * (bounds[0] - bounds[-1])
