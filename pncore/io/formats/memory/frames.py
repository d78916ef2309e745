"""Read a pandas DataFrame, or Arrow's columns, as a list of edges or in another layout."""

from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from pncore.io.formats.collector import as_text
from pncore.io.formats.layouts.choice import layout_table
from pncore.io.formats.layouts.profiles import as_profiles
from pncore.io.formats.text.grid import Grid
from pncore.io.log import Log
from pncore.io.options import ReadOptions
from pncore.io.profiles import columns as held
from pncore.io.profiles.recognition import PROBED_COLUMNS, could_hold_profiles
from pncore.io.spelling.vocabulary import named_ends
from pncore.io.table import (
    TEXT,
    Column,
    EdgeTable,
    NodeTable,
    NumberColumn,
    require_small_table,
    texts,
)


def frame_table(frame: Any, options: ReadOptions, log: Log) -> EdgeTable:
    """Read a DataFrame, whose index may hold the labels of a matrix."""
    plain = _plain_table(frame, options)
    found = plain and as_profiles(plain, options, lambda: _laid_out(frame, options, log))
    return found or _edge_table(frame, options, log)


def _plain_table(frame: Any, options: ReadOptions) -> EdgeTable | None:
    """The columns and a telling index, if they could be profiles. Numbers stay numbers."""
    names = [as_text(name).strip() for name in frame.columns]
    kinds = [held.FRACTION if dtype.kind == "f" else held.TEXT for dtype in frame.dtypes]
    if frame.empty or not could_hold_profiles(names[:PROBED_COLUMNS], kinds, options):
        return None
    index = frame.index
    counts_rows = index.dtype.kind == "i" and not index.name and index.is_monotonic_increasing
    levels = range(0 if counts_rows and options.profiles != "rows" else index.nlevels)
    labels = [index.get_level_values(level).to_series() for level in levels]
    columns = [Column(as_text(one.name or ""), _cells(one)) for one in labels]
    if set(frame.dtypes) == {np.dtype(float)}:
        columns += map(NumberColumn, names, np.ascontiguousarray(frame.to_numpy().T))
    else:
        for name, (_, series) in zip(names, frame.items(), strict=True):
            is_plain = isinstance(series.dtype, np.dtype) and series.dtype.kind in "iuf"
            cells = series.to_numpy() if is_plain else _cells(series)
            columns.append((NumberColumn if is_plain else Column)(name, cells))
    named = _is_named(frame) or options.asks_for_profiles
    return EdgeTable("DataFrame", columns, np.arange(len(frame)) + 1, named=named)


def _laid_out(frame: Any, options: ReadOptions, log: Log) -> EdgeTable | None:
    """The frame as a matrix or in another layout, if it fits one."""
    table = _edge_table(frame, options, log)
    return table if table.fixed_ends else None


def _edge_table(frame: Any, options: ReadOptions, log: Log) -> EdgeTable:
    if _could_be_a_matrix(frame, options):
        columns, counted = _columns(frame), [str(place) for place in range(len(frame))]
        labels = [as_text(label).strip() for label in frame.index]
        if labels != counted or [column.name for column in columns] == counted:
            columns.insert(0, Column("", texts(labels)))
        if table := layout_table(_grid(columns), options, log, only=["matrix"]):
            return table
    if frame.index.nlevels > 1 or (frame.index.name is not None and frame.index.name not in frame):
        frame = frame.reset_index(allow_duplicates=True)
    if not _is_named(frame):
        return EdgeTable("DataFrame", _columns(frame), np.arange(len(frame)) + 1, named=False)
    return _named_edges("DataFrame", _columns(frame), options, log)


def columns_table(format: str, columns: list[Column], options: ReadOptions, log: Log) -> EdgeTable:
    """Named columns: profiles, a layout such as a sociogram's, or else a list of edges."""
    plain = EdgeTable(format, columns, np.arange(len(columns[0].cells)) + 1)
    found = as_profiles(plain, options, lambda: layout_table(_grid(columns), options, log))
    return found or _named_edges(format, columns, options, log)


def _named_edges(format: str, columns: list[Column], options: ReadOptions, log: Log) -> EdgeTable:
    rows = len(columns[0].cells)
    names_ends = bool(named_ends([column.name for column in columns])) and len(columns) < 4
    is_tried = rows and len(columns) > 2 and (options.format or not names_ends)
    if is_tried and (table := layout_table(_grid(columns), options, log)):
        return table
    require_small_table(rows, len(columns))
    return EdgeTable(format, columns, np.arange(rows) + 1)


def frame_node_table(frame: Any) -> NodeTable:
    """Read a DataFrame of nodes. An index that does more than count the rows becomes a column."""
    if any(frame.index.names) or list(frame.index) != list(range(len(frame))):
        frame = frame.reset_index(allow_duplicates=True)
    return NodeTable(_columns(frame), np.arange(len(frame)) + 1, _is_named(frame))


def _is_named(frame: Any) -> bool:
    return list(frame.columns) != list(range(frame.shape[1]))


def _could_be_a_matrix(frame: Any, options: ReadOptions) -> bool:
    rows, columns = frame.shape
    if options.format is not None or options.source is not None or not rows:
        return options.format == "matrix" and rows > 0
    if list(frame.columns) == list(range(rows)) and rows in (2, 3, 4):
        # Without names, a few edges make a square too. A matrix has one value on its diagonal.
        return len({as_text(frame.iat[i, i]) for i in range(rows)}) == 1
    return columns in (rows, rows + 1)


def _grid(columns: list[Column]) -> Grid:
    """The columns as a file would show them, with their names in row 0."""
    cells = [pa.concat_arrays([texts([column.name]), column.cells]) for column in columns]
    return Grid.of_columns(cells, np.arange(len(cells[0])))


def _columns(frame: Any) -> list[Column]:
    names = (as_text(name).strip() for name in frame.columns)
    return [Column(name, _cells(frame.iloc[:, place])) for place, name in enumerate(names)]


def _cells(series: Any) -> pa.Array:
    if series.dtype.kind in "iuf" or str(series.dtype) in ("str", "string"):
        return arrow_cells(pa.array(series, from_pandas=True))
    missing = series.isna().tolist()
    return arrow_cells(
        texts("" if gap else as_text(v) for v, gap in zip(series, missing, strict=True))
    )


def arrow_cells(values: pa.Array | pa.ChunkedArray) -> pa.Array:
    """Write values as cells. The number 7.0 is the label 7, and a missing value is empty."""
    if pa.types.is_dictionary(values.type):
        is_text = not pa.types.is_primitive(values.type.value_type)
        values = values.cast(TEXT if is_text else values.type.value_type)
    values = values.combine_chunks() if isinstance(values, pa.ChunkedArray) else values
    if pa.types.is_floating(values.type):
        values = values.cast(pa.float64())
        whole = pc.and_(pc.equal(pc.trunc(values), values), pc.less(pc.abs(values), 1e16))
        integers = pc.if_else(whole, values, 0.0).cast(pa.int64(), safe=False)
        cells = pc.if_else(whole, integers.cast(TEXT), values.cast(TEXT))
        values = pc.if_else(pc.is_nan(values), None, cells)
    return pc.utf8_trim_whitespace(pc.fill_null(values.cast(TEXT), ""))
