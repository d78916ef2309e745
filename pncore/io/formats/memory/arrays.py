"""Read NumPy arrays and SciPy sparse matrices. Nodes count from 0, as their indices do."""

from typing import Any

import numpy as np
import pyarrow as pa
from scipy import sparse

from pncore.common.messages import advise
from pncore.errors import PncoreError
from pncore.io import limits
from pncore.io.formats.collector import as_text
from pncore.io.formats.memory.frames import arrow_cells
from pncore.io.log import Log
from pncore.io.options import ReadOptions
from pncore.io.table import Column, EdgeTable, NumberColumn, numerals, texts

_EDGE_LIST_WIDTHS = (2, 3, 4)


def array_table(array: Any, options: ReadOptions, log: Log) -> EdgeTable:
    """A square is an adjacency matrix, and a few long columns are a list of edges."""
    is_dense = not sparse.issparse(array)
    if is_dense and options.asks_for_profiles and array.ndim == 2 and array.size:
        return _profile_table(array)
    if is_dense:
        array = np.asarray(array.filled(0) if isinstance(array, np.ma.MaskedArray) else array)
        log.budget.require(limits.CELLS, array.size // 4, "cells")
    is_flat, kind = array.ndim == 2, array.dtype.kind
    is_square = is_flat and array.shape[0] == array.shape[1]
    if is_square and kind in "biuf" and not (is_dense and options.format == "edges"):
        return _matrix_table(array, log)
    if is_dense and is_flat and array.shape[1] in _EDGE_LIST_WIDTHS and kind in "iufUO":
        log.budget.require(limits.LINES, len(array), "rows")
        columns = [Column("", arrow_cells(_as_arrow(values))) for values in array.T]
        return EdgeTable("array", columns, np.arange(len(array)) + 1, named=False)
    shape = " × ".join(f"{size:,}" for size in array.shape) or "a single value"
    raise PncoreError(
        "A NumPy or SciPy matrix must be square and hold real numbers, or be a dense list of edges "
        f"with 2 to 4 columns. This one is {shape}, of {str(array.dtype)[:40]}."
        + (
            advise(" If it holds profiles, give their {similarity}.")
            if is_dense and is_flat
            else ""
        )
    )


def _profile_table(array: Any) -> EdgeTable:
    """Rows and columns are labelled by their indices."""
    columns = [Column("index", numerals(np.arange(len(array))))]
    if array.dtype.kind in "biuf":
        block = np.asarray(np.ma.filled(array.T.astype(np.float64, order="C"), np.nan))
        columns += (NumberColumn(str(place), values) for place, values in enumerate(block))
    else:
        columns += (
            Column(str(at), texts(map(as_text, one))) for at, one in enumerate(array.T.tolist())
        )
    return EdgeTable("array", columns, np.arange(len(array)) + 1, holds_profiles=True)


def _matrix_table(matrix: Any, log: Log) -> EdgeTable:
    limits.require_at_most(limits.MAX_NODES, matrix.shape[0], "nodes")
    if sparse.issparse(matrix):
        entries = matrix.tocoo(copy=True)
        entries.sum_duplicates()
        row, column, values = entries.row, entries.col, entries.data
    else:
        log.budget.require(limits.LINES, int(np.count_nonzero(matrix)), "entries")
        row, column = np.nonzero(matrix)
        values = matrix[row, column]
    is_edge = (values != 0) & (values == values)
    nodes = numerals(np.arange(matrix.shape[0]))
    ends = nodes.take(row[is_edge]), nodes.take(column[is_edge])
    cells = arrow_cells(pa.array(values[is_edge].astype(np.float64)))
    return EdgeTable.of_edges("array", ends, {"value": cells}, row[is_edge] + 1, nodes)


def _as_arrow(values: Any) -> pa.Array:
    if values.dtype.kind in "UO":
        return texts(map(as_text, values.tolist()))
    return pa.array(values.astype(np.float64 if values.dtype.kind == "f" else np.int64))
