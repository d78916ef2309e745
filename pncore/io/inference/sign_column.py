"""Guess the column that holds the sign, or ask for it."""

from typing import NoReturn

import numpy as np

from pncore.common.messages import advise
from pncore.io.inference import signs
from pncore.io.inference.flags import exclusive_pair
from pncore.io.inference.traits import has_digit, is_gephi_type, kind, share
from pncore.io.log import Log, quoted
from pncore.io.options import ReadOptions
from pncore.io.report import ChoiceNeeded
from pncore.io.spelling.numbers import is_number, number
from pncore.io.spelling.vocabulary import is_date, is_missing, is_sign, word_sign
from pncore.io.table import Column, EdgeTable
from pncore.scores.signing import COMBINING_RULES

_FEW_VALUES = 20
# A threshold or a midpoint must not change which column it applies to.
_PLAIN = ReadOptions()


def guess_sign(
    table: EdgeTable, free: list[Column], options: ReadOptions, log: Log, may_ask: bool
) -> Column | None:
    """By the values that the user named, then by its name, then by holding negative values."""
    free = [c for c in free if not is_gephi_type(c) and share(c, is_date) < 0.5]
    if given := (*options.positive, *options.negative):
        held = [sum(signs.holds(column, value) for value in given) for column in free]
        best = [column for column, count in zip(free, held, strict=True) if count == max(held) > 0]
        if best:
            return _one_of(table, best, options, log)
    free = [c for c in free if not _is_named_as_something_else(table, c)]
    announced = [column for column in free if kind(table, column) == "sign"]
    hostile = [column for column in free if _holds_negatives(column)]
    if announced:
        return _one_of(table, [c for c in announced if c in hostile] or announced, options, log)
    if hostile:
        chosen = _one_of(table, hostile, options, log)
        if may_ask and len(free) > 1:
            _doubt_a_measurement(table, chosen, log)
        return chosen
    friendly = _sign_of_friendly_table(table, free, may_ask)
    return _ask(free) if given and not friendly else friendly


def _is_named_as_something_else(table: EdgeTable, column: Column) -> bool:
    """An id, a coordinate or a time. But "y" is also what machine learning calls a sign."""
    if kind(table, column) not in ("time", "other"):
        return False
    only_words = len(table.columns) == 3 and not share(column, has_digit)
    return not only_words and share(column, lambda c: abs(number(c)) == 1 or word_sign(c)) < 1


def _holds_negatives(column: Column) -> bool:
    """Free text does not count, though a word in it may be hostile."""
    plausible = len(set(column.sample)) <= _FEW_VALUES or share(column, is_sign) >= 0.5
    return plausible and bool((signs.meanings(column, _PLAIN) == -1).any())


def _one_of(table: EdgeTable, columns: list[Column], options: ReadOptions, log: Log) -> Column:
    """Several columns could be the sign. That matters only where they disagree."""
    if len(columns) == 1:
        return columns[0]
    named = [column for column in columns if kind(table, column) == "sign"]
    likely = named or [column for column in columns if kind(table, column) in ("weight", "kind")]
    if not table.named:
        likely = [column for column in table.columns[2:3] if column in columns]
    first, *others = (signs.meanings(column, options)[column.codes] for column in columns)
    if all(np.array_equal(first, other) for other in others):
        # Of equals, a cut-off or a sum needs the one that has magnitudes.
        needs_scores = options.chooses_cutoffs or options.conflicts in COMBINING_RULES
        return max(columns, key=lambda c: (needs_scores and len(c.values), c in likely))
    names = tuple(column.name for column in columns)
    if len(likely) != 1:
        raise ChoiceNeeded(
            f"The columns {quoted(names)} could each be the sign, and they disagree. "
            + advise("Choose one with {sign}."),
            "sign",
            names,
        )
    if not named:
        log.warnings.append(
            f"The sign was taken from {quoted(likely[0].name)}, but {quoted(names)} could each "
            "hold it. " + advise("Choose with {sign}.")
        )
    return likely[0]


def _doubt_a_measurement(table: EdgeTable, chosen: Column, log: Log) -> None:
    """Any measurement may be negative. That alone does not make it the sign."""
    unannounced = table.named and kind(table, chosen) is None
    if unannounced and share(chosen, is_number) > 0.5 and len(chosen.values) > 3:
        log.warnings.append(
            f"The sign was taken from {quoted(chosen.name)}, the only column with negative "
            "numbers. " + advise("If it is elsewhere, choose with {sign}.")
        )


def _sign_of_friendly_table(table: EdgeTable, free: list[Column], may_ask: bool) -> Column | None:
    """No column says "negative". The signs may be in a code, or there may be none."""
    numeric = [column for column in free if share(column, is_number) >= 0.5]
    if table.named:
        weights = [column for column in numeric if kind(table, column) == "weight"]
    else:
        weights = numeric[:1]
    friendly = [column for column in free if share(column, word_sign) == 1]
    coded = [column for column in free if column not in weights and _could_be_a_code(table, column)]
    if may_ask and not friendly and (coded := coded or list(exclusive_pair(free) or ())):
        _ask(coded)
    return next(iter(friendly or weights or (numeric if len(free) == 1 else [])), None)


def _could_be_a_code(table: EdgeTable, column: Column) -> bool:
    kinds = [value for value in column.preview_values() if not is_missing(value)]
    if share(column, is_number) >= 0.5:
        return table.named and 1 < len(kinds) <= min(max(len(table.lines) // 3, 2), 3)
    expected = len(table.columns) == 3 or kind(table, column) == "kind"
    # One word in some rows and none in the others may mark the hostile ones.
    return (expected or len(kinds) <= _FEW_VALUES) and len(column.values) > 1 and bool(kinds)


def _ask(columns: list[Column]) -> NoReturn:
    held = "; ".join(f"{quoted(c.name)} holds {quoted(c.preview_values())}" for c in columns[:4])
    if pair := exclusive_pair(columns):
        raise ChoiceNeeded(
            f"The columns {quoted(column.name for column in pair)} look like one flag for each "
            "sign. "
            + advise(
                "Give the name of the one to {positive}, and that of the other to {negative}: a "
                "row with neither is then no edge. Or choose another column with {sign}."
            ),
            "sign",
            tuple(column.name for column in columns),
        )
    how = signs.example(columns[0], with_its_name=True) if len(columns) == 1 else ""
    raise ChoiceNeeded(
        f"No column says which edges are negative{': ' if held else ''}{held}. "
        + advise("Choose the column with {sign} and its values with {positive} and {negative}")
        + how
        + advise(", or read every edge as positive with {sign:none}."),
        "sign",
        tuple(column.name for column in columns),
    )
