"""A wide table is a block of values, with a row or a column for each node."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from scipy import sparse

from pncore.common.arrays import Floats, Ints
from pncore.errors import PncoreError
from pncore.io.inference.roles import look_up
from pncore.io.inference.time_column import guess_time
from pncore.io.log import quoted
from pncore.io.options import NO_COLUMN, ORIENTATIONS, ReadOptions
from pncore.io.profiles import columns as held
from pncore.io.profiles.layout import Layout, last_rows, matrix_of_block, matrix_of_entries
from pncore.io.spelling.numbers import number
from pncore.io.table import Column, EdgeTable, NodeTable, NumberColumn, counts_up, numerals, texts

ROWS, COLUMNS = ORIENTATIONS
_TOP_ROWS, _PROBED_COLUMNS, _PROBED_LABELS = 5, 50, 200
_LARGEST_CODE = 10


@dataclass(eq=False)
class WideTable:
    """A table whose columns are parted into the values and those that describe the rows."""

    table: EdgeTable
    values: list[Column]
    others: list[Column]
    holds_votes: bool

    @staticmethod
    def of(table: EdgeTable, options: ReadOptions) -> WideTable | None:
        """Part the columns. Return None if no two hold votes, numbers or asked-for answers."""
        chosen = [look_up(table, role, getattr(options, role)) for role in ("who", "item", "time")]
        kinds = {column: held.kind_of(column) for column in table.columns if column not in chosen}
        votes = [column for column, kind in kinds.items() if kind == held.VOTE]
        numbers = _measured(table, kinds)
        values = max(votes, numbers, key=len)
        if options.similarity == "agreement" or options.vote_codes:
            values = max(votes, _answered(kinds, numbers), key=len)
        if len(values) < 2:
            return None
        # A column without any value is still an item or a node, unless it lacks a name too.
        kept = {*values, *(c for c, kind in kinds.items() if kind == held.EMPTY and _is_named(c))}
        others = [c for c in table.columns if c not in kept and kinds.get(c) != held.EMPTY]
        return WideTable(table, [c for c in table.columns if c in kept], others, values is votes)

    def orientation(self, options: ReadOptions) -> tuple[str | None, str]:
        """Find where the nodes are, if the table shows it, and by what.

        Votes show it more readily.
        """
        if options.profiles or options.who or options.item:
            return options.profiles or (ROWS if options.who else COLUMNS), ""
        label, names = self._label(None), [column.name for column in self.values]
        names = names[:_PROBED_LABELS] if self.table.named else []
        if self._are_times(names):
            return ROWS, "the columns are times"
        if label and (held.names_a_time(label.name) or self._are_times(label.sample)):
            return COLUMNS, "the rows are times"
        if not (self.holds_votes or options.vote_codes or options.similarity == "agreement"):
            return None, ""
        for column in self.others:
            is_trait = held.names_a_trait(column.name)
            if is_trait and not held.names_a_sitting(column.name):
                return ROWS, f"{quoted(column.name)} describes each row"
        if label and held.names_who(label.name):
            return ROWS, f"each has a {quoted(label.name)}"
        if label and held.names_an_item(label.name):
            return COLUMNS, f"each row has a {quoted(label.name)}"
        rows = label.sample[:_PROBED_LABELS] if label else []
        numbered_rows, numbered_columns = (_are_numbered(labels) for labels in (rows, names))
        rows_are_items = numbered_rows and _name_items(rows)
        if numbered_columns and not rows_are_items and (not numbered_rows or _name_items(names)):
            return ROWS, f"the columns are numbered, as {quoted(names[0])} is"
        has_titles = numbered_rows and not numbered_columns and not rows[0].isdigit()
        if names and (rows_are_items or has_titles):
            return COLUMNS, f"the rows are numbered, as {quoted(rows[0])} is"
        return None, ""

    def layout(self, orientation: str, options: ReadOptions) -> Layout:
        return self._by_rows(options) if orientation == ROWS else self._by_columns(options)

    def _by_rows(self, options: ReadOptions) -> Layout:
        table, values = self.table, self.values
        # Beside numbered items, a few columns with other names describe the node, as an age does.
        in_series = held.series_of([column.name for column in values])
        if not self.holds_votes:
            first = in_series.index(True) if any(in_series) else 0
            values = [c for c in values[first:] if not held.names_a_trait(c.name)] or values
        kept = set(values)
        others = [c for c in table.columns if c not in kept and (c in self.others or c.sample)]
        body = self._body()
        time = self._time(options, others)
        label = look_up(table, "who", options.who) or self._label(time) or self._label(None)
        names = texts(c.name for c in values) if table.named else _counted(len(values))
        layout = self._layout(ROWS, values, body, _counted(len(table.lines)).take(body), names)
        rows: Ints = np.arange(len(body))
        who = label and Column(label.name, pc.fill_null(label.cells.take(body), ""))
        if who and all(who.values.to_pylist()):
            when = time and Column(time.name, time.cells.take(body))
            if len(who.values) == len(body):
                layout.nodes, layout.roles["who"] = who.cells, who.name
            elif when and _is_panel(who, when):
                rows = _as_panel(layout, who, when)
        if "who" in layout.roles:
            others = [c for c in others if c is not label and c.name != layout.roles.get("time")]
        elif label and (options.who or 2 * len(label.values) > len(body)):
            layout.warnings.append(
                f"{quoted(label.name)} does not tell all rows apart, so the nodes are numbered."
            )
        is_open = layout.time is None and options.time is None and table.named
        if is_open and self._are_times(names[:_PROBED_LABELS].to_pylist()):
            layout.time = Column("header row", names)
        traits = [Column(c.name, pc.fill_null(c.cells.take(body[rows]), "")) for c in others]
        _describe(layout, [c for c in traits if not counts_up(c.sample[:_PROBED_LABELS])])
        return layout

    def _by_columns(self, options: ReadOptions) -> Layout:
        table, values, body = self.table, self.values, self._body()
        label = look_up(table, "item", options.item) or self._label(None)
        names = texts(c.name for c in values) if table.named else _counted(len(values))
        items = pc.fill_null(label.cells, "") if label else _counted(len(table.lines))
        layout = self._layout(COLUMNS, values, body, names, items.take(body))
        if label:
            layout.roles["item"] = label.name
        if time := self._time(options, self.others):
            layout.roles["time"], layout.time = time.name, Column(time.name, time.cells.take(body))
        traits = [
            Column(items[row].as_py(), texts(c.cells[row].as_py() or "" for c in values))
            for row in self._described
        ]
        _describe(layout, traits)
        if unused := [c.name for c in self.others if c is not label and c is not time]:
            layout.notes.append(f"No node was made of {quoted(unused)}.")
        return layout

    def _layout(
        self, orientation: str, values: list[Column], body: Ints, nodes: pa.Array, items: pa.Array
    ) -> Layout:
        """The cells stand column after column."""
        if not len(body):
            raise PncoreError("The table has no row of values.")
        is_whole = len(body) == len(self.table.lines)
        numbers = [column.numbers for column in values if isinstance(column, NumberColumn)]
        cells: Column
        if len(numbers) == len(values) and is_whole:
            cells = NumberColumn("", np.concatenate(numbers))
        else:
            parts = [column.cells if is_whole else column.cells.take(body) for column in values]
            cells = Column("", pa.concat_arrays(parts))

        def matrix(numbers: Floats) -> sparse.csr_array:
            block = numbers.reshape(len(values), len(body))
            return matrix_of_block(block if orientation == COLUMNS else block.T)

        lines = self.table.lines
        layout = Layout(
            {"profiles": orientation},
            f"the {orientation}",
            *(nodes, items, cells, matrix),
            lines=lambda places: lines[body[places % len(body)]],
        )
        if self.table.overlong is not None:
            layout.unreadable = lines[self.table.overlong]
        if self._described and orientation == ROWS:
            layout.notes.append(f"Skipped {len(self._described)} of the first rows as headings.")
        return layout

    @cached_property
    def _described(self) -> list[int]:
        """The rows at the top that describe the columns, as a row of parties does."""
        probed = [c for c in self.values[:_PROBED_COLUMNS] if not isinstance(c, NumberColumn)]
        usual = held.kind_of(probed[0]) if probed else held.TEXT
        found: list[int] = []
        for row in range(min(_TOP_ROWS, len(self.table.lines) - 1) if usual != held.TEXT else 0):
            cells = [column.cells[row].as_py() or "" for column in probed]
            if held.kind_of_cells(cells) not in (held.TEXT, held.DATE):
                break
            found.append(row)
        return found

    def _body(self) -> Ints:
        rows = np.arange(len(self._described), len(self.table.lines))
        return rows if self.table.overlong is None else rows[~self.table.overlong[rows]]

    def _label(self, time: Column | None) -> Column | None:
        """Return the first column that tells the rows apart, best one that is no mere count."""
        others = [c for c in self.others if c is not time and held.kind_of(c) != held.FRACTION]
        unique = [c for c in others if len(c.values) == len(c.cells)]
        telling = [c for c in unique if _is_named(c) or not counts_up(c.sample[:_PROBED_LABELS])]
        named = [c for c in others if held.names_who(c.name) or held.names_an_item(c.name)]
        nearly = [c for c in others if held.names_an_id(c.name) or 2 * len(c.values) > len(c.cells)]
        named = [c for c in named if not held.names_a_trait(c.name)]
        return next(iter(telling or named or unique or nearly), None)

    def _are_times(self, labels: list[str]) -> bool:
        """Say whether labels are dates, months, quarters or years. Other numbers may be ids."""
        if not labels or all(map(str.isdigit, labels)):
            return bool(labels) and all(map(_is_year, labels))
        column = Column("labels", texts(labels))
        return (
            guess_time(EdgeTable("edges", [column], np.arange(len(labels))), [column]) is not None
        )

    def _time(self, options: ReadOptions, others: list[Column]) -> Column | None:
        if options.time is None:
            filled = [column for column in others if column.sample]
            counted = (
                c for c in filled if held.names_a_time(c.name) or held.names_a_sitting(c.name)
            )
            return guess_time(self.table, filled, False) or next(counted, None)
        return None if options.time == NO_COLUMN else look_up(self.table, "time", options.time)


def _measured(table: EdgeTable, kinds: dict[Column, str]) -> list[Column]:
    """Return the columns of numbers, without those of ids and times."""
    numbers = [column for column, kind in kinds.items() if kind in held.NUMBERS]
    whole = [column for column in numbers if kinds[column] == held.WHOLE]
    labels = {column for column in whole if table.named and _labels_rows(column)}
    if whole[:1] == table.columns[:1] and _is_index(whole[0], 2 * len(whole) < len(numbers)):
        labels.add(whole[0])
    return [column for column in numbers if column not in labels]


def _labels_rows(column: Column) -> bool:
    """Say whether whole numbers are ids or times by their name.

    "Site 1" is one of several values.
    """
    name = column.name
    if any(map(str.isdigit, name)) and not name.lower().startswith("unnamed"):
        return False
    if held.names_a_time(name) or held.names_a_sitting(name):
        return True
    is_named = held.names_an_id(name) or held.names_who(name) or held.names_an_item(name)
    return is_named and (len(column.values) == len(column.cells) or name.lower().endswith("id"))


def _is_index(first: Column, among_fractions: bool) -> bool:
    """Say whether the first column numbers the rows."""
    if len(first.values) < len(first.cells):
        return False
    values = [number(cell or "") for cell in first.cells[:_PROBED_LABELS].to_pylist()]
    return among_fractions or (len(values) > 3 and set(np.diff(values)) == {1})


def _answered(kinds: dict[Column, str], numbers: list[Column]) -> list[Column]:
    """Return the columns whose cells are mostly answers that other columns have too."""
    candidates = [*numbers, *(c for c, kind in kinds.items() if kind in (held.TEXT, held.VOTE))]
    cells = {column: [cell.lower() for cell in held.probe(column)] for column in candidates}
    spread = Counter(cell for some in cells.values() for cell in set(some))
    usual = {cell for cell, count in spread.items() if count >= max(2, len(candidates) / 10)}
    codes = {cell for cell in spread if abs(number(cell)) <= _LARGEST_CODE}
    usual |= codes if usual & codes else set()
    answered = [
        c for c, some in cells.items() if 2 * sum(map(usual.__contains__, some)) > len(some)
    ]
    return answered if len(answered) > 1 else numbers


def _is_named(column: Column) -> bool:
    return not column.name.lower().startswith(("column ", "unnamed"))


def _is_year(label: str) -> bool:
    return len(label) == 4 and label.isdigit() and 1700 <= int(label) <= 2100


def _are_numbered(labels: list[str]) -> bool:
    return 2 * sum(any(map(str.isdigit, label)) for label in labels) > len(labels)


def _name_items(labels: list[str]) -> bool:
    """Say whether numbered labels begin with a word for an item, as "bill 7" and "Q7" do."""
    stem = labels[0].rstrip("0123456789 _-.#")
    return held.names_an_item(stem) or stem.lower() in ("v", "q", "b", "hr")


def _counted(count: int) -> pa.Array:
    return numerals(np.arange(count) + 1)


def _is_panel(who: Column, when: Column) -> bool:
    """Say whether each node has a row for each of several times."""
    pairs = who.codes.astype(np.int64) * len(when.values) + when.codes
    return len(np.unique(pairs)) == len(pairs) and not when.cells.null_count


def _as_panel(layout: Layout, who: Column, when: Column) -> Ints:
    """Make each column an item at each time. Returns each node's last row."""
    width, periods = len(layout.items), len(when.values)
    node = np.tile(who.codes, width)
    item = np.add.outer(periods * np.arange(width), when.codes).ravel()
    shape = len(who.values), width * periods
    layout.nodes, layout.roles = who.values, {"who": who.name, "time": when.name}
    layout.items = layout.items.take(np.arange(shape[1]) // periods)
    layout.time = Column(when.name, when.values.take(np.arange(shape[1]) % periods))
    layout.matrix = lambda numbers: matrix_of_entries(node, item, numbers, shape)
    layout.notes.append(f"Each column is an item for each {quoted(when.name)}.")
    return last_rows(who.codes, shape[0])


def _describe(layout: Layout, traits: list[Column]) -> None:
    if traits:
        lines = np.arange(len(layout.nodes)) + 1
        layout.attributes = NodeTable(traits, lines, key=Column("label", layout.nodes))
