"""Diving: round the relaxation a little at a time.

Each round fixes the least favoured fractional nodes out, propagates, and solves the relaxation
again, so that the others can adapt. It never backtracks, and may end on an invalid choice.
"""

import numpy as np

from pncore.solvers import tuning
from pncore.solvers.model.propagation import IN, OUT
from pncore.solvers.model.subproblem import Subproblem


def dive(
    subproblem: Subproblem,
    fraction: float,
    dual_exponent: float,
    noise: float,
    foe_exponent: float = 0.0,
) -> None:
    """Fix nodes until no conflict is left undecided, or until none of the choices is valid.

    Each round drops a `fraction` of the undecided nodes: those with the least primal values, and
    with `dual_exponent` above 0, those with high duals. The relaxation is too kind to nodes whose
    foes are half inside, and `foe_exponent` shifts that weight to the foes' pressure.
    """
    search = subproblem.search
    in_conflict = search.model.in_conflict
    while search.incumbent.goes_on():
        subproblem.bound(tuning.DIVE_STEPS)
        search.work += 40_000 + 3 * search.model.size
        undecided = np.flatnonzero(subproblem.undecided & in_conflict)
        if not len(undecided):
            return
        dual_sum = subproblem.relaxation.dual_sum[undecided] + 0.01
        weight = dual_sum**dual_exponent
        if foe_exponent:
            weight *= ((subproblem.foe_pressure()[undecided] + 0.01) / dual_sum) ** foe_exponent
        jitter = 1 + noise * search.rng.random(len(undecided))
        order = np.argsort((subproblem.primal[undecided] - 1) * weight * jitter, kind="stable")
        batch = undecided[order[: 1 + int(fraction * len(undecided))]]
        if subproblem.fix(batch, OUT):
            continue
        if not all(subproblem.fix([v], OUT) or subproblem.fix([v], IN) for v in batch):
            return
