"""Tell an adjacency matrix from an edge list, and turn its cells into rows of edges."""

import re
from collections import Counter
from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from pncore.arrays import Ints
from pncore.errors import PncoreError
from pncore.io.limits import MAX_COLUMNS
from pncore.io.log import Log, quoted
from pncore.io.numbers import as_mask, is_number, number, numbers
from pncore.io.options import ReadOptions
from pncore.io.report import ChoiceNeeded
from pncore.io.table import Column, EdgeTable, counts_up, texts
from pncore.io.text.grid import Grid, commonest
from pncore.io.text.header import is_named_header
from pncore.io.vocabulary import is_missing, is_sign, named_ends

_SMALL = 5  # an edge list may be square by chance up to this size
_TOP_ROWS, _PROBED = 10, 40
_TOTAL = re.compile("(?i)(grand )?(totals?|sum|all):?")


@dataclass(frozen=True)
class _Layout:
    """The cells without their labels, and the node of each row and of each column."""

    body: Grid
    rows: list[str]
    columns: list[str]


def matrix_table(grid: Grid, options: ReadOptions, log: Log) -> EdgeTable | None:
    """None if the grid is no matrix."""
    forced = options.format == "matrix"
    if not forced and not _could_be_a_matrix(grid):
        return None
    grid, totals = _without_totals(grid.without_margins())
    for titles in range(min(_TOP_ROWS, len(grid))):
        rest = grid[titles:]
        if layout := _labelled(rest, forced, log) or _square(rest, forced):
            if totals:
                log.notes.append("Skipped the totals at the edge of the matrix.")
            if titles:
                log.notes.append(f"Skipped {log.at(grid.lines[:titles])} as a title.")
            return _cells_as_edges(layout, options, log)
        if not _is_title(grid, titles):
            break
    shape = f"{len(rest):,} rows of up to {rest.widths.max():,} cells"
    if forced:
        raise PncoreError(f"A matrix needs labels on both sides or must be square, not {shape}.")
    if _is_wide_block_of_weights(rest):
        raise ChoiceNeeded(
            f"The file has {shape}: it looks like a matrix, but its rows and columns do not "
            "match. Mend it, or say what it is with --format (such as --format matrix).",
            "format",
            ("matrix", "edges"),
        )
    return None


def _could_be_a_matrix(grid: Grid) -> bool:
    widest = int(grid.widths.max())
    if widest < 2 or widest > max(MAX_COLUMNS, 2 * len(grid)):
        return False
    if widest <= _SMALL and len(grid) > widest + _TOP_ROWS:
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


def _labelled(grid: Grid, forced: bool, log: Log) -> _Layout | None:
    """Labels above and to the left. The corner may be empty, named or left out."""
    if len(grid) < 2:
        return None
    top, body = grid.row(0)[: grid.reach[0]], grid[1:]
    rows = pc.fill_null(body.column(0), "").to_pylist()
    no_corner = bool(top[0]) and (commonest(body.reach) > len(top) or set(top) == set(rows))
    columns = top if no_corner else top[1:]
    values = body.without(1)
    if len(columns) < 2 or not all(columns) or not _holds_signs(values):
        return None
    if all(map(is_number, top)) and not no_corner and not counts_up(columns, least=3):
        return None
    if no_corner and all(map(is_number, top)) and len(set(top)) < len(top):
        return None
    # Names above and numbers beside them: the first row of an edge list, not a row of labels.
    if (
        not forced
        and top[0]
        and len(top) <= _SMALL
        and is_number(top[-1])
        and not counts_up(columns)
    ):
        return None
    shared = len(set(rows) & set(columns))
    if set(rows) == set(columns):
        return _Layout(values, rows, columns)
    if len(rows) == len(columns) and (
        names := _common_names(rows, columns, not top[0] or no_corner)
    ):
        return _Layout(values, names, names) if forced or _is_convincing(values, False) else None
    has_names = not top[0] or not all(map(is_number, rows))
    if has_names and (
        forced or (shared > max(len(columns) / 2, 1) and len(set(rows)) == len(rows))
    ):
        odd = sorted(set(rows) ^ set(columns))
        log.warnings.append(f"The matrix has {quoted(odd)} as a row or a column, but not as both.")
        return _Layout(values, rows, columns)
    return None


def _common_names(rows: list[str], columns: list[str], bare_corner: bool) -> list[str] | None:
    """One list for both sides, where a tool has numbered one side or respelled it."""

    def letters(label: str) -> str:
        return re.sub(r"[\W_]|^[XV](?=[\d.])", "", label).casefold()

    if list(map(letters, rows)) == list(map(letters, columns)):
        return rows
    if bare_corner and counts_up([letters(label) for label in columns]):
        return rows
    if bare_corner and counts_up(rows) and not named_ends(columns):
        return columns
    return None


def _square(grid: Grid, forced: bool) -> _Layout | None:
    """Labels above, to the left, or nowhere."""
    top, size = grid.row(0), len(grid)
    if (
        len(top) == size - 1
        and all(top)
        and (len(set(top)) == len(top) or not any(map(is_sign, top)))
    ):
        labels, body = top, grid[1:]
        if body.widths.max() <= len(top) and _holds_signs(body):
            plausible = not any(map(is_number, top)) or counts_up(top)
            if forced or (plausible and not is_named_header(top) and _is_convincing(body, True)):
                return _Layout(body, labels, labels)
    left = pc.fill_null(grid.column(0), "").to_pylist()
    if grid.widths.max() == size + 1 and all(left) and len(set(left)) == size:
        body = grid.without(1)
        plausible = (size > 2 and not any(map(is_sign, left))) or (
            counts_up(left) and size > _SMALL
        )
        if _holds_signs(body) and (forced or (plausible and _is_convincing(body, False))):
            return _Layout(body, left, left)
    bare = grid.widths.max() == size and _holds_signs(grid) and _holds_signs(grid[:1])
    if bare and (forced or _is_convincing(grid, True)):
        labels = [str(node + 1) for node in range(size)]
        return _Layout(grid, labels, labels)
    return None


def _probe(grid: Grid) -> list[list[str]]:
    return [row[:_PROBED] for row in grid.head(_PROBED)]


def _holds_signs(body: Grid) -> bool:
    """Whether the cells off the diagonal are numbers or signs, but for a few slips."""
    cells = [
        cell
        for i, row in enumerate(_probe(body))
        for j, cell in enumerate(row)
        if i != j and not is_missing(cell)
    ]
    return sum(map(is_sign, cells)) >= 0.8 * len(cells)


def _is_convincing(body: Grid, could_be_edges: bool) -> bool:
    """A small square needs a matrix's diagonal, and is in doubt if it also reads well as edges."""
    if len(body) > _SMALL and body.widths[0] > 1:
        return True
    if len(body) > _SMALL:  # a lower triangle, whose rows must end on the diagonal
        return len({row[-1] for row in body.head(_PROBED) if row}) == 1
    rows = [[*row, *[""] * len(body)][: len(body)] for row in _probe(body)]
    diagonal = {row[i] if row[i] != "" else "0" for i, row in enumerate(rows)}
    symmetric = rows == [list(column) for column in zip(*rows, strict=True)]
    pairs = [frozenset(row[:2]) for row in rows]
    whole = all(cell.isdigit() for pair in pairs for cell in pair)
    edge_like = whole and len(set(pairs)) == len(pairs) and all(len(pair) == 2 for pair in pairs)
    hollow = all(number(cell) == 0 or is_missing(cell) for cell in diagonal)
    few_values = all(cell in ("-1", "0", "1", "") for row in rows for cell in row)
    matrix_like = hollow or (len(diagonal) == 1 and (symmetric or not whole))
    matrix_like |= len(body) > 2 and not edge_like and (symmetric or few_values)
    if matrix_like and edge_like and could_be_edges:
        raise ChoiceNeeded(
            f"These {len(body)} rows could be a matrix or a list of edges. Say which with "
            "--format (such as --format edges).",
            "format",
            ("matrix", "edges"),
        )
    return matrix_like and len(body) > 1


def _is_wide_block_of_weights(grid: Grid) -> bool:
    """Many columns of numbers, of which no two could be the ends of edges."""
    if commonest(grid.sample().widths) <= _SMALL or named_ends(grid.row(0)):
        return False
    rows = [row for row in _probe(grid[1:]) if len(row) > 2]
    if not rows or not _holds_signs(grid[1:].without(1)):
        return False
    if not any(is_number(row[0]) for row in rows):
        return all(is_sign(row[1]) or is_missing(row[1]) for row in rows)
    unlike_an_edge = [row[0] == row[1] or not (row[0] + row[1]).isdigit() for row in rows]
    return sum(unlike_an_edge) > len(rows) / 3


def _cells_as_edges(layout: _Layout, options: ReadOptions, log: Log) -> EdgeTable:
    body = layout.body
    for side in (layout.rows, layout.columns):
        if twice := [label for label, count in Counter(side).items() if count > 1]:
            raise PncoreError(f"The matrix uses the label {quoted(twice)} more than once.")
    widths, first_column = _extents(body, len(layout.columns), log)
    row, column = positions(widths)
    cells = body.cells.take(body.starts[row] + column)
    edge = ties(cells, options)
    row, column = row[edge], column[edge]
    ends = texts(layout.rows).take(row), texts(layout.columns).take(column + first_column[row])
    nodes = texts(filter(None, [*layout.rows, *layout.columns]))
    return EdgeTable.of_edges("matrix", ends, {"value": cells.take(edge)}, body.lines[row], nodes)


def _extents(body: Grid, size: int, log: Log) -> tuple[Ints, Ints]:
    """How many cells of each row to read, and the column of its first one."""
    steps, zeros = set(np.diff(body.widths).tolist()), np.zeros_like(body.widths)
    if steps in ({1}, {-1}) and body.widths.max() in (size, size - 1):  # a triangle
        return body.widths, size - body.widths if steps == {-1} else zeros
    # Where blanks mean no tie, a row may end early. Elsewhere it has lost a cell, who knows which.
    has_blanks = sum("" in row for row in _probe(body)) > 1
    wrong = (body.reach > size) | ((body.widths < size) & (not has_blanks))
    log.unreadable(body.lines[wrong], f"a row of the matrix needs {size:,} cells")
    return np.where(wrong, 0, body.widths.clip(max=size)), zeros


def positions(widths: Ints) -> tuple[Ints, Ints]:
    """The row and the column of every cell in rows of these widths."""
    row = np.repeat(np.arange(len(widths), dtype=np.int32), widths)
    return row, np.arange(len(row)) - (np.cumsum(widths) - widths)[row]


def ties(cells: pa.Array, options: ReadOptions) -> Ints:
    """The cells of a matrix that are not blank or zero, unless zero was given a sign."""
    column = Column("", cells)
    silent = as_mask(pc.is_in(pc.utf8_lower(column.values), texts(["", "na", "nan", "."])))
    if not any(number(value) == 0 for value in (*options.positive, *options.negative)):
        silent = silent | (numbers(column.values) == 0)
    return np.flatnonzero(~silent[column.codes])
