"""Turn what a search found into an answer, after checking it with code that no search uses.

A set that is invalid or disconnected raises an error here, so it can never reach a user.
"""

import time
from dataclasses import dataclass, field, replace

import numpy as np

from pncore.common.arrays import Mask, frozen
from pncore.community.answer import Community, Parameter
from pncore.community.circle.shrinking import CircleSearch
from pncore.community.circle.surroundings import small_subgraph
from pncore.community.level import CommunitySearch
from pncore.community.reasons import explain
from pncore.measures import components
from pncore.problem import Problem
from pncore.result import Result
from pncore.solvers.registry import Algorithm
from pncore.verify import violation


@dataclass(frozen=True)
class Request:
    """What the user asked for, and when. Its methods make the `Community` that answers it."""

    algorithm: Algorithm
    optimised: Parameter | None
    smallest: bool
    started: float = field(default_factory=time.perf_counter)

    def community(self, level: CommunitySearch, level_proven: bool, interrupted: bool) -> Community:
        problem, trace, incumbent = level.problem, level.peeling.trace, level.incumbent
        seconds, members = time.perf_counter() - self.started, frozen(incumbent.members)
        self._check(problem, members)
        name = self.algorithm.name
        result = Result(problem, name, members, trace, incumbent.bound, seconds, interrupted)
        return self._found(result, level_proven, result.optimal, result.size)

    def circle(self, search: CircleSearch, level_proven: bool) -> Community:
        problem, nodes = search.problem, np.array(sorted(search.members))
        seconds, members = time.perf_counter() - self.started, frozen(problem.graph.mask(nodes))
        # Validity concerns the members alone, so the rest of the graph need not be read.
        part = small_subgraph(problem.graph, nodes)
        if not members[list(problem.keep)].all() or len(nodes) < search.lower_bound:
            raise RuntimeError("A circle lacks its query or is below its bound, which is a bug.")
        self._check(replace(problem, graph=part, keep=()), np.ones(len(nodes), dtype=np.bool_))
        name, most = self.algorithm.name, int(search.trace.nodes_left()[0])
        result = Result(problem, name, members, search.trace, most, seconds, search.interrupted)
        return self._found(result, level_proven, search.proven, search.lower_bound)

    def nothing(self, problem: Problem, easiest: Problem, proven: bool, stopped: bool) -> Community:
        reason, advice = explain(easiest, proven, stopped)
        return Community(
            problem,
            self.algorithm.name,
            self.optimised,
            p=None if self.optimised == "p" else problem.p,
            n=None if self.optimised == "n" else problem.n,
            members=frozen(np.zeros(problem.graph.node_count, dtype=np.bool_)),
            result=None,
            parameter_proven=proven,
            size_proven=proven,
            seconds=time.perf_counter() - self.started,
            interrupted=stopped,
            reason=reason,
            advice=advice,
            smallest=self.smallest,
        )

    def _check(self, problem: Problem, members: Mask) -> None:
        fault = violation(problem, members)
        if fault is None and components(problem.graph.positive, members).max() > 0:
            fault = "it is not connected"
        if fault is not None:
            title = self.algorithm.title
            raise RuntimeError(f"{title} gave a wrong community, which is a bug: {fault}.")

    def _found(
        self, result: Result, level_proven: bool, size_proven: bool, least: int
    ) -> Community:
        problem = result.problem
        return Community(
            problem,
            self.algorithm.name,
            self.optimised,
            problem.p,
            problem.n,
            result.members,
            result,
            level_proven,
            size_proven,
            seconds=result.seconds,
            interrupted=result.interrupted,
            smallest=self.smallest,
            lower_bound=least,
        )
