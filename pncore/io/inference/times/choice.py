"""This module chooses among the readings of a time column, and records what it chose."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pyarrow as pa

from pncore.common import words
from pncore.common.arrays import Floats, Mask
from pncore.io.guesses import Alternative
from pncore.io.inference.times.as_dates import date_readings
from pncore.io.inference.times.as_names import (
    BY_APPEARANCE,
    BY_NUMBERS,
    MOST_NAMES,
    name_reading,
    numbered_months,
    too_many_names,
)
from pncore.io.inference.times.as_numbers import number_readings
from pncore.io.inference.times.codes import find_codes
from pncore.io.inference.times.reading import Cells, Reading
from pncore.io.inference.times.zones import by_one_clock
from pncore.io.log import Log, quoted
from pncore.io.options import DATE_ORDERS, NO_COLUMN, ReadOptions
from pncore.io.table import Column

_PLAUSIBLE_WITHIN = 2
_FEW_NAMES = 24


@dataclass(frozen=True, eq=False)
class Times:
    """A time for each row, NaN where none can be read, and an end if the rows are intervals.

    The fields from `calendar` to `doubt` are those of `History`.
    """

    start: Floats
    end: Floats | None = None
    calendar: bool = False
    period_names: tuple[str, ...] = ()
    period_times: tuple[float, ...] = ()
    unit: str = ""
    doubt: str = ""
    unread_ends: Mask | None = None  # these count as open
    # The starts with day and month swapped, where nothing in the file tells which is meant.
    swapped: Floats | None = None

    def details(self) -> dict[str, Any]:
        """Return the keywords with which a `History` describes these times."""
        names = ("calendar", "period_names", "period_times", "unit", "doubt")
        return {name: getattr(self, name) for name in names}


def read_times(start: Column, end: Column | None, options: ReadOptions, log: Log) -> Times:
    """Read a column of times, with the column of their ends if there is one.

    Each guess goes into the log, with the other readings that the cells allow.
    """
    both = start if end is None else Column("", pa.concat_arrays([start.cells, end.cells]))
    rows = len(start.cells)
    ends = None if end is None else both.codes[rows:]
    cells = Cells(start.name, both.values, both.codes[:rows], ends, options)
    if not (readings := _best_first(cells)):
        if np.count_nonzero(~cells.is_blank) > MOST_NAMES:
            log.warnings.append(too_many_names(cells))
        return Times(np.full(rows, np.nan))
    best, *others = readings
    twin = next((other for other in others if _is_twin(best, other)), None)
    is_code = find_codes(cells, best)
    best = replace(best, times=np.where(is_code, np.nan, best.times))
    times, doubt = by_one_clock(cells, best, log)
    _record(cells, replace(best, times=times), others, twin, log)
    _record_codes(cells, is_code, end, log)
    named = Times(
        times[cells.starts],
        calendar=best.calendar,
        period_names=tuple(best.names.values()),
        period_times=() if list(best.names) == _counting(best) else tuple(best.names),
        unit=best.unit,
        doubt=doubt,
        swapped=(twin.times + (times - best.times))[cells.starts] if twin else None,
    )
    if ends is None:
        return named
    is_open = cells.is_blank | is_code
    return replace(
        named,
        start=np.where(is_open, -np.inf, times)[cells.starts],
        end=np.where(np.isnan(times), np.inf, times)[ends],
        unread_ends=(np.isnan(times) & ~is_open)[ends],
    )


def _counting(reading: Reading) -> list[int]:
    return list(range(1, len(reading.names) + 1))


def _best_first(cells: Cells) -> list[Reading]:
    """Rank the readings by the cells that they read, then by weight, then by the rows' order."""
    asked = "names" if cells.options.period_order else cells.options.dates
    if asked == "names":
        return list(filter(None, [name_reading(cells)]))
    numeric = number_readings(cells)
    if chosen := [reading for reading in numeric if reading.dates == asked]:
        return chosen
    readings = date_readings(cells)
    # An order of day and month that the user gave says that these are dates.
    if not (asked and readings):
        readings += filter(None, [*numeric, numbered_months(cells)])
    shares = {reading: cells.share_read(reading.times) for reading in readings}
    has_words = (np.isnan(cells.numbers) & ~cells.is_blank).any()
    if has_words and not (asked and readings) and (names := name_reading(cells)):
        most = max(shares.values(), default=0)
        is_dated = any(reading.calendar and shares[reading] == most for reading in readings)
        # Names read every cell. That counts only if they have a meaning, or little else is read.
        least = BY_NUMBERS if is_dated and most > 0.5 else BY_APPEARANCE
        if names.weight > least or most <= (0.1 if is_dated else 0.5):
            shares[names] = 1
        elif most < 1 and len(names.names) <= _FEW_NAMES:
            shares[names] = 0
    return sorted(
        (reading for reading in shares if not np.isnan(reading.times).all()),
        key=lambda one: (-shares[one], -one.weight, _turns_back(one.times[cells.starts])),
    )


def _turns_back(times: Floats) -> int:
    return int(np.count_nonzero(times[1:] < times[:-1]))


def _is_twin(best: Reading, other: Reading) -> bool:
    """Whether two readings differ only as day-first and month-first do, on equal evidence."""
    return {best.dates, other.dates} == set(DATE_ORDERS) and abs(best.weight - other.weight) < 1


def _record(
    cells: Cells, best: Reading, others: list[Reading], twin: Reading | None, log: Log
) -> None:
    is_read = ~np.isnan(best.times)
    alternatives = [
        Alternative(
            other.kind,
            {"dates": other.dates},
            # A twin is no warning until it matters: it decides a sign, or a timeline is made.
            plausible=other is not twin
            and other.weight > best.weight - _PLAUSIBLE_WITHIN
            and not np.isnan(other.times[is_read]).any(),
        )
        for other in others
        if 2 * np.count_nonzero(~np.isnan(other.times[is_read])) > is_read.sum()
    ]
    guesses = best.guesses
    if guesses and guesses[0].option == "period_order":
        first, *guesses = guesses
        guesses = [replace(first, alternatives=(*first.alternatives, *alternatives)), *guesses]
    elif cells.options.dates is None and not cells.options.period_order and is_read.any():
        chosen = f"{quoted(cells.name)} holds {best.kind}"
        log.guess("dates", chosen, _evidence(cells, best, others), *alternatives)
    for guess in guesses:
        changes = "the order of the periods" if guess.doubtful else ""
        log.guess(guess.option, guess.chosen, guess.evidence, *guess.alternatives, changes=changes)


def _evidence(cells: Cells, best: Reading, others: list[Reading]) -> str:
    """Give the span of the times, after a cell on which the readings differ if there is one."""
    times = best.times[cells.starts]
    times = times[~np.isnan(times)] if not np.isnan(times).all() else best.times
    first, last = (best.shown(float(bound(times))) for bound in (np.nanmin, np.nanmax))
    rows = words.count(len(times), "row")
    span = f"{rows} from {first} to {last}" if first != last else f"{rows} at {first}"
    if not best.calendar:
        return span
    is_read = ~np.isnan(best.times)
    telling = is_read & (best.times != others[0].times) if others else is_read
    place = np.argmax(telling if telling.any() else is_read)
    return f"{cells.text(place)} is {best.shown(best.times[place])}; {span}"


def _record_codes(cells: Cells, is_code: Mask, end: Column | None, log: Log) -> None:
    if end is not None and cells.ends is not None and (rows := is_code[cells.ends]).any():
        codes = cells.values.take(np.unique(cells.ends[rows])[:6]).to_pylist()
        log.guess(
            "until",
            f"In {quoted(end.name)}, {quoted(codes)} is read as an open end",
            f"it is no time like the others, and stands in {words.count(int(rows.sum()), 'row')}",
            Alternative("no ends", {"until": NO_COLUMN}),
        )
    if (rows := is_code[cells.starts]).any():
        codes = cells.values.take(np.unique(cells.starts[rows])[:6]).to_pylist()
        is_number = not np.isnan(cells.numbers[cells.starts[rows]]).any()
        log.guess(
            "dates",
            f"In {quoted(cells.name)}, {quoted(codes)} is read as a missing time",
            f"it is no time like the others, and stands in {words.count(int(rows.sum()), 'row')}",
            *([Alternative("plain numbers", {"dates": "numbers"})] if is_number else []),
            changes="the periods",
        )
