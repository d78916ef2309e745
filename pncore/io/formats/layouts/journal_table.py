"""A table of correlations as journals print it.

Its rows are numbered variables, and its columns repeat only the numbers. One triangle is filled,
often without its empty first or last column. Means and deviations may stand beside it, and a note
below it. A value may carry a mark of significance.

    Variable      M     1      2
    1. Worry     3.1    —
    2. Fatigue   2.4   .45**   —
    3. Cheer     4.0  −.31*  −.12
"""

import re
from typing import NamedTuple

from pncore.io.formats.layouts.matrix_labels import LabelledMatrix
from pncore.io.formats.text.grid import Grid
from pncore.io.spelling.numbers import DASHES, is_number, number
from pncore.io.table import Column, texts

_NUMERAL = re.compile(r"[(\[]?(\d{1,3})(?:\.0|[.):\]])?")
_NUMBERED_NAME = re.compile(r"[(\[]?(\d{1,3})(?:[.):\]]\s*|\s+)(\D.*)")
_MARKS = re.compile(r"(?<=\d)[\s,]*(?:[*∗⁎†‡§+^]+|[a-eᵃ-ᵉ]|\(?n\.?s\.?\)?)+$")
_NOTHING = re.compile(rf"[{DASHES}\s.-]*")
_MOST_VARIABLES, _MOST_STATISTICS = 200, 8


class _Variable(NamedTuple):
    """One row of the table: a variable's name and its cells."""

    name: str
    cells: list[str]  # those after the name
    taken: int  # how many cells hold the number and the name
    line: int


def journal_layout(grid: Grid) -> LabelledMatrix | None:
    """Find the variables and their correlations. The grid begins with the header."""
    if not 3 < len(grid) <= 3 * _MOST_VARIABLES or grid.widths.max() > 2 * _MOST_VARIABLES:
        return None
    top = grid.row(0)[: grid.reach[0]]
    places = _numbered_columns(top)
    variables = _variables(grid[1:], is_numbered=True) if len(places) > 1 else []
    is_numbered = bool(variables)
    if len(places) > 1 and not is_numbered:
        variables = _variables(grid[1:], is_numbered=False)
    size = len(variables)
    if size < 3 or len(places) < size - 1 or max(places) >= size:
        return None
    rows = [_aligned(one, variables, top, min(places.values())) for one in variables]
    values = [
        [_value(row[places[j]]) if j in places and i != j else "" for j in range(size)]
        for i, row in enumerate(rows)
    ]
    filled = [cell for row in values for cell in row if cell]
    if len(filled) < size - 1 or not all(abs(number(cell)) <= 1 for cell in filled):
        return None
    # Without numbered rows, the columns could as well be items, such as votes 1, 2 and 3.
    diagonal = (rows[i][place] for i, place in places.items())
    if not is_numbered and not (all(map(_is_diagonal, diagonal)) and _is_symmetric(values)):
        return None
    others = tuple(
        Column(top[place], texts(row[place] for row in rows))
        for place in range(1, len(top))
        if place not in places.values() and top[place] and any(row[place] for row in rows)
    )
    names = [one.name for one in variables]
    body = Grid.of_rows(values, [one.line for one in variables])
    return LabelledMatrix(
        body, names, names, others, "numbered variables, as a journal prints them"
    )


def _numbered_columns(top: list[str]) -> dict[int, int]:
    """For each variable that has a column, counted from 0, the place of that column."""
    found = {int(m[1]) - 1: at for at, cell in enumerate(top) if (m := _NUMERAL.fullmatch(cell))}
    first = min(found, default=0)
    counts_up = first in (0, 1) and list(found) == list(range(first, first + len(found)))
    return found if counts_up and len(top) - len(found) <= _MOST_STATISTICS else {}


def _variables(body: Grid, is_numbered: bool) -> list[_Variable]:
    """The rows that begin with a name. Headings, intervals and notes between them are skipped."""
    found: list[_Variable] = []
    for row, line in zip(body.head(len(body)), body.lines.tolist(), strict=True):
        start = 1 if is_numbered and _NUMERAL.fullmatch(row[0]) else 0
        end = start + 1
        # Where spaces separate the cells, a name has several.
        while end < len(row) and not _is_cell(row[end]):
            end += 1
        name = " ".join(row[:end])
        if is_numbered:
            match = _NUMBERED_NAME.fullmatch(name)
            if match and int(match[1]) == len(found) + 1:
                found.append(_Variable(match[2].strip(), row[end:], end, line))
        elif end == 1 and name and not is_number(name) and (any(row[1:]) or not found):
            found.append(_Variable(name, row[1:], 1, line))
    return found


def _aligned(one: _Variable, variables: list[_Variable], top: list[str], first: int) -> list[str]:
    """A variable's cells, each at the place of its column in the header."""
    lengths = [len(other.cells) for other in variables]
    is_padded = len({other.taken + len(other.cells) for other in variables}) == 1
    if is_padded and len({other.taken for other in variables}) == 1:
        start = one.taken
    elif lengths[0] > lengths[-1]:  # an upper triangle, whose rows end together
        start = len(top) - len(one.cells)
    else:  # a lower triangle, whose second row has one correlation, and perhaps the diagonal
        has_diagonal = all(_is_diagonal(other.cells[-1]) for other in variables[:2] if other.cells)
        start = first - (lengths[1] - 1 - has_diagonal)
    return [*[""] * start, *one.cells, *[""] * len(top)]


def _is_symmetric(values: list[list[str]]) -> bool:
    """Whether the two triangles agree, wherever both are filled."""
    mirrored = ((row[j], values[j][i]) for i, row in enumerate(values) for j in range(i))
    return all(lower == upper or not (lower and upper) for lower, upper in mirrored)


def _is_diagonal(cell: str) -> bool:
    """A dash, a one, or a reliability in brackets."""
    return bool(_NOTHING.fullmatch(cell)) or number(cell) == 1 or cell[0] in "(["


def _is_cell(cell: str) -> bool:
    return not _value(cell) or is_number(_value(cell).strip("[]"))


def _value(cell: str) -> str:
    return "" if _NOTHING.fullmatch(cell) else _MARKS.sub("", cell)
