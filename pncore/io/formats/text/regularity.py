"""Check that a grid has the shape of one edge list, since any text splits into cells."""

import re
from collections.abc import Mapping

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from pncore.common.messages import advise
from pncore.io.formats.text.grid import Grid, commonest
from pncore.io.log import Log, quoted, unrecognised
from pncore.io.spelling.numbers import as_mask, is_number, number
from pncore.io.spelling.vocabulary import is_date, is_sign, layer_sign, named_ends
from pncore.io.table import TEXT, texts

_HEADER_WORDS = (
    *("source", "target", "from", "to", "src", "dst", "tgt", "node1", "node2", "ego", "alter"),
    *("id", "label", "name", "node", "type", "group", "sign", "weight"),
)
_SPELLINGS, _SIGN_NAMES = (
    texts(spelled for word in words for spelled in (word, word.title(), word.upper()))
    for words in (_HEADER_WORDS, ("sign", "weight", "rating", "polarity"))
)
_QUOTE_NAMES = (
    "If names hold spaces or commas, put them in double quotes, or use tabs between cells."
)
_SPLIT_FILE = advise("Save each table as a file of its own, for {nodes} or {negative_file}.")
_PERIOD_HEADING = re.compile(
    r"(?i)[#%/ ]+((wave|period|time|year|week|snapshot|t)[ =:_]*\d[\d/.-]*|(19|20)\d\d(-\d\d)*):?"
)
_MOST_CHECKED = 1000


def require_no_table_above(grid: Grid, titles: int, log: Log) -> None:
    """Refuse titles that have a header of their own, and so are another table."""
    top = grid.row(0)
    if titles > 1 and len(top) > 1 and all(cell.lower() in _HEADER_WORDS for cell in top[:2]):
        cause = f"{log.at(grid.lines[titles : titles + 1])} starts a second table"
        raise unrecognised(cause, (" ".join(row) for row in grid.head(3)), _SPLIT_FILE)


def require_one_regular_table(body: Grid, names: list[str], width: int, log: Log) -> None:
    """Refuse a second table, and rows of many lengths. `names` are those of the header, if any."""

    def refuse(cause: str, advice: str) -> None:
        rows = [names, *body.head(2)] if names else body.head(3)
        raise unrecognised(cause, (" ".join(row) for row in rows), advice)

    for source, target in named_ends(names)[:1]:
        if names.count(names[source]) > 1 and names.count(names[target]) > 1:
            refuse("its header names the two ends twice", _SPLIT_FILE)
    below = body if names else body[1:]
    if (row := _second_header(below)) is not None:
        heading = quoted(" ".join(below.row(row)).strip())
        refuse(
            f"{log.at(below.lines[row : row + 1])}, {heading}, starts a second table", _SPLIT_FILE
        )
    sample = body.sample()
    rows = [row[:reach] for row, reach in zip(sample.head(len(sample)), sample.reach, strict=True)]
    if 2 < len(names) < width - 1 and all(_has_shifted_sign(row, len(names)) for row in rows):
        refuse(f"its header has {len(names)} cells, and its rows {width}", _QUOTE_NAMES)
    long = [row for row in rows if len(row) > width]
    is_padded = len(set(sample.widths.tolist())) == 1
    odd = (
        long if names or is_padded else [row for row in rows if len(row) != width and len(row) > 2]
    )
    if len(odd) > max(len(rows) / 4, len(rows) > 4) and not _has_remarks(rows, long, width):
        ends_in_a_sign = all(is_sign(row[-1]) and not is_sign(row[0]) for row in odd)
        advice = (
            _QUOTE_NAMES
            if ends_in_a_sign
            else advise("For an adjacency list, use {format:adjacency}.")
        )
        refuse(f"its rows have from {min(map(len, rows))} to {max(map(len, rows))} cells", advice)


def _has_shifted_sign(row: list[str], named: int) -> bool:
    return is_sign(row[-1]) and not any(map(is_sign, row[:named]))


def check_headings(grid: Grid, above: list[str], comments: Mapping[int, str], log: Log) -> None:
    """Look for comments between the rows that announce foes, or another period."""
    has_foes = any(layer_sign(comment) < 0 for comment in (*above[-1:], *comments.values()))
    for line, comment in comments.items():
        where = f"{log.at([line])}, {quoted(comment)},"
        if _PERIOD_HEADING.fullmatch(comment):
            log.warnings.append(
                f"The comment at {where} may start another period, and all were merged into one "
                "network. To keep them apart, give each row its period in a column named time."
            )
            return
        if has_foes and len(comment.split()) < 5 and layer_sign(comment) and grid.reach.max() == 2:
            rows = (" ".join(row) for row in grid.head(3))
            raise unrecognised(f"{where} starts a second table", rows, _SPLIT_FILE)


def _second_header(body: Grid) -> int | None:
    """A row of columns' names that are no nodes, or a lone word such as "Enemies"."""
    first = body.column(0)
    named = np.flatnonzero(as_mask(pc.is_in(first, _SPELLINGS)))[:_MOST_CHECKED]
    seconds = body[named].column(1)
    is_header = as_mask(pc.is_in(seconds, _SPELLINGS))
    nodes = set(first.take(named[~is_header]).to_pylist())
    for row in named[is_header].tolist():
        cells = body.row(row)
        is_edge = nodes.intersection(cells[:2]) or any(map(is_sign, cells[2:]))
        if not is_edge and (len(cells) > 2 or not cells[0][-1].isdigit()):
            return int(row)
    if commonest(body.sample().reach) > 2:
        thirds = as_mask(pc.is_in(body.column(2), _SIGN_NAMES))
        return int(np.argmax(thirds)) if 0 < thirds.sum() < min(3, len(body) / 3) else None
    lone = np.flatnonzero(body.reach == 1)[:_MOST_CHECKED].tolist()
    return next((row for row in lone if layer_sign(first[row].as_py())), None)


def _has_remarks(rows: list[list[str]], long: list[list[str]], width: int) -> bool:
    """Whether the signs stand in one column, and only what follows them varies."""
    full = [row for row in rows if len(row) > 2]
    for place in range(1, min(width, 5)):
        signs = [row[place] for row in full if len(row) > place and is_sign(row[place])]
        is_telling = any(number(s) <= 1 or not is_number(s) for s in signs)
        if len(signs) >= 0.9 * len(full) and is_telling and (place > 1 or not is_number(signs[0])):
            nodes = {cell for row in rows for cell in row[:2] if not is_number(cell)}
            extra = [cell for row in long for cell in row[width:]]
            return sum(cell in nodes or number(cell) < 0 for cell in extra) <= len(extra) / 3
    return False


def with_names_joined(grid: Grid, log: Log) -> Grid:
    """Join the words of rows such as "Red Oak Wych Elm 1", where all names are equally long."""
    width = int(grid.widths[0]) if len(grid) > 1 else 0
    if width not in (5, 7) or (grid.widths != width).any():
        return grid
    rows, words = grid.sample().head(100), width // 2
    cells = {cell for row in rows for cell in row[:-1]}
    if any(is_number(c) or is_date(c) for c in cells) or not all(is_sign(r[-1]) for r in rows):
        return grid
    columns = [grid.column(place) for place in range(width)]
    if any(len(column.unique()) < 2 for column in columns[:-1]):
        return grid
    source, target = (
        pc.binary_join_element_wise(*part, pa.scalar(" ", TEXT))
        for part in (columns[:words], columns[words:-1])
    )
    if not pc.is_in(source, target).true_count:
        return grid
    log.warnings.append(
        f"The first {words} and the next {words} words of each row were taken for names with "
        f"spaces, such as {quoted(source[0].as_py())}, since they share labels. If not, choose the "
        + advise("ends with {source} and {target}.")
    )
    return Grid.of_columns([source, target, columns[-1]], grid.lines)
