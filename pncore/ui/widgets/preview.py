"""A preview lets the browser repaint a core's drawing and figures while a thumb is held.

The browser is sent each drawn node's coreness once, from which it knows every p-core. A core then
travels as its difference from its p-core: the gaps between the nodes that foes remove.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from pncore.analysis.sweeps import Measurement, Task
from pncore.common.arrays import Ints, Mask
from pncore.measures import coreness
from pncore.result import Result
from pncore.ui.sidebar.bars import Json, Repaint
from pncore.ui.state import cache
from pncore.ui.state.keys import BARS_SERIES, PREVIEW
from pncore.viz.layout.positions import digest
from pncore.viz.marks import Mark
from pncore.viz.scenes.scene import Scene, paint

Figures = Sequence[tuple[str, str]]


def follow_thumbs(result: Result, figures: Figures, preview: Repaint | None) -> Json:
    """Offer the preview to the bars, and return what `graph_view` takes as its `core`.

    The figures travel with the drawing in any case, so that the two change at the same moment.
    """
    PREVIEW.set(preview)
    return {
        "series": BARS_SERIES.get(),
        "p": result.problem.p,
        "n": result.problem.n,
        "figures": figures,
        "view": preview.key if preview else "",
    }


def preview_of(
    scene: Scene, figures: Callable[[Task, Measurement, Mask], Figures], *, core_only: bool
) -> Repaint:
    """Prepare previews of a core's scene. `figures` words the figures of a run and its members."""
    graph, nodes = scene.graph.topology, scene.nodes
    peeled, removed = (Mark.HIDDEN, Mark.HIDDEN) if core_only else (Mark.PEELED, Mark.REMOVED)

    def depth() -> Ints:
        return cache.remember(graph, "coreness", lambda: coreness(graph.positive))

    def common() -> Json:
        drawn = depth()[nodes]
        starts = np.flatnonzero(np.diff(drawn, prepend=-1))
        marks = {"peeled": peeled, "removed": removed}
        marks |= {"member": Mark.MEMBER, "joined": Mark.JOINED, "left": Mark.LEFT}
        return {
            "runStarts": starts.tolist(),
            "coreness": drawn[starts].tolist(),
            "marks": {name: mark.code for name, mark in marks.items()},
        }

    def describe(task: Task, run: Measurement) -> Json:
        members, p_core = run.member_mask(graph.node_count), depth() >= task.p
        legend = {Mark.MEMBER: "member"}
        if not core_only:
            legend |= {removed: removed.value.legend, peeled: f"lost to the {task.p}-core"}
        codes = paint(graph, peeled, [(p_core, removed), (members, Mark.MEMBER)])
        other = replace(scene, codes=codes, legend=legend)
        changes: Json = {"legend": [[mark.code, text] for mark, text in other.legend_entries()]}
        if not scene.map:
            changes["opacities"] = [other.opacities(hostile) for hostile in (False, True)]
            changes["layerSizes"] = other.layer_sizes
        return {
            "gaps": np.diff(np.flatnonzero((p_core & ~members)[nodes]), prepend=0).tolist(),
            "figures": figures(task, run, members),
            "scene": changes,
        }

    places = scene.map.layout.key if scene.map else digest(nodes, scene.positions[nodes])
    return Repaint(digest(places, str(core_only)), common, describe)
