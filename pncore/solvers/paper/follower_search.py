"""Find the candidate with the best exact score while computing few follower sets.

Candidates are ranked by a lower bound on |F|. The leader's cascade is followed just far enough to
unseat it, and a leader whose complete cascade leaves it on top has won. Two facts give the bounds:

- A follower of v stays one until it is removed. So what is left of an earlier cascade still counts.
- If w follows v, so do all of w's followers. So v may borrow the bound of any node that it topples.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from pncore.common.arrays import Ints
from pncore.common.kernels import (
    Record,
    Records,
    aligned_records,
    counters,
    lean_kernel,
    prefetch,
    record_type,
    subroutine,
)
from pncore.solvers.paper.peeling import (
    Peeling,
    begin_cascade,
    prefetch_friends,
    remove_followers,
    spread_cascade,
)
from pncore.solvers.paper.ranking import NOBODY, Ranking, find_leader, rank, rescore, unrank
from pncore.solvers.tuning import (
    CASCADE_GROWTH,
    COLLAPSE,
    LEAST_BORROWED_BOUND,
    LONG_STEP,
    WATCHES_PER_NODE,
    WORK_PER_CHUNK,
)

# What `find_winner` returns in place of a size.
NO_CANDIDATE, OUT_OF_WORK = 0, -1

_BOUND = record_type(
    remembered=np.int32,  # living nodes of its watched cascade, itself included
    first_watch=np.int32,  # its watches below this number belong to older cascades
    last_watcher=np.int32,  # the newest watch on this node, or 0
    evaluated_in=np.int32,  # the last step for which its cascade was followed
)
_WATCH = record_type(watcher=np.uint32, previous=np.int32)


class LazyRanking(NamedTuple):
    """A ranking of the candidates by lower bounds on |F|, with the cascades that give the bounds.

    Every ranked cost is at most |F|. Between steps, it is the `remembered` count.
    """

    ranking: Ranking
    bound: Records
    watches: Records  # for each node, a linked list of the remembered cascades that hold it
    evaluated: Ints  # the candidates followed in this step
    tally: Record  # step_began: the work done before this step


def start_lazy_ranking(state: Peeling, weighted: bool) -> LazyRanking:
    """Rank by D / |F| if `weighted`, else by 1 / |F|."""
    size = len(state.node)
    bound = aligned_records(size, _BOUND)
    bound["remembered"] = 1
    return LazyRanking(
        rank(state.disgruntlement, np.ones(size, dtype=np.int32), weighted),
        bound,
        np.empty(min(WATCHES_PER_NODE * size, np.iinfo(np.int32).max), _WATCH),
        np.empty(size, dtype=np.uint32),
        counters("watches", "overflowed", "step_began", "full_cascades"),
    )


def remove_by_exact_score(state: Peeling, weighted: bool) -> Iterator[None]:
    lazy = start_lazy_ranking(state, weighted)
    yield
    while _advance(state, lazy, int(state.tally.work) + WORK_PER_CHUNK):
        yield


@lean_kernel
def _advance(state: Peeling, lazy: LazyRanking, work_limit: int) -> bool:
    """Take steps up to the work limit, and say whether more remain."""
    while state.tally.keys > 0:
        size = find_winner(state, lazy, work_limit)
        if size <= 0:
            return size == OUT_OF_WORK
        for i in range(size):
            prefetch(lazy.watches, lazy.bound[state.followers[i]].last_watcher)
        remove_followers(state, size, size)
        _lower_bounds(state, lazy, size)
    return False


@lean_kernel
def find_winner(state: Peeling, lazy: LazyRanking, work_limit: int) -> int:
    """Unrank the best candidate, leave its followers in the state, and return their number."""
    ranking = lazy.ranking
    v = find_leader(ranking)
    while v != NOBODY:
        if state.tally.work >= work_limit:
            return OUT_OF_WORK
        prefetch(state.positive.indices, state.node[v].row)
        if lazy.bound[v].evaluated_in <= state.tally.steps:
            lazy.bound[v].evaluated_in = state.tally.steps + 1
            lazy.evaluated[state.tally.evaluated] = v
            state.tally.evaluated += 1

        size, at_least, complete = _follow(state, lazy, v, _full_cascade_is_due(state, lazy))
        if state.node[v].protected:
            unrank(ranking, v)
            v = find_leader(ranking)
            continue
        leader = v
        if at_least != ranking.cost[v]:
            ranking.cost[v] = at_least
            rescore(ranking, v)
            leader = find_leader(ranking)
        if complete and leader == v:
            unrank(ranking, v)
            return size
        _remember(state, lazy, v, size)
        v = leader
    return NO_CANDIDATE


@subroutine
def _full_cascade_is_due(state: Peeling, lazy: LazyRanking) -> bool:
    """Each time the work of a long step doubles, one cascade is followed to its end.

    Near a collapse most cascades are huge and run into each other, so one that is known in full
    settles the others by lending them its size.
    """
    tally = lazy.tally
    due = state.tally.work - tally.step_began > (LONG_STEP * len(state.node)) << tally.full_cascades
    tally.full_cascades += due
    return due


@subroutine
def _follow(state: Peeling, lazy: LazyRanking, v: int, in_full: bool) -> tuple[int, int, bool]:
    """Follow v's cascade until it ends or, unless wanted `in_full`, has clearly outgrown its bound.

    Returns the number of followers found, a lower bound on |F|, and whether these are all.
    """
    cost = lazy.ranking.cost
    budget = len(cost) + 1 if in_full else CASCADE_GROWTH * cost[v]
    may_borrow = not in_full and (cost[v] >= LEAST_BORROWED_BOUND or lazy.tally.full_cascades > 0)
    begin_cascade(state, v)
    done, size = 0, 1
    while done < size < budget:
        w = state.followers[done]
        if state.node[w].protected:
            state.node[v].protected = True
            break
        if may_borrow and cost[w] > max(cost[v], size, LEAST_BORROWED_BOUND):
            return size, cost[w], False
        if done + 2 < size:
            ahead = state.followers[done + 2]
            prefetch_friends(state, ahead)
            prefetch(cost, ahead)
            prefetch(lazy.bound, ahead)
        size = spread_cascade(state, w, size)
        done += 1
    return size, size, done == size


@subroutine
def _remember(state: Peeling, lazy: LazyRanking, v: int, size: int) -> None:
    """Watch the followers just found, so that v's bound falls as they are removed."""
    bound, tally = lazy.bound[v], lazy.tally
    if tally.watches + size > len(lazy.watches):
        tally.overflowed = True
    elif size > bound.remembered:
        bound.remembered, bound.first_watch = size, tally.watches + 1
        for i in range(1, size):
            watched = lazy.bound[state.followers[i]]
            tally.watches += 1
            watch = lazy.watches[tally.watches]
            watch.watcher, watch.previous = v, watched.last_watcher
            watched.last_watcher = tally.watches


@subroutine
def _lower_bounds(state: Peeling, lazy: LazyRanking, size: int) -> None:
    """Make the bounds sound again now that the last cascade is gone."""
    tally = lazy.tally
    if tally.overflowed or COLLAPSE * size > len(lazy.bound):
        _forget_cascades(lazy)
    for i in range(size):
        number = lazy.bound[state.followers[i]].last_watcher
        while number > 0:
            watch = lazy.watches[number]
            bound = lazy.bound[watch.watcher]
            if number >= bound.first_watch:
                bound.remembered -= 1
                _cap_cost(lazy.ranking, watch.watcher, bound.remembered)
            number = watch.previous
    for i in range(state.log[state.tally.steps].evaluated):
        v = lazy.evaluated[i]
        _cap_cost(lazy.ranking, v, lazy.bound[v].remembered)  # borrowed for one step
    tally.full_cascades = 0
    tally.step_began = state.tally.work


@subroutine
def _forget_cascades(lazy: LazyRanking) -> None:
    lazy.tally.watches = lazy.tally.overflowed = 0
    for v in range(len(lazy.bound)):
        bound = lazy.bound[v]
        bound.remembered, bound.last_watcher = 1, 0
        _cap_cost(lazy.ranking, v, 1)


@subroutine
def _cap_cost(ranking: Ranking, v: int, most: int) -> None:
    if ranking.cost[v] > most:
        ranking.cost[v] = most
        rescore(ranking, v)
