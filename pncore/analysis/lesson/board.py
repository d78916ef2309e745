"""A graph from which a learner removes nodes, each with its followers."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from pncore.analysis.lesson.enumeration import largest, valid_sets
from pncore.common.arrays import Ints, Mask
from pncore.graph import SignedGraph
from pncore.problem import Problem
from pncore.solvers.runner import solve_problem
from pncore.trace import Trace


@dataclass(frozen=True)
class Board:
    """A position in a puzzle: the p-core, after the nodes in `moves` have been removed in turn.

    A removed node takes its *followers* with it, which are those left with fewer than p friends.
    The game is finished when there is no *key node*, that is, none with n or more foes.
    """

    graph: SignedGraph
    p: int
    n: int
    moves: tuple[int, ...] = ()

    def remove(self, node: int) -> "Board":
        return replace(self, moves=(*self.moves, node))

    @cached_property
    def undone(self) -> "Board":
        return replace(self, moves=self.moves[:-1])

    @cached_property
    def trace(self) -> Trace:
        """The peeling whose step 0 holds the last move's waves. Those gone before are banned."""
        gone = (*np.flatnonzero(~self.undone.alive), self.moves[-1]) if self.moves else ()
        any_foes = self.graph.node_count + 1
        return solve_problem(Problem(self.graph, self.p, any_foes, ban=gone), "fba").trace

    @property
    def alive(self) -> Mask:
        return self.trace.alive_after(0)

    @property
    def size(self) -> int:
        return int(self.alive.sum())

    @property
    def fallen(self) -> Ints:
        """The last move's node and then its other followers, wave by wave."""
        nodes = np.flatnonzero(self.undone.alive & ~self.alive)
        return nodes[np.argsort(self.trace.wave[nodes], kind="stable")]

    @property
    def foes(self) -> Ints:
        return self.graph.negative.degrees(self.alive)

    @property
    def keys(self) -> Mask:
        return self.alive & (self.foes >= self.n)

    @property
    def finished(self) -> bool:
        return not self.keys.any()

    @property
    def disgruntlement(self) -> Ints:
        return np.maximum(self.foes - self.n + 1, 0) + self.graph.negative.degrees(self.keys)

    def best_endings(self) -> Mask:
        """The largest valid sets that further removals can still reach."""
        sets = valid_sets(self.graph, self.p, self.n)
        return largest(sets[~(sets & ~self.alive).any(axis=1)])

    def hint(self) -> int:
        """A node in a conflict whose removal keeps a best ending within reach."""
        spare = self.alive & ~self.best_endings()[0]
        return int(np.argmax(np.where(spare, self.disgruntlement, -1)))
