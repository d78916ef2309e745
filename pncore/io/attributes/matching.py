"""Which column of a node table names the nodes, and which node each row describes."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from pncore.common.arrays import Ints
from pncore.common.messages import advise, mention
from pncore.io.log import Log, quoted
from pncore.io.report import ChoiceNeeded
from pncore.io.table import Column
from pncore.metadata.filters import column_named

NO_NODE = -1
_ID_TITLE = re.compile(r"(?i)(.*[\W_])?(id|key)|(node|vertex)([\W_]?id)?|label|name")
_ROW_NUMBER_TITLE = re.compile(r"(?i)column \d+|unnamed.*|index|row|#|no\.?|nr\.?")
# A column with a title such as "id" wins if it finds this share of the best column's nodes.
_CLOSE_ENOUGH = 0.8


@dataclass(frozen=True, eq=False)
class Match:
    """`nodes` has each row's node or NO_NODE. `loose` are the rows that differ in spelling."""

    column: Column
    nodes: Ints
    loose: Ints
    found: int  # distinct nodes


class NodeFinder:
    """Finds cells among one text for each node: its label, or a name that it already has."""

    def __init__(self, keys: pa.Array) -> None:
        self.keys = keys
        self._folded: pa.Array | None = None

    def match(self, column: Column, *, loosely: bool = True) -> Match:
        cells = pc.if_else(pc.equal(column.cells, ""), None, column.cells)
        nodes = _positions(cells, self.keys)
        is_taken = np.zeros(len(self.keys), dtype=np.bool_)
        is_taken[nodes[nodes != NO_NODE]] = True
        loose = np.empty(0, dtype=np.int64)
        if loosely and not is_taken.all() and len(rest := np.flatnonzero(nodes == NO_NODE)):
            alike = _positions(_fold(cells.take(rest)), self._folded_keys())
            usable = (alike != NO_NODE) & ~is_taken[alike]
            loose = rest[usable]
            nodes[loose] = alike[usable]
            is_taken[alike[usable]] = True
        return Match(column, nodes, loose, int(is_taken.sum()))

    def _folded_keys(self) -> pa.Array:
        """Null where two nodes look alike, since a row could then mean either."""
        if self._folded is None:
            folded = Column("", _fold(self.keys))
            is_single = np.bincount(folded.codes)[folded.codes] == 1
            self._folded = pc.if_else(is_single, folded.cells, None)
        return self._folded


def _positions(cells: pa.Array, keys: pa.Array) -> Ints:
    found = pc.index_in(cells, keys, skip_nulls=True)
    return pc.fill_null(found, NO_NODE).to_numpy().astype(np.int64)


def _fold(texts: pa.Array) -> pa.Array:
    """Without what a spreadsheet or a typist changes: case, spaces, 007 for 7, and 7.0."""
    folded = pc.utf8_lower(pc.utf8_trim_whitespace(texts))
    folded = pc.replace_substring_regex(folded, r"^0*([0-9]+)(?:[.,]0+)?$", r"\1")
    return pc.replace_substring_regex(folded, r"[\s_]+", " ")


def best_match(columns: Sequence[Column], finder: NodeFinder, log: Log) -> Match:
    """The column that finds the most nodes. Its title settles a close call."""
    matches = [finder.match(column, loosely=False) for column in columns]
    complete = min(len(finder.keys), len(columns[0].cells))
    if max(match.found for match in matches) < complete:
        matches = [finder.match(column) for column in columns]
    most = max(match.found for match in matches)
    close = [match for match in matches if match.found >= _CLOSE_ENOUGH * most]
    best = max(close, key=lambda match: (_title_rank(match.column), match.found, -len(match.loose)))
    rivals = [
        match.column.name
        for match in close
        if _title_rank(match.column) == _title_rank(best.column)
        and np.any((match.nodes != best.nodes) & (match.nodes != NO_NODE) & (best.nodes != NO_NODE))
    ]
    if rivals:
        log.warnings.append(
            f"In the node table, {quoted(best.column.name)} was taken for the labels, though "
            f"{quoted(rivals)} would fit too. " + advise("If that is wrong, choose with {node_id}.")
        )
    return best


def _title_rank(column: Column) -> int:
    if _ID_TITLE.fullmatch(column.name):
        return 1
    return -1 if _ROW_NUMBER_TITLE.fullmatch(column.name) else 0


def chosen_name(choice: str | int, names: Sequence[str], option: str) -> str:
    """The column that an option gives by name, or by its number from 1."""
    if isinstance(choice, str) and (name := column_named(choice, names)):
        return name
    if str(choice).isdecimal() and 1 <= int(choice) <= len(names):
        return names[int(choice) - 1]
    known = f"Choose from {quoted(names, 20)}." if names else advise("Add a table with {nodes}.")
    raise ChoiceNeeded(
        f"The nodes have no column {quoted(str(choice))} for " + mention(option) + ". " + known,
        option,
        tuple(names),
    )
