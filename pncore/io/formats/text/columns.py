"""Read a grid as a plain table: titles, a header, and then the rows."""

import numpy as np
import pyarrow.compute as pc

from pncore.errors import PncoreError
from pncore.io.formats.text.grid import Grid, commonest
from pncore.io.log import Log
from pncore.io.spelling.numbers import is_number
from pncore.io.table import Column, NodeTable, counts_up, require_small_table

_TOP_ROWS = 30


def plain_table(grid: Grid, log: Log, comment: list[str] | None = None) -> NodeTable:
    """Read a table of nodes.

    `comment` holds the cells of the comment just above the rows, which may be their header.
    """
    grid = grid.without_blank_rows()
    if not len(grid):
        raise PncoreError("The table has no rows.")
    require_small_table(len(grid), int(grid.reach.max()))
    grid = grid.without_margins()
    is_series = _heads_a_series(grid)
    grid = grid if is_series else without_titles(grid, log)
    if _groups_the_columns(grid):
        log.notes.append(f"Skipped {log.at(grid.lines[:1])}, which groups the columns.")
        grid = grid[1:]
    names = grid.row(0)[: grid.reach[0]]
    if comment and len(comment) == commonest(grid.sample().widths) > 1:
        names = [name.lstrip("#% ") for name in comment]
    elif is_number(names[0]) or (names[0] and all(map(is_number, names[1:] or [""]))):
        names = []
    else:
        grid = grid[1:]
    width = max(len(names), commonest(grid.sample().reach), 0 if names else grid.reach.max())
    if names and width == len(names) + 1 and counts_up(grid[:20].column(0).to_pylist()):
        names = ["", *names]  # R gives its row names no header
    if (overlong := grid.reach > width).any():
        log.warnings.append(
            f"Ignored the extra cells at {log.at(grid.lines[overlong])}. A value with a delimiter "
            "needs quotes."
        )
    columns = [
        Column(" ".join("".join(names[i : i + 1]).split()), pc.fill_null(grid.column(i), ""))
        for i in range(width)
    ]
    return NodeTable(columns, grid.lines, named=bool(names))


def _heads_a_series(grid: Grid) -> bool:
    """Whether one title stands above row names and one column, as R and pandas write them."""
    if len(grid) < 2 or commonest(grid[1:].sample().reach) != 2:
        return False
    first, below = grid.row(0)[: grid.reach[0]], grid[1:21].column(0).to_pylist()
    if len(first) == 2:
        return (
            not first[0]
            and all(below)
            and sum(map(bool, grid.row(1))) == 2
            and (is_number(below[0]) or not _is_header(grid.row(1)))
        )
    return first[0].lower() in ("x", "name", "label") and counts_up(below)


def _groups_the_columns(grid: Grid) -> bool:
    """Whether merged cells stand above the header, as their blanks or repeats show."""
    if len(grid) < 3 or not _is_header(grid.row(1)) or _is_header(grid.row(0)):
        return False
    return len(set(filter(None, grid.row(0)))) < len(set(filter(None, grid.row(1))))


def _is_header(row: list[str]) -> bool:
    return row[0].lower() in ("id", "name", "label", "node")


def without_titles(grid: Grid, log: Log) -> Grid:
    """Drop the rows at the top that fill one cell, above rows that fill several."""
    filled = np.array([sum(map(bool, row)) for row in grid.head(_TOP_ROWS)])
    titles = int(np.argmax(filled > 1))
    if titles:
        log.notes.append(f"Skipped {log.at(grid.lines[:titles])} as a title.")
    return grid[titles:]
