"""From scores to edges: judge each row, and settle the rows that name one pair more than once."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from pncore.common.arrays import Floats, Ints, Labels, Mask
from pncore.graph import Layer, SignedGraph
from pncore.scores.table import Scores, pair_keys

# The times of some rows that conflict, given those rows, their pairs, and which are positive.
TimesOf = Callable[[Ints, Ints, Mask], Floats]
# The rounding error of a sum, as a share of the size of its terms.
SUM_NOISE = 1e-12


class Settled(NamedTuple):
    """What became of each row: the sign that it `earned`, and the sign of the `edge` that it gives.

    Both are 1, -1 or 0. Where scores are combined, each row earns the sign of its pair.
    """

    earned: Ints
    edge: Ints
    duplicates: int = 0  # rows with the same pair and sign as an earlier one
    conflicting_pairs: int = 0


class Combined(NamedTuple):
    """The sum or mean of each pair's scores, with its rounding error and each row's pair."""

    value: Floats
    noise: Floats
    pair_of_row: Ints


def signed_graph(labels: Labels, scores: Scores, settled: Settled | None = None) -> SignedGraph:
    """The bare graph that scores give under their `signing`. `labels` are in canonical order."""
    edge = (settled or settle(scores)).edge
    positive, negative = (
        Layer.from_pairs(len(labels), scores.source[rows], scores.target[rows])
        for rows in (edge > 0, edge < 0)
    )
    return SignedGraph(labels, positive, negative)


def settle(scores: Scores, times_of: TimesOf | None = None) -> Settled:
    """Apply the scores' `signing` to their rows.

    `times_of` stands in for the scores' own times. It is asked only about rows that conflict, so an
    odd date elsewhere in the file does no harm.
    """
    signing = scores.signing
    earned = signing.cutoffs.signs(scores.value)
    if not scores.is_directed:
        return Settled(earned, earned)
    pair = pair_keys(scores.source, scores.target, ordered=signing.mutual)
    friendly, hostile = distinct(pair[earned > 0]), distinct(pair[earned < 0])
    contested = np.intersect1d(friendly, hostile, assume_unique=True)
    duplicates = np.count_nonzero(earned) - len(friendly) - len(hostile)
    if signing.combines:
        value, noise, pair_of_row = combine(scores)
        earned = signing.cutoffs.signs(value, noise)[pair_of_row]
        duplicates = np.count_nonzero(earned) - len(distinct(pair[earned != 0]))
    edge = earned.copy()
    if len(contested) and signing.conflicts != "both" and not signing.combines:
        rows = np.flatnonzero(_is_in(pair, contested) & (earned != 0))
        priority = _priority(scores, rows, pair[rows], earned[rows] > 0, times_of)
        won = rows[winners(pair[rows], priority)]
        edge[rows] = 0
        edge[won] = earned[won]
    if signing.mutual:
        rows = np.flatnonzero(edge > 0)
        returned = pair_keys(scores.target[rows], scores.source[rows], ordered=True)
        edge[rows[~_is_in(returned, pair[rows])]] = 0
    return Settled(earned, edge, int(duplicates), len(contested))


def combine(scores: Scores) -> Combined:
    """Join each pair's scores, or with `mutual` those of each direction."""
    pair = pair_keys(scores.source, scores.target, ordered=scores.signing.mutual)
    pair_of_row = pa.array(pair).dictionary_encode().indices.to_numpy()
    value = scores.finite_value
    total, size = (np.bincount(pair_of_row, terms) for terms in (value, np.abs(value)))
    divisor = np.bincount(pair_of_row) if scores.signing.conflicts == "mean" else 1
    return Combined(total / divisor, SUM_NOISE * size / divisor, pair_of_row)


def winners(group: Ints, priority: Floats | Ints | Mask) -> Ints:
    """For each group, the position with the greatest priority; among equals, the later one."""
    order = np.lexsort((priority, group))
    return order[np.append(np.diff(group[order]) != 0, True)]


def distinct(values: Ints) -> Ints:
    """The distinct values, ascending. Several times quicker than `np.unique`, which hashes."""
    values = np.sort(values)
    return values[np.append(True, np.diff(values) != 0)] if len(values) else values


def row_ranks(rule: str, count: int, times: Floats | None) -> Ints:
    """For each row a distinct number. Under "first", "last" and "latest" the greatest wins."""
    rank = np.arange(count)
    if rule == "latest" and times is not None:
        rank[np.argsort(earliest_if_unread(times), kind="stable")] = rank.copy()
    return rank[::-1] if rule == "first" else rank


def earliest_if_unread(times: Floats) -> Floats:
    return np.where(np.isnan(times), -np.inf, times)


def _priority(
    scores: Scores, rows: Ints, pairs: Ints, is_positive: Mask, times_of: TimesOf | None
) -> Floats | Ints | Mask:
    rule = scores.signing.conflicts
    if rule == "latest" and times_of:
        return times_of(rows, pairs, is_positive)
    if rule == "negative":
        return ~is_positive
    return row_ranks(rule, len(rows), None if scores.times is None else scores.times.start[rows])


def _is_in(values: Ints, known: Ints) -> Mask:
    return pc.is_in(values, pa.array(known)).to_numpy(zero_copy_only=False)
