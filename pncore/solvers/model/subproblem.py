"""A subproblem is the model with some nodes fixed, together with the relaxation of the rest.

Dives and branch and bound both work by fixing nodes, solving the relaxation again, and going back
to an earlier snapshot. They do so on one `Subproblem`, which counts their work.
"""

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
    """A copy of a subproblem's fixings and of its relaxation's values, to return to later."""

    status: Ints
    primal: Floats
    row_dual: Floats
    dual: Floats


class Subproblem:
    """The fixings and the relaxation at one node of a search.

    It starts with the forced nodes in, and takes up the search's cuts as they come.
    """

    def __init__(self, search: SearchState) -> None:
        self.search, model = search, search.model
        self._domain = start_domain(model.rows)
        self._cuts_taken = 0
        self.status = self._domain.status
        self.relaxation = start_relaxation(model.rows, self.status)
        if not self.fix(np.flatnonzero(model.forced), IN):
            search.tighten(-np.inf)

    @property
    def primal(self) -> Floats:
        return self.relaxation.primal

    @property
    def open(self) -> Mask:
        return self.status == OPEN

    @property
    def undecided(self) -> Mask:
        """The open nodes that the relaxation leaves partly inside."""
        return self.open & (np.abs(self.primal - 0.5) < 0.5 - tuning.INTEGRALITY)

    @property
    def reduced_cost(self) -> Floats:
        """Each open node's reduced cost after the last call of `bound`, and 0 for the others."""
        return np.where(self.open, self.relaxation.node["reduced_cost"], 0)

    def rounded(self) -> Mask:
        return np.where(self.open, self.primal > 0.5, self.status == IN)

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
        rows, first, alive = self.relaxation.rows, 2 * len(self.status), self.status != OUT
        starts, owners = rows.entries.indptr[first:], rows.owner[first:]
        before = np.append(0, np.cumsum(alive[rows.entries.indices[starts[0] :]]))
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
            self.status.copy(), state.primal.copy(), state.row_dual.copy(), state.dual.copy()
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
        """Take over a snapshot's values. Cuts that came after it start with duals of 0.

        The dual that a cut had in another branch may be unlimited, and would ruin the bound here.
        """
        state = self.relaxation
        self.search.work += _CALL_WORK + len(state.dual) // 2
        state.primal[:] = snapshot.primal
        for duals, saved in (state.row_dual, snapshot.row_dual), (state.dual, snapshot.dual):
            duals[: len(saved)], duals[len(saved) :] = saved, 0

    def _take_cuts(self) -> None:
        snapshot, cuts = self.save(), self.search.cuts[self._cuts_taken :]
        self.relaxation = start_relaxation(self.relaxation.rows.with_cuts(cuts), self.status)
        self._cuts_taken += len(cuts)
        self._load(snapshot)
