"""FCA, the fast circle algorithm: remove the greatest D / F̃, where F̃ is the size of a ball.

F̃(v) starts as HyperANF's estimate of the nodes within r hops of v in the p-core. It falls by one
whenever one of those nodes is removed, but never below 1.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from pncore.arrays import Ints
from pncore.monitor import Monitor
from pncore.problem import Problem
from pncore.result import Solution
from pncore.solvers.compiled import Record, counters, lean_kernel, subroutine
from pncore.solvers.greedy import WORK_PER_CHUNK, peel_greedily
from pncore.solvers.hyperanf import estimate_balls
from pncore.solvers.peeling import Peeling, begin_cascade, remove_followers, spread_cascade
from pncore.solvers.ranking import ABSENT, Ranking, drop_leader, leader, lower_cost, rank


class Circles(NamedTuple):
    radius: int
    ranking: Ranking
    estimate: Ints
    centre: Ints
    ball: Ints
    tally: Record


def run(problem: Problem, monitor: Monitor) -> Solution:
    return peel_greedily(problem, monitor, "fca", lambda state: _remove_by_estimate(problem, state))


def _remove_by_estimate(problem: Problem, state: Peeling) -> Iterator[None]:
    estimate = np.empty_like(state.step)
    yield from estimate_balls(state.positive, problem.r, problem.seed, estimate)
    circles = Circles(
        problem.r,
        rank(state.disgruntlement, estimate, weighted=True),
        estimate,
        np.full_like(estimate, ABSENT),
        np.empty_like(estimate),
        counters("pending"),
    )
    while _advance(state, circles, int(state.tally.work) + WORK_PER_CHUNK):
        yield


@lean_kernel
def _advance(state: Peeling, circles: Circles, work_limit: int) -> bool:
    """Take steps up to the work limit, and say whether more remain."""
    tally = circles.tally
    while state.tally.keys > 0:
        if state.tally.work >= work_limit:
            return True
        if tally.pending > 0:
            tally.pending -= 1
            _discount(state, circles, state.followers[tally.pending])
            continue
        v = leader(circles.ranking, state.disgruntlement)
        if v == ABSENT:
            break
        drop_leader(circles.ranking)
        size = count_followers(state, v)
        if size > 0:
            remove_followers(state, size, np.int64(circles.estimate[v]))
            tally.pending = size
    return False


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


@subroutine
def _discount(state: Peeling, circles: Circles, removed: int) -> None:
    layer, ball, centre = state.positive, circles.ball, circles.centre
    ball[0], centre[removed] = removed, removed
    done, size, hops = 0, 1, 0
    while done < size and hops < circles.radius:
        rim = size
        for i in range(done, rim):
            state.tally.work += layer.indptr[ball[i] + 1] - layer.indptr[ball[i]]
            for edge in range(layer.indptr[ball[i]], layer.indptr[ball[i] + 1]):
                w = layer.indices[edge]
                if centre[w] != removed:
                    centre[w] = removed
                    ball[size] = w
                    size += 1
        done, hops = rim, hops + 1
    for i in range(1, size):
        w = ball[i]
        if state.disgruntlement[w] > 0 and circles.estimate[w] > 1:
            circles.estimate[w] -= 1
            lower_cost(circles.ranking, w, circles.estimate[w])
