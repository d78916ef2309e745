"""The incumbent, which is the best valid set so far, together with the best upper bound.

Each stage of a search offers its sets and bounds to one `Incumbent`, and asks it whether to go on.
The search is over when the size meets the bound, or when its monitor is stopped.
"""

import time
import warnings
from typing import Any

import numpy as np

from pncore.common.arrays import Mask
from pncore.monitor import Monitor
from pncore.problem import Problem
from pncore.result import Solution
from pncore.solvers import tuning
from pncore.solvers.model.paths import reached
from pncore.trace import Trace


class Deadline(Monitor):
    """A monitor that passes reports on to its parent, and also stops at a time limit."""

    def __init__(self, parent: Monitor, time_limit: float | None) -> None:
        super().__init__(parent)
        self._reported_to = parent
        self._end = time.perf_counter() + (time_limit or np.inf)

    @property
    def stopped(self) -> bool:
        return super().stopped or time.perf_counter() > self._end

    def report(self, **news: Any) -> None:
        self._reported_to.report(**news)


class Incumbent:
    """The largest valid set that a search has found, and a bound on all valid sets.

    `members` is valid and holds the kept nodes, or is empty. No such set is larger than `bound`.
    With `connected`, only sets that are connected by positive edges count. Our own proofs are
    final, while a bound from elsewhere is a *claim*, which is dropped if a valid set contradicts
    it.
    """

    def __init__(
        self, problem: Problem, bound: int, monitor: Monitor, connected: bool = False
    ) -> None:
        self.problem, self.monitor, self.connected = problem, monitor, connected
        self.members = np.zeros(problem.graph.node_count, dtype=np.bool_)
        self.size = 0
        self._proven = bound
        self._claims: dict[str, int] = {}
        self.feasibility_only = False  # the question is only whether there is a set
        self.interrupted = False

    @property
    def bound(self) -> int:
        return min([self._proven, *self._claims.values()])

    @property
    def solved(self) -> bool:
        return self.size >= self.bound or (self.feasibility_only and self.size > 0)

    @property
    def has_wide_gap(self) -> bool:
        """Whether the bound is far above the size, as it is where the core nearly collapses."""
        return self.bound > tuning.WIDE_GAP * self.size

    def goes_on(self) -> bool:
        """Return whether to go on. A stop counts as an interruption only if work was left."""
        self.interrupted = not self.solved and self.monitor.stopped
        return not (self.solved or self.interrupted)

    def offer(self, members: Mask) -> None:
        """Take a valid set, or the part of it that counts, if that is the largest so far."""
        keep = list(self.problem.keep)
        if members.sum() <= self.size or not members[keep].all():
            return
        if self.connected:
            members = reached(self.problem.graph.positive, keep[:1], members)
        if members.sum() > self.size and members[keep].all():
            self.members, self.size = members, int(members.sum())
            self._drop_refuted_claims()
            self._report()

    def tighten(self, bound: int) -> None:
        """Take a proof that no set is larger than both `bound` and the best so far."""
        self._proven = max(self.size, min(self._proven, self._possible(bound)))
        self._report()

    def claim(self, bound: int, source: str) -> None:
        """Take a bound that was proven elsewhere. It counts until a valid set contradicts it."""
        self._claims[source] = min(self._possible(bound), self._claims.get(source, bound))
        self._drop_refuted_claims()
        self._report()

    def retract(self, source: str) -> None:
        self._claims.pop(source, None)
        self._report()

    def solution(self, trace: Trace) -> Solution:
        return Solution(self.members, trace, self.bound, self.interrupted and not self.solved)

    def _possible(self, size: int) -> int:
        """Return 0 for a size below p + 1, since a member and its friends are that many already."""
        return size if size > self.problem.p else 0

    def _drop_refuted_claims(self) -> None:
        for source, bound in list(self._claims.items()):
            if bound < self.size:
                del self._claims[source]
                message = f"A valid set of {self.size:,} refutes {source}'s bound of {bound:,}."
                warnings.warn(message, RuntimeWarning, stacklevel=2)

    def _report(self) -> None:
        if not self.feasibility_only:
            self.monitor.report(size=self.size, upper_bound=self.bound, members=self.members)
