"""The candidates in order of score, gain / cost, as a knockout tournament.

Ties go to the lowest node, so successive leaders tend to be close in number. A tournament in node
order then stays in the processor's cache, which a heap does not.
"""

from typing import NamedTuple

import numpy as np

from pncore.common.arrays import Floats, Ints
from pncore.common.kernels import subroutine

NOBODY = -1


class Ranking(NamedTuple):
    """A tournament tree over the nodes' scores, whose root holds the best.

    `best[i]` is the greater of `best[2i]` and `best[2i + 1]`, and node v is the leaf `first_leaf +
    v`. A leaf of 0 is out of the ranking. Any other may overstate its node's score but never
    understate it: gains only fall, and are brought up to date at the top. Doubles order the scores
    exactly while gain × cost < 2⁵², which holds for any p-core of up to 47 million nodes.
    """

    best: Floats
    first_leaf: int
    disgruntlement: Ints
    cost: Ints  # whoever changes an entry calls `rescore`
    most_gain: int  # 1 gives every candidate the same gain


def rank(disgruntlement: Ints, cost: Ints, weighted: bool) -> Ranking:
    """Rank by D / cost if `weighted`, else by 1 / cost. The ranking shares both arrays."""
    most_gain = np.iinfo(np.int32).max if weighted else 1
    first_leaf = level = 1 << len(cost).bit_length()
    best = np.zeros(2 * first_leaf)
    np.divide(np.minimum(disgruntlement, most_gain), cost, out=best[level : level + len(cost)])
    while level > 1:
        players = best[level : 2 * level]
        np.maximum(players[::2], players[1::2], out=best[level // 2 : level])
        level //= 2
    return Ranking(best, first_leaf, disgruntlement, cost, most_gain)


@subroutine
def find_leader(ranking: Ranking) -> int:
    """The first of the candidates with the best score, or NOBODY."""
    best = ranking.best
    while best[1] > 0:
        at, top = 1, best[1]
        while at < ranking.first_leaf:
            at = 2 * at + (best[np.uint64(2 * at)] != top)
        node = at - ranking.first_leaf
        score = _score(ranking, node)
        if score == top:
            return node
        _enter(ranking, node, score)
    return NOBODY


@subroutine
def rescore(ranking: Ranking, node: int) -> None:
    """Take note of a node's new cost, if it is still ranked."""
    if ranking.best[ranking.first_leaf + node] > 0:
        _enter(ranking, node, _score(ranking, node))


@subroutine
def unrank(ranking: Ranking, node: int) -> None:
    _enter(ranking, node, 0.0)


@subroutine
def _score(ranking: Ranking, node: int) -> float:
    return min(ranking.disgruntlement[node], ranking.most_gain) / ranking.cost[node]


@subroutine
def _enter(ranking: Ranking, node: int, score: float) -> None:
    """Replay a node's matches until one ends as it did before."""
    best, at = ranking.best, ranking.first_leaf + node
    while at > 0 and best[np.uint64(at)] != score:
        best[np.uint64(at)] = score
        score = max(score, best[np.uint64(at ^ 1)])
        at >>= 1
