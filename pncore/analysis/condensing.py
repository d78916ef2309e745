"""Condense a replay to a limited number of frames, for a file that cannot hold them all."""

from itertools import pairwise

from pncore.analysis import explain
from pncore.analysis.narration import Narration, narrate
from pncore.analysis.replay import Replay
from pncore.common import words
from pncore.solvers.registry import ALGORITHMS


def spans(replay: Replay, most: int) -> list[range]:
    """Split the replay's frames into at most `most` spans, each of which is shown as one frame.

    Waves of the peeling are joined, and so are steps, but never a wave with a step. The start,
    the search's swaps and the result keep a frame each.
    """
    waves, steps = replay.peel_waves, replay.trace.steps
    ending = range(replay.last_step_frame + 1, replay.last + 2)
    room = most - len(ending)
    for_waves = min(waves, max(room // 4, room - steps))
    starts = [0, *_starts(1, waves, for_waves), *_starts(waves + 1, steps, room - for_waves)]
    return [range(start, stop) for start, stop in pairwise([*starts, *ending])]


def _starts(first: int, count: int, most: int) -> list[int]:
    parts = min(count, most)
    return [first + i * count // parts for i in range(parts)]


def condensing_note(replay: Replay, shown: int) -> str:
    """Say that the run is condensed to `shown` frames, or nothing if it is whole."""
    whole = replay.last + 1
    return f"Condensed from {whole:,} frames to {shown:,}." if shown < whole else ""


def narrate_span(replay: Replay, span: range) -> Narration:
    """Return the caption of one of the `spans`."""
    first, last = span[0], span[-1]
    if first == last:
        return narrate(replay, first)
    nodes, keys = replay.counts
    fallen, p = int(nodes[first - 1] - nodes[last]), replay.result.p
    left = f"{words.count(int(nodes[last]), 'node')} and {words.count(int(keys[last]), 'key node')}"
    if replay.kind(first) == "peel":
        why = f"fewer than {words.count(p, 'friend')}"
        why += ", or are banned" if first == 1 and replay.result.problem.ban else ""
        return Narration(
            f"Peeling to the {p}-core: waves {first:,} to {last:,} of {replay.peel_waves:,}",
            f"{fallen:,} nodes fall in turn, as they have {why}. That leaves {left}.",
        )
    trace, start, end = replay.trace, replay.step(first), replay.step(last)
    chosen = trace.chosen[start : end + 1]
    others = fallen - len(chosen)
    takes = f"They take {words.count(others, 'other')} with them" if others else "They go alone"
    return Narration(
        f"Steps {start:,} to {end:,} of {trace.steps:,}",
        f"{ALGORITHMS[trace.algorithm].title} removes {explain.names(replay.graph, chosen)}. "
        f"{takes}, leaving {left}.",
    )
