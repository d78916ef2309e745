"""Tell a table of profiles from a list of edges and from a matrix.

A list of edges between two kinds of node looks much like a long table, so without an option the
evidence has to be strong: words that only votes use, or a header that names nodes and items.
"""

from collections.abc import Sequence

import pyarrow.compute as pc

from pncore.io.options import ReadOptions
from pncore.io.profiles import columns as held
from pncore.io.profiles.long_table import LongRoles, long_roles
from pncore.io.profiles.values import codes_in_header
from pncore.io.profiles.wide_table import WideTable
from pncore.io.spelling.numbers import number
from pncore.io.spelling.vocabulary import ends_in_header, name_kind
from pncore.io.spelling.votes import is_parliamentary
from pncore.io.table import Column, EdgeTable, texts

VOTES, NUMBERS, ASKED = "votes", "numbers", "asked"
_SAY_EDGES = ("sign", "positive", "negative", "until", "conflicts", "mutual")
PROBED_COLUMNS = 40
_FEWEST, _MANY_COLUMNS = 3, 12
# The share of all pairs of a node and an item that a long table has a row for.
_DENSE_VOTES, _DENSE_NUMBERS = 0.1, 0.5


def could_hold_profiles(names: Sequence[str], kinds: Sequence[str], options: ReadOptions) -> bool:
    """A first look, at the options and at the names and kinds of the first columns.

    It spares a long list of edges any further work. `names` is empty if there is no header.
    """
    if options.asks_for_profiles:
        return True
    if not options.guesses_layout or any(getattr(options, name) for name in _SAY_EDGES):
        return False
    filled = [kind for kind in kinds if kind != held.EMPTY]
    if not names:
        return held.VOTE in kinds or held.FRACTION in kinds[:2] or len(filled) > _MANY_COLUMNS
    # Stocks may be called U and V too.
    is_value = [kind in (held.VOTE, held.FRACTION) for kind in [*kinds, *[held.EMPTY] * len(names)]]
    return all(is_value[source] or is_value[target] for source, target in ends_in_header(names))


def profiles_in(table: EdgeTable, options: ReadOptions) -> str | None:
    """`VOTES` or `NUMBERS` if it plainly holds profiles; `ASKED` if an option says so."""
    if options.asks_for_profiles:
        return ASKED
    first = table.columns[:PROBED_COLUMNS]
    if len(table.columns) < _FEWEST or len(table.lines) < _FEWEST - 1:
        return None
    names = [column.name for column in first] if table.named else []
    if not could_hold_profiles(names, [held.kind_of(column) for column in first], options):
        return None
    if roles := long_roles(table, options):
        return _in_long_table(table, roles)
    wide = WideTable.of(table, options)
    if wide is None or _has_nodes_on_both_sides(wide):
        return None
    return VOTES if _holds_votes(wide) else NUMBERS if _holds_numbers(wide) else None


def _in_long_table(table: EdgeTable, roles: LongRoles) -> str | None:
    who, item, value, _ = roles
    kind, nodes, items = held.kind_of(value), len(who.values), len(item.values)
    if kind == held.WHOLE and codes_in_header(table, value):
        return VOTES
    are_ids = held.kind_of(who) == held.kind_of(item) == held.WHOLE
    is_occasion = held.names_an_occasion(item.name) or held.kind_of(item) == held.DATE
    if _share_labels(who, item) and not (are_ids and is_occasion):
        return None
    density = len(table.lines) / (nodes * items)
    if kind == held.VOTE:
        is_named = held.names_a_vote(value.name) and roles.is_plain
        is_worded = any(map(is_parliamentary, set(value.sample)))
        is_dense = density >= (_DENSE_VOTES if is_worded or is_named else _DENSE_NUMBERS)
        is_evident = is_worded or is_named or is_occasion
        return VOTES if (is_dense and is_evident) or (is_worded and is_occasion) else None
    if kind not in held.NUMBERS or not is_occasion or density < _DENSE_NUMBERS:
        return None
    # Signs between people and bills are a signed network as they stand.
    are_signed = any(number(cell) < 0 for cell in value.sample)
    if are_signed and (kind == held.WHOLE or _is_a_weight(value.name)):
        return None
    return NUMBERS if min(nodes, items) >= _FEWEST else None


def _is_a_weight(name: str) -> bool:
    return name_kind(name) in ("sign", "weight") and not name.lower().startswith("val")


def _share_labels(first: Column, second: Column) -> bool:
    shared = pc.is_in(first.values, second.values).true_count
    return bool(shared > min(len(first.values), len(second.values)) / 10)


def _has_nodes_on_both_sides(wide: WideTable) -> bool:
    """Whether the rows are labelled as the columns are, as in a matrix."""
    header = Column("", texts(column.name for column in wide.values))
    return any(
        2 * pc.is_in(header.values, column.values).true_count >= len(header.values)
        and len(column.values) <= 2 * len(header.values)
        and not (wide.holds_votes and held.kind_of(column) == held.WHOLE)
        for column in wide.others
    )


def _could_be_ends(wide: WideTable) -> bool:
    """Whether two columns could be the ends of edges, of which the values say more."""
    labels = [c for c in wide.others if held.kind_of(c) in (held.TEXT, held.WHOLE)][:_FEWEST]
    if len(labels) < 2:
        return False
    first, second = labels[:2]
    if _share_labels(first, second):
        return True
    is_key = any(len(column.values) == len(column.cells) for column in labels)
    is_trait = any(held.names_a_trait(c.name) or held.names_a_time(c.name) for c in labels)
    if len(wide.values) >= _MANY_COLUMNS:
        return not (is_key or is_trait)
    has_weight = any(name_kind(column.name) in ("sign", "weight") for column in wide.values)
    is_series = any(held.series_of([column.name for column in wide.values])) and wide.table.named
    return not (is_series or (is_trait and not has_weight)) or not (is_key or is_trait)


def _holds_votes(wide: WideTable) -> bool:
    if not wide.holds_votes:
        return False
    cells = {cell for column in wide.values[:PROBED_COLUMNS] for cell in held.probe(column)}
    is_worded = any(map(is_parliamentary, cells))
    if is_worded or len(wide.values) >= _MANY_COLUMNS:
        first, *rest = wide.others or [None]
        return not (first and rest and _share_labels(first, rest[0]))
    return len(wide.values) >= _FEWEST and not _could_be_ends(wide) and "+" not in cells


def _holds_numbers(wide: WideTable) -> bool:
    table, values = wide.table, wide.values
    if wide.holds_votes or len(values) < _FEWEST or len(table.lines) < _FEWEST:
        return False
    if _could_be_ends(wide):
        return False
    # Numbered nodes are whole numbers too, and their column may follow a name, a date or an id.
    first, second = values[:2]
    if held.FRACTION in (held.kind_of(first), held.kind_of(second)):
        has_label = any(held.kind_of(column) in (held.TEXT, held.WHOLE) for column in wide.others)
        return held.kind_of(first) == held.FRACTION or not has_label or len(values) >= _MANY_COLUMNS
    is_series = any(held.series_of([column.name for column in values]))
    has_names = any(
        held.kind_of(c) != held.WHOLE and len(c.values) == len(c.cells) for c in wide.others
    )
    if not table.named:
        return has_names and len(values) >= _MANY_COLUMNS
    is_plain = not any(name_kind(c.name) in ("sign", "weight") for c in values)
    is_many = len(values) >= (_FEWEST + 1 if is_plain and has_names else _MANY_COLUMNS)
    return is_many or (is_series and bool(wide.others) and len(values) > _FEWEST)
