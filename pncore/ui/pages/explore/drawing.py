"""This module makes Explore's drawing: the core's marks, laid out for the place on view."""

from functools import partial

import numpy as np

from pncore.analysis.structure.outcasts import contacts_in_core
from pncore.analysis.sweeps import Measurement, Task
from pncore.common.arrays import Ints, Mask
from pncore.ui.pages.explore import findings, places
from pncore.ui.pages.explore.places import Place
from pncore.ui.pages.explore.shown_core import ShownCore
from pncore.ui.sidebar import Settings
from pncore.ui.sidebar.bars import Repaint
from pncore.ui.state import jobs, maps, scope, solving
from pncore.ui.state.keys import CORE_ALONE, FOCUS, NODE, SELECTION, SIDES
from pncore.ui.widgets import core_numbers, preview
from pncore.ui.widgets.graph_view import graph_view
from pncore.viz.layout.parts import face_to_face
from pncore.viz.layout.positions import digest
from pncore.viz.scenes import views
from pncore.viz.scenes.budget import is_readable
from pncore.viz.scenes.core import core_scene
from pncore.viz.scenes.scene import Scene
from pncore.viz.scenes.ties import with_ties

# Around an outcast group, this many of its friends and foes in the core are drawn.
MOST_CONTACTS = 40
# The pixels above the drawing, without and with the breadcrumb.
HEADER, HEADER_WITH_TRAIL = 190, 228


def make_scene(core: ShownCore, place: Place, settings: Settings) -> Scene:
    scene = with_ties(_placed(core, place), core.ties)
    scene = views.coloured(scene, core_numbers.colouring(settings))
    return views.in_layers(scene, maps.shows_layers())


def _placed(core: ShownCore, place: Place) -> Scene:
    result, graph, nodes = core.shown, core.shown.graph, place.nodes
    marked = partial(
        core_scene,
        result,
        core_only=CORE_ALONE.get(),
        selected=NODE.first(graph),
        focus=FOCUS.first(graph),
        baseline=core.plain,
    )
    if place.on_map and place.map is not None:
        layout = place.map.layout
        return views.on_map(marked(layout.positions, budgeted=False), layout, place.map.title)
    if nodes is None:
        return marked(solving.positions(graph))
    if place.sides is not None:
        left, right = place.sides
        key = ("face to face", digest(left), digest(right))
        positions = jobs.compute(
            scope.placed(graph),
            key,
            lambda bare, _: face_to_face(bare, left, right),
            solving.LAYING_OUT,
        )
        scene = marked(positions, budgeted=False)
        return views.facing(scene, left, right, positions, place.side_titles)
    if place.outcasts is not None and not is_readable(graph, nodes):
        named = maps.network_map(graph)
        scene = marked(named.layout.positions, budgeted=False)
        return views.on_map(scene, named.layout, named.title, highlight=nodes)
    fringe = None
    if place.outcasts is not None:
        fringe = graph.mask(contacts_in_core(result, nodes)[:MOST_CONTACTS])
    # An outcast group changes with the cut-offs, so it has no places to keep.
    positions = solving.part_layout(scope.placed(graph) if fringe is None else graph, nodes, fringe)
    return views.part_alone(marked(positions, budgeted=False), nodes, positions, fringe)


def _preview(core: ShownCore, place: Place, scene: Scene) -> Repaint | None:
    """Prepare what a held thumb shows, which is the first core alone.

    There is no preview of a what-if, nor where the setting decides which nodes are drawn.
    """
    graph = scene.graph
    is_cut = not (scene.map or scene.drawn.all()) and place.nodes is None
    if core.is_what_if or is_cut or place.outcasts is not None or SIDES.get() == "core":
        return None

    def figures(task: Task, run: Measurement, members: Mask) -> preview.Figures:
        return findings.figures(task, run, findings.core_counts(graph, members), graph.node_count)

    return preview.preview_of(scene, figures, core_only=CORE_ALONE.get())


def show_drawing(core: ShownCore, place: Place, scene: Scene) -> None:
    result, graph = core.shown, scene.graph

    def click(node: int, _shift: bool) -> None:
        NODE.set_nodes(graph, [node])
        SELECTION.clear()

    def select(nodes: Ints) -> None:
        SELECTION.set((graph.fingerprint, np.unique(nodes)) if len(nodes) else None)

    def open_groups(group: int, other: int | None = None) -> None:
        # Large outcast groups are ringed on the whole network's map.
        shown = place if place.on_map else Place(map=maps.start(graph).value())
        places.open_groups(shown, group, other)

    focus = FOCUS.first(graph)
    graph_view(
        scene,
        "explore_graph",
        on_click=click,
        on_disc=open_groups,
        on_band=open_groups,
        on_select=select,
        fly_to=focus,
        beside=HEADER if place.nodes is None else HEADER_WITH_TRAIL,
        # Where only a part fits the budget, the focus decides which.
        shot=str(focus) if scene.note and place.nodes is None else "",
        stamp=f"{result.algorithm} {result.problem.p} {result.problem.n}",
        core=preview.follow_thumbs(
            result, findings.figures_of(result), _preview(core, place, scene)
        ),
    )
