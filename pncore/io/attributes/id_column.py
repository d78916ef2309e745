"""This module decides how the rows of a node table find their nodes: by a column, or in row order.

Labels that are words prove a column by matching it. Numbers prove little, because a rank or a seat
holds them too, and so does an id that counts from 1 where the edges count from 0. There the
column's title and the order of the rows are weighed, and any doubt is a warning.
"""

import re
from dataclasses import dataclass
from enum import IntEnum

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from pncore.common import words
from pncore.common.arrays import Labels
from pncore.common.messages import Value, advise, mention, such_as
from pncore.io.attributes.matching import NO_NODE, Match, NodeFinder, chosen_name
from pncore.io.attributes.messages import title_of
from pncore.io.attributes.numbering import Numbering, numbering_of, whole_numbers
from pncore.io.attributes.table_rows import (
    has_titles,
    with_words_joined,
    without_header,
    without_totals,
)
from pncore.io.guesses import Alternative
from pncore.io.log import Log, quoted
from pncore.io.options import ROW_ORDER, ReadOptions
from pncore.io.report import ChoiceNeeded
from pncore.io.spelling.vocabulary import tokens
from pncore.io.table import TEXT, Column, NodeTable

_ID = re.compile(r"(?i)(.*[\W_])?(id|key)|(?-i:.*[a-z]I[Dd])|(node|vertex|user|[a-z])[\W_]?id")
_LIKE_AN_ID = re.compile(
    r"(?i)(node|vertex)([\W_]?(no|nr|number|index))?|label|name|code|identifier"
)
_ROW_NUMBERS = re.compile(r"(?i)column 1|unnamed.*|index|idx|row|#|no\.?|nr\.?|x|\.\.\.1")
_MEASURES = re.compile(
    "rank(ing)?|rang|age|score|degree|size|count|points?|grade|place|position|order|seat|level"
    "|year|group|class|cluster|community|team|weight|height|rating|priority|seniority|votes?|wins"
)
# A column with a title such as "id" wins if it finds this share of the best column's nodes.
_CLOSE_ENOUGH = 0.8
# The share of its rows, or of the nodes if they are fewer, that a table must match: to be used
# when the user gave it, and to be used when it was only found beside the edges.
_LEAST_IF_ASKED, _LEAST_IF_FOUND = 0.2, 0.5
_BY_ROW = Alternative("row order", {"node_id": ROW_ORDER})


class _Title(IntEnum):
    """What a column seems to hold, from the least likely id to the likeliest."""

    MEASURE = 0
    ROW_NUMBERS = 1
    UNKNOWN = 2
    ID = 3


@dataclass(frozen=True, eq=False)
class JoinKey:
    """A table, as it is to be joined, and the node of each row. Row order uses no `column`."""

    table: NodeTable
    match: Match
    column: Column | None


def choose_key(
    table: NodeTable,
    labels: Labels,
    known: dict[str, Labels],
    options: ReadOptions,
    log: Log,
    by_position: bool,
) -> JoinKey | None:
    """Find each row's node. The result is None for a stray table that lists other nodes.

    `known` has the attributes that the nodes have already, among which may be a name or an id.
    """
    return _Chooser(table, labels, known, options, log).choose(by_position)


class _Chooser:
    def __init__(
        self,
        table: NodeTable,
        labels: Labels,
        known: dict[str, Labels],
        options: ReadOptions,
        log: Log,
    ) -> None:
        self.table, self.known, self.log = table, known, log
        self.finder = NodeFinder(pa.array(labels, TEXT))
        self.numbering = numbering_of(self.finder.keys)
        self.shift, self.by_row = options.node_shift, options.node_id == ROW_ORDER
        self.asked: int | None = None  # the place of the column that the user named
        if options.node_id is not None and not self.by_row:
            names = [column.name for column in table.columns]
            self.asked = names.index(chosen_name(options.node_id, names, "node_id"))

    def choose(self, by_position: bool) -> JoinKey | None:
        best, *rivals = self._tidied_matches()
        if self.by_row or self.shift is not None:
            return self._as_told(best)
        if self.numbering and (key := self._shifted(self.numbering, best)):
            return key
        is_enough = self._is_enough(best)
        if self.asked is not None:
            if best.found or not len(self.finder.keys):
                return JoinKey(self.table, best, best.column)
            return self._refuse(best)
        is_numbers = bool(self.numbering and not self.numbering.prefix)
        title = self._title(best.column) if is_numbers else _Title.ID
        in_order = self._in_row_order()
        if in_order and is_enough and np.array_equal(in_order.match.nodes, best.nodes):
            in_order = None  # The column only confirms the order of the rows.
        elif in_order and self.table.asked and not self._has_other_ids(best, is_enough):
            is_weak = title is _Title.MEASURE or (by_position and title is _Title.UNKNOWN)
            if not is_enough or is_weak:
                return self._by_row_order(in_order, best if is_enough else None)
        is_whole = best.found == self._most()
        if not is_enough or (title is _Title.MEASURE and not is_whole):
            return self._refuse(best)
        self._record(best, rivals, title, in_order, by_position)
        return JoinKey(self.table, best, best.column)

    def _tidied_matches(self) -> list[Match]:
        """Match the columns, once the table has lost its totals and a header that is none."""
        found = self._matches()
        column, table = found[0].column, self.table
        is_repeated = pc.any(pc.equal(column.cells, column.name)).as_py()
        if table.named and not is_repeated and self.finder.keys.index(column.name).as_py() >= 0:
            self.table = without_header(table)
        elif table.spaced and not found[0].found and self.asked is None:
            self.table = with_words_joined(table)
        found = found if self.table is table else self._matches()
        table = self.table
        is_id = self._is_enough(found[0]) and self._title(found[0].column) > _Title.MEASURE
        self.table = without_totals(table, found[0].nodes if is_id else None, self.log)
        return found if self.table is table else self._matches()

    def _matches(self) -> list[Match]:
        """Match by label; or, where that fails, by a name or an id that the nodes have already."""
        found = self._best_columns(self.finder)
        for name, cells in self.known.items():
            is_key = name.lower() in ("id", "name", "label") and len(set(cells)) == len(cells)
            if is_key and found[0].found < _LEAST_IF_FOUND * self._most():
                other = self._best_columns(NodeFinder(pa.array(cells, TEXT)))
                if other[0].found > found[0].found:
                    found, self.numbering = other, None
        return found

    def _best_columns(self, finder: NodeFinder) -> list[Match]:
        """Return the columns that find nearly the most nodes. Their titles put them in order."""
        columns = self.table.columns if self.asked is None else [self.table.columns[self.asked]]
        matches = [finder.match(column, loosely=False) for column in columns]
        if max(match.found for match in matches) < self._most():
            matches = [finder.match(column) for column in columns]
        most = max(match.found for match in matches)
        close = [match for match in matches if match.found >= _CLOSE_ENOUGH * most]

        def rank(match: Match) -> tuple[int, ...]:
            is_plain = match.column.name.lower() == "id"
            return self._title(match.column), match.found, is_plain, -len(match.loose)

        return sorted(close, key=rank, reverse=True)

    def _title(self, column: Column) -> _Title:
        is_measure = any(map(_MEASURES.fullmatch, tokens(column.name)))
        repeats = len(column.values) < 0.8 * len(column.cells)
        if is_measure and repeats and self.numbering:  # also as in "team_id"
            return _Title.MEASURE
        if _ID.fullmatch(column.name) or _LIKE_AN_ID.fullmatch(column.name):
            return _Title.ID
        if _ROW_NUMBERS.fullmatch(column.name) and (
            column.name.lower() != "x" or column is self.table.columns[0]
        ):
            return _Title.ROW_NUMBERS
        if not self.numbering or self.numbering.prefix:
            return _Title.UNKNOWN
        if column is not self.table.columns[0] and repeats:
            return _Title.MEASURE
        if is_measure and not column.cells.equals(self.numbering.in_row_order(len(column.cells))):
            return _Title.MEASURE
        return _Title.UNKNOWN

    def _most(self) -> int:
        return min(len(self.table.lines), len(self.finder.keys))

    def _is_enough(self, match: Match) -> bool:
        least = _LEAST_IF_ASKED if self.table.asked else _LEAST_IF_FOUND
        return match.found >= least * self._most()

    def _has_other_ids(self, best: Match, is_enough: bool) -> bool:
        """Whether the table has ids that are not these nodes', so that it may be another's."""
        titled = (column for column in self.table.columns if _ID.fullmatch(column.name))
        ids = [column for column in titled if self._title(column) is _Title.ID]
        return bool(ids) and len(self.table.columns) > 1 and not (is_enough and best.column in ids)

    def _key(self, table: NodeTable, labels: pa.Array, column: Column | None) -> JoinKey:
        name = column.name if column else "row"
        return JoinKey(table, self.finder.match(Column(name, labels), loosely=False), column)

    def _in_row_order(self, *, at_any_length: bool = False) -> JoinKey | None:
        """Join in row order, if the table has a row for each number that the labels span."""
        table, numbering = self.table, self.numbering
        if numbering is None:
            return None
        if table.named and len(table.lines) != numbering.count and not has_titles(table):
            table = without_header(table)
        if len(table.lines) != numbering.count and not at_any_length:
            return None
        return self._key(table, numbering.in_row_order(len(table.lines), self.shift or 0), None)

    def _as_told(self, best: Match) -> JoinKey | None:
        if self.numbering is None:
            raise ChoiceNeeded(
                mention("node_id" if self.by_row else "node_shift")
                + " counts the nodes, but their labels are not numbers: "
                + f"{quoted(self.finder.keys[:3].to_pylist())}. "
                + advise("Choose the column that holds them with {node_id}."),
                "node_id",
                tuple(column.name for column in self.table.columns),
            )
        if self.by_row:
            return self._in_row_order(at_any_length=True)
        column = self._counting_column() or best.column
        if not self.shift:
            return JoinKey(self.table, best, best.column)
        if (numbers := whole_numbers(column)) is None:
            raise ChoiceNeeded(
                mention("node_shift")
                + f" needs ids that are whole numbers, and {quoted(column.name)} holds others. "
                + advise("Choose their column with {node_id}."),
                "node_id",
                tuple(column.name for column in self.table.columns),
            )
        return self._key(self.table, self.numbering.labelled(numbers + self.shift), column)

    def _counting_column(self) -> Column | None:
        """Return the likeliest column of ids that count from 0 or from 1."""
        columns = self.table.columns if self.asked is None else [self.table.columns[self.asked]]
        counting = [
            column
            for column in columns
            if (self.asked is not None or self._title(column) > _Title.MEASURE)
            and (numbers := whole_numbers(column)) is not None
            and numbers.min() <= 1
        ]
        return max(counting, key=self._title, default=None)

    def _shifted(self, numbering: Numbering, best: Match) -> JoinKey | None:
        """Weigh ids that count from 1 beside edges that count from 0, or the reverse."""
        column = None if numbering.prefix else self._counting_column()
        if column is None or (numbers := whole_numbers(column)) is None:
            return None
        shift, title = numbering.first - int(numbers.min()), self._title(column)
        if not shift or (best.column is not column and self._title(best.column) > title):
            return None
        if best.column is not column and self._title(best.column) == title and best.found:
            return None
        plain = JoinKey(self.table, self.finder.match(column), column)
        moved = self._key(self.table, numbering.labelled(numbers + shift), column)
        gain = moved.match.found - plain.match.found
        if gain < 0 or (not gain and title is not _Title.ROW_NUMBERS):
            return None
        is_exact = len(numbers) == numbering.count and moved.match.found == len(numbering.numbers)
        is_moved = gain > 0 and (is_exact or title is _Title.ROW_NUMBERS)
        key = moved if is_moved else plain
        if not self._is_enough(key.match):
            return None
        how = f"shifted by {shift:+}" if is_moved else "as it stands"
        other: dict[str, Value] = {"node_shift": 0 if is_moved else shift}
        self.log.guess(
            "node_shift",
            f"{title_of(self.table)} is joined on {quoted(column.name)} {how}",
            f"it counts from {numbers.min()} and the edges count from {numbering.first}; "
            + self._example(key),
            Alternative("the ids as they stand" if is_moved else "shifted ids", other),
            changes="every name",
        )
        return key

    def _by_row_order(self, key: JoinKey, rival: Match | None) -> JoinKey:
        reason, others = "no column holds the nodes' numbers", []
        if rival:
            name = rival.column.name
            reason = f"{quoted(name)} holds the nodes' numbers, but is not titled as an id"
            others = [Alternative(f"a join on {quoted(name)}", {"node_id": name})]
        if key.table.named and not has_titles(key.table):
            reason += f", and {quoted(key.table.columns[0].name)} was taken for a title"
            shifted: dict[str, Value] = {"node_id": ROW_ORDER, "node_shift": 1}
            others.append(Alternative("a first line that is a node", shifted))
        chosen = f"{title_of(self.table)} is joined by row order"
        evidence = f"{reason}; {self._example(key)}"
        self.log.guess("node_id", chosen, evidence, *others, changes="every name" if others else "")
        if not others:
            self.log.warnings.append(
                f"{chosen}: {evidence}. Check that its rows are in the order of the nodes, and "
                + advise("confirm it with {node_id}.", node_id=ROW_ORDER)
            )
        return key

    def _record(
        self,
        best: Match,
        rivals: list[Match],
        title: _Title,
        in_order: JoinKey | None,
        by_position: bool,
    ) -> None:
        """Record a join on a column, with a warning if it may hold the numbers by chance."""
        name = best.column.name
        is_matched = best.nodes != NO_NODE
        differing = [
            other.column
            for other in rivals
            if np.any((other.nodes != best.nodes) & (other.nodes != NO_NODE) & is_matched)
        ]
        alternatives = [
            Alternative(f"a join on {quoted(column.name)}", {"node_id": column.name})
            for column in differing[:3]
        ]
        alike = [c.name for c in differing if self._title(c) == self._title(best.column)]
        evidence = self._example(JoinKey(self.table, best, best.column))
        evidence += f", but {quoted(alike)} would fit too" if alike else ""
        if in_order:
            alternatives.append(_BY_ROW)
        before = self.table.columns[: self.table.columns.index(best.column)]
        is_first = all(self._title(column) is _Title.ROW_NUMBERS for column in before)
        follows_rows = not in_order and self._in_row_order() is not None
        by_chance = title is _Title.MEASURE or (title is _Title.UNKNOWN and not is_first)
        is_doubtful = bool(alike) or (by_chance and not follows_rows)
        is_doubtful |= bool(in_order) and (by_position or title is _Title.UNKNOWN)
        self.log.guess(
            "node_id",
            f"{title_of(self.table)} is joined on {quoted(name)}",
            evidence,
            *alternatives,
            changes="who is who" if is_doubtful else "",
        )

    def _example(self, key: JoinKey) -> str:
        """Say what the first matched row says of its node."""
        row = int(np.argmax(key.match.nodes != NO_NODE))
        if key.match.nodes[row] == NO_NODE:
            return "no row names a node"
        label = quoted(self.finder.keys[int(key.match.nodes[row])].as_py())
        cells = [c.cells[row].as_py() for c in key.table.columns if c is not key.column]
        worded = next((cell for cell in cells if re.search(r"[^\W\d]{2}", cell)), None)
        line = Log().at(key.table.lines[row : row + 1])
        return f"{label} is {quoted(worded)}" if worded else f"{label} is {line}"

    def _refuse(self, nearest: Match) -> JoinKey | None:
        table, name = self.table, quoted(nearest.column.name)
        if not table.asked and self.asked is None:
            self.log.notes.append(
                f"{title_of(table)} does not list these nodes, and was passed over."
            )
            return None
        labels = quoted(self.finder.keys[:3].to_pylist())
        if self.asked is None:
            cause = f"{title_of(table)} has no column of the network's labels, such as {labels}."
            if nearest.found:
                cause += f" The nearest is {name}, with {nearest.found:,} of them."
        else:
            cause = f"The column {name} holds none of the network's labels, such as {labels}."
        message = f"{cause} Check that the files belong together" + (
            advise(", or choose the column with {node_id}") + such_as(node_id=nearest.column.name)
            if nearest.found
            else ""
        )
        message += "."
        if key := self._in_row_order(at_any_length=True):
            rows = words.count(len(key.table.lines), "row")
            message += f" If its {rows} are in the order of the nodes' numbers, use " + advise(
                "{node_id}.", node_id=ROW_ORDER
            )
        raise ChoiceNeeded(message, "node_id", tuple(column.name for column in table.columns))
