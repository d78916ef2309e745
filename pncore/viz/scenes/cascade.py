"""This module makes the scene of one frame of a replay."""

import numpy as np

from pncore.analysis import explain
from pncore.analysis.replay import Replay
from pncore.common.arrays import Floats, Ints
from pncore.viz.marks import Mark
from pncore.viz.scenes.budget import NEARBY_NODES, drawn_part
from pncore.viz.scenes.scene import Rule, Scene, paint


def cascade_scene(replay: Replay, frame: int, positions: Floats, budgeted: bool = True) -> Scene:
    """Mark who is still there, and who falls in this frame.

    A scene that goes on to the map need not be `budgeted`.
    """
    graph, result, kind = replay.graph, replay.result, replay.kind(frame)
    now = max(frame - 1, 0)
    remaining = [(replay.alive_after(now), Mark.NODE), (replay.keys_after(now), Mark.KEY)]
    before = paint(graph, Mark.GHOST, remaining)
    codes = before.copy()
    centre: Ints = np.empty(0, dtype=np.int64)
    legend = {mark: mark.value.legend for mark in (Mark.NODE, Mark.GHOST)}
    legend[Mark.KEY] = f"key node ({result.problem.n}+ foes)"
    spotlight: tuple[int, ...] = ()
    wave: Ints | None = None
    if kind == "peel":
        centre = replay.falling(frame)
        codes[centre] = Mark.SHORT.code
        centre = centre[: NEARBY_NODES // 4]
    elif kind == "step":
        falling = replay.falling(frame)
        codes[falling], codes[falling[0]] = Mark.FOLLOWER.code, Mark.CHOSEN.code
        spotlight, wave = (int(falling[0]),), np.where(replay.leaves == frame, replay.trace.wave, 0)
        legend |= {mark: mark.value.legend for mark in (Mark.CHOSEN, Mark.FOLLOWER)}
        key_foes = explain.inside(graph.negative, falling[0], replay.keys_after(now))
        centre = np.concatenate([falling, np.setdiff1d(key_foes, falling)])
    elif kind == "swap":
        back, out = result.members & ~replay.survivors, replay.survivors & ~result.members
        codes[back], codes[out] = Mark.JOINED.code, Mark.LEFT.code
        legend |= {Mark.JOINED: "brought back", Mark.LEFT: "swapped out"}
        centre = np.flatnonzero(back | out)[: NEARBY_NODES // 4]
    elif kind == "end":
        codes = paint(graph, Mark.GHOST, [(result.members, Mark.MEMBER)])
        legend = {}
    drawn, note = ~graph.mask([]), ""
    if budgeted:
        drawn, note = drawn_part(
            graph, f"the {result.problem.p}-core", result.p_core, centre=centre
        )
    # A step is explained by the counts from before it.
    counted = {"in the core": result.members} if kind == "end" else {"still in": remaining[0][0]}
    rule = Rule(result.problem.p, result.problem.n, counted)
    return Scene(
        graph, positions, drawn, codes, note, legend, spotlight, before=before, wave=wave, rule=rule
    )
