"""Find where an edge list's rows begin, below any titles and its header."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pyarrow.compute as pc

from pncore.errors import PncoreError
from pncore.io.log import Log, quoted
from pncore.io.numbers import as_mask, is_number
from pncore.io.options import NO_COLUMN, ReadOptions
from pncore.io.table import Column, EdgeTable, require_small_table
from pncore.io.text.grid import Grid, commonest
from pncore.io.vocabulary import is_date, is_missing, is_sign, name_kind, named_ends

_TOP_ROWS = 30


class _Start(NamedTuple):
    titles: int
    has_header: bool


def edge_table(grid: Grid, comment: Sequence[str], options: ReadOptions, log: Log) -> EdgeTable:
    """`comment` holds the cells of the comment just above the rows, which may be their header."""
    require_small_table(0, commonest(grid.sample().reach))
    titles, has_header = _find_start(grid, options)
    _report_titles(grid[:titles], has_header, log)
    names = grid.row(titles)[: grid.reach[titles]] if has_header else []
    body = grid[titles + has_header :]
    if has_header:
        log.notes.append(f"The header is {log.at(grid.lines[titles : titles + 1])}.")
        body = _without_repeats(body, names, log)
    elif options.header is not False:
        names = _names_in_comment(comment, body, options)
        _doubt_numbered_header(body, log)
    width = max(len(names), _usual_width(body))
    if max(width, len(names)) < 2:
        raise PncoreError(
            "The file has only one column, and an edge needs two nodes. If its cells are "
            "separated by an unusual mark, give that with --delimiter."
        )
    require_small_table(len(body), width)
    if names and width == len(names) + 1 and _has_row_names(body, names):
        names = ["", *names]
    columns = [
        Column(" ".join(names[i].split()) if i < len(names) else "", body.column(i))
        for i in range(width)
    ]
    return EdgeTable("edges", columns, body.lines, named=bool(names), overlong=body.reach > width)


def is_named_header(row: Sequence[str]) -> bool:
    """Whether the cells name both ends in a way that no two nodes are likely to be called."""
    return any(
        len(row[source]) > 1 and row[source].isalpha() and row[source][:-1] != row[target][:-1]
        for source, target in named_ends(row)[:1]
    ) and not any(map(is_number, row))


def _usual_width(body: Grid) -> int:
    """An optional last column counts once a fair share of the rows have it, beyond a sign."""
    reach = body.sample().reach
    usual = commonest(reach)
    return usual + int(np.count_nonzero(reach == usual + 1) > max(len(reach) / 4, 1) and usual == 2)


def _find_start(grid: Grid, options: ReadOptions) -> _Start:
    top = grid.head(_TOP_ROWS)
    below = grid[min(len(grid) // 2, _TOP_ROWS) :].sample()
    body = below.head(len(below))
    needed = min(commonest(sum(map(bool, row)) for row in body), 3)
    typed = _typed_columns(body)
    fits = [_fits(row, typed, needed) for row in top]
    if options.header is not False:
        for place, row in enumerate(top):
            if _names_the_columns(row, options) and not _recurs(grid, place):
                return _Start(place, True)
            if typed and sum(fits[: place + 1]) > 2:
                break
    first = next((place for place, fit in enumerate(fits) if fit), 0)
    full = [place for place, row in enumerate(top) if sum(map(bool, row)) >= needed] or [0]
    if options.header is False:
        return _Start(full[0], False)
    above = [place for place in full if place < first]
    if options.header:
        return _Start(above[-1] if above else full[0], True)
    if above and not _recurs(grid, above[-1]):
        return _Start(above[-1], True)
    if above:  # damaged rows, which the later stages report
        return _Start(next(place for place in above if _recurs(grid, place)), False)
    return _Start(first, _looks_like_names(grid, first, typed))


def _is_value(cell: str) -> bool:
    return is_sign(cell) or is_date(cell)


def _typed_columns(body: list[list[str]]) -> list[int]:
    """The columns that hold numbers, signs or dates, where a name would stand out."""
    typed = []
    for column in range(commonest(map(len, body))):
        cells = [row[column] for row in body if len(row) > column and not is_missing(row[column])]
        if cells and sum(map(_is_value, cells[:100])) >= 0.6 * len(cells[:100]):
            typed.append(column)
    return typed


def _fits(row: list[str], typed: list[int], needed: int) -> bool:
    """Whether the row is like those further down. Labels may mix numbers with words."""
    cells = [row[column] for column in typed if column < len(row)]
    values = [cell for cell in cells if _is_value(cell) and not _is_column_name(cell)]
    words = [cell for cell in cells if cell not in values and not is_missing(cell)]
    return sum(map(bool, row)) >= min(needed, 2 + (len(row) < needed)) and len(values) >= len(words)


def _is_column_name(cell: str) -> bool:
    return (
        name_kind(cell) is not None and not any(map(str.isdigit, cell)) and cell.lower() != "trust"
    )


def _names_the_columns(row: list[str], options: ReadOptions) -> bool:
    chosen = (options.source, options.target, options.sign, options.time)
    wanted = {c.casefold() for c in chosen if isinstance(c, str) and not c.isdigit()} - {NO_COLUMN}
    if wanted and wanted <= {cell.casefold() for cell in row}:
        return True
    if any(map(is_number, row)):
        return False
    announced = any(name_kind(cell) in ("sign", "weight") and len(cell) > 1 for cell in row)
    return is_named_header(row) or (announced and bool(named_ends(row)))


def _recurs(grid: Grid, place: int) -> bool:
    """Whether a row's first cells stand in other rows too, as nodes do and names do not."""
    row = grid.row(place)
    rest = grid[place + 1 :]
    cells = list(filter(None, row))[:2]
    columns = [rest.column(row.index(cell)) for cell in cells]
    is_repeat = np.ones(len(rest), dtype=np.bool_)
    for column, cell in enumerate(row[:3]):
        is_repeat &= as_mask(pc.equal(rest.column(column), cell))
    return any(
        (as_mask(pc.equal(column, cell)) & ~is_repeat).any() for column in columns for cell in cells
    )


def _looks_like_names(grid: Grid, place: int, typed: list[int]) -> bool:
    """For a first row that no column of numbers tells apart from the others."""
    row, rest = grid.row(place), grid[place + 1 :].sample()
    if _is_numbering(row):
        return not row[0] or not any(map(is_number, filter(None, rest.column(0).to_pylist())))
    if any(map(is_number, row)) or _recurs(grid, place):
        return False
    if named_ends(row) and len(rest):
        # node1,node2 heads a list of names, but is an edge among node3 and node4.
        below = rest.row(0)
        if not any(cell[:-1].rstrip("0123456789") == row[0][:-1] for cell in below[:2]):
            return True
    for column in range(2, len(row)):
        cells = list(filter(None, rest.column(column).to_pylist()))
        few_kinds = len(set(cells)) <= len(cells) / 3 and column not in typed
        if row[column] not in cells and (few_kinds or _is_column_name(row[column])):
            return True
    return False


def _is_numbering(row: list[str]) -> bool:
    """What pandas writes for columns without names."""
    cells = row[1:] if row[:1] == [""] else row
    return len(cells) > 1 and cells == [str(number) for number in range(len(cells))]


def _doubt_numbered_header(body: Grid, log: Log) -> None:
    if len(body) > 3 and len(row := body.row(0)) > 2 and _is_numbering(row):
        if not pc.any(pc.equal(body[1:].column(2), "2")).as_py():
            log.warnings.append(
                f"Read {log.at(body.lines[:1])} as an edge. If it only numbers the columns, "
                "say so with --header."
            )


def _names_in_comment(comment: Sequence[str], body: Grid, options: ReadOptions) -> list[str]:
    width = commonest(body.sample().reach)
    stripped = [cell.lstrip("#% ") for cell in comment]
    for names in (list(filter(None, stripped)), stripped):
        if len(names) == width and _names_the_columns(names, options):
            return names
    return []


def _has_row_names(body: Grid, names: list[str]) -> bool:
    """R writes a name before each row, and none for that column in the header."""
    first = body.column(0)
    if len(first.unique()) < len(body):
        return False
    counted = first[:20].to_pylist() == [str(row + 1) for row in range(min(len(body), 20))]
    shifted_sign = len(names) > 2 and not all(
        map(_is_value, filter(None, body.sample().column(2).to_pylist()))
    )
    return (counted and len(body) > 2) or shifted_sign


def _without_repeats(body: Grid, names: list[str], log: Log) -> Grid:
    """Files that were joined end to end repeat their header."""
    rows = np.arange(len(body))
    for column, name in enumerate(names):
        rows = rows[as_mask(pc.equal(body[rows].column(column), name))]
    if not len(rows):
        return body
    log.notes.append(f"Skipped the repeated header at {log.at(body.lines[rows])}.")
    return body[np.delete(np.arange(len(body)), rows)]


def _report_titles(titles: Grid, has_header: bool, log: Log) -> None:
    if len(titles):
        rows = titles.head(len(titles))
        edge_like = any(len(row) > 2 and is_sign(row[2]) for row in rows)
        text = quoted(" ".join(filter(None, rows[0])))
        said = log.notes if has_header and not edge_like else log.warnings
        said.append(f"Skipped {log.at(titles.lines)} as a title: {text}.")
