"""Cut delimited text into a grid, and set its comments apart."""

import re
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from pncore.common.arrays import Ints, Mask
from pncore.io import limits
from pncore.io.formats.text.grid import Grid, commonest
from pncore.io.formats.text.sniffing import sniff
from pncore.io.formats.text.splitting import Dialect, split_cells, split_lines
from pncore.io.guesses import Alternative
from pncore.io.log import Log, quoted
from pncore.io.options import DELIMITERS
from pncore.io.spelling.numbers import as_mask, matches
from pncore.io.spelling.vocabulary import is_sign
from pncore.io.table import TEXT, sample_rows, texts

# Comments, blank lines, code fences, and the rule under the header of a Markdown or SQL table.
_NO_ROW = r"^[\s\p{Z}]*([#%]|//\s|```\w*\s*$|$|[|+: ]*[-=]{3}[-=|+:\s]*$|-(\s*[,;\t]\s*-)+\s*$)"
_TUPLE = r"^[\s\[]*\(([^()]*,[^()]*)\)[\],\s]*$"  # a row as Python prints it
_EXCEL_HINT = re.compile(rb'"?sep=([\t;|,: ])"?[\t;,]*[\r\n]')
_SNIFFED_LINES, _SNIFFED_CHARACTERS = 150, 200_000
_SHOWN_ROWS, _SHOWN_CELLS = 10, 1000
_CHECKED_COMMENTS, _LONGEST_COMMENT = 1000, 20_000


@dataclass(frozen=True)
class Delimited:
    """A text as rows of cells, with the way in which it was cut and the comments around them."""

    grid: Grid
    dialect: Dialect
    comments: list[str]  # those above the first row
    later_comments: dict[int, str]  # those between the rows, by line
    last_comment_line: int  # of those above the first row
    commented_rows: list[int]  # the lines of comments that look like edges

    @property
    def last_comment(self) -> list[str]:
        """The cells of the comment just above the rows, which may be their header."""
        cells = self.dialect.cells(self.comments[-1]) if self.comments else None
        return [cell.strip() for cell in cells or []]

    @property
    def rows_below_comments(self) -> Grid:
        """The rows without any titles that stand above the last comment."""
        return self.grid[int(np.searchsorted(self.grid.lines, self.last_comment_line)) :]

    def under(self, header: list[str]) -> Grid:
        """The rows, with the cells of the last comment as a first row."""
        grid = self.rows_below_comments
        return Grid(
            pa.concat_arrays([texts(header), grid.cells]),
            np.append(0, grid.starts + len(header)),
            np.append(len(header), grid.widths),
            np.append(self.last_comment_line, grid.lines),
        )


def read_delimited(content: bytes, delimiter: str | None, log: Log) -> Delimited:
    """Cut the text at the delimiter, which is guessed if it is None."""
    lines = split_lines(content, log.budget)
    if re.match(_TUPLE.encode(), content[:1000].partition(b"\n")[0]):
        lines = pc.replace_substring_regex(lines, _TUPLE, r"\1")
    wanted = _could_be_rows(lines)
    if hint := _EXCEL_HINT.match(content):
        delimiter, wanted[0] = delimiter or hint[1].decode(), False
    dialect = sniff(_sample(lines, wanted if wanted.any() else matches(lines, r"^#\w")), delimiter)
    marks = (b" ", b"\t") if dialect.delimiter == " " else (dialect.delimiter.encode(),)
    log.budget.require(limits.CELLS, len(lines) + sum(map(content.count, marks)), "cells")
    skipped = np.flatnonzero(~wanted)
    tight = skipped[matches(lines.take(skipped), r"^[#%][^\s#%]")]
    if len(tight) and _has_hashtags(lines, dialect):
        wanted[tight[matches(lines.take(tight), "^#")]] = True
        log.notes.append("Labels begin with #, so only a # with a space after it starts a comment.")
    if dialect.delimiter == " " and content.count(b" # ") + content.count(b"\t# "):
        lines = pc.replace_substring_regex(lines, r"""^([^"']*?\S)[ \t]+# .*""", r"\1")
    grid = split_cells(lines, wanted, dialect, log)
    grid = grid.clipped(int(grid.reach.max(initial=0)) + 1)
    log.budget.require(limits.TOKENS, int(grid.sample().widths.sum()), "cells in a few rows")
    suspects = tight[~wanted[tight]][:_CHECKED_COMMENTS]
    width = commonest(grid.sample().widths)
    rows = [
        int(at) + 1
        for at in suspects
        if _is_row(lines[at].as_py()[:_LONGEST_COMMENT], dialect, width)
    ]
    first, last = grid.lines[[0, -1]] if len(grid) else (len(lines) + 1, 0)
    # A comment below a title is still above the rows.
    top = grid[:_SHOWN_ROWS]
    below_titles = top.lines[np.argmax(top.reach > 1)] if len(grid) else first
    above = skipped[skipped < below_titles - 1][:_CHECKED_COMMENTS]
    between = skipped[(skipped >= first) & (skipped < last)][:_CHECKED_COMMENTS]
    comments, later = _comments(lines, above), _comments(lines, between)
    return Delimited(grid, dialect, list(comments.values()), later, max(comments, default=0), rows)


def warn_of_commented_rows(lines: list[int], log: Log) -> None:
    """Warn that these lines were skipped, though they may be edges."""
    if lines:
        log.warnings.append(
            f"Skipped {log.at(lines)} as a comment, though it looks like an edge. If # or % begins "
            "a label there, put the label in double quotes."
        )


def _could_be_rows(lines: pa.Array) -> Mask:
    """Most lines begin with a letter or a digit, and need no slow pattern."""
    first = pc.binary_slice(lines.view(pa.large_binary()), 0, 1).view(TEXT)
    wanted = as_mask(pc.ascii_is_alnum(first)).copy()
    others = np.flatnonzero(~wanted)
    wanted[others] = ~matches(lines.take(others), _NO_ROW)
    return wanted


def _comments(lines: pa.Array, places: Ints) -> dict[int, str]:
    found = zip(places.tolist(), lines.take(places).to_pylist(), strict=True)
    return {at + 1: text[:_LONGEST_COMMENT] for at, line in found if (text := line.strip())}


def report_delimiter(text: Delimited, is_guessed: bool, log: Log) -> None:
    """Say what separates the cells. Any other mark that stands in every row could do so too."""
    names = {mark: name for name, mark in DELIMITERS.items()}
    mark = text.dialect.delimiter
    chosen = f"Cells separated by {f'{names[mark]}s' if mark in names else repr(mark)}"
    log.notes.append(f"{chosen}.")
    if is_guessed and len(text.grid):
        top = text.grid[:_SHOWN_ROWS].clipped(_SHOWN_CELLS)
        rows, last = ["".join(row) for row in top.head(_SHOWN_ROWS)], min(len(top) - 1, 1)
        others = [
            Alternative(f"{name}s", {"delimiter": name})
            for other, name in names.items()
            if other != mark and all(other in row for row in rows)
        ]
        cells = quoted(text.grid[last : last + 1].clipped(_SHOWN_CELLS).row(0), 4)
        log.guess(
            "delimiter", chosen, f"{log.at(top.lines[last:][:1])} is cut into {cells}", *others
        )


def _sample(lines: pa.Array, wanted: Mask) -> list[str]:
    places = np.flatnonzero(wanted)
    places = places[sample_rows(len(places))]
    half = _SNIFFED_LINES // 2
    chosen = lines.take(np.append(places[:half], places[half :: len(places) // half + 1]))
    within = np.cumsum(pc.binary_length(chosen).to_numpy()) <= _SNIFFED_CHARACTERS
    chosen = pc.utf8_slice_codeunits(chosen[: max(within.sum(), 4)], 0, _SNIFFED_CHARACTERS)
    return [line.rstrip("\r\n") for line in chosen.to_pylist()]


def _has_hashtags(lines: pa.Array, dialect: Dialect) -> bool:
    """Whether # also begins a row's second cell, where it cannot start a comment."""
    stop = r"\s" if dialect.delimiter == " " else rf"\x{ord(dialect.delimiter):02x}"
    return bool(
        matches(lines, rf"^#?[^#%{stop}][^{stop}]*[{stop}]\s*#[\pL\pN_]+\s*([{stop}]|$)").any()
    )


def _is_row(comment: str, dialect: Dialect, width: int) -> bool:
    cells = [cell.strip() for cell in dialect.cells(comment) or []]
    return len(cells) == width and (width == 2 or any(map(is_sign, cells[2:])))
