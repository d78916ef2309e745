"""This module reads a time column as dates, once for each order of day, month and year.

A cell that fits only one order is proof. Where all orders fit, the evidence is the column's name,
the way in which the dates are written, and how closely together each order puts them.
"""

import re
from collections import Counter
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from pncore.common.arrays import Floats, Mask
from pncore.io.inference.times.as_names import in_a_cycle
from pncore.io.inference.times.as_numbers import as_moments
from pncore.io.inference.times.reading import Cells, Reading, century_for, this_year
from pncore.io.log import quoted
from pncore.io.spelling import dates
from pncore.io.spelling.clocks import Clocks, offset_at, split_clocks
from pncore.io.spelling.dates import DAY, ORDERS, Day, Written
from pncore.io.spelling.numbers import matches
from pncore.io.table import sample_rows

_YEAR, _MONTH, _DAY = r"(?:1[5-9]|20|99)\d\d", "(?:0[1-9]|1[0-2])", r"(?:[0-2]\d|3[01])"
# Dates that pass for numbers: the pattern, the date, and the titles that it needs, if any.
_AS_NUMBERS = (
    (rf"^({_YEAR}{_MONTH}{_DAY}(?:\d{{4}}|\d{{6}})?)(?:\.0+)?$", r"\1", ()),
    (rf"^({_YEAR}{_MONTH})(?:\.0+)?$", r"\1", ()),
    (rf"^(0?[1-9]|1[0-2])\.({_YEAR})$", r"\1-\2", ()),
    (rf"^({_YEAR})\.(0?[1-9]|1[0-2])$", r"\1-\2", ("month", "monat", "ym", "yearmonth")),
    (rf"^([0-3]?\d)([0-3]\d)({_YEAR})$", r"\1/\2/\3", ("date", "day", "datum", "fecha")),
    (rf"^(0?[1-9]|1[0-2])({_YEAR})$", r"\1-\2", ("month", "monthyear", "mmyyyy")),
)
_OTHER_PERIODS = ("week", "quarter", "term", "semester", "yearweek", "yyyyww")
_ORDER_IN_TITLE = {
    "day-first": r"dd\W?mm|\bd\W?m\W?y\b|day\W?month|tt\W?mm|jj\W?mm",
    "month-first": r"(?<!y)(?<!y\W)mm\W?dd|\bm\W?d\W?y\b|^month\W?day",
    "month-year": r"^(?!.*(dd|day)).*(mm\W?yy|month[\W_]?year)",
    "year-first": r"yy\W?mm|\by\W?m\W?d\b|(year|yr).*mon",
}
_KINDS = {
    "day-first": "dates with the day first",
    "month-first": "dates with the month first",
    "month-year": "months with their year",
    "year-first": "dates with the year first",
}
_MOST_DATES = 200_000  # more than five centuries of days, so other text


def date_readings(cells: Cells) -> list[Reading]:
    """Return a reading for each order that gives other dates, or none if there are no dates."""
    texts, is_date = _date_texts(cells)
    if not is_date.any():
        return []
    clocks = split_clocks(texts.filter(is_date))
    if len(clocks.dates) > _MOST_DATES:
        return []
    written = [dates.taken_apart(text) for text in clocks.dates]
    if not any(written):
        return [_of_clocks(cells, is_date, clocks)] if "" in clocks.dates else []
    strict = {order: [one and dates.in_order(one, order) for one in written] for order in ORDERS}
    weights = _weights(cells, list(filter(None, written)), strict)
    asked = [order for order in ORDERS if order == cells.options.dates]
    orders = asked or sorted(weights, key=weights.__getitem__, reverse=True)
    readings, seen = [], []
    for order in orders:
        # A file that was joined from two may hold both orders, and each cell keeps its proof.
        swapped = strict["month-first" if order == "day-first" else "day-first"]
        pairs = zip(strict[order], swapped, strict=True)
        days = [day or (other if other and other.day else None) for day, other in pairs]
        if any(days) and days not in seen:
            seen.append(days)
            is_open = len({tuple(found) for found in strict.values()}) > 1
            reading = _reading(cells, is_date, clocks, days, order, is_open)
            is_weeks = all(one.is_week for one in written if one)
            unit = "week" if is_weeks else reading.unit
            readings.append(replace(reading, weight=weights.get(order, 0), unit=unit))
    return readings


def _date_texts(cells: Cells) -> tuple[pa.Array, Mask]:
    """Return the values with dates such as 202211 written out, and mark those that may be dates."""
    values, is_number = cells.values, ~np.isnan(cells.numbers)
    is_date = ~is_number & ~cells.is_blank
    numeric = np.flatnonzero(cells.numbers > 0)
    sample = values.take(numeric[sample_rows(len(numeric))])
    sample = sample.filter(~matches(sample, r"^9+$"))
    for pattern, date, titles in _AS_NUMBERS if len(sample) else ():
        if titles and not cells.is_titled(*titles):
            continue
        if matches(sample, pattern).mean() > 0.9:
            if len(sample[0].as_py()) < 8 and cells.is_titled(*_OTHER_PERIODS):
                break
            fits = matches(values, pattern)
            # The 13th week or the 20th term shows that the others are no months either.
            if len(sample[0].as_py()) < 8 and not matches(sample, pattern).all():
                break
            return pc.replace_substring_regex(values, pattern, date), is_date | fits
    return values, is_date


def _weights(
    cells: Cells, written: list[Written], strict: dict[str, list[Day | None]]
) -> dict[str, float]:
    """Weigh the orders that fit the most dates."""
    fits = {order: sum(map(bool, days)) for order, days in strict.items()}
    shapes = Counter((len(one.numbers), bool(one.month)) for one in written)
    (count, has_word), _ = shapes.most_common(1)[0]
    alike = [one for one in written if (len(one.numbers), bool(one.month)) == (count, has_word)]
    if count + has_word == 3:
        weights = _of_whole_dates(alike, strict)
    else:
        weights = _of_two_parts(cells, alike, strict)
    for order, pattern in _ORDER_IN_TITLE.items():
        if order in weights and re.search(pattern, cells.name.lower()):
            weights[order] += 5
    most = max((fits[order] for order in weights), default=0)
    kept = {order: weight for order, weight in weights.items() if fits[order] == most}
    # Cells that prove both orders leave the doubt, however many there are of each.
    pairs = list(zip(strict["day-first"], strict["month-first"], strict=True))
    both = {"day-first", "month-first"}
    if both & kept.keys() and {(True, False), (False, True)} <= {(not a, not b) for a, b in pairs}:
        kept |= {order: weights[order] + (0.5 if order in kept else 0) for order in both}
    return kept


def _of_whole_dates(
    written: list[Written], strict: dict[str, list[Day | None]]
) -> dict[str, float]:
    weights: dict[str, float] = {"day-first": 0, "month-first": 0, "year-first": -3}
    if all(one.mark == "." and not one.month for one in written):
        weights["month-first"] = -3  # nobody writes month.day.year
    for order in ("day-first", "month-first"):
        if len(days := set(filter(None, strict[order]))) > 1 and {d.day for d in days} == {1}:
            weights[order] += 0.25  # a series of months
    firsts = {one.numbers[0] for one in written}
    short = [day for day in strict["year-first"] if day and len(day.year) == 2]
    usual = [day for day in strict["day-first"] + strict["month-first"] if day and day.year]
    if len(short) < 2 or not usual or firsts <= {"01", "30", "31"}:
        return weights
    # 21-03-05 and 21-04-28 are weeks apart with the year first, and else 23 years.
    is_past = all(2000 + int(day.year) <= this_year() + 1 for day in short)
    if is_past and 3 * (_years_spanned(short) + 1) <= _years_spanned(usual):
        is_sure = len(set(short)) >= 4 and (len(firsts) > 1 or written[0].mark == "-")
        weights["year-first"] = 1 if is_sure else -1
    return weights


def _of_two_parts(
    cells: Cells, written: list[Written], strict: dict[str, list[Day | None]]
) -> dict[str, float]:
    """Beside a month, a number of two digits is a year or a day."""
    first = written[0]
    if not first.month and cells.is_titled(*_OTHER_PERIODS, "wave"):
        return {}  # 2021-2 is the second term
    if any(len(number) == 4 for one in written for number in one.numbers):
        return {"month-year": 0}
    is_dated = cells.is_titled("date", "day", "datum", "month", "ym")
    if not first.month and first.mark not in ("/", ".") and not is_dated:
        weights: dict[str, float] = {"month-year": -2, "year-first": -2}  # may be wave 1-2
    elif first.month and first.mark == " " and len({one.month for one in written}) == 1:
        return {}  # "Set 1" and "Gen 12" are numbered names
    else:
        # Spreadsheets write Feb-22 for a month, and 22-Feb for a day.
        is_usual = first.month_leads and first.mark != " "
        year = 3 if first.mark in ("'", "’") else 1 if is_usual else 0.5 if not first.month else -1
        weights = {"day-first": 0, "month-first": 0, "month-year": year, "year-first": year - 0.25}
    for order in ("month-year", "year-first"):
        days = set(filter(None, strict[order]))
        if len(days) >= 3 and _years_spanned(list(days)) <= len(days) / 2:
            weights[order] += 3  # days of the month would not lie so close together
        elif any(this_year() + 1 < 2000 + int(day.year) <= 2031 for day in days):
            weights[order] -= 2
        weights[order] += 2 * cells.is_titled("month") - 2 * cells.is_titled("day")
    return weights


def _years_spanned(days: list[Day]) -> int:
    years = [dates.full_year(day.year, this_year() - 90) for day in days]
    return max(years) - min(years)


def _reading(
    cells: Cells, is_date: Mask, clocks: Clocks, days: list[Day | None], order: str, is_open: bool
) -> Reading:
    """Turn the days into times. With `is_open`, the order is a choice and is named."""
    found = list(filter(None, days))
    kind = _KINDS[order] if is_open else "dates"
    times = np.full(len(cells.values), np.nan)
    if not any(day.year for day in found):
        of_year = [dates.midnight(1972, d.month, d.day) if d else np.nan for d in days]
        times[is_date] = (np.array(of_year)[clocks.codes] + clocks.seconds) / DAY - 730
        reading = in_a_cycle(
            cells, times, 366, f"{kind} and no year".replace("dates and", "days of")
        )
        return replace(reading, dates=order)
    is_start = np.bincount(clocks.codes[cells.is_start[is_date]], minlength=len(days)) > 0
    years: dict[str, str] = {}
    for day, text, counts in zip(days, clocks.dates, is_start, strict=True):
        if day and counts and len(day.year) == 2 and day.year not in years:
            years[day.year] = quoted(text)
    century, guesses = century_for(years, cells)
    midnights = [
        dates.midnight(dates.full_year(day.year, century), day.month, day.day or 1)
        if day and day.year
        else np.nan
        for day in days
    ]
    times[~is_date] = as_moments(cells.numbers[~is_date])
    times[is_date] = np.array(midnights)[clocks.codes] + clocks.seconds
    unit = "" if any(day.day for day in found) else "month"
    return Reading(
        order,
        _KINDS["month-year"] if unit else kind,
        times,
        calendar=True,
        unit=unit,
        offsets=_offsets(is_date, clocks, midnights),
        guesses=guesses,
    )


def _of_clocks(cells: Cells, is_date: Mask, clocks: Clocks) -> Reading:
    times = np.full(len(cells.values), np.nan)
    is_bare = np.array([not text for text in clocks.dates])[clocks.codes] & clocks.has_clock
    times[is_date] = np.where(is_bare, clocks.seconds, np.nan)
    offsets = _offsets(is_date, clocks, [0.0] * len(clocks.dates))
    return Reading(ORDERS[0], "times of day", times, calendar=True, offsets=offsets)


def _offsets(is_date: Mask, clocks: Clocks, midnights: list[float]) -> Floats | None:
    if not any(clocks.zones):
        return None
    ahead = [
        offset_at(zone, midnight + DAY / 2, is_local=True) if zone else np.nan
        for zone, midnight in zip(clocks.zones, midnights, strict=True)
    ]
    offsets = np.full(len(is_date), np.nan)
    offsets[is_date] = np.array(ahead)[clocks.codes]
    return offsets
