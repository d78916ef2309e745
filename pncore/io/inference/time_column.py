"""This module guesses the columns that hold each row's time and its end.

A time decides the sign of a pair that has both, so only firm evidence makes a column the time. A
column with weaker evidence is offered as the other reading.
"""

import re
from typing import NamedTuple

import numpy as np

from pncore.common.arrays import Floats
from pncore.common.messages import advise
from pncore.io.guesses import Alternative
from pncore.io.inference.time_parts import joined_times, with_clock
from pncore.io.inference.times import read_times
from pncore.io.inference.traits import has_digit, is_flag, kind, share
from pncore.io.log import Log, quoted
from pncore.io.options import NO_COLUMN, ReadOptions
from pncore.io.report import ChoiceNeeded
from pncore.io.spelling import dates, period_names
from pncore.io.spelling.numbers import is_number, number, numbers
from pncore.io.spelling.vocabulary import is_date, is_missing, tokens
from pncore.io.table import Column, EdgeTable, sample_rows, texts

_COMPACT_DAY = re.compile(r"(1[5-9]|20)\d\d(0[1-9]|1[0-2])([0-2]\d|3[01])")
_COMPACT_MONTH = re.compile(r"(1[89]|20)\d\d(0[1-9]|1[0-2]|\.0?[1-9]|\.1[0-2])")
_MONTH_OR_MOMENT = re.compile(
    r"(1[5-9]|20)\d\d[-/](0[1-9]|1[0-2])|(0?[1-9]|1[0-2])[-/](19|20)\d\d|\d{8}T\d{4}.*"
)
# As in "times met" and "updated", these often name a count or a flag.
_VAGUE = {"times", "created", "updated", "dat", "when"}
_MEASURES = {"full", "part", "first", "is", "has", "response", "reaction", "travel", "spent", "lag"}
_WAVE = re.compile("waves?|periods?|snapshot|timepoint|timestep|semester|welle|vague")
# These name a time too, but as often a length of time or something else.
_UNIT = re.compile(
    "yr|yyyy(mm)?(dd)?|ym|(year|month)+|mon|monat|mois|mes|ano|anno|data|quarter|qtr|week|day|term"
    "|trimester|season|phase|stage|round|session|visit|occasion|step|tick|congress|era|decade|dt"
    "|modified|posted|sent|published"
)
_START = re.compile(
    "start(s|ed|ing)?|st|strt|beg[iau]n(s|ning)?|beg|onset|since|formed|signed|opened|joined|entry"
    "|established|founded|debut|beginn|anfang|inicio|inizio|from|first|von|desde"
)
_END = re.compile(
    "end(s|ed|ing|e)?|until|till|thru|through|terminus|terminat(ed|ion)|stop(ped)?|finish(ed)?"
    "|dissol(ved|ution)|expir(y|es|ed|ation)|closed|ceased|exit|left|removed|deleted|revoked|fine?"
    "|offset|bis|hasta|to|last"
)
_GLUED = re.compile("(start|strt|st|begin|beg|end|stop|from|to)(date|time|year|yr|mon(th)?|day|dt)")
_VAGUE_BOUNDS = {"from", "first", "to", "last", "left", "offset", "fine"}
_BY_CHANCE = 20  # so few rows may well be a second apart
_MOST_COLUMNS = 100
_NO_TIME = Alternative("no times", {"time": NO_COLUMN})


class TimeColumns(NamedTuple):
    """The columns of the time and the end, and what to check should a pair have both signs."""

    time: Column | None
    until: Column | None
    advice: str = ""


def choose_time(
    table: EdgeTable, free: list[Column], given: TimeColumns, options: ReadOptions, log: Log
) -> TimeColumns:
    """Fill in what the options and the format leave open, from the `free` columns."""
    time, until, advice = given
    free = _with_parts_joined(table, free)
    if time is None and options.time is None:
        time, until, advice = _guess(table, free, until, options, log)
    elif time and options.time is not None and table.named:
        _doubt_a_part(table, time, log)
    if until and not time:
        raise ChoiceNeeded(advise("{until} needs a start. Choose its column with {time}."), "time")
    if time and not until and options.until is None:
        _doubt_an_end(time, [column for column in free if column is not time], log)
    return TimeColumns(time and with_clock(table, time), until and with_clock(table, until), advice)


def guess_time(table: EdgeTable, free: list[Column], has_end: bool = False) -> Column | None:
    """Return the likeliest of the columns that are surely times, and record nothing."""
    return next(iter(_firm_times(table, free)), None)


def names_waves(column: Column) -> bool:
    """Say whether a column's title announces periods, and not the moments of events."""
    return _has_word(_WAVE, column)


def _with_parts_joined(table: EdgeTable, free: list[Column]) -> list[Column]:
    """Put each joined column in the place of its year, and leave out its other parts."""
    joined = {one.made_of[0]: one for one in (joined_times(free) if table.named else [])}
    used = {name for one in joined.values() for name in one.made_of[1:]}
    return [joined.get(column.name, column) for column in free if column.name not in used]


def _guess(
    table: EdgeTable, free: list[Column], until: Column | None, options: ReadOptions, log: Log
) -> TimeColumns:
    firm = _firm_times(table, free)
    starts = [column for column in free if _has_word(_START, column)] if table.named else []
    if options.until is None and table.named and (interval := _interval(starts, firm, free)):
        log.guess(
            "until",
            f"Each edge lasts from {quoted(interval[0].name)} until {quoted(interval[1].name)}",
            _first_interval(*interval),
            Alternative("no ends", {"until": NO_COLUMN}),
            _NO_TIME,
        )
        return TimeColumns(*interval)
    if options.until is not None:  # The user has spoken of an end, so a start must be here.
        firm = [column for column in starts if until or _holds_moments(column, True)] + firm
    if not firm:
        return TimeColumns(None, until, _offer_a_time(table, free, starts, log))
    time, *others = dict.fromkeys(firm)
    is_titled = table.named and (kind(table, time) == "time" or names_waves(time))
    reason = "its title says so" if is_titled else f"it holds {quoted(time.sample[0])}"
    rivals = [
        Alternative(f"the times in {quoted(one.name)}", {"time": one.name}, _disagree(time, one))
        for one in others[:3]
    ]
    log.guess("time", f"The time is {quoted(time.name)}", reason, *rivals, _NO_TIME)
    is_evident = time in starts or _holds_unix_times(time) or share(time, is_date) > 0.5
    if is_evident or (_has_word(_UNIT, time) and _holds_dated_periods(time)):
        return TimeColumns(time, until)
    if is_titled and not _VAGUE.intersection(tokens(time.name)):
        return TimeColumns(time, until)
    advice = f"{quoted(time.name)} was taken for the time, which decided their sign. If it is "
    return TimeColumns(time, until, advice + advise("something else, say so with {time:none}."))


def _firm_times(table: EdgeTable, free: list[Column]) -> list[Column]:
    """Return the columns that are surely times, the likeliest first."""
    dated = [column for column in free if share(column, is_date) > 0.5]
    periods = [column for column in free[:_MOST_COLUMNS] if _holds_dated_periods(column)]
    if not table.named:
        return dated + [c for c in free if _holds_unix_times(c) or _holds_years(c)] + periods
    named = [column for column in free if _is_named_as_time(table, column)]
    units = [column for column in free if _holds_its_unit(column)]
    vague = [column for column in free if _is_vaguely_named(table, column)]
    return [column for column in named if column in dated] + named + dated + units + periods + vague


def _is_named_as_time(table: EdgeTable, column: Column) -> bool:
    parts = tokens(column.name)
    if column.made_of:
        return True
    if kind(table, column) != "time" and not names_waves(column):
        return False
    if share(column, has_digit) <= 0.5:
        return not _MEASURES.intersection(parts) and _holds_known_names(column)
    if _holds_moments(column):
        return True
    if parts == ["t"]:  # the statistic may be negative
        return share(column, lambda cell: number(cell) < 0) == 0
    is_id = "id" in parts and _counts_rows(column)
    if len(parts) > 1 and (is_id or is_flag(column) or _MEASURES.intersection(parts)):
        return False
    return not _VAGUE.intersection(parts)


def _is_vaguely_named(table: EdgeTable, column: Column) -> bool:
    """Whether a title such as "created" stands above cells that are neither a flag nor a count."""
    parts = set(tokens(column.name))
    if kind(table, column) != "time" or parts - _VAGUE - {"at", "on", "utc"} or "times" in parts:
        return False
    return share(column, has_digit) > 0.5 and not is_flag(column)


def _holds_its_unit(column: Column) -> bool:
    """Whether a title such as "month" or "season" stands above names of months, or years."""
    if not _has_word(_UNIT, column):
        return False
    cells = _distinct_cells(column)
    is_cycle = bool(cells) and not any(map(is_number, cells)) and period_names.cycle(cells)
    return bool(is_cycle) or _holds_moments(column) or share(column, _COMPACT_MONTH.fullmatch) > 0.9


def _holds_known_names(column: Column) -> bool:
    cells = _distinct_cells(column)
    return len(cells) > 1 and bool(period_names.cycle(cells) or period_names.sequence(cells))


def _holds_dated_periods(column: Column) -> bool:
    """Whether the cells are months, weeks, quarters, terms or school years, with their year."""

    def is_period(cell: str) -> bool:
        if len(cell) > 40 or is_number(cell):
            return False
        if (written := dates.taken_apart(cell)) and (written.month or written.is_week):
            return max(map(len, written.numbers)) == 4 or (
                written.mark == "-" and len(written.numbers[-1]) == 2
            )
        for one in period_names.dated([cell]) or ():
            if period_names.first_month(one.rest) or (len(one.year) == 4 and not one.rest):
                return True
        return bool(_MONTH_OR_MOMENT.fullmatch(cell))

    return any(map(is_period, column.sample[:5])) and share(column, is_period) > 0.9


def _distinct_cells(column: Column) -> list[str]:
    return [cell for cell in dict.fromkeys(column.sample) if not is_missing(cell)]


def _offer_a_time(table: EdgeTable, free: list[Column], starts: list[Column], log: Log) -> str:
    """Record the columns that may be times after all. Return the advice for conflicting pairs."""
    ends = [column for column in free if _has_word(_END, column) and column not in starts]
    for start, end in ((start, end) for start in starts[:3] for end in ends[:3]):
        if share(start, has_digit) > 0.5 and _comes_later(end, start):
            log.guess(
                "time",
                f"{quoted([start.name, end.name])} are not read as times",
                f"they hold no dates or years, but {quoted(start.sample[0])}",
                Alternative("intervals", {"time": start.name, "until": end.name}),
                changes="the periods",
            )
            return ""
    possible = [column for column in free[:_MOST_COLUMNS] if _could_be_a_time(table, column)]
    if not possible:
        return ""
    first = possible[0]
    option = first.name if table.named else table.columns.index(first) + 1
    log.guess(
        "time",
        "No column is read as the time",
        f"{quoted(first.name)} holds {quoted(_distinct_cells(first), 3)}, which may be anything",
        Alternative(f"the times in {quoted(first.name)}", {"time": option}),
    )
    return (
        f"Both were kept. If {quoted(first.name)} is a time and the latest should count, "
        + advise("choose it with {time}; if not, use {time:none}.", time=option)
    )


def _could_be_a_time(table: EdgeTable, column: Column) -> bool:
    """Without a header, a fourth column of numbers is often a time, and as often an id."""
    if len(_distinct_cells(column)) < 2:
        return False
    if table.named:
        is_titled = kind(table, column) == "time" or names_waves(column)
        return is_titled or _has_word(_UNIT, column) or _holds_unix_times(column)
    if share(column, is_number) <= 0.5:
        return _holds_known_names(column)
    is_large = share(column, lambda cell: number(cell) > 1e8 or _is_year(cell)) > 0.9
    return is_large or (column in table.columns[3:4] and not is_flag(column))


def _interval(
    starts: list[Column], firm: list[Column], free: list[Column]
) -> tuple[Column, Column] | None:
    """Find a column titled as an end, and the start whose title and cells go with it."""
    for end in (column for column in free if _has_word(_END, column)):
        rest = _without(_END, end)
        paired = [start for start in starts if start is not end and _without(_START, start) == rest]
        for start in paired:
            is_dynamic = "onset" in _words(start) and "terminus" in _words(end)
            if is_dynamic or (_holds_times(start) and _could_end(end)):
                return start, end
        if set(filter(_END.fullmatch, _words(end))) <= _VAGUE_BOUNDS or not _could_end(end):
            continue
        for start in (column for column in starts + firm if column is not end):
            if _holds_times(start) and not _has_word(_END, start) and _comes_later(end, start):
                return start, end
    return None


def _first_interval(start: Column, end: Column) -> str:
    first, last = (column.cells[0].as_py() or "" for column in (start, end))
    return f"the first row goes from {quoted(first)} to {quoted(last)}"


def _could_end(column: Column) -> bool:
    """An end may be left open in any words, or by a code such as -9 or 9999."""
    given = [c for c in column.sample if has_digit(c) and not re.fullmatch(r"-.*|0|9+\d{0,4}", c)]
    return not given or bool(column.made_of) or _holds_times(Column("", texts(given)))


def _doubt_an_end(time: Column, free: list[Column], log: Log) -> None:
    """Warn of a column of later times that is not used as the end."""
    for end in free[:_MOST_COLUMNS]:
        is_titled = _has_word(_END, end)
        if end.made_of and time.name in end.made_of:
            continue
        if (is_titled or _holds_times(end)) and _comes_later(end, time):
            log.guess(
                "until",
                f"The edges have no end, though {quoted(end.name)} holds later times",
                _first_interval(time, end),
                Alternative(f"edges that last until {quoted(end.name)}", {"until": end.name}),
                changes="the periods",
            )
            return


def _doubt_a_part(table: EdgeTable, time: Column, log: Log) -> None:
    """The user has named the year or the month, and the other stands beside it."""
    for whole in joined_times(table.columns):
        if time.name in whole.made_of:
            years = next(column for column in table.columns if column.name == whole.made_of[0])
            merges_years = time is not years and len(years.values) > 1
            log.guess(
                "time",
                f"The time is {quoted(time.name)} alone",
                f"the table also has {quoted(name for name in whole.made_of if name != time.name)}",
                Alternative("the whole date", {"time": whole.name}),
                changes="the periods" if merges_years else "",
            )


def _sampled_times(first: Column, second: Column) -> tuple[Floats, Floats]:
    """Read some rows of two columns on one scale. A row that lacks either time is left out."""
    rows = sample_rows(len(first.cells))
    start, end = (Column(column.name, column.cells.take(rows)) for column in (first, second))
    times = read_times(start, end, ReadOptions(), Log())
    assert times.end is not None
    known = np.isfinite(times.start) & np.isfinite(times.end)
    return times.start[known], times.end[known]


def _comes_later(end: Column, start: Column) -> bool:
    """Whether the cells of one column could end those of another."""
    if not _could_end(end) if _holds_times(start) else _holds_times(end):
        return False
    first, last = _sampled_times(start, end)
    if not len(first):
        return _has_word(_END, end) and share(end, has_digit) > 0 and _could_end(end)
    return bool(np.mean(last >= first) >= 0.8 and np.any(last > first))


def _disagree(time: Column, other: Column) -> bool:
    """Whether another column would put the rows in another order, or part rows that are level."""
    if _comes_later(other, time):
        return False  # the doubt about an end says so
    rows = sample_rows(len(time.cells))
    first, second = (
        read_times(Column(c.name, c.cells.take(rows)), None, ReadOptions(), Log()).start
        for c in (time, other)
    )
    order = np.lexsort((second, first))
    back, level = np.diff(second[order]) < 0, np.diff(first[order]) == 0
    is_clock = share(other, lambda cell: re.fullmatch(r"\d\d?:\d\d.{0,10}", cell)) > 0.5
    return not is_clock and bool(back.any() or (level & (np.diff(second[order]) > 0)).any())


def _words(column: Column) -> list[str]:
    """Return the words of a title, with "enddate" as two. A joined column has its year's."""
    glued = ((word, _GLUED.fullmatch(word)) for word in tokens((*column.made_of, column.name)[0]))
    return [part for word, found in glued for part in (found.groups()[:2] if found else [word])]


def _has_word(pattern: re.Pattern[str], column: Column) -> bool:
    return any(map(pattern.fullmatch, _words(column)))


def _without(bound: re.Pattern[str], column: Column) -> list[str]:
    return [word for word in _words(column) if not bound.fullmatch(word)]


def _holds_times(column: Column) -> bool:
    is_months = share(column, _COMPACT_MONTH.fullmatch) > 0.9
    is_joined = bool(column.made_of)
    return is_joined or is_months or _holds_moments(column, True) or _holds_dated_periods(column)


def _holds_moments(column: Column, any_years: bool = False) -> bool:
    is_years = share(column, _is_year) > 0.9 if any_years else _holds_years(column)
    return is_years or share(column, is_date) > 0.5 or _holds_unix_times(column)


def _holds_unix_times(column: Column) -> bool:
    """Whether the numbers count seconds, or parts of them, since 1970, up to about 2050."""

    def is_stamp(cell: str) -> bool:
        value = number(cell)
        if 1e8 < value < 2.6e9 or 1e11 < value < 2.6e12:
            return True
        # Long ids are common, so microseconds and nanoseconds count only from 2001 on.
        return 1e15 < value < 2.6e15 or 1e18 < value < 2.6e18

    plausible = share(column, is_stamp) > 0.9
    if not plausible or not _counts_rows(column):
        return plausible
    return len(column.cells) <= _BY_CHANCE and share(column, lambda cell: number(cell) > 1e9) == 1


def _holds_years(column: Column) -> bool:
    return share(column, _is_year) > 0.9 and not _counts_rows(column)


def _is_year(cell: str) -> bool:
    """Whether the cell is a year, or a day that is written as 20240102."""
    cell = cell.removesuffix(".0")
    return (cell.isdigit() and 1500 <= number(cell) <= 2100) or bool(_COMPACT_DAY.fullmatch(cell))


def _counts_rows(column: Column) -> bool:
    """Whether the numbers are all different and nearly fill their range, as ids do."""
    if len(column.values) < len(column.cells) or len(column.cells) < 3:
        return False
    values = numbers(column.values)
    return bool(np.isfinite(values).all() and np.ptp(values) < 1.2 * len(values))
