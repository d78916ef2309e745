"""Find a column whose cells each name both ends of an edge, and cut it in two.

Cytoscape exports an edge as `Ivo (pp) Jas`, and people write `Ivo -> Jas` or `Ivo-Jas`. The halves
become two more columns of the table, so the columns of the file keep their numbers.
"""

import re
from dataclasses import replace

import pyarrow.compute as pc

from pncore.io.inference.ends import could_be_nodes
from pncore.io.inference.traits import overlap, share
from pncore.io.spelling.vocabulary import ends_in_header
from pncore.io.table import Column, EdgeTable

_CYTOSCAPE = r"^(?P<source>.+?) \((?P<interaction>[^()]*)\) (?P<target>.+)$"
_ARROW = r"^(?P<source>.+?) ?(?:<?-+>|<?=>|--|[→↔]| vs?\.? | [-–—~&] ) ?(?P<target>.+)$"
# Many a label holds one of these marks, so they count only where nothing else could be the ends.
_MARK = r"^(?P<source>[^{0}]+){0}(?P<target>[^{0}]+)$"
_MARKED = tuple(_MARK.format(mark) for mark in ("-", "–", "_", r"\|", ":", "/", "~", ",", ";"))
_TRIED_COLUMNS, _MOST_KINDS = 20, 50


def with_pairs_cut(table: EdgeTable) -> EdgeTable:
    """Return the table with columns for the two ends, if one of its columns holds them both."""
    names = [column.name for column in table.columns] if table.named else []
    if table.fixed_ends or ends_in_header(names):
        return table
    columns = table.columns[:_TRIED_COLUMNS]
    patterns = (_CYTOSCAPE, _ARROW, *_MARKED)
    found = [(c, p) for p in patterns for c in columns if _holds_pairs(c, p)]
    if not found:
        return table
    pairs = {column for column, _ in found}
    others = [c for c in columns if c not in pairs and could_be_nodes(table, c)]
    if any(overlap(first, second) for i, first in enumerate(others) for second in others[:i]):
        return table
    column, pattern = found[0]
    parts = _parts(column, pattern)
    if pattern != _CYTOSCAPE:
        is_alone = len(pairs) == 1 and not any(len(other.values) > 2 for other in others)
        if not overlap(parts["source"], parts["target"]) or (pattern != _ARROW and not is_alone):
            return table
    elif any(parts["interaction"].cells.equals(other.cells) for other in columns):
        del parts["interaction"]
    for part in parts.values():
        part.cut_from = tuple(one.name for one in columns if one in pairs)
    cut = replace(table, columns=[*table.columns, *parts.values()])
    return replace(
        cut, declared=cut.declared | {end: parts[end].name for end in ("source", "target")}
    )


def _holds_pairs(column: Column, pattern: str) -> bool:
    """Whether most cells fit the pattern. An edge seldom repeats, though a label does."""
    fits = re.compile(pattern).match
    if not any(fits(cell[:400]) for cell in column.sample[:3]):
        return False
    least = 0.9 if pattern in _MARKED else 0.6  # the other rows are reported as unreadable
    is_varied = pattern == _CYTOSCAPE or len(set(column.sample)) > len(column.sample) / 10
    return is_varied and share(column, lambda cell: fits(cell[:400])) > least


def _parts(column: Column, pattern: str) -> dict[str, Column]:
    found = pc.extract_regex(column.cells, pattern)
    if pattern == _CYTOSCAPE:
        # A name may hold brackets too. The cells that have only one pair show the interactions.
        pairs = (re.findall(r" \(([^()]*)\)(?= )", cell) for cell in column.sample)
        if kinds := sorted({one[0] for one in pairs if len(one) == 1})[:_MOST_KINDS]:
            spelled = "|".join(re.sub(r"[^\w ]", ".", kind) for kind in kinds)
            known = pc.extract_regex(column.cells, pattern.replace("[^()]*", spelled))
            found = pc.if_else(known.is_valid(), known, found)
    return {
        field.name: Column(
            f"{field.name} in {column.name}",
            pc.utf8_trim_whitespace(pc.fill_null(cells, "")).cast(column.cells.type),
        )
        for field, cells in zip(found.type, found.flatten(), strict=True)
    }
