"""This module defines a reading of a time column, and the cells from which readings are made."""

from dataclasses import dataclass, field
from datetime import UTC, datetime
from functools import cached_property

import numpy as np
import pyarrow as pa

from pncore.common.arrays import Floats, Ints, Mask
from pncore.io.guesses import Alternative, Guess
from pncore.io.log import quoted
from pncore.io.options import ReadOptions
from pncore.io.spelling.dates import DAY, full_year, month_name
from pncore.io.spelling.numbers import matches, numbers
from pncore.io.spelling.vocabulary import tokens

_MISSING = (
    r"(?i)^(\*|-*|[–—?.]|na|nat|#?n/a|n\.a\.|<na>|nan|null|\\n|none|unknown|[+-]?inf(inity)?)$"
)
_OPEN = r"(?i)^(open|now|present|on-?going|current|today|active|to date|continuing|∞|\.\.+|…)$"
_PLANNED_YEARS = 10  # how far ahead a year of two digits may lie


@dataclass(eq=False)
class Cells:
    """The distinct texts of a time column and of its end column, in order of first appearance."""

    name: str
    values: pa.Array
    starts: Ints  # for each row, the place of its time among `values`
    ends: Ints | None
    options: ReadOptions

    @cached_property
    def numbers(self) -> Floats:
        """Each value as a finite number, or NaN."""
        found = numbers(self.values)
        return np.where(np.isinf(found), np.nan, found)

    @cached_property
    def is_blank(self) -> Mask:
        """Where a value says that there is no time, or that an interval is open."""
        blank, worded = np.zeros(len(self.values), np.bool_), np.isnan(self.numbers)
        pattern = _MISSING if self.ends is None else f"{_MISSING}|{_OPEN}"
        blank[worded] = matches(self.values.filter(worded), pattern)
        return blank

    @cached_property
    def is_start(self) -> Mask:
        """Where a value stands in the time column, and not only among the ends."""
        return np.bincount(self.starts, minlength=len(self.values)) > 0

    def share_read(self, times: Floats) -> float:
        """Return the share of the filled cells to which a reading gives a time."""
        codes = self.starts if not self.is_blank[self.starts].all() else self.ends
        counts = np.bincount(self.starts if codes is None else codes, minlength=len(times))
        counts[self.is_blank] = 0
        return float(counts[~np.isnan(times)].sum() / max(counts.sum(), 1))

    def is_titled(self, *words: str) -> bool:
        """Say whether the column's name holds one of these words."""
        return any(word in words for word in tokens(self.name))

    def text(self, place: int | np.integer) -> str:
        """Return one value, quoted for a message."""
        return quoted(self.values[int(place)].as_py())


@dataclass(eq=False)
class Reading:
    """One way to read a time column, with the weight of the evidence for it.

    A reading that weighs 2 less than the best is not plausible. One that weighs 1 less is.
    """

    dates: str  # the value of the option `dates` that asks for it
    kind: str  # what the column holds, such as "dates with the day first"
    times: Floats  # for each value, NaN where it gives none
    weight: float = 0
    calendar: bool = False
    unit: str = ""  # the period of the calendar that each time stands for, if any
    names: dict[float, str] = field(default_factory=dict)  # of the periods, by their time
    offsets: Floats | None = None  # seconds ahead of UTC, NaN where a value names no zone
    guesses: list[Guess] = field(default_factory=list)  # further choices that it rests on

    def shown(self, time: float) -> str:
        """Write a time out, so that a message shows how it was understood."""
        if time in self.names:
            return quoted(self.names[time])
        return in_words(time, self.unit) if self.calendar else f"{time:.15g}"


def in_words(seconds: float, unit: str = "") -> str:
    """Write a moment out.

    >>> in_words(0, "month"), in_words(90_000)
    ('January 1970', '2 January 1970 01:00')
    """
    if not abs(seconds) < 3e11:
        return f"{seconds:.15g}"
    moment = np.datetime64(int(seconds // 1), "s")
    date, clock = str(moment).split("T")
    year, month, day = date.rsplit("-", 2)
    text = f"{month_name(int(month))} {int(year)}"
    if unit == "month":
        return text
    return f"{int(day)} {text} {clock[:5]}" if seconds % DAY else f"{int(day)} {text}"


def this_year() -> int:
    """Return the current year, after which dates are unlikely."""
    return datetime.now(UTC).year


def century_for(years: dict[str, str], cells: Cells) -> tuple[int, list[Guess]]:
    """Find the first of the hundred years in which the years of two digits fall.

    `years` has a quoted example for each such year. They lie on a circle, which is cut at about
    the present, unless the file leaves a far wider gap elsewhere, as the years 14 to 45 do.
    """
    if cells.options.century is not None or not years:
        return cells.options.century or this_year() - 97, []
    usual = sorted({full_year(year, this_year() - 97) for year in years})
    gaps = np.diff(usual, prepend=usual[-1] - 100)
    widest = int(np.argmax(gaps))
    tight = usual[widest]
    if tight + 100 - gaps[widest] > this_year() + _PLANNED_YEARS:
        tight -= 100
    first, other = (tight, usual[0]) if gaps[widest] > 2 * gaps[0] else (usual[0], tight)
    last = max(full_year(year, first) for year in years)
    # A century that only lies near the present is a doubt too, if the years reach beyond it.
    is_plausible = (other != first and first != tight) or last > this_year() + 2
    if other == first or last > this_year() + 2:
        other = first - 100 if first >= 2000 else first + 100
    is_plausible |= first != usual[0] and len(usual) < 10 and last <= this_year()
    example = next(iter(years))
    guess = Guess(
        "century",
        f"Two-digit years lie from {first} to {last}" if last > first else f"The year is {first}",
        f"{years[example]} is in {full_year(example, first)}",
        (Alternative(f"years from {other} on", {"century": int(other)}, bool(is_plausible)),),
    )
    return int(first), [guess]
