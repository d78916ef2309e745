"""The check that every answer passes before a user sees it. It shares no code with the solvers."""

import numpy as np

from pncore.common.arrays import Mask
from pncore.problem import Problem


def violation(problem: Problem, members: Mask) -> str | None:
    """Say how `members` breaks the problem's rules, or return None. The empty set always passes."""
    if not members.any():
        return None
    graph = problem.graph
    faults = {
        f"has fewer than {problem.p} friends": members
        & (graph.positive.degrees(members) < problem.p),
        f"has {problem.n} or more foes": members & (graph.negative.degrees(members) >= problem.n),
        "is banned": members & graph.mask(problem.ban),
        "must be kept": ~members & graph.mask(problem.keep),
    }
    for fault, nodes in faults.items():
        if nodes.any():
            return f"node {graph.labels[np.argmax(nodes)]!r} {fault}"
    return None
