"""Read GEXF 1.1 to 1.3, with the lifetimes of nodes, edges and values."""

import re
from dataclasses import dataclass, field
from datetime import UTC, datetime
from math import inf, isnan, nan

from pncore.io import limits
from pncore.io.formats.graphs.xml_stream import Fields, XmlReader
from pncore.io.formats.periods import ALWAYS, INSTANT, Span, changes, declare_periods, within
from pncore.io.log import Log
from pncore.io.options import ReadOptions
from pncore.io.spelling.xml_text import from_xml
from pncore.io.table import EdgeTable

_EDGE_FIELDS = ("weight", "label", "kind")
_BOUNDS = frozenset(["start", "end", "startopen", "endopen"])
_TIME_FIELDS = _BOUNDS | {"timestamp", "timestamps", "intervals"}
_INTERVAL = re.compile(r"([\[(])([^,;\[\]()]*),([^,;\[\]()]*)([\])])")


def parse(content: bytes, options: ReadOptions, log: Log) -> EdgeTable:
    """Read a GEXF file. An edge that changes over time gets a row for each span."""
    reader = _GexfReader(log)
    table = reader.read(content)
    if reader.unread_times:
        log.warnings.append(f"A time at {log.at(reader.unread_times)} is no number or ISO date.")
    return declare_periods(table) if reader.has_periods else table


@dataclass(slots=True)
class _Element:
    """A node or an edge whose closing tag has not come yet."""

    kind: str
    fields: Fields
    line: int
    spans: list[Span]
    values: Fields = field(default_factory=dict)
    changing: dict[str, list[tuple[Span, str]]] = field(default_factory=dict)


class _GexfReader(XmlReader):
    """The handler of GEXF's elements, which collects nodes and edges as they close."""

    root, title = "gexf", "GEXF"

    def __init__(self, log: Log) -> None:
        super().__init__(log)
        self.has_periods, self.unread_times = False, list[int]()
        self._open: list[_Element] = []
        self._lifetimes: dict[str, list[Span]] = {}
        self._slice = ALWAYS  # the time of the whole graph, where it is a snapshot
        self._calendar, self._compared = False, 0

    def start(self, tag: str, fields: Fields) -> None:
        if tag == "attvalue" and self._open:
            self._value(self._open[-1], fields)
        elif tag in ("edge", "node"):
            self._open.append(_Element(tag, fields, self.line(), self._spans(fields)))
        elif tag in ("spell", "slice") and self._open:
            element = self._open[-1]
            if self.path[-1] in ("spells", "slices"):
                element.spans += self._spans(fields)
        elif tag in ("spells", "slices") and self._open:
            self._open[-1].spans = []  # they say more exactly what start and end enclose
        elif tag == "attributes":
            self.owners = tuple(kind for kind in self.names if fields.get("class") == kind)
        elif tag == "attribute":
            key = fields.get("id", "")
            # The weight may be an attribute too, under this id and any title.
            self.declare(key, key if key == "weight" else fields.get("title") or key)
        elif tag == "default":
            self.collect_text()
        elif tag == "graph":
            self.graphs += len(self.path) == 1
            self._slice = (fields.get("mode") == "slice" and self._spans(fields)) or ALWAYS
        elif tag == "color" and self.path[-1] == "edge":
            rgb = ",".join(fields.get(channel, "") for channel in "rgb")
            self._open[-1].values.setdefault("color", fields.get("hex") or rgb)

    def _value(self, element: _Element, fields: Fields) -> None:
        key, value = fields.get("for") or fields.get("id", ""), from_xml(fields.get("value", ""))
        name = self.names[element.kind].get(key, key)
        if spans := self._spans(fields):
            element.changing.setdefault(name, []).extend((span, value) for span in spans)
        else:
            element.values[name] = value

    def end(self, tag: str) -> None:
        if tag == "edge":
            self._add_edge(self._open.pop())
        elif tag == "node":
            node = self._open.pop()
            for name, given in node.changing.items():
                node.values[name] = max(reversed(given), key=lambda one: one[0].start)[1]
            if "label" in node.fields:
                node.values["label"] = from_xml(node.fields["label"])
            id = from_xml(node.fields.get("id", ""))
            self.collector.add_node(id, node.values)
            if node.spans:
                self._lifetimes[id] = node.spans

    def _add_edge(self, edge: _Element) -> None:
        fields, values = edge.fields, edge.values
        values |= {name: fields[name] for name in _EDGE_FIELDS if name in fields}
        if "weight" not in self.collector.defaults["edge"]:
            values.setdefault("weight", "1")  # Gephi leaves out a weight of 1
        ends = from_xml(fields.get("source", "")), from_xml(fields.get("target", ""))
        if not (edge.spans or edge.changing or self._lifetimes) and self._slice is ALWAYS:
            self.collector.add_edge(*ends, values, edge.line)
            return
        self.has_periods = True
        lifetimes = [self._lifetimes.get(end, ALWAYS) for end in ends]
        self._compared += sum(map(len, lifetimes))
        self._compared += len(edge.changing) * sum(map(len, edge.changing.values()))
        self.log.budget.require(limits.TOKENS, self._compared, "spans of time")
        lifetime = within(edge.spans or self._slice, *lifetimes)
        states = changes(lifetime, edge.changing) if edge.changing else []
        for span, state in states or [(span, {}) for span in lifetime]:
            self.collector.add_edge(*ends, values | state | span.cells(self._calendar), edge.line)

    def _spans(self, fields: Fields) -> list[Span]:
        if _TIME_FIELDS.isdisjoint(fields):
            return []
        listed = fields.get("timestamps") or fields.get("timestamp", "")
        commas = listed.count(",") + fields.get("intervals", "").count(",")
        self._compared += commas
        self.log.budget.require(limits.RECORDS, commas, "times in a list")
        moments = (self._time(text, nan) for text in re.findall(r"[^<>\[\],;\s]+", listed))
        spans = [Span(moment, moment) for moment in moments if not isnan(moment)]
        for left, start, end, right in _INTERVAL.findall(fields.get("intervals", "")):
            spans.append(self._span(start, end, left == "(", right == ")"))
        if not _BOUNDS.isdisjoint(fields):
            start, end = (fields.get(b) or fields.get(f"{b}open", "") for b in ("start", "end"))
            spans.append(self._span(start, end, "start" not in fields, "end" not in fields))
        return spans

    def _span(self, start: str, end: str, without_start: bool, without_end: bool) -> Span:
        return Span(
            self._time(start, -inf) + INSTANT * without_start,
            self._time(end, inf) - INSTANT * without_end,
        )

    def _time(self, text: str, otherwise: float) -> float:
        if not (text := text.strip()):
            return otherwise
        try:
            if not re.match(r"\d{4}-\d", text):
                return otherwise if isnan(time := float(text)) else time
            moment = datetime.fromisoformat(text)
            self._calendar = True
            return moment.replace(tzinfo=moment.tzinfo or UTC).timestamp()
        except (ValueError, OverflowError):
            self.unread_times.append(self.line())
            return otherwise
