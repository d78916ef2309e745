"""A map draws a large network as one disc for each group. Any page gets its map here.

The groups and the discs' places are shared between users, while the discs' titles are one user's.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from pncore.analysis.structure.coarsening import coarsened, for_map
from pncore.analysis.structure.groups import (
    Groups,
    groups_by_attribute,
    name_after_members,
    search_groups,
)
from pncore.common import words
from pncore.common.arrays import Ints
from pncore.graph import SignedGraph
from pncore.measures import edges_between_parts
from pncore.metadata.annotated import attributes_of
from pncore.metadata.columns import colourable
from pncore.ui.state import cache, jobs, networks, scope, solving
from pncore.ui.state.keys import GROUP_BY, LAYERS, VIEW
from pncore.viz.layout.group_map import POOL, GroupMap, group_map
from pncore.viz.layout.positions import digest
from pncore.viz.scenes.budget import is_readable

DRAWINGS = {"map": "Map", "nodes": "Nodes", "layers": "Layers"}
_WAITING = "Finding the groups"
_SAVED_GROUPS = "groups-0"


@dataclass(frozen=True, eq=False)
class NamedMap:
    """A map in one user's names. `partition` has each node's group, or -1 if it is not on it.

    The groups and places are those of `placed`, which is `graph` or that at earlier cut-offs.
    """

    graph: SignedGraph
    placed: SignedGraph
    partition: Ints
    layout: GroupMap
    categories: tuple[str, ...] | None = None

    def title(self, group: int) -> str:
        return self._titles[group]

    def group_of(self, node: int) -> int | None:
        """The group on whose disc a node lies, which may be the `POOL`."""
        disc = self.layout.disc_of[node]
        return None if disc < 0 else int(self.layout.groups[disc])

    def best_known(self, group: int) -> int:
        return int(self.layout.best_known[self.layout.groups == group][0])

    @cached_property
    def _titles(self) -> dict[int, str]:
        layout, titles = self.layout, {}
        discs = np.split(layout.order, np.cumsum(layout.sizes))
        for group, nodes in zip(layout.groups.tolist(), discs, strict=False):
            if group == POOL:
                titles[group] = words.count(layout.pooled_groups, "small group")
            elif self.categories is not None:
                titles[group] = self.categories[group]
            else:
                titles[group] = name_after_members(self.placed, np.sort(nodes))
        return titles


def shows_map(graph: SignedGraph) -> bool:
    """Tell whether the network is drawn as a map: by the user's choice, or else by its size.

    In Layers a large network is always a map, since its lines would be a hairball in each panel.
    """
    graph = scope.placed(graph)
    chosen = VIEW.get(default="nodes" if is_readable(graph) else "map")
    return chosen == "map" or (shows_layers() and not is_readable(graph))


def shows_layers() -> bool:
    return LAYERS.get() == "split"


def drawing(graph: SignedGraph) -> str:
    """Return which of the `DRAWINGS` the link asks for."""
    if shows_layers():
        return "layers"
    return "map" if shows_map(graph) else "nodes"


def choose_drawing(name: str) -> None:
    """Put one of the `DRAWINGS` in the link. Layers keeps a map that an attribute groups."""
    LAYERS.set("split" if name == "layers" else None)
    if name != "layers":
        VIEW.set(name)
    elif not GROUP_BY.texts():
        VIEW.clear()


def start_layout(graph: SignedGraph) -> None:
    """Call this before waiting for a result, and a large graph is laid out meanwhile."""
    if not shows_map(graph):
        solving.start_layout(graph)
    elif graph.edge_count > solving.LARGE_EDGES:
        start(graph)


def grouping_columns(graph: SignedGraph) -> list[str]:
    return [name for name, kind in colourable(attributes_of(graph)).items() if kind == "category"]


def groups(graph: SignedGraph) -> Groups:
    """The dashboard's groups, through the shared cache. For use inside a job.

    They do not follow the sidebar's seed, so that the map stays put.
    """
    return cache.remember(graph, "groups", lambda: search_groups(graph))


def start(graph: SignedGraph) -> jobs.Job[NamedMap]:
    column = GROUP_BY.get(grouping_columns(graph))
    placed = scope.placed(graph)
    saved = None if column else networks.saved_array(placed, _SAVED_GROUPS)

    def work(_: object) -> NamedMap:
        if saved is not None and saved.min(initial=0) >= 0:
            return _named_map(graph, placed, saved)
        found = for_map(groups_by_attribute(placed, column) if column else groups(placed))
        return _named_map(graph, placed, found.membership, found.categories)

    return jobs.start(
        "map", (graph.fingerprint, placed.fingerprint, attributes_of(graph), column), work
    )


def network_map(graph: SignedGraph) -> NamedMap:
    """The map of the groups that were found, or of the attribute that the link groups by."""
    named = jobs.wait(start(graph), _WAITING, stoppable=False)
    if named.categories is None and networks.saved_array(named.placed, _SAVED_GROUPS) is None:
        networks.save_array(named.placed, _SAVED_GROUPS, named.partition)
    return named


def subgroup_map(parent: NamedMap, group: int, depth: int) -> NamedMap:
    """The map inside one disc. Each `depth` has a job of its own, so that the way back is kept."""
    graph, placed = parent.graph, parent.placed

    def work() -> NamedMap:
        members = parent.layout.members(group)
        known = np.where(members, parent.partition, -1)
        if group == POOL:
            unpooled = _named_map(graph, placed, known, parent.categories)
            if len(unpooled.layout.groups) > 1 or parent.categories is not None:
                return unpooled
        return _named_map(graph, placed, _subgroups(placed, known, search=group != POOL))

    return jobs.run(f"map {depth}", (parent, group), work, _WAITING)


def _subgroups(graph: SignedGraph, known: Ints, *, search: bool) -> Ints:
    """The nodes that have a group in `known`, regrouped by a `search` or as they are."""

    def find() -> Ints:
        members, partition = known >= 0, known.astype(np.int32)
        part = graph.topology.subgraph(members)
        partition[members] = coarsened(
            part, search_groups(part).membership if search else known[members]
        )
        return partition

    return cache.remember(graph, ("subgroups", digest(known), search), find)


def _named_map(
    graph: SignedGraph,
    placed: SignedGraph,
    partition: Ints,
    categories: tuple[str, ...] | None = None,
) -> NamedMap:
    layout = cache.remember(
        placed, ("map", digest(partition)), lambda: group_map(placed, partition)
    )
    if placed.fingerprint != graph.fingerprint:
        layout = replace(
            layout, edge_counts=edges_between_parts(graph, layout.disc_of, len(layout.groups))
        )
    return NamedMap(graph, placed, partition, layout, categories)
