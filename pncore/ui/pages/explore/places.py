"""This module finds the part of the network on view, such as a group or a selection."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

import numpy as np

from pncore.analysis.structure.outcasts import Outcasts
from pncore.common import words
from pncore.common.arrays import Mask
from pncore.graph import SignedGraph
from pncore.result import Result
from pncore.ui.pages.explore import findings
from pncore.ui.state import keys, link, maps
from pncore.ui.state.keys import FOCUS, NODE
from pncore.ui.state.link import Nodes
from pncore.ui.state.maps import NamedMap
from pncore.viz.scenes.budget import fits_budget, is_readable


class Crumb(NamedTuple):
    """A crumb is a stop on the way in. `path` has a node of each group that was opened for it."""

    title: str
    path: tuple[int, ...] = ()
    nodes: Mask | None = None


@dataclass(frozen=True, eq=False)
class Place:
    """A place is the part of the network on view, with the way that leads to it.

    `nodes` is None for the whole network. It is drawn as `map` if `on_map`.
    Otherwise `map` is the last one on the way, if any. `sides` stand face to face, under the
    `side_titles`.
    """

    trail: tuple[Crumb, ...] = (Crumb("Whole network"),)
    map: NamedMap | None = None
    map_path: tuple[int, ...] = ()
    on_map: bool = False
    sides: tuple[Mask, Mask] | None = None
    side_titles: tuple[str, str] = ("", "")
    outcasts: Outcasts | None = None

    @property
    def nodes(self) -> Mask | None:
        return self.trail[-1].nodes

    def further(self, title: str, nodes: Mask, path: tuple[int, ...] | None = None) -> "Place":
        crumb = Crumb(title, self.trail[-1].path if path is None else path, nodes)
        return replace(self, trail=(*self.trail, crumb), on_map=False)


def current(result: Result) -> Place:
    """Return the place that the link names, or as much of the way there as still exists."""
    graph, place = result.graph, Place()
    if (node := keys.OUTCAST.first(graph)) is not None and (found := _outcasts_with(result, node)):
        title = f"Outcasts: {found.name(graph)}"
        return replace(place.further(title, graph.mask(found.nodes)), outcasts=found)
    if sides_of := keys.SIDES.get():
        return _two_sides(result, sides_of)
    if maps.shows_map(graph) or keys.GROUP.texts():
        place = _in_groups(graph)
    if only := keys.ONLY.get(graph):
        title = words.count(len(only), "selected node")
        return replace(place.further(title, graph.mask(only)), sides=None)
    return place


def go(graph: SignedGraph, path: Sequence[int] = (), **more: Sequence[int]) -> None:
    """Draw the group at the end of `path`. `more` gives `facing`, `outcast` or `only` nodes."""
    for key in (*keys.PLACE, keys.TAB, keys.SELECTION, FOCUS):
        key.clear()
    keys.GROUP.set(graph.labels[list(path)].tolist())
    for key in (keys.FACING, keys.OUTCAST, keys.ONLY):
        key.set_nodes(graph, more.get(key.name, ()))


def open_groups(place: Place, group: int, facing: int | None = None) -> None:
    """Open a disc of the place's map, or show two of them face to face."""
    named = place.map
    # A click may be under way while the map changes.
    if named is None or not {group, facing} <= {*named.layout.groups.tolist(), None}:
        return
    if place.map_path and len(named.layout.groups) == 1:
        return  # The only disc is the group on view.
    other = [] if facing is None else [named.best_known(facing)]
    go(named.graph, [*place.map_path, named.best_known(group)], facing=other)
    keys.VIEW.set("map")
    NODE.clear()


def opener(graph: SignedGraph, outcasts: Outcasts) -> Callable[[], None]:
    return partial(go, graph, outcast=outcasts.nodes[:1].tolist())


def reveal(graph: SignedGraph, place: Place, node: int) -> None:
    """Go back as far as it takes to have a node on view."""
    if place.nodes is not None and not place.nodes[node]:
        holding = [c for c in place.trail if c.nodes is None or c.nodes[node]]
        go(graph, holding[-1].path)


def _in_groups(graph: SignedGraph) -> Place:
    named = maps.network_map(graph)
    place, path = Place(map=named, on_map=True), _in_order(keys.GROUP, graph)
    for depth, node in enumerate(path, 1):
        group = named.group_of(node)
        if group is None or not place.on_map:
            keys.GROUP.set(graph.labels[list(path[: depth - 1])].tolist())
            keys.FACING.clear()
            link.complain("The link names a subgroup that this map does not have.")
            break
        members = named.layout.members(group)
        facing = keys.FACING.first(graph) if depth == len(path) else None
        other = None if facing is None else named.group_of(facing)
        if other is not None and other != group:
            titles = named.title(group), named.title(other)
            return _face_to_face(place, members, named.layout.members(other), titles)
        place = place.further(named.title(group), members, path[:depth])
        if not is_readable(graph, members):
            inner = maps.subgroup_map(named, group, depth)
            if len(inner.layout.groups) > 1 or not fits_budget(graph, members):
                named, place = inner, replace(place, map=inner, map_path=path[:depth], on_map=True)
    return place


def _in_order(parameter: Nodes, graph: SignedGraph) -> tuple[int, ...]:
    return tuple(graph.node(label) for label in parameter.texts() if label in graph)


def _face_to_face(place: Place, left: Mask, right: Mask, titles: tuple[str, str]) -> Place:
    both = place.further(" ↔ ".join(titles), left | right)
    return replace(both, sides=(left, right), side_titles=titles)


def _two_sides(result: Result, of: str) -> Place:
    among = result.members if of == "core" else np.ones_like(result.members)
    smaller = np.zeros_like(among)
    smaller[among] = findings.balance(result, of).on_side
    titles = f"The {of}'s larger side", "Its smaller side"
    return _face_to_face(Place(), among & ~smaller, smaller, titles)


def _outcasts_with(result: Result, node: int) -> Outcasts | None:
    return next((one for one in findings.outcasts(result) if node in one.nodes), None)
