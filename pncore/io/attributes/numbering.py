"""This module joins a table to numbered nodes by counting: by row order, or with shifted ids."""

from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from pncore.common.arrays import Ints
from pncore.io.table import Column, numerals, prefixed

_NUMBERED = r"^(?P<prefix>[^0-9.,-]{0,12})(?P<number>[0-9]{1,9})(?:\.0+)?$"


@dataclass(frozen=True, eq=False)
class Numbering:
    """Labels that are whole numbers, perhaps all after one prefix, as V1 and V2 are."""

    labels: pa.Array
    prefix: str
    numbers: Ints

    @property
    def first(self) -> int:
        """The number from which the nodes count, 0 or 1."""
        return min(int(self.numbers.min()), 1)

    @property
    def count(self) -> int:
        """The number of nodes that there are if none comes after the last label."""
        return int(self.numbers.max()) - self.first + 1

    def labelled(self, numbers: Ints) -> pa.Array:
        """Return the label of the node with each number, or the label that it would have."""
        places = pc.index_in(pa.array(numbers), pa.array(self.numbers))
        return pc.coalesce(self.labels.take(places), prefixed(self.prefix, numerals(numbers)))

    def in_row_order(self, rows: int, shift: int = 0) -> pa.Array:
        """Return a label for each row of a table whose first row is the first node."""
        return self.labelled(np.arange(rows, dtype=np.int64) + self.first + shift)


def numbering_of(labels: pa.Array) -> Numbering | None:
    """Return the numbers of the labels, or None unless each has a number of its own.

    >>> numbering = numbering_of(pa.array(["V1", "V3"], pa.large_string()))
    >>> numbering.prefix, numbering.first, numbering.count
    ('V', 1, 3)
    """
    parts = pc.extract_regex(labels, _NUMBERED)
    if not len(labels) or parts.null_count:
        return None
    prefixes = pc.struct_field(parts, "prefix").unique()
    numbers = pc.struct_field(parts, "number").cast(pa.int64())
    if len(prefixes) > 1 or len(numbers.unique()) < len(numbers):
        return None
    return Numbering(labels, prefixes[0].as_py(), numbers.to_numpy())


def whole_numbers(column: Column) -> Ints | None:
    """Return a column's cells as numbers, if they are all whole and all different."""
    numbering = numbering_of(column.cells)
    return numbering.numbers if numbering and not numbering.prefix else None
