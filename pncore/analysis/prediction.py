"""A learner predicts a step of a replay: who goes next, and who follows. This module judges both.

Any candidate with the best score is right, since the tie-break is only a convention.
"""

from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from pncore.analysis import explain
from pncore.analysis.replay import Replay
from pncore.common import words
from pncore.solvers.candidates import Candidate, best_candidates, candidate_of
from pncore.solvers.registry import ALGORITHMS

_RULES = {
    "fba": "the fewest followers",
    "dfba": "the highest D / |F|",
    "fca": "the highest D / F̃",
}
_MOST_EXPLAINED = 2


class Verdict(NamedTuple):
    """A verdict says whether an answer is right, and why."""

    is_right: bool
    reason: str


class JudgedChoice(NamedTuple):
    """This is a judged answer to "who goes next". `candidate` is None if the node is not one."""

    candidate: Candidate | None
    verdict: Verdict


def rule_of(replay: Replay) -> str:
    """Say how the replay's algorithm chooses, in terms that let a learner work it out."""
    algorithm, n = replay.trace.algorithm, replay.result.n
    cost = "F̃ estimates the size of a node's ball of friends."
    if algorithm != "fca":
        cost = "|F| counts a node and all who fall after it."
    gain = f" D counts its foes beyond {n - 1}, plus its foes that are key nodes."
    return (
        f"Of the key nodes and their foes, {ALGORITHMS[algorithm].title} removes the one with "
        f"{_RULES[algorithm]}. {cost}{'' if algorithm == 'fba' else gain}"
    )


def judge_choice(replay: Replay, frame: int, node: int) -> JudgedChoice:
    """Judge `node` as the one that goes in a frame. The reason gives no follower count away."""
    asked = (replay.result.problem, replay.trace, replay.step(frame))
    best, own = best_candidates(*asked), candidate_of(*asked, node)
    name, winners = replay.graph.names[node], np.array([one.node for one in best])
    others = winners[winners != node]
    listed, has = explain.names(replay.graph, others, 4), "has" if len(others) == 1 else "have"
    if len(others) == len(winners):
        fault = "has a worse score" if own else "is neither a key node nor a foe of one"
        return JudgedChoice(own, Verdict(False, f"{name} {fault}. {listed} {has} the best score."))
    reason = f"{name} has the best score."
    if len(others):
        chosen = replay.graph.names[winners[0]]
        reason = f"{name} shares the best score with {listed}. The tie-break takes {chosen}."
    return JudgedChoice(own, Verdict(True, reason))


def judge_followers(replay: Replay, frame: int, guessed: Collection[int]) -> Verdict:
    """Judge `guessed` as all who follow the node that is removed in a frame."""
    graph, (chosen, *followers) = replay.graph, replay.falling(frame).tolist()
    missed = np.array([v for v in followers if v not in guessed], dtype=np.int64)
    extra = np.array(sorted(set(guessed) - {chosen, *followers}), dtype=np.int64)
    if not len(missed) and not len(extra):
        who = explain.names(graph, np.array(followers), 4) if followers else "Nobody"
        verb = "follow" if len(followers) > 1 else "follows"
        return Verdict(True, f"{who} {verb} {graph.names[chosen]}.")
    friends = graph.positive.degrees(replay.alive_after(frame))
    faults = [f"You missed {explain.names(graph, missed, 4)}."] if len(missed) else []
    faults += [
        f"{graph.names[v]} stays, with {words.count(int(friends[v]), 'friend')} left."
        for v in extra[:_MOST_EXPLAINED]
    ]
    if len(rest := extra[_MOST_EXPLAINED:]):
        faults.append(f"So {'does' if len(rest) == 1 else 'do'} {explain.names(graph, rest, 4)}.")
    return Verdict(False, " ".join(faults))
