"""Prove a circle smallest, which is what Exact adds to the search for one.

Our own branching goes first. If that does not settle the size, HiGHS gets an integer program over
the nodes that are near enough to the query, and runs until the size and the lower bound meet.
"""

import contextlib
import math
import warnings
from typing import Any

import numpy as np

from pncore.common.arrays import Ints, Mask
from pncore.community.circle.shrinking import CircleSearch, least_size
from pncore.community.circle.surroundings import rows_of, small_subgraph
from pncore.graph import SignedGraph
from pncore.solvers.exact.highs import BOUND_MARGIN, WHOLE_OBJECTIVE
from pncore.solvers.exact.highs_process import run_highs
from pncore.solvers.exact.integer_program import constraints
from pncore.solvers.model.paths import reached
from pncore.solvers.model.rows import Cut, Rows, interleaved
from pncore.solvers.paper.peeling import p_core

# The branching's work before HiGHS takes over. It wins while a circle is little above p nodes.
BRANCHING_WORK = 2e7


def prove_smallest(search: CircleSearch) -> None:
    """Work until the search's circle is proven smallest, or the run is stopped."""
    search.monitor.report(stage="Branching", fraction=None)
    search.branch(BRANCHING_WORK)
    if search.goes_on():
        search.monitor.report(stage="Solving with HiGHS")
        solve_with_highs(search)


def solve_with_highs(search: CircleSearch) -> None:
    """HiGHS leaves out as many nodes as it can. A set that falls apart gets a cut and a rerun."""
    nodes = np.flatnonzero(_within_reach(search))
    graph = small_subgraph(search.problem.graph, nodes)
    query = np.searchsorted(nodes, search.problem.keep)
    cuts: list[Cut] = []
    while search.goes_on():
        known, ending = len(cuts), ""
        task = _task(search, graph, query, np.isin(nodes, list(search.members)), cuts)
        with contextlib.closing(run_highs(task, search.goes_on)) as messages:
            for kind, value in messages:
                if kind == "bound" and math.isfinite(value):
                    least = len(nodes) - math.floor(value + BOUND_MARGIN)
                    if least > len(search.members):
                        ending = "it ruled out a circle that is verified to be valid"
                        break
                    search.tighten(least)
                elif kind == "solution":
                    search.offer(nodes[value < 0.5].tolist())
                    cuts += _cuts(graph, query, value < 0.5)
                elif kind == "end":
                    ending = value
        if search.goes_on() and len(cuts) == known:
            warnings.warn(f"HiGHS gave up before a proof: {ending}.", RuntimeWarning, stacklevel=2)
            search.interrupted = True


def _within_reach(search: CircleSearch) -> Mask:
    """The nodes that are near enough to the query to be in a circle no larger than the best."""
    problem, graph = search.problem, search.problem.graph
    front, distance = np.array(problem.keep[:1]), 1
    near = graph.mask(front)
    while len(front) and least_size(problem.p, distance) <= len(search.members):
        ends = np.unique(rows_of(graph.positive, front)[1])
        front, distance = ends[search.core[ends] & ~near[ends]], distance + 1
        near[front] = True
    return p_core(graph, problem.p, near)


def _task(
    search: CircleSearch, graph: SignedGraph, query: Ints, best: Mask, cuts: list[Cut]
) -> dict[str, Any]:
    """The usual rows, with each variable turned round so that 1 means outside."""
    entries = interleaved(graph.positive, graph.negative)
    rows = Rows.of_nodes(entries, entries, need=search.problem.p, room=search.problem.n - 1)
    matrix, limit = constraints(rows.with_cuts(cuts) if cuts else rows, graph.node_count)
    return {
        "lower": np.zeros(graph.node_count),
        "upper": 1.0 - graph.mask(query),
        "rows": (matrix.indptr, matrix.indices, -matrix.data),
        "limit": limit - matrix.sum(axis=1),
        "guess": 1.0 - best,
        "options": WHOLE_OBJECTIVE,
    }


def _cuts(graph: SignedGraph, query: Ints, chosen: Mask) -> list[Cut]:
    """A part that holds only some of the query needs one of its friends outside it."""
    parts = ((int(v), reached(graph.positive, [v], chosen)) for v in query)
    return [
        (v, np.flatnonzero(~part & (graph.positive.degrees(part) > 0)))
        for v, part in parts
        if not part[query].all()
    ]
