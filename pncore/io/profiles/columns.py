"""This module tells what a column holds, by a few of its cells and by its name."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from math import isnan

import numpy as np

from pncore.io.spelling.numbers import number
from pncore.io.spelling.vocabulary import is_date, is_missing, tokens
from pncore.io.spelling.votes import vote
from pncore.io.table import Column, NumberColumn

VOTE, WHOLE, FRACTION, DATE, TEXT, EMPTY = "vote", "whole", "fraction", "date", "text", "empty"
NUMBERS = (WHOLE, FRACTION)
_PROBED_CELLS = 24


def _names(words: str) -> re.Pattern[str]:
    return re.compile(f"({'|'.join(words.split())})(e?s)?(id|name|code|number|num|no)?")


_WHO = _names(
    """who name member legislator senator representative deputy mp mep councill?or delegate justice
    judge icpsr voter country countries state nation ccode respondent participant person people
    subject student user rater reviewer customer stock ticker symbol asset fund firm company permno
    gene protein probe species taxon taxa otu asv metabolite sensor variable node abgeordneter?"""
)
_OCCASION = _names(
    """bill roll rollcall rc motion resolution division amendment proposal ballot case docket
    question statement sample site plot quadrat condition trial experiment replicate abstimmung
    scrutin"""
)
_TIME = _names("date day week month quarter year time timestamp timepoint period wave datum")
# These name an item too, but as often the second kind of node in a list of edges.
_THING = _names("item issue topic measure movie film book product vote indicator war")
_VOTE = _names("vote cast position choice answer response ballot option stance stimme")
_VALUE = _names("value return ret price close abundance count expression rating score level val")
_ID = _names("id index idx row unnamed name label number no nr code")
_DESCRIBES = _names(
    "party district age sex gender born birthyear state chamber congress seat region group cluster"
)
_COUNTS_TIME = _names("congress session term legislature parliament")


def kind_of(column: Column) -> str:
    """Find what most of the cells are. Numbers are `WHOLE` unless some cell has a fraction."""
    if isinstance(column, NumberColumn):
        some = column.numbers[:: max(1, len(column.numbers) // _PROBED_CELLS)]
        known = some[some == some]
        known = known if len(known) else column.numbers[~np.isnan(column.numbers)]
        return EMPTY if not len(known) else WHOLE if (known == known.round()).all() else FRACTION
    return kind_of_cells(probe(column))


def probe(column: Column) -> list[str]:
    """Return a few cells from all over the column. A table may have thousands of columns."""
    count = len(column.cells)
    cells = column.cells.take(np.arange(0, count, max(1, count // _PROBED_CELLS))).to_pylist()
    known = [cell for cell in cells if cell and cell_kind(cell) != EMPTY]
    return known if len(known) > 2 else column.sample


def kind_of_cells(cells: Sequence[str]) -> str:
    kinds = Counter(map(cell_kind, cells))
    del kinds[EMPTY]
    if kinds[FRACTION]:
        kinds[FRACTION] += kinds.pop(WHOLE, 0)
    if kinds.total() == 0:
        return EMPTY
    kind, count = kinds.most_common(1)[0]
    return kind if 2 * count > kinds.total() else TEXT


@lru_cache(maxsize=4096)
def cell_kind(cell: str) -> str:
    # A lone A is an abstention among votes, and a label among labels, so it tells nothing.
    if is_missing(cell) or cell in ("a", "A"):
        return EMPTY
    if not isnan(value := number(cell)):
        return FRACTION if value % 1 else WHOLE
    if (meaning := vote(cell)) is not None:
        return EMPTY if isnan(meaning) else VOTE
    return DATE if is_date(cell) else TEXT


def _is_named(pattern: re.Pattern[str], name: str) -> bool:
    """Say whether the name ends in such a word, as `HouseMemberID` does in "member"."""
    parts = tokens(name)
    return any(pattern.fullmatch("".join(parts[-count:])) for count in (1, 2, 3))


def names_who(name: str) -> bool:
    return _is_named(_WHO, name) and not names_an_item(name)


def names_an_occasion(name: str) -> bool:
    """Say whether the name says that the column's values are items, and could hardly be nodes."""
    numbers_votes = tokens(name) in (["vote", "id"], ["vote", "number"])
    return _is_named(_OCCASION, name) or names_a_time(name) or numbers_votes


def names_a_time(name: str) -> bool:
    return _is_named(_TIME, name)


def names_an_item(name: str) -> bool:
    return names_an_occasion(name) or _is_named(_THING, name)


def names_a_vote(name: str) -> bool:
    return _is_named(_VOTE, name) and tokens(name)[-1] not in ("id", "number", "no", "num")


def names_a_value(name: str) -> bool:
    return names_a_vote(name) or any(map(_VALUE.fullmatch, tokens(name)[-1:]))


def names_an_id(name: str) -> bool:
    return any(map(_ID.fullmatch, tokens(name)[-1:])) or tokens(name)[:1] == ["unnamed"]


def names_a_trait(name: str) -> bool:
    """Say whether the name says that the column describes a node, even if it holds numbers."""
    return _is_named(_DESCRIBES, name)


def names_a_sitting(name: str) -> bool:
    return _is_named(_COUNTS_TIME, name)


def series_of(labels: Sequence[str]) -> list[bool]:
    """Find which labels belong to a series that most do, as dates do, or Q1, Q2 and Q3."""
    shapes = [
        "date" if is_date(label) else re.sub(r"\d+", "0", label) if re.search(r"\d", label) else ""
        for label in labels
    ]
    shape, count = Counter(shapes).most_common(1)[0] if shapes else ("", 0)
    is_series = bool(shape) and count >= max(3, 0.6 * len(shapes))
    return [is_series and other == shape for other in shapes]
