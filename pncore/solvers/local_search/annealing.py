"""Simulated annealing over all choices of nodes, with an adaptive penalty for each broken row.

A penalty rises while its row is broken and decays otherwise, so the search learns what each node
is worth to the others. Since it may pass through invalid sets, it needs no valid start and can
cross a collapse of the core.
"""

from typing import NamedTuple

import numpy as np

from pncore.common.arrays import Floats, Ints, Mask
from pncore.common.kernels import (
    Record,
    Records,
    counters,
    edges,
    lean_kernel,
    record_type,
    subroutine,
)
from pncore.graph import Layer
from pncore.solvers import tuning
from pncore.solvers.model.rows import Model
from pncore.solvers.tuning import Stage

_NOISE_LENGTH = 1 << 12
_HIGHEST_PENALTY = 1e6

_NODE = record_type(
    gain_inside=np.float64,  # others' penalties that its leaving would add, less those it ends
    gain_outside=np.float64,  # others' penalties that its joining would end, less those it adds
    temperature_scale=np.float32,
    bonus=np.int16,  # decides between valid choices of one size
    inside=np.bool_,
    forced=np.bool_,
)
_ROW = record_type(
    penalty=np.float32,  # for each offender too many
    applied_inside=np.float32,  # its part in the gain_inside of the nodes that it lists
    applied_outside=np.float32,
    slack=np.int32,  # further offenders that it can bear; below 0 it is broken
)


class Annealing(NamedTuple):
    """The annealing's present choice, with each row's penalty and each node's gain from a flip.

    Between flips, every slack and gain is exact, and so are the tally's `size` and `broken`.
    """

    entries: Layer
    columns: Layer
    node: Records
    row: Records
    base_penalty: Floats  # where each penalty starts, and what it decays to
    noise: Floats
    best: Mask  # the largest valid choice seen, if the tally's `best` is not -1
    tally: Record


def start_annealing(model: Model, rng: np.random.Generator) -> Annealing:
    """Return the state with no node inside."""
    rows, size = model.rows, model.size
    node, row = np.zeros(size, _NODE), np.zeros(2 * size, _ROW)
    node["forced"] = model.forced
    node["temperature_scale"] = np.where(model.in_conflict, 1, tuning.INTENSIFYING.foeless_scale)
    row["slack"] = rows.allowance - np.where(rows.hostile, 0, rows.entries.degrees())
    tally = counters("size", "broken", "best", "bonus", "best_bonus", "work", "sweeps", "random")
    tally.random = rng.integers(2**62)
    noise = rng.logistic(size=_NOISE_LENGTH + size).astype(np.float32)
    base_penalty, best = np.zeros(2 * size, dtype=np.float32), np.zeros(size, dtype=np.bool_)
    return Annealing(rows.entries, rows.columns, node, row, base_penalty, noise, best, tally)


def prefer(state: Annealing, bonus: Ints, weight: float) -> None:
    """Call once: each node gains `weight` per unit of its bonus, which also breaks ties in size."""
    state.node["bonus"] = bonus
    state.node["gain_inside"] += weight * bonus
    state.node["gain_outside"] += weight * bonus
    state.tally.bonus = state.node["bonus"][state.node["inside"]].sum()


@lean_kernel
def restart(state: Annealing, chosen: Mask) -> None:
    """Move to a choice, with the base penalties and no best."""
    for v in range(len(chosen)):
        if state.node[v].inside != chosen[v]:
            _flip(state, v)
    for r in range(len(state.row)):
        state.row[r].penalty = state.base_penalty[r]
        _update_gains(state, r)
    state.tally.best = -1
    state.tally.work += 4 * len(state.row)


@lean_kernel
def anneal(state: Annealing, stage: Stage, work: int, until_valid: bool) -> None:
    """Offer every node a flip, sweep after sweep, until `work` more is done."""
    tally = state.tally
    work_limit = tally.work + work
    while tally.work < work_limit:
        _sweep(state, stage)
        if until_valid and tally.broken == 0:
            _record_if_best(state)
            break
        if tally.sweeps % tuning.SWEEPS_PER_DECAY == 0:
            _decay_penalties(state, stage)


@subroutine
def _sweep(state: Annealing, stage: Stage) -> None:
    """Put each node inside with a chance that is logistic in its gain: the heat-bath rule."""
    tally = state.tally
    tally.random = tally.random * 6364136223846793005 + 1442695040888963407
    offset = (tally.random >> 40) & (_NOISE_LENGTH - 1)
    for v in range(len(state.node)):
        node, friends, foes = state.node[v], state.row[2 * v], state.row[2 * v + 1]
        gain = 1 + (node.gain_inside if node.inside else node.gain_outside)
        gain += friends.penalty * np.float32(min(0, friends.slack))
        gain += foes.penalty * np.float32(min(0, foes.slack))
        threshold = stage.temperature * node.temperature_scale * state.noise[offset + v]
        if (node.forced | (gain > threshold)) != node.inside:
            _flip(state, v)
            _record_if_best(state)
        if node.inside & ((friends.slack | foes.slack) < 0):
            _raise_penalties(state, stage, v)
    tally.work += 5 * len(state.node) + 20
    tally.sweeps += 1


@subroutine
def _raise_penalties(state: Annealing, stage: Stage, v: int) -> None:
    for side in range(2):
        row = state.row[2 * v + side]
        if row.slack < 0:
            rise = stage.rise + row.penalty * (stage.foe_growth if side else stage.friend_growth)
            row.penalty = min(_HIGHEST_PENALTY, row.penalty + rise)
            _update_gains(state, 2 * v + side)


@subroutine
def _decay_penalties(state: Annealing, stage: Stage) -> None:
    state.tally.work += 4 * len(state.row)
    for r in range(len(state.row)):
        row = state.row[r]
        row.penalty += (state.base_penalty[r] - row.penalty) * stage.decay
        if row.applied_inside != 0 or row.applied_outside != 0:
            _update_gains(state, r)


@subroutine
def _flip(state: Annealing, v: int) -> None:
    node, tally = state.node[v], state.tally
    node.inside = not node.inside
    joins = 1 if node.inside else -1
    tally.size += joins
    tally.bonus += joins * node.bonus
    for side in range(2):
        own = 2 * v + side
        tally.broken += joins if state.row[own].slack < 0 else 0
        _update_gains(state, own)
        tally.work += 20 + 2 * (state.columns.indptr[own + 1] - state.columns.indptr[own])
        change = -joins if side else joins
        for edge in edges(state.columns, own):
            w = state.columns.indices[edge]
            row = state.row[2 * w + side]
            lower = min(row.slack, row.slack + change)
            row.slack += change
            if (lower >= -1) & (lower <= 0) & state.node[w].inside:
                tally.broken -= change if lower < 0 else 0
                _update_gains(state, 2 * w + side)


@subroutine
def _update_gains(state: Annealing, r: int) -> None:
    """Pass a change in a row's slack or penalty on to the gains of the nodes that it lists."""
    row = state.row[r]
    penalty = np.float64(row.penalty) if state.node[r >> 1].inside else 0.0
    tight, broken = penalty if row.slack <= 0 else 0.0, penalty if row.slack < 0 else 0.0
    inside, outside = (-broken, -tight) if r & 1 else (tight, broken)
    more_inside, more_outside = inside - row.applied_inside, outside - row.applied_outside
    if more_inside != 0 or more_outside != 0:
        row.applied_inside, row.applied_outside = inside, outside
        state.tally.work += 20 + state.entries.indptr[r + 1] - state.entries.indptr[r]
        for edge in edges(state.entries, r):
            neighbour = state.node[state.entries.indices[edge]]
            neighbour.gain_inside += more_inside
            neighbour.gain_outside += more_outside


@subroutine
def _record_if_best(state: Annealing) -> None:
    tally = state.tally
    better = tally.size > tally.best or (
        tally.size == tally.best and tally.bonus > tally.best_bonus
    )
    if tally.broken == 0 and better:
        tally.best, tally.best_bonus = tally.size, tally.bonus
        tally.work += len(state.node)
        for v in range(len(state.node)):
            state.best[v] = state.node[v].inside
