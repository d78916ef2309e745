"""This module finds the node that each cell of a column names, allowing for small differences."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from pncore.common.arrays import Ints
from pncore.common.messages import advise, mention
from pncore.io.log import quoted
from pncore.io.report import ChoiceNeeded
from pncore.io.table import Column
from pncore.metadata.filters import column_named

NO_NODE = -1


@dataclass(frozen=True, eq=False)
class Match:
    """The nodes that a column names.

    `nodes` has each row's node or NO_NODE, and `loose` lists the rows that differ in spelling.
    """

    column: Column
    nodes: Ints
    loose: Ints
    found: int  # distinct nodes


class NodeFinder:
    """A finder looks cells up among one text for each node: its label, or a name that it has."""

    def __init__(self, keys: pa.Array) -> None:
        self.keys = keys
        self._folded: pa.Array | None = None

    def match(self, column: Column, *, loosely: bool = True) -> Match:
        """Find each row's node: by its exact text, and then `loosely` among the nodes left."""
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
        """Fold the keys. Two that look alike become null, since a row could mean either."""
        if self._folded is None:
            folded = Column("", _fold(self.keys))
            is_single = np.bincount(folded.codes)[folded.codes] == 1
            self._folded = pc.if_else(is_single, folded.cells, None)
        return self._folded


def _positions(cells: pa.Array, keys: pa.Array) -> Ints:
    found = pc.index_in(cells, keys, skip_nulls=True)
    return pc.fill_null(found, NO_NODE).to_numpy().astype(np.int64)


def _fold(texts: pa.Array) -> pa.Array:
    """Remove what a spreadsheet or a typist changes: case, spaces, 007 for 7, and 7.0."""
    folded = pc.utf8_lower(pc.utf8_trim_whitespace(texts))
    folded = pc.replace_substring_regex(folded, r"^0*([0-9]+)(?:[.,]0+)?$", r"\1")
    return pc.replace_substring_regex(folded, r"[\s_]+", " ")


def chosen_name(choice: str | int, names: Sequence[str], option: str) -> str:
    """Return the column that an option gives by name, or by its number from 1."""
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
