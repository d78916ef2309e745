"""What each cut-off would do: the scores' distribution, and the number of edges at each value."""

import math
from typing import NamedTuple

import numpy as np

from pncore.common.arrays import Floats, Ints
from pncore.scores.edges import combine, row_ranks
from pncore.scores.signing import TOLERANCE, Cutoffs
from pncore.scores.table import Scores, pair_keys

# Up to this many distinct scores are each a stop. Otherwise the stops are round, and no more.
_FEW_SCORES, _MOST_STOPS = 41, 110
# So many scores are enough to find the range, of which this share at each end may lie outside.
_SAMPLE, _OUTLIERS = 200_000, 0.002


class Histogram(NamedTuple):
    """The `stops` are the values at which a cut-off may stand, ascending.

    `counts[i]` scores are nearest to stop i.
    """

    stops: Floats
    counts: Ints

    def thumbs(self, cutoffs: Cutoffs) -> tuple[int, int]:
        """The positions of the greatest stop that makes foes and the least that makes friends."""
        signs = cutoffs.signs(self.stops)
        return int(np.flatnonzero(signs < 0)[-1]), int(np.flatnonzero(signs > 0)[0])


def judged_values(scores: Scores) -> Floats:
    """The numbers that the cut-offs judge, ascending: the rows', or the pairs' if they combine."""
    if scores.signing.combines and scores.is_directed:
        return np.sort(combine(scores).value)
    return np.sort(scores.value[np.isfinite(scores.value)])


def histogram(values: Floats, *wanted: Cutoffs) -> Histogram:
    """Count ascending values. Each of the `wanted` cut-offs gets a stop, even beyond all values.

    >>> histogram(np.array([-1.0, 1, 1, 3]), Cutoffs.of(2, -1))
    Histogram(stops=array([-1.,  1.,  2.,  3.]), counts=array([1, 2, 0, 1]))
    """
    stops = _round_stops(values)
    borders = np.searchsorted(values, (stops[1:] + stops[:-1]) / 2)
    step = float(np.diff(stops).min()) if len(stops) > 1 else 1.0
    more = []
    for cutoffs in wanted:
        for sign in (1, -1):
            at, is_strict = cutoffs.side(sign)
            if not is_strict:
                more.append(at)
            elif not (cutoffs.signs(stops) == sign).any():
                more.append(float(f"{at + sign * step:.10g}"))
    every = np.union1d(stops, more)
    counts = np.zeros(len(every), dtype=np.int64)
    counts[np.searchsorted(every, stops)] = np.diff(borders, prepend=0, append=len(values))
    return Histogram(every, counts)


def edge_counts(scores: Scores, values: Floats, stops: Floats, sign: int) -> Ints:
    """The number of edges of one sign if its cut-off stood at each stop, and the other stayed.

    `values` are the `judged_values`.
    """
    if scores.is_directed:
        values = np.sort(sign * _last_cutoffs(scores, sign))
    slack = min(TOLERANCE, np.diff(stops).min(initial=1) / 1000)
    if sign > 0:
        return len(values) - np.searchsorted(values, stops - slack)
    return np.searchsorted(values, stops + slack, side="right")


def _last_cutoffs(scores: Scores, sign: int) -> Floats:
    """For each pair, the most demanding cut-off at which it has an edge of this sign, times `sign`.

    That is its strongest score among the rows that no row of the other sign overrules.
    """
    signing = scores.signing
    keys, pair = np.unique(
        pair_keys(scores.source, scores.target, ordered=signing.mutual), return_inverse=True
    )
    last = np.full(len(keys), -np.inf)
    if signing.combines:
        combined = combine(scores)
        last[pair] = sign * combined.value[combined.pair_of_row]
    else:
        opposed = signing.cutoffs.signs(scores.value) == -sign
        counts = ~opposed
        if signing.conflicts == "negative" and sign > 0:
            counts = np.bincount(pair, opposed)[pair] == 0
        elif signing.conflicts not in ("both", "negative"):
            times = scores.times.start if scores.times else None
            rank = row_ranks(signing.conflicts, len(pair), times)
            best_opposed = np.full(len(keys), -1)
            np.maximum.at(best_opposed, pair[opposed], rank[opposed])
            counts = rank > best_opposed[pair]
        np.maximum.at(last, pair[counts], sign * scores.value[counts])
    if not signing.mutual:
        return last
    both_ways = pair_keys(keys >> 32, keys & 2**32 - 1)
    pairs, pair = np.unique(both_ways, return_inverse=True)
    directions = np.full((2, len(pairs)), -np.inf)
    directions[(both_ways == keys).astype(int), pair] = last
    return directions.min(axis=0) if sign > 0 else directions.max(axis=0)


def _round_stops(values: Floats) -> Floats:
    if not len(values):
        return np.array([-1.0, 1.0])
    sample = values[:: len(values) // _SAMPLE + 1]
    distinct = np.unique(np.append(sample, values[-1]))
    if len(distinct) <= _FEW_SCORES and all(_rounded(one, 4) == one for one in distinct):
        return distinct
    low, high = values[0], values[-1]
    inner = np.quantile(sample, [_OUTLIERS, 1 - _OUTLIERS])
    # A few extreme scores must not squeeze all others into one bar.
    if 0 < 3 * (inner[1] - inner[0]) < high - low:
        low, high = inner
    span = high - low or abs(high) or 1
    unit = 10.0 ** math.floor(math.log10(span / _MOST_STOPS))
    step = next(factor * unit for factor in (1, 2, 5, 10, 20) if span < _MOST_STOPS * factor * unit)
    step = step if (distinct % 1).any() else max(step, 1)
    multiples = np.arange(math.floor(low / step), math.ceil(high / step) + 1)
    return np.unique([_rounded(multiple * step, 12) for multiple in multiples])


def _rounded(value: float, digits: int) -> float:
    return float(f"{value:.{digits}g}")
