"""Read Matrix Market: a banner, the size, and then entries by coordinates or by columns."""

import re

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from pncore.common.arrays import Ints
from pncore.errors import PncoreError
from pncore.io import limits
from pncore.io.formats.layouts.matrix import ties
from pncore.io.formats.text.delimited import read_delimited
from pncore.io.formats.text.grid import Grid, positions
from pncore.io.log import Log
from pncore.io.options import ReadOptions
from pncore.io.spelling.numbers import matches, numbers
from pncore.io.table import EdgeTable, numerals, prefixed


def parse(content: bytes, options: ReadOptions, log: Log) -> EdgeTable:
    """Read a Matrix Market file, whose nodes count from 1."""
    text = read_delimited(content, " ", log)
    banner = " ".join(text.comments[:1]).lower().split()
    if "complex" in banner:
        raise PncoreError("The matrix holds complex numbers, which have no sign.")
    size = text.grid.row(0) if len(text.grid) else []
    if len(size) != 3 - ("array" in banner) or not all(
        re.fullmatch("[0-9]{1,18}", n) for n in size
    ):
        raise PncoreError(
            "A Matrix Market file begins with its numbers of rows, columns and entries."
        )
    shape, body = (int(size[0]), int(size[1])), text.grid[1:]
    limits.require_believable(max(shape), len(content))
    if "array" in banner:
        row, column, values, lines = _array(body, shape, banner, options)
    else:
        if len(body) != int(size[2]):
            log.warnings.append(
                f"The file announces {int(size[2]):,} entries, and has {len(body):,}."
            )
        row, column, values, lines = _coordinates(body, shape, log)
    if "skew-symmetric" in banner and values is not None:
        row, column, lines = np.append(row, column), np.append(column, row), np.tile(lines, 2)
        values = pa.concat_arrays([values, pa.array(-numbers(values)).cast(values.type)])
    sides = [numerals(np.arange(count) + 1) for count in shape]
    if shape[0] != shape[1]:
        sides = [prefixed("row ", sides[0]), prefixed("column ", sides[1])]
        log.warnings.append(
            "The matrix is not square, so its rows and columns are different nodes."
        )
    ends = sides[0].take(row), sides[1].take(column)
    attributes = {} if values is None else {"value": values}
    return EdgeTable.of_edges("mtx", ends, attributes, lines, pa.concat_arrays(sides))


def _coordinates(
    body: Grid, shape: tuple[int, int], log: Log
) -> tuple[Ints, Ints, pa.Array | None, Ints]:
    places = []
    for side in (0, 1):
        cells = body.column(side)
        places.append(
            pc.if_else(matches(cells, "^[0-9]{1,18}$"), cells, "0").cast(pa.int64()).to_numpy() - 1
        )
    row, column = places
    inside = (row >= 0) & (row < shape[0]) & (column >= 0) & (column < shape[1]) & (body.widths < 4)
    log.unreadable(body.lines[~inside], f"not an entry of a {shape[0]:,} × {shape[1]:,} matrix")
    values = body.column(2).filter(inside) if (body.widths > 2).any() else None
    return row[inside], column[inside], values, body.lines[inside]


def _array(
    body: Grid, shape: tuple[int, int], banner: list[str], options: ReadOptions
) -> tuple[Ints, Ints, pa.Array, Ints]:
    first_row = np.zeros(shape[1], dtype=np.int64)
    if "symmetric" in banner or "skew-symmetric" in banner:
        first_row += np.arange(shape[1]) + ("skew-symmetric" in banner)
    heights = (shape[0] - first_row).clip(min=0)
    if body.widths.sum() != heights.sum():
        raise PncoreError(
            f"The matrix should have {heights.sum():,} entries, and has {body.widths.sum():,}."
        )
    line, place = positions(body.widths)
    cells = body.cells.take(body.starts[line] + place)
    edge = ties(cells, options)
    column, row = (index[edge] for index in positions(heights))
    return row + first_row[column], column, cells.take(edge), body.lines[line[edge]]
