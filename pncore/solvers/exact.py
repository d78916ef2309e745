"""Exact: start from Refine, and let HiGHS close the gap to the bound."""

from dataclasses import replace

import numpy as np
from scipy import optimize, sparse

from pncore.monitor import Monitor
from pncore.problem import Problem
from pncore.result import Solution
from pncore.solvers import refine
from pncore.solvers.reduction import reduce


def run(problem: Problem, monitor: Monitor) -> Solution:
    start = refine.run(problem, monitor)
    model = reduce(problem, start.trace.alive_after(0))
    if model is None or start.members.sum() == start.upper_bound:
        return start
    foes = model.negative.degrees()
    rows = sparse.vstack(
        [
            sparse.diags_array(model.need * 1.0) - model.positive.matrix() * 1.0,
            sparse.diags_array((foes - model.room) * 1.0) + model.negative.matrix(),
        ]
    )
    found = optimize.milp(
        -np.ones(len(foes)),
        constraints=optimize.LinearConstraint(rows, ub=np.append(0 * foes, foes)),
        integrality=1,
        bounds=optimize.Bounds(model.forced, 1),
        options={"time_limit": problem.time_limit or 60, "mip_rel_gap": 0},
    )
    if found.status == 2:
        return replace(start, upper_bound=0)
    if found.status != 0:
        return replace(start, interrupted=True)
    members = model.members(found.x > 0.5)
    return replace(start, members=members, upper_bound=int(members.sum()))
