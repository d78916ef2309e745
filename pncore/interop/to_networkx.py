"""Convert a graph or an answer to NetworkX, for the method `Convertible.to_networkx`."""

from typing import Any

import networkx as nx
import numpy as np

from pncore.errors import PncoreError
from pncore.interop.node_columns import findings, graph_of, node_columns
from pncore.io.writers.graph_files import signed_edges


def to_networkx(answer: Any, members_only: bool = False) -> nx.Graph:
    graph = graph_of(answer).topology
    kept = np.ones(graph.node_count, dtype=np.bool_)
    if members_only:
        if "member" not in (found := findings(answer)):
            raise PncoreError("members_only needs a core, a community or a timeline.")
        kept = found["member"]
        graph = graph.subgraph(kept)
    has_both_signs = graph.positive.matrix().multiply(graph.negative.matrix()).count_nonzero()
    converted = nx.MultiGraph() if has_both_signs else nx.Graph()

    columns = {name: cells[kept].tolist() for name, cells in node_columns(answer).items()}
    converted.add_nodes_from(
        (label, {name: cells[i] for name, cells in columns.items() if cells[i] is not None})
        for i, label in enumerate(graph.labels)
    )
    source, target, sign = signed_edges(graph)
    edges = zip(graph.labels[source], graph.labels[target], sign.tolist(), strict=True)
    converted.add_edges_from((u, v, {"sign": sign}) for u, v, sign in edges)
    return converted
