"""A long table has a row for each node and item, such as `country, resolution, vote`."""

from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from pncore.common import words
from pncore.common.arrays import Ints
from pncore.common.messages import advise
from pncore.io.inference.roles import look_up
from pncore.io.inference.time_column import guess_time
from pncore.io.log import quoted
from pncore.io.options import ReadOptions
from pncore.io.profiles import columns as held
from pncore.io.profiles.layout import Layout, last_rows, matrix_of_entries
from pncore.io.report import ChoiceNeeded
from pncore.io.spelling.numbers import as_mask
from pncore.io.table import TEXT, Column, EdgeTable, NodeTable
from pncore.scores.edges import distinct, pair_keys

PROFILE_ROLES = ("who", "item", "value")
_MOST_COLUMNS, _FEW_COLUMNS = 40, 4
# With more repeats than this share of the rows, the item's column does not name it alone.
_REPEATS, _MANY_REPEATS = 0.05, 0.2
# A column describes the nodes if no more than this share of them change their value.
_CHANGING = 0.25


class LongRoles(NamedTuple):
    """`is_plain` tells whether the options or the header say which column holds the nodes."""

    who: Column
    item: Column
    value: Column
    is_plain: bool


def long_roles(table: EdgeTable, options: ReadOptions) -> LongRoles | None:
    """Return the columns that the options name, and the rest by guess.

    None if the table is not long.
    """
    who, item, value = given = [
        look_up(table, role, getattr(options, role)) for role in PROFILE_ROLES
    ]
    named = [column for column in given if column]
    if len(set(map(id, named))) < len(named):
        raise ChoiceNeeded(advise("Give {who}, {item} and {value} a column each."), "who")
    if who and item and value:
        return LongRoles(who, item, value, True)
    insists = bool(value or (who and item))
    if not insists and len(table.columns) > _MOST_COLUMNS:
        return None
    time = look_up(table, "time", options.time)
    kinds = {c: held.kind_of(c) for c in table.columns[:_MOST_COLUMNS] if c not in named}
    value = value or _value_column({c: kind for c, kind in kinds.items() if c is not time})
    if value is None and not insists:
        return None
    # Beside a single column of votes, whole numbers can hardly be values.
    is_long = insists or bool(named) or (value is not None and kinds.get(value) == held.VOTE)
    labels = [
        column
        for column, kind in kinds.items()
        if column is not value and _could_label(table, column, kind, is_long)
    ]
    is_plain = bool(who or item)
    if not who:
        who = _most_varied([c for c in labels if held.names_who(c.name)])
        is_plain |= bool(who)
    labels = [column for column in labels if column is not who]
    if not item:
        item = _item_column([c for c in labels if not (who and describes(c, who))], kinds)
        is_plain |= bool(item)
    if item and not who:
        who = _most_varied([c for c in labels if c is not item and not describes(c, item)])
    who = who or next((column for column in labels if column is not item), None)
    if who and item and not given[1] and _repeats(who, item):
        # A year or a session may be all that the header names, beside a column of plain titles.
        finer = (c for c in labels if c not in (who, item) and not _repeats(who, c))
        item = next(finer, item)
        is_plain = bool(given[0]) or held.names_who(who.name) or held.names_an_item(item.name)
        if not is_plain:
            who, item = sorted((who, item), key=table.columns.index)
    if who and not item:
        item = _most_varied([c for c in labels if c is not who and not describes(c, who)])
    if who and item and value and (insists or _is_long(table, who, item, is_plain)):
        return LongRoles(who, item, value, is_plain)
    if insists:
        missing = "value" if not value else "item" if who else "who"
        raise ChoiceNeeded(
            advise("A long table needs three columns. Choose them with {who}, {item} and {value}."),
            missing,
            tuple(column.name for column in kinds),
        )
    return None


def _value_column(kinds: dict[Column, str]) -> Column | None:
    """Return the column that is named as the value, or else the only one that could be."""
    votes, fractions = (
        [column for column, kind in kinds.items() if kind == wanted]
        for wanted in (held.VOTE, held.FRACTION)
    )
    numbers = [column for column, kind in kinds.items() if kind in held.NUMBERS]
    unlabelled = [c for c in kinds if not (held.names_who(c.name) or held.names_an_item(c.name))]
    for candidates in (
        [column for column in votes if held.names_a_value(column.name)],
        [c for c in kinds if held.names_a_vote(c.name) and len(set(c.sample)) <= 20],
        votes,
        [column for column in numbers if held.names_a_value(column.name)],
        fractions,
        [column for column in unlabelled if column in numbers][-1:] if not fractions else [],
        list(kinds)[-1:] if len(kinds) <= 3 and not votes and not fractions else [],
    ):
        if len(candidates) == 1:
            return candidates[0]
    return None


def _could_label(table: EdgeTable, column: Column, kind: str, is_long: bool) -> bool:
    """Say whether the column could name the nodes or the items, each of which has several rows."""
    is_named = held.names_who(column.name) or held.names_an_item(column.name)
    is_narrow = is_long or len(table.columns) <= _FEW_COLUMNS
    fits = kind in (held.TEXT, held.DATE) or (
        kind == held.WHOLE and (is_named or is_narrow or held.names_an_id(column.name))
    )
    return fits and 1 < len(column.values) <= 0.75 * len(column.cells)


def _item_column(labels: list[Column], kinds: dict[Column, str]) -> Column | None:
    """Return a column that is named as the items, or that holds dates.

    A year is rather their time.
    """
    named = [column for column in labels if held.names_an_item(column.name)]
    times = [c for c in labels if kinds[c] == held.DATE or held.names_a_time(c.name)]
    return _most_varied([column for column in named if column not in times]) or _most_varied(times)


def _most_varied(columns: list[Column]) -> Column | None:
    return max(columns, key=lambda column: len(column.values), default=None)


def describes(column: Column, labels: Column) -> bool:
    """Say whether the rows of one label have one value in the column, with few exceptions."""
    most = (1 + _CHANGING) * len(labels.values)
    return len(column.values) <= most and _pair_count(column.codes, labels.codes) <= most


def _pair_count(first: Ints, second: Ints) -> int:
    return len(distinct(pair_keys(first, second, ordered=True)))


def _repeats(who: Column, item: Column) -> bool:
    """Say whether many rows name a node and an item that another row does too."""
    return _pair_count(who.codes, item.codes) < (1 - _REPEATS) * len(who.cells)


def _is_long(table: EdgeTable, who: Column, item: Column, is_plain: bool) -> bool:
    """In a wide table, party and state repeat too, but some column names each row's node."""
    rows = len(table.lines)
    if max(len(who.values), len(item.values)) > 0.75 * rows:
        return False
    if len(table.columns) <= _FEW_COLUMNS - 1:
        return True
    is_named = held.names_who(who.name) and held.names_an_item(item.name)
    could_be = is_plain or len(table.columns) <= 2 * _FEW_COLUMNS
    return is_named or (could_be and not _repeats(who, item))


def long_layout(table: EdgeTable, roles: LongRoles, options: ReadOptions) -> Layout:
    """Number the nodes and the items, and find the columns that describe or date them."""
    readable = as_mask(pc.not_equal(roles.who.cells, "")) & as_mask(
        pc.not_equal(roles.item.cells, "")
    )
    if table.overlong is not None:
        readable &= ~table.overlong
    kept = {
        column: column if readable.all() else Column(column.name, column.cells.filter(readable))
        for column in [*table.columns[:_MOST_COLUMNS], *roles[:3]]
    }
    who, item, value = (kept[column] for column in roles[:3])
    others = [c for c in kept.values() if c not in (who, item, value) and c.sample]
    traits = [c for c in others if len(c.values) > 1 and describes(c, who)]
    free = [column for column in others if column not in traits]
    if options.time is None:
        sittings = (column for column in free if held.names_a_sitting(column.name))
        time = guess_time(table, [*free, item], False) or next(sittings, None)
        time = time or (item if held.names_a_time(item.name) else None)
    else:
        chosen = look_up(table, "time", options.time)
        time = chosen and kept.get(chosen, Column(chosen.name, chosen.cells.filter(readable)))
    naming, repeats = _naming_columns(who, item, [*filter(None, [time]), *others])
    items = _joined(naming)
    lines, shape = table.lines[readable], (len(who.values), len(items.values))
    layout = Layout(
        options={"who": who.name, "item": item.name},
        where=f"the values of {quoted(who.name)}",
        nodes=who.values,
        items=items.values,
        cells=value,
        matrix=lambda numbers: matrix_of_entries(who.codes, items.codes, numbers, shape),
        lines=lines.__getitem__,
        roles={"who": who.name, "item": item.name, "value": value.name},
        unreadable=table.lines[~readable],
    )
    if len(naming) > 1:
        layout.notes.append(
            f"{quoted(item.name)} repeats, so an item is named by "
            f"{quoted(column.name for column in naming)} together."
        )
    if repeats:
        layout.warnings.append(
            f"A node has a further value for the same item in {words.count(repeats, 'row')}, and "
            "the last counts. "
            + advise("If another column names the items, choose it with {item}.")
        )
    _describe_nodes(layout, who, [c for c in traits if c is not time], lines)
    if time:
        layout.roles["time"] = time.name
        layout.time = Column(time.name, time.cells.take(last_rows(items.codes, shape[1])))
        if _pair_count(items.codes, time.codes) > shape[1]:
            layout.notes.append("An item with several times has that of its last row.")
    return layout


def has_repeats(table: EdgeTable, roles: LongRoles) -> bool:
    """Say whether many rows repeat a node and an item, even with other columns to name it."""
    others = [c for c in table.columns[:_MOST_COLUMNS] if c not in roles and c.sample]
    return _naming_columns(roles.who, roles.item, others)[1] > _MANY_REPEATS * len(table.lines)


def _naming_columns(who: Column, item: Column, others: list[Column]) -> tuple[list[Column], int]:
    """Return the columns that name an item together, and how many rows still repeat.

    Roll calls may be numbered anew in each session, and a survey asks again in each wave.
    """
    rows, naming = len(who.cells), [item]
    repeats = rows - _pair_count(who.codes, item.codes)
    for column in others:
        if repeats <= _REPEATS * rows:
            break
        if column not in naming and len(column.values) <= rows / 2 and not describes(column, who):
            joined = _joined([column, *naming])
            left = rows - _pair_count(who.codes, joined.codes)
            if left < repeats and len(joined.values) <= rows / 2:
                naming, repeats = [column, *naming], left
    return naming, repeats


def _joined(columns: list[Column]) -> Column:
    if len(columns) == 1:
        return columns[0]
    cells = (pc.fill_null(column.cells, "") for column in columns)
    return Column("", pc.binary_join_element_wise(*cells, pa.scalar(" / ", TEXT)))


def _describe_nodes(layout: Layout, who: Column, traits: list[Column], lines: Ints) -> None:
    rows = last_rows(who.codes, len(who.values))
    columns = [Column(c.name, pc.fill_null(c.cells.take(rows), "")) for c in traits]
    if columns:
        layout.attributes = NodeTable(columns, lines[rows], key=Column(who.name, who.values))
    for column in traits:
        if changing := len(np.unique(who.codes[column.codes != column.codes[rows][who.codes]])):
            layout.notes.append(
                f"{quoted(column.name)} changes for {words.count(changing, 'node')}. The attribute "
                "is that of the last row."
            )
