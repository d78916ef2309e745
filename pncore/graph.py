"""The signed graph: two layers of edges, positive and negative, over one set of nodes.

A graph never changes, and holds nothing but labels and edges. So its content can serve as the
key of cached results, and threads can share it.
"""

from __future__ import annotations

import hashlib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pyarrow as pa
from numpy.typing import ArrayLike
from scipy import sparse

from pncore.common.arrays import Ints, Labels, Mask, frozen
from pncore.common.convertible import Convertible
from pncore.common.labels import canonical_order
from pncore.errors import PncoreError


class Layer(NamedTuple):
    """The edges of one sign in CSR form. Kernels take it as it is.

    The neighbours of v are ``indices[indptr[v]:indptr[v + 1]]``, ascending, and each edge stands
    in both directions. The arrays are read-only, int64 and int32, so a kernel compiles once.
    """

    indptr: Ints
    indices: Ints

    @staticmethod
    def from_pairs(node_count: int, source: ArrayLike, target: ArrayLike) -> Layer:
        """Build a layer from node numbers. Loops and repeats give no further edge."""
        u, v = np.asarray(source, dtype=np.int32), np.asarray(target, dtype=np.int32)
        half = sparse.csr_array((u != v, (u, v)), shape=(node_count, node_count))
        return Layer.from_matrix(half + half.T)

    @staticmethod
    def from_matrix(matrix: sparse.csr_array) -> Layer:
        """Build a layer from a symmetric matrix with an empty diagonal."""
        matrix.eliminate_zeros()
        matrix.sort_indices()
        return Layer(
            frozen(np.ascontiguousarray(matrix.indptr, dtype=np.int64)),
            frozen(np.ascontiguousarray(matrix.indices, dtype=np.int32)),
        )

    @property
    def node_count(self) -> int:
        return len(self.indptr) - 1

    @property
    def edge_count(self) -> int:
        return len(self.indices) // 2

    def neighbours(self, node: int) -> Ints:
        return self.indices[self.indptr[node] : self.indptr[node + 1]]

    def degrees(self, within: Mask | None = None) -> Ints:
        """For every node, its number of neighbours, or of neighbours in `within`."""
        if within is None:
            return np.diff(self.indptr)
        running = np.zeros(len(self.indices) + 1, dtype=np.int32)
        np.cumsum(within[self.indices], out=running[1:])
        return np.diff(running[self.indptr]).astype(np.int64)

    def edges(self) -> tuple[Ints, Ints]:
        """Each edge once, as arrays u and v with u < v."""
        u = np.repeat(np.arange(self.node_count, dtype=np.int32), self.degrees())
        once = u < self.indices
        return u[once], self.indices[once]

    def matrix(self) -> sparse.csr_array:
        """The adjacency matrix, with boolean entries."""
        entries = np.ones(len(self.indices), dtype=np.bool_)
        shape = (self.node_count, self.node_count)
        return sparse.csr_array((entries, self.indices, self.indptr), shape=shape)

    def induced(self, nodes: Ints) -> Layer:
        """The layer among `nodes`, renumbered by their position in that array."""
        return Layer.from_matrix(self.matrix()[nodes][:, nodes])


@dataclass(frozen=True, eq=False, repr=False)
class SignedGraph(Convertible):
    """An immutable undirected graph whose edges are positive or negative.

    Make one with `read` or `from_edges`. Labels are text, and wherever a node is asked for, an
    object such as ``1`` stands for its label ``"1"``. A pair of nodes may have an edge of each
    sign.

    Nodes are numbered from 0 in *canonical order*: labels that are integers by value, and then
    the others by text. The lower number wins every tie, so the order of a file's rows does not
    matter.

    Attributes
    ----------
    labels : ndarray of str
        The label of each node, in canonical order.
    names : ndarray of str
        Each node's display name if one was read, and otherwise its label.
    positive, negative : Layer
        The edges of each sign, with ``edge_count``, ``degrees()``, ``edges()`` and ``matrix()``.
    node_count, edge_count : int
        The number of nodes, and of edges of both signs.
    topology : SignedGraph
        The same graph without the attributes, times and scores that were read with it.
    fingerprint : str
        A hash of the labels and edges. Equal graphs share it, whatever file they came from.

    Examples
    --------
    >>> import pncore
    >>> graph = pncore.SignedGraph.from_edges(positive=[(1, 2), (2, 10)], negative=[(1, 10)])
    >>> graph
    SignedGraph(3 nodes, 2 positive and 1 negative edges)
    >>> graph.labels.tolist(), 10 in graph, graph.node(10)
    (['1', '2', '10'], True, 2)
    """

    labels: Labels
    positive: Layer
    negative: Layer

    @classmethod
    def from_arrays(
        cls, labels: Sequence[str] | Labels, source: Ints, target: Ints, is_positive: Mask
    ) -> SignedGraph:
        """Build a graph from arrays of edges, which is the quickest way for a large one.

        Parameters
        ----------
        labels : sequence of str
            The distinct labels, in any order.
        source, target : ndarray of int
            The two ends of each edge, as positions in `labels`.
        is_positive : ndarray of bool
            The sign of each edge.

        Returns
        -------
        SignedGraph
        """
        order = canonical_order(labels)
        number = np.empty(len(order), dtype=np.int32)
        number[order] = np.arange(len(order), dtype=np.int32)
        positive, negative = (
            Layer.from_pairs(len(order), number[source[rows]], number[target[rows]])
            for rows in (is_positive, ~is_positive)
        )
        return cls(frozen(np.asarray(labels, dtype=object)[order]), positive, negative)

    @classmethod
    def from_edges(
        cls,
        positive: Iterable[Sequence[object]] = (),
        negative: Iterable[Sequence[object]] = (),
        nodes: Iterable[object] = (),
    ) -> SignedGraph:
        """Build a graph from pairs of nodes. Loops and repeated pairs add no edge.

        Parameters
        ----------
        positive, negative : iterable of pairs
            The edges of each sign. Each node is labelled by its ``str``.
        nodes : iterable, optional
            Further nodes, which need have no edge.

        Returns
        -------
        SignedGraph
        """
        position = {label: i for i, label in enumerate(dict.fromkeys(map(str, nodes)))}
        friendly = list(positive)
        ends = [
            position.setdefault(str(end), len(position))
            for u, v in (*friendly, *negative)
            for end in (u, v)
        ]
        source, target = np.array(ends, dtype=np.int32).reshape(-1, 2).T
        is_positive = np.arange(len(source)) < len(friendly)
        return cls.from_arrays(list(position), source, target, is_positive)

    @property
    def node_count(self) -> int:
        return len(self.labels)

    @property
    def edge_count(self) -> int:
        return self.positive.edge_count + self.negative.edge_count

    @property
    def topology(self) -> SignedGraph:
        """The graph without any attributes or times that travel with it."""
        return self

    @property
    def names(self) -> Labels:
        """What people call the nodes: their labels, unless a display name travels with them."""
        return self.labels

    @cached_property
    def fingerprint(self) -> str:
        """A hash of the content: equal graphs share it, whatever file they came from."""
        digest = hashlib.sha256()
        text = pa.array(self.labels, type=pa.large_string())
        for array in (*self.positive, *self.negative):
            digest.update(array.data)
        for buffer in text.buffers()[1:]:
            digest.update(buffer or b"")
        return digest.hexdigest()[:32]

    @cached_property
    def _numbers(self) -> dict[str, int]:
        return {label: number for number, label in enumerate(self.labels)}

    def __contains__(self, label: object) -> bool:
        return str(label) in self._numbers or _number_label(label) in self._numbers

    def node(self, label: object) -> int:
        """The number of the node with this label."""
        if label not in self:
            raise PncoreError(f"The network has no node {str(label)!r}. Labels must match exactly.")
        return self._numbers[str(label) if str(label) in self._numbers else _number_label(label)]

    def node_numbers(self, labels: object) -> tuple[int, ...]:
        """The numbers, ascending and distinct, of one node or of a collection of nodes.

        As in NetworkX, a tuple or a frozenset that is itself a node stands for that node.
        """
        is_node = isinstance(labels, tuple | frozenset) and len(labels) > 0 and labels in self
        if is_node or isinstance(labels, str | bytes) or not isinstance(labels, Iterable):
            labels = [labels]
        return tuple(sorted({self.node(label) for label in labels}))

    def nodes(self, labels: object) -> tuple[int, ...]:
        """Another name for `node_numbers`. For a list of all the nodes, see `labels`."""
        return self.node_numbers(labels)

    def mask(self, nodes: Sequence[int] | Ints) -> Mask:
        """True for the given node numbers."""
        chosen = np.zeros(self.node_count, dtype=np.bool_)
        chosen[np.asarray(nodes, dtype=np.int64)] = True
        return chosen

    def subgraph(self, members: Mask) -> SignedGraph:
        """The induced subgraph. Its node i is ``np.flatnonzero(members)[i]`` here."""
        nodes = np.flatnonzero(members)
        return SignedGraph(
            frozen(self.labels[nodes]), self.positive.induced(nodes), self.negative.induced(nodes)
        )

    def __repr__(self) -> str:
        return (
            f"SignedGraph({self.node_count:,} nodes, {self.positive.edge_count:,} positive "
            f"and {self.negative.edge_count:,} negative edges)"
        )


def _number_label(node: object) -> str:
    """The label that reading gives to a whole number that is held as a float: 7.0 becomes "7"."""
    is_whole = isinstance(node, float | np.floating) and float(node).is_integer()
    return f"{node:.0f}" if is_whole else str(node)
