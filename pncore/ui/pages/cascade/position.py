"""Which frame of the run is on view, and the player that moves it."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass

from pncore.analysis.replay import Replay
from pncore.common import words
from pncore.solvers.registry import ALGORITHMS
from pncore.ui.state import link
from pncore.ui.state.keys import JUMP_COUNT, PLAYED, STEP
from pncore.ui.widgets.player import Line, player


@dataclass(frozen=True)
class Position:
    """The frame on view, and how long its waves may take to fall."""

    frame: int
    seconds: float


def rewind_if_new(run: Hashable) -> None:
    """Another run starts from its beginning, unless a link or another page chose the frame."""
    last_run, last_frame = PLAYED.get() or (run, [])
    if run != last_run and STEP.texts() == last_frame:
        STEP.clear()
    PLAYED.set((run, STEP.texts()))


def jump_to(frame: int) -> None:
    _seek(frame, settled=True)
    JUMP_COUNT.set(JUMP_COUNT.get() + 1)


def show_player(replays: Sequence[Replay], run: Hashable, *, is_hidden: bool = False) -> Position:
    """Show the player. While the frame `is_hidden`, it waits there and charts only the past."""
    last, peeling = max(replay.last for replay in replays), replays[0].peel_waves
    frame = STEP.get(most=last)
    PLAYED.set((run, STEP.texts()))
    tops = replays[0].chart_tops
    seconds = player(
        "player",
        run=(run, JUMP_COUNT.get()),
        frame=frame,
        last=last,
        on_seek=_seek,
        lines=[line for replay in replays for line in _lines(replay, frame, tops, is_hidden)],
        ready=frame + 1 if is_hidden else None,
        shaded=(0, peeling, "peeling to the p-core" if peeling and len(replays) == 1 else ""),
        chart_label="Nodes and key nodes left over the steps",
    )
    return Position(frame, seconds)


def _seek(frame: int, settled: bool) -> None:
    STEP.set(frame or None)
    if settled:
        link.publish()


def _lines(replay: Replay, frame: int, tops: Sequence[float], is_hidden: bool) -> list[Line]:
    algorithm, now = ALGORITHMS[replay.result.algorithm], min(frame, replay.last)
    nodes, keys = replay.counts
    if is_hidden:
        nodes, keys, now = nodes[:frame], keys[:frame], frame - 1
    nodes_now, keys_now = words.count(nodes[now], "node"), words.count(keys[now], "key node")
    return [
        Line(nodes, algorithm.colour, nodes_now, algorithm.title, top=tops[0]),
        Line(keys, algorithm.colour, keys_now, dotted=True, top=tops[1]),
    ]
