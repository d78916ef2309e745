"""The search for a community at one p and n."""

from dataclasses import replace

import numpy as np

from pncore.arrays import Mask
from pncore.community.obstacles import region
from pncore.community.paths import joining_nodes
from pncore.monitor import Monitor
from pncore.problem import Problem
from pncore.solvers.peeling import p_core
from pncore.solvers.reduction import reduce
from pncore.solvers.registry import Algorithm
from pncore.solvers.standing import Standing


class Level:
    def __init__(self, problem: Problem, algorithm: Algorithm, monitor: Monitor) -> None:
        self.problem, self.algorithm = problem, algorithm
        self.region = region(problem.graph, problem.keep, problem.p)
        self.model = None if self.region is None else reduce(problem, self.region, connected=True)
        bound = 0 if self.model is None else self.model.base + self.model.size
        self.standing = Standing(problem, bound, monitor, connected=True)

    def search(self) -> None:
        problem, standing = self.problem, self.standing
        if self.region is None or not standing.bound:
            return
        graph = problem.graph
        ban = tuple(np.flatnonzero(p_core(graph, problem.p) & ~self.region).tolist())
        solution = self.algorithm.run(replace(problem, ban=ban), standing.monitor)
        self.trace = solution.trace
        standing.offer(solution.members)
        if solution.upper_bound is not None:
            standing.limit(solution.upper_bound)
        if not standing.size and solution.members.any():
            keep = tuple(np.flatnonzero(joining_nodes(graph, self.region, problem.keep)).tolist())
            standing.offer(
                self.algorithm.run(replace(problem, ban=ban, keep=keep), standing.monitor).members
            )
        standing.goes_on()
