"""The model: an integer program with a 0/1 variable for each node that the reductions left open.

It maximises the number of nodes inside. Its constraints, or *rows*, all have one form: while the
row's *owner* is inside, at most so many of the nodes that the row lists may *offend*. A friend
offends by being outside, and a foe by being inside. So "at least p of d friends" is a row with an
allowance of d − p, and "fewer than n foes" one with an allowance of n − 1.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from pncore.common.arrays import Ints, Mask, frozen
from pncore.graph import Layer

# A node, and nodes of which it needs at least one.
Cut = tuple[int, Ints]


def interleaved(friends: Layer, foes: Layer) -> Layer:
    """Return one layer in which 2v lists the friends of node v, and 2v + 1 its foes."""
    lengths = np.column_stack((friends.degrees(), foes.degrees())).ravel()
    about_foes = np.repeat(np.arange(len(lengths)) % 2 == 1, lengths)
    indices = np.empty(len(about_foes), dtype=np.uint32)
    indices[~about_foes], indices[about_foes] = friends.indices, foes.indices
    return Layer(np.append(0, np.cumsum(lengths)), indices)


class Rows(NamedTuple):
    """The constraints of a model, as sparse lists of nodes.

    While `owner[r]` is inside, at most `allowance[r]` of the nodes that `entries` lists for row r
    may offend. A `hostile` row lists foes, and any other friends. Row 2v is about the friends of
    node v and row 2v + 1 about its foes. Any further rows are cuts.
    """

    entries: Layer
    columns: Layer  # at 2v and 2v + 1: the owners who list v as a friend, and as a foe
    owner: Ints
    hostile: Mask
    allowance: Ints

    @staticmethod
    def of_nodes(entries: Layer, columns: Layer, need: Ints | int, room: Ints | int) -> "Rows":
        """Return rows that give a node at least `need` listed friends and at most `room` foes."""
        owner, hostile = np.divmod(np.arange(entries.node_count), 2)
        allowance = entries.degrees()
        allowance[0::2] -= need
        allowance[1::2] = room
        return Rows(entries, columns, owner, hostile == 1, allowance)

    def with_cuts(self, cuts: Sequence[Cut]) -> "Rows":
        owners, entries = zip(*cuts, strict=True)
        lengths = np.array([len(listed) for listed in entries])
        indptr = np.append(self.entries.indptr, self.entries.indptr[-1] + np.cumsum(lengths))
        return Rows(
            Layer(indptr, np.concatenate((self.entries.indices, *entries)).astype(np.uint32)),
            self.columns,
            np.append(self.owner, owners),
            np.append(self.hostile, np.zeros(len(cuts), dtype=np.bool_)),
            np.append(self.allowance, lengths - 1),
        )

    def offenders(self, inside: Mask) -> Ints:
        """Count each row's offenders, if just these nodes are inside."""
        present = self.entries.degrees(inside)
        return np.where(self.hostile, present, self.entries.degrees() - present)


@dataclass(frozen=True, eq=False)
class Model:
    """What is left of a problem after the reductions: the open nodes, and the rows about them.

    Its node i is the graph's node ``nodes[i]``. A *choice* of its nodes is valid if it holds the
    `forced` ones and breaks no row. Together with the graph's `settled` nodes, which join every
    choice and number `offset`, it then makes a valid set.
    """

    settled: Mask
    nodes: Ints
    forced: Mask
    rows: Rows

    @property
    def size(self) -> int:
        return len(self.nodes)

    @property
    def pass_work(self) -> int:
        """About the work of one pass over the model."""
        return len(self.rows.entries.indices) + 10 * self.size

    @property
    def offset(self) -> int:
        return int(np.count_nonzero(self.settled))

    @cached_property
    def in_conflict(self) -> Mask:
        return frozen((self.rows.entries.degrees() + self.rows.columns.degrees())[1::2] > 0)

    def accepts(self, chosen: Mask) -> bool:
        broken = chosen[self.rows.owner] & (self.rows.offenders(chosen) > self.rows.allowance)
        return bool(chosen[self.forced].all() and not broken.any())

    def members(self, chosen: Mask) -> Mask:
        """Return the nodes of the graph that a choice stands for."""
        members = self.settled.copy()
        members[self.nodes[chosen]] = True
        return members
