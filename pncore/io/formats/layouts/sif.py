"""Read Cytoscape's SIF, whose rows hold a node, an interaction and any number of targets."""

import numpy as np
import pyarrow.compute as pc

from pncore.io import limits
from pncore.io.formats.text.delimited import (
    read_delimited,
    report_delimiter,
    warn_of_commented_rows,
)
from pncore.io.formats.text.grid import Grid, commonest, positions
from pncore.io.formats.text.header import edge_table, is_named_header
from pncore.io.log import Log
from pncore.io.options import ReadOptions
from pncore.io.spelling.numbers import as_mask
from pncore.io.spelling.vocabulary import is_sign, word_sign
from pncore.io.table import EdgeTable, repeated


def parse(content: bytes, options: ReadOptions, log: Log) -> EdgeTable:
    """Read a file that is named or declared as SIF, unless it is plainly an edge list."""
    # With a tab anywhere, spaces belong to the names.
    text = read_delimited(content, options.delimiter or ("\t" if b"\t" in content else None), log)
    report_delimiter(text, options.delimiter is None, log)
    warn_of_commented_rows(text.commented_rows, log)
    grid = text.grid
    rows = [row for row in grid.sample().head(100) if len(row) > 2]
    sign_last = sum(is_sign(row[2]) - is_sign(row[1]) for row in rows) > len(rows) / 2
    named = any(map(is_named_header, rows[:1])) or options.header
    # Edge lists are often given this ending too. A numbered target is never negative.
    if not options.format and (
        named or (sign_last and any(row[2][:1] == "-" or word_sign(row[2]) for row in rows))
    ):
        return edge_table(grid, [], options, log)
    return _table(grid[1:] if named else grid, log)


def from_grid(grid: Grid, options: ReadOptions, log: Log) -> EdgeTable | None:
    """Read the grid as SIF. The result is None unless some row has several targets."""
    return _table(grid, log) if options.format == "sif" or _has_several_targets(grid) else None


def _has_several_targets(grid: Grid) -> bool:
    """Whether text without the ending is SIF. With one target a row, it reads as an edge list."""
    sample = grid.sample()
    rows = [row for row in sample.head(100) if len(row) > 2]
    ragged = bool((sample.reach != commonest(sample.reach)).any())
    return ragged and bool(rows) and all(word_sign(row[1]) for row in rows)


def _table(grid: Grid, log: Log) -> EdgeTable:
    log.unreadable(grid.lines[grid.reach == 2], "an interaction needs a target")
    log.budget.require(limits.LINES, int(grid.reach.sum()) - 2 * len(grid), "edges")
    row, place = positions((grid.reach - 2).clip(min=0))
    targets = grid.cells.take(grid.starts[row] + place + 2)
    filled = as_mask(pc.not_equal(targets, ""))
    starts = grid.starts[row[filled]]
    return EdgeTable.of_edges(
        "sif",
        (repeated(grid.cells, starts), targets.filter(filled)),
        {"interaction": repeated(grid.cells, starts + 1)},
        grid.lines[row[filled]],
        grid.cells.take(grid.starts[np.flatnonzero(grid.reach == 1)]),
    )
