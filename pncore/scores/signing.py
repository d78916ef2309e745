"""The choices that turn scores into signs: two cut-offs, a conflict rule, and mutuality."""

from __future__ import annotations

from dataclasses import dataclass, field
from math import isfinite
from numbers import Real

import numpy as np

from pncore.common.arrays import Floats, Ints
from pncore.common.messages import advise, mention
from pncore.errors import PncoreError

CONFLICT_RULES = {
    "both": "one edge of each sign",
    "latest": "the sign with the greatest time",
    "first": "the sign of the first row",
    "last": "the sign of the last row",
    "negative": "the negative sign",
    "sum": "the sign that the sum of the scores earns",
    "mean": "the sign that the mean of the scores earns",
}
# These rules join a pair's scores before the cut-offs judge them. The others choose among signs.
COMBINING_RULES = ("sum", "mean")
# A score this near to a cut-off reaches it.
TOLERANCE = 1e-9


@dataclass(frozen=True)
class Cutoffs:
    """The scores from which a pair are friends, and up to which they are foes.

    A cut-off that is `strict` must be passed, and not only reached. That is how a plain sign is
    read: by default any score above 0 is positive, any below is negative, and 0 is no edge.

    >>> Cutoffs.of(2, -2).signs(np.array([-2.0, -1.0, 0.0, 3.0])).tolist()
    [-1, 0, 0, 1]
    """

    friend_at: float = 0.0
    foe_at: float = 0.0
    strict_friend: bool = True
    strict_foe: bool = True

    def __post_init__(self) -> None:
        touch = self.foe_at == self.friend_at and not (self.strict_friend or self.strict_foe)
        if self.foe_at > self.friend_at or touch:
            raise PncoreError(
                f"The cut-off for friends ({self.friend_at:g}) must be above that for foes "
                f"({self.foe_at:g}). " + advise("Give both, with {friend_at} and {foe_at}.")
            )

    @staticmethod
    def of(friend_at: float, foe_at: float) -> Cutoffs:
        """Both cut-offs as a user gives them, so that a score which reaches one counts."""
        return Cutoffs().moved(friend_at, foe_at)

    @staticmethod
    def around(midpoint: float, threshold: float) -> Cutoffs:
        """The cut-offs that lie `threshold` to either side of `midpoint`."""
        strict = not threshold
        return Cutoffs(float(midpoint + threshold), float(midpoint - threshold), strict, strict)

    def moved(self, friend_at: float | None, foe_at: float | None) -> Cutoffs:
        """These cut-offs, with those that are not None in place of their own."""
        for option, number in (("friend_at", friend_at), ("foe_at", foe_at)):
            if number is not None and not (isinstance(number, Real) and isfinite(number)):
                raise PncoreError(mention(option) + f" must be a number, not {number!r}.")
        return Cutoffs(
            self.friend_at if friend_at is None else float(friend_at),
            self.foe_at if foe_at is None else float(foe_at),
            self.strict_friend and friend_at is None,
            self.strict_foe and foe_at is None,
        )

    def side(self, sign: int) -> tuple[float, bool]:
        """The cut-off for friends (1) or for foes (-1), and whether it is strict."""
        return (self.friend_at, self.strict_friend) if sign > 0 else (self.foe_at, self.strict_foe)

    def signs(self, scores: Floats, noise: Floats | float = 0.0) -> Ints:
        """For each score 1, -1, or 0 for no edge. `noise` is the rounding error of a sum."""
        # On a very fine scale, the tolerance may not swallow the gap between the cut-offs.
        slack = min(TOLERANCE, (self.friend_at - self.foe_at) / 1000) + noise
        high, low = self.friend_at, self.foe_at
        friendly = scores > high + noise if self.strict_friend else scores >= high - slack
        hostile = scores < low - noise if self.strict_foe else scores <= low + slack
        return friendly.astype(np.int8) - hostile

    def __str__(self) -> str:
        """
        >>> print(Cutoffs().moved(2, None))
        friends at 2 or more, foes below 0
        """
        high, low = f"{self.friend_at:.10g}", f"{self.foe_at:.10g}"
        friends = f"above {high}" if self.strict_friend else f"at {high} or more"
        foes = f"below {low}" if self.strict_foe else f"at {low} or less"
        return f"friends {friends}, foes {foes}"


@dataclass(frozen=True)
class Signing:
    """All that decides the edges, once the scores are known.

    `conflicts` is a key of `CONFLICT_RULES`. With `mutual`, each direction of a pair is settled by
    itself; the pair are friends if both are positive, and foes if either is negative.
    """

    cutoffs: Cutoffs = field(default_factory=Cutoffs)
    conflicts: str = "both"
    mutual: bool = False

    def __post_init__(self) -> None:
        if self.conflicts not in CONFLICT_RULES:
            rules = ", ".join(CONFLICT_RULES)
            raise PncoreError(
                mention("conflicts") + f" must be one of {rules}, not {self.conflicts!r}."
            )

    @property
    def combines(self) -> bool:
        return self.conflicts in COMBINING_RULES
