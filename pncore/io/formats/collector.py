"""Gather nodes and edges one by one, for the formats that list them with ids and attributes."""

from collections.abc import Mapping

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from pncore.io import limits
from pncore.io.log import Log, quoted
from pncore.io.table import TEXT, Column, EdgeTable, NodeTable, repeated, require_small_table, texts

_LABEL_KEYS = ("label", "name", "shared name")
_CHECK_EVERY = 4096


class _Records:
    """Records stored as columns. A default fills the cells that no record gave."""

    def __init__(self, what: str, budget: limits.Budget) -> None:
        self.count, self.defaults = 0, dict[str, str]()
        self._what, self._budget = what, budget
        self._columns: dict[str, list[str | None]] = {}
        # One copy of each text: a large file repeats its ids and signs millions of times.
        self.share = dict[str, str]().setdefault

    def add(self, values: Mapping[str, str]) -> None:
        row, share = self.count, self.share
        for name, value in values.items():
            cells = self._columns.setdefault(name, [])
            if len(cells) < row or not cells:
                self._check()
                cells += [None] * (row - len(cells))
            cells.append(share(value, value))
        self.count += 1
        if not self.count % _CHECK_EVERY:
            self._check()

    def _check(self) -> None:
        self._budget.require(limits.RECORDS, self.count, self._what)
        width = max(len(self._columns), len(self.defaults))
        require_small_table(self.count, width)
        self._budget.require(limits.CELLS, self.count * width, "cells")

    def columns(self) -> dict[str, pa.Array]:
        for name in self.defaults:
            self._columns.setdefault(name, [])
        self._check()
        limits.require_room(self.count * sum(map(len, self.defaults.values())))
        return {name: self._cells(name) for name in dict.fromkeys([*self.defaults, *self._columns])}

    def _cells(self, name: str) -> pa.Array:
        default, given = self.defaults.get(name, ""), texts(self._columns[name])
        cells = pa.concat_arrays([given, pa.nulls(self.count - len(given), TEXT)])
        return pc.utf8_trim_whitespace(pc.fill_null(cells, texts([default])[0]))


class Collector:
    """A growing list of nodes and edges, which a parser fills and which then becomes an edge table.

    A node is labelled by its `label` or `name`, unless `ids_are_labels`.
    """

    def __init__(self, log: Log, *, ids_are_labels: bool = False) -> None:
        self._log, self._ids_are_labels = log, ids_are_labels
        self._nodes, self._edges = _Records("nodes", log.budget), _Records("edges", log.budget)
        self.defaults = {"node": self._nodes.defaults, "edge": self._edges.defaults}
        self._node_rows: dict[str, int] = {}
        self._names: dict[str, dict[str, str]] = {key: {} for key in _LABEL_KEYS}
        self._sources: list[str] = []
        self._targets: list[str] = []
        self._lines: list[int] = []

    def add_node(self, id: str, attributes: Mapping[str, str], name: str = "") -> None:
        """Add a node. `name` stands in for an attribute of that name, if the node has none."""
        if not id:
            return
        self._node_rows[id] = self._nodes.count
        self._nodes.add(attributes)
        for key, value in (("name", name), *attributes.items()):
            if (key := key.lower()) in self._names and value.strip():
                self._names[key][id] = value

    def add_edge(self, source: str, target: str, attributes: Mapping[str, str], line: int) -> None:
        """Add an edge between two ids, with its attributes and its place in the file."""
        share = self._edges.share
        self._sources.append(share(source, source))
        self._targets.append(share(target, target))
        self._lines.append(line)
        self._edges.add(attributes)

    def table(self, format: str) -> EdgeTable:
        """Return the edges as a table, with the nodes' attributes beside it."""
        limits.require_at_most(limits.MAX_NODES, len(self._node_rows), "nodes")
        ids, ends = texts(self._node_rows), [texts(self._sources), texts(self._targets)]
        every_id = pa.concat_arrays([ids, *ends]).unique()
        strangers = [id for id in every_id[len(ids) :].to_pylist() if id]
        if strangers and self._node_rows:
            self._log.warnings.append(
                f"Edges name {quoted(strangers)}, which the list of nodes lacks."
            )
        nodes = ids
        if labels := self._labels(strangers):
            names = texts([*labels, *strangers])
            known = pa.concat_arrays([ids, texts(strangers)])
            ends = [pc.fill_null(repeated(names, pc.index_in(end, known)), "") for end in ends]
            nodes = names[: len(ids)]
        table = EdgeTable.of_edges(format, ends, self._edges.columns(), self._lines, nodes)
        table.node_tables = self._node_tables(nodes)
        return table

    def _node_tables(self, labels: pa.Array) -> list[NodeTable]:
        rows = np.fromiter(self._node_rows.values(), dtype=np.int64)
        columns = (Column(name, cells.take(rows)) for name, cells in self._nodes.columns().items())
        telling = [c for c in columns if c.sample and not c.cells.equals(labels)]
        return [NodeTable(telling, rows + 1, key=Column("label", labels))] if telling else []

    def _labels(self, strangers: list[str]) -> list[str] | None:
        """The nodes' names, if they have any and no two share one. Otherwise the ids serve."""
        for key, names in self._names.items():
            if names and not self._ids_are_labels:
                given = ((id, names.get(id, id)) for id in self._node_rows)
                labels = [id if label == id else label.strip() for id, label in given]
                if len({*labels, *strangers}) == len(labels) + len(strangers):
                    return labels
                twice = Column("", texts([*labels, *strangers])).commonest(most=1)
                self._log.notes.append(
                    f"Nodes share the {key} {quoted(twice)}, so it cannot identify them."
                )
        return None


def as_text(value: object) -> str:
    """Write a value from JSON, a workbook or Python as a cell. The number 7.0 is the label 7."""
    if value is None or (isinstance(value, float) and value != value):
        return ""
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e16:
        return str(int(value))
    return str(value)
