"""The spells for which each edge is present, settled for all frames at once.

The frames in which a pair's rows come and go cut its time into stretches. Each stretch gets a sign,
and a run of stretches with one sign is a spell.
"""

from typing import NamedTuple

import numpy as np

from pncore.common.arrays import Floats, Ints
from pncore.metadata.history import History
from pncore.scores.edges import SUM_NOISE, row_ranks
from pncore.scores.table import Scores, pair_keys

_LOW_HALF = 2**32 - 1


class Spells(NamedTuple):
    """The pair with this key has this sign, 1 or -1, from frame `begin` until just before `end`."""

    pair: Ints
    sign: Ints
    begin: Ints
    end: Ints


class _Stretches:
    """The stretches of each group of rows. Row i counts in those from `start[i]` to `stop[i]` - 1.

    A group's last stretch has no row, so a spell never runs on into the next group's.
    """

    def __init__(self, group: Ints, begin: Ints, end: Ints) -> None:
        self._groups, number = np.unique(group, return_inverse=True)
        borders = [pair_keys(number, frame, ordered=True) for frame in (begin, end)]
        self._keys, place = np.unique(np.concatenate(borders), return_inverse=True)
        self.start, self.stop = place[: len(group)], place[len(group) :]
        self.count, self.group = len(self._keys), self._keys >> 32

    def sums(self, values: Floats) -> Floats:
        """For each stretch, the sum of the values of its rows."""
        came, went = (np.bincount(at, values, self.count) for at in (self.start, self.stop))
        running = np.cumsum(came - went)
        # The rounding errors of earlier groups are left behind.
        return running - np.append(0, running)[np.searchsorted(self.group, self.group)]

    def spells(self, sign: Ints) -> Spells:
        """The runs of equal signs, other than 0. Their `pair` is their group."""
        turns = np.flatnonzero(np.diff(sign, prepend=0))
        opens = np.flatnonzero(sign[turns])
        frame = (self._keys[turns] & _LOW_HALF).astype(np.int32)
        first = turns[opens]
        return Spells(self._groups[self.group[first]], sign[first], frame[opens], frame[opens + 1])


def settled_spells(
    history: History, scores: Scores | None, rows: Ints, begin: Ints, end: Ints
) -> Spells:
    """The edges' spells, earliest first. Row `rows[i]` counts in frames begin[i] to end[i] - 1."""
    mutual = scores is not None and scores.signing.mutual
    pair = pair_keys(history.source[rows], history.target[rows], ordered=mutual)
    if scores is not None and scores.signing.combines:
        found = _combined(scores, rows, _Stretches(pair, begin, end))
    else:
        found = _chosen(history, rows, pair, begin, end)
    if mutual:
        found = _returned(found)
    order = np.argsort(found.begin.astype(np.int16), kind="stable")
    return Spells(*(array[order] for array in found))


def _chosen(history: History, rows: Ints, pair: Ints, begin: Ints, end: Ints) -> Spells:
    """In each stretch, the row with the highest priority gives the sign."""
    positive = history.is_positive[rows]
    # Under "both" the two signs of a pair do not compete.
    stretches = _Stretches(2 * pair + (positive & (history.conflicts == "both")), begin, end)
    claim = 2 * _priority(history, rows) + positive
    winner = _range_maxima(stretches.count, stretches.start, stretches.stop, claim)
    found = stretches.spells(np.where(winner < 0, 0, 2 * (winner % 2) - 1))
    return found._replace(pair=found.pair // 2)


def _combined(scores: Scores, rows: Ints, stretches: _Stretches) -> Spells:
    """In each stretch, the sum or the mean of the rows earns the sign."""
    value = scores.finite_value[rows]
    count, total = stretches.sums(np.ones(len(rows))), stretches.sums(value)
    size = np.bincount(stretches.group[stretches.start], np.abs(value))[stretches.group]
    divisor = np.maximum(count, 1) if scores.signing.conflicts == "mean" else 1
    sign = scores.signing.cutoffs.signs(total / divisor, SUM_NOISE * size / divisor)
    return stretches.spells(sign * (count > 0))


def _returned(directed: Spells) -> Spells:
    """A pair are friends while both directions are positive, and foes while either is negative."""
    pair = pair_keys(directed.pair >> 32, directed.pair & _LOW_HALF)
    stretches = _Stretches(pair, directed.begin, directed.end)
    friends, foes = (
        stretches.spells(sign * (stretches.sums((directed.sign == sign) * 1.0) >= needed))
        for sign, needed in ((1, 2), (-1, 1))
    )
    return Spells(*map(np.append, friends, foes))


def _priority(history: History, rows: Ints) -> Ints:
    if history.conflicts == "negative":
        return (~history.is_positive[rows]).astype(np.int64)
    return row_ranks(history.conflicts, len(rows), history.start[rows])


def _range_maxima(size: int, start: Ints, stop: Ints, value: Ints) -> Ints:
    """For each position, the greatest value whose range holds it, or -1.

    Each range is covered by two blocks whose length is a power of two. From the longest down, a
    block hands its value to its two halves.
    """
    level = np.frexp(stop - start)[1] - 1
    best = np.full(size, -1, dtype=np.int64)
    for power in range(level.max(initial=0), -1, -1):
        length, here = 1 << power, level == power
        best[length:] = np.maximum(best[length:], best[: size - length])
        np.maximum.at(best, start[here], value[here])
        np.maximum.at(best, stop[here] - length, value[here])
    return best
