"""Anneal over all choices of nodes, valid or not, with a fine for each broken rule.

Every node has two rules: enough friends, and few enough foes. A fine rises while its rule is
broken and decays otherwise, so the search learns what each node is worth to the others. Since it
may pass through invalid sets, it needs no valid start and can cross a collapse of the core.
"""

from typing import NamedTuple

import numpy as np

from pncore.arrays import Floats, Ints, Mask
from pncore.solvers.compiled import Record, Records, counters, lean_kernel, record_type, subroutine
from pncore.solvers.reduction import Model

_NOISE_LENGTH = 1 << 12

_NODE = record_type(
    worth_inside=np.float64,  # the fines of others that its leaving would add, less those it ends
    worth_outside=np.float64,  # the fines of others that its joining would end, less those it adds
    inside=np.bool_,
    forced=np.bool_,
    restless=np.bool_,
)
_RULE = record_type(
    fine=np.float64,  # for each friend too few, or each foe too many
    told_inside=np.float64,  # its share of its neighbours' worth_inside
    told_outside=np.float64,
    slack=np.int64,  # friends to spare, or foes to spare; below 0 the rule is broken
)


class Annealing(NamedTuple):
    """Rule 2v is about v's friends and rule 2v + 1 about its foes. They bind while v is inside.

    Between flips, every slack and worth is exact, and so are the tally's `size` and `broken`.
    """

    indptr: Ints  # by rule
    neighbours: Ints
    node: Records
    rule: Records
    noise: Floats
    best: Mask  # the largest valid choice seen, if the tally's `best` is its size
    tally: Record


def start_annealing(model: Model, rng: np.random.Generator) -> Annealing:
    """The state with no node inside."""
    size = len(model.nodes)
    lengths = np.column_stack((model.positive.degrees(), model.negative.degrees())).ravel()
    about_foes = np.repeat(np.arange(2 * size) % 2 == 1, lengths)
    neighbours = np.empty(len(about_foes), dtype=np.int32)
    neighbours[~about_foes], neighbours[about_foes] = model.positive.indices, model.negative.indices
    node, rule = np.zeros(size, _NODE), np.zeros(2 * size, _RULE)
    node["forced"] = model.forced
    node["restless"] = model.negative.degrees() > 0
    rule["slack"] = np.column_stack((-model.need, model.room)).ravel()
    tally = counters("size", "broken", "best", "work", "random")
    tally.best, tally.random = -1, rng.integers(2**62)
    return Annealing(
        np.concatenate(([0], np.cumsum(lengths))),
        neighbours,
        node,
        rule,
        rng.logistic(size=_NOISE_LENGTH + size),
        np.zeros(size, dtype=np.bool_),
        tally,
    )


@lean_kernel
def move_to(state: Annealing, chosen: Mask) -> None:
    """Make the state that of a choice, and bring the worths in line with the fines."""
    for v in range(len(chosen)):
        if state.node[v].inside != chosen[v]:
            _flip(state, v)
    for r in range(len(state.rule)):
        _tell(state, r)


@lean_kernel
def sweep(
    state: Annealing, work: int, heat: float, rise: Floats, growth: float, decay: Floats, floor: Floats
) -> None:
    """Offer every node a flip, again and again, until `work` more is done."""
    tally = state.tally
    work_limit = tally.work + work
    while tally.work < work_limit:
        tally.random = tally.random * 6364136223846793005 + 1442695040888963407
        offset = (tally.random >> 40) & (_NOISE_LENGTH - 1)
        for v in range(len(state.node)):
            node, friends, foes = state.node[v], state.rule[2 * v], state.rule[2 * v + 1]
            gain = 1 + (node.worth_inside if node.inside else node.worth_outside)
            gain += friends.fine * min(0, friends.slack) + foes.fine * min(0, foes.slack)
            if (node.forced | (gain > heat * node.restless * state.noise[offset + v])) != node.inside:
                _flip(state, v)
                if tally.broken == 0 and tally.size > tally.best:
                    _record(state)
            if node.inside & ((friends.slack | foes.slack) < 0):
                for r in range(2 * v, 2 * v + 2):
                    if state.rule[r].slack < 0:
                        state.rule[r].fine += rise[r & 1] + growth * state.rule[r].fine
                        _tell(state, r)
        tally.work += 2 * len(state.node) + 8
        if (tally.random >> 30) & 15 == 0:
            for r in range(len(state.rule)):
                state.rule[r].fine += (floor[r & 1] - state.rule[r].fine) * decay[r & 1]
                _tell(state, r)


@subroutine
def _flip(state: Annealing, v: int) -> None:
    node, tally = state.node[v], state.tally
    node.inside = not node.inside
    joins = 1 if node.inside else -1
    tally.size += joins
    for side in range(2):
        own = 2 * v + side
        change = -joins if side else joins
        tally.broken += joins * (state.rule[own].slack < 0)
        _tell(state, own)
        tally.work += 8 + state.indptr[own + 1] - state.indptr[own]
        for edge in range(state.indptr[own], state.indptr[own + 1]):
            w = state.neighbours[edge]
            rule = state.rule[2 * w + side]
            before = rule.slack
            rule.slack += change
            if state.node[w].inside & (-1 <= min(before, rule.slack) <= 0):
                tally.broken += np.int64(rule.slack < 0) - np.int64(before < 0)
                _tell(state, 2 * w + side)


@subroutine
def _tell(state: Annealing, r: int) -> None:
    """Pass a change in a rule's slack or fine on to the worth of the neighbours that it counts."""
    rule = state.rule[r]
    fine = rule.fine * state.node[r >> 1].inside
    tight, broken = fine * (rule.slack <= 0), fine * (rule.slack < 0)
    inside, outside = (-broken, -tight) if r & 1 else (tight, broken)
    more_inside, more_outside = inside - rule.told_inside, outside - rule.told_outside
    if more_inside != 0 or more_outside != 0:
        rule.told_inside, rule.told_outside = inside, outside
        state.tally.work += 8 + state.indptr[r + 1] - state.indptr[r]
        for edge in range(state.indptr[r], state.indptr[r + 1]):
            neighbour = state.node[state.neighbours[edge]]
            neighbour.worth_inside += more_inside
            neighbour.worth_outside += more_outside


@subroutine
def _record(state: Annealing) -> None:
    state.tally.best = state.tally.size
    for v in range(len(state.node)):
        state.best[v] = state.node[v].inside
