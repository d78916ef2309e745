"""Read an adjacency matrix as rows of edges, leaving out its titles and totals."""

import re
from collections import Counter
from dataclasses import replace
from itertools import chain

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from pncore.common.arrays import Ints
from pncore.common.messages import advise, such_as
from pncore.errors import PncoreError
from pncore.io import limits
from pncore.io.formats.layouts.journal_table import journal_layout
from pncore.io.formats.layouts.matrix_labels import (
    SMALL,
    LabelledMatrix,
    find_layout,
    is_wide_block_of_weights,
    probe,
    starts_second_matrix,
)
from pncore.io.formats.text.columns import without_titles
from pncore.io.formats.text.grid import Grid, commonest, positions
from pncore.io.formats.text.header import is_named_header
from pncore.io.limits import MAX_COLUMNS
from pncore.io.log import MAYBE_PROFILES, Log, quoted
from pncore.io.options import ReadOptions
from pncore.io.report import ChoiceNeeded
from pncore.io.spelling.numbers import as_mask, is_number, number, numbers
from pncore.io.spelling.vocabulary import is_sign
from pncore.io.table import Column, EdgeTable, NodeTable, repeated, texts

_TOP_ROWS = 10
_TOTAL = re.compile("(?i)(grand )?(totals?|sum|all):?")


def from_grid(grid: Grid, options: ReadOptions, log: Log) -> EdgeTable | None:
    """Read the grid as a matrix. The result is None if it is no matrix."""
    forced = options.format == "matrix"
    _require_one_matrix(without_titles(grid, Log()), log)
    if not forced and not _could_be_a_matrix(grid):
        return _journal_table(grid, options, log)
    grid, totals = _without_totals(grid.without_margins())
    for titles in range(min(_TOP_ROWS, len(grid))):
        rest = grid[titles:]
        if layout := _layout(rest, forced, log):
            if titles and not forced and not any(map(is_sign, chain(*probe(layout.body)))):
                return None
            if totals:
                log.notes.append("Skipped the totals at the edge of the matrix.")
            if titles:
                log.notes.append(f"Skipped {log.at(grid.lines[:titles])} as a title.")
            return _cells_as_edges(layout, options, log)
        if not _is_title(grid, titles):
            break
    if table := _journal_table(grid, options, log):
        return table
    shape = f"{len(rest):,} rows of up to {rest.widths.max():,} cells"
    if forced:
        raise PncoreError(f"A matrix needs labels on both sides or must be square, not {shape}.")
    if is_wide_block_of_weights(rest):
        raise ChoiceNeeded(
            f"The file has {shape}: it looks like a matrix, but its rows and columns do not "
            + advise("match. Mend it, or say what it is with {format}")
            + such_as(format="matrix")
            + "."
            + MAYBE_PROFILES,
            "format",
            ("matrix", "edges"),
        )
    return None


def _layout(grid: Grid, forced: bool, log: Log) -> LabelledMatrix | None:
    """A journal's table passes for an ordinary matrix only if that reads it without a doubt."""
    trial = Log()
    layout = find_layout(grid, forced, trial)
    is_clean = layout and not trial.warnings and layout.columns == layout.rows
    is_clean = is_clean and layout and all(is_sign(c) or not c for c in _off_diagonal(layout.body))
    if not is_clean and (journal := journal_layout(grid)):
        return journal
    log.warnings += trial.warnings
    return layout


def _off_diagonal(body: Grid) -> list[str]:
    return [cell for i, row in enumerate(probe(body)) for j, cell in enumerate(row) if i != j]


def _journal_table(grid: Grid, options: ReadOptions, log: Log) -> EdgeTable | None:
    """A journal's table may have more titles and notes around it than a matrix has."""
    for titles in range(min(_TOP_ROWS, len(grid))):
        if layout := journal_layout(grid[titles:]):
            return _cells_as_edges(layout, options, log)
    return None


def _require_one_matrix(grid: Grid, log: Log) -> None:
    if (row := starts_second_matrix(grid)) is not None:
        raise PncoreError(
            f"The file holds several matrices: {log.at(grid.lines[row : row + 1])} starts the "
            "second. Save each as a file of its own. If they are the two signs, give the second "
            + advise("as the {negative_file}.")
        )


def _could_be_a_matrix(grid: Grid) -> bool:
    widest = int(grid.widths.max())
    if widest < 2 or widest > max(MAX_COLUMNS, 2 * len(grid)):
        return False
    if widest <= SMALL and len(grid) > widest + _TOP_ROWS:
        return False
    return not any(is_named_header(row) and len(grid) > len(row) + 1 for row in grid.head(3))


def _without_totals(grid: Grid) -> tuple[Grid, bool]:
    """Without the last row and the last column where a spreadsheet has summed them."""
    last_row = len(grid) > 2 and bool(_TOTAL.fullmatch("".join(grid.row(len(grid) - 1)[:1])))
    width = int(grid.widths.max())
    tops = (row[-1] for row in grid.head(_TOP_ROWS) if len(row) == width)
    last_column = width > 3 and any(map(_TOTAL.fullmatch, tops))
    rest = grid[: len(grid) - last_row]
    return replace(rest, widths=rest.widths.clip(max=width - last_column)), last_row or last_column


def _is_title(grid: Grid, place: int) -> bool:
    cells = list(filter(None, grid.row(place)))
    if all(map(is_number, cells)) or place + 1 == len(grid):
        return False
    short = len(cells) < max(commonest(grid.sample().reach) - 1, 2)
    return short or not any(map(is_sign, grid.row(place + 1)))


def _cells_as_edges(layout: LabelledMatrix, options: ReadOptions, log: Log) -> EdgeTable:
    body = layout.body
    for side in (layout.rows, layout.columns):
        if twice := [label for label, count in Counter(side).items() if count > 1]:
            raise PncoreError(f"The matrix uses the label {quoted(twice)} more than once.")
    widths, first_column = _extents(body, len(layout.columns), log)
    row, column = positions(widths)
    cells = body.cells.take(body.starts[row] + column)
    edge = ties(cells, options)
    log.budget.require(limits.LINES, len(edge), "edges")
    row, column = row[edge], column[edge]
    ends = (
        repeated(texts(layout.rows), row),
        repeated(texts(layout.columns), column + first_column[row]),
    )
    nodes = texts(filter(None, [*layout.rows, *layout.columns]))
    table = EdgeTable.of_edges("matrix", ends, {"value": cells.take(edge)}, body.lines[row], nodes)
    table.evidence = f"it has {len(layout.rows):,} rows with {layout.labels}"
    if layout.others:
        key = Column("label", texts(layout.rows))
        table.node_tables = [NodeTable(list(layout.others), body.lines, key=key)]
    return table


def _extents(body: Grid, size: int, log: Log) -> tuple[Ints, Ints]:
    """How many cells of each row to read, and the column of its first one."""
    steps, zeros = set(np.diff(body.widths).tolist()), np.zeros_like(body.widths)
    if steps in ({1}, {-1}) and body.widths.max() in (size, size - 1):  # a triangle
        return body.widths, size - body.widths if steps == {-1} else zeros
    # Where blanks mean no tie, a row may end early. Elsewhere it has lost a cell, who knows which.
    has_blanks = sum("" in row for row in probe(body)) > 1
    wrong = (body.reach > size) | ((body.widths < size) & (not has_blanks))
    log.unreadable(body.lines[wrong], f"a row of the matrix needs {size:,} cells")
    return np.where(wrong, 0, body.widths.clip(max=size)), zeros


def ties(cells: pa.Array, options: ReadOptions) -> Ints:
    """Find the cells of a matrix that are not blank or zero, unless zero was given a sign."""
    column = Column("", cells)
    silent = as_mask(pc.is_in(pc.utf8_lower(column.values), texts(["", "na", "nan", "."])))
    if not any(number(value) == 0 for value in (*options.positive, *options.negative)):
        silent = silent | (numbers(column.values) == 0)
    return np.flatnonzero(~silent[column.codes])
