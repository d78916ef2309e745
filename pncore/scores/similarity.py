"""A similarity says how alike two profiles are, on the items for which both have a value.

Every sum over the shared items is a matrix product, of the values with each other or with the
marks of which values are there. The products are taken for a block of nodes and a block of items
at a time, so that memory follows the result. Where products cannot give a pair's exact score, a
kernel goes through that pair's items.
"""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from pncore.common.arrays import Floats, Ints, Mask, kernel

SIMILARITIES = {
    "agreement": "the share of equal answers",
    "pearson": "Pearson's correlation",
    "spearman": "Spearman's rank correlation",
}
# How votes are stored. Any other number is an answer that agrees only with itself.
YES, ABSTAIN, NO = 1, 0, -1

_BLOCK_NODES, _BLOCK_CELLS, _TILE = 256, 5_000_000, 64
_KEPT_ANSWERS = 12
# Below this share of a profile's variance, that on the shared items has lost too many digits.
_CANCELLED = 1e-5


class Similarities(NamedTuple):
    """The pairs that have a score, in ascending order and with source < target.

    `shared` is the number of items behind each score. `too_few` counts the pairs that have no
    score because they share too few items.
    """

    source: Ints
    target: Ints
    score: Floats
    shared: Ints
    too_few: int


class _Block(NamedTuple):
    """A row for each node of a block, and a column for each node from the block's first on."""

    scores: Floats
    shared: Floats
    inexact: Mask


def similarities(values: sparse.csr_array, similarity: str, min_shared: int) -> Similarities:
    """Score each pair of rows that shares at least `min_shared` items.

    `values` has a row for each node and a column for each item. What it stores is a value, also
    if that is 0, and what it does not store is missing.
    """
    active = np.flatnonzero(np.diff(values.indptr) >= min_shared).astype(np.int32)
    pairs, enough = values.shape[0] * (values.shape[0] - 1) // 2, 0
    room = len(active) * (len(active) - 1) // 2
    found: list[Any] = [np.empty(room, kind) for kind in (np.int32, np.int32, np.float64, np.int32)]
    filled = 0
    scorer = _scorer(values if len(active) == values.shape[0] else values[active], similarity)
    for first in range(0, len(active), _BLOCK_NODES):
        scores, shared, inexact = scorer.block(first)
        wanted = np.triu(shared >= min_shared, 1)
        enough += int(np.count_nonzero(wanted))
        scorer.mend(scores, first, wanted & inexact)
        wanted &= ~np.isnan(scores)
        row, column = np.nonzero(wanted)
        parts = active[first + row], active[first + column], scores[wanted], shared[wanted]
        for whole, part in zip(found, parts, strict=True):
            whole[filled : filled + len(row)] = part
        filled += len(row)
    source, target, score, shared = (
        whole if filled == room else whole[:filled].copy() for whole in found
    )
    return Similarities(source, target, score, shared, int(pairs - enough))


def constant_rows(values: sparse.csr_array) -> Mask:
    """Find which rows hold several values, and all of them the same."""
    counts = np.diff(values.indptr)
    constant, starts = counts > 1, values.indptr[:-1][counts > 0]
    if len(starts):
        least, most = (end.reduceat(values.data, starts) for end in (np.minimum, np.maximum))
        constant[counts > 0] &= least == most
    return constant


def _scorer(values: sparse.csr_array, similarity: str) -> "_Agreement | _Correlation":
    if similarity == "agreement":
        return _Agreement(values)
    return _Correlation(values, by_rank=similarity == "spearman")


class _DenseBlocks:
    """Dense arrays made from the values, for a block of items at a time.

    `layers` gives arrays with an entry for each stored value. Dense, they are 0 where one is
    missing. With `keep`, the arrays of a table that is a single block are made only once.
    """

    def __init__(
        self, values: sparse.csr_array, layers: Callable[[Floats], Iterator[Any]], keep: bool
    ) -> None:
        width = max(1, _BLOCK_CELLS // max(1, values.shape[0]))
        starts = range(0, values.shape[1], width)
        self._parts = [values[:, at : at + width] for at in starts] if len(starts) > 1 else [values]
        self._layers = layers
        self._kept = list(self._dense(values)) if keep and len(self._parts) == 1 else None

    def below(self, first: int) -> Iterator[Iterator[Any]]:
        """For each block of items, the layers of the nodes from `first` on."""
        if self._kept:
            return iter([(layer[first:] for layer in self._kept)])
        return (self._dense(part[first:]) for part in self._parts)

    def _dense(self, part: sparse.csr_array) -> Iterator[Any]:
        for layer in self._layers(part.data):
            yield sparse.csr_array((layer, part.indices, part.indptr), shape=part.shape).toarray()


def _product(left: Floats, right: Floats) -> Floats:
    """Return the first block of rows of `left`, times every row of `right`."""
    return left[:_BLOCK_NODES] @ right.T


def _block_shape(values: sparse.csr_array, first: int) -> tuple[int, int]:
    later = values.shape[0] - first
    return min(later, _BLOCK_NODES), later


class _Agreement:
    """Lijphart's index: 1 for the same answer, and ½ for an abstention beside a yes or a no."""

    def __init__(self, values: sparse.csr_array) -> None:
        self._values = values
        self._others = np.unique(values.data[np.abs(values.data) > 1])
        self._blocks = _DenseBlocks(values, self._layers, keep=len(self._others) < _KEPT_ANSWERS)

    def _layers(self, answers: Floats) -> Iterator[Floats]:
        # Single precision is exact for the counts in one block.
        marks = [answers == answers, *(answers == one for one in (YES, NO, ABSTAIN))]
        yield from (mark.astype(np.float32) for mark in marks)
        yield from ((answers == other).astype(np.float32) for other in self._others)

    def block(self, first: int) -> _Block:
        shared, agreed = np.zeros((2, *_block_shape(self._values, first)))
        for layers in self._blocks.below(first):
            there, yes, no, abstain = (next(layers) for _ in range(4))
            shared += _product(there, there)
            half = abstain[:_BLOCK_NODES] / 2
            agreed += _product(yes[:_BLOCK_NODES] + half, yes)
            agreed += _product(no[:_BLOCK_NODES] + half, no)
            if abstain.any():
                beside = (yes[:_BLOCK_NODES] + no[:_BLOCK_NODES]) / 2
                agreed += _product(abstain[:_BLOCK_NODES] + beside, abstain)
            for other in layers:
                agreed += _product(other, other)
        return _Block(agreed / np.maximum(shared, 1), shared, np.zeros(shared.shape, np.bool_))

    def mend(self, scores: Floats, first: int, pairs: Mask) -> None:
        """Counts are exact, so there is nothing to mend."""


class _Correlation:
    """Pearson's correlation of the values, or of their ranks."""

    def __init__(self, values: sparse.csr_array, by_rank: bool) -> None:
        self._values, self._by_rank = values, by_rank
        self._counts, self._varies = np.diff(values.indptr), ~constant_rows(values)
        self._sorted: tuple[Ints, Ints, Floats] | None = None
        numbers = _ranks(values) if by_rank else values.data.astype(np.float64)
        _standardise(numbers, values.indptr.astype(np.int64))
        scaled = sparse.csr_array((numbers, values.indices, values.indptr), shape=values.shape)
        self._blocks = _DenseBlocks(scaled, self._layers, keep=True)

    def _layers(self, numbers: Floats) -> Iterator[Floats]:
        yield numbers
        yield np.ones(len(numbers), np.float32)

    def block(self, first: int) -> _Block:
        size, later = _block_shape(self._values, first)
        shared, xy = np.zeros((2, size, later))
        x, y = np.zeros((2, later, size)), np.zeros((2, size, later))
        for numbers, there in self._blocks.below(first):
            xy += _product(numbers, numbers)
            shared += _product(there, there)
            _add_sums(numbers[:size], there, x)
            _add_sums(numbers, there[:size], y)
        inexact = _finish(xy, shared, x, y)
        if self._by_rank:  # A pair that lacks some of a profile's items ranks the rest anew.
            counts = self._counts[first:]
            inexact |= (shared < counts[:size, None]) | (shared < counts)
        varies = self._varies[first:]
        return _Block(xy, shared, inexact & varies[:size, None] & varies)

    def mend(self, scores: Floats, first: int, pairs: Mask) -> None:
        """Compute the scores of these pairs of a block one by one."""
        if not pairs.any():
            return
        if self._sorted is None:
            values, order = self._values, _order_in_rows(self._values)
            starts, items = values.indptr.astype(np.int64), values.indices.astype(np.int32)
            self._sorted = starts, items[order], values.data[order].astype(np.float64)
        row, column = np.nonzero(pairs)
        scores[pairs] = _correlations(
            *self._sorted, self._values.shape[1], first + row, first + column, self._by_rank
        )


def _rows(starts: Ints) -> Iterator[slice]:
    return map(slice, starts[:-1].tolist(), starts[1:].tolist())


def _order_in_rows(values: sparse.csr_array) -> Ints:
    """Return the positions that sort each row's values."""
    order = np.empty(values.nnz, np.int64)
    for row in _rows(values.indptr):
        order[row] = row.start + np.argsort(values.data[row])
    return order


def _ranks(values: sparse.csr_array) -> Floats:
    """Return each value's rank in its row, doubled. Equal values share the mean of their ranks."""
    ranks = np.empty(values.nnz)
    for row in _rows(values.indptr):
        _, place, counts = np.unique(values.data[row], return_inverse=True, return_counts=True)
        ranks[row] = (2 * np.cumsum(counts) - counts)[place]
    return ranks


@kernel
def _standardise(numbers: Floats, starts: Ints) -> None:
    """Give each row the sum 0 and the sum of squares 1, in place. A constant row becomes 0."""
    for row in range(len(starts) - 1):
        part = numbers[starts[row] : starts[row + 1]]
        origin, span, total, squares = part[0], 0.0, 0.0, 0.0
        for at in range(len(part)):
            part[at] -= origin
            span = max(span, abs(part[at]))
        if span:  # Dividing by it first keeps the squares from overflowing.
            for at in range(len(part)):
                part[at] /= span
                total += part[at]
            for at in range(len(part)):
                part[at] -= total / len(part)
                squares += part[at] * part[at]
            for at in range(len(part)):
                part[at] /= np.sqrt(squares)


@kernel
def _add_sums(numbers: Floats, there: Floats, sums: Floats) -> None:
    """Add ``there @ numbers.T`` to `sums[0]`, and the same of the squares to `sums[1]`.

    A row of `there` holds ones and zeros, mostly nearly all of one kind. So only the items of the
    rarer kind are visited, which is several times quicker than a dense product.
    """
    others, width = there.shape
    rare, counts = np.empty((others, width // 2 + 4), np.uint32), np.zeros(others, np.int64)
    lacks_few = np.empty(others, np.bool_)
    for other in range(others):
        marks, present, count = there[other], 0, 0
        for item in range(width):
            present += marks[item] > 0
        lacks_few[other] = most = 2 * present > width
        for item in range(width):
            rare[other, np.uint64(count)] = item
            count += (marks[item] > 0) != most
        rare[other, count : count + 3], counts[other] = width, count
    # Items are added four at a time. The extra row of zeros fills up the last four.
    tile, whole = np.zeros((width + 1, _TILE)), np.empty((2, _TILE))
    plain, squared = np.empty(_TILE), np.empty(_TILE)
    for first in range(0, len(numbers), _TILE):
        size = min(_TILE, len(numbers) - first)
        whole[:] = 0
        for item in range(width):
            for node in range(size):
                tile[item, node] = numbers[np.uint64(first + node), item]
            for node in range(size):
                whole[0, node] += tile[item, node]
                whole[1, node] += tile[item, node] ** 2
        for other in range(others):
            plain[:], squared[:] = 0, 0
            for at in range(0, counts[other], 4):
                i, j = rare[other, at], rare[other, at + 1]
                k, m = rare[other, at + 2], rare[other, at + 3]
                for node in range(size):
                    a, b, c, d = tile[i, node], tile[j, node], tile[k, node], tile[m, node]
                    plain[node] += (a + b) + (c + d)
                    squared[node] += (a * a + b * b) + (c * c + d * d)
            base, sign = (1.0, -1.0) if lacks_few[other] else (0.0, 1.0)
            for node in range(size):
                place = np.uint64(first + node)
                sums[0, other, place] += base * whole[0, node] + sign * plain[node]
                sums[1, other, place] += base * whole[1, node] + sign * squared[node]


@kernel
def _finish(products: Floats, shared: Floats, x: Floats, y: Floats) -> Mask:
    """Turn the sums of products into correlations, in place. Returns which of them are inexact."""
    inexact = np.zeros(products.shape, np.bool_)
    for u in range(products.shape[0]):
        for v in range(products.shape[1]):
            each = 1 / max(shared[u, v], 1)
            spread_x = x[1, v, u] - x[0, v, u] ** 2 * each
            spread_y = y[1, u, v] - y[0, u, v] ** 2 * each
            if min(spread_x, spread_y) > _CANCELLED:
                covariance = products[u, v] - x[0, v, u] * y[0, u, v] * each
                products[u, v] = min(1.0, max(-1.0, covariance / np.sqrt(spread_x * spread_y)))
            else:
                products[u, v], inexact[u, v] = np.nan, True
    return inexact


@kernel
def _correlations(
    starts: Ints, items: Ints, numbers: Floats, width: int, source: Ints, target: Ints, ranked: bool
) -> Floats:
    """Return the correlation of each pair, from rows whose values ascend.

    NaN where one is constant.
    """
    scores = np.empty(len(source))
    in_first, in_second = np.full(width, -1, np.int32), np.full(width, -1, np.int32)
    first_items, second_items = np.empty(width + 1, np.int32), np.empty(width + 1, np.int32)
    x, y, y_by_item = np.empty(width + 1), np.empty(width + 1), np.empty(width)
    for pair in range(len(source)):
        u, v = source[pair], target[pair]
        if pair == 0 or u != source[pair - 1]:
            for at in range(starts[u], starts[u + 1]):
                in_first[items[at]] = u
        count = _keep(items, numbers, starts[v], starts[v + 1], in_first, u, second_items, y)
        yy = _centre(y, count, ranked)
        for at in range(count):
            in_second[second_items[at]], y_by_item[second_items[at]] = pair, y[at]
        _keep(items, numbers, starts[u], starts[u + 1], in_second, pair, first_items, x)
        xx, xy = _centre(x, count, ranked), 0.0
        for at in range(count):
            xy += x[at] * y_by_item[first_items[at]]
        scores[pair] = min(1.0, max(-1.0, xy / np.sqrt(xx * yy))) if xx and yy else np.nan
    return scores


@kernel
def _keep(
    items: Ints,
    numbers: Floats,
    start: int,
    stop: int,
    marks: Ints,
    mark: int,
    kept: Ints,
    x: Floats,
) -> int:
    """Copy the items of a row that bear the mark, and their values. Returns their count."""
    count = 0
    for at in range(np.uint64(start), np.uint64(stop)):
        kept[count], x[count] = items[at], numbers[at]
        count += marks[items[at]] == mark
    return count


@kernel
def _centre(x: Floats, count: int, ranked: bool) -> float:
    """Centre ascending values, or their ranks, in place. Returns their sum of squares."""
    if x[0] == x[count - 1]:
        return 0.0
    squares = 0.0
    if ranked:
        start = 0
        for stop in range(1, count + 1):
            if stop == count or x[stop] != x[start]:
                rank = float(start + stop - count)
                for at in range(start, stop):
                    x[at] = rank
                squares += rank * rank * (stop - start)
                start = stop
        return squares
    least, span, mean = x[0], x[count - 1] - x[0], 0.0
    for at in range(count):
        x[at] = (x[at] - least) / span
        mean += x[at] / count
    for at in range(count):
        x[at] -= mean
        squares += x[at] * x[at]
    return squares
