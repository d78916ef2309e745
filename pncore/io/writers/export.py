"""Results and networks as files for other tools."""

import json
import re
from collections.abc import Mapping
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa

from pncore.common.arrays import Ints, Labels, Mask
from pncore.errors import PncoreError
from pncore.graph import SignedGraph
from pncore.io.spelling.spreadsheet import join_cells, table_csv, text_cells
from pncore.io.writers.graph_files import (
    gexf,
    graphml,
    lone_nodes,
    node_link,
    signed_edges,
)
from pncore.io.writers.node_data import (
    TIE_KINDS,
    NodeData,
    attribute_columns,
    fates,
    neighbours_inside,
)
from pncore.measures import edges_between_parts
from pncore.result import Result

__all__ = [
    "FORMATS",
    "GRAPH_FORMATS",
    "Format",
    "edges_csv",
    "export",
    "export_graph",
    "format_for_path",
    "members_csv",
    "nodes_csv",
    "summary",
    "table_csv",
]


@dataclass(frozen=True)
class Format:
    name: str
    title: str
    suffix: str
    mime: str


FORMATS = {
    entry.name: entry
    for entry in (
        Format("members", "Members (CSV)", ".csv", "text/csv"),
        Format("edges", "Edges (CSV)", ".edges.csv", "text/csv"),
        Format("graphml", "GraphML", ".graphml", "application/graphml+xml"),
        Format("gexf", "GEXF", ".gexf", "application/gexf+xml"),
        Format("json", "JSON", ".json", "application/json"),
    )
}
GRAPH_FORMATS = ("edges", "graphml", "gexf", "json")


def format_for_path(path: str | PathLike[str]) -> str:
    """The format that a file name asks for. A CSV with the word "edges" in its name holds edges.

    >>> [format_for_path(name) for name in ("core.csv", "core.edges.csv", "core.GEXF")]
    ['members', 'edges', 'gexf']
    """
    file = Path(path)
    suffix = file.suffix.lower()
    if suffix == ".csv" and "edges" in re.split("[^a-z]+", file.stem.lower()):
        return "edges"
    for entry in FORMATS.values():
        if entry.suffix == suffix:
            return entry.name
    endings = ", ".join(entry.suffix for entry in FORMATS.values())
    raise PncoreError(f"Cannot tell a format from the name {file.name!r}. End it in {endings}.")


def export(result: Result, format: str, *, extra: Mapping[str, Any] | None = None) -> bytes:
    """A result as a file. The CSVs hold the core, and the others the whole network with it marked.

    With further cores the CSVs hold those too. `extra` adds keys to the JSON.
    """
    graph = result.graph
    if format == "members":
        return _cores_csv(result)
    if format == "edges":
        return edges_csv(graph, result.core_of > 0)
    if format == "json":
        network = node_link(graph, fates(result))
        return _json({**summary(result), **(extra or {}), "network": network})
    return export_graph(graph, format, fates(result))


def export_graph(graph: SignedGraph, format: str, data: NodeData | None = None) -> bytes:
    """A network in one of `GRAPH_FORMATS`. All but the CSV carry `data`, a value per node."""
    if format == "edges":
        return edges_csv(graph)
    if format == "json":
        return _json(node_link(graph, data or {}))
    if format in ("graphml", "gexf"):
        return (graphml if format == "graphml" else gexf)(graph, data or {})
    raise PncoreError(
        f"There is no graph format {format!r}. Choose from {', '.join(GRAPH_FORMATS)}."
    )


def summary(result: Result) -> dict[str, Any]:
    """The answer and the parameters that reproduce it, ready for JSON."""
    problem, labels = result.problem, result.graph.labels
    return {
        "algorithm": result.algorithm,
        "p": problem.p,
        "n": problem.n,
        "r": problem.r,
        "seed": problem.seed,
        "effort": float(problem.effort),
        "time_limit": None if problem.time_limit is None else float(problem.time_limit),
        "keep": [labels[node] for node in problem.keep],
        "ban": [labels[node] for node in problem.ban],
        "status": result.status,
        "size": result.size,
        "p_core_size": int(result.p_core.sum()),
        "upper_bound": int(result.upper_bound),
        "optimal": bool(result.optimal),
        "interrupted": bool(result.interrupted),
        "seconds": float(result.seconds),
        "nodes": result.nodes,
        **{kind: getattr(result.ties, kind) for kind in TIE_KINDS if result.ties is not None},
        **({} if result.further is None else {"cores": _core_summaries(result)}),
    }


def _core_summaries(result: Result) -> list[dict[str, Any]]:
    friendships, hostilities = edges_between_parts(
        result.graph, result.core_of - 1, len(result.cores)
    )
    return [
        {
            "nodes": core.nodes,
            "size": core.size,
            "upper_bound": core.upper_bound,
            "optimal": core.optimal,
            "interrupted": core.interrupted,
            "friendships": friendships[i].tolist(),
            "hostilities": hostilities[i].tolist(),
        }
        for i, core in enumerate(result.cores)
    ]


def members_csv(graph: SignedGraph, members: Mask) -> bytes:
    """Each member's label, and its friends and foes among the members, and its attributes."""
    counts = {"friends": graph.positive.degrees(members), "foes": graph.negative.degrees(members)}
    return _nodes_with_numbers(graph, members, counts)


def _cores_csv(result: Result) -> bytes:
    number = {} if result.further is None else {"core": result.core_of}
    return _nodes_with_numbers(result.graph, result.core_of > 0, number | neighbours_inside(result))


def _nodes_with_numbers(graph: SignedGraph, members: Mask, numbers: Mapping[str, Ints]) -> bytes:
    attributes = attribute_columns(graph, ("label", *numbers))
    return join_cells(
        [
            ("label", _text_cells(graph.labels[members])),
            *((name, _number_cells(values[members])) for name, values in numbers.items()),
            *((name, _text_cells(cells[members])) for name, cells in attributes.items()),
        ]
    )


def nodes_csv(graph: SignedGraph) -> bytes:
    """The node table that goes with `edges_csv`: each node's label and attributes."""
    columns = {"label": graph.labels, **attribute_columns(graph, ("label",))}
    return join_cells([(name, _text_cells(cells)) for name, cells in columns.items()])


def edges_csv(graph: SignedGraph, members: Mask | None = None) -> bytes:
    """All edges, or those among `members`. A node without edges is a loop of sign 0."""
    if members is not None:
        graph = graph.topology.subgraph(members)
    source, target, sign = signed_edges(graph)
    alone = lone_nodes(graph)
    labels = _text_cells(graph.labels)
    return join_cells(
        [
            ("source", labels.take(np.append(source, alone))),
            ("target", labels.take(np.append(target, alone))),
            ("sign", _number_cells(np.append(sign, np.zeros_like(alone)))),
        ]
    )


def _text_cells(texts: Labels) -> pa.Array:
    return text_cells(pa.array(texts, type=pa.large_string()))


def _number_cells(numbers: Ints) -> pa.Array:
    return pa.array(numbers).cast(pa.large_string())


def _json(content: Mapping[str, Any]) -> bytes:
    return (json.dumps(content, ensure_ascii=False) + "\n").encode()
