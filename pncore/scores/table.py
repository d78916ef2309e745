"""The scores that a network was made from, which travel beside its graph."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Protocol, Self

import numpy as np

from pncore.common.arrays import Floats, Ints, Mask
from pncore.metadata.history import History
from pncore.scores.signing import Signing

# What the numbers are. A "sign" is 1, -1 or 0 and came from words; a "score" is any number on a
# row; the others are similarities, computed once for each pair.
SIMILARITIES = ("agreement", "pearson", "spearman")
KINDS = ("sign", "score", *SIMILARITIES)


class NodeProfiles(Protocol):
    """The values from which similarities were computed, so that a timeline can compute more."""

    def among(self, members: Mask) -> Self:
        """The profiles of the members, renumbered as in the subgraph."""

    def renumbered(self, number: Ints, node_count: int) -> Self:
        """The same profiles in a larger graph, where node v has become `number[v]`."""


@dataclass(frozen=True, eq=False)
class Scores:
    """Row i says that node `source[i]` gives node `target[i]` the score `value[i]`.

    The rows are in the file's order, with those that earn no sign, but without loops and NaN.
    Among numbers, a sign that was written as a word is an infinite score. A similarity has one
    row for each pair, and `shared` counts the `items` on which it rests. `times` has an entry
    for every row; its signs are not used. `signing` made the graph that these scores belong to.
    """

    source: Ints
    target: Ints
    value: Floats
    kind: str = "score"
    signing: Signing = field(default_factory=Signing)
    shared: Ints | None = None
    items: str = "item"  # in the singular, such as "vote"
    times: History | None = None
    profiles: NodeProfiles | None = None

    @property
    def is_directed(self) -> bool:
        """Whether rows have a direction, so that a pair may have several."""
        return self.kind not in SIMILARITIES

    @cached_property
    def finite_value(self) -> Floats:
        """`value`, in which a word counts as the most extreme number of its sign."""
        is_finite = np.isfinite(self.value)
        if is_finite.all():
            return self.value
        numbers = self.value[is_finite]
        low, high = numbers.min(initial=0), numbers.max(initial=0)
        return np.clip(self.value, low or -1, high or 1)

    def rows(self, chosen: Mask | Ints) -> Scores:
        """Only these rows."""
        return replace(
            self,
            source=self.source[chosen],
            target=self.target[chosen],
            value=self.value[chosen],
            shared=None if self.shared is None else self.shared[chosen],
            times=self.times and self.times.rows(chosen),
        )

    def among(self, members: Mask) -> Scores:
        """The rows between members, renumbered as in the subgraph."""
        inside = self.rows(members[self.source] & members[self.target])
        number = (np.cumsum(members) - 1).astype(np.int32)
        return inside._with_ends(number, self.profiles and self.profiles.among(members))

    def renumbered(self, number: Ints, node_count: int) -> Scores:
        """The same rows in a larger graph, where node v has become `number[v]`."""
        profiles = self.profiles and self.profiles.renumbered(number, node_count)
        return self._with_ends(number, profiles)

    def _with_ends(self, number: Ints, profiles: NodeProfiles | None) -> Scores:
        source, target = number[self.source], number[self.target]
        times = self.times and replace(self.times, source=source, target=target)
        return replace(self, source=source, target=target, times=times, profiles=profiles)
