"""Gather nodes and edges one by one, for the formats that list them with ids and attributes."""

from collections.abc import Mapping

import pyarrow as pa
import pyarrow.compute as pc

from pncore.io import limits
from pncore.io.log import Log, quoted
from pncore.io.table import Column, EdgeTable, require_small_table, texts

_LABEL_KEYS = ("label", "name", "shared name")


class Collector:
    def __init__(self) -> None:
        self._nodes: dict[str, dict[str, str]] = {}
        self._sources: list[str] = []
        self._targets: list[str] = []
        self._lines: list[int] = []
        self._attributes: dict[str, list[str]] = {}
        # One copy of each text: a large file repeats its ids and signs millions of times.
        self._shared: dict[str, str] = {}

    def add_node(self, id: str, attributes: Mapping[str, str]) -> None:
        if id:
            lowered = ((key.lower(), value) for key, value in attributes.items() if value.strip())
            self._nodes[id] = {key: value for key, value in lowered if key in _LABEL_KEYS}

    def add_edge(self, source: str, target: str, attributes: Mapping[str, str], line: int) -> None:
        row, share = len(self._lines), self._shared.setdefault
        self._sources.append(share(source, source))
        self._targets.append(share(target, target))
        self._lines.append(line)
        for name, value in attributes.items():
            cells = self._attributes.setdefault(name, [])
            if len(cells) < row or not cells:
                require_small_table(row, len(self._attributes))
                cells += [""] * (row - len(cells))
            cells.append(share(value, value))

    def table(self, format: str, log: Log) -> EdgeTable:
        rows = len(self._lines)
        require_small_table(rows, len(self._attributes))
        limits.require_at_most(limits.MAX_NODES, len(self._nodes), "nodes")
        ids, ends = texts(self._nodes), [texts(self._sources), texts(self._targets)]
        every_id = pa.concat_arrays([ids, *ends]).unique()
        strangers = [id for id in every_id[len(ids) :].to_pylist() if id]
        if strangers and self._nodes:
            log.warnings.append(f"Edges name {quoted(strangers)}, which the list of nodes lacks.")
        nodes = ids
        if labels := self._labels(strangers, log):
            names = texts([*labels, *strangers])
            known = pa.concat_arrays([ids, texts(strangers)])
            ends = [pc.fill_null(names.take(pc.index_in(end, known)), "") for end in ends]
            nodes = names[: len(ids)]
        attributes = {
            name: pc.utf8_trim_whitespace(texts(cells + [""] * (rows - len(cells))))
            for name, cells in self._attributes.items()
        }
        return EdgeTable.of_edges(format, ends, attributes, self._lines, nodes)

    def _labels(self, strangers: list[str], log: Log) -> list[str] | None:
        """The nodes' names, if they have any and no two share one. Otherwise the ids serve."""
        for key in _LABEL_KEYS:
            if any(key in attributes for attributes in self._nodes.values()):
                given = ((id, attributes.get(key, id)) for id, attributes in self._nodes.items())
                labels = [id if label == id else label.strip() for id, label in given]
                if len({*labels, *strangers}) == len(labels) + len(strangers):
                    return labels
                twice = Column("", texts([*labels, *strangers])).commonest(most=1)
                log.notes.append(f"Nodes share the {key} {quoted(twice)}, so it cannot name them.")
        return None


def as_text(value: object) -> str:
    """A value from JSON, a workbook or Python as a cell. The number 7.0 is the label 7."""
    if value is None or (isinstance(value, float) and value != value):
        return ""
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e16:
        return str(int(value))
    return str(value)
