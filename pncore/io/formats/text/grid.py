"""The grid holds rows of cells, of any lengths, before anything is known about their meaning.

All cells lie in one Arrow array, so taking rows or dropping columns copies no text.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from pncore.common.arrays import Ints
from pncore.io.table import sample_rows, texts


@dataclass(frozen=True, eq=False)
class Grid:
    """Rows of cells that share one array.

    Row i is ``cells[starts[i]:starts[i] + widths[i]]``, and stands at `lines[i]` of the file.
    """

    cells: pa.Array
    starts: Ints
    widths: Ints
    lines: Ints

    @staticmethod
    def of_rows(rows: Sequence[Sequence[str]], lines: Sequence[int] | Ints) -> Grid:
        widths = np.array([len(row) for row in rows], dtype=np.int64)
        cells = texts(cell for row in rows for cell in row)
        return Grid(cells, np.cumsum(widths) - widths, widths, np.asarray(lines, dtype=np.int64))

    @staticmethod
    def of_columns(columns: Sequence[pa.Array], lines: Ints) -> Grid:
        rows, width = np.arange(len(lines)), len(columns)
        by_rows = np.add.outer(rows, len(rows) * np.arange(width)).ravel()
        cells = pa.concat_arrays(columns).take(by_rows)
        return Grid(cells, rows * width, np.full(len(rows), width), lines)

    def __len__(self) -> int:
        return len(self.lines)

    def __getitem__(self, rows: slice | Ints) -> Grid:
        return Grid(self.cells, self.starts[rows], self.widths[rows], self.lines[rows])

    def row(self, row: int) -> list[str]:
        return self.cells.slice(self.starts[row], self.widths[row]).to_pylist()

    def head(self, count: int) -> list[list[str]]:
        return [self.row(row) for row in range(min(count, len(self)))]

    def column(self, column: int) -> pa.Array:
        """Return one cell of each row, which is null where the row is too short."""
        if column not in self._columns:
            short = self.widths <= column
            places = pa.array(self.starts + column, mask=short if short.any() else None)
            self._columns[column] = self.cells.take(places)
        return self._columns[column]

    @cached_property
    def _columns(self) -> dict[int, pa.Array]:
        return {}

    def sample(self) -> Grid:
        return self[sample_rows(len(self))]

    @cached_property
    def reach(self) -> Ints:
        """Each row's width without the empty cells at its end."""
        if self.widths.sum() < len(self.cells) // 10:
            return self._compact().reach
        filled = pc.binary_length(self.cells).to_numpy() > 0
        if filled.all():
            return self.widths
        places = np.append(-1, np.flatnonzero(filled))
        last = places[np.searchsorted(places, self.starts + self.widths) - 1]
        return (last - self.starts + 1).clip(min=0)

    def _compact(self) -> Grid:
        """With its own cells only, so that a few rows of a large grid cost little."""
        row, column = positions(self.widths)
        cells = self.cells.take(self.starts[row] + column)
        return Grid(cells, np.cumsum(self.widths) - self.widths, self.widths, self.lines)

    def without_blank_rows(self) -> Grid:
        return self if self.reach.all() else self[np.flatnonzero(self.reach)]

    def without_empty_cells(self) -> Grid:
        places = np.flatnonzero(pc.binary_length(self.cells).to_numpy())
        if len(places) == len(self.cells):
            return self
        starts, ends = np.searchsorted(places, [self.starts, self.starts + self.widths])
        return Grid(self.cells.take(places), starts, ends - starts, self.lines)

    def clipped(self, width: int) -> Grid:
        """Keep no more than this many columns."""
        if width >= self.widths.max(initial=0):
            return self
        return Grid(self.cells, self.starts, self.widths.clip(max=width), self.lines)

    def without_margins(self) -> Grid:
        """Drop the empty columns to the left and to the right."""
        left, right = 0, int(self.reach.max(initial=0))
        while left < right and not pc.any(pc.not_equal(self.column(left), "")).as_py():
            left += 1
        return self.clipped(right).without(left)

    def without(self, columns: int) -> Grid:
        """Drop this many columns on the left."""
        skipped = self.widths.clip(max=columns)
        return Grid(self.cells, self.starts + skipped, self.widths - skipped, self.lines)


def commonest(numbers: Iterable[int]) -> int:
    """The most frequent number; among equals, the one that comes last, since titles come first."""
    counts = Counter(reversed([int(number) for number in numbers]))
    return counts.most_common(1)[0][0] if counts else 0


def positions(widths: Ints) -> tuple[Ints, Ints]:
    """The row and the column of every cell in rows of these widths."""
    row = np.repeat(np.arange(len(widths), dtype=np.int32), widths)
    return row, np.arange(len(row)) - (np.cumsum(widths) - widths)[row]
