"""These functions show a scene in another way: on the map, in part, in layers or in colours."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from pncore.common import words
from pncore.common.arrays import Floats, Mask
from pncore.viz.layout.group_map import POOL, GroupMap
from pncore.viz.scenes import budget
from pncore.viz.scenes.colouring import Colouring, by_attribute
from pncore.viz.scenes.scene import Caption, MapView, Scene

Titles = Callable[[int], str] | Mapping[int, str] | Sequence[str]

FULLY_LABELLED_NODES = 150


def on_map(
    scene: Scene, layout: GroupMap, titles: Titles | None = None, highlight: Mask | None = None
) -> Scene:
    """Put the scene's marks on every node of the map. `titles` names a group, given its number."""

    def title(disc: int, group: int) -> str:
        if group == POOL:
            return words.count(layout.pooled_groups, "small group")
        if titles is None:
            return f"Around {scene.graph.names[layout.best_known[disc]]}"
        return titles(group) if callable(titles) else titles[group]

    named = [title(disc, group) for disc, group in enumerate(layout.groups.tolist())]
    return replace(
        scene,
        positions=layout.positions,
        drawn=layout.disc_of >= 0,
        note="",
        framed=None,
        fringe=None,
        map=MapView(layout, named),
        highlight=highlight,
    )


def part_alone(scene: Scene, nodes: Mask, positions: Floats, fringe: Mask | None = None) -> Scene:
    """Show only `nodes` and the `fringe` around them, as `own_layout` places them."""
    fringe = None if fringe is None else fringe & ~nodes
    wanted = nodes if fringe is None else nodes | fringe
    drawn, note = wanted, ""
    if not budget.fits_budget(scene.graph, wanted):
        drawn, note = budget.drawn_part(scene.graph, "", wanted, centre=scene.spotlight, alone=True)
    return replace(
        scene,
        positions=positions,
        drawn=drawn,
        note=note,
        framed=None,
        fringe=fringe,
        map=None,
        label_all=bool(nodes.sum() <= FULLY_LABELLED_NODES),
    )


def facing(
    scene: Scene, left: Mask, right: Mask, positions: Floats, titles: tuple[str, str] = ("", "")
) -> Scene:
    """Show two groups as `face_to_face` places them. Large ones have only their edges across."""
    graph, both = scene.graph, left | right
    drawn, note = both, ""
    whole = budget.is_readable(graph, both)
    if not whole:
        across = sum(
            np.where(left, layer.degrees(right), layer.degrees(left))
            for layer in (graph.positive, graph.negative)
        )
        ranked = np.flatnonzero(both)[np.argsort(-np.asarray(across)[both], kind="stable")]
        drawn = budget.while_room_lasts(graph, ranked, left)
        note = "Only the edges between the two groups are drawn"
        if (drawn != both).any():
            note += f", for the {drawn.sum():,} of {both.sum():,} nodes that have most of them"
        note += "."
    captions = [
        Caption(title, float(positions[side & drawn, 0].mean()))
        for title, side in zip(titles, (left, right), strict=True)
        if title and (side & drawn).any()
    ]
    return replace(
        part_alone(scene, np.zeros_like(both), positions),
        drawn=drawn,
        note=note,
        across=None if whole else left,
        captions=captions,
        label_all=bool(drawn.sum() <= FULLY_LABELLED_NODES),
    )


def in_layers(scene: Scene, layered: bool = True) -> Scene:
    """Give the friends and the foes a panel each, if `layered`."""
    return scene if scene.layered == layered else replace(scene, layered=layered)


def coloured(scene: Scene, by: str | Colouring | None) -> Scene:
    """Colour the nodes by a colouring or by an attribute's name. None changes nothing."""
    if not by:
        return scene
    return replace(scene, colouring=by_attribute(scene.graph, by) if isinstance(by, str) else by)
