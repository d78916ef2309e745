"""Outcast groups: connected sets of friends inside the p-core that the (p,n)-core leaves out.

The members of further cores, where a result has those, are no outcasts.
"""

from dataclasses import dataclass
from math import sqrt

import numpy as np
from scipy import sparse

from pncore.analysis.structure.groups import name_after_members, split_each
from pncore.common import words
from pncore.common.arrays import Ints, Mask
from pncore.graph import SignedGraph
from pncore.measures import components
from pncore.result import Result

CAUTION = "This is a pattern in the ratings, and no verdict on anyone."
# A set is split into its groups if it has more nodes, and a lower share of friendly pairs.
LARGE, LOOSE = 30, 0.25
# Its groups may be large and loose in turn.
MOST_SPLITS = 3


@dataclass(frozen=True, eq=False)
class Outcasts:
    """One outcast group. It has `hostilities` negative edges to `foes` members of the core."""

    nodes: Ints
    friendships_inside: int
    friendships_with_core: int
    hostilities: int
    foes: int

    @property
    def score(self) -> float:
        """High with many friendships inside, few with the core, and many hostilities with it."""
        inside = self.friendships_inside
        closed = inside / (inside + self.friendships_with_core)
        # Without the size, a crowd would outrank any tight ring.
        return closed**2 * sqrt(inside * self.hostilities / len(self.nodes))

    def name(self, graph: SignedGraph) -> str:
        return name_after_members(graph, self.nodes)

    def __str__(self) -> str:
        with_core = f"{self.friendships_with_core:,}" if self.friendships_with_core else "none"
        foes = f"{words.count(self.foes, 'foe')} in it" if self.foes else "no foe in it"
        if self.hostilities > self.foes:
            foes = f"{self.hostilities:,} hostilities with {foes}"
        return (
            f"{len(self.nodes):,} nodes with {words.count(self.friendships_inside, 'friendship')} "
            f"among them, {with_core} with the core, and {foes}"
        )


def find_outcasts(result: Result) -> list[Outcasts]:
    """The outcast groups of two or more nodes, the most striking first. An empty core has none."""
    graph, members = result.graph, result.members
    left_out = result.p_core & (result.core_of == 0)
    if not (result.size and left_out.any()):
        return []
    nodes, among = np.flatnonzero(left_out), graph.topology.subgraph(left_out)
    group = _connected_groups(among)
    sizes = np.bincount(group)
    inside = _friendships_inside(among, group)
    in_group = sparse.csr_array((np.ones_like(group), (group, np.arange(len(group)))))
    friendly, hostile = (
        in_group @ layer.matrix()[nodes][:, members] for layer in (graph.positive, graph.negative)
    )
    counts = np.column_stack([inside, friendly.sum(1), hostile.sum(1), np.diff(hostile.indptr)])
    parts = np.split(nodes[np.argsort(group, kind="stable")], np.cumsum(sizes)[:-1])
    found = [Outcasts(parts[i], *counts[i].tolist()) for i in np.flatnonzero(sizes > 1)]
    return sorted(found, key=lambda one: (-one.score, -len(one.nodes), one.nodes[0]))


def contacts_in_core(result: Result, nodes: Mask) -> Ints:
    """The members with a friend or a foe among `nodes`, those with the most first."""
    graph = result.graph
    edges = (graph.positive.degrees(nodes) + graph.negative.degrees(nodes)) * result.members
    contacts = np.flatnonzero(edges)
    return contacts[np.argsort(-edges[contacts], kind="stable")]


def _connected_groups(graph: SignedGraph) -> Ints:
    group = components(graph.positive, np.ones(graph.node_count, dtype=np.bool_))
    for _ in range(MOST_SPLITS):
        sizes = np.bincount(group)
        pairs = sizes * (sizes - 1) / 2
        to_split = ((sizes > LARGE) & (_friendships_inside(graph, group) < LOOSE * pairs))[group]
        if not to_split.any():
            break
        group[to_split] = len(sizes) + split_each(graph.subgraph(to_split), group[to_split])
    return group


def _friendships_inside(graph: SignedGraph, group: Ints) -> Ints:
    u, v = graph.positive.edges()
    return np.bincount(group[u][group[u] == group[v]], minlength=group.max() + 1)
