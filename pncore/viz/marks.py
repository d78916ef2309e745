"""This module says how each kind of node and edge looks.

Kinds differ in shape as well as in colour.
"""

import math
from dataclasses import dataclass
from enum import Enum, IntEnum
from typing import Literal, NamedTuple

import numpy as np
from PIL import ImageColor


class Colour(NamedTuple):
    light: str
    dark: str


POSITIVE = Colour("#2B6FD6", "#5B9BFF")
NEGATIVE = Colour("#D92B2B", "#FF5D5D")
BACKGROUND = Colour("#FFFFFF", "#0E1117")
TEXT = Colour("#22252E", "#F2F3F5")

GREEN = Colour("#0B7A68", "#35D0B0")
GREY = Colour("#8A909C", "#7C8494")
ORANGE = Colour("#EE8100", "#FFAA33")
PURPLE = Colour("#8A2BD0", "#CB94FF")
CRIMSON = Colour("#B3123F", "#FF6E96")

# The map's discs, and their rims.
DISC = Colour("#F6F7F9", "#202124")
RIM = Colour("#B9BEC9", "#4D515A")

# For attributes: categories, what is left over or missing, and numbers from low to high.
# Green and orange come last, since they would be read as "member" and "removed".
CATEGORIES = [
    Colour("#2FA7DB", "#6FD0FA"),
    Colour("#85501E", "#C58F5E"),
    Colour("#D6408F", "#FF7AB8"),
    Colour("#8FA800", "#CBE04A"),
    Colour("#7B3FC4", "#B88CFF"),
    Colour("#1F3480", "#E4E9FF"),
    Colour("#EE8100", "#FFAA33"),
    Colour("#0B7A68", "#35D0B0"),
]
NEUTRALS = [Colour("#6F7683", "#9AA1AF"), Colour("#B4B9C3", "#565D6C")]
RAMP = [
    Colour("#E3C412", "#6B4FB0"),
    Colour("#7FC241", "#4A78C2"),
    Colour("#22A884", "#26A3AD"),
    Colour("#2A788E", "#3FC98A"),
    Colour("#414487", "#A2DF4B"),
    Colour("#440154", "#FDE725"),
]


def _polygon(corners: int, reach: float, turn: float, inner: float) -> list[tuple[float, float]]:
    angles = [math.radians(turn + 360 * i / corners) for i in range(corners)]
    radii = [inner if i % 2 else reach for i in range(corners)]
    return [(r * math.sin(a), -r * math.cos(a)) for a, r in zip(angles, radii, strict=True)]


# Corners of each shape but the circle, sized to look as large as a circle of radius 1.
OUTLINES = {
    "square": _polygon(4, 1.25, 45, 1.25),
    "diamond": _polygon(4, 1.3, 0, 1.3),
    "up": _polygon(3, 1.4, 0, 1.4),
    "down": _polygon(3, 1.4, 180, 1.4),
    "star": _polygon(10, 1.5, 0, 0.7),
}


class Presence(IntEnum):
    """An edge is as strong as the weaker of its two ends."""

    HIDDEN = 0
    GHOST = 1
    FADED = 2
    FULL = 3


@dataclass(frozen=True)
class Look:
    """A look is the shape, colour and weight of one kind of node, and its legend's text."""

    legend: str
    shape: Literal["circle", "square", "diamond", "up", "down", "star"]
    colour: Colour
    presence: Presence = Presence.FULL
    scale: float = 1.0
    hollow: bool = False
    # Labelled first and never tiny, so that it can be found in a crowd.
    stands_out: bool = False
    # Counted on the map's labels, as in "385 of 1,361".
    inside: bool = False
    # It marks the members of a further core.
    further: bool = False


def _further(legend: str, colour: Colour) -> Look:
    return Look(legend, "square", colour, inside=True, further=True)


class Mark(Enum):
    """Marks are the kinds of node, in the order in which they are painted."""

    HIDDEN = Look("", "circle", GREY, Presence.HIDDEN)
    GHOST = Look("removed earlier", "circle", GREY, Presence.GHOST, 0.6, hollow=True)
    OUTSIDE = Look("outside", "circle", GREY, Presence.GHOST, 0.6, hollow=True)
    PEELED = Look("lost to the p-core", "circle", GREY, Presence.GHOST, 0.6, hollow=True)
    FOE = Look("foe outside", "square", NEGATIVE, Presence.GHOST, 0.6, hollow=True)
    NODE = Look("node", "circle", GREEN, inside=True)
    MEMBER = Look("member", "circle", GREEN, inside=True)
    ALWAYS = Look("always in", "circle", GREEN, inside=True)
    REMOVED = Look("removed for conflicts", "diamond", ORANGE, Presence.FADED)
    CORE_2 = _further("core 2", CATEGORIES[4])
    CORE_3 = _further("core 3", CATEGORIES[2])
    CORE_4 = _further("core 4", CATEGORIES[0])
    CORE_5 = _further("core 5", CATEGORIES[1])
    CORE_6 = _further("core 6", CATEGORIES[5])
    CORE_7 = _further("core 7", CATEGORIES[3])
    LATER_CORE = _further("a later core", NEUTRALS[0])
    UNDECIDED = Look("undecided", "square", TEXT, scale=0.85, hollow=True)
    SOMETIMES = Look("sometimes in", "up", PURPLE)
    KEY = Look("key node", "square", CRIMSON, inside=True)
    SHORT = Look("too few friends", "down", ORANGE, scale=1.1)
    FOLLOWER = Look("follower", "down", ORANGE, scale=1.15, stands_out=True)
    LEFT = Look("left", "down", CRIMSON, Presence.FADED, 1.15, stands_out=True)
    JOINED = Look("joined", "up", PURPLE, scale=1.15, stands_out=True, inside=True)
    BANNED = Look("banned", "square", TEXT, Presence.FADED, hollow=True, stands_out=True)
    KEPT = Look("kept", "star", PURPLE, scale=1.4, stands_out=True, inside=True)
    CHOSEN = Look("chosen", "star", PURPLE, scale=1.5, stands_out=True)
    QUERY = Look("query", "star", PURPLE, scale=1.5, stands_out=True, inside=True)

    @property
    def code(self) -> int:
        return list(Mark).index(self)


def legible_on(colour: str) -> str:
    """Return black or white, whichever contrasts more with a colour. That is 4.5 to 1 at least.

    >>> legible_on("#2FA4DD"), legible_on("#85501F")
    ('black', 'white')
    """
    shares = np.array(ImageColor.getrgb(colour)[:3]) / 255
    # This is WCAG's relative luminance, and the value at which the two contrasts are equal.
    linear = np.where(shares > 0.04045, ((shares + 0.055) / 1.055) ** 2.4, shares / 12.92)
    return "black" if linear @ (0.2126, 0.7152, 0.0722) > 0.179 else "white"


def core_mark(number: int) -> Mark:
    """Return the mark of the members of a core, which is numbered from 1."""
    marks = [Mark.MEMBER, *(mark for mark in Mark if mark.value.further)]
    return marks[min(number, len(marks)) - 1]


@dataclass(frozen=True)
class Stroke:
    """A marked edge is drawn over the others: in its sign's colour, unless it has its own."""

    legend: str
    width: float
    colour: Colour | None = None
    halo: Colour | None = None
    dotted: bool = False


class EdgeMark(Enum):
    ENDED = Stroke("ended", 1.4, colour=GREY, dotted=True)
    NEW = Stroke("new", 3.0)
    FLIPPED = Stroke("changed sign", 3.0, halo=Colour("#FFD84D", "#8A7420"))


LAYERS = ((POSITIVE, "friends (+)"), (NEGATIVE, "foes (−)"))
# On the map: a dot's radius as a share of its room, and the opacities of what is faint there.
DOT_FILL, GHOST_OPACITY = 0.72, 0.5
BAND_OPACITY = (0.3, 0.4)  # on a light and on a dark ground


def edge_opacity(presence: Presence, hostile: bool, ink: float) -> float:
    """Return an edge's opacity, which is lower the more edges there are.

    `ink` is the total length of those that are at least as strong, in widths of the drawing.
    """
    full = min(0.85, ((45 if hostile else 22) / max(ink, 1)) ** 0.7)
    return full * {Presence.FULL: 1.0, Presence.FADED: 0.5, Presence.GHOST: 0.28}[presence]
