"""A model with some nodes fixed, and the relaxation of the rest."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from pncore.common.arrays import Floats, Ints, Mask
from pncore.solvers import tuning
from pncore.solvers.model.propagation import IN, OPEN, OUT, backtrack, fix, start_domain
from pncore.solvers.model.relaxation import add_foe_pressure, relax, start_relaxation
from pncore.solvers.model.search_state import SearchState

# What a call and its bookkeeping cost in Python.
_CALL_WORK = 25_000


class Snapshot(NamedTuple):
    status: Ints
    share: Floats
    rule_price: Floats
    price: Floats


class Subproblem:
    """It starts with the forced nodes in, and takes up the search's cuts as they come."""

    def __init__(self, search: SearchState) -> None:
        self.search, model = search, search.model
        self._domain = start_domain(model.rules)
        self._cuts_taken = 0
        self.status = self._domain.status
        self.relaxation = start_relaxation(model.rules, self.status)
        if not self.fix(np.flatnonzero(model.forced), IN):
            search.tighten(-np.inf)

    @property
    def share(self) -> Floats:
        return self.relaxation.share

    @property
    def open(self) -> Mask:
        return self.status == OPEN

    @property
    def undecided(self) -> Mask:
        """The open nodes that the relaxation leaves partly inside."""
        return self.open & (np.abs(self.share - 0.5) < 0.5 - tuning.INTEGRALITY)

    def rounded(self) -> Mask:
        return np.where(self.open, self.share > 0.5, self.status == IN)

    def fix(self, nodes: Sequence[int] | Ints, value: int) -> bool:
        """Fix the nodes, with all that follows. If that is impossible, nothing changes."""
        self.search.work += _CALL_WORK + 100 * len(nodes)
        return fix(self._domain, np.array(nodes, dtype=np.int64), value)

    def bound(self, steps: int, cutoff: float = -np.inf) -> float:
        """Improve the relaxation, and return its bound on the size of a choice."""
        while len(nodes := self.cut_off()):
            if not self.fix(nodes, OUT):
                return -np.inf
        self.relaxation.tally.work = _CALL_WORK
        bound = relax(self.relaxation, steps, cutoff)
        self.search.work += int(self.relaxation.tally.work)
        return bound

    def cut_off(self) -> Ints:
        """Return the nodes that are not out yet, though all the nodes in one of their cuts are.

        Propagation knows no cuts, and the relaxation skips a row without an open node.
        """
        if not self.search.cuts:
            return np.empty(0, dtype=np.int64)
        if self._cuts_taken < len(self.search.cuts):
            self._take_cuts()
        rules, first, alive = self.relaxation.rules, 2 * len(self.status), self.status != OUT
        starts, owners = rules.rows.indptr[first:], rules.owner[first:]
        before = np.append(0, np.cumsum(alive[rules.rows.indices[starts[0] :]]))
        self.search.work += _CALL_WORK + 5 * len(before)
        return owners[alive[owners] & (np.diff(before[starts - starts[0]]) == 0)]

    def foe_pressure(self) -> Floats:
        pressure = np.zeros(len(self.status))
        self.relaxation.tally.work = len(pressure)
        add_foe_pressure(self.relaxation, pressure)
        self.search.work += int(self.relaxation.tally.work)
        return pressure

    def save(self) -> Snapshot:
        state = self.relaxation
        return Snapshot(
            self.status.copy(), state.share.copy(), state.rule_price.copy(), state.price.copy()
        )

    def restore(self, snapshot: Snapshot) -> None:
        backtrack(self._domain, int(np.count_nonzero(snapshot.status)))
        # That is all it takes to reach an ancestor. Any other snapshot is fixed afresh.
        if not np.array_equal(self.status, snapshot.status):
            backtrack(self._domain, 0)
            for value in (IN, OUT):
                self.fix(np.flatnonzero(snapshot.status == value), value)
        self._load(snapshot)

    def _load(self, snapshot: Snapshot) -> None:
        """Cuts that came after the snapshot start without a price.

        The price that one had in another branch may be unlimited, and would ruin the bound here.
        """
        state = self.relaxation
        self.search.work += _CALL_WORK + len(state.price) // 2
        state.share[:] = snapshot.share
        for prices, saved in (state.rule_price, snapshot.rule_price), (state.price, snapshot.price):
            prices[: len(saved)], prices[len(saved) :] = saved, 0

    def _take_cuts(self) -> None:
        snapshot, cuts = self.save(), self.search.cuts[self._cuts_taken :]
        self.relaxation = start_relaxation(self.relaxation.rules.with_cuts(cuts), self.status)
        self._cuts_taken += len(cuts)
        self._load(snapshot)
