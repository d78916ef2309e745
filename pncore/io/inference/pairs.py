"""Find a column whose cells each name both ends of an edge, and cut it in two.

Cytoscape exports an edge as `Ivo (pp) Jas`, and people write `Ivo -> Jas` or `Ivo-Jas`. The halves
become two more columns of the table, so the columns of the file keep their numbers.
"""

import re
from dataclasses import replace
from itertools import combinations

import pyarrow.compute as pc

from pncore.io.inference.ends import could_be_nodes
from pncore.io.inference.traits import overlap, share
from pncore.io.log import Log, quoted
from pncore.io.options import ReadOptions
from pncore.io.spelling.numbers import is_number
from pncore.io.spelling.vocabulary import ends_in_header
from pncore.io.table import Column, EdgeTable

_CYTOSCAPE = r"^(?P<source>.+?) \((?P<interaction>[^()]*)\) (?P<target>.+)$"
_ARROW = r"^(?P<source>.+?) ?(?:<?-+>|<?=>|--|[→↔]| vs?\.? | [-–—~&] ) ?(?P<target>.+)$"
# Many a label holds one of these marks, so they count only where nothing else could be the ends.
_MARK = r"^(?P<source>[^{0}]+){0}(?P<target>[^{0}]+)$"
_MARKED = tuple(_MARK.format(mark) for mark in ("-", "–", "_", r"\|", ":", "/", "~", ",", ";"))
_PAIR_TITLE = re.compile(
    r"(?i)(shared|edge|canonical)[ _]?name|(.*[ _])?(pair|dyad|edge|link|tie)s?"
)
_TRIED_COLUMNS, _MOST_KINDS = 20, 50


def with_pairs_cut(table: EdgeTable, options: ReadOptions, log: Log) -> EdgeTable:
    """Return the table with columns for the two ends, if one of its columns holds them both.

    A label may look like a pair too, as "Ann-Marie" does. So the column must be named like one of
    pairs, or be the only one that could hold nodes.
    """
    names = [column.name for column in table.columns] if table.named else []
    if table.fixed_ends or ends_in_header(names):
        return table
    columns = table.columns[:_TRIED_COLUMNS]
    found = ((c, p) for p in (_CYTOSCAPE, _ARROW, *_MARKED) for c in columns if _holds_pairs(c, p))
    column, pattern = next(found, (None, ""))
    if column is None:
        return table
    parts = _parts(column, pattern)
    copies = [other for other in columns if other.cells.equals(column.cells)]
    rivals = [c for c in columns if c not in copies and _could_be_an_end(table, c)]
    is_cytoscape = pattern == _CYTOSCAPE
    is_repeated = is_cytoscape and any(parts["interaction"].cells.equals(c.cells) for c in columns)
    is_named = table.named and any(_PAIR_TITLE.fullmatch(copy.name) for copy in copies)
    is_linked = overlap(parts["source"], parts["target"]) > 0
    texts = [rival for rival in rivals if share(rival, is_number) < 0.5]
    if any(overlap(*pair) for pair in combinations([column, *texts], 2)):
        return table
    if not (is_repeated or ((is_linked or is_cytoscape) and (is_named or not rivals))):
        if is_linked and pattern not in _MARKED and options.guesses_layout:
            log.warnings.append(
                f"{quoted(column.sample[0])} was read as one node. If each cell of "
                f"{quoted(column.name)} names both ends of an edge, give it the header 'pair'."
            )
        return table
    if is_repeated:
        del parts["interaction"]
    for part in parts.values():
        part.cut_from = tuple(copy.name for copy in copies)
    ends = {end: parts[end].name for end in ("source", "target")}
    return replace(table, columns=[*table.columns, *parts.values()], declared=table.declared | ends)


def _could_be_an_end(table: EdgeTable, column: Column) -> bool:
    is_text = share(column, is_number) < 0.5
    # Among numbers, only a column that stands before the last could be followed by a sign.
    is_placed = is_text or column is not table.columns[-1]
    return is_placed and len(set(column.sample)) > 1 and could_be_nodes(table, column)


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
