"""Why a node left or joined the core between two frames.

A reason is read from the two frames and their cores, so it holds for any algorithm. Departures
are explained as a cascade, which begins with the old core placed in the new frame.

1. A changed edge is the cause only if it breaks the rule there: the node now has too many foes or
   too few friends in the old core, or is a new foe of a member who has too many.
2. When those nodes are gone, others have too few friends and follow them out, wave by wave.
3. Of the rest, some are barred from the new core by its foes. Their friends follow in turn.
4. Any that remain need each other, and left together.

An arrival is a departure with time reversed. So a changed edge is its cause only if the node
would not fit into the new core without that change.
"""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum
from functools import cached_property
from typing import NamedTuple

import numpy as np

from pncore.common import words
from pncore.common.arrays import Ints, Labels, Mask
from pncore.graph import SignedGraph

_NAMED = 3
_STILL_IN = np.iinfo(np.int64).max
_NUMBERS = ("no", "a", "two", "three", "four", "five", "six", "seven", "eight", "nine")


class Cause(Enum):
    """A kind of reason, with its wording. A word with a slash has a singular and a plural."""

    GAINED_FOES = "gained {count} foe/foes in the core, {names}"
    LOST_FRIENDS = "lost its friend/friends {names}"
    FELL_OUT = "became a foe of {names}, who can bear no more foes"
    FRIENDS_LEFT = "followed its friend/friends {names} out"
    FOES_JOINED = "gave way to {set}, which takes in its foe/foes {names}"
    CROWDED_OUT = "gave way to {set}, in which its foe/foes {names} can bear no more foes"
    DROPPED = "would still fit, but the search left it out"
    LEFT_TOGETHER = "left together with its friend/friends {names}, whom it needs"

    GAINED_FRIENDS = "gained {count} friend/friends in the core, {names}"
    LOST_FOES = "is no longer a foe of {names}"
    FRIENDS_JOINED = "came in with its friend/friends {names}"
    FOES_LEFT = "has room now that its foe/foes {names} is/are out"
    FOES_EASED = "has room now that {names} has/have lost other foes inside"
    TAKEN_IN = "would have fitted before, but the search left it out"
    JOINED_TOGETHER = "joined together with its friend/friends {names}"
    FOUNDED = "is in from the start, with its friend/friends {names}"


# What each cause of a departure becomes when time runs the other way.
_REVERSED = {
    Cause.GAINED_FOES: Cause.LOST_FOES,
    Cause.LOST_FRIENDS: Cause.GAINED_FRIENDS,
    Cause.FELL_OUT: Cause.LOST_FOES,
    Cause.FRIENDS_LEFT: Cause.FRIENDS_JOINED,
    Cause.FOES_JOINED: Cause.FOES_LEFT,
    Cause.CROWDED_OUT: Cause.FOES_EASED,
    Cause.DROPPED: Cause.TAKEN_IN,
    Cause.LEFT_TOGETHER: Cause.JOINED_TOGETHER,
}


class Reason(NamedTuple):
    """Why one node moved.

    `others` are the nodes that the cause speaks of, and `grew` says that the core is now larger.
    """

    node: int
    joined: bool
    cause: Cause
    others: Ints
    grew: bool

    def text(self, names: Labels) -> str:
        """The reason as the rest of a sentence that begins with the node's name."""
        count = len(self.others)
        wording = " ".join(
            word.split("/")[-1 if count > 1 else 0] for word in self.cause.value.split()
        )
        shown = names[self.others].tolist()
        # After a count, "and 22 more" would say it twice.
        by_example = "{count}" in wording and count > _NAMED + 1
        listed = words.listing(shown[:_NAMED] if by_example else shown, _NAMED)
        return wording.format(
            count=_NUMBERS[count] if count < len(_NUMBERS) else f"{count:,}",
            names=f"among them {listed}" if by_example else listed,
            set="a larger set" if self.grew else "another set",
        )


@dataclass(frozen=True, eq=False)
class Change:
    """The step from the frame `before` and its core `was`, to the frame `after` and its core."""

    before: SignedGraph
    after: SignedGraph
    was: Mask
    core: Mask
    p: int
    n: int
    is_first: bool = False

    def reasons(self, among: Mask | None = None, most: int | None = None) -> list[Reason]:
        """Explain the departures and then the arrivals, each in the order of its cascade.

        `among` marks the nodes to explain. With `most`, only that many are: those with most edges.
        """
        nodes = np.flatnonzero(self.was != self.core if among is None else among)
        edges = sum(layer.degrees()[nodes] for layer in (self.before.positive, self.after.positive))
        chosen = nodes[np.argsort(-edges, kind="stable")[:most]].tolist()
        chosen.sort(key=lambda node: (bool(self.core[node]), self._cascade(node).wave[node]))
        return [self.reason(node) for node in chosen]

    def reason(self, node: int) -> Reason:
        """Explain the move of a node that is in just one of the two cores."""
        joined = bool(self.core[node])
        cause, others = self._arrival(node) if joined else self._departures.explain(node)
        return Reason(node, joined, cause, others, self._grew)

    def _arrival(self, node: int) -> tuple[Cause, Ints]:
        cause, others = self._arrivals.explain(node)
        cause = Cause.FOUNDED if self.is_first else _REVERSED[cause]
        if cause is Cause.FOES_EASED and not self.core[others].all():
            return Cause.FOES_LEFT, others[~self.core[others]]
        friends = self.after.positive.neighbours(node)
        is_with_friends = cause in (Cause.FRIENDS_JOINED, Cause.JOINED_TOGETHER)
        if not is_with_friends or np.isin(others, friends).all():
            return cause, others
        # It would have come in with friends whom it has lost since, so name those it has now.
        kept = np.isin(friends, self.before.positive.neighbours(node))
        if self.core[friends[kept]].sum() < self.p <= self.was[friends].sum():
            return Cause.GAINED_FRIENDS, friends[~kept & self.core[friends]]
        return Cause.JOINED_TOGETHER, friends[self.core[friends] & ~self.was[friends]]

    def _cascade(self, node: int) -> _Cascade:
        return self._arrivals if self.core[node] else self._departures

    @cached_property
    def _departures(self) -> _Cascade:
        return _Cascade(self.before, self.was, self.after, self.core, self.p, self.n)

    @cached_property
    def _arrivals(self) -> _Cascade:
        return _Cascade(self.after, self.core, self.before, self.was, self.p, self.n)

    @cached_property
    def _grew(self) -> bool:
        return bool(self.core.sum() > self.was.sum())


class _Cascade:
    """The departures from the core `old` of the frame `before`, to the core `new` of `after`.

    `wave` numbers the leavers so that each comes after the friends whom it followed out.
    """

    def __init__(
        self, before: SignedGraph, old: Mask, after: SignedGraph, new: Mask, p: int, n: int
    ) -> None:
        self._before, self._old, self._after, self._new, self._p = before, old, after, new, p
        self._leavers = leavers = np.flatnonzero(old & ~new)
        self._friends = friends = after.positive.matrix()[leavers].astype(np.int32)
        self._causes: list[Cause] = []
        self.wave = np.full(len(old), _STILL_IN)

        foes, foes_inside = after.negative.matrix()[leavers], after.negative.degrees(new)
        new_foes = foes > before.negative.matrix()[leavers]
        self._overloaded = old & (after.negative.degrees(old) >= n)
        self._full = new & (foes_inside >= n - 1)
        lacks_friends, is_crowded = friends @ new < p, foes_inside[leavers] >= n

        # Where both rules are broken, prefer the one that also bars the node from the new core.
        self._remove(Cause.GAINED_FOES, self._overloaded[leavers] & is_crowded)
        self._remove(Cause.LOST_FRIENDS, lacks_friends & (friends @ old < p))
        self._remove(Cause.GAINED_FOES, self._overloaded[leavers])
        self._remove(Cause.FELL_OUT, new_foes @ (self._overloaded & self._full))
        self._remove_followers()
        self._remove(Cause.FOES_JOINED, is_crowded)
        self._remove(Cause.CROWDED_OUT, foes @ self._full)
        self._remove(Cause.DROPPED, ~lacks_friends)
        self._remove_followers()
        self._remove(Cause.LEFT_TOGETHER, lacks_friends)

    def explain(self, node: int) -> tuple[Cause, Ints]:
        """The cause of a node's departure, and the nodes that it speaks of."""
        old, new, wave, cause = self._old, self._new, self.wave, self._causes[self.wave[node]]
        friends, foes = self._after.positive.neighbours(node), self._after.negative.neighbours(node)
        lost = np.setdiff1d(self._before.positive.neighbours(node), friends, assume_unique=True)
        gained = np.setdiff1d(foes, self._before.negative.neighbours(node), assume_unique=True)
        return cause, {
            Cause.GAINED_FOES: gained[old[gained]],
            Cause.LOST_FRIENDS: lost[old[lost]],
            Cause.FELL_OUT: gained[self._overloaded[gained] & self._full[gained]],
            Cause.FRIENDS_LEFT: friends[wave[friends] < wave[node]],
            Cause.FOES_JOINED: foes[new[foes] & ~old[foes]],
            Cause.CROWDED_OUT: foes[self._full[foes]],
            Cause.DROPPED: foes[:0],
            Cause.LEFT_TOGETHER: friends[wave[friends] == wave[node]],
        }[cause]

    def _remove(self, cause: Cause, applies: Mask) -> bool:
        """Make a wave of those leavers still in to whom `cause` applies, if there are any."""
        nodes = self._leavers[applies & (self.wave[self._leavers] == _STILL_IN)]
        self.wave[nodes] = len(self._causes)
        self._causes.append(cause)
        return len(nodes) > 0

    def _remove_followers(self) -> None:
        # Arrivals count as friends, so a node falls only if they do not make up for its losses.
        either = self._old | self._new
        while True:
            friends_inside = self._friends @ (either & (self.wave == _STILL_IN))
            if not self._remove(Cause.FRIENDS_LEFT, friends_inside < self._p):
                return
