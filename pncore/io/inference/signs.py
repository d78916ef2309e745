"""Decide what each value of the sign column means, and tell the user.

A number gets its sign from the cut-offs, and a word from the vocabulary, unless the user has named
the values. The work is done once for each distinct value, and not for each row.
"""

import re

import numpy as np
import pyarrow.compute as pc

from pncore.common import words
from pncore.common.arrays import Floats, Ints, Mask
from pncore.common.messages import Value, advise, such_as
from pncore.io.guesses import Alternative
from pncore.io.inference.traits import missing_codes
from pncore.io.log import Log, quoted
from pncore.io.options import ReadOptions
from pncore.io.report import ChoiceNeeded
from pncore.io.spelling.numbers import DASHES, as_mask, is_number, matches, number, numbers
from pncore.io.spelling.vocabulary import flag, is_missing, layer_sign, name_kind, word_sign
from pncore.io.table import Column, texts
from pncore.scores.signing import COMBINING_RULES

# Beside 1, -1 and 0: no sign was given, or one that we do not know.
MISSING, UNKNOWN = 2, 3
_MOST_WORDS, _FEW = 100_000, 6
# The ends of common rating scales, the narrowest first.
_SCALES = (
    (0, 1),
    (1, 3),
    (0, 2),
    (1, 4),
    (1, 5),
    (0, 4),
    (1, 7),
    (0, 5),
    (1, 10),
    (0, 10),
    (0, 100),
)
_DRAWING = re.compile(r"(?i)column \d|.*(colou?r|style|pattern)")
_DRAWN_HOSTILE = re.compile(r"(?i)r|red|dash\w*|dot\w*|o")  # o for "opposite"
_REMARK = re.compile(r"\s#.*|[;,]$")


def meanings(column: Column, options: ReadOptions) -> Ints:
    """Give each of the column's distinct values a meaning: 1, -1, 0, MISSING or UNKNOWN."""
    return meanings_and_scores(column, options)[0]


def meanings_and_scores(column: Column, options: ReadOptions) -> tuple[Ints, Floats]:
    """Return the `meanings`, and each value's score: NaN for none, and infinite for a word."""
    if column.made_of:  # the options have named its columns, and not its values
        options = ReadOptions()
    weights = numbers(column.values)
    meaning = np.full(len(weights), UNKNOWN, dtype=np.int8)
    worded = np.flatnonzero(np.isnan(weights))[:_MOST_WORDS]
    for place, text in zip(worded, column.values.take(worded).to_pylist(), strict=True):
        text = _REMARK.sub("", text).strip()
        weights[place] = number(text)
        sign = word_sign(text)
        meaning[place] = MISSING if is_missing(text) else UNKNOWN if sign is None else sign
    numeric = ~np.isnan(weights)
    # Among numbers, a lone dash is a spreadsheet's way to write "nothing".
    if weights[numeric].any() and not matches(column.values, r"^\++$").any():
        meaning[matches(column.values, f"^[{DASHES}-]+$")] = MISSING
    meaning[numeric] = options.cutoffs().signs(weights[numeric])
    if column.signs is not None:
        numeric[:] = False
        meaning[:] = [column.signs.get(value, UNKNOWN) for value in column.values.to_pylist()]
    chosen = {1: options.positive, -1: options.negative}
    for sign in (sign for sign in chosen if chosen[sign]):
        meaning[meaning == sign] = UNKNOWN
    for sign, values in chosen.items():
        for value in values:
            named = _equal_to(value, column, weights)
            meaning[named], numeric[named] = sign, False
    of_words = np.select([meaning == 1, meaning == -1], [np.inf, -np.inf], np.nan)
    return meaning, np.where(numeric & (meaning != UNKNOWN), weights, of_words)


def holds(column: Column, value: str) -> bool:
    """Whether some cell of the column is this value."""
    return bool(_equal_to(value, column, numbers(column.values)).any())


def _equal_to(value: str, column: Column, weights: Floats) -> Mask:
    """Mark the distinct values that equal `value`, in any case or spelling of a number."""
    lowered = pc.utf8_lower(texts([value]))[0]
    return as_mask(pc.equal(pc.utf8_lower(column.values), lowered)) | (weights == number(value))


def require_known_values(column: Column, meaning: Ints, coded: bool, options: ReadOptions) -> None:
    """Refuse to guess which values are friendly. `coded` says that some must be hostile."""
    given = (*options.positive, *options.negative)
    if given and not any(holds(column, value) for value in given):
        raise _ask(column, f"does not hold {quoted(given)}")
    chosen = (options.midpoint, options.friend_at, options.foe_at)
    if (options.positive and options.negative) or chosen != (None, None, None):
        return
    weights = numbers(column.values)
    mostly_numbers = np.isfinite(weights)[column.codes].mean() >= 0.5
    both_signs = (meaning == 1).any() and (meaning == -1).any()
    if (meaning == UNKNOWN).any() and not both_signs and not mostly_numbers:
        raise _ask(column, "holds words whose signs pncore does not know")
    if coded and not given and not (weights <= 0).any() and len(set(weights[weights > 0])) > 1:
        raise _ask(column, "should hold signs, but none of its numbers is negative")


def _ask(column: Column, cause: str) -> ChoiceNeeded:
    values = list(filter(None, column.commonest()))
    return ChoiceNeeded(
        f"The column {quoted(column.name)} {cause}. Its values are {quoted(values, 12)}. "
        + advise("Say which is which with {positive} and {negative}")
        + example(column)
        + advise(", or read every edge as positive with {sign:none}.")
        + scale_advice(column),
        "positive",
        tuple(values),
    )


def example(column: Column, with_its_name: bool = False) -> str:
    """Suggest a value for each sign, if two values divide all rows and the result makes sense."""
    values = [value for value in column.commonest(most=4) if not is_missing(value)]
    if len(values) != 2 or not all(re.fullmatch(r"[\w.+-]{1,20}", value) for value in values):
        return ""
    if not _may_name_a_sign(column.name) and layer_sign(column.name) >= 0:
        return ""
    positive, negative = values  # most networks have more friends than foes
    flags = [flag(value) for value in values]
    if set(flags) == {True, False}:
        named = layer_sign(column.name)
        if named < 0:
            positive, negative = values[::-1] if flags[0] else values
        elif not flags[0] or named:
            return ""  # what is not flagged is not therefore hostile
    elif (
        word_sign(positive) == -1 or _DRAWN_HOSTILE.fullmatch(positive) or word_sign(negative) == 1
    ):
        positive, negative = negative, positive
    elif 0 in map(word_sign, values):
        return ""
    sign = {"sign": column.name} if with_its_name and column.name.isidentifier() else {}
    return such_as(**sign, positive=(positive,), negative=(negative,))


def _may_name_a_sign(name: str) -> bool:
    return name_kind(name) in ("sign", "weight", "kind") or bool(_DRAWING.match(name))


def likely_midpoint(column: Column) -> float | None:
    """The middle of the scale, such as 1 to 5, that the column's numbers seem to lie on."""
    values = numbers(column.values)
    values = values[np.isfinite(values)]
    if len(values) < 3 or values.min() < 0:
        return None
    low, high = float(values.min()), float(values.max())
    scales = (scale for scale in _SCALES if scale[0] <= low < sum(scale) / 2 < high <= scale[1])
    return sum(next(scales, (low, high))) / 2


def scale_advice(column: Column, **options: Value) -> str:
    """Advise a midpoint for numbers that may be ratings. `options` must be set with it."""
    if (midpoint := likely_midpoint(column)) is None:
        return ""
    advice = such_as(**options, midpoint=midpoint)
    return advise(" If low numbers mean foes, set the {midpoint}") + advice + "."


def explain(column: Column, meaning: Ints, options: ReadOptions, log: Log) -> None:
    """Say which values became which sign, and warn of choices that had no effect."""
    weights = numbers(column.values)
    is_named = bool(options.positive or options.negative)
    numeric = weights[np.isfinite(weights)]
    has_magnitudes = not np.isin(numeric, (-1, 0, 1)).all() and len(numeric) >= len(weights) / 2
    if is_named or not (has_magnitudes or (len(numeric) and options.chooses_cutoffs)):
        _explain_values(column, meaning, is_named, log)
    elif (options.friend_at, options.foe_at) != (None, None):
        log.notes.append(f"Numbers make {options.cutoffs()}.")
    else:
        _explain_numbers(column, numeric, options, log)
    for value in (*options.positive, *options.negative):
        if not holds(column, value):
            log.warnings.append(f"The column {quoted(column.name)} does not hold {quoted(value)}.")
    if matches(column.values, "^-0$").any():
        log.warnings.append(
            f"The column {quoted(column.name)} holds '-0', which gives no edge. If that is half of "
            "a number with a decimal comma, save the file with semicolons or quotes."
        )
    if options.chooses_cutoffs:
        _doubt_magnitudes(column, weights, options, log)


def _explain_values(column: Column, meaning: Ints, is_named: bool, log: Log) -> None:
    """List the values of each sign. Unless the user has named them, they are a guess."""
    positive, negative, neutral = (column.commonest(meaning == sign) for sign in (1, -1, 0))
    sides = {"Positive": positive, "Negative": negative}
    notes = [f"{name}: {quoted(values)}." for name, values in sides.items() if values]
    if is_named or not notes:
        log.notes += notes
        return
    chosen = ", and ".join(
        f"{quoted(values)} {'are' if values[1:] else 'is'} {name.lower()}"
        for name, values in sides.items()
        if values
    )
    rows = np.bincount(column.codes, minlength=len(meaning))
    counts = [f"{rows[meaning == sign].sum():,}" for sign in (1, -1) if (meaning == sign).any()]
    evidence = f"{' and '.join(counts)} of {words.count(len(column.cells), 'row')}"
    others = []
    if negative and positive and not any(map(_is_literal, positive)) and len(meaning) <= _FEW:
        swapped = {"positive": tuple(negative), "negative": tuple(positive)}
        others.append(Alternative("the reverse", dict(swapped)))
    if neutral:
        evidence += f"; {quoted(neutral)} gives no edge"
        if not negative:
            others.append(
                Alternative(f"{quoted(neutral)} as negative", {"negative": tuple(neutral)})
            )
    if not negative and (midpoint := likely_midpoint(column)) is not None:
        others.append(Alternative(f"foes below {midpoint:g}", {"midpoint": midpoint}))
    log.guess("positive", chosen, evidence, *others)


def _is_literal(value: str) -> bool:
    """Whether a value spells out that it is positive, so that it cannot mean the reverse."""
    return is_number(value) or value.lower().startswith(("+", "pos"))


def _explain_numbers(column: Column, weights: Floats, options: ReadOptions, log: Log) -> None:
    """Say where the numbers were divided. Unless the user has said where, that is a guess."""
    middle, least = options.midpoint or 0, options.threshold or 0
    gap = f", and those closer to it than {least:g} give no edge" if least else ""
    chosen = f"Numbers above {middle:g} are positive, those below negative{gap}"
    if options.midpoint is not None:
        log.notes.append(f"{chosen}.")
        return
    name, others, warning = quoted(column.name), [], ""
    if codes := missing_codes(column):
        below = float(weights.min()) - 1
        others.append(Alternative(f"no edge for {quoted(codes)}", {"foe_at": below}))
        warning = (
            f"{quoted(codes)} in {name} was read as negative, but may stand for a missing value. "
            + advise("To leave such rows out, use {foe_at}. ", foe_at=below)
            + advise("If the column is no sign, use {sign:none}.")
        )
    elif (midpoint := likely_midpoint(column)) is not None:
        others.append(Alternative(f"foes below {midpoint:g}", {"midpoint": midpoint}))
    evidence = f"{name} runs from {weights.min():g} to {weights.max():g}"
    log.guess("midpoint", chosen, evidence, *others, warning=warning)


def _doubt_magnitudes(column: Column, weights: Floats, options: ReadOptions, log: Log) -> None:
    if np.isnan(weights).all() and options.conflicts not in COMBINING_RULES:
        by_distance = options.threshold or options.midpoint
        named = "{threshold} and {midpoint}" if by_distance else "{friend_at} and {foe_at}"
        log.warnings.append(advise(f"The signs are not numbers, so {named} do nothing."))
    with_comma = matches(column.values, ",")
    if with_comma.any() and matches(column.values, r"^[+-]?[1-9]\d{0,2},\d{3}$")[with_comma].all():
        log.warnings.append(
            f"Read the comma in {quoted(column.commonest(with_comma, 1))} as a decimal comma. If "
            "it marks thousands, save the numbers without it."
        )
