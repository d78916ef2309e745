"""The captions of a replay: what happens in each frame and why, with that frame's own numbers."""

from dataclasses import dataclass

import numpy as np

from pncore.analysis import explain
from pncore.analysis.replay import Replay
from pncore.common import words
from pncore.common.arrays import Ints
from pncore.solvers.candidates import Candidate, leading_candidates
from pncore.solvers.registry import ALGORITHMS

MOST_DETAILS = 40
# The first caption ends with this, wherever there is something to play.
INVITATION = " Press play."


@dataclass(frozen=True)
class Narration:
    """The caption of a frame: a heading, the reason, and a line for each node that fell below p."""

    heading: str
    reason: str
    details: tuple[str, ...] = ()


def narrate(replay: Replay, frame: int) -> Narration:
    tell = {"start": _start, "peel": _peel, "step": _step, "swap": _swap, "end": _end}
    return tell[replay.kind(frame)](replay, frame)


def fate(replay: Replay, node: int) -> str:
    """Say when a node leaves for good, or that it stays."""
    frame, p = replay.frame_of(node), replay.result.p
    when = {
        "peel": f"is lost to the {p}-core in wave {frame}",
        "step": f"leaves in step {replay.step(frame):,}",
        "swap": "is swapped out at the end",
        "end": "is in the final core",
    }
    return f"{replay.graph.names[node]} {when[replay.kind(frame)]}."


def candidate_table(replay: Replay, frame: int, guess: Candidate | None = None) -> list[list[str]]:
    """Return a header, and a row for each of a step's best candidates and for a learner's guess."""
    leaders = leading_candidates(replay.result.problem, replay.trace, replay.step(frame))
    if guess is not None and guess not in leaders:
        leaders[-1] = guess
    estimated = leaders[0].estimate is not None
    rows = [
        [
            replay.graph.names[leader.node] + (" (your pick)" if leader == guess else ""),
            str(leader.disgruntlement),
            f"{leader.estimate if estimated else leader.followers:,}",
            f"{leader.score:.3g}",
        ]
        for leader in leaders
    ]
    return [["Candidate", "D", "F̃" if estimated else "|F|", "Score"], *rows]


def _start(replay: Replay, frame: int) -> Narration:
    problem = replay.result.problem
    weak, keys = int((replay.graph.positive.degrees() < problem.p).sum()), int(replay.counts[1][0])
    lacking = words.count(weak, "has", "have") if weak else "none has"
    hostile = words.count(keys, "is a key node", "are key nodes") if keys else "none is a key node"
    reason = (
        f"Of {words.count(replay.graph.node_count, 'node')}, {lacking} fewer than "
        f"{words.count(problem.p, 'friend')}, and {hostile}, with {problem.n} or more foes."
    )
    ending = " So nobody has to go: the whole network is valid."
    if problem.ban:
        ending = f" {words.count(len(problem.ban), 'is', 'are')} banned.{INVITATION}"
    elif weak or keys:
        ending = INVITATION
    return Narration("The whole network", reason + ending)


def _peel(replay: Replay, frame: int) -> Narration:
    p, falling = replay.result.p, replay.falling(frame)
    weak = falling[replay.trace.wave[falling] > 0]
    banned = len(falling) - len(weak)
    reason = (
        f"{words.count(len(weak), 'node has', 'nodes have')} fewer than "
        f"{words.count(p, 'friend')}{' now' if frame > 1 or banned else ''}, and must go."
    )
    if banned:
        bans = f"{words.count(banned, 'node is', 'nodes are')} banned."
        reason = f"{bans} {reason}" if len(weak) else bans
    if frame == replay.peel_waves:
        left, keys = (int(series[frame]) for series in replay.counts)
        rest = f"{words.count(left, 'node')} and {words.count(keys, 'key node')}"
        reason += f" The rest is the {p}-core, with {rest}." if left else " Nobody is left."
    heading = f"Peeling to the {p}-core: wave {frame} of {replay.peel_waves}"
    return Narration(heading, reason, _falls(replay, weak))


def _step(replay: Replay, frame: int) -> Narration:
    trace, graph, step = replay.trace, replay.graph, replay.step(frame)
    chosen, followers = int(trace.chosen[step]), replay.falling(frame)[1:]
    name, disgruntlement = graph.names[chosen], int(trace.disgruntlement[step])
    size, score, keys = (
        int(trace.removed[step]),
        float(trace.score[step]),
        int(trace.keys_left[step]),
    )
    key_foes = explain.inside(graph.negative, chosen, replay.keys_after(frame - 1))
    foes = explain.inside(graph.negative, chosen, replay.alive_after(frame - 1))
    roles = []
    if len(foes) >= replay.result.n:
        roles.append(f"a key node with {words.count(len(foes), 'foe')}")
    if len(key_foes):
        roles.append(f"a foe of {words.count(len(key_foes), 'key node')}")
    merit = {
        "fba": f"the fewest followers, {_unbroken(f'|F| = {size}')}",
        "dfba": f"the highest {_ratio('|F|', disgruntlement, size)}",
        "fca": f"the highest {_ratio('F̃', disgruntlement, round(disgruntlement / score))}",
    }.get(trace.algorithm, f"the best score, {score:.3g}")
    takes = f"It takes {words.count(size - 1, 'other')} with it" if size > 1 else "It goes alone"
    candidates = words.count(int(trace.candidates[step]), "candidate")
    left = words.count(keys, "key node") if keys else "no key node"
    reason = (
        f"{name} is {words.listing(roles)}. Of {candidates} it has {merit}. "
        f"{takes}, leaving {left}."
    )
    heading = (
        f"Step {step:,} of {trace.steps:,}: {ALGORITHMS[trace.algorithm].title} removes {name}"
    )
    return Narration(heading, reason, _falls(replay, followers))


def _ratio(cost_name: str, gain: int, cost: int) -> str:
    return _unbroken(f"D / {cost_name} = {gain:,} / {cost:,} = {gain / max(cost, 1):.3g}")


def _unbroken(formula: str) -> str:
    return formula.replace(" ", "\N{NO-BREAK SPACE}")


def _falls(replay: Replay, nodes: Ints) -> tuple[str, ...]:
    graph, trace = replay.graph, replay.trace
    lines = [
        f"{graph.names[v]} {explain.how_it_fell(graph, trace, v)} (wave {trace.wave[v]})."
        for v in nodes[:MOST_DETAILS]
    ]
    if len(nodes) > MOST_DETAILS:
        lines.append(f"And {len(nodes) - MOST_DETAILS:,} more, listed in the trace.")
    return tuple(lines)


def _swap(replay: Replay, frame: int) -> Narration:
    result, survivors = replay.result, replay.survivors
    back, out = (
        np.flatnonzero(result.members & ~survivors),
        np.flatnonzero(survivors & ~result.members),
    )
    heuristic = ALGORITHMS[replay.trace.algorithm].title
    start = f"{heuristic} kept {words.count(int(survivors.sum()), 'node')}."
    heading = f"Last stage: {ALGORITHMS[result.algorithm].title} searches on"
    if not len(back) and not len(out):
        return Narration(heading, f"{start} The search changes nothing.")
    reason = (
        f"{start} The search brings back {len(back):,} and swaps out {len(out):,}, "
        f"which makes {result.size:,}."
    )
    changes = {"Brought back": back, "Swapped out": out}
    lists = (
        f"{what}: {explain.names(replay.graph, who, 30)}."
        for what, who in changes.items()
        if len(who)
    )
    return Narration(heading, reason, tuple(lists))


def _end(replay: Replay, frame: int) -> Narration:
    result = replay.result
    p, n = result.p, result.n
    size = f": {words.count(result.size, 'node')}" if result.size else " is empty"
    heading = explain.core_heading(result, size)
    if not result.size:
        return Narration(heading, explain.why_empty(result))
    reason = f"Each has {words.rule(p, n)} inside. {explain.verdict(result).capitalize()}."
    if not replay.trace.keys_left[0]:
        reason = f"The {p}-core has no key node, so no conflict needs a removal. {reason}"
    return Narration(heading, reason)
