"""Cut text into lines and cells, on whole arrays. Only a line with odd quotes meets Python.

pandas' and Arrow's CSV readers lose the line numbers, and refuse or shift rows of other lengths.
"""

import re
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from pncore.common.arrays import Ints, Mask
from pncore.io import limits
from pncore.io.formats.text.grid import Grid
from pncore.io.log import Log
from pncore.io.spelling.numbers import as_mask, matches
from pncore.io.spelling.spreadsheet import trimmed_cells
from pncore.io.table import TEXT, texts

_LF, _CR, _TAB = b"\n\r\t"
_BLOCK_BYTES = 1 << 22
_CUT = 0xFF  # never a byte of UTF-8
_MOST_LINES_IN_A_CELL, _MOST_ALIGNED_CELLS = 100, 12


@dataclass(frozen=True)
class Dialect:
    """A delimiter and a quote. A space as the delimiter stands for any run of spaces and tabs."""

    delimiter: str
    quote: str = '"'

    @cached_property
    def _parts(self) -> tuple[str, str, str]:
        """Patterns: the delimiter's characters, the padding around a cell, and a quoted cell."""
        stops = r" \t" if self.delimiter == " " else rf"\x{ord(self.delimiter):02x}"
        padding = {" ": "", "\t": " *"}.get(self.delimiter, r"[ \t]*")
        q = self.quote
        return stops, padding, f"{q}(?:[^{q}]|{q}{q})*{q}"

    @cached_property
    def well_formed(self) -> str:
        """A line whose quotes all enclose whole cells."""
        stops, padding, quoted = self._parts
        cell = f"(?:{padding}{quoted}{padding}|[^{stops}{self.quote}]*)"
        return rf"^{cell}(?:[{stops}]{cell})*[\r\n]*$"

    @cached_property
    def _lenient_cell(self) -> re.Pattern[str]:
        stops, padding, _ = self._parts
        q, end = self.quote, rf"{padding}(?=[{stops}]|\Z)"
        return re.compile(
            rf"{padding}{q}(?P<doubled>(?:[^{q}]|{q}{q})*+){q}{end}"
            rf"|{padding}{q}(?P<escaped>(?:[^{q}\\]|\\.)*+){q}{end}"
            rf"|(?P<open>{padding}{q}(?:[^{q}]|{q}{q})*+\Z)|[^{stops}]*",
            re.DOTALL,
        )

    def cells(self, line: str) -> list[str] | None:
        """One line's cells, leniently, or None if a double quote is opened and not closed."""
        line, q, place, cells = line.rstrip("\r\n"), self.quote, 0, []
        while place <= len(line) and (found := self._lenient_cell.match(line, place)):
            cell = found[0]
            if found["doubled"] is not None:
                cell = found["doubled"].replace(q + q, q)
            elif found["escaped"] is not None:
                cell = found["escaped"].replace("\\" + q, q)
            elif found["open"] and q == '"':
                return None
            elif found["open"]:  # an apostrophe
                cell = re.split(f"[{self._parts[0]}]", cell, maxsplit=1)[0]
            place += len(cell if found["open"] else found[0]) + 1
            if found[0] or self.delimiter != " ":
                cells.append(cell)
        return cells

    def join(self, cells: list[str]) -> str:
        q = self.quote
        return self.delimiter.join(q + cell.replace(q, q + q) + q for cell in cells)


def split_lines(content: bytes, budget: limits.Budget) -> pa.Array:
    """Return the lines with their ends, which may be LF, CRLF or CR. The text is not copied."""
    require_few_lines(content, budget, limits.LINES)
    data = np.frombuffer(content, dtype=np.uint8)
    is_end = data == _LF
    if b"\r" in content:
        is_end[:-1] |= (data[:-1] == _CR) & ~is_end[1:]
    is_end[-1:] = True
    offsets = np.append(0, np.flatnonzero(is_end) + 1)
    return pa.Array.from_buffers(
        TEXT, len(offsets) - 1, [None, pa.py_buffer(offsets), pa.py_buffer(content)]
    )


def require_few_lines(content: bytes, budget: limits.Budget, cost: limits.Cost) -> None:
    """Refuse a text with more lines than the limits allow."""
    count = max(content.count(b"\n"), content.count(b"\r") if b"\r" in content else 0)
    limits.require_at_most(limits.MAX_LINES, count, "lines")
    budget.require(cost, count, "lines")


def word_count(content: bytes) -> int:
    """How many runs of text stand between blanks, commas and quotes."""
    count = 0
    for start in range(0, len(content), _BLOCK_BYTES):
        data = np.frombuffer(content[start : start + _BLOCK_BYTES + 1], dtype=np.uint8)
        is_gap = (data <= ord(" ")) | (data == ord(",")) | (data == ord('"'))
        count += int(np.count_nonzero(is_gap[1:] > is_gap[:-1]))
    return count


def split_cells(lines: pa.Array, wanted: Mask, dialect: Dialect, log: Log) -> Grid:
    """Cut the `wanted` lines into a grid. A quoted cell may run on into the following lines."""
    quoted = as_mask(pc.match_substring(lines, dialect.quote)) & wanted
    if has_quotes := bool(quoted.any()):
        lines, wanted = _mend_quotes(lines, wanted, np.flatnonzero(quoted), dialect, log)
    rows = pc.ascii_rtrim(lines if wanted.all() else lines.filter(wanted), "\r\n")
    cells, offsets = _cut(rows, dialect, has_quotes)
    grid = Grid(cells, offsets[:-1], np.diff(offsets), np.flatnonzero(wanted) + 1)
    if dialect.delimiter == " " or (dialect.delimiter == "\t" and _is_aligned(grid)):
        grid = grid.without_empty_cells()
    cells = _unquote(grid.cells, dialect.quote) if has_quotes else grid.cells
    return replace(grid, cells=trimmed_cells(cells)).without_blank_rows()


def _is_aligned(grid: Grid) -> bool:
    """Whether someone typed as many tabs as it took to line the columns up."""
    sample = grid.sample()
    if len(set(sample.widths.tolist())) == 1 or sample.widths.max(initial=0) > _MOST_ALIGNED_CELLS:
        return False
    rows = sample.head(len(sample))
    return all(row[0] and row[-1] for row in rows) and len({sum(map(bool, r)) for r in rows}) == 1


def _mend_quotes(
    lines: pa.Array, wanted: Mask, quoted: Ints, dialect: Dialect, log: Log
) -> tuple[pa.Array, Mask]:
    """Rewrite the rows with odd quotes as well-formed ones, each in the place of its first line."""
    odd = quoted[~matches(lines.take(quoted), dialect.well_formed)]
    odd_bytes = pc.sum(pc.binary_length(lines.take(odd))).as_py() or 0
    log.budget.require(limits.TOKENS, odd_bytes, "bytes in lines with odd quotes")
    wanted, mended, unclosed = wanted.copy(), {}, []
    for place in odd.tolist():
        if not wanted[place]:
            continue
        cells, span = dialect.cells(lines[place].as_py()), 1
        if cells is None:
            cells, span = _run_on(lines[place : place + _MOST_LINES_IN_A_CELL], dialect)
        if cells is None:
            unclosed.append(place + 1)
        else:
            mended[place] = dialect.join(cells)
        wanted[place + (cells is not None) : place + span] = False
    log.unreadable(unclosed, "a quote is opened and not closed")
    if not mended:
        return lines, wanted
    replaced = np.zeros(len(lines), dtype=np.bool_)
    replaced[list(mended)] = True
    return pc.replace_with_mask(lines, replaced, texts(mended.values())), wanted


def _run_on(lines: pa.Array, dialect: Dialect) -> tuple[list[str] | None, int]:
    """The cells of a row that spans several lines, and their number."""
    row, quotes = "", 0
    for span, line in enumerate(lines, 1):
        row += (text := line.as_py())
        quotes += text.count(dialect.quote)
        if quotes % 2 == 0:
            whole = re.match(dialect.well_formed, row.rstrip("\r\n"))
            return (dialect.cells(row), span) if whole else (None, 1)
    return None, 1


def _cut(rows: pa.Array, dialect: Dialect, has_quotes: bool) -> tuple[pa.Array, Ints]:
    """All cells, and where each row's begin. Every row has an even number of quotes."""
    _, bounds, text = rows.buffers()
    data = np.frombuffer(text or b"", dtype=np.uint8)
    is_cut = data == ord(dialect.delimiter)
    if dialect.delimiter == " ":
        is_cut |= data == _TAB
    if has_quotes:
        is_cut &= ~np.logical_xor.accumulate(data == ord(dialect.quote))
    limits.require_at_most(limits.MAX_CELLS, int(np.count_nonzero(is_cut)), "cells")
    marked = pa.py_buffer(np.where(is_cut, np.uint8(_CUT), data))
    pieces = pc.split_pattern(
        pa.Array.from_buffers(pa.large_binary(), len(rows), [None, bounds, marked]), bytes([_CUT])
    )
    cells, offsets = pieces.values.view(TEXT), pieces.offsets.to_numpy().astype(np.int64)
    return cells, offsets


def _unquote(cells: pa.Array, quote: str) -> pa.Array:
    bare = pc.utf8_trim_whitespace(cells)
    inner = pc.replace_substring(pc.utf8_slice_codeunits(bare, 1, -1), quote * 2, quote)
    return pc.if_else(pc.starts_with(bare, quote), inner, cells)
