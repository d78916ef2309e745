"""Read delimited text: edge lists, KONECT's and NetworkX's among them, and the other layouts."""

import ast
import re
import warnings
from dataclasses import replace
from functools import lru_cache

from pncore.errors import PncoreError
from pncore.io import limits
from pncore.io.formats.collector import Collector, as_text
from pncore.io.formats.layouts.choice import grid_table, layout_table
from pncore.io.formats.text.columns import plain_table
from pncore.io.formats.text.delimited import (
    Delimited,
    read_delimited,
    report_delimiter,
    warn_of_commented_rows,
)
from pncore.io.formats.text.grid import Grid
from pncore.io.formats.text.header import edge_table
from pncore.io.formats.text.name_lists import with_whole_names
from pncore.io.formats.text.regularity import check_headings, with_names_joined
from pncore.io.formats.text.splitting import require_few_lines
from pncore.io.guesses import Alternative
from pncore.io.log import Log, quoted
from pncore.io.options import ReadOptions
from pncore.io.spelling.vocabulary import is_sign
from pncore.io.table import EdgeTable, NodeTable

_KONECT = re.compile(r"%\s*(sym|asym|bip)\s+(\w+)")
_WITH_DICTIONARY = re.compile(r"([^{}]*[^{}\s])([ \t,;])(\{(?:'.*)?\})\s*")
_ID_NAME = re.compile(r"(?i)[#% ]*(\w*id|node|name|label|index|vertex) *")
_LONGEST_DICTIONARY = 2000


def parse(content: bytes, options: ReadOptions, log: Log) -> EdgeTable:
    """Cut the text into cells, and read them in the layout that fits."""
    first_rows = (row for row in content[:5000].splitlines() if row.strip() and row[:1] != b"#")
    if _WITH_DICTIONARY.fullmatch(next(first_rows, b"").decode(errors="ignore")):
        return _networkx_edge_list(content, log)
    text = _split(content, options.delimiter, log)
    report_delimiter(text, options.delimiter is None, log)
    if table := _under_commented_header(text, options, log):
        return table
    warn_of_commented_rows(text.commented_rows, log)
    if options.guesses_layout:
        check_headings(text.grid, text.comments, text.later_comments, log)
    konect = _KONECT.match(text.comments[0]) if text.comments else None
    if konect and len(text.grid) and options.format != "matrix":
        table = edge_table(text.grid, [], options, log)
        table.declared_signed, table.two_mode = "signed" in konect[2], konect[1] == "bip"
        if not table.named and len(table.columns) > 3:
            table.declared = {"time": table.columns[3].name}
        return table
    comment = text.last_comment
    if len(comment) == 1:  # often spaced, whatever the rows are
        comment = comment[0].split()
    is_spaced = text.dialect.delimiter == " " and options.guesses_layout and not options.header
    grid = with_names_joined(text.grid, log) if is_spaced else text.grid
    table = grid_table(grid, options, log, comment)
    table.spaced = is_spaced
    return table


def _under_commented_header(text: Delimited, options: ReadOptions, log: Log) -> EdgeTable | None:
    """A matrix or a sociogram whose header begins with #, as BIOM and `numpy.savetxt` write it."""
    first, *rest = text.last_comment or [""]
    if not rest or not len(text.grid) or first[:1] not in ("#", "%") or options.header is False:
        return None
    body = text.rows_below_comments
    is_spaced, width = text.dialect.delimiter == " ", int(body.widths.max())
    header = [first.lstrip("#% "), *rest]
    if is_spaced and not header[0]:
        header = rest
    if is_spaced and header[-width + 1 :] == body[:width].column(0).to_pylist():
        header = ["", *header[-width + 1 :]]  # a corner of several words
    is_like_an_edge = len(header) < 4 and is_sign(header[-1])
    if is_like_an_edge or not width - 1 <= len(header) <= width + 1:
        return None
    # A layout that needs no header, or does not fit, must leave no message behind.
    trial = Log(unit=log.unit, budget=log.budget)
    try:
        table = layout_table(text.under(header), options, trial, only=("matrix", "sociogram"))
    except PncoreError:
        return None
    if table is None or trial.warnings or not _is_named_by(header, table):
        return None
    line = log.at([text.last_comment_line])
    # Any sentence with as many words as there are columns would pass for their names.
    only_above = len(header) == width == len(body)
    if is_spaced and only_above and not options.header and not _are_codes(header):
        evidence = f"{line}, {quoted(text.comments[-1])}, has a word for each column"
        names = Alternative("these words as names", {"header": True}, plausible=True)
        log.guess("header", "The comment above the matrix is no header", evidence, names)
        return None
    if options.header is None:
        evidence = f"though it begins with {first[0]}, it names {quoted(header[1:], 3)}"
        comment = Alternative("a comment", {"header": False})
        log.guess("header", f"The header is {line}", evidence, comment)
    warn_of_commented_rows([n for n in text.commented_rows if n != text.last_comment_line], log)
    log.notes += trial.notes
    log.guesses += trial.guesses
    return table


def _is_named_by(header: list[str], table: EdgeTable) -> bool:
    """Whether the header was read as one: as a matrix's nodes, or as a sociogram's questions."""
    if table.format == "matrix":
        return set(table.nodes.to_pylist()) <= set(header)
    return bool(set(table.columns[2].values.to_pylist()) & set(header))


def _are_codes(words: list[str]) -> bool:
    return all(len(word) == 1 or word.isupper() or word[-1].isdigit() for word in words)


def node_table(content: bytes, log: Log) -> NodeTable:
    """Read delimited text as a table of nodes."""
    text = _split(content, None, log)
    is_header = any(_ID_NAME.fullmatch(cell) for cell in text.last_comment[:2])
    header_line = text.last_comment_line if is_header else 0
    warn_of_commented_rows([line for line in text.commented_rows if line != header_line], log)
    is_spaced = text.dialect.delimiter == " " and b'"' not in content
    grid = with_whole_names(text.grid) if is_spaced else text.grid
    return replace(
        plain_table(grid, log, text.last_comment if is_header else None), spaced=is_spaced
    )


def _split(content: bytes, delimiter: str | None, log: Log) -> Delimited:
    text = read_delimited(content, delimiter, log)
    if len(text.grid) and text.grid.reach.max() == 1 and b'"' in content:
        # A spreadsheet that did not know the delimiter has saved each line as one cell.
        return read_delimited(joined_lines(text.grid), delimiter, log)
    return text


def joined_lines(grid: Grid) -> bytes:
    """Write a grid of one column as text again, with each row on its own line number."""
    lines = [""] * int(grid.lines[-1])
    for line, cell in zip(grid.lines.tolist(), grid.column(0).to_pylist(), strict=True):
        lines[line - 1] = cell
    return "\n".join(lines).encode()


def _networkx_edge_list(content: bytes, log: Log) -> EdgeTable:
    """What `write_edgelist` gives by default: two nodes and a Python dictionary."""
    require_few_lines(content, log.budget, limits.RECORDS)
    collector, unreadable = Collector(log), []
    for line, raw in enumerate(content.splitlines(), 1):
        if raw.strip() and raw[:1] != b"#":
            found = _WITH_DICTIONARY.fullmatch(raw.decode().strip())
            ends = found[1].split(found[2]) if found else []
            if found and len(ends) == 2 and (values := _dictionary(found[3])) is not None:
                collector.add_edge(ends[0], ends[1], values, line)
            else:
                unreadable.append(line)
    log.unreadable(unreadable, "expected two nodes without spaces, and a dictionary")
    return collector.table("edges")


@lru_cache(maxsize=256)
def _dictionary(text: str) -> dict[str, str] | None:
    plain = re.sub(r"np\.\w+\(([^()]*)\)", r"\1", text[:_LONGEST_DICTIONARY])
    try:
        with warnings.catch_warnings(action="ignore"):
            return {str(key): as_text(value) for key, value in ast.literal_eval(plain).items()}
    except (ValueError, SyntaxError, TypeError, AttributeError, RecursionError, MemoryError):
        return None
