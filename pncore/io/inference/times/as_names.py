"""This module reads a time column as named periods, and finds their order.

The order is the user's if one is given, else that of the names' meaning, else that of their first
appearance in the file. Periods that have a year keep their place in the calendar.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from pncore.common.arrays import Floats, Ints
from pncore.common.messages import advise, mention
from pncore.io.guesses import Alternative, Guess
from pncore.io.inference.times.reading import Cells, Reading, century_for
from pncore.io.log import quoted
from pncore.io.report import ChoiceNeeded
from pncore.io.spelling import period_names
from pncore.io.spelling.dates import full_year, midnight
from pncore.io.spelling.period_names import Dated, Key

MOST_NAMES = 2000
# The weights of names that any words would give, and of those that any dates would give too.
BY_APPEARANCE, BY_NUMBERS = -9, -6
_MOST_IN_ADVICE = 24
_NAMED = "named periods"


def name_reading(cells: Cells) -> Reading | None:
    """Read every value as a name. The better the names' meaning is known, the more it weighs."""
    places = np.flatnonzero(~cells.is_blank)
    if not 0 < len(places) <= MOST_NAMES:
        return None
    names = cells.values.take(places).to_pylist()
    if cells.options.period_order:
        return _ranked(cells, places, _asked_places(cells, names), _NAMED)
    if (dated := period_names.dated(names)) and (found := _with_years(cells, places, dated)):
        return found
    if cycle := period_names.cycle(names):
        times = np.full(len(cells.values), np.nan)
        times[places] = cycle.places
        return replace(in_a_cycle(cells, times, cycle.length, cycle.kind), unit=cycle.unit)
    if numbered := numbered_months(cells):
        return numbered
    if keys := period_names.sequence(names):
        reading = _ordered(cells, _ranked(cells, places, keys, _NAMED), "by their meaning")
        return replace(reading, weight=BY_NUMBERS)
    folded = [_folded(name) for name in names]
    first = {name: place for place, name in reversed(list(enumerate(folded)))}
    reading = _ranked(cells, places, [(first[name],) for name in folded], _NAMED)
    order = list(reading.names.values())
    others = {"alphabetical order": sorted(order, key=_folded), "the reverse order": order[::-1]}
    reading = _ordered(cells, reading, "as they first appear", others, is_doubtful=len(order) > 1)
    return replace(reading, weight=BY_APPEARANCE)


def numbered_months(cells: Cells) -> Reading | None:
    """Read months that are numbers, if they seem to run over the new year, as 11, 12 and 1 do."""
    known = cells.numbers[~cells.is_blank]
    if not len(known) or not cells.is_titled("month") or not np.isin(known, range(1, 13)).all():
        return None
    reading = in_a_cycle(cells, cells.numbers, 12, "months that run over the new year")
    is_turned = cells.numbers[np.nanargmin(reading.times)] != known.min()
    return replace(reading, weight=-3, unit="month") if is_turned else None


def _folded(name: str) -> str:
    return " ".join(name.casefold().split())


def _asked_places(cells: Cells, names: list[str]) -> list[Key]:
    """The option lists the names one by one, or in one text with commas."""
    known = set(map(_folded, names))
    order = [
        part
        for given in map(_folded, cells.options.period_order)
        for part in ([given] if given in known else map(_folded, given.split(",")))
    ]
    if lacking := [name for name in names if _folded(name) not in order]:
        raise ChoiceNeeded(
            mention("period_order")
            + f" must list every period of {quoted(cells.name)}, and lacks {quoted(lacking)}.",
            "period_order",
        )
    return [(order.index(_folded(name)),) for name in names]


def _ranked(cells: Cells, places: Ints, keys: Sequence[Key], kind: str) -> Reading:
    """Give the periods the times 1, 2 and so on. Names with one key are one period."""
    rank = {key: number for number, key in enumerate(sorted(set(keys)), 1)}
    return _named(cells, places, [float(rank[key]) for key in keys], kind)


def _named(cells: Cells, places: Ints, moments: Sequence[float], kind: str) -> Reading:
    times = np.full(len(cells.values), np.nan)
    times[places] = moments
    names: dict[float, str] = {}
    for moment, name in zip(moments, cells.values.take(places).to_pylist(), strict=True):
        names.setdefault(moment, name)
    return Reading("names", kind, times, names=dict(sorted(names.items())))


def _ordered(
    cells: Cells,
    reading: Reading,
    how: str,
    others: dict[str, list[str]] | None = None,
    *,
    is_doubtful: bool = False,
) -> Reading:
    """Record how the periods were ordered. `others` are the plausible orders, by their label."""
    order = list(reading.names.values())
    alternatives, seen = [], [order]
    for label, other in (others or {}).items():
        if other not in seen:
            seen.append(other)
            if len(other) <= _MOST_IN_ADVICE:
                listed = tuple(other) if any("," in name for name in other) else ",".join(other)
                alternatives.append(Alternative(label, {"period_order": listed}, plausible=True))
            else:
                is_doubtful = True
    shown = [quoted(name) for name in order]
    shown = shown if len(shown) <= 6 else [*shown[:3], "…", *shown[-2:]]
    guess = Guess(
        "period_order",
        f"{quoted(cells.name)} holds {reading.kind}, which are ordered {how}",
        ", ".join(shown),
        tuple(alternatives),
        is_doubtful,
    )
    return replace(reading, guesses=[guess, *reading.guesses])


def in_a_cycle(cells: Cells, times: Floats, length: int, kind: str) -> Reading:
    """Order periods that come round again and have no year, such as months.

    The round begins where the calendar's does, unless the rows' order or the gap between the
    periods shows that it begins elsewhere, as a school year does.
    """
    places = np.flatnonzero(~np.isnan(times))
    if len(places) > MOST_NAMES:
        return Reading("names", kind, times)
    appearing = list(dict.fromkeys(times[places].tolist()))
    natural = sorted(appearing)
    gaps = np.diff(natural, prepend=natural[-1] - length)
    widest, leading = int(np.argmax(gaps)), natural.index(appearing[0])
    is_in_turn = appearing == natural[leading:] + natural[:leading]
    if is_in_turn and gaps[leading] >= gaps[0]:
        first = leading
    else:
        first = widest if gaps[widest] > 2 * gaps[0] else 0

    def starting(at: int) -> Reading:
        keys = [((time - natural[at]) % length,) for time in times[places].tolist()]
        return _ranked(cells, places, keys, kind)

    # Rows that follow the calendar leave no doubt.
    rivals = {0, widest} - {first} if appearing != natural or first else set()
    orders = [list(starting(at).names.values()) for at in sorted(rivals)]
    others = {f"a start with {quoted(order[0])}": order for order in orders}
    return _ordered(cells, starting(first), "as the calendar has them", others)


def _with_years(cells: Cells, places: Ints, dated: list[Dated]) -> Reading | None:
    """Order ranges of years, and quarters, terms or waves that name their year."""
    short = {
        one.year: cells.text(place)
        for one, place in list(zip(dated, places, strict=True))[::-1]
        if len(one.year) == 2
    }
    century, guesses = century_for(dict(reversed(short.items())), cells)
    years = [full_year(one.year, century) for one in dated]
    months = [period_names.first_month(one.rest) for one in dated]
    if all(months):
        reading = _in_the_calendar(cells, places, dated, years, months)
        return replace(reading, weight=2, guesses=reading.guesses + guesses)
    rests = [one.rest for one in dated]
    keys = [()] * len(rests) if len(set(rests)) == 1 else _within_the_year(rests)
    if keys is None:
        return None
    full = [(*key, one.length) for key, one in zip(keys, dated, strict=True)]
    share = {key: rank / len(set(full)) for rank, key in enumerate(sorted(set(full)))}
    moments = [year + share[key] for year, key in zip(years, full, strict=True)]
    is_ranges = all(one.length and not one.rest for one in dated)
    reading = _named(cells, places, moments, "ranges of years" if is_ranges else _NAMED)
    reading = _ordered(cells, replace(reading, guesses=guesses), "by their year")
    return replace(reading, weight=_weight_of_ranges(cells, dated) if is_ranges else BY_NUMBERS)


def _within_the_year(rests: list[str]) -> Sequence[Key] | None:
    """Order what names say beside their year. Two more numbers would be an unreadable date."""
    fiscal = [period_names.first_month(rest.replace("fy", "").strip()) for rest in rests]
    if all(fiscal):
        return [(month,) for month in fiscal]
    keys = period_names.sequence(rests)
    return keys if keys and max(map(len, keys)) <= 2 else None


def _weight_of_ranges(cells: Cells, dated: list[Dated]) -> float:
    """2008-09 is also a month. It is hardly chance if all ranges have one length."""
    if len({one.length for one in dated}) > 1:
        return -3
    titled = 1 if cells.is_titled("year", "years", "season", "period", "cohort") else 0
    return min(len(set(dated)), 4) - 1.5 + titled - cells.is_titled("date", "month")


def _in_the_calendar(
    cells: Cells, places: Ints, dated: list[Dated], years: list[int], months: list[int]
) -> Reading:
    """Give each quarter or term the day on which it begins."""
    is_quarters = all(" " in one.rest for one in dated)
    kind = "parts of years" if is_quarters else "seasons or terms"

    def with_winter(closing: bool) -> Reading:
        moments = []
        for one, year, month in zip(dated, years, months, strict=True):
            if one.length:  # A school year begins in autumn, and its quarters count from there.
                is_later = month < 8 and not is_quarters
                year, month = year + (one.length if is_later else 0), month
            elif closing and period_names.is_winter(one.rest):
                month = 12
            moments.append(midnight(year, month))
        return replace(_named(cells, places, moments, kind), calendar=True)

    def turns_back(reading: Reading) -> int:
        return int(np.count_nonzero(np.diff(reading.times[places]) < 0))

    opening, closing = with_winter(closing=False), with_winter(closing=True)
    label, other = "winter at the end of its year", closing
    if turns_back(closing) < turns_back(opening):
        opening, label, other = closing, "winter at the start of its year", opening
    others = {label: list(other.names.values())} if turns_back(opening) else {}
    return _ordered(cells, opening, "by their year", others)


def too_many_names(cells: Cells) -> str:
    """Say why a column that holds neither dates nor numbers cannot be the periods either."""
    count = np.count_nonzero(~cells.is_blank)
    return (
        f"The column {quoted(cells.name)} holds no time that can be read, and its {count:,} "
        f"different values are too many for periods. " + advise("Choose another with {time}.")
    )
