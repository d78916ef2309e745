"""Read GraphML, with the labels and edge colours that yEd keeps in its own markup."""

from pncore.io.formats.graphs.xml_stream import Fields, XmlReader
from pncore.io.log import Log
from pncore.io.options import ReadOptions
from pncore.io.spelling.xml_text import from_xml
from pncore.io.table import EdgeTable


def parse(content: bytes, options: ReadOptions, log: Log) -> EdgeTable:
    """Read the nodes and edges of a GraphML file."""
    reader = _GraphmlReader(log)
    table = reader.read(content)
    log.unreadable(reader.hyperedges, "a hyperedge joins more than two nodes")
    if reader.locators:
        log.warnings.append(
            f"Part of the graph is in another file, which was not read: {log.at(reader.locators)}."
        )
    return table


class _GraphmlReader(XmlReader):
    """The handler of GraphML's elements, which collects nodes and edges as they close.

    Data belongs to the element that holds it, so that of a port or an inner graph is no node's.
    """

    root, title = "graphml", "GraphML"

    def __init__(self, log: Log) -> None:
        super().__init__(log)
        self.hyperedges: list[int] = []
        self.locators: list[int] = []
        # The nodes and edges that are open: kind, XML attributes, values and line.
        self._open: list[tuple[str, Fields, Fields, int]] = []
        self._data_depth = 0  # of the open data element, within which all markup is foreign
        self._key: str | None = None  # if that data is a node's or an edge's

    def start(self, tag: str, fields: Fields) -> None:
        if self._data_depth:
            self._start_foreign(tag, fields)
        elif tag == "data":
            self._data_depth = len(self.path)
            if self.path[-1] in ("edge", "node"):
                self._key = fields.get("key", "")
                self.collect_text()
        elif tag in ("edge", "node"):
            self._open.append((tag, fields, {}, self.line()))
        elif tag == "key":
            owner, key = fields.get("for", "all"), fields.get("id", "")
            self.owners = tuple(kind for kind in self.names if owner in (kind, "all"))
            self.declare(key, fields.get("attr.name") or key)
        elif tag == "default":
            self.collect_text()
        elif tag == "graph":
            self.graphs += len(self.path) == 1
        elif tag in ("hyperedge", "locator"):
            (self.hyperedges if tag == "hyperedge" else self.locators).append(self.line())

    def _start_foreign(self, tag: str, fields: Fields) -> None:
        if self._key is None:
            return
        if tag in ("NodeLabel", "EdgeLabel"):
            self.collect_text()
        elif "NodeLabel" not in self.path and "EdgeLabel" not in self.path:
            self.take_text()  # markup is no value
        if tag == "LineStyle":
            self._open[-1][2].setdefault("color", fields.get("color", ""))

    def end(self, tag: str) -> None:
        if len(self.path) == self._data_depth:
            if self._key is not None and (text := self.take_text()).strip():
                kind, _, values, _ = self._open[-1]
                values[self.names[kind].get(self._key, self._key)] = from_xml(text)
            self._data_depth, self._key = 0, None
        elif self._data_depth:
            is_label = self._key is not None and tag in ("NodeLabel", "EdgeLabel")
            if is_label and (text := self.take_text().strip()):
                self._open[-1][2].setdefault("label", text)
        elif tag == "edge":
            _, fields, values, line = self._open.pop()
            source, target = from_xml(fields.get("source", "")), from_xml(fields.get("target", ""))
            self.collector.add_edge(source, target, values, line)
        elif tag == "node":
            _, fields, values, _ = self._open.pop()
            if "label" in fields:
                values["label"] = from_xml(fields["label"])
            self.collector.add_node(from_xml(fields.get("id", "")), values)
