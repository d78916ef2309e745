"""A cheap upper bound on the size of a valid set, which needs no model and no search.

Every valid set lies in the p-core. A *conflict* is a node together with n of its foes, and at least
one of them must stay out. So each of some disjoint conflicts, packed greedily, takes one node off.
"""

import numpy as np

from pncore.common.arrays import Ints, Mask
from pncore.common.kernels import edges, lean_kernel
from pncore.graph import Layer
from pncore.problem import Problem


def quick_bound(problem: Problem, p_core: Mask) -> int:
    """Return the p-core's size less the number of some disjoint conflicts, in about one pass.

    The bound is 0 if the kept nodes cannot be in any valid set.
    """
    foes, n, keep = problem.graph.negative, problem.n, list(problem.keep)
    if not p_core[keep].all():
        return 0
    if keep and foes.degrees(problem.graph.mask(keep))[keep].max() >= n:
        return 0
    degree = foes.degrees()
    keys = np.flatnonzero(p_core & (degree >= n))
    # Those with few foes go first, since they have few ways to make a conflict.
    keys = keys[np.argsort(degree[keys], kind="stable")]
    bound = int(p_core.sum()) - _pack_conflicts(foes, n, keys, p_core.copy())
    return bound if bound > problem.p else 0


@lean_kernel
def _pack_conflicts(foes: Layer, n: int, keys: Ints, unused: Mask) -> int:
    conflicts = 0
    for v in keys:
        available = 0
        for edge in edges(foes, v):
            available += unused[foes.indices[edge]]
        if unused[v] and available >= n:
            conflicts += 1
            unused[v], taken = False, 0
            for edge in edges(foes, v):
                if taken < n and unused[foes.indices[edge]]:
                    unused[foes.indices[edge]] = False
                    taken += 1
    return conflicts
