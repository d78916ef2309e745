"""Find where an edge list's rows begin, below any titles and its header.

A header is a row of familiar names, or one unlike the rows below it. Its cells must not recur
further down, as the labels of nodes do.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pyarrow.compute as pc

from pncore.common.messages import advise, such_as
from pncore.io import limits
from pncore.io.formats.text.grid import Grid, commonest
from pncore.io.formats.text.regularity import require_no_table_above, require_one_regular_table
from pncore.io.guesses import Alternative
from pncore.io.log import Log, quoted
from pncore.io.options import NO_COLUMN, ReadOptions
from pncore.io.report import ChoiceNeeded
from pncore.io.spelling.numbers import as_mask, is_number
from pncore.io.spelling.vocabulary import (
    is_date,
    is_missing,
    is_sign,
    layer_sign,
    name_kind,
    named_ends,
    word_sign,
)
from pncore.io.table import Column, EdgeTable, counts_up, require_small_table, texts

_TOP_ROWS = 30
_Typed = dict[int, set[str]]  # some of each column's values


class _Start(NamedTuple):
    """How many rows of titles a grid has, and whether a header follows them."""

    titles: int
    has_header: bool


def edge_table(grid: Grid, comment: Sequence[str], options: ReadOptions, log: Log) -> EdgeTable:
    """Read a grid as an edge list.

    `comment` holds the cells of the comment just above the rows, which may be their header.
    """
    require_small_table(0, int(grid.reach.max()))
    titles, has_header = _find_start(grid, options)
    if has_header and options.guesses_layout:
        require_no_table_above(grid, titles, log)
    _report_titles(grid, titles, has_header, log)
    names = grid.row(titles)[: grid.reach[titles]] if has_header else []
    body = grid[titles + has_header :]
    if has_header:
        _report_header(grid, titles, options, log)
        body = _without_repeats(body, names, log)
        names = ["" for _ in names] if _is_numbering(names) else names
    elif options.header is not False:
        names = _names_in_comment(comment, body, options)
        _report_no_header(body, names, log)
    width = max(len(names), _usual_width(body))
    if width < 2:
        raise ChoiceNeeded(
            "The file has only one column, and an edge needs two nodes. If its cells are "
            + advise("separated by an unusual mark, give that with {delimiter}")
            + _unusual_mark(body)
            + ".",
            "delimiter",
        )
    require_small_table(len(body), width)
    log.budget.require(limits.CELLS, len(body) * width, "cells")
    if options.guesses_layout:
        require_one_regular_table(body, names, width, log)
    if names and width == len(names) + 1 and _has_row_names(body, names):
        names = ["", *names]
    elif names and width > len(names):
        log.warnings.append(
            f"The header names {len(names)} columns, but most rows have {width} cells. Check for "
            "decimal commas or labels that hold the delimiter and lack quotes."
        )
    columns = [
        Column(" ".join(names[i].split()) if i < len(names) else "", body.column(i))
        for i in range(width)
    ]
    return EdgeTable("edges", columns, body.lines, named=bool(names), overlong=body.reach > width)


def is_named_header(row: Sequence[str]) -> bool:
    """Whether the cells name both ends in a way that no two nodes are likely to be called."""
    if any(is_number(cell) or (word_sign(cell) and not name_kind(cell)) for cell in row[:3]):
        return False
    return any(
        len(row[source]) > 1 and row[source][-1].isalpha() and row[source][:-1] != row[target][:-1]
        for source, target in named_ends(row)[:1]
    )


def _usual_width(body: Grid) -> int:
    """Where most rows have two cells, a third still counts once a fair share of them have it."""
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
            if _names_the_columns(row, options) and (
                _names_a_sign(row) or not _recurs(grid, place)
            ):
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


def _typed_columns(body: list[list[str]]) -> _Typed:
    """The columns that hold numbers, signs or dates, where a name would stand out."""
    typed = {}
    for column in range(commonest(map(len, body))):
        cells = [row[column] for row in body if len(row) > column and not is_missing(row[column])]
        if cells and sum(map(_is_value, cells[:100])) >= 0.6 * len(cells[:100]):
            typed[column] = set(cells[:100])
    return typed


def _fits(row: list[str], typed: _Typed, needed: int) -> bool:
    """Whether the row is like those further down."""
    if sum(map(bool, row)) < min(needed, 2 + (len(row) < needed)):
        return False
    cells = [
        (row[i], below) for i, below in typed.items() if i < len(row) and not is_missing(row[i])
    ]
    # Above numbers, "trust" is a name. Above "distrust", it is a sign.
    values = sum(
        is_number(cell) or is_date(cell) or (is_sign(cell) and any(map(word_sign, below)))
        for cell, below in cells
    )
    # Labels may mix numbers with words, so one familiar value is enough.
    return values >= len(cells) / 2 or any(
        _is_value(cell) and cell in below for cell, below in cells
    )


def _names_the_columns(row: list[str], options: ReadOptions) -> bool:
    chosen = (options.source, options.target, options.sign, options.time)
    wanted = {c.casefold() for c in chosen if isinstance(c, str) and not c.isdigit()} - {NO_COLUMN}
    if wanted and wanted <= {cell.casefold() for cell in row}:
        return True
    if any(map(is_number, row)):
        return False
    names_both_signs = {1, -1} <= set(map(layer_sign, row[2:_TOP_ROWS]))
    return (
        is_named_header(row) or names_both_signs or (_names_a_sign(row) and bool(named_ends(row)))
    )


def _names_a_sign(row: list[str]) -> bool:
    names = (cell for cell in row if len(cell) > 1 and not word_sign(cell))
    return any(name_kind(name) in ("sign", "weight") for name in names)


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


def _looks_like_names(grid: Grid, place: int, typed: _Typed) -> bool:
    """For a first row that no column of numbers tells apart from the others."""
    row, rest = grid.row(place), grid[place + 1 :].sample()
    if _is_numbering(row):
        return not row[0] or not any(map(is_number, filter(None, rest.column(0).to_pylist())))
    if any(_is_value(row[column]) for column in typed if column < len(row)) or _recurs(grid, place):
        return False
    if len(row) == 2 and any(map(word_sign, row)):  # person,enemy
        return True
    if named_ends(row) and len(rest):
        # node1,node2 heads a list of names, but is an edge among node3 and node4.
        below = rest.row(0)
        if not any(cell[:-1].rstrip("0123456789") == row[0][:-1] for cell in below[:2]):
            return True
    for column in range(2, len(row)):
        cells = list(filter(None, rest.column(column).to_pylist()))
        few_kinds = len(set(cells)) <= len(cells) / 3 and column not in typed
        if row[column] not in cells and (few_kinds or name_kind(row[column])):
            return True
    return False


def _is_numbering(row: list[str]) -> bool:
    """What pandas writes for columns without names."""
    cells = row[1:] if row[:1] == [""] else row
    return len(cells) > 1 and cells == [str(number) for number in range(len(cells))]


def _report_header(grid: Grid, place: int, options: ReadOptions, log: Log) -> None:
    """A header with no familiar name, above columns of words, may well be an edge."""
    chosen, row = f"The header is {log.at(grid.lines[place : place + 1])}", grid.row(place)
    log.notes.append(f"{chosen}.")
    if options.header is None:
        below = grid[place + 1 :][:_TOP_ROWS].head(_TOP_ROWS)
        is_familiar = named_ends(row) or any(map(name_kind, row)) or any(map(word_sign, row))
        is_plain = bool(is_familiar or _typed_columns(below) or _is_numbering(row) or not below)
        other = Alternative("no header", {"header": False}, plausible=not is_plain)
        log.guess("header", chosen, f"it names the columns {quoted(filter(None, row), 4)}", other)


def _report_no_header(body: Grid, names: list[str], log: Log) -> None:
    """`names` are those that a comment gives to the columns, if any."""
    if names:
        evidence = f"it names the columns {quoted(filter(None, names), 4)}"
        other = Alternative("no header", {"header": False})
        log.guess("header", "The comment above the rows is their header", evidence, other)
    elif len(body):
        line, row = log.at(body.lines[:1]), quoted(" ".join(body.row(0)))
        warning = f"Read {line}, {row}, as an edge. " + advise(
            "If it names the columns, say so with {header}.", header=True
        )
        log.guess(
            "header",
            "There is no header",
            f"{line}, {row}, is an edge",
            Alternative(f"{line} as the header", {"header": True}),
            warning=warning if _could_be_a_header(body) else "",
        )


def _could_be_a_header(body: Grid) -> bool:
    """Whether the first row may number the columns, or name them in words that we do not know."""
    if len(body) <= 3:
        return False
    row = body.row(0)
    if len(row) > 2 and _is_numbering(row):
        return not pc.any(pc.equal(body[1:].column(2), "2")).as_py()
    return not any(map(_is_value, row)) and not _recurs(body, 0) and _recurs(body, 1)


def _unusual_mark(body: Grid) -> str:
    """As an example, a mark that stands equally often in each of the first rows."""
    rows = [row[0] for row in body.head(_TOP_ROWS) if row]
    for mark in ":~^/=>&*!@$\x01\x1f":
        if len(rows) > 1 and len({row.count(mark) for row in rows}) == 1 and mark in rows[0]:
            return such_as(delimiter=mark)
    return ""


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
    third = filter(None, body.sample().column(2).to_pylist())
    shifted_sign = len(names) > 2 and not any(map(_is_value, third))
    return counts_up(first[:20].to_pylist(), least=3) or shifted_sign


def _without_repeats(body: Grid, names: list[str], log: Log) -> Grid:
    """Files that were joined end to end repeat their header."""
    rows = np.arange(len(body))
    for column, name in enumerate(names):
        rows = rows[as_mask(pc.is_in(body[rows].column(column), texts(_cases(name))))]
    if not len(rows):
        return body
    log.notes.append(f"Skipped the repeated header at {log.at(body.lines[rows])}.")
    return body[np.delete(np.arange(len(body)), rows)]


def _cases(name: str) -> set[str]:
    """One letter in another case is more likely a node."""
    return {name, name.lower(), name.title(), name.upper()} if len(name) > 1 else {name}


def _report_titles(grid: Grid, titles: int, has_header: bool, log: Log) -> None:
    """Above a header, titles are plain to see. Without one, they may be damaged rows."""
    if titles:
        rows = grid.head(titles)
        edges = (place for place, row in enumerate(rows) if any(map(is_sign, row[2:3])))
        harmless = has_header and not any(_recurs(grid, place) for place in edges)
        text = quoted(" ".join(filter(None, rows[0])))
        said = log.notes if harmless else log.warnings
        said.append(f"Skipped {log.at(grid.lines[:titles])} as a title: {text}.")
