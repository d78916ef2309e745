"""Combine two valid choices into one that is at least as large as both (partition crossover).

The nodes on which the choices differ fall into groups that no row ties together. Each group can
take either choice's side without regard to the others, so it takes the better one. This keeps the
local gains of a new choice that is worse as a whole.
"""

import numpy as np

from pncore.common.arrays import Floats, Ints, Mask
from pncore.common.kernels import edges, lean_kernel, subroutine
from pncore.solvers.model.rows import Rows


def merge(rows: Rows, old: Mask, new: Mask, weight: Floats | None = None) -> Mask:
    """Return the mixture of two valid choices that takes the better side of each independent group.

    Nodes are in one group if they meet in a row that some mixture of the two choices would break.
    Ties go to `new`, which keeps a search moving. Sides are compared by size, or by `weight`.
    """
    differing, leader = np.flatnonzero(old != new), np.arange(len(old))
    _join_groups(rows, old | new, old & new, leader)
    group = leader[differing]
    worth = 1 if weight is None else weight[differing]
    gain = np.bincount(group, np.where(new[differing], worth, -worth))
    merged = old.copy()
    merged[differing] ^= gain[group] >= 0
    return merged


@lean_kernel
def _join_groups(rows: Rows, either: Mask, both: Mask, leader: Ints) -> None:
    """Group the nodes that are in just one choice by union-find, and give each its leader."""
    for row in range(len(rows.owner)):
        owner, offenders = rows.owner[row], 0
        if not either[owner]:
            continue
        for edge in edges(rows.entries, row):
            w = rows.entries.indices[edge]
            offenders += either[w] if rows.hostile[row] else not both[w]
        if offenders > rows.allowance[row]:
            group = -1 if both[owner] else _find(leader, owner)
            for edge in edges(rows.entries, row):
                w = rows.entries.indices[edge]
                if either[w] != both[w]:
                    other = _find(leader, w)
                    group = other if group < 0 else group
                    leader[other] = group
    for v in range(len(leader)):
        leader[v] = _find(leader, v)


@subroutine
def _find(leader: Ints, v: int) -> int:
    while leader[v] != v:
        leader[v] = leader[leader[v]]
        v = leader[v]
    return v
