"""Cut time into periods, and say which periods each row belongs to."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

import numpy as np

from pncore.common.arrays import Floats, Ints, Mask
from pncore.common.messages import advise
from pncore.errors import PncoreError
from pncore.metadata.history import History

CALENDAR_UNITS = ("day", "week", "month", "quarter", "year")
UNITS = (*CALENDAR_UNITS, "value")
MOST_FRAMES = 2000

_DAY = 86_400
# 1 January 1970 was a Thursday, and weeks start on Monday.
_DAYS_INTO_WEEK = 3
_YEARS = (1000, 2999)


@dataclass(frozen=True, eq=False)
class Periods:
    """The periods that a history's times are cut into, and where each of its rows falls.

    A row counts from period `first` to period `last`, if it is marked in `timed`. An open end
    reaches the first or the last period.
    """

    names: tuple[str, ...]
    timed: Mask
    first: Ints
    last: Ints


class _Scale(NamedTuple):
    """Numbers the periods consecutively, and names them."""

    number: Callable[[Floats], Floats | Ints]
    name: Callable[[int], str]


def cut(history: History, every: str) -> Periods:
    """The periods from the first time to the last, those without rows included."""
    timed, times = timed_rows(history), distinct_times(history)
    scale, count = _scale(history, every, times), period_count(history, every, times)
    if count > MOST_FRAMES:
        raise PncoreError(
            f"A frame for every {unit_name(every)} makes {count:,} frames, and the most is "
            f"{MOST_FRAMES:,}. " + _coarser(history, times)
        )
    origin = int(scale.number(times[:1])[0])

    def place(moments: Floats) -> Ints:
        inside = np.clip(np.where(timed, moments, times[0]), times[0], times[-1])
        return (scale.number(inside) - origin).astype(np.int32)

    first = place(history.start)
    last = first if history.end is None else place(history.end)
    return Periods(tuple(scale.name(origin + i) for i in range(count)), timed, first, last)


def timed_rows(history: History) -> Mask:
    """The rows that can be placed in time."""
    if history.end is None:
        return np.isfinite(history.start)
    return (history.start <= history.end) & (history.start < np.inf) & (history.end > -np.inf)


def distinct_times(history: History) -> Floats:
    """Every time that a row names, ascending. There is at least one, or else an error."""
    timed = timed_rows(history)
    times = history.start[timed]
    if history.end is not None:
        times = np.append(times, history.end[timed])
    times = np.sort(times[np.isfinite(times)])
    if not len(times):
        where = f" in the column {history.column!r}" if history.column else ""
        raise PncoreError(f"No edge has a readable time{where}, so there are no periods.")
    return times[np.append(True, np.diff(times) != 0)]


def period_count(history: History, every: str, times: Floats) -> int:
    first, last = _scale(history, every, times).number(times[[0, -1]])
    return int(last - first) + 1


def units_for(history: History, times: Floats) -> list[str]:
    """The periods that suit these times, from fine to coarse, and last "value"."""
    if history.calendar:
        finest = history.unit or ("month" if history.period_names else UNITS[0])
        return list(UNITS[UNITS.index(finest) if finest in UNITS else 0 :])
    if history.period_names:
        return ["year", "value"] if history.period_times and _are_years(times) else ["value"]
    span = float(times[-1] - times[0])
    power = math.floor(math.log10(span)) if span else 0
    steps = [factor * 10.0**exponent for exponent in (power - 2, power - 1) for factor in (1, 2, 5)]
    # A step is of use only if it joins some times.
    joining = [_number_name(step) for step in steps if span / step + 1 < len(times) * 0.75]
    return [*(["year"] if _are_years(times) else []), *joining, "value"]


def unit_name(every: str) -> str:
    """
    >>> unit_name("month"), unit_name("value"), unit_name("10")
    ('month', 'time value', 'span of 10')
    """
    return {"value": "time value"}.get(every, every) if every in UNITS else f"span of {every}"


def _coarser(history: History, times: Floats) -> str:
    for unit in units_for(history, times):
        if (count := period_count(history, unit, times)) <= MOST_FRAMES:
            return advise("Choose a coarser period: {every}", every=unit) + f" makes {count:,}."
    return "Check the earliest and the latest times, which lie very far apart."


def _scale(history: History, every: str, times: Floats) -> _Scale:
    if every == "value" or (every == history.unit and not history.calendar):
        name = _value_namer(history, times)
        return _Scale(lambda moments: np.searchsorted(times, moments), lambda i: name(times[i]))
    if every in CALENDAR_UNITS and history.calendar:
        return _CALENDAR[every]
    if every == "year" and _are_years(times):
        return _Scale(np.floor, str)
    step = _step(every)
    if step is None or history.calendar:
        kind = "named periods" if history.period_names else "plain numbers"
        kind = "dates" if history.calendar else kind
        raise PncoreError(
            f"The times are {kind}, which cannot be cut into periods by {every!r}. "
            + advise("Give {every}")
            + f" one of {', '.join(units_for(history, times))}."
        )
    # Rounded first, or 0.3 would fall short of three steps of 0.1.
    return _Scale(
        lambda moments: np.floor(np.round(moments / step, 9)), lambda i: _number_name(i * step)
    )


def _step(every: str) -> float | None:
    try:
        return step if 1e-12 < (step := float(every)) < math.inf else None
    except ValueError:
        return None


def _are_years(times: Floats) -> bool:
    return bool(_YEARS[0] <= times[0] and times[-1] <= _YEARS[1])


def _number_name(number: float) -> str:
    return f"{number:.0f}" if float(number).is_integer() else f"{number:.15g}"


def _value_namer(history: History, times: Floats) -> Callable[[float], str]:
    if names := history.names_by_time():
        return lambda time: names.get(time) or _number_name(time)
    if not history.calendar:
        return _number_name
    if scale := _CALENDAR.get(history.unit):
        periods = dict(zip(times.tolist(), scale.number(times).tolist(), strict=True))
        if len(set(periods.values())) == len(times):
            return lambda time: scale.name(periods[time])
    # As short as tells all the times apart, and leaves nothing out.
    moments = np.round(times * 1e6).astype("datetime64[us]")
    unit = next(
        unit
        for unit in ("D", "m", "s", "ms", "us")
        if (moments.astype(f"datetime64[{unit}]") == moments).all()
    )
    return lambda time: str(
        np.datetime64(round(time * 1e6), "us").astype(f"datetime64[{unit}]")
    ).replace("T", " ")


def _days(seconds: Floats) -> Ints:
    return np.floor(seconds / _DAY).astype(np.int64)


def _months(seconds: Floats) -> Ints:
    return _days(seconds).astype("datetime64[D]").astype("datetime64[M]").astype(np.int64)


def _week_name(week: int) -> str:
    """As ISO 8601 has it: a week belongs to the year of its Thursday."""
    thursday = np.datetime64(7 * week, "D").item()
    if not isinstance(thursday, date):
        return str(np.datetime64(7 * week - _DAYS_INTO_WEEK, "D"))
    year, number, _ = thursday.isocalendar()
    return f"{year}-W{number:02}"


_CALENDAR = {
    "day": _Scale(_days, lambda day: str(np.datetime64(day, "D"))),
    "week": _Scale(lambda seconds: (_days(seconds) + _DAYS_INTO_WEEK) // 7, _week_name),
    "month": _Scale(_months, lambda month: str(np.datetime64(month, "M"))),
    "quarter": _Scale(
        lambda seconds: _months(seconds) // 3, lambda i: f"{1970 + i // 4}-Q{i % 4 + 1}"
    ),
    "year": _Scale(lambda seconds: _months(seconds) // 12, lambda year: str(1970 + year)),
}
