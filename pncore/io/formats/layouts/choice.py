"""A grid as a table of edges: in the first layout that knows it, or else as an edge list."""

from collections.abc import Sequence

from pncore.common.messages import Message
from pncore.errors import PncoreError
from pncore.io.formats.registry import FORMATS
from pncore.io.formats.text.grid import Grid
from pncore.io.formats.text.header import edge_table
from pncore.io.formats.text.time_sets import with_time_sets
from pncore.io.log import Log
from pncore.io.options import ReadOptions
from pncore.io.table import EdgeTable


def grid_table(
    grid: Grid, options: ReadOptions, log: Log, comment: Sequence[str] = ()
) -> EdgeTable:
    """`comment` holds the cells of the comment just above the rows."""
    grid = grid.without_blank_rows()
    if not len(grid):
        raise PncoreError(Message(" ").join(["The file has no rows of data.", *log.warnings]))
    table = layout_table(grid, options, log)
    return table or with_time_sets(edge_table(grid, comment, options, log), log)


def layout_table(
    grid: Grid, options: ReadOptions, log: Log, only: str | None = None
) -> EdgeTable | None:
    """None for an edge list, as it is too when the user has chosen columns for the ends."""
    for format in FORMATS.values():
        is_tried = options.format == format.name or (
            options.guesses_layout and only in (None, format.name)
        )
        if format.kind != "layout" or not is_tried:
            continue
        if table := format.module.from_grid(grid, options, log):
            return table
    return None
