"""Choose how to draw a graph or an answer in a notebook or in pyvis, which have no controls."""

from dataclasses import replace
from functools import singledispatch
from typing import Any

import numpy as np

from pncore.analysis.certainty import CoreNumbers
from pncore.analysis.structure.balance import Balance
from pncore.analysis.structure.groups import Groups, search_groups
from pncore.analysis.timeline.cores import Timeline
from pncore.analysis.timeline.frames import has_edge
from pncore.common.arrays import Floats, Mask
from pncore.community import Community
from pncore.graph import SignedGraph
from pncore.interop.node_columns import findings
from pncore.measures import coreness
from pncore.result import Result
from pncore.viz.layout.group_map import group_map
from pncore.viz.layout.parts import own_layout
from pncore.viz.layout.positions import layout
from pncore.viz.marks import Mark
from pncore.viz.scenes import budget
from pncore.viz.scenes.circle import circle_scene
from pncore.viz.scenes.colouring import by_category, by_number
from pncore.viz.scenes.community import SMALL_NODES, community_scene, drawn_members
from pncore.viz.scenes.core import core_scene
from pncore.viz.scenes.scene import Scene, paint
from pncore.viz.scenes.ties import with_ties
from pncore.viz.scenes.views import coloured, on_map


def drawing(answer: Any, *, most_nodes: int | None = None, lines: bool = False) -> Scene:
    """Return a scene of nodes and lines if those can be read, and otherwise a map of the groups.

    The map shows up to `most_nodes` nodes, those of the highest coreness. With `lines` there is
    no map, and a network that is too large to draw whole is shown in part.
    """
    if isinstance(answer, Community):
        return _community_drawing(answer)
    scene = _marked(answer)
    graph = scene.graph
    if budget.is_readable(graph):
        return replace(scene, positions=layout(graph))
    if lines:
        what, wanted = "the network", scene.drawn
        if isinstance(answer, Result):
            what, wanted = f"the {answer.p}-core", answer.p_core
        drawn, note = budget.drawn_part(graph, what, wanted, centre=[])
        return replace(scene, positions=own_layout(graph, drawn), drawn=drawn, note=note)

    shown = _deepest(graph, most_nodes)
    part = graph if shown.all() else graph.subgraph(shown)
    groups = answer if isinstance(answer, Groups) and shown.all() else search_groups(part)
    partition = np.full(graph.node_count, -1)
    partition[shown] = groups.membership
    scene = on_map(scene, group_map(graph, partition), groups.name)
    if shown.all():
        return scene
    note = f"The map shows the {most_nodes:,} deepest of {graph.node_count:,} nodes."
    return replace(scene, note=note)


def _deepest(graph: SignedGraph, most: int | None) -> Mask:
    if most is None or graph.node_count <= most:
        return np.ones(graph.node_count, dtype=np.bool_)
    return graph.mask(np.argsort(-coreness(graph.positive), kind="stable")[:most])


def _community_drawing(found: Community) -> Scene:
    graph, query, members = found.graph, found.query, found.members
    if found.smallest or not found.size:
        return circle_scene(graph, query, members)
    alone = graph.node_count > SMALL_NODES
    positions = own_layout(graph, drawn_members(graph, query, members)) if alone else layout(graph)
    return community_scene(graph, positions, query, members, alone)


def _unplaced(graph: SignedGraph) -> Floats:
    return np.zeros((graph.node_count, 2))


@singledispatch
def _marked(graph: Any) -> Scene:
    """Every node with its mark and colour, but no place yet."""
    everyone = np.ones(graph.node_count, dtype=np.bool_)
    return Scene(graph, _unplaced(graph), everyone, paint(graph, Mark.NODE, []))


@_marked.register
def _of_result(result: Result) -> Scene:
    return with_ties(core_scene(result, _unplaced(result.graph), budgeted=False), result.ties)


@_marked.register
def _of_groups(groups: Groups) -> Scene:
    scene = _marked(groups.graph)
    if not budget.is_readable(groups.graph):
        return scene  # the map's discs are the groups
    return coloured(scene, by_category("Group", findings(groups)["group_name"]))


@_marked.register
def _of_balance(balance: Balance) -> Scene:
    sides = np.where(balance.on_side, "one side", "the other side").astype(object)
    return coloured(_marked(balance.graph), by_category("Side", sides))


@_marked.register
def _of_core_numbers(numbers: CoreNumbers) -> Scene:
    title = f"Core number at n = {numbers.n}{'' if numbers.optimal else ', at least'}"
    return coloured(_marked(numbers.graph), by_number(title, numbers.lower))


@_marked.register
def _of_timeline(timeline: Timeline) -> Scene:
    """The last period that was solved."""
    last = len(timeline.outcomes) - 1
    if last < 0:
        return _marked(timeline.graph)
    graph = timeline.periods[last].graph
    present = has_edge(timeline.frames.graph(last))
    now, before = timeline.members(last)[present], timeline.members(last - 1)[present]
    layers = [(now, Mark.MEMBER), (now & ~before, Mark.JOINED), (before & ~now, Mark.LEFT)]
    return replace(_marked(graph), codes=paint(graph, Mark.OUTSIDE, layers))
