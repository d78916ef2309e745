"""Solve the relaxation before any branching, and state its findings about the graph's own nodes.

A node's reduced cost says how far the bound falls if the node takes its other side. So one
relaxation bounds, for every node at once, the sets with it and the sets without it.
"""

from dataclasses import dataclass

import numpy as np

from pncore.common.arrays import Floats, Ints
from pncore.monitor import Monitor
from pncore.problem import Problem
from pncore.solvers import tuning
from pncore.solvers.model.incumbent import Incumbent
from pncore.solvers.model.propagation import IN, OUT
from pncore.solvers.model.reduction import reduce
from pncore.solvers.model.rows import Model
from pncore.solvers.model.search_state import TOLERANCE, SearchState
from pncore.solvers.model.subproblem import Subproblem
from pncore.solvers.paper.peeling import p_core


@dataclass(frozen=True, eq=False)
class RootRelaxation:
    """The relaxation at the root, with an entry for each node of the graph in every array.

    Every largest valid set is a choice in `model`, and none is larger than `bound`. No valid set
    that holds v is larger than `bound_with[v]`, and none that lacks it is larger than
    `bound_without[v]`.
    """

    model: Model
    bound: int
    primal: Floats
    reduced_cost: Floats  # 0 for a node that is not open in the model
    bound_with: Ints
    bound_without: Ints


def relax_root(problem: Problem, rounds: int = tuning.ROOT_ROUNDS) -> RootRelaxation | None:
    """Return the relaxation, or None if plainly no set is valid. More `rounds` tighten it."""
    graph = problem.graph
    model = reduce(problem, p_core(graph, problem.p, ~graph.mask(problem.ban)))
    if model is None:
        return None
    search = SearchState(Incumbent(problem, graph.node_count, Monitor()), model)
    subproblem = Subproblem(search)
    if search.incumbent.bound == 0:
        return None
    bound = model.offset + [subproblem.bound(tuning.ROOT_STEPS) for _ in range(rounds)][-1]

    primal, reduced_cost = model.settled.astype(np.float64), np.zeros(graph.node_count)
    primal[model.nodes] = subproblem.primal
    reduced_cost[model.nodes] = subproblem.reduced_cost
    possible = model.members(subproblem.status != OUT)
    # A valid set that lacks such a node gains it from the reductions, and so is not a largest.
    certain = model.members(subproblem.status == IN)
    return RootRelaxation(
        model,
        int(_rounded_down(np.array(bound))),
        primal,
        reduced_cost,
        bound_with=_rounded_down(np.where(possible, bound + np.minimum(reduced_cost, 0), 0)),
        bound_without=_rounded_down(bound - np.maximum(reduced_cost, certain)),
    )


def _rounded_down(bounds: Floats) -> Ints:
    return np.floor(np.maximum(bounds, 0) + TOLERANCE).astype(np.int64)
