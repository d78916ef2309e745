"""The distribution of the scores, over the round values at which a cut-off may stand."""

import math
from typing import NamedTuple

import numpy as np

from pncore.common.arrays import Floats, Ints
from pncore.scores.edges import combine
from pncore.scores.signing import Cutoffs
from pncore.scores.table import Scores

# Up to this many distinct scores are each a stop. Otherwise the stops are round, and no more.
_FEW_SCORES, _MOST_STOPS = 41, 110
# So many scores are enough to find the range, of which this share at each end may lie outside.
_SAMPLE, _OUTLIERS = 200_000, 0.002


class Histogram(NamedTuple):
    """`counts[i]` scores are nearest to `stops[i]`. The stops ascend."""

    stops: Floats
    counts: Ints

    def thumbs(self, cutoffs: Cutoffs) -> tuple[int, int]:
        """The positions of the greatest stop that makes foes and the least that makes friends."""
        signs = cutoffs.signs(self.stops)
        return int(np.flatnonzero(signs < 0)[-1]), int(np.flatnonzero(signs > 0)[0])


def judged_values(scores: Scores) -> Floats:
    """The numbers that the cut-offs judge: those of the rows, or of the pairs if they combine."""
    if scores.signing.combines and scores.is_directed:
        return combine(scores).value
    is_number = np.isfinite(scores.value)
    return scores.value if is_number.all() else scores.value[is_number]


def histogram(values: Floats, *wanted: Cutoffs) -> Histogram:
    """Count the values. Each of the `wanted` cut-offs gets a stop, even beyond all values.

    >>> histogram(np.array([-1.0, 1, 1, 3]), Cutoffs.of(2, -1))
    Histogram(stops=array([-1.,  1.,  2.,  3.]), counts=array([1, 2, 0, 1]))
    """
    stops = _round_stops(values)
    counts = np.bincount(np.searchsorted((stops[1:] + stops[:-1]) / 2, values), None, len(stops))
    step = float(np.diff(stops).min()) if len(stops) > 1 else 1.0
    more = []
    for one in wanted:
        for at, side, strict in (
            (one.friend_at, 1, one.strict_friend),
            (one.foe_at, -1, one.strict_foe),
        ):
            if not strict:
                more.append(at)
            elif not (one.signs(stops) == side).any():
                more.append(float(f"{at + side * step:.10g}"))
    every = np.union1d(stops, more)
    spread = np.zeros(len(every), dtype=np.int64)
    spread[np.searchsorted(every, stops)] = counts
    return Histogram(every, spread)


def _round_stops(values: Floats) -> Floats:
    if not len(values):
        return np.array([-1.0, 1.0])
    sample = values[:: len(values) // _SAMPLE + 1]
    distinct = np.unique(np.append(sample, [values.min(), values.max()]))
    if len(distinct) <= _FEW_SCORES and all(float(f"{one:.4g}") == one for one in distinct):
        return distinct
    low, high = distinct[0], distinct[-1]
    inner = np.quantile(sample, [_OUTLIERS, 1 - _OUTLIERS])
    # A few extreme scores must not squeeze all others into one bar.
    if 0 < 3 * (inner[1] - inner[0]) < high - low:
        low, high = inner
    span = high - low or abs(high) or 1
    power = math.floor(math.log10(span / _MOST_STOPS))
    step = next(
        f * 10.0**power for f in (1, 2, 5, 10, 20) if span / (f * 10.0**power) < _MOST_STOPS
    )
    step = step if (distinct % 1).any() else max(step, 1)
    multiples = np.arange(math.floor(low / step), math.ceil(high / step) + 1)
    return np.unique([float(f"{multiple * step:.12g}") for multiple in multiples])
