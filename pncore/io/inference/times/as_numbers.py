"""This module reads a time column as numbers: plain ones, Unix times or a spreadsheet's days."""

from decimal import Decimal, InvalidOperation

import numpy as np

from pncore.common.arrays import Floats
from pncore.io.inference.times.reading import Cells, Reading, century_for
from pncore.io.spelling.dates import DAY
from pncore.io.spelling.numbers import matches

_SPREADSHEET_DAYS_TO_1970 = 25_569
_UNITS = {1: "seconds", 1e3: "milliseconds", 1e6: "microseconds", 1e9: "nanoseconds"}


def number_readings(cells: Cells) -> list[Reading]:
    """Return the plain reading, and those as moments that the size of the numbers allows."""
    values, asked = cells.numbers, cells.options.dates
    known = values[~np.isnan(values)]
    if not len(known):
        return []
    readings = [Reading("numbers", "plain numbers", values, weight=-2)]
    starts = values[cells.is_start & (values > 0)]
    middle = float(np.median(starts if len(starts) else known))
    unit = next((unit for unit in _UNITS if 1e8 < middle / unit < 1e10), None)
    if unit or asked == "unix":
        times = _unix_times(cells, unit or 1)
        kind = f"{_UNITS[unit or 1]} since 1970"
        readings.append(Reading("unix", kind, times, calendar=True, offsets=np.zeros(len(times))))
    is_recent = len(starts) and starts.min() > _SPREADSHEET_DAYS_TO_1970 and starts.max() < 60_000
    is_dated = cells.is_titled("date", "datum", "fecha")
    if is_recent or asked == "spreadsheet" or (is_dated and 3000 < middle < 60_000):
        days, share = np.divmod(values - _SPREADSHEET_DAYS_TO_1970, 1)
        times = days * DAY + np.minimum(np.round(share * DAY, 3), DAY - 0.001)
        # From 1982 to 2036 the numbers are suspect under any title.
        is_suspect = is_dated or (is_recent and starts.min() > 30_000 and starts.max() < 50_000)
        weight = 0 if is_recent and is_dated else -3 if is_suspect else -5
        readings.append(Reading("spreadsheet", "a spreadsheet's days", times, weight, True))
    return readings + _short_years(cells, known)


def _short_years(cells: Cells, known: Floats) -> list[Reading]:
    """Read years of two digits in full where that changes their order, as of 98, 99 and 00."""
    if not cells.is_titled("year", "yr", "yy", "jahr") or not np.isin(known, range(100)).all():
        return []
    if cells.options.century is None and np.diff(np.unique(known)).max(initial=0) <= 50:
        return []
    places = np.flatnonzero(~np.isnan(cells.numbers))
    years = {f"{cells.numbers[place]:02.0f}": cells.text(place) for place in places}
    century, guesses = century_for(years, cells)
    times = century + (cells.numbers - century) % 100
    is_sure = cells.options.century or matches(cells.values, r"^['’]|^0\d").any()
    return [Reading("year-first", "two-digit years", times, 0 if is_sure else -1, guesses=guesses)]


def _unix_times(cells: Cells, unit: float) -> Floats:
    times = cells.numbers / unit
    for other in _UNITS:  # Files that were joined may count in two units.
        is_other = (cells.numbers > 9e8 * other) & (cells.numbers < 2.2e9 * other)
        times = times if other == unit else np.where(is_other, cells.numbers / other, times)
    # A float has 16 digits, so the last instant of a period can round into the next.
    for place in np.flatnonzero(times % 900 == 0)[:100_000] if len(times) else ():
        text = cells.values[int(place)].as_py()
        if "99999" in text and _is_below(text, int(times[place]) * int(unit)):
            times[place] -= 1e-6
    return times


def _is_below(text: str, whole: int) -> bool:
    try:
        return Decimal(text.replace(",", ".")) < whole
    except InvalidOperation:
        return False


def as_moments(values: Floats) -> Floats:
    """Read numbers that stand among dates: years, a spreadsheet's days, or seconds since 1970.

    A number below 100 is no moment. A year from 9000 on stays one, since it marks an open end.
    """
    year = np.floor(np.nan_to_num(values).clip(0, 9999))
    new_year = (year - 1970).astype(np.int64).astype("datetime64[Y]")
    return np.select(
        [values < 100, (values < 3000) | (values == 9999), values < 100_000],
        [
            np.nan,
            new_year.astype("datetime64[s]").astype(np.float64) + (values - year) * 365 * DAY,
            (values - _SPREADSHEET_DAYS_TO_1970) * DAY,
        ],
        values,
    )
