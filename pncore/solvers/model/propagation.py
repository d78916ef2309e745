"""Constraint propagation: fix nodes in or out, deduce what follows, and undo it again.

Each row counts down its allowance as the nodes that it lists are fixed so that they offend. Below
0, the row's owner must be out. At 0, with the owner in, its other friends must be in, or its other
foes out. A trail records the order of the fixings, so that backtracking costs only what it undoes.
"""

from typing import NamedTuple

import numpy as np

from pncore.common.arrays import Ints
from pncore.common.kernels import Record, counters, edges, lean_kernel, subroutine
from pncore.graph import Layer
from pncore.solvers.model.rows import Rows

OUT, OPEN, IN = -1, 0, 1


class Domain(NamedTuple):
    """The status of each node (IN, OUT or OPEN), and what is left of each row's allowance.

    After a `fix` that succeeds, no row is past its allowance unless its owner is out, and a row
    whose owner is in and has no allowance left lists no open node. The trail holds the
    `tally.fixed` nodes in order, of which the first `tally.propagated` have been deducted from the
    allowances.
    """

    entries: Layer
    columns: Layer
    allowance: Ints
    status: Ints
    trail: Ints
    tally: Record


def start_domain(rows: Rows) -> Domain:
    """Return the state in which every node is open."""
    size = len(rows.owner) // 2
    return Domain(
        rows.entries,
        rows.columns,
        rows.allowance.copy(),
        np.zeros(size, dtype=np.int8),
        np.empty(size, dtype=np.int64),
        counters("fixed", "propagated"),
    )


@lean_kernel
def fix(state: Domain, nodes: Ints, value: int) -> bool:
    """Fix the nodes IN or OUT, with all that follows. If that is impossible, change nothing."""
    tally = state.tally
    mark = tally.fixed
    possible = True
    for v in nodes:
        possible &= _assign(state, v, value)
    while possible and tally.propagated < tally.fixed:
        tally.propagated += 1
        possible = _propagate(state, state.trail[tally.propagated - 1])
    if not possible:
        backtrack(state, mark)
    return possible


@lean_kernel
def backtrack(state: Domain, mark: int) -> None:
    """Go back to when `mark` nodes were fixed."""
    tally = state.tally
    while tally.fixed > mark:
        tally.fixed -= 1
        v = state.trail[tally.fixed]
        if tally.fixed < tally.propagated:
            tally.propagated -= 1
            side = int(state.status[v] == IN)
            for edge in edges(state.columns, 2 * v + side):
                state.allowance[2 * state.columns.indices[edge] + side] += 1
        state.status[v] = OPEN


@subroutine
def _assign(state: Domain, v: int, value: int) -> bool:
    if state.status[v] == OPEN:
        state.status[v] = value
        state.trail[state.tally.fixed] = v
        state.tally.fixed += 1
    return state.status[v] == value


@subroutine
def _propagate(state: Domain, v: int) -> bool:
    """A node that is out offends its friends, and one that is in offends its foes."""
    side = int(state.status[v] == IN)
    possible = _enforce(state, 2 * v) & _enforce(state, 2 * v + 1)
    for edge in edges(state.columns, 2 * v + side):
        row = 2 * state.columns.indices[edge] + side
        state.allowance[row] -= 1
        if state.allowance[row] <= 0:
            possible &= _enforce(state, row)
    return possible


@subroutine
def _enforce(state: Domain, row: int) -> bool:
    if state.allowance[row] < 0:
        return _assign(state, row >> 1, OUT)
    if state.allowance[row] == 0 and state.status[row >> 1] == IN:
        for edge in edges(state.entries, row):
            # One who offends but is yet to be propagated will break the row when its turn comes.
            _assign(state, state.entries.indices[edge], OUT if row & 1 else IN)
    return True
