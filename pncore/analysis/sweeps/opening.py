"""This module finds a telling setting of p and n at which to open a network.

A setting is telling if the foes remove at least a tenth of the p-core and leave a core. It is ideal
if p removes some nodes too, and the core is sizeable. The search begins at a usual setting and
ends at the first ideal one. For each p it bisects n between values that are too strict and values
that are too mild, since the largest core can only grow with n.
"""

import math
import time
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from pncore.analysis.sweeps.plans import spread
from pncore.common.arrays import Ints
from pncore.graph import SignedGraph
from pncore.measures import coreness
from pncore.problem import Problem
from pncore.solvers.runner import solve_problem, warm_up

# The greatest share of the p-core that a telling core keeps, and of the nodes that p keeps if it
# is to count as biting.
MOST_KEPT, MOST_KEPT_BY_P = 0.9, 0.97
# A sizeable core has these shares of the p-core and of all nodes.
LEAST_OF_P_CORE, LEAST_OF_NODES = 1 / 3, 1 / 20
# A core that is not proven may be too small by this share of the p-core, by who found it.
_DOUBT = {"dfba": 0.07, "refine": 0.02}
# DFBA often removes far too much, so a brief search checks it, up to this many edges in the p-core.
_SEARCHED_EDGES, _EFFORT = 100_000, 0.05
# Seconds of processor time, with a telling setting in hand and without.
_SECONDS_CONTENT, _SECONDS_AT_MOST = 0.3, 0.7
# The values of p that are tried first, so that a long range is covered before the time is up.
_FIRST_VALUES = 12


@dataclass(frozen=True)
class Opening:
    """An opening is a setting with the sizes that were found there.

    `is_sure` says that a better core, if there is one, would hardly spoil a telling setting.
    """

    p: int
    n: int
    nodes: int
    p_core: int
    size: int
    is_sure: bool

    @property
    def is_telling(self) -> bool:
        return 0 < self.size <= MOST_KEPT * self.p_core

    @property
    def p_bites(self) -> bool:
        return self.p_core <= MOST_KEPT_BY_P * self.nodes

    @property
    def is_sizeable(self) -> bool:
        return self.size >= max(LEAST_OF_P_CORE * self.p_core, LEAST_OF_NODES * self.nodes, 1)

    @property
    def merits(self) -> tuple[bool, ...]:
        """What speaks for the setting, the weightiest first. An ideal one has them all."""
        sure = self.is_telling and self.is_sure
        bitten = self.size < self.p_core
        return (self.size > 0, self.is_telling, sure, self.is_sizeable, bitten, self.p_bites)

    @property
    def reason(self) -> str:
        """One short line that says why the network opens here."""
        if not self.is_telling:
            return "No setting was found where foes remove a tenth and leave a core."
        if all(self.merits):
            return "Chosen because both rules bite here and a sizeable core remains."
        return "Chosen because foes remove a tenth or more and leave a core."


def telling_setting(graph: SignedGraph, p: int, n: int, *, search: bool = True) -> Opening:
    """Find the best setting near the given `p` and `n`, in under a second of processor time.

    Without `search`, DFBA alone judges the settings.

    >>> from pncore.example import example_graph
    >>> found = telling_setting(example_graph(), p=2, n=5)
    >>> found.p, found.n, found.p_core, found.size
    (2, 3, 9, 8)
    """
    warm_up("refine" if search else "dfba")
    depth = coreness(graph.positive)
    best = Opening(p, n, graph.node_count, int((depth >= p).sum()), 0, is_sure=False)
    started = time.thread_time()
    for value in _values_of_p(depth, p):
        for tried in _bisect_n(graph, depth, value, n, search):
            if tried.merits > best.merits:
                best = tried
            allowed = _SECONDS_CONTENT if best.is_telling else _SECONDS_AT_MOST
            is_enough = all(best.merits) or (best.is_sizeable and not graph.negative.edge_count)
            if is_enough or time.thread_time() - started > allowed:
                return best
    return best


def _values_of_p(depth: Ints, usual: int) -> list[int]:
    """All values with a p-core, by their distance from the first from `usual` on that bites."""
    most = int(depth.max(initial=0))
    if not most:
        return []
    first_to_bite = int(np.quantile(depth, 1 - MOST_KEPT_BY_P, method="higher")) + 1
    start = max(usual, first_to_bite) if first_to_bite <= most else usual
    early = {start, *spread(1, most, _FIRST_VALUES)}
    return sorted(range(1, most + 1), key=lambda p: (p not in early, abs(p - start)))


def _bisect_n(graph: SignedGraph, depth: Ints, p: int, n: int, search: bool) -> Iterator[Opening]:
    p_core = depth >= p
    friends, foes = (layer.degrees(p_core)[p_core] for layer in (graph.positive, graph.negative))
    search = search and friends.sum() + foes.sum() <= 2 * _SEARCHED_EDGES
    # Beyond the most foes that any node has, n removes nobody.
    low, high = 1, max(int(foes.max()), 1)
    n = min(n, high)
    while low <= high:
        tried = _try(Problem(graph, p, n, effort=_EFFORT, time_limit=_SECONDS_AT_MOST), search)
        yield tried
        if tried.size and not (tried.is_telling and tried.is_sure):
            high = n - 1
        elif not tried.is_sizeable:
            low = n + 1
        else:
            return
        n = round(math.sqrt(low * high))


def _try(problem: Problem, search: bool) -> Opening:
    result = solve_problem(problem, "dfba")
    p_core = int(result.p_core.sum())
    if search and not result.optimal and result.size <= MOST_KEPT * p_core:
        result = solve_problem(problem, "refine")
    at_most = min(result.upper_bound, result.size + _DOUBT[result.algorithm] * p_core)
    is_sure = at_most <= MOST_KEPT * p_core and not result.interrupted
    return Opening(problem.p, problem.n, problem.graph.node_count, p_core, result.size, is_sure)
