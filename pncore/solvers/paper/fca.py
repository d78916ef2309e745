"""FCA, the fast circle algorithm: remove the greatest D / F̃, where F̃ is the size of a ball.

F̃(v) starts as HyperANF's estimate of the nodes within r hops of v in the p-core. It falls by one
whenever one of those nodes is removed, but never below 1.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from pncore.common.kernels import Record, counters, lean_kernel, subroutine
from pncore.monitor import Monitor
from pncore.problem import Problem
from pncore.result import Solution
from pncore.solvers.paper.balls import BATCH, Balls, discount, make_balls
from pncore.solvers.paper.greedy import peel_greedily
from pncore.solvers.paper.hyperanf import estimate_balls
from pncore.solvers.paper.peeling import Peeling, begin_cascade, remove_followers, spread_cascade
from pncore.solvers.paper.ranking import NOBODY, Ranking, find_leader, rank, rescore, unrank
from pncore.solvers.tuning import WORK_PER_CHUNK


class Estimates(NamedTuple):
    """FCA's ranking of the candidates, and the removed nodes that are yet to lower the estimates.

    Once nothing is pending, each candidate's ranked cost is its F̃.
    """

    ranking: Ranking
    balls: Balls
    tally: Record  # pending: how many of the last step's followers are yet to be discounted


def run(problem: Problem, monitor: Monitor) -> Solution:
    return peel_greedily(problem, monitor, "fca", lambda state: _remove_by_estimate(problem, state))


def _remove_by_estimate(problem: Problem, state: Peeling) -> Iterator[None]:
    estimate = np.empty_like(state.step)
    yield from estimate_balls(state.positive, problem.r, problem.seed, estimate)
    ranking = rank(state.disgruntlement, estimate, weighted=True)
    estimates = Estimates(ranking, make_balls(state.positive, problem.r), counters("pending"))
    while _advance(state, estimates, int(state.tally.work) + WORK_PER_CHUNK):
        yield


@lean_kernel
def _advance(state: Peeling, estimates: Estimates, work_limit: int) -> bool:
    """Take steps up to the work limit, and say whether more remain."""
    while state.tally.keys > 0:
        if state.tally.work >= work_limit:
            return True
        if estimates.tally.pending > 0:
            _discount_batch(state, estimates)
            continue
        v = find_leader(estimates.ranking)
        if v == NOBODY:
            break
        unrank(estimates.ranking, v)
        size = count_followers(state, v)
        if size > 0:
            remove_followers(state, size, estimates.ranking.cost[v])
            estimates.tally.pending = size
    return False


@subroutine
def _discount_batch(state: Peeling, estimates: Estimates) -> None:
    end = estimates.tally.pending
    estimates.tally.pending = max(0, end - BATCH)
    removed = state.followers[estimates.tally.pending : end]
    reached, work = discount(estimates.balls, removed, state.disgruntlement, estimates.ranking.cost)
    state.tally.work += work
    for i in range(reached):
        v = estimates.balls.members[i]
        if state.disgruntlement[v] > 0:
            rescore(estimates.ranking, v)


@lean_kernel
def count_followers(state: Peeling, v: int) -> int:
    """Leave v's followers in the state and return their number, or 0 if one of them must stay."""
    state.tally.evaluated += 1
    begin_cascade(state, v)
    done, size = 0, 1
    while done < size:
        if state.node[state.followers[done]].protected:
            state.node[v].protected = True
            return 0
        size = spread_cascade(state, state.followers[done], size)
        done += 1
    return size
