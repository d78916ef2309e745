"""Refine: start from DFBA, and swap nodes to enlarge the core."""

from dataclasses import replace

import numpy as np

from pncore.monitor import Monitor
from pncore.problem import Problem
from pncore.result import Solution
from pncore.solvers import annealing, dfba
from pncore.solvers.reduction import reduce


def run(problem: Problem, monitor: Monitor) -> Solution:
    start = dfba.run(problem, monitor)
    model = reduce(problem, start.trace.alive_after(0))
    if model is None:
        return replace(start, upper_bound=0)
    state = annealing.start_annealing(model, np.random.default_rng(problem.seed))
    annealing.move_to(state, start.members[model.nodes])
    rise, decay = np.full(2, 0.05), np.full(2, 0.05)
    for heat in np.linspace(0.3, 0.05, 20):
        annealing.sweep(state, 1000 * len(model.nodes), heat, rise, 0.02, decay, np.zeros(2))
    better = state.tally.best >= 0 and model.base + state.tally.best > start.members.sum()
    members = model.members(state.best) if better else start.members
    return replace(start, members=members, upper_bound=model.base + len(model.nodes))
