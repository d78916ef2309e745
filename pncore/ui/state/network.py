"""A `Network` is a graph as the pages see it: with a title, its origin and an opening setting."""

import sys
from dataclasses import dataclass, replace
from functools import cache, cached_property

import numpy as np

from pncore.graph import SignedGraph
from pncore.io.report import Imported
from pncore.io.samples import sample_import, samples
from pncore.io.workspace.library import Record
from pncore.measures import coreness
from pncore.metadata.saved import SavedWork

# A label's place in the graph's index, beside the string itself.
_INDEX_BYTES = 100


@dataclass(frozen=True, eq=False)
class Network:
    """An annotated graph with its name, and the p and n at which it opens."""

    id: str
    title: str
    graph: SignedGraph
    about: str
    p: int
    n: int
    max_coreness: int
    origin: Imported
    # False if p and n are only where the search for a telling setting begins.
    has_own_setting: bool = True

    @property
    def is_sample(self) -> bool:
        return self.id in samples()

    @cached_property
    def bytes_held(self) -> int:
        """The graph, its attributes, times and scores, and the uploaded files."""
        graph, origin = self.graph, self.origin
        columns = [graph.labels, *origin.attributes.columns.values()]
        scores = origin.scores
        tables = (origin.history, scores, scores and scores.times)
        rows = {id(part): part for table in tables if table for part in vars(table).values()}
        arrays = [*graph.positive, *graph.negative, *columns, *rows.values()]
        if scores and scores.profiles:
            arrays += [scores.profiles.values.data, scores.profiles.values.indices]
        given = filter(None, [*origin.files, origin.nodes_file])
        files = [part for file in given for part in getattr(file, "files", [file])]
        return (
            sum(array.nbytes for array in arrays if isinstance(array, np.ndarray))
            + sum(sum(map(sys.getsizeof, set(column))) for column in columns)
            + _INDEX_BYTES * graph.node_count
            + sum(len(file.content) for file in files)
        )


@cache
def sample(name: str) -> Network:
    about, origin = samples()[name], sample_import(name)
    graph, most = origin.annotated, _max_coreness(origin.graph)
    return Network(name, about.title, graph, about.about, about.p, about.n, most, origin)


def own_network(network_id: str, record: Record, imported: Imported) -> Network:
    graph = imported.annotated
    most, most_foes = _max_coreness(graph), int(graph.negative.degrees().max(initial=0))
    p, n = (max(1, min(5, (top + 1) // 2)) for top in (most, most_foes))
    is_saved = False
    for core in record.cores:
        fits = 1 <= core.p <= most + 1 and 1 <= core.n <= most_foes + 1
        if fits and core.part == graph.fingerprint:
            p, n, is_saved = core.p, core.n, True
    origin = replace(imported, saved=SavedWork())
    return Network(network_id, record.title, graph, record.about, p, n, most, origin, is_saved)


def _max_coreness(graph: SignedGraph) -> int:
    return int(coreness(graph.positive).max(initial=0))
