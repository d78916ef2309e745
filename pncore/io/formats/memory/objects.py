"""Recognise a DataFrame, a NetworkX graph or an array, and read it as a table of edges."""

import sys
from collections import Counter
from typing import Any

import numpy as np
from scipy import sparse

from pncore.errors import PncoreError
from pncore.io.formats.collector import Collector, as_text
from pncore.io.formats.memory.arrays import array_table
from pncore.io.formats.memory.frames import frame_table
from pncore.io.log import Log, quoted
from pncore.io.options import ReadOptions
from pncore.io.table import EdgeTable


def is_object(data: Any) -> bool:
    """Whether the data is an object of another library, and not a file."""
    return is_a(data, "pandas", "DataFrame") or is_a(data, "networkx", "Graph") or _is_array(data)


def _is_array(data: Any) -> bool:
    return isinstance(data, np.ndarray) or sparse.issparse(data)


def is_a(data: Any, library: str, kind: str) -> bool:
    """Test for a library's class without importing it. Whoever has such an object has done so."""
    return isinstance(data, getattr(sys.modules.get(library), kind, ()))


def object_table(data: Any, options: ReadOptions, log: Log) -> EdgeTable:
    """Read an object for which `is_object` holds."""
    if is_a(data, "networkx", "Graph"):
        log.unit = "edge"
        return _graph_table(data, log)
    log.unit = "row"
    return (array_table if _is_array(data) else frame_table)(data, options, log)


def _graph_table(graph: Any, log: Log) -> EdgeTable:
    labels = {node: as_text(node) for node in graph}
    if twice := [
        label for label, count in Counter(labels.values()).items() if count > 1 or not label
    ]:
        raise PncoreError(f"Labels are text, and {quoted(twice)} does not name exactly one node.")
    collector = Collector(log, ids_are_labels=True)
    for node, data in graph.nodes(data=True):
        collector.add_node(labels[node], {str(key): as_text(value) for key, value in data.items()})
    for number, (source, target, data) in enumerate(graph.edges(data=True), 1):
        values = {str(key): as_text(value) for key, value in data.items()}
        collector.add_edge(labels[source], labels[target], values, number)
    return collector.table("NetworkX graph")
