"""Choose the layout of a grid: the first that recognises it, or else that of an edge list."""

from collections.abc import Sequence

from pncore.common.messages import Message
from pncore.errors import PncoreError
from pncore.io.formats.layouts.adjacency import doubt_adjacency
from pncore.io.formats.layouts.profiles import as_profiles, plain_grid_table
from pncore.io.formats.registry import FORMATS
from pncore.io.formats.text.grid import Grid
from pncore.io.formats.text.header import edge_table
from pncore.io.formats.text.time_sets import with_time_sets
from pncore.io.guesses import Alternative
from pncore.io.log import Log, quoted
from pncore.io.options import ReadOptions
from pncore.io.table import EdgeTable

_WIDEST_EDGE_LIST = 40
_LAYOUTS = {
    "matrix": "an adjacency matrix",
    "sociogram": "a sociogram",
    "adjacency": "an adjacency list",
    "sif": "Cytoscape's SIF",
}


def grid_table(
    grid: Grid, options: ReadOptions, log: Log, comment: Sequence[str] = ()
) -> EdgeTable:
    """Read a grid as a table. `comment` holds the cells of the comment just above the rows."""
    grid = grid.without_blank_rows()
    if not len(grid):
        raise PncoreError(Message(" ").join(["The file has no rows of data.", *log.warnings]))
    titles = Log(unit=log.unit, budget=log.budget)
    plain = plain_grid_table(grid, comment, options, titles)
    if plain and (table := as_profiles(plain, options, lambda: layout_table(grid, options, log))):
        log.notes += titles.notes if table.holds_profiles else []
        return table
    if table := layout_table(grid, options, log):
        return table
    if options.guesses_layout and not options.header:
        doubt_adjacency(grid, log)
    return with_time_sets(edge_table(grid, comment, options, log), log)


def layout_table(
    grid: Grid, options: ReadOptions, log: Log, only: Sequence[str] = ()
) -> EdgeTable | None:
    """Try each layout, or `only` some. The result is None for an edge list.

    A grid is also an edge list once the user has chosen columns for the ends.
    """
    for format in FORMATS.values():
        is_tried = options.format == format.name or (
            options.guesses_layout and (not only or format.name in only)
        )
        if format.kind != "layout" or not is_tried:
            continue
        if table := format.module.from_grid(grid, options, log):
            if options.format is None:
                _report_layout(table, log)
            return table
    return None


def _report_layout(table: EdgeTable, log: Log) -> None:
    chosen = f"The layout is {_LAYOUTS.get(table.format, table.format)}"
    evidence = [table.evidence] if table.evidence else []
    for source, target, value, *_ in zip(
        *(c.cells[:3].to_pylist() for c in table.columns), strict=True
    ):
        if source != target:
            ends = quoted([source, target])
            evidence.append(f"{ends} are joined by {quoted(value)}")
            break
    is_wide = table.format == "matrix" and len(table.nodes) > _WIDEST_EDGE_LIST
    others = [] if is_wide else [Alternative("an edge list", {"format": "edges"})]
    log.guess("format", chosen, "; ".join(evidence), *others)
