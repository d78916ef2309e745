"""What is left of a problem after the reductions: open nodes, and rules about them."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from pncore.arrays import Ints, Mask
from pncore.graph import Layer

# A node, and nodes of which it needs at least one.
Cut = tuple[int, Ints]


class Rules(NamedTuple):
    """While its owner is inside, at most `allowance` of the nodes in a rule's row may offend.

    Friends offend by being outside. In a `hostile` rule the row holds foes, who offend by being
    inside. Rule 2v is about v's friends and rule 2v + 1 about its foes; these rows are symmetric.
    Any further rules are cuts.
    """

    rows: Layer
    owner: Ints
    hostile: Mask
    allowance: Ints

    @staticmethod
    def from_layers(positive: Layer, negative: Layer, need: Ints, room: Ints) -> "Rules":
        """Each node wants at least `need` friends and at most `room` foes."""
        lengths = np.column_stack((positive.degrees(), negative.degrees())).ravel()
        owner, hostile = np.divmod(np.arange(len(lengths)), 2)
        about_foes = np.repeat(hostile == 1, lengths)
        listed = np.empty(len(about_foes), dtype=np.uint32)
        listed[~about_foes], listed[about_foes] = positive.indices, negative.indices
        allowance = np.column_stack((positive.degrees() - need, room)).ravel()
        return Rules(Layer(np.append(0, np.cumsum(lengths)), listed), owner, hostile == 1, allowance)

    def with_cuts(self, cuts: Sequence[Cut]) -> "Rules":
        owners, rows = zip(*cuts, strict=True)
        lengths = np.array([len(row) for row in rows])
        indptr = np.append(self.rows.indptr, self.rows.indptr[-1] + np.cumsum(lengths))
        return Rules(
            Layer(indptr, np.concatenate((self.rows.indices, *rows)).astype(np.uint32)),
            np.append(self.owner, owners),
            np.append(self.hostile, np.zeros(len(cuts), dtype=np.bool_)),
            np.append(self.allowance, lengths - 1),
        )

    def offenders(self, inside: Mask) -> Ints:
        """For each rule, how many offend it if just these nodes are inside."""
        present = self.rows.degrees(inside)
        return np.where(self.hostile, present, self.rows.degrees() - present)


@dataclass(frozen=True, eq=False)
class Model:
    """Its node i is the graph's node ``nodes[i]``.

    A choice of nodes is valid if it holds the `forced` ones and breaks no rule. With the `settled`
    nodes of the graph, which join every choice, it then makes a valid set.
    """

    settled: Mask
    nodes: Ints
    forced: Mask
    rules: Rules

    @property
    def size(self) -> int:
        return len(self.nodes)

    @property
    def extent(self) -> int:
        """About the work of one pass over the model."""
        return len(self.rules.rows.indices) + 10 * self.size

    @property
    def base(self) -> int:
        return int(np.count_nonzero(self.settled))

    @property
    def in_conflict(self) -> Mask:
        return self.rules.rows.degrees()[1::2] > 0

    def accepts(self, chosen: Mask) -> bool:
        broken = chosen[self.rules.owner] & (self.rules.offenders(chosen) > self.rules.allowance)
        return bool(chosen[self.forced].all() and not broken.any())

    def members(self, chosen: Mask) -> Mask:
        """The nodes of the graph that a choice stands for."""
        members = self.settled.copy()
        members[self.nodes[chosen]] = True
        return members
