"""Upper bounds on the size of a valid set."""

from pncore.arrays import Mask
from pncore.problem import Problem


def quick_bound(problem: Problem, p_core: Mask) -> int:
    """A sound bound that costs about one pass over the p-core."""
    return int(p_core.sum()) if p_core[list(problem.keep)].all() else 0
