"""Choose a workbook's sheets, and read them as tables of edges and of nodes."""

import itertools
from collections.abc import Iterator
from dataclasses import replace

from pncore.errors import PncoreError
from pncore.io import limits
from pncore.io.formats.layouts.choice import grid_table
from pncore.io.formats.tables import plain_text
from pncore.io.formats.text.columns import plain_table
from pncore.io.formats.text.grid import Grid
from pncore.io.formats.workbooks import Row, Sheet, calamine, xlsx
from pncore.io.log import Log
from pncore.io.options import ReadOptions
from pncore.io.sources.members import choose_node_table, choose_with_node_tables
from pncore.io.spelling.spreadsheet import trimmed_cells
from pncore.io.table import EdgeTable, NodeTable

_TOP_ROWS, _PADDED_COLUMNS = 50, 50


def parse(content: bytes, options: ReadOptions, log: Log) -> list[EdgeTable]:
    """Return the table of one sheet, or of two if each sign has its own."""
    sheets = _sheets(content, log, all_of_them=options.sheet is not None)
    names, beside = choose_with_node_tables(list(sheets), options.sheet, "sheet", log)
    tables = [_table(_grid(sheets[name], log), options, log) for name in names]
    for name in beside:
        with log.beside(name):
            nodes = plain_table(_grid(sheets[name], log), log)
            tables[0].node_tables.append(replace(nodes, origin=name))
    return tables


def node_table(content: bytes, log: Log) -> NodeTable:
    """Read the sheet that most likely lists the nodes."""
    sheets = _sheets(content, log, all_of_them=False)
    grid = _grid(sheets[choose_node_table(list(sheets), log)], log)
    if _is_pasted_text(grid):
        return plain_text.node_table(plain_text.joined_lines(grid), log)
    return plain_table(grid, log)


def _sheets(content: bytes, log: Log, all_of_them: bool) -> dict[str, Sheet]:
    log.unit, log.budget = "row", limits.Budget(log.budget.packed_bytes or len(content))
    sheets = (xlsx if xlsx.is_xlsx(content) else calamine).sheets(content, log.budget)
    if not sheets:
        raise PncoreError("The workbook is empty.")
    if all_of_them or len(sheets) == 1:
        return sheets
    return {name: sheet for name, sheet in sheets.items() if _holds_a_table(sheet)} or sheets


def _holds_a_table(sheet: Sheet) -> bool:
    """Whether a sheet is visible and holds more than lines of text."""
    top = itertools.islice(sheet.rows(), _TOP_ROWS)
    return sheet.is_visible and any(len(cells) > 1 for _, cells in top)


def _grid(sheet: Sheet, log: Log) -> Grid:
    """Columns that are empty from top to bottom take no room, however far apart the others lie."""
    rows = list(_without_comments(sheet.rows()))
    used = sorted({column for _, cells in rows for column in cells})
    near = range(min(used[-1] + 1 if used else 0, _PADDED_COLUMNS))
    columns = [*near, *(column for column in used if column >= _PADDED_COLUMNS)]
    log.budget.require(limits.CELLS, len(rows) * len(columns), "cells in a sheet")
    # A sheet has no short rows, only empty cells.
    padded = [[cells.get(column, "") for column in columns] for _, cells in rows]
    grid = Grid.of_rows(padded, [number for number, _ in rows])
    return replace(grid, cells=trimmed_cells(grid.cells)).without_blank_rows()


def _without_comments(rows: Iterator[Row]) -> Iterator[Row]:
    return ((number, cells) for number, cells in rows if not cells.get(0, "").startswith("# "))


def _is_pasted_text(grid: Grid) -> bool:
    """Delimited text, all in the first column."""
    return len(grid) > 0 and grid.reach.max() == 1


def _table(grid: Grid, options: ReadOptions, log: Log) -> EdgeTable:
    if _is_pasted_text(grid):
        return plain_text.parse(plain_text.joined_lines(grid), options, log)
    return grid_table(grid, options, log)
