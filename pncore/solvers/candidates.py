"""Rank the candidates of one past step again, for those who want to see why its choice won."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice, takewhile

import numpy as np

from pncore.common.arrays import Ints, Mask
from pncore.errors import PncoreError
from pncore.problem import Problem
from pncore.solvers.paper.balls import BATCH, discount, make_balls
from pncore.solvers.paper.fca import count_followers
from pncore.solvers.paper.follower_search import find_winner, start_lazy_ranking
from pncore.solvers.paper.hyperanf import ball_estimates
from pncore.solvers.paper.peeling import Peeling, restricted, start_peeling
from pncore.trace import Trace

_UNLIMITED_WORK = np.iinfo(np.int64).max


@dataclass(frozen=True)
class Candidate:
    """A node that one step could have removed, with the figures by which it was ranked."""

    node: int
    disgruntlement: int
    followers: int  # the exact |F|
    estimate: int | None  # F̃, for FCA
    score: float  # as in `Trace.score`


def leading_candidates(
    problem: Problem, trace: Trace, step: int, count: int = 5
) -> list[Candidate]:
    """The best candidates just before `step`, best first, so the first is the chosen node.

    Candidates that would take a kept node with them are left out.
    """
    return list(islice(_ranked(problem, trace, step), count))


def best_candidates(problem: Problem, trace: Trace, step: int) -> list[Candidate]:
    """Return every candidate that has the best score just before `step`, the chosen node first."""
    ranked = _ranked(problem, trace, step)
    chosen = next(ranked)
    return [chosen, *takewhile(lambda other: other.score == chosen.score, ranked)]


def candidate_of(problem: Problem, trace: Trace, step: int, node: int) -> Candidate | None:
    """Return one node's figures just before `step`, or None if it was no candidate then."""
    alive, state = _before(problem, trace, step)
    v = int(alive[:node].sum())
    gain = int(state.disgruntlement[v]) if alive[node] else 0
    if not gain or not (size := count_followers(state, v)):
        return None
    if trace.algorithm == "fca":
        estimate = int(_estimates(problem, trace.alive_after(0), alive, state)[v])
        return Candidate(node, gain, size, estimate, gain / estimate)
    return Candidate(node, gain, size, None, gain / size if trace.algorithm == "dfba" else size)


def _before(problem: Problem, trace: Trace, step: int) -> tuple[Mask, Peeling]:
    if not 1 <= step <= trace.steps:
        raise PncoreError(f"There is no step {step}: this run made {trace.steps:,} removals.")
    alive = trace.alive_after(step - 1)
    return alive, start_peeling(problem, alive)


def _ranked(problem: Problem, trace: Trace, step: int) -> Iterator[Candidate]:
    alive, state = _before(problem, trace, step)
    if trace.algorithm == "fca":
        estimates = _estimates(problem, trace.alive_after(0), alive, state)
        return _by_estimate(state, np.flatnonzero(alive), estimates)
    return _by_followers(state, np.flatnonzero(alive), weighted=trace.algorithm == "dfba")


def _by_followers(state: Peeling, nodes: Ints, weighted: bool) -> Iterator[Candidate]:
    lazy = start_lazy_ranking(state, weighted)
    while size := find_winner(state, lazy, _UNLIMITED_WORK):
        v = state.followers[0]
        gain = int(state.disgruntlement[v])
        yield Candidate(int(nodes[v]), gain, size, None, gain / size if weighted else float(size))


def _by_estimate(state: Peeling, nodes: Ints, estimates: Ints) -> Iterator[Candidate]:
    scores = state.disgruntlement / estimates
    for v in np.argsort(-scores, kind="stable")[: state.tally.candidates].tolist():
        if size := count_followers(state, v):
            gain = int(state.disgruntlement[v])
            yield Candidate(int(nodes[v]), gain, size, int(estimates[v]), float(scores[v]))


def _estimates(problem: Problem, core: Mask, alive: Mask, state: Peeling) -> Ints:
    """F̃ for the living nodes. It depends on who has been removed, but not on the order."""
    layer = restricted(problem.graph.positive, core)
    estimate = ball_estimates(layer, problem.r, problem.seed)
    living = alive[core]
    wanted = np.zeros_like(estimate)
    wanted[living] = state.disgruntlement
    removed = np.flatnonzero(~living).astype(np.uint32)
    balls = make_balls(layer, problem.r)
    for start in range(0, len(removed), BATCH):
        discount(balls, removed[start : start + BATCH], wanted, estimate)
    return estimate[living]
