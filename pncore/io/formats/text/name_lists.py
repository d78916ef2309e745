"""This module reads a list of names that hold spaces, such as "Ivo Marsh" or "1 Ivo Marsh"."""

import re

from pncore.io.formats.text.grid import Grid
from pncore.io.table import texts

_PARTICLE = re.compile("v[ao]n|de[rnl]?|della|d[aiu]|l[ae]|[ae]l|bin|ibn|of|the|and|y")
_MOST_ROWS = 200_000


def with_whole_names(grid: Grid) -> Grid:
    """Join again the words of names that were cut at their spaces.

    The grid stays as it is if its rows are as regular as a table's, or hold more than names.
    """
    if not 2 <= len(grid) <= _MOST_ROWS or grid.reach.max() > 8:
        return grid
    rows = [list(filter(None, row)) for row in grid.head(len(grid))]
    body = rows[1:]
    ids = int(all(row and re.search(r"\d", row[0]) for row in body))
    if not all(_is_name(row[ids:]) for row in body) or max(map(len, body)) <= 1 + ids:
        return grid
    is_header = not _is_name(rows[0][ids:]) or bool(ids and not re.search(r"\d", rows[0][0]))
    if is_header and len(rows[0]) > 1 + ids:
        return grid
    is_regular = len({len(row) for row in rows}) == 1
    # Beside an id, last words that repeat are more likely groups than family names.
    if is_regular and (not ids or len({row[-1] for row in rows}) < 0.7 * len(rows)):
        return grid
    names = texts(" ".join(row[ids:]) for row in rows)
    columns = [texts(row[0] if row else "" for row in rows), names] if ids else [names]
    return Grid.of_columns(columns, grid.lines)


def _is_name(words: list[str]) -> bool:
    is_capitalised = (
        word[0].isupper() or _PARTICLE.fullmatch(word) or "'" in word for word in words
    )
    return bool(words) and all(is_capitalised) and not re.search(r"\d", "".join(words))
