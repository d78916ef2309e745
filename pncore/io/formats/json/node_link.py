"""Read node-link JSON, as NetworkX, D3, Cytoscape, Graphology and vis write it, and records."""

from typing import Any

import numpy as np

from pncore.errors import PncoreError
from pncore.io import limits
from pncore.io.formats.collector import Collector, as_text
from pncore.io.formats.json.document import decode, flat, has, listed, records_table
from pncore.io.formats.layouts.choice import grid_table
from pncore.io.formats.layouts.profiles import as_profiles
from pncore.io.formats.text.grid import Grid
from pncore.io.log import Log, quoted, unrecognised
from pncore.io.options import ReadOptions
from pncore.io.spelling.vocabulary import named_ends
from pncore.io.table import EdgeTable, NodeTable

_EDGE_LISTS = ("edges", "links", "connections", "relationships")
_WRAPPERS = ("network", "elements", "graph", "data")


def parse(content: bytes, options: ReadOptions, log: Log) -> EdgeTable:
    """Read JSON that is in no more particular format."""
    return document_table(decode(content, log), options, log)


def document_table(document: Any, options: ReadOptions, log: Log) -> EdgeTable:
    """Find the nodes and edges in a decoded document."""
    document = _unwrapped(document)
    if len(graphs := listed(document, "graphs")) == 1:  # the JSON Graph Format
        document = graphs[0]
    if isinstance(document, dict) and "adjacency" in document:
        document = {"nodes": document.get("nodes"), "edges": _adjacent_pairs(document)}
    elif _is_dictionary_of_neighbours(document):
        document = {
            "nodes": list({*document, *(as_text(n) for value in document.values() for n in value)}),
            "edges": _neighbour_pairs(document),
        }
    elif isinstance(document, list) and any(
        has(item, "group") and has(item, "data") for item in document
    ):
        document = {
            kind: [e for e in document if has(e, "group") and e["group"] == kind]
            for kind in ("nodes", "edges")
        }
    edges, nodes = document, None
    if isinstance(document, dict):
        edges = next(
            (document[key] for name in _EDGE_LISTS for key in document if key.lower() == name), None
        )
        nodes = next(
            (document[key] for key in document if key.lower() in ("nodes", "vertices")), None
        )
    if not isinstance(edges, list) or not (edges or isinstance(document, dict)):
        keys = f" Its keys are {quoted(document)}." if isinstance(document, dict) else ""
        raise PncoreError(
            f'The JSON holds no list of edges. Expected one under "edges" or "links".{keys}'
        )
    if nodes is None and edges and all(isinstance(edge, list) for edge in edges):
        if any(isinstance(cell, list) for edge in edges for cell in edge):
            raise unrecognised("it holds lists of lists of lists", map(str, edges[:3]))
        if not any(isinstance(cell, dict) for edge in edges for cell in edge):
            return _rows_table(edges, options, log)
        nodes = []
    records = [flat(edge) for edge in edges]
    if nodes is None and edges:
        table = records_table(records, log)
        return as_profiles(table, options, lambda: None) or table
    keeps_ids = has(document, "graph") and (
        has(document["graph"], "labels") and document["graph"]["labels"] == "id"
    )
    return _node_link_table(nodes, records, Collector(log, ids_are_labels=keeps_ids))


def _rows_table(edges: list[list[Any]], options: ReadOptions, log: Log) -> EdgeTable:
    rows = [[as_text(cell).strip() for cell in edge] for edge in edges]
    return grid_table(Grid.of_rows(rows, np.arange(len(rows)) + 1), options, log)


def _unwrapped(document: Any) -> Any:
    """The part that holds the edges, where a tool has put it inside something else."""
    if isinstance(document, dict) and not any(
        key.lower() in (*_EDGE_LISTS, "adjacency") for key in document
    ):
        for key in _WRAPPERS:
            inner = _unwrapped(document.get(key))
            if isinstance(inner, list) or any(has(inner, name) for name in _EDGE_LISTS):
                return inner
    return document


def _is_dictionary_of_neighbours(document: Any) -> bool:
    """An adjacency list, as NetworkX's `to_dict_of_dicts` and `to_dict_of_lists` give it."""
    if not isinstance(document, dict) or any(key.lower() in _EDGE_LISTS for key in document):
        return False
    if not all(isinstance(value, dict | list) for value in document.values()):
        return False
    named = [name for value in document.values() for name in value]
    known = sum(as_text(name) in document for name in named if isinstance(name, str | int))
    return known > 0 and known >= len(named) / 3


def _neighbour_pairs(document: dict[str, Any]) -> list[Any]:
    return [
        [node, name, neighbours[name]] if isinstance(neighbours, dict) else [node, name]
        for node, neighbours in document.items()
        for name in neighbours
    ]


def _adjacent_pairs(document: dict[str, Any]) -> list[Any]:
    """NetworkX's adjacency form: each node's list of neighbours."""
    nodes, lists = document.get("nodes"), document["adjacency"]
    if not (isinstance(nodes, list) and isinstance(lists, list) and len(nodes) == len(lists)):
        raise PncoreError('The JSON needs one list under "adjacency" for each of its "nodes".')
    return [
        {"source": flat(node).get("id"), "target": (fields := flat(link)).pop("id", ""), **fields}
        for node, links in zip(nodes, lists, strict=True)
        for link in (links if isinstance(links, list) else [None])
    ]


def _node_link_table(nodes: Any, edges: list[dict[str, str]], collector: Collector) -> EdgeTable:
    if isinstance(nodes, dict):
        records = [{**flat(fields), "id": id} for id, fields in nodes.items()]
    else:
        records = [flat(node) for node in nodes] if isinstance(nodes, list) else []
    keys = list(dict.fromkeys(key for edge in edges[:100] for key in edge))[: limits.MAX_COLUMNS]
    source, target = next(
        ([keys[i] for i in pair] for pair in named_ends(keys)), ("source", "target")
    )
    ids = _node_ids(
        records, {edge.get(end, "") for edge in edges for end in (source, target)} - {""}
    )
    for id, node in zip(ids, records, strict=True):
        collector.add_node(id, node, node.pop("id", ""))
    for number, edge in enumerate(edges, 1):
        collector.add_edge(edge.pop(source, ""), edge.pop(target, ""), edge, number)
    return collector.table("json")


def _node_ids(nodes: list[dict[str, str]], ends: set[str]) -> list[str]:
    """What the edges call each node: one of its fields, or its position in the list."""
    keys = [key for key in ("id", "Id", "ID", "key", "name", "label") if nodes and key in nodes[0]]
    candidates = [[node.get(key, "") for node in nodes] for key in keys]
    candidates.append([str(position) for position in range(len(nodes))])
    return min(candidates, key=lambda ids: len(ends.difference(ids)))


def node_table(content: bytes, log: Log) -> NodeTable:
    """Read a table of nodes: a list of records, or a record under each node's id."""
    nodes = decode(content, log)
    nodes = nodes["nodes"] if has(nodes, "nodes") else nodes
    if isinstance(nodes, dict):
        nodes = [
            {"id": id, **(flat(node) if isinstance(node, dict) else {"name": as_text(node)})}
            for id, node in nodes.items()
        ]
    if not isinstance(nodes, list) or not nodes:
        raise PncoreError("The JSON holds no list of nodes.")
    table = records_table([flat(node) for node in nodes], log)
    return NodeTable(table.columns, table.lines)
