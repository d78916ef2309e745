"""A model with some nodes decided, and the relaxation of the rest."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from pncore.arrays import Floats, Ints, Mask
from pncore.solvers.decisions import IN, OPEN, decide, start_decisions, undo
from pncore.solvers.relaxation import relax, start_relaxation
from pncore.solvers.search import Search

# A share this close to 0 or 1 counts as whole.
_NEARLY = 0.03
# What a call and its bookkeeping cost in Python.
_CALL_WORK = 25_000


class Snapshot(NamedTuple):
    decided: int
    share: Floats
    ceiling: Floats
    price: Floats


class Subproblem:
    """It starts with the forced nodes in, and takes up the search's cuts as they come."""

    def __init__(self, search: Search) -> None:
        self.search, model = search, search.model
        self._decisions = start_decisions(model.rules)
        self._cuts_taken = 0
        self.status = self._decisions.status
        self.relaxation = start_relaxation(model.rules, self.status)
        if not self.decide(np.flatnonzero(model.forced), IN):
            search.limit(-np.inf)

    @property
    def share(self) -> Floats:
        return self.relaxation.share

    @property
    def open(self) -> Mask:
        return self.status == OPEN

    @property
    def undecided(self) -> Mask:
        """The open nodes that the relaxation leaves partly inside."""
        return self.open & (np.abs(self.share - 0.5) < 0.5 - _NEARLY)

    def rounded(self) -> Mask:
        return np.where(self.open, self.share > 0.5, self.status == IN)

    def decide(self, nodes: Sequence[int] | Ints, verdict: int) -> bool:
        """Decide, with all that follows. If that is impossible, nothing changes."""
        self.search.work += _CALL_WORK + 100 * len(nodes)
        return decide(self._decisions, np.array(nodes, dtype=np.int64), verdict)

    def bound(self, steps: int, enough: float = -np.inf) -> float:
        """Improve the relaxation, and return its bound on the size of a choice."""
        if self._cuts_taken < len(self.search.cuts):
            self._take_cuts()
        self.relaxation.tally.work = _CALL_WORK
        bound = relax(self.relaxation, steps, enough)
        self.search.work += int(self.relaxation.tally.work)
        return bound

    def save(self) -> Snapshot:
        state = self.relaxation
        arrays = (state.share, state.ceiling, state.price)
        return Snapshot(int(self._decisions.tally.decided), *(array.copy() for array in arrays))

    def restore(self, snapshot: Snapshot) -> None:
        """Go back to a snapshot, none of whose decisions have been undone since."""
        undo(self._decisions, snapshot.decided)
        self.resume_from(snapshot)

    def resume_from(self, snapshot: Snapshot) -> None:
        """Take a snapshot's shares and prices alone. Cuts that came after it keep their prices."""
        state = self.relaxation
        self.search.work += _CALL_WORK + len(state.price) // 2
        for array, saved in zip((state.share, state.ceiling, state.price), snapshot[1:], strict=True):
            array[: len(saved)] = saved[: len(array)]

    def _take_cuts(self) -> None:
        snapshot, cuts = self.save(), self.search.cuts[self._cuts_taken :]
        self.relaxation = start_relaxation(self.relaxation.rules.with_cuts(cuts), self.status)
        self._cuts_taken += len(cuts)
        self.resume_from(snapshot)
