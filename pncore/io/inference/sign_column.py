"""Guess the column that holds the sign, or ask for it.

The evidence is weighed in this order: a column holds the values that the user has named; its name
says "sign"; it has negative values. If no column has any, the signs may be in a code that only the
user knows, and then the reader asks.
"""

from typing import NamedTuple, NoReturn

import numpy as np

from pncore.common.messages import advise
from pncore.io.guesses import Alternative
from pncore.io.inference import signs
from pncore.io.inference.flags import exclusive_pair
from pncore.io.inference.traits import has_digit, is_gephi_type, kind, missing_codes, share
from pncore.io.log import Log, quoted
from pncore.io.options import NO_COLUMN, ReadOptions
from pncore.io.report import ChoiceNeeded
from pncore.io.spelling.numbers import is_number, number
from pncore.io.spelling.vocabulary import is_date, is_missing, is_sign, word_sign
from pncore.io.table import Column, EdgeTable
from pncore.scores.signing import COMBINING_RULES

_FEW_VALUES, _MOST_OFFERED = 20, 2
# A threshold or a midpoint must not change which column it applies to.
_PLAIN = ReadOptions()
_NO_SIGNS = Alternative("no signs", {"sign": NO_COLUMN})


class _Choice(NamedTuple):
    """The column of signs, why it was chosen, and the others that could be it."""

    column: Column | None
    reason: str
    rivals: tuple[Column, ...] = ()
    warning: str = ""


def guess_sign(
    table: EdgeTable, free: list[Column], options: ReadOptions, log: Log, may_ask: bool
) -> Column | None:
    """Choose one of the `free` columns, or None if every edge is positive.

    Without `may_ask`, the file holds edges of one known sign, and only an evident column counts.
    """
    pairs = {name for column in table.columns for name in column.cut_from}
    free = [c for c in free if c.name not in pairs and not is_gephi_type(c)]
    free = [column for column in free if share(column, is_date) < 0.5]
    column, reason, rivals, warning = _choose(table, free, options, may_ask)
    is_the_only_value = table.fixed_ends and free == [column]
    if warning or (may_ask and free and not is_the_only_value):
        others = [Alternative(quoted(c.name), {"sign": table.key(c)}) for c in rivals]
        log.guess(
            "sign",
            f"The sign is in {quoted(column.name)}" if column else "Every edge is positive",
            reason,
            *others[:_MOST_OFFERED],
            *([_NO_SIGNS] if column and (warning or kind(table, column) != "sign") else []),
            warning=warning,
        )
    return column


def _choose(table: EdgeTable, free: list[Column], options: ReadOptions, may_ask: bool) -> _Choice:
    if given := (*options.positive, *options.negative):
        held = [sum(signs.holds(column, value) for value in given) for column in free]
        best = [column for column, count in zip(free, held, strict=True) if count == max(held) > 0]
        if best:
            return _one_of(table, best, options, f"it holds {quoted(given)}")
    free = [c for c in free if not _is_named_as_something_else(table, c)]
    hostile = [column for column in free if _holds_negatives(column)]
    # In `a -- b -1`, the dashes only join the ends.
    hostile = [c for c in hostile if set(c.sample) != {"--"}] or hostile
    coded = [c for c in hostile if kind(table, c) not in ("sign", "weight") and missing_codes(c)]
    # A lone column whose only negative number is -9 may still be the sign, and gets a warning.
    is_announced = any(kind(table, column) in ("sign", "weight") for column in free)
    has_better = len(hostile) > 1 or (
        is_announced and all(missing_codes(c) != ["-1"] for c in coded)
    )
    if coded and (has_better or not may_ask):
        free, hostile = ([c for c in columns if c not in coded] for columns in (free, hostile))
    if announced := [column for column in free if kind(table, column) == "sign"]:
        choice = _one_of(table, [c for c in announced if c in hostile] or announced, options, "")
        rivals = tuple(c for c in dict.fromkeys([*announced, *hostile]) if c is not choice.column)
        return choice._replace(reason="its name says so", rivals=rivals)
    if hostile:
        choice = _one_of(table, hostile, options, "it has negative values")
        if may_ask and len(free) > 1 and not choice.warning:
            return choice._replace(warning=_doubt_a_measurement(table, choice.column))
        return choice
    friendly = _sign_of_friendly_table(table, free, may_ask)
    if given and not friendly:
        _ask(table, free)
    if coded:
        codes = quoted(missing_codes(coded[0]))
        return _Choice(friendly, f"{codes} in {quoted(coded[0].name)} stands for a missing value")
    return _Choice(friendly, "no column has negative values")


def _is_named_as_something_else(table: EdgeTable, column: Column) -> bool:
    """Whether the name says id, coordinate or time. But machine learning calls a sign "y" too."""
    if kind(table, column) not in ("time", "other"):
        return False
    only_words = len(table.columns) == 3 and not share(column, has_digit)
    return not only_words and share(column, lambda c: abs(number(c)) == 1 or word_sign(c)) < 1


def _holds_negatives(column: Column) -> bool:
    """Whether some value is negative. Free text does not count, though a word may be hostile."""
    plausible = len(set(column.sample)) <= _FEW_VALUES or share(column, is_sign) >= 0.5
    return plausible and bool((signs.meanings(column, _PLAIN) == -1).any())


def _one_of(table: EdgeTable, columns: list[Column], options: ReadOptions, reason: str) -> _Choice:
    """Choose among columns that could each be the sign, which matters only if they disagree."""
    if len(columns) == 1:
        return _Choice(columns[0], reason)
    named = [column for column in columns if kind(table, column) == "sign"]
    likely = named or [column for column in columns if kind(table, column) in ("weight", "kind")]
    if not table.named:
        likely = [column for column in table.columns[2:3] if column in columns]
    first, *others = (signs.meanings(column, options)[column.codes] for column in columns)
    names = tuple(column.name for column in columns)
    if all(np.array_equal(first, other) for other in others):
        # Of equals, a cut-off or a sum needs the one that has magnitudes.
        needs_scores = options.chooses_cutoffs or options.conflicts in COMBINING_RULES
        best = max(columns, key=lambda c: (needs_scores and len(c.values), c in likely))
        return _Choice(best, f"{quoted(names)} give the same signs")
    if len(likely) != 1:
        raise ChoiceNeeded(
            f"The columns {quoted(names)} could each be the sign, and they disagree. "
            + advise("Choose one with {sign}, or read every edge as positive with {sign:none}."),
            "sign",
            names,
        )
    warning = (
        f"The sign was taken from {quoted(likely[0].name)}, but {quoted(names)} could each "
        + advise("hold it. Choose with {sign}.")
    )
    rivals = tuple(column for column in columns if column is not likely[0])
    return _Choice(likely[0], reason, rivals, "" if named else warning)


def _doubt_a_measurement(table: EdgeTable, chosen: Column | None) -> str:
    """Warn of a column that was chosen only for being negative, as any measurement may be."""
    if chosen is None or not table.named or kind(table, chosen) or missing_codes(chosen):
        return ""
    if share(chosen, is_number) <= 0.5 or len(chosen.values) <= 3:
        return ""
    return (
        f"The sign was taken from {quoted(chosen.name)}, the only column with negative numbers. "
        + advise("If it is elsewhere, choose with {sign}; if there is none, use {sign:none}.")
    )


def _sign_of_friendly_table(table: EdgeTable, free: list[Column], may_ask: bool) -> Column | None:
    """Find the weights of a table without negative values, or ask if a column may be a code."""
    numeric = [column for column in free if share(column, is_number) >= 0.5]
    if table.named:
        weights = [column for column in numeric if kind(table, column) == "weight"]
    else:
        weights = numeric[:1]
    friendly = [column for column in free if share(column, word_sign) == 1]
    coded = [column for column in free if column not in weights and _could_be_a_code(table, column)]
    if may_ask and not friendly and (coded := coded or list(exclusive_pair(free) or ())):
        _ask(table, coded)
    return next(iter(friendly or weights or (numeric if len(free) == 1 else [])), None)


def _could_be_a_code(table: EdgeTable, column: Column) -> bool:
    kinds = [value for value in column.preview_values() if not is_missing(value)]
    if share(column, is_number) >= 0.5:
        return table.named and 1 < len(kinds) <= min(max(len(table.lines) // 3, 2), 3)
    expected = len(table.columns) == 3 or kind(table, column) == "kind"
    # One word in some rows and none in the others may mark the hostile ones.
    return (expected or len(kinds) <= _FEW_VALUES) and len(column.values) > 1 and bool(kinds)


def _ask(table: EdgeTable, columns: list[Column]) -> NoReturn:
    names = tuple(column.name for column in columns)
    if pair := exclusive_pair(columns):
        raise ChoiceNeeded(
            f"The columns {quoted(column.name for column in pair)} look like one flag for each "
            + advise(
                "sign. Give the name of the one to {positive}, and that of the other to "
                "{negative}: a row with neither is then no edge. Or choose another column with "
                "{sign}, or read every edge as positive with {sign:none}."
            ),
            "sign",
            names,
        )
    held = "; ".join(f"{quoted(c.name)} holds {quoted(c.preview_values())}" for c in columns[:4])
    example = scale = ""
    if len(columns) == 1:
        example = signs.example(columns[0], with_its_name=True)
        scale = signs.scale_advice(columns[0], sign=table.key(columns[0]))
    raise ChoiceNeeded(
        f"No column says which edges are negative{': ' if held else ''}{held}. "
        + advise("Choose the column with {sign} and its values with {positive} and {negative}")
        + example
        + advise(", or read every edge as positive with {sign:none}.")
        + scale,
        "sign",
        names,
    )
