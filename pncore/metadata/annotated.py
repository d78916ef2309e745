"""A graph together with its metadata, for wherever a `SignedGraph` is accepted.

Results are cached for all users by topology alone. So shared work is done on `graph.topology`,
and `with_graph` then puts one user's names back.
"""

from __future__ import annotations

from dataclasses import dataclass, fields, is_dataclass, replace
from functools import cached_property
from typing import Any, TypeVar

import numpy as np

from pncore.common import words
from pncore.common.arrays import Labels, Mask
from pncore.errors import PncoreError
from pncore.graph import SignedGraph
from pncore.metadata.attributes import Attributes
from pncore.metadata.history import History
from pncore.scores.table import Scores

T = TypeVar("T")
NO_ATTRIBUTES = Attributes()


@dataclass(frozen=True, eq=False, repr=False)
class AnnotatedGraph(SignedGraph):
    """Made by `annotate`. It shares its arrays and its fingerprint with its `topology`."""

    plain: SignedGraph
    attributes: Attributes
    history: History | None
    scores: Scores | None = None

    @property
    def topology(self) -> SignedGraph:
        return self.plain

    @cached_property
    def fingerprint(self) -> str:
        return self.plain.fingerprint

    @cached_property
    def names(self) -> Labels:
        return self.attributes.names(self.labels)

    def __contains__(self, label: object) -> bool:
        return label in self.plain

    def node(self, label: object) -> int:
        """The number of the node with this label, or else of the only one with this name."""
        if label not in self and self.attributes.display_name is not None:
            namesakes = np.flatnonzero(self.names == str(label))
            if len(namesakes) == 1:
                return int(namesakes[0])
            if len(namesakes):
                labels = words.listing(self.labels[namesakes].tolist(), 5)
                raise PncoreError(
                    f"Several nodes are named {str(label)!r}. Give a label: {labels}."
                )
        return self.plain.node(label)

    def subgraph(self, members: Mask) -> SignedGraph:
        history = self.history and self.history.among(members)
        scores = self.scores and self.scores.among(members)
        attributes = self.attributes.among(members)
        return annotate(self.plain.subgraph(members), attributes, history, scores)


def annotate(
    graph: SignedGraph,
    attributes: Attributes = NO_ATTRIBUTES,
    history: History | None = None,
    scores: Scores | None = None,
) -> SignedGraph:
    """`graph` with this metadata in place of its own. With none, the bare topology."""
    plain = graph.topology
    if not attributes.columns and history is None and scores is None:
        return plain
    layers = (plain.positive, plain.negative)
    return AnnotatedGraph(plain.labels, *layers, plain, attributes, history, scores)


def attributes_of(graph: SignedGraph) -> Attributes:
    return graph.attributes if isinstance(graph, AnnotatedGraph) else NO_ATTRIBUTES


def history_of(graph: SignedGraph) -> History | None:
    return graph.history if isinstance(graph, AnnotatedGraph) else None


def scores_of(graph: SignedGraph) -> Scores | None:
    return graph.scores if isinstance(graph, AnnotatedGraph) else None


def times_of(graph: SignedGraph) -> History | None:
    """What a timeline cuts into periods: the times of the rows, or those of the profiles' items."""
    scores = scores_of(graph)
    return scores.profiles.times if scores and scores.profiles else history_of(graph)


def with_attributes_of(original: SignedGraph, changed: SignedGraph) -> SignedGraph:
    """`changed`, whose nodes get the attributes that their labels have in `original`."""
    known = attributes_of(original)
    rows = [original.node(label) if label in original else -1 for label in changed.labels]
    columns = {name: np.append(cells, "")[rows] for name, cells in known.columns.items()}
    return annotate(changed, Attributes(columns, known.display_name))


def with_graph(value: T, graph: SignedGraph) -> T:
    """A problem, a result or any dataclass of such, with `graph` for each graph of its topology."""
    held: Any = value
    if isinstance(held, SignedGraph):
        return graph if held.fingerprint == graph.fingerprint else held  # type: ignore[return-value]
    if not is_dataclass(held) or isinstance(held, type):
        return value
    old = {field.name: getattr(held, field.name) for field in fields(held) if field.init}
    new = {name: with_graph(part, graph) for name, part in old.items()}
    return value if all(new[name] is old[name] for name in old) else replace(held, **new)  # type: ignore[return-value]
