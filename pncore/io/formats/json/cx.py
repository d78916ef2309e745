"""Read Cytoscape's and NDEx's CX and CX2: a list of aspects, such as nodes and edges."""

from collections import defaultdict
from typing import Any

from pncore.errors import PncoreError
from pncore.io import limits
from pncore.io.formats.collector import Collector, as_text
from pncore.io.formats.json.document import decode, flat, listed
from pncore.io.log import Log
from pncore.io.options import ReadOptions
from pncore.io.table import EdgeTable

_SHORT_NAMES = {"n": "name", "r": "represents", "i": "interaction"}
_Record = dict[str, Any]


def parse(content: bytes, options: ReadOptions, log: Log) -> EdgeTable:
    """Read the nodes, edges and attributes of a CX or CX2 file."""
    document = decode(content, log)
    aspects: dict[str, list[_Record]] = defaultdict(list)
    for fragment in document if isinstance(document, list) else []:
        for name in fragment if isinstance(fragment, dict) else ():
            aspects[name] += (item for item in listed(fragment, name) if isinstance(item, dict))
    if not aspects["nodes"]:
        raise PncoreError("The Cytoscape CX file has no nodes.")
    collector = Collector(log)
    nodes, edges = (_values(aspects, kind, collector) for kind in ("node", "edge"))
    for node, values in zip(aspects["nodes"], nodes, strict=True):
        collector.add_node(_id(node), values)
    for number, (edge, values) in enumerate(zip(aspects["edges"], edges, strict=True), 1):
        # Cytoscape names an edge "a (inhibits) b", which only repeats the other columns.
        own = {k: v for k, v in values.items() if k not in ("name", "shared name", "selected")}
        collector.add_edge(as_text(edge.get("s")), as_text(edge.get("t")), own, number)
    return collector.table("cx")


def _id(item: _Record) -> str:
    return as_text(item.get("@id", item.get("id")))


def _values(
    aspects: dict[str, list[_Record]], kind: str, collector: Collector
) -> list[dict[str, str]]:
    """CX gives attributes in an aspect of their own, and CX2 in place, under declared aliases."""
    apart: dict[str, _Record] = defaultdict(dict)
    for attribute in aspects[f"{kind}Attributes"]:
        apart[as_text(attribute.get("po"))][as_text(attribute.get("n"))] = attribute.get("v")
    names = {}
    for declarations in aspects["attributeDeclarations"]:
        for name, declared in _record(declarations.get(f"{kind}s")).items():
            names[as_text(_record(declared).get("a", name))] = name
            if "v" in _record(declared):
                collector.defaults[kind][name] = as_text(declared["v"])
    limits.require_at_most(limits.MAX_COLUMNS, len(names), "attributes")
    return [
        flat(
            {name: item[short] for short, name in _SHORT_NAMES.items() if short in item}
            | {names.get(key, key): value for key, value in _record(item.get("v")).items()}
            | apart.pop(_id(item), {})
        )
        for item in aspects[f"{kind}s"]
    ]


def _record(value: Any) -> _Record:
    return value if isinstance(value, dict) else {}
