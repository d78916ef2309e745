"""Read Kumu's projects and blueprints: elements, and connections whose type is the sign."""

from typing import Any

from pncore.common.messages import advise
from pncore.errors import PncoreError
from pncore.io.formats.collector import Collector
from pncore.io.formats.json import node_link
from pncore.io.formats.json.document import decode, flat, has, listed
from pncore.io.log import Log
from pncore.io.options import ReadOptions
from pncore.io.table import EdgeTable

_KEYS = ("elements", "nodes", "connections", "from", "to", "type", "connection type")
_BOOKKEEPING = ("_id", "id", "direction", "delayed", "reversed")
# Kumu's systems template marks both ends: "+-" says that more of one gives less of the other.
_BOTH_ENDS = {"++": "+", "--": "+", "+-": "-", "-+": "-"}


def parse(content: bytes, options: ReadOptions, log: Log) -> EdgeTable:
    """Read the elements and connections of a Kumu file."""
    document = decode(content, log)
    parts = _with_own_spelling(document)
    links = [_with_own_spelling(link) for link in listed(parts, "connections")]
    is_kumu = all(has(link, "from") or has(link, "to") for link in links[:10])
    if not is_kumu or has(parts, "nodes") or not has(parts, "connections"):
        if options.format == "kumu":
            raise PncoreError('A Kumu file has "connections", each with "from" and "to".')
        return node_link.document_table(document, options, log)
    collector = Collector(log)
    ids = _add_elements(listed(parts, "elements"), collector)
    connections = [flat(link) for link in links]
    types = [c.get("connection type", c.get("type", "")) for c in connections]
    has_types = any(types)
    marks_both_ends = "+-" in types or "-+" in types
    if marks_both_ends:
        log.notes.append("The types mark both ends: ++ and -- are positive, +- and -+ negative.")
    elif "--" in types:
        log.warnings.append(
            "The type '--' was read as negative. If it says that less of one gives less of the "
            + advise("other, use {positive}.", positive=("++", "--"))
        )
    for number, (connection, kind) in enumerate(zip(connections, types, strict=True), 1):
        ends = (connection.pop(end, "") for end in ("from", "to"))
        source, target = (ids.get(end) or ids.get(end.strip().casefold(), end) for end in ends)
        values = _own(connection, "type", "connection type")
        if has_types:
            values["connection type"] = _BOTH_ENDS.get(kind, kind) if marks_both_ends else kind
        collector.add_edge(source, target, values, number)
    return collector.table("kumu")


def _with_own_spelling(item: Any) -> Any:
    """A blueprint that was made from a spreadsheet has its capitals: From, To and Type."""
    if not isinstance(item, dict) or all(map(str.islower, item)):
        return item
    return {key.lower() if key.lower() in _KEYS else key: value for key, value in item.items()}


def _add_elements(elements: list[Any], collector: Collector) -> dict[str, str]:
    """What connections may call each element: its id, or its label in any letter case."""
    by_label, by_id = dict[str, str](), dict[str, str]()
    for element in map(flat, elements):
        lowered = {key.lower(): value for key, value in element.items()}
        label = " ".join(lowered.get("label", "").split())
        id = lowered.get("_id") or lowered.get("id") or label
        by_id |= {id: id, lowered.get("id") or id: id}
        by_label.setdefault(lowered.get("label", "").strip().casefold(), id)
        collector.add_node(id, _own(element, "label") | {"label": label})
    by_label.pop("", None)
    return by_label | by_id


def _own(fields: dict[str, str], *others: str) -> dict[str, str]:
    return {k: value for k, value in fields.items() if k.lower() not in (*_BOOKKEEPING, *others)}
