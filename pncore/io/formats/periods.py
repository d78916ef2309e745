"""This module works out when an edge exists, for the formats that say so.

Each span of an edge becomes one row with a start and an end.
"""

from bisect import bisect_right
from collections.abc import Iterator, Mapping, Sequence
from datetime import UTC, datetime, timedelta
from itertools import pairwise
from math import inf, isinf
from typing import NamedTuple

from pncore.io.table import EdgeTable

START, END = "start", "end"
INSTANT = 1e-6  # what a span loses where it leaves out its bound
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)


class Span(NamedTuple):
    """A span is a stretch of time that includes both of its bounds."""

    start: float = -inf
    end: float = inf

    def cells(self, calendar: bool = False) -> dict[str, str]:
        """Write the bounds as the cells of a row, and as dates if they are in the `calendar`."""
        return {START: _written(self.start, calendar), END: _written(self.end, calendar)}


ALWAYS = [Span()]


def _written(time: float, calendar: bool) -> str:
    if isinf(time):
        return ""
    if calendar and -6e10 < time < 2e11:
        return (_EPOCH + timedelta(seconds=time)).isoformat().removesuffix("T00:00:00+00:00")
    return f"{time:.6f}".rstrip("0").rstrip(".")


def declare_periods(table: EdgeTable, start: str = START, end: str = END) -> EdgeTable:
    """Mark two columns of a table as the start and the end of its edges."""
    table.declared |= {"time": start, "until": end}
    table.in_periods = True
    return table


def within(spans: list[Span], *lifetimes: list[Span]) -> list[Span]:
    """Cut an edge's spans to its nodes' lifetimes. If nothing is left, its own spans stand."""
    common = spans
    for lifetime in lifetimes:
        if lifetime is not ALWAYS:
            common = overlap(common, lifetime)
    return common or spans


def overlap(first: Sequence[Span], second: Sequence[Span]) -> list[Span]:
    """Return the stretches of time that lie in both lists."""
    return [span for span, _ in _overlaps(sorted(first), sorted(second))]


def _overlaps(first: Sequence[Span], second: Sequence[Span]) -> Iterator[tuple[Span, int]]:
    """Yield the common parts of two ascending lists, each with its place in the first."""
    i = j = 0
    while i < len(first) and j < len(second):
        common = Span(max(first[i].start, second[j].start), min(first[i].end, second[j].end))
        if common.start <= common.end:
            yield common, i
        i, j = (i + 1, j) if first[i].end <= second[j].end else (i, j + 1)


def changes(
    lifetime: list[Span], values: Mapping[str, list[tuple[Span, str]]]
) -> list[tuple[Span, dict[str, str]]]:
    """Return the spans in which no value changes, and at least one is given."""
    timelines = {
        name: sorted(given, key=lambda one: one[0].start) for name, given in values.items()
    }
    spans = [span for given in timelines.values() for span, _ in given]
    cuts = sorted({span.start for span in spans} | {span.end + INSTANT for span in spans} | {inf})
    steady: list[Span] = []
    states: list[dict[str, str]] = []
    for start, following in pairwise(cuts):
        state = {name: _value_at(start, given) for name, given in timelines.items()}
        if steady and states[-1] == state:
            steady[-1] = Span(steady[-1].start, following - INSTANT)
        else:
            steady.append(Span(start, following - INSTANT))
            states.append(state)
    steady = [Span(round(start, 6), round(end, 6)) for start, end in steady]
    given = [place for place, state in enumerate(states) if any(state.values())]
    alive = _overlaps([steady[place] for place in given], sorted(lifetime))
    found = [(span, states[given[place]]) for span, place in alive]
    return found or [(steady[place], states[place]) for place in given]


def _value_at(time: float, given: list[tuple[Span, str]]) -> str:
    place = bisect_right(given, time, key=lambda one: one[0].start) - 1
    return given[place][1] if place >= 0 and time <= given[place][0].end else ""
