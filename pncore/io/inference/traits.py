"""The evidence that the guesses share: what a column looks like, by its name and its cells.

Most tests look at a sample of the cells, so they cost the same on a file of any length.
"""

import re
from collections import Counter
from collections.abc import Callable

import numpy as np
import pyarrow.compute as pc

from pncore.io.spelling.numbers import number, numbers
from pncore.io.spelling.vocabulary import flag, is_date, is_missing, name_kind, word_sign
from pncore.io.table import Column, EdgeTable

_GEPHI_TYPES = {"directed", "undirected", "mutual", "mixed"}
_MANY_LABELS, _TOP_RATING = 6, 10
_CODE = re.compile(r"-(1|[789]|66+|77+|88+|9+[789])(\.0+)?")


def kind(table: EdgeTable, column: Column) -> str | None:
    """What the column's name announces, if the file has a header. See `name_kind`."""
    return name_kind(column.name) if table.named else None


def share(column: Column, test: Callable[[str], object]) -> float:
    """The share of the sampled cells that pass, leaving aside those that say "missing"."""
    cells = {cell: count for cell, count in Counter(column.sample).items() if not is_missing(cell)}
    return sum(count for cell, count in cells.items() if test(cell)) / max(sum(cells.values()), 1)


def holds_moments(column: Column) -> bool:
    """Whether the cells are dates, years, or seconds since 1970."""

    def is_moment(cell: str) -> bool:
        return is_date(cell) or 1000 <= number(cell) <= 2100 or number(cell) > 1e8

    return share(column, is_moment) > 0.9


def has_negatives(column: Column) -> bool:
    """Whether some cell is a negative number or a hostile word."""
    return share(column, lambda cell: number(cell) < 0 or word_sign(cell) == -1) > 0


def missing_codes(column: Column) -> list[str]:
    """The column's negative numbers, if they are all codes for "missing", such as -9 or -999."""
    if any(number(cell) < 0 and not _CODE.fullmatch(cell) for cell in set(column.sample)):
        return []
    values = numbers(column.values)
    codes = column.values.filter(values < 0)[:4].to_pylist()
    if not 0 < len(codes) < 4 or not all(map(_CODE.fullmatch, codes)):
        return []
    most, least = np.nanmax(values), np.nanmin(values)
    if least == -1:  # the usual sign, unless it stands alone below large counts
        is_code = most > _TOP_RATING and len(values) > 3 and name_kind(column.name) is None
    else:
        # On a scale from -10 to 10, a few rows may hold -9 by chance.
        is_scale = -least in values or (least >= -9 and most <= _TOP_RATING and len(codes) > 1)
        is_code = not is_scale and (most > 3 * _TOP_RATING or (values < 0)[column.codes].sum() > 1)
        is_code = is_code or (least < -9 and not is_scale)
    return codes if is_code else []


def overlap(first: Column, second: Column) -> int:
    """Count the distinct values that stand in both columns."""
    return int(pc.is_in(first.values, second.values).true_count)


def have_same_labels(first: Column, second: Column) -> bool:
    """Whether each holds most of the other's values, and these are too many for a chance."""
    least = max(_MANY_LABELS, len(first.values) / 2, len(second.values) / 2)
    return overlap(first, second) >= least


def is_gephi_type(column: Column) -> bool:
    """Whether the cells only say if an edge is directed, as in Gephi's column Type."""
    return bool(column.sample) and {cell.lower() for cell in column.sample} <= _GEPHI_TYPES


def has_digit(cell: str) -> bool:
    """Whether a cell holds a digit."""
    return any(map(str.isdigit, cell))


def is_flag(column: Column) -> bool:
    """Whether the cells only say yes or no."""
    return bool(column.sample) and all(flag(cell) is not None for cell in set(column.sample))
