"""A frame's drawing, on the layout or the map that the other pages use for the whole network."""

from dataclasses import dataclass, replace

from pncore.analysis.timeline.frames import Difference
from pncore.analysis.timeline.reasons import Change
from pncore.common.arrays import Floats
from pncore.graph import SignedGraph
from pncore.metadata.annotated import attributes_of
from pncore.ui.sidebar import Settings
from pncore.ui.state import maps, solving
from pncore.ui.state.keys import NODE
from pncore.ui.widgets.graph_view import graph_view
from pncore.ui.widgets.node_search import select_node
from pncore.viz.layout.ring import MOST_ON_RING, ring_layout
from pncore.viz.scenes.timeline import frame_scene
from pncore.viz.scenes.views import coloured, on_map

TABS_WITH_DRAWING = ("map", "nodes", "two")


@dataclass(frozen=True, eq=False)
class Canvas:
    """What stays the same in every frame."""

    graph: SignedGraph
    positions: Floats
    map: maps.NamedMap | None
    colour: str | None


def start_canvas(graph: SignedGraph, tab: str) -> None:
    if tab in TABS_WITH_DRAWING:
        maps.start(graph) if maps.shows_map(graph) else solving.start_layout(graph)


def find_canvas(settings: Settings, tab: str) -> Canvas | None:
    if tab not in TABS_WITH_DRAWING:
        return None
    graph = settings.network.graph
    # Core numbers belong to one network, so they cannot colour a series of them.
    colour = settings.colour if settings.colour in attributes_of(graph).columns else None
    if maps.shows_map(graph):
        named = maps.network_map(graph)
        return Canvas(graph, named.layout.positions, named, colour)
    is_tiny = graph.node_count <= MOST_ON_RING
    return Canvas(graph, ring_layout(graph) if is_tiny else solving.positions(graph), None, colour)


def show_drawing(
    canvas: Canvas, change: Change, difference: Difference, stamp: str, beside: int
) -> None:
    graph, selected = canvas.graph, NODE.first(canvas.graph)
    scene = frame_scene(graph, change, difference, canvas.positions, selected, canvas.map is None)
    if canvas.map is not None:
        scene = replace(on_map(scene, canvas.map.layout, canvas.map.title), note=scene.note)
    graph_view(
        coloured(scene, canvas.colour),
        "timeline_graph",
        on_click=lambda node, _: select_node(graph, None if node == selected else node),
        beside=beside,
        stamp=stamp,
    )
