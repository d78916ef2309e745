"""Find where a matrix has its labels, and so whether a grid is a matrix at all.

The labels may stand on both sides, on one or on none, and among other columns. A small square also
needs a diagonal like a matrix's, since a few edges can make a square by chance.
"""

import re
from dataclasses import dataclass

import pyarrow.compute as pc

from pncore.common.messages import advise
from pncore.io.formats.text.grid import Grid, commonest
from pncore.io.formats.text.header import is_named_header
from pncore.io.log import Log, quoted
from pncore.io.report import ChoiceNeeded
from pncore.io.spelling.numbers import is_number, number
from pncore.io.spelling.vocabulary import is_missing, is_sign, named_ends
from pncore.io.table import Column, counts_up

SMALL = 5  # an edge list may be square by chance up to this size
_PROBED, _MOST_OTHER_COLUMNS = 40, 20


@dataclass(frozen=True)
class LabelledMatrix:
    """A matrix's cells without their labels, and the node of each row and of each column."""

    body: Grid
    rows: list[str]
    columns: list[str]
    others: tuple[Column, ...] = ()  # columns beside the matrix, which describe the rows' nodes
    labels: str = "labels on both sides"  # in words, for the report


def find_layout(grid: Grid, forced: bool, log: Log) -> LabelledMatrix | None:
    """Try each place for the labels. With `forced`, the user has said that it is a matrix."""
    return (
        _among_other_columns(grid)
        or _labelled_on_both_sides(grid, forced, log)
        or _labelled_above(grid, forced)
        or _labelled_on_the_left(grid, forced)
        or _unlabelled(grid, forced)
    )


def _among_other_columns(grid: Grid) -> LabelledMatrix | None:
    """Some column lists names that all stand in the header, and other columns are attributes."""
    if not 3 < len(grid) <= grid.widths[0] <= len(grid) + _MOST_OTHER_COLUMNS:
        return None
    top, body = grid.row(0), grid[1:]
    if (grid.widths != len(top)).any():
        return None
    spare = len(top) - len(body)
    for key in dict.fromkeys([*range(spare), *range(len(top) - spare, len(top))]):
        rows = body.column(key).to_pylist()
        names = set(rows) - {"", top[key]}
        places = [place for place, name in enumerate(top) if name in names]
        is_square = len(places) == len(names) == len(rows) == len({top[at] for at in places})
        if not is_square or is_number(top[key]) or (key == 0 and spare == 1):
            continue
        values = Grid.of_columns([body.column(place) for place in places], body.lines)
        rest = sorted(set(range(len(top))) - {key, *places})
        others = [Column(top[at], body.column(at)) for at in rest]
        others = [column for column in others if column.sample and not counts_up(column.sample)]
        if _holds_signs(values) and not any(_could_be_ties(c, values) for c in others):
            return LabelledMatrix(values, rows, [top[place] for place in places], tuple(others))
    return None


def _could_be_ties(column: Column, values: Grid) -> bool:
    """Then it is more likely that a node lacks its row."""
    cells = {cell for row in probe(values) for cell in row}
    most = max((abs(number(cell)) for cell in cells if is_number(cell)), default=0)
    return all(cell in cells or abs(number(cell)) <= most for cell in column.sample)


def starts_second_matrix(grid: Grid) -> int | None:
    """Find the row below a labelled matrix, if its labels head further rows."""
    top = grid.row(0)[: grid.reach[0]]
    labels, size = set(top[1:]), len(top) - 1
    if size < 3 or len(grid) <= 2 * size or is_number(top[0]):
        return None
    first = grid[: 2 * size + _PROBED].column(0).to_pylist()
    is_stacked = set(first[1 : size + 1]) == labels and labels <= set(first[size + 1 :])
    return size + 1 if is_stacked and _holds_signs(grid[1 : size + 1].without(1)) else None


def _labelled_on_both_sides(grid: Grid, forced: bool, log: Log) -> LabelledMatrix | None:
    """The corner may be empty, named or left out."""
    if len(grid) < 2:
        return None
    top, body = grid.row(0)[: grid.reach[0]], grid[1:]
    rows = pc.fill_null(body.column(0), "").to_pylist()
    names_the_rows = set(top) == set(rows) and not any(map(is_number, top))  # as in a triangle
    no_corner = bool(top[0]) and (commonest(body.reach) > len(top) or names_the_rows)
    corner, columns = ("", top) if no_corner else (top[0], top[1:])
    values = body.without(1)
    is_square = len(columns) > 2 and sorted(rows) == sorted(set(columns)) and all(columns)
    is_square = is_square and not is_sign(corner) and not is_missing(corner)
    if not (is_square or _could_be_labels(columns, corner, forced)) or not _holds_signs(values):
        return None
    if set(rows) == set(columns):
        return LabelledMatrix(values, rows, columns)
    if len(rows) == len(columns) and (names := _common_names(rows, columns, not corner)):
        return (
            LabelledMatrix(values, names, names)
            if forced or _is_convincing(values, False)
            else None
        )
    mostly_shared = len(set(rows) & set(columns)) > max(len(columns) / 2, 1)
    has_names = not top[0] or not all(map(is_number, rows))
    if has_names and (forced or (mostly_shared and len(set(rows)) == len(rows))):
        odd = sorted(set(rows) ^ set(columns))
        log.warnings.append(f"The matrix has {quoted(odd)} as a row or a column, but not as both.")
        return LabelledMatrix(values, rows, columns)
    return None


def _could_be_labels(columns: list[str], corner: str, forced: bool) -> bool:
    """The first row of a symmetric matrix equals its first column too, just as labels do."""
    if len(columns) < 2 or not all(columns):
        return False
    if all(map(is_number, columns)):
        if is_number(corner):
            return counts_up(columns, least=3)
        if not all(map(str.isdigit, columns)) or len(set(columns)) < len(columns):
            return False
    like_an_edge = corner and len(columns) < SMALL and is_number(columns[-1])
    return forced or not like_an_edge or counts_up(columns)


def _common_names(rows: list[str], columns: list[str], bare_corner: bool) -> list[str] | None:
    """One list for both sides, where a tool has numbered one side or respelled it."""

    def letters(label: str) -> str:
        return re.sub(r"[\W_]|^[XV](?=[\d.])", "", label).casefold()

    if list(map(letters, rows)) == list(map(letters, columns)):
        return rows
    if [letters(re.sub(r"^\W?\d+[.)]?\s", "", row)) for row in rows] == list(map(letters, columns)):
        return columns
    if bare_corner and counts_up([letters(label) for label in columns]):
        return rows
    if bare_corner and counts_up(rows) and not named_ends(columns):
        return columns
    return None


def _labelled_above(grid: Grid, forced: bool) -> LabelledMatrix | None:
    top, body = grid.row(0), grid[1:]
    if len(top) != len(body) or not all(top) or body.widths.max() > len(top):
        return None
    if (len(set(top)) < len(top) and any(map(is_sign, top))) or not _holds_signs(body):
        return None
    plausible = (counts_up(top) or not any(map(is_number, top))) and not is_named_header(top)
    return (
        LabelledMatrix(body, top, top, labels="labels above")
        if forced or (plausible and _is_convincing(body, True))
        else None
    )


def _labelled_on_the_left(grid: Grid, forced: bool) -> LabelledMatrix | None:
    if grid.widths.max() != len(grid) + 1:
        return None
    left, body = grid.column(0).to_pylist(), grid.without(1)
    if not all(left) or len(set(left)) < len(left) or not _holds_signs(body):
        return None
    is_named = len(left) > 2 and not any(map(is_sign, left))
    plausible = is_named or counts_up(left, least=SMALL + 1)
    convincing = forced or (plausible and _is_convincing(body, False))
    return LabelledMatrix(body, left, left, labels="labels on the left") if convincing else None


def _unlabelled(grid: Grid, forced: bool) -> LabelledMatrix | None:
    if grid.widths.max() != len(grid) or not (_holds_signs(grid) and _holds_signs(grid[:1])):
        return None
    labels = [str(node + 1) for node in range(len(grid))]
    return (
        LabelledMatrix(grid, labels, labels, labels="no labels, so the nodes count from 1")
        if forced or _is_convincing(grid, True)
        else None
    )


def probe(grid: Grid) -> list[list[str]]:
    """Return the top left corner of a grid, which is enough to judge it by."""
    return [row[:_PROBED] for row in grid.head(_PROBED)]


def _holds_signs(body: Grid) -> bool:
    """Whether the cells off the diagonal are numbers or signs, but for a few slips."""
    cells = [
        cell
        for i, row in enumerate(probe(body))
        for j, cell in enumerate(row)
        if i != j and not is_missing(cell)
    ]
    return sum(map(is_sign, cells)) >= 0.8 * len(cells)


def _is_convincing(body: Grid, could_be_edges: bool) -> bool:
    """A small square needs a matrix's diagonal, and is in doubt if it also reads well as edges."""
    if len(body) > SMALL and body.widths[0] > 1:
        return True
    if len(body) > SMALL:  # a lower triangle, whose rows must end on the diagonal
        return len({row[-1] for row in body.head(_PROBED) if row}) == 1
    rows = [[*row, *[""] * len(body)][: len(body)] for row in probe(body)]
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
            f"These {len(body)} rows could be a matrix or a list of edges. "
            + advise("Say which with {format:matrix} or {format:edges}."),
            "format",
            ("matrix", "edges"),
        )
    return matrix_like and len(body) > 1


def is_wide_block_of_weights(grid: Grid) -> bool:
    """Whether there are many columns of numbers, of which no two could be the ends of edges."""
    if commonest(grid.sample().widths) <= SMALL or named_ends(grid.row(0)):
        return False
    rows = [row for row in probe(grid[1:]) if len(row) > 2]
    has_phrases = any(" " in cell and not is_number(cell) for row in rows for cell in row[1:])
    if not rows or has_phrases or not _holds_signs(grid[1:].without(1)):
        return False
    if not any(is_number(row[0]) for row in rows):
        return all(is_sign(row[1]) or is_missing(row[1]) for row in rows)
    unlike_an_edge = [row[0] == row[1] or not (row[0] + row[1]).isdigit() for row in rows]
    return sum(unlike_an_edge) > len(rows) / 3
