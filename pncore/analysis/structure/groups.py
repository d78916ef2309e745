"""Groups: a partition of the nodes with many friendships inside and many hostilities between.

The partition maximises signed modularity as far as the Leiden method of `leiden` can. This
module runs that method several times and recombines its results, and names and counts the
groups.
"""

from __future__ import annotations

import time
from dataclasses import dataclass
from functools import cached_property, partial
from numbers import Integral

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from pncore.analysis.structure import leiden
from pncore.common import words
from pncore.common.arrays import Ints, frozen
from pncore.common.convertible import Convertible, PlainValues
from pncore.errors import PncoreError
from pncore.graph import Layer, SignedGraph
from pncore.inputs import GraphLike, as_graph
from pncore.metadata.annotated import attributes_of
from pncore.metadata.columns import categories
from pncore.monitor import Monitor
from pncore.progress import with_progress

# The nodes and edges that all rounds together may visit: more buys a little modularity.
WORK = 1_000_000
# Small networks could afford many rounds, but gain nothing from more than this.
MOST_ROUNDS = 8
FRESH_PARTITIONS = 2
MOST_CATEGORIES = 40


@dataclass(frozen=True, eq=False, repr=False)
class Groups(PlainValues, Convertible):
    """A partition of all the nodes into groups, as `find_groups` returns it.

    The groups are numbered from 0, largest first.

    Attributes
    ----------
    groups : list of list of str
        The labels in each group, in canonical order.
    count : int
        The number of groups.
    sizes : ndarray of int
        The number of nodes in each group.
    membership : ndarray of int
        The group of each of ``graph.labels``.
    modularity : float
        The signed modularity of the partition.
    edge_counts : ndarray of int
        A row for each group: the positive and the negative edges inside it, and then the positive
        and the negative edges that leave it.
    categories : tuple of str or None
        Each group's value, if the groups were made from an attribute.
    graph, seconds
        As in `Result`.

    Examples
    --------
    >>> import pncore
    >>> graph = pncore.SignedGraph.from_edges(["ab", "bc", "ca", "de"], negative=["ad", "be"])
    >>> found = pncore.find_groups(graph)
    >>> found.count, found.groups[1], found.membership.tolist()
    (2, ['d', 'e'], [0, 0, 0, 1, 1])
    """

    graph: SignedGraph
    membership: Ints
    modularity: float
    seconds: float = 0.0
    categories: tuple[str, ...] | None = None

    @cached_property
    def sizes(self) -> Ints:
        return np.bincount(self.membership)

    @property
    def count(self) -> int:
        return len(self.sizes)

    @property
    def groups(self) -> list[list[str]]:
        """Each group's labels, in canonical order."""
        return [self.graph.labels[self.members(group)].tolist() for group in range(self.count)]

    @cached_property
    def edge_counts(self) -> Ints:
        """A row for each group: friendships and hostilities inside it, then those that leave it."""
        inside, leaving = [], []
        for layer in (self.graph.positive, self.graph.negative):
            u, v = (self.membership[end] for end in layer.edges())
            inside.append(np.bincount(u[u == v], minlength=self.count))
            leaving.append(np.bincount(np.r_[u[u != v], v[u != v]], minlength=self.count))
        return np.column_stack([*inside, *leaving])

    def name(self, group: int, most: int = 2) -> str:
        """A group's category, or else a name made of its `most` members with the most friends."""
        if self.categories is not None:
            return self.categories[group]
        return name_after_members(self.graph, self.members(group), most)

    def members(self, group: int) -> Ints:
        """The numbers of a group's nodes, ascending. For their labels, see `groups`."""
        order, ends = self._by_group
        return order[ends[group] - self.sizes[group] : ends[group]]

    @cached_property
    def _by_group(self) -> tuple[Ints, Ints]:
        return np.argsort(self.membership, kind="stable"), np.cumsum(self.sizes)

    def __repr__(self) -> str:
        return f"Groups({words.count(self.count, 'group')}, modularity={self.modularity:.4f})"


def find_groups(graph: GraphLike, seed: int = 0) -> Groups:
    """Divide a signed network into groups, with friends inside them and foes between them.

    The groups are sought to maximise signed modularity [1]_, Q = (m⁺Q⁺ − m⁻Q⁻) / (m⁺ + m⁻). Here
    Q⁺ and Q⁻ are the ordinary modularities of the partition among the positive and the negative
    edges, and m⁺ and m⁻ count those edges. The search is the Leiden heuristic [2]_, so the
    maximum is not proven. Each group is connected by positive edges, but need not be a valid set
    at any p and n.

    Parameters
    ----------
    graph : SignedGraph, or anything that `read` takes
        The network: a NetworkX graph, a path, a DataFrame or a matrix will do. To give reading
        options, call `read` first.
    seed : int, default 0
        Seeds the search. The same seed gives the same groups.

    Returns
    -------
    Groups
        The partition and its modularity.

    Raises
    ------
    PncoreError
        If the network cannot be read, or a number is out of range.

    References
    ----------
    .. [1] Gómez, Jensen and Arenas, "Analysis of community structure in networks of correlated
       data", Physical Review E 80, 2009.
    .. [2] Traag, Waltman and van Eck, "From Louvain to Leiden: guaranteeing well-connected
       communities", Scientific Reports 9, 2019.

    Examples
    --------
    >>> import pncore
    >>> graph = pncore.SignedGraph.from_edges(["ab", "bc", "ca", "de"], negative=["ad", "be"])
    >>> pncore.find_groups(graph).groups
    [['a', 'b', 'c'], ['d', 'e']]
    """
    return with_progress(partial(search_groups, as_graph(graph), seed))


def search_groups(
    graph: SignedGraph,
    seed: int = 0,
    monitor: Monitor | None = None,
    most_rounds: int = MOST_ROUNDS,
) -> Groups:
    """The work of `find_groups`. After a stop it returns the best partition so far.

    Leiden passes alone stall a percent or two below the best. So each round finds partitions
    afresh, and starts again from the sets of nodes on which they and the best one agree.
    """
    random, monitor = seeded(seed), monitor or Monitor()
    singletons = np.arange(graph.node_count)
    if not graph.positive.edge_count:
        return Groups(graph, frozen(singletons), modularity(graph, singletons))
    leiden.compile_kernels()
    start = time.perf_counter()
    level, edges = leiden.first_level(graph), (graph.positive.edges(), graph.negative.edges())

    rounds = min(WORK // (graph.node_count + graph.edge_count), most_rounds)
    monitor.report(stage="Finding groups")
    best = _connected_parts(edges[0], _passes(level, singletons, random, 1 if rounds else 2))
    for done in range(rounds):
        monitor.report(fraction=(done + 0.25) / (rounds + 0.25))
        if monitor.stopped:
            break
        rival = _connected_parts(edges[0], _recombined(level, best, random))
        best = max(best, rival, key=lambda group: _modularity(edges, group))
    seconds = time.perf_counter() - start
    return Groups(graph, frozen(largest_first(best)), _modularity(edges, best), seconds)


def split_each(graph: SignedGraph, group: Ints) -> Ints:
    """Split every group into its own groups, as if it were a network by itself. All in one run."""
    edges, degree = [], []
    for layer in (graph.positive, graph.negative):
        u, v = layer.edges()
        inside = group[u] == group[v]
        edges.append(Layer.from_pairs(graph.node_count, u[inside], v[inside]))
        own = edges[-1].degrees()
        degree.append(own / np.sqrt(np.maximum(np.bincount(group, own), 1))[group])
    level = leiden.first_level(SignedGraph(graph.labels, *edges))
    level = level._replace(degree=np.column_stack(degree))
    parts = _passes(level, np.arange(graph.node_count), seeded(0), 2)
    return _connected_parts(edges[0].edges(), parts)


def groups_by_attribute(graph: SignedGraph, column: str) -> Groups:
    """One group for each of an attribute's commonest values, and one each for other and none."""
    found = categories(attributes_of(graph), column, MOST_CATEGORIES)
    membership = largest_first(found.codes)
    codes = found.codes[np.unique(membership, return_index=True)[1]]
    names = tuple(found.names[code] for code in codes)
    return Groups(graph, frozen(membership), modularity(graph, membership), categories=names)


def seeded(seed: int) -> np.random.Generator:
    if not isinstance(seed, Integral) or seed < 0:
        raise PncoreError(f"seed must be a whole number from 0, not {seed!r}.")
    return np.random.default_rng(int(seed))


def modularity(graph: SignedGraph, membership: Ints) -> float:
    """The signed modularity of a partition, which gives each node its group's number."""
    return _modularity((graph.positive.edges(), graph.negative.edges()), membership)


def largest_first(membership: Ints) -> Ints:
    """Renumber groups by falling size, and equal ones by their first node."""
    _, first, dense, sizes = np.unique(
        membership, return_index=True, return_inverse=True, return_counts=True
    )
    return np.argsort(np.lexsort((first, -sizes))).astype(np.int32)[dense]


def best_known(graph: SignedGraph, nodes: Ints, most: int) -> Ints:
    """Return the `most` of `nodes` that have the most friends in the network."""
    friends = graph.positive.indptr[nodes + 1] - graph.positive.indptr[nodes]
    return nodes[np.argsort(-friends, kind="stable")[:most]]


def name_after_members(graph: SignedGraph, nodes: Ints, most: int = 2) -> str:
    """Name a set of nodes after the `most` of them with the most friends.

    >>> name_after_members(SignedGraph.from_edges(["ab", "bc", "cd"]), np.arange(4))
    'Around b, c'
    """
    names = ", ".join(graph.names[best_known(graph, nodes, most)])
    return f"Around {names}" if len(nodes) > most else names


def _passes(level: leiden.Level, group: Ints, random: np.random.Generator, count: int) -> Ints:
    for _ in range(count):
        group = leiden.improve(level, group, random)
    return group


def _recombined(level: leiden.Level, group: Ints, random: np.random.Generator) -> Ints:
    """Regroup the sets of nodes on which `group` and some fresh partitions all agree."""
    count = len(group)
    for _ in range(FRESH_PARTITIONS):
        fresh = leiden.improve(level, np.arange(count), random)
        group = np.unique(group.astype(np.int64) * count + fresh, return_inverse=True)[1]
    merged = leiden.merged_level(level, group.astype(np.int32))
    regrouped = _passes(merged, np.arange(len(merged.degree)), random, 2)
    return _passes(level, regrouped[group], random, 2)


def _modularity(edges: tuple[tuple[Ints, Ints], ...], group: Ints) -> float:
    surplus = 0.0
    for sign, (u, v) in zip((1, -1), edges, strict=True):
        if len(u):
            ends = group[u], group[v]
            degrees = sum(np.bincount(end, minlength=len(group)) for end in ends)
            expected = np.square(degrees, dtype=np.float64).sum() / (4 * len(u))
            surplus += sign * (np.count_nonzero(ends[0] == ends[1]) - expected)
    return float(surplus / max(sum(len(u) for u, _ in edges), 1))


def _connected_parts(friendships: tuple[Ints, Ints], group: Ints) -> Ints:
    """Split every group that is not connected by friendships."""
    u, v = friendships
    inside = np.flatnonzero(group[u] == group[v])
    starts = np.concatenate(([0], np.cumsum(np.bincount(u[inside], minlength=len(group)))))
    matrix = sparse.csr_array((np.ones(len(inside)), v[inside], starts), shape=(len(group),) * 2)
    return csgraph.connected_components(matrix, directed=False)[1]
