"""This module makes the scene of one frame of a replay, or of several frames at once."""

from dataclasses import replace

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
        codes[centre] = _peeled(replay, centre)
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


def span_scene(replay: Replay, span: range, ground: Scene) -> Scene:
    """Mark all who fall in a span of waves or of steps, with the places and colours of `ground`."""
    scene = cascade_scene(replay, span[0], ground.positions, budgeted=False)
    if len(span) > 1:
        codes, falling = (
            scene.codes.copy(),
            (replay.leaves >= span[0]) & (replay.leaves <= span[-1]),
        )
        if replay.kind(span[0]) == "peel":
            codes[falling] = _peeled(replay, np.flatnonzero(falling))
        else:
            chosen = replay.trace.chosen[replay.step(span[0]) : replay.step(span[-1]) + 1]
            codes[falling], codes[chosen] = Mark.FOLLOWER.code, Mark.CHOSEN.code
        scene = replace(scene, codes=codes, spotlight=(), wave=None)
    return replace(scene, map=ground.map, colouring=ground.colouring, layered=ground.layered)


def _peeled(replay: Replay, nodes: Ints) -> Ints:
    """The marks of nodes that go before the first step: banned, or short of friends."""
    return np.where(np.isin(nodes, replay.result.problem.ban), Mark.BANNED.code, Mark.SHORT.code)
