"""The tables that every format is parsed into, with their cells still text.

A parser decides nothing about meaning. It fills Arrow arrays, and the later stages look at a sample
of each column or at its distinct values, so their cost hardly grows with the file.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from pncore.common.arrays import Floats, Ints, Mask
from pncore.io import limits
from pncore.io.report import Preview

TEXT = pa.large_string()
PREVIEW_ROWS, PREVIEW_VALUES = 100, 40
_SAMPLE_HEAD, _SAMPLE_SPREAD = 200, 400


def texts(values: Iterable[str | None]) -> pa.Array:
    """Make an Arrow array of texts, if it fits in memory."""
    values = values if isinstance(values, list) else list(values)
    limits.require_room(sum(map(len, filter(None, values))))
    try:
        return pa.array(values, type=TEXT)
    except UnicodeError:  # half a surrogate pair, which JSON and Python allow
        return texts(value and value.encode(errors="backslashreplace").decode() for value in values)


def repeated(cells: pa.Array, places: Ints | pa.Array) -> pa.Array:
    """The cells at these places, which may name each of them any number of times."""
    limits.require_room(pc.sum(pc.binary_length(cells).take(places)).as_py() or 0)
    return cells.take(places)


def numerals(numbers: Ints) -> pa.Array:
    """Write whole numbers as texts."""
    return pa.array(numbers).cast(TEXT)


def prefixed(prefix: str, labels: pa.Array) -> pa.Array:
    """Put a prefix before each label."""
    return pc.utf8_replace_slice(labels, 0, 0, prefix)


def counts_up(labels: Sequence[str], least: int = 2) -> bool:
    """Whether the labels are 0, 1, 2 or 1, 2, 3 and so on."""
    runs = ([str(first + i) for i in range(len(labels))] for first in (0, 1))
    return len(labels) >= least and list(labels) in runs


def sample_rows(count: int) -> Ints:
    """Choose the rows that guesses look at: the first, and some from all over a sorted file."""
    spread = np.linspace(0, count - 1, min(count, _SAMPLE_SPREAD)).round().astype(np.int64)
    return np.union1d(np.arange(min(count, _SAMPLE_HEAD)), spread)


@dataclass(eq=False)
class Column:
    """A named column of a table. A cell is null where its row ended early, and "" where it is
    empty.
    """

    name: str
    cells: pa.Array
    signs: dict[str, int] | None = None  # what its values mean, where the layout says so
    made_of: tuple[
        str, ...
    ] = ()  # the columns of flags, or the parts of a date, that it stands for
    cut_from: tuple[str, ...] = ()  # the columns of pairs, such as "a (pp) b", that it is a part of

    @cached_property
    def sample(self) -> list[str]:
        """Some of the cells that are not empty."""
        found = list(filter(None, self.cells.take(sample_rows(len(self.cells))).to_pylist()))
        if not found:
            filled = self.cells.filter(pc.not_equal(self.cells, ""))
            found = filled.take(sample_rows(len(filled))).to_pylist()
        return found

    @cached_property
    def _encoded(self) -> pa.DictionaryArray:
        return pc.fill_null(self.cells, "").dictionary_encode()

    @property
    def values(self) -> pa.Array:
        """The distinct cells."""
        return self._encoded.dictionary

    @property
    def codes(self) -> Ints:
        """For each row, its position in `values`."""
        return self._encoded.indices.to_numpy()

    def commonest(self, among: Mask | None = None, most: int = PREVIEW_VALUES) -> list[str]:
        """The most frequent of `values`, or of those that `among` marks."""
        counts = np.bincount(self.codes, minlength=len(self.values))
        places = np.arange(len(counts)) if among is None else np.flatnonzero(among)
        return self.values.take(
            places[np.argsort(-counts[places], kind="stable")[:most]]
        ).to_pylist()

    def preview_values(self) -> tuple[str, ...]:
        sampled = Counter(self.sample)
        if len(sampled) <= PREVIEW_VALUES:  # few kinds, so a rare one is worth finding
            return tuple(filter(None, self.commonest()))
        return tuple(value for value, _ in sampled.most_common(PREVIEW_VALUES))


class NumberColumn(Column):
    """A column that came as numbers, with NaN where one is missing. It becomes text on demand."""

    def __init__(self, name: str, numbers: NDArray[Any]) -> None:
        self.name, self._given = name, numbers
        self.numbers: Floats = numbers.astype(np.float64, copy=False)

    @cached_property
    def cells(self) -> pa.Array:
        return pc.fill_null(pa.array(self._given, from_pandas=True).cast(TEXT), "")


@dataclass(eq=False)
class NodeTable:
    """A table with a row for each node, before it is joined to the network. No cell is null."""

    columns: list[Column]
    lines: Ints
    named: bool = True  # the columns' names come from the file
    origin: str = ""  # the file or sheet, or nothing for the network's own nodes
    key: Column | None = None  # the nodes' labels, where the format says which they are
    asked: bool = False  # the user gave it, as opposed to its lying beside the edges
    spaced: bool = False  # spaces separate the cells, so they may also have cut names apart

    def __post_init__(self) -> None:
        _name_each_once(self.columns)


@dataclass(eq=False)
class EdgeTable:
    """A table with a row for each edge, and what its format says about the columns' roles."""

    format: str
    columns: list[Column]
    lines: Ints  # where each row stands in the file
    named: bool = True  # the columns' names come from the file
    fixed_ends: bool = False  # the format says that the first two columns hold the nodes
    nodes: pa.Array = field(default_factory=lambda: texts([]))  # listed apart from the edges
    overlong: Mask | None = None  # rows with more cells than there are columns
    declared_signed: bool = False
    two_mode: bool = False  # sources and targets are different nodes, even under one number
    declared: dict[str, str] = field(default_factory=dict)  # role -> column, as the format says
    in_periods: bool = False  # the declared times are spans or waves, and not events
    spaced: bool = False  # spaces separate the cells, so they may also have cut names apart
    layers: str = ""  # the column that says which of several matrices or relations a row is from
    evidence: str = ""  # what shows the layout, where that was guessed
    node_tables: list[NodeTable] = field(default_factory=list)
    holds_profiles: bool = False  # the rows are no edges, but values by which nodes are compared

    def __post_init__(self) -> None:
        _name_each_once(self.columns)

    @classmethod
    def of_edges(
        cls,
        format: str,
        ends: Sequence[pa.Array],
        attributes: Mapping[str, pa.Array],
        lines: Sequence[int] | Ints,
        nodes: pa.Array,
    ) -> EdgeTable:
        """For a format that knows which two nodes each edge joins."""
        named = [("source", ends[0]), ("target", ends[1]), *attributes.items()]
        columns = [Column(name, cells) for name, cells in named]
        return cls(format, columns, np.asarray(lines, dtype=np.int64), fixed_ends=True, nodes=nodes)

    def key(self, column: Column) -> str | int:
        """The value by which an option names a column: its name if that is safe, or its number."""
        is_safe = self.named and not column.name.isdigit() and column.name.lower() != "none"
        return column.name if is_safe else self.columns.index(column) + 1

    def preview(self) -> Preview:
        """Return the first rows and the commonest values, for the user to see."""
        heads = (
            pc.fill_null(column.cells[:PREVIEW_ROWS], "").to_pylist() for column in self.columns
        )
        return Preview(
            columns=tuple(column.name for column in self.columns),
            rows=tuple(zip(*heads, strict=True)),
            lines=tuple(self.lines[:PREVIEW_ROWS].tolist()),
            values={
                column.name: column.preview_values()
                for column in self.columns[2 if self.fixed_ends else 0 :]
            },
            fixed_ends=self.fixed_ends,
        )


def require_small_table(rows: int, columns: int) -> None:
    """Refuse a table with more columns or cells than the limits allow."""
    limits.require_at_most(limits.MAX_COLUMNS, columns, "columns")
    limits.require_at_most(limits.MAX_CELLS, rows * columns, "cells")


def _name_each_once(columns: list[Column]) -> None:
    seen: set[str] = set()
    for number, column in enumerate(columns, 1):
        column.name = column.name or f"column {number}"
        while column.name in seen:
            column.name += f" ({number})"
        seen.add(column.name)
