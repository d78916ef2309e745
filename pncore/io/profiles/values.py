"""This module finds what the cells of a table mean: measurements, votes, or other answers."""

from math import isnan

import numpy as np
import pyarrow.compute as pc

from pncore.common import words
from pncore.common.arrays import Floats, Mask
from pncore.common.messages import advise
from pncore.errors import PncoreError
from pncore.io.guesses import Alternative
from pncore.io.log import Log, quoted
from pncore.io.options import ReadOptions
from pncore.io.profiles import columns as held
from pncore.io.profiles.layout import Layout
from pncore.io.report import ChoiceNeeded
from pncore.io.spelling.numbers import is_number, number, numbers
from pncore.io.spelling.vocabulary import is_missing, tokens
from pncore.io.spelling.votes import ABSENT, CODES, DISTINCT, MEANINGS, NO, code_meanings, vote
from pncore.io.table import Column, EdgeTable, NumberColumn

MOST_ANSWERS = 50
# If this share of the cells are votes, the others are slips and not answers of their own.
_MOSTLY = 0.8
_FIRST_OTHER_ANSWER = 2
_CODE_TITLES = {
    "voteview": "Voteview's codes",
    "un": "the codes of the United Nations' votes",
    "signs": "1 as yes, 0 as an abstention and -1 as no",
    DISTINCT: "each number as an answer of its own",
}


def codes_in_header(table: EdgeTable, value: Column) -> str | None:
    """Return the scheme of numeric votes that a long table's header gives away."""
    names = {"".join(tokens(column.name)) for column in table.columns}
    if tokens(value.name) == ["cast", "code"]:
        return "voteview"
    return "un" if {"rcid", "ccode", "vote"} <= names and value.name.lower() == "vote" else None


def holds_votes(cells: Column) -> bool:
    """Say whether most cells that are not blank are votes in words."""
    return not isinstance(cells, NumberColumn) and held.kind_of_cells(cells.sample) == held.VOTE


def codes_of(cells: Column) -> set[int] | None:
    """Return the values, if they are a few whole numbers."""
    if held.kind_of(cells) != held.WHOLE or len(cells.values) > MOST_ANSWERS:
        return None
    values = numbers(cells.values)
    values = values[np.isfinite(values)]
    return set(map(int, values)) if (values % 1 == 0).all() else None


def looks_coded(cells: Column) -> bool:
    """Say whether numbers look like votes among which one, such as 9, stands for an absence."""
    codes = codes_of(cells) or set()
    is_a_scale = bool(codes) and len(codes) == max(codes) - min(codes) + 1
    if held.names_a_vote(cells.name) and tokens(cells.name)[0] in ("vote", "cast"):
        return len(codes) > 2 and codes != {-1, 0, 1}
    return len(codes) > 2 and codes <= {*range(10), 99} and (9 in codes or not is_a_scale)


def question_of_codes(cells: Column) -> ChoiceNeeded:
    shown = words.listing([str(code) for code in sorted(codes_of(cells) or ())], 10)
    return ChoiceNeeded(
        f"The values are the numbers {shown}, which may be codes for votes. "
        + advise("Say what they mean with {vote_codes:voteview} (1 to 3 yes, 4 to 6 no, 7 and 8 ")
        + advise("abstain), {vote_codes:un} (1 yes, 2 abstain, 3 no), or a list such as ")
        + "'yes=1 no=2 abstain=3'. What is not listed is absent. "
        + advise("If each is an answer of its own, use {vote_codes:distinct}; ")
        + advise("if they are measurements, {similarity:pearson}."),
        "vote_codes",
        (*CODES, DISTINCT),
    )


def read_values(
    layout: Layout, similarity: str, codes: str | None, options: ReadOptions, log: Log
) -> tuple[Floats, str]:
    """Return a number for each cell, NaN where there is no value; and the word for an item."""
    cells = layout.cells
    if options.positive or options.negative:
        listed = {"yes": options.positive, "no": options.negative}
        meanings = {v.lower(): float(MEANINGS[m]) for m, values in listed.items() for v in values}
        return _votes(layout, meanings, log, keeps_words=True), "vote"
    if codes and codes != DISTINCT:
        return _votes(layout, code_meanings(codes), log, keeps_words=False), "vote"
    if not codes and holds_votes(cells) and _share_of_votes(cells) >= _MOSTLY:
        return _votes(layout, {}, log, keeps_words=True), "vote"
    if similarity != "agreement":
        return _measurements(layout, log), "value"
    if not codes and (found := codes_of(cells)):
        if looks_coded(cells):
            raise question_of_codes(cells)
        codes = "signs" if {-1, 1} <= found <= {-1, 0, 1} else DISTINCT
        _guess_codes(codes, found, log)
        if codes != DISTINCT:
            return _votes(layout, code_meanings(codes), log, keeps_words=False), "vote"
    return _answers(cells), "answer"


def _guess_codes(codes: str, found: set[int], log: Log) -> None:
    """Two values leave nothing to guess. Of three or more, one may be an abstention or absence."""
    if codes == "signs":
        others = [Alternative("0 as an absence", {"vote_codes": "yes=1 no=-1"})]
    else:
        others = [
            Alternative(_CODE_TITLES[name], {"vote_codes": name}) for name in ("un", "voteview")
        ]
    log.guess(
        "vote_codes",
        f"Read {_CODE_TITLES[codes]}",
        f"the values are {words.listing([str(code) for code in sorted(found)], 10)}",
        *others,
        changes="the scores" if len(found) > 2 else "",
    )


def _share_of_votes(cells: Column) -> float:
    kinds = [held.cell_kind(cell) for cell in cells.sample]
    return kinds.count(held.VOTE) / max(1, len(kinds) - kinds.count(held.EMPTY))


def _votes(layout: Layout, given: dict[str, float], log: Log, keeps_words: bool) -> Floats:
    """`given` lists meanings. With `keeps_words`, the usual words keep theirs beside these."""
    cells = layout.cells
    texts = cells.values.to_pylist()
    by_number = {number(text): meaning for text, meaning in given.items() if is_number(text)}
    known = {**given, "-": float(NO)} if "+" in texts and keeps_words else given

    def meaning(text: str) -> float | None:
        found = known.get(text.lower(), by_number.get(number(text)))
        return found if found is not None else vote(text) if keeps_words else ABSENT

    found = [meaning(text) for text in texts]
    meanings = np.array([ABSENT if one is None else one for one in found])
    is_unknown = np.array([one is None for one in found], np.bool_)
    if np.isnan(meanings).all():
        raise ChoiceNeeded(
            f"No value is a vote: the commonest are {quoted(cells.commonest())}. "
            + advise("Say what they mean with {vote_codes}."),
            "vote_codes",
        )
    groups = {name: meanings == value for name, value in MEANINGS.items()}
    groups["no value"] = np.isnan(meanings) & ~is_unknown & (np.array(texts, object) != "")
    said = [f"{quoted(cells.commonest(m))} as {name}" for name, m in groups.items() if m.any()]
    log.notes.append(f"Read {'; '.join(said)}.")
    if not given and "a" in map(str.lower, texts):
        log.warnings.append(
            "'A' was read as an abstention. "
            + advise(
                "If it means absent, list the votes with {vote_codes}.", vote_codes="yes=Y no=N"
            )
        )
    advice = advise(" To give it a meaning, list all votes with {vote_codes}.")
    _report_unread(layout, is_unknown[cells.codes], "no known vote", advice, log)
    return meanings[cells.codes]


def _measurements(layout: Layout, log: Log) -> Floats:
    cells = layout.cells
    if isinstance(cells, NumberColumn):
        values = cells.numbers
        unread = np.isinf(values)
    else:
        values = numbers(pc.fill_null(cells.cells, ""))
        unread = ~np.isfinite(values)
        rest = Column("", cells.cells.filter(unread))
        is_blank = [is_missing(text) or text == "-" for text in rest.values.to_pylist()]
        unread[unread] = ~np.array(is_blank, np.bool_)[rest.codes]
    if not np.isfinite(values).any():
        raise ChoiceNeeded(
            f"A correlation needs numbers, and the values are {quoted(cells.commonest())}. "
            + advise("To compare answers, use {similarity:agreement}."),
            "similarity",
            ("agreement",),
        )
    _report_unread(layout, unread, "no finite number", "", log)
    return np.where(unread, np.nan, values) if unread.any() else values


def _answers(cells: Column) -> Floats:
    """Return a number of its own for each answer, in whatever letter case it is written."""
    if len(cells.values) <= 4 * MOST_ANSWERS:
        kinds: dict[float | str, float] = {}
        found = []
        for text in cells.values.to_pylist():
            # Here a lone A is an answer like B and C.
            meaning = None if len(text) == 1 and text.isalpha() else vote(text)
            if meaning is None:
                key = text.casefold() if isnan(number(text)) else number(text)
                meaning = kinds.setdefault(key, _FIRST_OTHER_ANSWER + len(kinds))
            found.append(meaning)
        if len(kinds) <= MOST_ANSWERS:
            return np.array(found, np.float64)[cells.codes]
    raise PncoreError(
        f"Agreement compares answers, and the table has more than {MOST_ANSWERS} different values. "
        + advise("For measurements, use {similarity:pearson} or {similarity:spearman}.")
    )


def _report_unread(layout: Layout, unread: Mask, cause: str, advice: str, log: Log) -> None:
    if len(places := np.flatnonzero(unread)):
        shown = Column("", layout.cells.cells.take(places)).commonest()
        log.warnings.append(
            f"No value for {words.count(len(places), 'cell')} with {cause} ({quoted(shown)}): "
            f"{log.at(np.unique(layout.lines(places)))}." + advice
        )
