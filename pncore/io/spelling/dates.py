"""This module takes written dates apart, and turns them into days under a given order.

It decides nothing. A date such as 03/04/05 is split into its numbers here, and
`inference/times` weighs the orders in which a whole column of such dates could be meant.
"""

import re
import unicodedata
from datetime import date
from functools import lru_cache
from typing import NamedTuple

DAY = 86_400
ORDERS = ("day-first", "month-first", "month-year", "year-first")
# English comes first, since messages use it. Any beginning of three letters or more counts too.
_MONTHS = [
    "january januar januari janvier jänner enero gennaio janeiro январь января styczeń stycznia",
    "february februar februari février febrero febbraio fevereiro февраль февраля luty lutego",
    "march märz maerz mrz mars maart mrt marts marzo março март марта marzec marca",
    "april avril abril aprile апрель апреля kwiecień kwietnia",
    "may mai mei maj mayo maggio maio май мая maja",
    "june juni juin junio giugno junho июнь июня czerwiec czerwca",
    "july juli juillet julio luglio julho июль июля lipiec lipca",
    "august augustus augusti août agosto август августа sierpień sierpnia",
    "september septembre septiembre settembre setembro сентябрь сентября wrzesień września",
    "october oktober octobre octubre ottobre outubro октябрь октября październik października",
    "november novembre noviembre novembro ноябрь ноября listopad listopada",
    "december dezember desember décembre diciembre dicembre dezembro декабрь декабря grudzień",
]
_WEEKDAYS = [
    "monday montag lundi lunes",
    "tuesday dienstag mardi martes",
    "wednesday mittwoch mercredi miércoles",
    "thursday donnerstag jeudi jueves",
    "friday freitag vendredi viernes",
    "saturday samstag samedi sábado",
    "sunday sonntag dimanche domingo",
]
_FILLER = re.compile("st|nd|rd|th|er|of|the|at|on|del?|um|a|г|года|[年月日년월일]")
_ISO_WEEK = re.compile(r"(\d{4})\W{0,2}(?:w|wk|week|kw|cw)\W?(\d\d?)(?:-?([1-7]))?")
_WEEK_FIRST = re.compile(r"(?:w|wk|week|kw|cw)\W?(\d\d?)(?:\W{1,2}| of )(\d{4})")
_COMPACT = re.compile(r"(\d{4})m?(\d\d)(\d\d)?|(\d{4})m(\d)")
_LONGEST = 80
_EPOCH = date(1970, 1, 1).toordinal()


class Written(NamedTuple):
    """A date as it is written: its numbers as text, and its month if that is a word."""

    numbers: tuple[str, ...]
    month: int = 0
    month_leads: bool = False  # the month's name stands before the numbers
    mark: str = ""  # the first separator
    is_week: bool = False  # an ISO week, whose Monday the numbers give


class Day(NamedTuple):
    """A date whose parts have their roles. The year is "" if none is written, and the day is 0."""

    year: str
    month: int
    day: int


def plain_words(text: str) -> list[str]:
    """Split a text into words and numbers, in lower case and without accents.

    >>> plain_words("1er Août '21")
    ['1', 'er', 'aout', '21']
    """
    if not text.isascii():
        bare = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text))
        text = unicodedata.normalize("NFC", bare)
    return re.findall(r"[^\W\d_]+|[0-9]+", text.lower())


@lru_cache(maxsize=1024)
def month_number(word: str) -> int:
    """Return the month that one of `plain_words` names or abbreviates, from 1 to 12, or else 0."""
    return _place_of(word, _MONTHS)


@lru_cache(maxsize=1024)
def weekday_number(word: str) -> int:
    """Return the day that one of `plain_words` names or abbreviates, 1 for Monday, or else 0."""
    return _place_of(word, _WEEKDAYS)


def month_name(month: int) -> str:
    """Return the English name of a month."""
    return _MONTHS[month - 1].split()[0].title()


def _place_of(word: str, table: list[str]) -> int:
    places = [
        place
        for place, names in enumerate(table, 1)
        if len(word) >= 3 and any(name.startswith(word) for name in plain_words(names))
    ]
    return places[0] if len(places) == 1 else 0


def taken_apart(text: str) -> Written | None:
    """Split a date without a clock into its parts. Any other text gives None.

    >>> taken_apart("Tue, 3rd of May 2011").numbers, taken_apart("wave 3")
    (('3', '2011'), None)
    """
    text = text.strip(" ,").lower()
    if len(text) > _LONGEST:
        return None
    if week := _week(text):
        return week
    if compact := _COMPACT.fullmatch(text):
        return Written(tuple(filter(None, compact.groups())))
    numbers: list[str] = []
    month, month_leads = 0, False
    for word in plain_words(text):
        if word.isdigit():
            numbers.append(word)
        elif month_number(word):
            if month:
                return None
            month, month_leads = month_number(word), not numbers
        elif not _FILLER.fullmatch(word) and not weekday_number(word):
            return None
    if len(numbers) + bool(month) not in (2, 3) or max(map(len, numbers)) > 4:
        return None
    mark = re.search(r"\w ?([-/.'’ ])", text)
    return Written(tuple(numbers), month, month_leads, mark[1] if mark else "")


def _week(text: str) -> Written | None:
    if found := _ISO_WEEK.fullmatch(text):
        year, week, weekday = found.groups()
    elif found := _WEEK_FIRST.fullmatch(text):
        (week, year), weekday = found.groups(), None
    else:
        return None
    try:
        day = date.fromisocalendar(int(year), int(week), int(weekday or 1))
    except ValueError:
        return None
    return Written(tuple(day.isoformat().split("-")), is_week=not weekday)


def in_order(written: Written, order: str) -> Day | None:
    """Give each part of a date its role. The result is None if the date cannot have that order.

    A year of four digits and a month's name show their own roles, whatever the order.

    >>> [tuple(in_order(taken_apart("Feb-22"), order)) for order in ("month-year", "month-first")]
    [('22', 2, 0), ('', 2, 22)]
    """
    roles = dict(zip(_roles(written, order), written.numbers, strict=True))
    year, month = roles.get("y", ""), written.month or int(roles["m"])
    day = int(roles.get("d", 0))
    if (
        len(year) not in (0, 2, 4)
        or not (year or day)
        or any(len(roles.get(role, "")) > 2 for role in "md")
    ):
        return None
    try:  # The year 2000 has a 29 February, and a missing day is checked as the first.
        date(int(year) if len(year) == 4 else 2000 + int(year or 0), month, day or 1)
    except ValueError:
        return None
    return Day(year, month, day)


def _roles(written: Written, order: str) -> str:
    """Return a letter for each number: y for the year, m for the month and d for the day."""
    first, last = written.numbers[0], written.numbers[-1]
    has_long_year = len(first) == 4 or len(last) == 4
    year_leads = len(first) == 4 or (order == "year-first" and not has_long_year)
    if written.month:
        if len(written.numbers) == 2:
            return "yd" if year_leads and (has_long_year or not written.month_leads) else "dy"
        return "y" if has_long_year or order in ("month-year", "year-first") else "d"
    if year_leads:
        return "ymd"[: len(written.numbers)]
    if len(written.numbers) == 3:
        return "mdy" if order.startswith("month") else "dmy"
    if has_long_year or order == "month-year":
        return "my"
    return "dm" if order == "day-first" else "md"


def full_year(year: str, century: int) -> int:
    """Return a year in full. One of two digits falls in the hundred years from `century` on.

    >>> full_year("58", 1950), full_year("07", 1950), full_year("1815", 1950)
    (1958, 2007, 1815)
    """
    return century + (int(year) - century) % 100 if len(year) <= 2 else int(year)


def midnight(year: int, month: int, day: int = 1) -> float:
    """Return the start of a day in seconds since 1970, or NaN if there is no such day."""
    try:
        return float((date(year, month, day).toordinal() - _EPOCH) * DAY)
    except ValueError:
        return float("nan")
