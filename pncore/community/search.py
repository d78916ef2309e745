"""Find the strictest level at which the query has a community, and the largest one there."""

import time
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from pncore.arrays import Mask, frozen
from pncore.community.answer import Community, Parameter
from pncore.community.level import Level
from pncore.community.obstacles import explain, highest_p, least_n, region
from pncore.errors import PncoreError
from pncore.graph import SignedGraph
from pncore.monitor import Monitor
from pncore.problem import Problem
from pncore.result import Result
from pncore.solvers.registry import DEFAULT_ALGORITHM, algorithm_named
from pncore.solvers.runner import warm_up
from pncore.solvers.standing import Deadline


def find_community(
    graph,
    query,
    *,
    n=None,
    p=None,
    algorithm=DEFAULT_ALGORITHM,
    r=2,
    seed=0,
    effort=1.0,
    time_limit=None,
    monitor=None,
) -> Community:
    if (p is None) == (n is None):
        raise PncoreError("Give either n, to find the greatest p, or p, to find the least n.")
    problem = Problem(
        graph,
        1 if p is None else p,
        1 if n is None else n,
        r,
        seed,
        effort,
        time_limit,
        graph.nodes(query),
    )
    optimised = "p" if p is None else "n"
    return _search(problem, algorithm, optimised, _levels(problem, optimised), monitor)


def community_at(
    graph,
    query,
    p,
    n,
    *,
    algorithm=DEFAULT_ALGORITHM,
    r=2,
    seed=0,
    effort=1.0,
    time_limit=None,
    monitor=None,
) -> Community:
    problem = Problem(graph, p, n, r, seed, effort, time_limit, graph.nodes(query))
    return _search(problem, algorithm, None, [problem], monitor)


def ladder(community: Community, monitor: Monitor | None = None) -> Iterator[Community]:
    if community.result is None:
        return
    yield community
    name = community.optimised
    if name is None:
        return
    levels = _levels(community.problem, name)
    easier = levels[
        [getattr(level, name) for level in levels].index(getattr(community, name)) + 1 :
    ]
    for at in np.unique(np.linspace(0, len(easier) - 1, min(20, len(easier))).astype(int)):
        community = _search(
            easier[at], community.algorithm, name, [easier[at]], monitor, community.members
        )
        if community.interrupted:
            return
        yield community


def _levels(problem: Problem, optimised: Parameter) -> list[Problem]:
    graph, query = problem.graph, problem.keep
    if optimised == "p":
        return [replace(problem, p=p) for p in range(max(1, highest_p(graph, query)), 0, -1)]
    part = region(graph, query, problem.p)
    return [
        replace(problem, n=n) for n in range(1, 2 if part is None else least_n(graph, part) + 1)
    ]


def _search(problem, algorithm, optimised, levels, monitor, known: Mask | None = None) -> Community:
    chosen = algorithm_named(algorithm)
    warm_up(chosen.name)
    started, watch = time.perf_counter(), Deadline(monitor or Monitor(), problem.time_limit)
    proven = True
    for at in levels:
        level = Level(at, chosen, watch)
        standing = level.standing
        if known is not None:
            standing.offer(known)
        level.search()
        if standing.size:
            seconds, members = time.perf_counter() - started, frozen(standing.members)
            result = Result(
                at, chosen.name, members, level.trace, standing.bound, seconds, standing.interrupted
            )
            return Community(
                at,
                chosen.name,
                optimised,
                at.p,
                at.n,
                members,
                result,
                proven,
                result.optimal,
                seconds,
                standing.interrupted,
            )
        proven = standing.bound == 0
        if standing.interrupted:
            break
    p, n = (None if optimised == name else getattr(problem, name) for name in "pn")
    return Community(
        problem,
        chosen.name,
        optimised,
        p,
        n,
        standing.members,
        None,
        proven,
        proven,
        time.perf_counter() - started,
        standing.interrupted,
        *explain(levels[-1], proven, standing.interrupted),
    )
