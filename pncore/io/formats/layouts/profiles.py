"""This module takes a grid as a plain table if it holds votes, answers or measurements."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from pncore.io import limits
from pncore.io.formats.text.columns import without_titles
from pncore.io.formats.text.grid import Grid, commonest
from pncore.io.log import Log
from pncore.io.options import ReadOptions
from pncore.io.profiles import columns as held
from pncore.io.profiles.recognition import NUMBERS, PROBED_COLUMNS, could_hold_profiles, profiles_in
from pncore.io.report import ChoiceNeeded
from pncore.io.table import Column, EdgeTable

_TOP_ROWS = 30


def as_profiles(
    table: EdgeTable, options: ReadOptions, other_layout: Callable[[], EdgeTable | None]
) -> EdgeTable | None:
    """Return the table marked as profiles, or None if it holds none.

    A block of numbers may also be a matrix or a sociogram, which `other_layout` then gives.
    """
    found = profiles_in(table, options)
    width, rows = len(table.columns), len(table.lines)
    if found == NUMBERS and (width <= PROBED_COLUMNS or abs(width - rows) <= _TOP_ROWS):
        with suppress(ChoiceNeeded):
            if other := other_layout():
                return other
    return replace(table, holds_profiles=True) if found else None


def plain_grid_table(
    grid: Grid, comment: Sequence[str], options: ReadOptions, log: Log
) -> EdgeTable | None:
    """Return the grid's columns under their header, or None if it plainly holds no profiles.

    `comment` holds the cells of the comment just above the rows, which may be their header.
    """
    grid = without_titles(grid, log)
    top = [row[:PROBED_COLUMNS] for row in grid.head(_TOP_ROWS)]
    width = commonest(grid.sample().widths)
    below = [[row[at] for row in top[1:] if at < len(row)] for at in range(len(top[0]) + 1)]
    kinds = [held.kind_of_cells(cells) for cells in below]
    names: list[str] = []
    if options.header or (options.header is None and _is_header(top[0], kinds, width)):
        names, grid = grid.row(0), grid[1:]
        names = ["", *names] if _lacks_a_corner(names, grid, width) else names
    elif options.header is None and len(comment) == width:
        names = [name.lstrip("#% ") for name in comment]
    if not len(grid) or not could_hold_profiles(names[:PROBED_COLUMNS], kinds, options):
        return None
    width = len(names) or int(grid.reach.max())
    limits.require_at_most(limits.MAX_CELLS, len(grid) * width, "cells")
    log.budget.require(limits.CELLS, len(grid) * width, "cells")
    columns = [
        Column(" ".join("".join(names[i : i + 1]).split()), grid.column(i)) for i in range(width)
    ]
    overlong = grid.reach > width if (grid.widths > width).any() else None
    return EdgeTable("edges", columns, grid.lines, named=bool(names), overlong=overlong)


def _lacks_a_corner(names: list[str], body: Grid, width: int) -> bool:
    """R writes a name before each row, and none for that column in the header."""
    return len(names) == width - 1 and bool((body.sample().reach == width).any())


def _is_header(row: list[str], kinds: list[str], width: int) -> bool:
    """Say whether the first row is unlike the values below it. Items may be named by numbers."""
    valued = [(cell, kind) for cell, kind in zip(row, kinds, strict=False) if kind != held.TEXT]
    valued = [(held.cell_kind(cell), kind) for cell, kind in valued if cell and kind != held.EMPTY]
    if not valued or not row[0]:
        return True
    unlike = [
        own not in (held.EMPTY, kind) and not {own, kind} <= set(held.NUMBERS)
        for own, kind in valued
    ]
    corner = row[0]
    if 2 * sum(unlike) >= len(unlike) or held.names_who(corner) or held.names_an_item(corner):
        return True
    numbers = [
        int(cell) for cell in row[1:] if cell.isascii() and cell.isdigit() and len(cell) < 19
    ]
    ascends = len(numbers) >= max(4, len(row) - 5) and bool((np.diff(numbers) > 0).all())
    return any(unlike[:1]) or (ascends and (held.FRACTION in kinds or width > 6))
