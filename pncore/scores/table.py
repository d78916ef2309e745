"""The scores that a network was made from, which travel beside its graph."""

from __future__ import annotations

import hashlib
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from pncore.common.arrays import Floats, Ints, Mask
from pncore.metadata.history import History
from pncore.scores.profiles import Profiles
from pncore.scores.signing import Signing
from pncore.scores.similarity import SIMILARITIES

# What the numbers are. A "score" stands on a row of the file. The others are similarities,
# computed once for each pair.
KINDS = ("score", *SIMILARITIES)


@dataclass(frozen=True, eq=False)
class Scores:
    """Row i says that node `source[i]` gives node `target[i]` the score `value[i]`.

    The rows are in the file's order, with those that earn no sign, but without loops and NaN.
    A sign that was written as a word is an infinite score, beyond any cut-off. A similarity has one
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
    profiles: Profiles | None = None

    @property
    def is_directed(self) -> bool:
        """Whether rows have a direction, so that a pair may have several."""
        return self.kind not in SIMILARITIES

    @cached_property
    def fingerprint(self) -> str:
        """A hash of the rows, and of how they are signed and worded."""
        digest = hashlib.sha256(f"{self.kind} {self.items} {self.signing!r}".encode())
        times = (self.times.start, self.times.end) if self.times else ()
        for array in (self.source, self.target, self.value, self.shared, *times):
            digest.update(b"" if array is None else np.ascontiguousarray(array).data)
        return digest.hexdigest()[:32]

    @cached_property
    def node_count(self) -> int:
        """One more than the greatest node number."""
        return int(max(self.source.max(initial=-1), self.target.max(initial=-1))) + 1

    @cached_property
    def is_graded(self) -> bool:
        """Whether the numbers say more than a sign does."""
        numbers = self.value[np.isfinite(self.value)]
        sides = (numbers[numbers > 0], numbers[numbers < 0])
        return not self.is_directed or any((side != side[:1]).any() for side in sides)

    @property
    def is_reciprocal(self) -> bool:
        """Whether some pair has rows in both directions."""
        return self._repeats[0]

    @property
    def is_contested(self) -> bool:
        """Whether some pair has rows with different scores."""
        return self._repeats[1]

    @property
    def is_symmetric(self) -> bool:
        """Whether the directions say nothing: no pair has two, or every pair has equal ones."""
        return self._repeats[2]

    @cached_property
    def _repeats(self) -> tuple[bool, bool, bool]:
        if not self.is_directed:
            return False, False, True
        pair = pair_keys(self.source, self.target)
        order = np.argsort(pair)
        again, value = np.diff(pair[order]) == 0, self.value[order]
        forward = (self.source < self.target)[order]
        returned = again & (forward[1:] != forward[:-1])
        # A computed matrix may differ from its mirror image in the last digits.
        contested = bool((again & ~np.isclose(value[1:], value[:-1], rtol=1e-9, atol=0)).any())
        mirrored = not contested and 2 * np.count_nonzero(returned) >= len(pair)
        return bool(returned.any()), contested, bool(mirrored or not returned.any())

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

    def _with_ends(self, number: Ints, profiles: Profiles | None) -> Scores:
        source, target = number[self.source], number[self.target]
        times = self.times and replace(self.times, source=source, target=target)
        return replace(self, source=source, target=target, times=times, profiles=profiles)


def pair_keys(source: Ints, target: Ints, *, ordered: bool = False) -> Ints:
    """A number for each row that is equal for equal pairs: one end in each half of its bits."""
    if not ordered:
        source, target = np.minimum(source, target), np.maximum(source, target)
    return source.astype(np.int64) << 32 | target
