"""This module separates the time of day and the time zone from the date in a written moment."""

import re
from datetime import UTC, datetime, timedelta, timezone, tzinfo
from typing import NamedTuple
from zoneinfo import ZoneInfo

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from pncore.common.arrays import Floats, Ints, Mask
from pncore.io.spelling.numbers import matches, numbers

# Digits beyond the microsecond are cut off, because rounding them could reach the next day.
_CLOCK = (
    r"(?:^|[T ,_])(?P<hour>[01]?\d|2[0-4]):(?P<minute>[0-5]\d)"
    r"(?::(?P<second>[0-6]\d(?:[.,]\d{1,6})?)\d*)?(?P<half>[ \x{202f}]?[AaPp]\.? ?[Mm]\b\.?)?"
)
_WHERE_THE_CLOCK_WAS = "@"
# Rarer ways to write a clock, each with the usual way. They are tried on a sample first.
_RESPELLINGS = (
    (r"^(\d{4}):(\d\d):(\d\d) ", r"\1-\2-\3 "),  # cameras
    (r"(\D\d{4}):(\d\d:\d\d:\d\d)", r"\1 \2"),  # web servers, and SAS
    (r"^(\d{8})[T _-]?(\d\d)(\d\d)(\d\d)", r"\1 \2:\3:\4"),
    (r"^(\d{8})[T _-]?(\d\d)(\d\d)(\D|$)", r"\1 \2:\3\4"),
    (r"^([^:]{6,}\d[T _]\d\d?)[.-](\d\d)[.-](\d\d)", r"\1:\2:\3"),
    (r"^([^:]{6,}\d[T _]\d\d?)[.h](\d\d)\b", r"\1:\2"),
    (r"^([^:]* \d\d?)( ?[AaPp]\.?[Mm]\b)", r"\1:00\2"),
    (r"^(\d{4}-\d\d-\d\d[T ]\d\d)(Z?)$", r"\1:00\2"),
    (r"(\d)[時时](\d\d)分(\d\d)秒", r"\1:\2:\3"),
    (r"(\d)[時时](\d\d)分", r"\1:\2"),
    (r"(\d:\d\d:\d\d):(\d{3})\b", r"\1.\2"),
    (r"\butc\b", "UTC"),
    (r"\bgmt\b", "GMT"),
    (r"日(\d\d?:)", r"日 \1"),
)
_OFFSET = re.compile(r"(?:(?:UTC?|GMT) ?)?([-+−]) ?(\d\d?)(?::?([0-5]\d))?", re.IGNORECASE)
_ZONE = re.compile(
    r"(?:(?<=@) ?(?=[-+−]\d|[zZ]\b)|(?<=\d) ?(?=[-+]\d\d:\d\d$|Z$)|[ (\[]+(?=[A-Z])|(?<=@))"
    r"(?P<zone>[A-Z][a-zA-Z]+/[\w/+-]+|(?:(?:UTC?|GMT) ?)?[-+−] ?\d\d?(?::?[0-5]\d)?|[A-Z]{1,5}|z)"
    r"\b[)\]]?(?: ?[(\[][^()\[\]]*[)\]]| [A-Z]{3,4}$)?"
)
# Hours east of Greenwich. CST, BST and IST have other meanings too, and these are the commonest.
_ABBREVIATIONS = {
    name: float(hours)
    for hours, *names in map(
        str.split,
        """-10 HST, -9 AKST, -8 PST AKDT, -7 MST PDT, -6 CST MDT, -5 EST CDT, -4 EDT AST,
        -3 ADT BRT, 0 Z UT UTC GMT WET, 1 CET MEZ BST WEST WAT, 2 CEST MESZ EET SAST CAT,
        3 EEST MSK EAT, 5.5 IST, 8 AWST HKT SGT, 9 JST KST, 9.5 ACST, 10 AEST, 11 AEDT, 12 NZST,
        13 NZDT""".split(","),  # noqa: SIM905
    )
    for name in names
}
_SAMPLE = 400
LOCAL = "local"  # the zone of each time as it is written


class Clocks(NamedTuple):
    """Written moments, taken apart. Dates repeat, so each distinct one is listed once."""

    dates: list[str]
    zones: list[tzinfo | None]  # one for each of `dates`
    codes: Ints  # for each moment, its place among `dates`
    seconds: Floats  # for each moment, the time since midnight
    has_clock: Mask


def split_clocks(values: pa.Array) -> Clocks:
    """Take the clock and the zone out of each text, and leave its date.

    >>> clocks = split_clocks(pa.array(["1 May 2020 1:30 PM UTC-5"]))
    >>> clocks.dates, str(clocks.zones[0]), clocks.seconds.tolist()
    (['1 May 2020'], 'UTC-05:00', [48600.0])
    """
    sample = values[:: len(values) // _SAMPLE + 1]
    for pattern, usual in _RESPELLINGS:
        if matches(sample, pattern).any():
            values = pc.replace_substring_regex(values, pattern, usual)
    clocks = pc.extract_regex(values, _CLOCK)
    hour, minute, second = (
        np.nan_to_num(numbers(pc.fill_null(pc.struct_field(clocks, part), "")))
        for part in ("hour", "minute", "second")
    )
    half = pc.struct_field(clocks, "half")
    hour = np.where(matches(half, "."), hour % 12 + 12 * matches(half, "(?i)p"), hour)
    # A leap second stays in its day.
    seconds = 3600 * hour + 60 * minute + np.minimum(second, 59.999999)
    rests = pc.replace_substring_regex(values, _CLOCK, _WHERE_THE_CLOCK_WAS, max_replacements=1)
    rests = pc.fill_null(rests, "").dictionary_encode()
    parts = [_without_zone(rest) for rest in rests.dictionary.to_pylist()]
    return Clocks(
        [date for date, _ in parts],
        [zone for _, zone in parts],
        rests.indices.to_numpy(),
        seconds,
        clocks.is_valid().to_numpy(zero_copy_only=False),
    )


def _without_zone(text: str) -> tuple[str, tzinfo | None]:
    zone = None
    for found in _ZONE.finditer(text[:120]):
        if zone := zone_named(found["zone"]):
            text = f"{text[: found.start()]} {text[found.end() :]}"
            break
    if zone is None:  # Letters that follow the clock and end the text are a zone we don't know.
        text = re.sub(r"(?<=\d@) ?([A-Z]{1,5}|Uhr|h)$", "", text)
    return text.replace(_WHERE_THE_CLOCK_WAS, " ").strip(), zone


def zone_named(name: str) -> tzinfo | None:
    """Return the zone that a text such as "UTC-5", "+01:00", "CET" or "Asia/Tokyo" names, or None.

    "UTC-5" is five hours behind Greenwich, as people mean it. POSIX has the opposite sign.
    """
    if found := _OFFSET.fullmatch(name):
        offset = timedelta(hours=int(found[2]), minutes=int(found[3] or 0))
        is_valid = offset <= timedelta(hours=14)
        return timezone(offset if found[1] == "+" else -offset) if is_valid else None
    if name.upper() in _ABBREVIATIONS:
        return timezone(timedelta(hours=_ABBREVIATIONS[name.upper()]))
    try:
        return ZoneInfo(name) if "/" in name else None
    except (KeyError, ValueError, OSError):
        return None


def offset_at(zone: tzinfo, seconds: float, *, is_local: bool) -> float:
    """Return how many seconds a zone is ahead of UTC at a moment, which is local or in UTC."""
    if (fixed := zone.utcoffset(None)) is not None:
        return fixed.total_seconds()
    try:
        moment = datetime(1970, 1, 1, tzinfo=UTC) + timedelta(seconds=seconds)
        moment = moment.replace(tzinfo=zone) if is_local else moment.astimezone(zone)
    except (OverflowError, ValueError):
        return 0.0
    return (moment.utcoffset() or timedelta()).total_seconds()
