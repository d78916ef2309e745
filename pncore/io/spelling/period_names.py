"""This module knows what the names of periods mean: "Q3 2021", "2008-09", "wave 2" or "post".

Each function takes all the names of a column, because one name alone seldom shows its kind. It
returns None unless it understands every one of them.
"""

import re
from collections.abc import Callable, Sequence
from string import ascii_lowercase
from typing import NamedTuple

from pncore.io.spelling.dates import month_number, plain_words, weekday_number

Key = tuple[float, ...]


def _ranked(*groups: str) -> dict[str, int]:
    """Number groups of words that mean the same, from 1."""
    return {word: rank for rank, words in enumerate(groups, 1) for word in words.split()}


_STAGES = _ranked(
    "screening enrolment enrollment recruitment pilot",
    "pre pretest presurvey prewar before prior baseline base bl start beginning begin initial"
    " intake entry early past old vorher vor avant antes prima",
    "during mid middle midterm midline midpoint midtest interim intermediate interwar peri"
    " intervention treatment present current wahrend pendant durante",
    "post posttest postsurvey postwar after end endline endpoint final last exit late future new"
    " nachher nach apres despues depois dopo",
    "follow followup fu delayed retention retest later",
)
_DURING, _AFTER = _STAGES["during"], _STAGES["after"]
_COUNTING = _ranked(
    *("first one i freshman", "second two ii sophomore", "third three iii junior"),
    *("fourth four iv senior", "fifth five v", "sixth six vi", "seventh seven vii"),
    *("eighth eight viii", "ninth nine ix", "tenth ten x", "eleventh eleven xi"),
    *("twelfth twelve xii", "xiii", "xiv", "xv", "xvi", "xvii", "xviii", "xix", "xx"),
)
_ORDINAL_ENDINGS = {"st", "nd", "rd", "th"}
_DAYS_IN = {
    word: days
    for days, words in {
        **{1 / 1440: "min mins minute minutes", 1 / 24: "h hr hrs hour hours", 1: "d day days"},
        **{7: "w wk wks week weeks", 30.4375: "m mo mos month months"},
        365.25: "y yr yrs year years",
    }.items()
    for word in words.split()
}
_WINTER = "winter win wi hiver invierno inverno"
# The month in which a season or a term begins. Winter is the one that opens its year.
_SEASONS = {
    word: month
    for month, words in {
        1: f"{_WINTER} lent hilary epiphany",
        3: "spring spr sp fruhling fruhjahr printemps primavera lente vt",
        4: "easter trinity ss sose sommersemester",
        6: "summer sum su sommer ete verano estate zomer",
        9: "autumn aut fall fa herbst automne otono autunno outono herfst ht",
        10: "michaelmas ws wise wintersemester",
    }.items()
    for word in words.split()
}
_DAYTIMES = _ranked("dawn", "morning am", "noon midday lunch", "afternoon pm", "evening", "night")
_PARTS_OF_A_YEAR = {
    **dict.fromkeys(["q", "qtr", "quarter", "quartal", "kwartaal"], 3),
    **dict.fromkeys(["h", "half", "hj", "halbjahr"], 6),
}
_FILLERS = {"term", "semester", "sem", "season", "of", "the", *_ORDINAL_ENDINGS}
_RANGE = r" ?(?:[-–—/_]|to) ?'?"
_LONG_YEAR = re.compile(rf"(?<!\d)((?:1\d|20|21)\d\d)(?:{_RANGE}(\d{{4}}|\d\d))?(?!\d)")
_SHORT_YEAR = re.compile(rf"(?<!\d)(\d\d)(?:{_RANGE}(\d\d))?(?!\d)")
_YEAR_WORDS = {"fy", "ay", "sy", "cy"}
_LONGEST_RANGE = 50


class Dated(NamedTuple):
    """The name of a period that holds a year, taken apart."""

    year: str  # as written, in two or four digits
    length: int  # the years from the first to the last, if the name has a range
    rest: str  # the other words, such as "q 3" or "fall"


def dated(names: Sequence[str]) -> list[Dated] | None:
    """Find the year, or the range of years, in each name.

    >>> [tuple(one) for one in dated(["Q3 2021", "2008-09", "Fall '99"])]
    [('2021', 0, 'q 3'), ('2008', 1, ''), ('99', 0, 'fall')]
    """
    found = [_dated(name) for name in names]
    return None if None in found else list(filter(None, found))


def _dated(name: str) -> Dated | None:
    if (brief := re.search(r"\d\d(\d)(\d)/(\d)\b", name)) and int(brief[3]) == int(brief[2]) + 1:
        name = f"{name[: brief.start(3)]}{brief[1]}{name[brief.start(3) :]}"  # 2008/9
    if not (year := _LONG_YEAR.search(name) or _SHORT_YEAR.search(name)):
        return None
    first, last = year.groups()
    length = (int(last) - int(first)) % 10 ** len(last) if last else 0
    if last and len(last) == 2 and not 0 < length <= _LONGEST_RANGE:
        return None
    words = plain_words(f"{name[: year.start()]} {name[year.end() :]}")
    rest = " ".join(word for word in words if word not in _FILLERS)
    # Two digits are a year only in company: "wave 12" has none.
    is_year = len(first) == 4 or last or first_month(rest) or _YEAR_WORDS.intersection(words)
    return Dated(first, length, rest) if is_year else None


def first_month(rest: str) -> int:
    """Return the month in which a quarter, a half, a season or a term begins, or else 0.

    >>> first_month("q 3"), first_month("second half"), first_month("spring"), first_month("q 5")
    (7, 7, 3, 0)
    """
    words = rest.split()
    if len(words) == 1:
        return _SEASONS.get(words[0], 0)
    if len(words) == 2 and all(map(month_number, words)):  # Jan-Mar
        return month_number(words[0])
    if len(words) == 2:
        for unit, count in (words, words[::-1]):
            number = int(count) if count.isdigit() else _COUNTING.get(count, 0)
            if unit in _PARTS_OF_A_YEAR and 1 <= number <= 12 // _PARTS_OF_A_YEAR[unit]:
                return (number - 1) * _PARTS_OF_A_YEAR[unit] + 1
    return 0


def is_winter(rest: str) -> bool:
    """Say whether a period is a winter, which may open its year or close it."""
    return rest in _WINTER.split()


class Cycle(NamedTuple):
    """Names that come round again, such as months: what they are, and their places in the round."""

    kind: str
    unit: str
    places: list[int]
    length: int


def _quarter(words: str) -> int:
    is_quarter = any(_PARTS_OF_A_YEAR.get(word) == 3 for word in words.split())
    return (first_month(words) + 2) // 3 if is_quarter else 0


def _month(words: str) -> int:
    """Return the month that a name such as "Nov" or "Nov-Dec" begins with, or else 0."""
    months = [month_number(word) for word in words.split()]
    return months[0] if 0 < len(months) <= 2 and all(months) else 0


def _season(words: str) -> int:
    return _SEASONS[words] // 3 + 1 if words in _SEASONS else 0


_CYCLES: tuple[tuple[str, str, int, Callable[[str], int]], ...] = (
    ("months", "month", 12, _month),
    ("days of the week", "day", 7, weekday_number),
    ("quarters", "quarter", 4, _quarter),
    ("seasons or terms", "", 4, _season),
)


def cycle(names: Sequence[str]) -> Cycle | None:
    """Recognise months, days of the week, quarters or seasons that have no year.

    >>> cycle(["Nov", "janvier"]).places
    [11, 1]
    """
    texts = [" ".join(w for w in plain_words(name) if w not in _FILLERS) for name in names]
    for kind, unit, length, place in _CYCLES:
        if all(places := [place(text) for text in texts]):
            return Cycle(kind, unit, places, length)
    return None


def sequence(names: Sequence[str]) -> list[Key] | None:
    """Return a key for each name that puts it in its place: stages, counts and lengths of time.

    >>> names = ["follow-up", "week 10", "baseline", "week 2"]
    >>> [name for _, name in sorted(zip(sequence(names), names))]
    ['baseline', 'week 2', 'week 10', 'follow-up']
    """
    split = [[word for word in _words(name) if word not in _ORDINAL_ENDINGS] for name in names]
    shared = set.intersection(*map(set, split))
    telling = [[w for w in words if w not in shared or _is_number(w)] for words in split]
    for table in (_COUNTING, _DAYTIMES):
        if all(len(words) == 1 and words[0] in table for words in telling):
            return [(table[words[0]],) for words in telling]
    # Letters count only from A on. S and F may be spring and fall.
    letters = sorted({" ".join(words) for words in telling})
    if letters == list(ascii_lowercase[: len(letters)]):
        return [(ord(words[0]),) for words in telling]
    stages = [max((_STAGES.get(word, 0) for word in words), default=0) for words in telling]
    counts = [_counts(words) for words in telling]
    # Of three numbers, or two of which a year is the last, nobody knows which counts most.
    if any(len(one.numbers) > 2 or max(one.numbers[1:], default=0) > 999 for one in counts):
        return None
    unstaged = [count for stage, count in zip(stages, counts, strict=True) if not stage]
    if any(not count.numbers for count in unstaged) or len({c.stem for c in unstaged}) > 1:
        return None
    # "6 months" may lie between "pre" and "post", or be the follow-up.
    is_post = any(word.startswith("post") for words in telling for word in words)
    if unstaged and (is_post or _DURING in stages):
        return None
    keys = [(stage or _DURING, *count.numbers) for stage, count in zip(stages, counts, strict=True)]
    # Names that get one key must be one name, or else their other words matter.
    spellings = {(key, _letters(words)) for key, words in zip(keys, telling, strict=True)}
    return keys if len(spellings) == len(set(keys)) else None


class _Counts(NamedTuple):
    numbers: Key
    stem: tuple[str, ...]


def _counts(words: list[str]) -> _Counts:
    """Return a name's numbers and its other words. A length of time is counted in days."""
    numbers = [float(w) if _is_number(w) else _COUNTING[w] for w in words if _is_count(w)]
    stem = [word for word in words if not _is_count(word)]
    units = [word for word in stem if word in _DAYS_IN]
    if len(numbers) == len(units) == 1:
        return _Counts((numbers[0] * _DAYS_IN[units[0]],), tuple(w for w in stem if w not in units))
    return _Counts(tuple(numbers), tuple(stem))


def _words(name: str) -> list[str]:
    """Split a name as `plain_words` does, but keep the minus in "day -3" and "T-1"."""
    below_zero = re.fullmatch(r"(.* |[tT]|)[-−](\d{1,9})", name)
    return [*plain_words(below_zero[1]), f"-{below_zero[2]}"] if below_zero else plain_words(name)


def _letters(words: list[str]) -> str:
    return "".join(word for word in words if not _is_count(word) and word not in _DAYS_IN)


def _is_number(word: str) -> bool:
    return word.lstrip("-").isdigit()


def _is_count(word: str) -> bool:
    return _is_number(word) or (word in _COUNTING and len(word) > 1)
