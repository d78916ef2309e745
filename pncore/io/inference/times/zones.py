"""This module decides by which clock the times are read, and so in which period each one falls."""

import numpy as np

from pncore.common import words
from pncore.common.arrays import Floats
from pncore.common.messages import advise
from pncore.io.guesses import Alternative
from pncore.io.inference.times.reading import Cells, Reading, in_words
from pncore.io.log import Log
from pncore.io.spelling.clocks import LOCAL, offset_at, zone_named
from pncore.io.spelling.dates import DAY

_HOUR = 3600


def by_one_clock(cells: Cells, reading: Reading, log: Log) -> tuple[Floats, str]:
    """Return the times by the clock that counts, and a doubt that only a timeline need raise.

    That clock is UTC, unless the user names another or the times are all local midnights, which
    are dates. A time that names no zone stays as it is written.
    """
    written, asked = reading.times, cells.options.zone
    if reading.offsets is None or asked == LOCAL:
        return written, ""
    is_zoned = ~np.isnan(reading.offsets) & ~np.isnan(written)
    utc = written - np.nan_to_num(reading.offsets)
    if asked is not None:
        return np.where(is_zoned, _in_zone(utc, asked), written), ""
    if not (moved := is_zoned & (utc != written)).any():
        _doubt_midnights(cells, utc, is_zoned, log)
        return utc, ""
    place = np.argmax(moved)
    are_dates = (written[is_zoned & cells.is_start] % DAY == 0).all()
    if are_dates and len(np.unique(written[is_zoned])) == len(np.unique(utc[is_zoned])):
        log.guess(
            "zone",
            "The times are local midnights, so they are read as dates and not in UTC",
            f"{cells.text(place)} is {in_words(written[place])}",
            Alternative("UTC", {"zone": "UTC"}),
        )
        return written, ""
    other_day = moved & (utc // DAY != written // DAY)
    other_month = other_day & (_months(utc) != _months(written))
    place = np.argmax(next(rows for rows in (other_month, other_day, moved) if rows.any()))
    example = f"{cells.text(place)} is {in_words(utc[place])} in UTC"
    rows = int(other_month[cells.starts].sum())
    log.guess(
        "zone",
        "The times are read in UTC",
        example,
        Alternative("the clocks as they are written", {"zone": LOCAL}),
        changes=f"the month of {words.count(rows, 'row')}" if rows else "",
    )
    if rows or not other_day.any():
        return utc, ""
    advice = advise("For the clocks as they are written, use {zone}.", zone=LOCAL)
    return utc, f"Some times fall on another day: {example}. " + advice


def _doubt_midnights(cells: Cells, utc: Floats, is_zoned: np.ndarray, log: Log) -> None:
    """Times in UTC that are all 23:00, or 22:00 in summer, were midnights further east."""
    clocks = utc[is_zoned] % DAY
    if (
        not len(clocks)
        or np.ptp(clocks) > _HOUR
        or (clocks % 900).any()
        or clocks.min() < 11 * _HOUR
    ):
        return
    ahead = int(DAY - clocks.min())
    other_month = is_zoned & (_months(utc) != _months(utc + ahead))
    if np.ptp(clocks) or ahead <= 2 * _HOUR or 2 * other_month.sum() > len(clocks):
        zone = f"UTC+{ahead // _HOUR:02}:{ahead % _HOUR // 60:02}"
        place = np.argmax(other_month if other_month.any() else is_zoned)
        log.guess(
            "zone",
            "The times are read in UTC, though they look like local midnights",
            f"{cells.text(place)} is {in_words(utc[place])}",
            Alternative(f"the dates in {zone}", {"zone": zone}),
            changes="the periods" if other_month.any() else "",
        )


def _in_zone(utc: Floats, name: str) -> Floats:
    zone = zone_named(name)
    assert zone is not None  # the options have checked it
    # Clocks change on a quarter of an hour, so one look-up serves each.
    quarters, codes = np.unique(np.nan_to_num(utc) // 900, return_inverse=True)
    ahead = [offset_at(zone, 900 * quarter, is_local=False) for quarter in quarters.tolist()]
    return utc + np.array(ahead)[codes]


def _months(seconds: Floats) -> np.ndarray:
    days = np.nan_to_num(seconds).clip(-1e12, 1e12) // DAY
    return days.astype(np.int64).astype("datetime64[D]").astype("datetime64[M]")
