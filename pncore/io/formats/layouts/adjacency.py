"""Read adjacency lists, in which each row names a node and then its neighbours.

There are several styles of giving a neighbour its sign. A grid counts as an adjacency list if all
its rows fit one style, and the later neighbours are nodes too.
"""

import re
from collections.abc import Callable

import numpy as np

from pncore.common.messages import advise
from pncore.io import limits
from pncore.io.formats.text.grid import Grid
from pncore.io.guesses import Alternative
from pncore.io.log import Log, quoted
from pncore.io.options import ReadOptions
from pncore.io.report import ChoiceNeeded
from pncore.io.spelling.numbers import is_number
from pncore.io.spelling.vocabulary import is_sign
from pncore.io.table import EdgeTable, texts

_Neighbours = list[tuple[str, str]]  # each with its sign or weight
_Style = Callable[[list[str]], _Neighbours | None]
_JOINED = re.compile(r"([^:=(]+)[:=(]([^:=()]+)\)?")
_PAIRED = re.compile(r"\(?([^,;|()]+)[,;| ] ?([^,;|() ]+)\)?")
_TELLING_ROWS, _TELLING_CELLS = 200, 41
_MANY, _MOST_KNOWN = 4, 100_000


def _in_turns(cells: list[str]) -> _Neighbours | None:
    """Read neighbours and signs that take turns, as in `b 1 c -1`."""
    fits = len(cells) % 2 == 0 and all(map(is_sign, set(cells[1::2])))
    return list(zip(cells[::2], cells[1::2], strict=True)) if fits else None


def _joined(cells: list[str]) -> _Neighbours | None:
    """Read neighbours that share a cell with their signs, as in `b:1 c:-1` or `b(+) c(-)`."""
    return _matched(_JOINED, cells)


def _paired(cells: list[str]) -> _Neighbours | None:
    """Read pairs in cells of their own, as in `b,1 c,-1` or `(b,1) (c,-1)`."""
    return _matched(_PAIRED, cells)


def _matched(pattern: re.Pattern[str], cells: list[str]) -> _Neighbours | None:
    matches = (pattern.fullmatch(cell) for cell in cells)
    found = [(m[1].strip(), m[2].strip()) for m in matches if m and is_sign(m[2].strip())]
    return found if len(found) == len(cells) else None


def _counted(cells: list[str]) -> _Neighbours | None:
    """Read neighbours and signs in turns after their number, as in `2 b 1 c -1`."""
    return _in_turns(cells[1:]) if cells[:1] == [str(len(cells) // 2)] else None


def _prefixed(cells: list[str]) -> _Neighbours | None:
    """Read neighbours with a sign in front, as in `+b -c` or `b -c`."""
    found = [(c[1:], c[0]) if c[0] in "+-" else (c, "+") for c in cells]
    return found if all(name for name, _ in found) else None


def from_grid(grid: Grid, options: ReadOptions, log: Log) -> EdgeTable | None:
    """Read the grid as an adjacency list. The result is None if it is not evidently one."""
    forced = options.format == "adjacency"
    rows = _top_rows(grid)
    if not forced and (len(rows) < 2 or len({row[0] for row in rows}) < len(rows)):
        return None
    style = _style(rows)
    if not forced and not _is_evident(grid, rows, style):
        return None
    return _table(grid, style, log)


def doubt_adjacency(grid: Grid, log: Log) -> None:
    """Record the layout of an edge list as a guess, if its rows could be lists of neighbours."""
    if grid[:_TELLING_ROWS].reach.max() < 3:
        return
    rows = _top_rows(grid)
    style = _style(rows)
    lists = [style(row[1:]) or [] for row in rows]
    later = [name for neighbours in lists for name, _ in neighbours[1:]]
    if style is not _prefixed and later and _could_be_neighbours(later, grid, lists):
        row = next(row for row, neighbours in zip(rows, lists, strict=True) if neighbours[1:])
        log.guess(
            "format",
            "Each row was taken for one edge",
            f"{quoted(' '.join(row))} could also be a node and its neighbours, each with a weight",
            Alternative("an adjacency list", {"format": "adjacency"}, plausible=True),
        )


def _top_rows(grid: Grid) -> list[list[str]]:
    """The first cells of the first rows, which tell the style."""
    top = grid[:_TELLING_ROWS].clipped(_TELLING_CELLS).head(_TELLING_ROWS)
    return [cells for row in top if (cells := _cells(row))]


def _style(rows: list[list[str]]) -> _Style:
    styles = (_in_turns, _counted, _joined, _paired)
    return next((s for s in styles if all(s(row[1:]) is not None for row in rows)), _prefixed)


def _could_be_neighbours(names: list[str], grid: Grid, lists: list[_Neighbours]) -> bool:
    """Whether most of the names are nodes, or they all begin as the first neighbours do."""
    known = _known(grid[:_MOST_KNOWN], lists)
    if sum(name in known for name in names) >= len(names) / 2:
        return True
    if all(map(is_number, names)):
        return False
    is_ragged = len({len(one) for one in lists if one}) > 1
    initials = {name[0] for name in (*names, *(one[0][0] for one in lists if one))}
    return is_ragged or len(initials) == 1


def _known(grid: Grid, lists: list[_Neighbours]) -> set[str]:
    """The names that head a row, or are some row's first neighbour."""
    heads = {cell.removesuffix(":") for cell in grid.column(0).to_pylist() if cell}
    return heads | {one[0][0] for one in lists if one}


def _cells(row: list[str]) -> list[str]:
    """Without empty cells, the commas of a list, and the colon or arrow after the node."""
    cells = [cell.rstrip(",;") for cell in row if cell.rstrip(",;")]
    if cells[1:2] in ([":"], ["->"], ["=>"]):
        return [cells[0], *cells[2:]]
    return [cells[0].removesuffix(":") or cells[0], *cells[1:]] if cells else []


def _is_evident(grid: Grid, rows: list[list[str]], style: _Style) -> bool:
    """Neighbours after the first must be nodes, and not the further columns of an edge list."""
    lists = [style(row[1:]) or [] for row in rows]
    later = [name for neighbours in lists for name, _ in neighbours[1:]]
    if len(later) < 2 or any(len({name for name, _ in one}) < len(one) for one in lists):
        return False
    lengths = {len(neighbours) for neighbours in lists}
    telling_lengths: dict[_Style, int] = {_in_turns: 2, _counted: 2, _prefixed: 3}
    known = _known(grid, lists)
    if all(map(is_number, later)) and len(lengths) < telling_lengths.get(style, 1):
        # Rows of one length could be an edge list with further numbers. Those are not all nodes,
        # each followed by a weight.
        weights = [weight for neighbours in lists for _, weight in neighbours[1:]]
        is_weighted = style is not _prefixed and not all(map(str.isdigit, weights))
        has_loop = any(row[0] in dict(one) for row, one in zip(rows, lists, strict=True))
        return is_weighted and len(later) >= _MANY and set(later) <= known and not has_loop
    if sum(name in known for name in later) < 0.6 * len(later):
        return False
    if style is not _prefixed:
        return True
    is_marked = any(sign == "-" and not is_number(name) for one in lists for name, sign in one)
    has_weights = any(is_sign(row[-1]) and row[-1] not in known for row in rows[1:] if row[2:])
    is_numbered = all(map(is_number, known))
    if is_marked or len({len(one) for one in lists[1:]}) < 2 or (has_weights and not is_numbered):
        return is_marked
    raise ChoiceNeeded(
        f"This looks like an adjacency list, in which each row names a node and its neighbours: "
        f"{quoted(map(' '.join, rows[:3]))}. "
        + advise("If it is one, use {format:adjacency}: a neighbour is ")
        + "then positive unless it has a minus. For a sociogram, add a header such as "
        "Name,Like 1,Like 2,Dislike 1.",
        "format",
        ("adjacency", "edges"),
    )


def _table(grid: Grid, style: _Style, log: Log) -> EdgeTable:
    log.budget.require(limits.RECORDS, int(np.sum(grid.widths)), "cells")
    nodes, rows, unreadable = [], list[tuple[str, str, str, int]](), []
    for place, line in enumerate(grid.lines.tolist()):
        cells = _cells(grid.row(place))
        if not cells or (neighbours := style(cells[1:])) is None:
            unreadable.append(line)
            continue
        nodes.append(cells[0])
        rows += ((cells[0], name, sign, line) for name, sign in neighbours)
    log.unreadable(unreadable, "its neighbours are not written like those of the rows above")
    source, target, signs, lines = zip(*rows, strict=True) if rows else [()] * 4
    ends = texts(source), texts(target)
    return EdgeTable.of_edges("adjacency", ends, {"value": texts(signs)}, lines, texts(nodes))
