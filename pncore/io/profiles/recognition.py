"""Tell a table of profiles from a list of edges and from a matrix.

A list of edges between two kinds of node looks much like a long table, so without an option the
evidence has to be strong: words that only votes use, or a header that names nodes and items.
"""

import re
from collections.abc import Sequence

import pyarrow.compute as pc

from pncore.io.inference.traits import has_negatives, have_same_labels
from pncore.io.options import ReadOptions
from pncore.io.profiles import columns as held
from pncore.io.profiles.long_table import LongRoles, describes, has_repeats, long_roles
from pncore.io.profiles.values import codes_in_header
from pncore.io.profiles.wide_table import WideTable
from pncore.io.spelling.vocabulary import ends_in_header, name_kind
from pncore.io.spelling.votes import is_parliamentary, vote
from pncore.io.table import Column, EdgeTable, texts

VOTES, NUMBERS, ASKED = "votes", "numbers", "asked"
_SAY_EDGES = ("sign", "positive", "negative", "until", "conflicts", "mutual")
PROBED_COLUMNS = 40
# How tools number the columns of any table.
_UNNAMED = re.compile(r"(?i)(v|x|c|_c|col|column|var|field|unnamed:)?[ ._]?\d+")
_FEWEST, _MANY_COLUMNS = 3, 12
# The share of all pairs of a node and an item that a long table has a row for.
_SPARSE, _DENSE = 0.02, 0.5


def could_hold_profiles(names: Sequence[str], kinds: Sequence[str], options: ReadOptions) -> bool:
    """Return a first look, at the options and at the names and kinds of the first columns.

    It spares a long list of edges any further work. `names` is empty if there is no header.
    """
    if options.asks_for_profiles:
        return True
    if not options.guesses_layout or any(getattr(options, name) for name in _SAY_EDGES):
        return False
    filled = [kind for kind in kinds if kind != held.EMPTY]
    if not names:
        return held.VOTE in kinds or held.FRACTION in kinds[:2] or len(filled) > _MANY_COLUMNS
    # Among many stocks, two may be called U and V.
    values = {place for place, kind in enumerate(kinds) if kind in (held.VOTE, held.FRACTION)}
    is_wide = len(values) >= _MANY_COLUMNS or kinds.count(held.FRACTION) > _FEWEST + 1
    return all(is_wide and values >= set(ends) for ends in ends_in_header(names))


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
    if wide is None or len(wide.values) < _FEWEST or _has_nodes_on_both_sides(wide):
        return None
    if _could_be_edges(wide):
        return None
    return VOTES if wide.holds_votes else NUMBERS if _holds_measurements(wide) else None


def _in_long_table(table: EdgeTable, roles: LongRoles) -> str | None:
    who, item, value, _ = roles
    kind, nodes, items = held.kind_of(value), len(who.values), len(item.values)
    if kind == held.WHOLE and codes_in_header(table, value):
        return VOTES
    is_time = held.names_a_time(item.name) or held.kind_of(item) == held.DATE
    is_occasion = is_time or held.names_an_occasion(item.name)
    are_ids = held.kind_of(who) == held.kind_of(item) == held.WHOLE
    if held.kind_of(who) == held.DATE or held.names_a_time(who.name):
        return None
    if _share_labels(who, item) and not (are_ids and is_occasion):
        return None
    if min(nodes, items) < _FEWEST - (kind == held.VOTE and not is_time):
        return None
    density = len(table.lines) / (nodes * items)
    if kind == held.VOTE:
        is_named = held.names_a_vote(value.name) and roles.is_plain
        evidence = any(map(is_parliamentary, set(value.sample))) + is_named + is_occasion
        found = VOTES if evidence and density >= (_SPARSE if evidence > 1 else _DENSE) else None
    else:
        # Signs between people and bills are a signed network as they stand.
        are_signs = has_negatives(value) and (kind == held.WHOLE or _is_a_weight(value.name))
        is_measured = kind in held.NUMBERS and not are_signs and not have_same_labels(who, value)
        found = NUMBERS if is_measured and is_occasion and density >= _DENSE else None
    return None if not found or _has_other_ends(table, roles, is_time) else found


def _has_other_ends(table: EdgeTable, roles: LongRoles, item_is_a_time: bool) -> bool:
    """Say whether the rows are rather edges between two columns, with the item as their time.

    A column that describes the nodes or the items is no end.
    """
    who, item, value, _ = roles
    rest = [
        column
        for column in table.columns[:_MANY_COLUMNS]
        if column not in (who, item, value) and held.kind_of(column) != held.FRACTION
    ]
    if any(_share_labels(who, column) and column.values != who.values for column in rest):
        return held.kind_of(who) != held.WHOLE or any(_varies(c, who, item) for c in rest)
    labels = [c for c in rest if held.kind_of(c) != held.VOTE and len(c.values) < len(c.cells)]
    if item_is_a_time and any(_varies(column, who, item, named=True) for column in labels):
        return True
    return len(who.cells) < 2 * len(who.values) or has_repeats(table, roles)


def _varies(column: Column, who: Column, item: Column, *, named: bool = False) -> bool:
    """Say whether a column depends on neither the node nor the item.

    With `named`, it must be text.
    """
    is_label = not named or held.kind_of(column) == held.kind_of(who)
    return is_label and not (describes(column, who) or describes(column, item))


def _is_a_weight(name: str) -> bool:
    return name_kind(name) in ("sign", "weight") and not name.lower().startswith("val")


def _share_labels(first: Column, second: Column) -> bool:
    known = first.values.filter(pc.not_equal(first.values, ""))
    shared = pc.is_in(known, second.values).true_count
    return bool(shared > min(len(first.values), len(second.values)) / 10)


def _has_nodes_on_both_sides(wide: WideTable) -> bool:
    """Say whether the rows are labelled as the columns are, as in a matrix."""
    header = Column("", texts(column.name for column in wide.values))
    return any(
        2 * pc.is_in(header.values, column.values).true_count >= len(header.values)
        and len(column.values) <= 2 * len(header.values)
        and not (wide.holds_votes and held.kind_of(column) == held.WHOLE)
        for column in wide.others
    )


def _could_be_edges(wide: WideTable) -> bool:
    """Say whether two columns could be the ends of edges, of which the values say more."""
    labels = [c for c in wide.others if held.kind_of(c) in (held.TEXT, held.WHOLE)][:_FEWEST]
    words = [column for column in labels if held.kind_of(column) == held.TEXT]
    if len(words) > 1 and _share_labels(*words[:2]):
        return True
    has_key = any(len(column.values) == len(column.cells) for column in wide.others)
    traits = [c for c in labels if held.names_a_trait(c.name) or held.names_a_time(c.name)]
    could_be_ends = len(labels) - len(traits) > 1
    if len(wide.values) >= _MANY_COLUMNS:
        return could_be_ends and not has_key and not wide.holds_votes
    if not wide.holds_votes:
        return could_be_ends and not (has_key and _is_series(wide))
    # A few columns of yes and no may be flags of edges, and Y and N may be nodes.
    cells = {cell for column in wide.values for cell in column.sample}
    if (
        "+" in cells
        or sum(vote(cell) is None for cell in cells) > sum(len(c) > 1 for c in cells) / 4
    ):
        return True
    is_evident = any(map(is_parliamentary, cells)) or _is_series(wide)
    if not has_key and wide.others:
        return could_be_ends or not (is_evident and (traits or len(wide.values) > _FEWEST))
    return could_be_ends and not is_evident


def _holds_measurements(wide: WideTable) -> bool:
    """Numbered nodes are whole numbers too, and may follow a date, an id or a weight."""
    values, kinds = wide.values, [held.kind_of(column) for column in wide.values[:PROBED_COLUMNS]]
    has_signs = any(held.kind_of(column) == held.VOTE for column in wide.others)
    is_slight = len(values) <= len(wide.others) or (has_signs and len(values) < _MANY_COLUMNS)
    if len(wide.table.lines) < _FEWEST or is_slight:
        return False
    if kinds[:_MANY_COLUMNS].count(held.WHOLE) < 2:
        has_label = any(held.kind_of(column) in (held.TEXT, held.WHOLE) for column in wide.others)
        return kinds[0] != held.WHOLE or not has_label or len(values) >= _MANY_COLUMNS
    if any(name_kind(column.name) in ("sign", "weight") for column in values[:4]):
        return False
    keys = [c for c in wide.others if len(c.values) == len(c.cells)]
    has_names = any(held.kind_of(column) == held.TEXT for column in keys)
    if len(values) >= _MANY_COLUMNS:
        return has_names or wide.table.named
    if len(values) == _FEWEST or not wide.table.named or _UNNAMED.fullmatch(values[-1].name):
        return False
    is_labelled = has_names and not held.names_an_id(keys[0].name)
    return _is_series(wide) or (is_labelled and not any(map(has_negatives, values)))


def _is_series(wide: WideTable) -> bool:
    """Say whether the header numbers the values, as Q1, Q2 and Q3 do."""
    names = [column.name for column in wide.values]
    return wide.table.named and all(held.series_of(names)[-_FEWEST:])
