"""This module joins a time that a table spreads over several columns, such as year, month and day.

The joined column is called "year+month+day", and the options `time` and `until` take such names.
"""

import re
from collections.abc import Callable, Sequence

import pyarrow as pa
import pyarrow.compute as pc

from pncore.io.inference.traits import share
from pncore.io.spelling import dates, period_names
from pncore.io.spelling.numbers import number
from pncore.io.spelling.vocabulary import is_date
from pncore.io.table import TEXT, Column, EdgeTable

JOINER = "+"
_CLOCK = re.compile(r"(?i)\d\d?:\d\d(:[\d.]+)? ?([ap]m)?")
_TITLES = {
    "year": "year|yr|yyyy|yy|jahr|annee|anno|ano|jaar|^y$",
    "month": "month|monat|mois|mese|mes|maand|mnth|mth|mon|mm|mo|^m$",
    "day": "day|date|tag|jour|dia|giorno|dag|dd|dy|^d$",
    "hour": "hour|stunde|heure|hora|hr|hh",
    "minute": "minute|min",
    "second": "second|sec",
    "week": "week|woche|wk|kw",
    "quarter": "quarter|quartal|qtr|^q$",
    "term": "term|semester|trimester|season|half",
}
_MOST_COLUMNS = 200


def _between(least: int, most: int) -> Callable[[str], bool]:
    return lambda cell: least <= number(cell) <= most and number(cell) % 1 == 0


def _is_word(cell: str, known: Callable[[str], int]) -> bool:
    return bool(known(" ".join(dates.plain_words(cell))))


def _is_day_of_a_year(cell: str) -> bool:
    written = dates.taken_apart(cell)
    return bool(written and len(written.numbers) + bool(written.month) == 2 and len(cell) < 16)


_FITS: dict[str, Callable[[str], bool]] = {
    "year": lambda cell: _between(1000, 9999)(cell) or (cell.isdigit() and len(cell) == 2),
    "month": lambda cell: _between(1, 12)(cell) or _is_word(cell, dates.month_number),
    "day": _between(1, 31),
    "hour": _between(0, 24),
    "minute": _between(0, 59),
    "second": _between(0, 60),
    "week": _between(1, 53),
    "quarter": lambda cell: _between(1, 4)(cell.lstrip("Qq")),
    "term": lambda cell: _between(1, 6)(cell) or bool(period_names.cycle([cell])),
}


def joined_times(free: Sequence[Column]) -> list[Column]:
    """Return a joined column for each year that has smaller parts under titles like its own."""
    free = free[:_MOST_COLUMNS]
    joined = []
    for year in free:
        if (rest := _rest_of_title(year, "year")) is None:
            continue
        alike = {
            part: [c for c in free if c is not year and _rest_of_title(c, part) == rest]
            for part in _TITLES
        }
        found = {part: c for part in alike for c in alike[part][::-1] if _holds(c, _FITS[part])}
        is_year = _holds(year, _FITS["year"])
        parts: list[Column] = []
        if is_year and "month" in found:
            for part in ("month", "day", "hour", "minute", "second"):
                if part not in found:
                    break
                parts.append(found[part])
        elif is_year or period_names.dated(year.sample[:20]):
            parts = [found[part] for part in ("week", "quarter", "term") if part in found]
            parts += [column for column in alike["day"] if _holds(column, _is_day_of_a_year)]
            parts = parts[:1]
        # A column called y is a year only beside m and d.
        if len(parts) > (1 if len(year.name) == 1 else 0):
            joined.append(join([year, *parts]))
    return joined


def _rest_of_title(column: Column, part: str) -> str | None:
    """Return what a title says beside the part, such as "st" for "stmon", or None without it."""
    title = "".join(dates.plain_words(column.name[:80]))
    # The spellings are tried in turn, or "endday" would lose its "dd".
    found = next(filter(None, (re.search(one, title) for one in _TITLES[part].split("|"))), None)
    return title[: found.start()] + title[found.end() :] if found else None


def _holds(column: Column, fits: Callable[[str], bool]) -> bool:
    """Whether most cells fit, and the others are codes for an unknown part, such as -9."""
    known = share(column, lambda cell: fits(cell) or number(cell) <= 0 or number(cell) == 99)
    return known > 0.9 and share(column, fits) > 0


def join(parts: Sequence[Column]) -> Column:
    """Join columns into one time, from the largest part to the smallest."""
    first, second, *_ = parts
    kinds = (k for k in ("week", "quarter", "term") if _rest_of_title(second, k) is not None)
    kind = next(kinds, "month" if _holds(second, _FITS["month"]) else "")
    numbered = share(second, str.isdigit) > 0.5
    marks = {"week": [" W"], "quarter": [" Q"], "term": [f" {second.name} "]}.get(kind, [" "])
    marks = ["-", "-", " ", ":", ":"] if kind == "month" else marks if numbered else [" "]
    text, is_whole = _tidy(first.cells), None
    for mark, part in zip(marks + [" "] * len(parts), parts[1:], strict=False):
        cells = _tidy(part.cells)
        cells = pc.utf8_lpad(cells, 2, "0") if mark == ":" else cells
        unknown = r"(?i)^(|-\d*|99|na|nan|n/a|null|\.|\?" + ("|0+)$" if mark == "-" else ")$")
        is_given = pc.invert(pc.match_substring_regex(cells, unknown))
        is_whole = is_given if is_whole is None else pc.and_(is_whole, is_given)
        longer = pc.binary_join_element_wise(text, cells, pa.scalar(mark, TEXT))
        text = pc.if_else(pc.and_(is_whole, pc.not_equal(text, "")), longer, text)
    names = tuple(part.name for part in parts)
    return Column(JOINER.join(names), text, made_of=names)


def _tidy(cells: pa.Array) -> pa.Array:
    """A column of whole numbers that has gaps is often saved as 3.0."""
    return pc.replace_substring_regex(pc.fill_null(cells, ""), r"^(-?\d+)\.0+$", r"\1")


def with_clock(table: EdgeTable, time: Column) -> Column:
    """Join dates with the time of day, if that stands in the next column or is called "time"."""
    names = [column.name for column in table.columns]
    after = names.index((time.made_of or (time.name,))[-1]) + 1
    titled = time.name.lower().replace("date", "time")
    clocks = table.columns[after : after + 1] + [
        column for column in table.columns if column is not time and column.name.lower() == titled
    ]
    for clock in clocks:
        if share(clock, _CLOCK.fullmatch) > 0.9 and share(time, is_date) > 0.5:
            both = pc.binary_join_element_wise(
                time.cells, clock.cells, pa.scalar(" ", TEXT), null_handling="replace"
            )
            return Column(time.name, pc.utf8_trim_whitespace(both), made_of=time.made_of)
    return time
