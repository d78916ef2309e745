"""The cut-offs for data in which nearly every pair has a score, where a plain sign says little."""

import math

import numpy as np

from pncore.common.arrays import Floats
from pncore.graph import SignedGraph
from pncore.scores.signing import Cutoffs
from pncore.scores.table import Scores

_QUARTER, _NEARLY_ALL = 0.25, 0.9
# Among fewer nodes it is no surprise that all are joined.
_FEWEST_NODES = 5
# Of correlations, a node keeps about this many at each end: more would hide its groups.
_TIES_PER_NODE = 30


def is_dense(scores: Scores, graph: SignedGraph) -> bool:
    """Whether these scores are more than signs, and nearly every pair has become an edge."""
    count = graph.node_count
    needed = _NEARLY_ALL * count * (count - 1) / 2
    if count < _FEWEST_NODES or graph.edge_count < needed:
        return False
    # A pair with both signs counts once.
    pairs = (graph.positive.matrix() + graph.negative.matrix()).nnz / 2
    return pairs >= needed and scores.is_graded


def default_cutoffs(scores: Scores, node_count: int) -> Cutoffs:
    """Round cut-offs that leave out the middling scores.

    For agreement they are the upper and lower quartile. Other scores keep at most a quarter at
    each end, and less in a large network. Where 0 means no relation, as in a correlation, friends
    are above it and foes below, and neither cut-off is under half as far from it as the other.
    """
    values = scores.finite_value
    if not len(values):
        return Cutoffs.around(0.5, 0) if scores.kind == "agreement" else Cutoffs()
    if scores.kind == "agreement":
        return _quantiles(values, _QUARTER, 2)
    share = min(_QUARTER, _TIES_PER_NODE / max(node_count - 1, 1))
    largest = float(np.abs(values).max())
    digits = 2 - math.ceil(math.log10(largest)) if largest and scores.kind == "score" else 2
    found = _quantiles(values, share, digits)
    if scores.kind == "score" and values.min() >= 0 and largest <= 10 and not (values % 1).any():
        return found  # a scale of ratings such as 1 to 7, whose low end is hostile
    # Where one sign prevails, the other's strongest scores may be mere noise.
    least = max(round(max(found.friend_at, -found.foe_at) / 2, digits), 10.0**-digits)
    return Cutoffs.of(max(found.friend_at, least), min(found.foe_at, -least))


def _quantiles(values: Floats, share: float, digits: int) -> Cutoffs:
    """The scores that cut off this share at each end, with more digits if they would meet."""
    low, high = np.quantile(values, [share, 1 - share]).tolist()
    for places in range(digits, digits + 4):
        if round(low, places) < round(high, places):
            return Cutoffs.of(round(high, places), round(low, places))
    # Most pairs have one score. It is friendly if it lies in the upper half of the scale.
    least, most = float(values.min()), float(values.max())
    if least == most:
        least, most = min(least, 0), max(most, 1)
    middle, step = round((least + most) / 2, digits + 1), 10.0 ** -(digits + 1)
    return Cutoffs.of(middle, round(middle - step, digits + 1))
