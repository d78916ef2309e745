"""The linear relaxation of the model, solved by primal-dual steps (Chambolle and Pock 2011).

A node's *primal* value between 0 and 1 says how far it is inside. Each row is relaxed to its convex
hull: with x the owner's value and y how far a listed node offends, Σ max(0, x + y − 1) ≤ allowance
· x. The row has a *dual* value, and so has each of its entries, between 0 and the row's.

A step raises the duals of the entries that offend, and moves each primal value the way of its
reduced cost. Any such duals prove an upper bound, so the steps may end at any time and go on from
where they stopped. docs/optimality.md has the proof.
"""

from typing import NamedTuple

import numpy as np

from pncore.common.arrays import Floats, Ints
from pncore.common.kernels import (
    Record,
    Records,
    counters,
    edges,
    lean_kernel,
    record_type,
    subroutine,
)
from pncore.solvers import tuning
from pncore.solvers.model.propagation import IN, OPEN, OUT
from pncore.solvers.model.rows import Rows

_NEGLIGIBLE = 1e-4
_UNLIMITED_DUAL = 1e6

_NODE = record_type(
    extrapolated=np.float64,  # its primal value, one step ahead
    reduced_cost=np.float64,  # its objective of 1, less its coefficients times the duals
    step=np.float64,
    load=np.int64,  # its weight in the active rows
)
_ROW = record_type(number=np.uint32, first=np.uint32, end=np.uint32, allowance=np.uint32)
_ENTRY = record_type(dual=np.float64, node=np.uint32, edge=np.uint32)


class Relaxation(NamedTuple):
    """The primal and dual values of the relaxation, and room for its active part.

    Steps visit only what is *active*: the rows that are broken or have a dual above 0, those of
    their entries that offend or have such a dual, and the open nodes in them. All other duals count
    as 0.
    """

    rows: Rows
    status: Ints  # shared with the domain
    primal: Floats
    row_dual: Floats
    dual: Floats
    node: Records
    dual_sum: Floats  # for each node, the sum of the duals that concern it
    active_row: Records
    active_entry: Records
    active_node: Ints
    tally: Record


def start_relaxation(rows: Rows, status: Ints) -> Relaxation:
    """Return the state in which every node is inside and every dual is 0."""
    size, entry_count = len(status), len(rows.entries.indices)
    return Relaxation(
        rows,
        status,
        np.ones(size),
        np.zeros(len(rows.owner)),
        np.zeros(entry_count),
        np.zeros(size, _NODE),
        np.zeros(size),
        np.empty(len(rows.owner), _ROW),
        np.empty(entry_count + 1, _ENTRY),
        np.empty(size, dtype=np.uint32),
        counters("rows", "entries", "nodes", "constant", "work"),
    )


@lean_kernel
def relax(state: Relaxation, steps: int, cutoff: float) -> float:
    """Take steps, and return a bound on the size of a valid choice that respects the fixed nodes.

    Ends early once the bound is below `cutoff`. A choice that leaves out an open node of positive
    `reduced_cost`, or holds a negative one, is below the bound by at least that much.
    """
    tally = state.tally
    _activate(state)
    bound = np.inf
    for _ in range(steps):
        bound = tally.constant + _move_primal(state, _move_duals(state))
        tally.work += 3 * tally.entries + 16 * tally.rows + 3 * tally.nodes
        if bound < cutoff:
            break
    for i in range(tally.rows):
        row = state.active_row[i]
        for at in range(row.first, row.end):
            entry = state.active_entry[at]
            state.dual[entry.edge] = entry.dual
            state.dual_sum[entry.node] += entry.dual
            state.dual_sum[state.rows.owner[row.number]] += entry.dual
    return bound


@lean_kernel
def add_foe_pressure(state: Relaxation, pressure: Floats) -> None:
    """Add the duals that a node's conflicts would cost, with primal values taken as chances."""
    for row in range(1, 2 * len(pressure), 2):
        dual, v = min(state.row_dual[row], tuning.PRESSURE_CAP), row >> 1
        if dual > 0 and state.status[v] != OUT:
            for edge in edges(state.rows.entries, row):
                w = state.rows.entries.indices[edge]
                pressure[w] += dual * state.primal[v]
                pressure[v] += dual * state.primal[w]
                state.tally.work += 2


@subroutine
def _activate(state: Relaxation) -> None:
    tally = state.tally
    tally.rows = tally.entries = tally.nodes = tally.constant = 0
    for v in range(len(state.node)):
        if state.status[v] != OPEN:
            state.primal[v] = state.status[v] == IN
        state.node[v].load = 0
    for row in range(len(state.row_dual)):
        if state.status[state.rows.owner[row]] != OUT and (
            state.row_dual[row] > 0 or _is_broken(state, row)
        ):
            _activate_row(state, row)
    for v in range(len(state.node)):
        node = state.node[v]
        node.extrapolated, node.reduced_cost, state.dual_sum[v] = state.primal[v], 1, 0
        if state.status[v] == OPEN and node.load > 0:
            node.step = 1 / (1 + node.load)
            state.active_node[tally.nodes] = v
            tally.nodes += 1
        elif state.status[v] != OUT:
            state.primal[v] = 1
            tally.constant += 1
    tally.work += 30 * len(state.node)


@subroutine
def _is_broken(state: Relaxation, row: int) -> bool:
    entries, hostile = state.rows.entries, state.rows.hostile[row]
    primal = state.primal[state.rows.owner[row]]
    # The excess if all who are yet to be seen offend in full. Most rows end after a few entries.
    excess = primal * (entries.indptr[row + 1] - entries.indptr[row] - state.rows.allowance[row])
    for edge in edges(entries, row):
        if excess <= _NEGLIGIBLE:
            break
        other = state.primal[entries.indices[edge]]
        excess -= min(primal, 1 - other if hostile else other)
        state.tally.work += 2
    return excess > _NEGLIGIBLE


@subroutine
def _activate_row(state: Relaxation, number: int) -> None:
    rows, tally = state.rows, state.tally
    owner, hostile = rows.owner[number], rows.hostile[number]
    sign, offence = (1.0, IN) if hostile else (-1.0, OUT)
    offset = state.primal[owner] - hostile
    first = end = tally.entries
    allowance = rows.allowance[number]
    for edge in edges(rows.entries, number):
        w, entry = rows.entries.indices[edge], state.active_entry[end]
        entry.dual, entry.node, entry.edge = state.dual[edge], w, edge
        matters = (entry.dual > 0) | (offset + sign * state.primal[w] > _NEGLIGIBLE)
        end += matters & (state.status[w] == OPEN)
        allowance -= state.status[w] == offence
    tally.work += 40 + 3 * (rows.entries.indptr[number + 1] - rows.entries.indptr[number])
    if end == first:
        state.row_dual[number] = 0
        return
    row = state.active_row[tally.rows]
    row.number, row.first, row.end, row.allowance = number, first, end, max(0, allowance)
    tally.rows += 1
    tally.entries = end
    state.node[owner].load += end - first + row.allowance
    for at in range(first, end):
        state.node[state.active_entry[at].node].load += 1


@subroutine
def _move_duals(state: Relaxation) -> float:
    """Raise the duals of offenders, work out the reduced costs, and return the constant term."""
    for i in range(state.tally.nodes):
        state.node[state.active_node[i]].reduced_cost = 1
    constant = 0.0
    for i in range(state.tally.rows):
        row = state.active_row[i]
        v, hostile = state.rows.owner[row.number], state.rows.hostile[row.number]
        sign, extrapolated = 1.0 if hostile else -1.0, state.node[v].extrapolated
        row_dual, overshoot, above = state.row_dual[row.number], 0.0, 0
        for at in range(row.first, row.end):
            entry = state.active_entry[at]
            entry.dual += tuning.DUAL_STEP * (
                extrapolated - hostile + sign * state.node[entry.node].extrapolated
            )
            overshoot += max(0.0, entry.dual - row_dual)
            above += entry.dual > row_dual
        # One Newton step of the projection onto 0 ≤ dual ≤ row_dual.
        damping = tuning.DUAL_STEP * row.allowance
        row_dual += (overshoot - damping * extrapolated) / (above + damping + 1e-9)
        row_dual = max(0.0, row_dual) if row.allowance > 0 else _UNLIMITED_DUAL
        state.row_dual[row.number] = row_dual
        total = 0.0
        for at in range(row.first, row.end):
            entry = state.active_entry[at]
            entry.dual = min(row_dual, max(0.0, entry.dual))
            state.node[entry.node].reduced_cost -= sign * entry.dual
            total += entry.dual
        slack_term = row.allowance * row_dual - total
        state.node[v].reduced_cost += slack_term
        constant += (total if hostile else 0.0) + (slack_term if state.status[v] == IN else 0.0)
    return constant


@subroutine
def _move_primal(state: Relaxation, bound: float) -> float:
    """Move each primal value the way of its reduced cost, and add those above 0 to the bound."""
    for i in range(state.tally.nodes):
        v = state.active_node[i]
        node = state.node[v]
        bound += max(0.0, node.reduced_cost)
        primal = min(1.0, max(0.0, state.primal[v] + node.step * node.reduced_cost))
        node.extrapolated, state.primal[v] = 2 * primal - state.primal[v], primal
    return bound
