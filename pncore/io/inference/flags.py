"""Read signs that stand in two columns of flags, such as `stimulation` and `inhibition`.

The columns are known by their opposite names, or the user names them. They are combined into one
more column of the table, which then serves as the sign. A row with neither flag is no edge.
"""

import itertools
from dataclasses import replace

import numpy as np
import pyarrow as pa

from pncore.common import words
from pncore.common.arrays import Mask
from pncore.common.messages import advise, such_as
from pncore.io.guesses import Alternative
from pncore.io.inference.traits import has_negatives, is_flag, kind, share
from pncore.io.log import Log, quoted
from pncore.io.options import ReadOptions
from pncore.io.report import ChoiceNeeded
from pncore.io.spelling.numbers import number, numbers
from pncore.io.spelling.vocabulary import flag, layer_sign, tokens
from pncore.io.table import Column, EdgeTable, texts

_Pair = tuple[list[Column], list[Column]]  # the positive flags and the negative ones
_MOST_FLAGS = 20


def with_flags_as_sign(table: EdgeTable, options: ReadOptions, log: Log) -> EdgeTable:
    """Add a column of signs, if the table has flags. A row with both flags becomes two rows."""
    if not len(table.lines) or len(table.columns) < 4:
        return table
    if options.sign is not None:
        _doubt_a_lone_flag(table, options, log)
        return table
    found = _chosen(table, options) if options.positive or options.negative else _named(table, log)
    if found is None:
        return table
    positive, negative = (np.logical_or.reduce([is_set(c) for c in side]) for side in found)
    rows = np.repeat(np.arange(len(positive)), 1 + (positive & negative))
    is_second = np.append(False, np.diff(rows) == 0)
    signs = np.where(positive[rows] & ~is_second, 1, np.where(negative[rows], 2, 0))
    name = " or ".join(column.name for side in found for column in side)
    sign = Column(name, texts(["neither", "positive", "negative"]).take(signs))
    sign.signs = {"neither": 0, "positive": 1, "negative": -1}
    sign.made_of = tuple(column.name for side in found for column in side)
    _report(found, is_guessed=not options.positive, log=log)
    columns = [Column(column.name, column.cells.take(pa.array(rows))) for column in table.columns]
    return replace(
        table,
        columns=[*columns, sign],
        lines=table.lines[rows],
        overlong=None if table.overlong is None else table.overlong[rows],
        declared=table.declared | {"sign": name},
    )


def _report(flags: _Pair, is_guessed: bool, log: Log) -> None:
    positive, negative = (tuple(column.name for column in side) for side in flags)
    chosen = (
        f"{quoted(positive)} marks the positive edges, and {quoted(negative)} the negative ones"
    )
    rule = "a row with neither is no edge, and a row with both is two"
    if is_guessed:
        reverse = Alternative("the reverse", {"positive": negative, "negative": positive})
        log.guess("positive", chosen, f"their names say so; {rule}", reverse)
    else:
        log.notes.append(f"{chosen}: {rule}.")


def is_set(column: Column) -> Mask:
    """Mark the rows in which a flag is set. A count above zero sets it too."""
    counts = numbers(column.values)
    worded = np.flatnonzero(np.isnan(counts))
    counts[worded] = [bool(flag(text)) for text in column.values.take(worded).to_pylist()]
    return np.asarray(counts > 0)[column.codes]


def exclusive_pair(columns: list[Column]) -> tuple[Column, Column] | None:
    """Find two columns of flags that are hardly ever set together, as those of two signs are."""
    flags = {c: is_set(c) for c in columns[:_MOST_FLAGS] if is_flag(c)}
    for (first, one), (second, other) in itertools.combinations(flags.items(), 2):
        if (one & other).sum() * 5 < min(one.sum(), other.sum()):
            return first, second
    return None


def _could_be_flags(column: Column) -> bool:
    if not column.sample:
        return True
    return share(column, lambda cell: flag(cell) is not None or number(cell) >= 0) > 0.9 or (
        is_flag(column)
    )


def _chosen(table: EdgeTable, options: ReadOptions) -> _Pair | None:
    """Find the columns that the options `positive` and `negative` name in place of values."""
    columns = {column.name.casefold(): column for column in table.columns}
    given = [[columns.get(n.casefold()) for n in s] for s in (options.positive, options.negative)]
    positive, negative = ([c for c in side if c and _could_be_flags(c)] for side in given)
    return (positive, negative) if positive and negative and [positive, negative] == given else None


def _named(table: EdgeTable, log: Log) -> _Pair | None:
    """Find flags by their names, unless another column plainly holds the sign."""
    pairs = _opposites(table)
    if not pairs:
        _refuse_two_counts(table)
    others = (c for c in table.columns if not any(c in pair for pair in pairs))
    if not pairs or "sign" in table.declared or any(_is_the_sign(table, c) for c in others):
        return None
    (positive, negative), *rivals = pairs
    if rivals:
        log.warnings.append(
            f"The signs were taken from {quoted([positive.name, negative.name])}, and not from "
            f"{quoted(c.name for pair in rivals for c in pair)}. "
            + advise("To choose, give the columns' names to {positive} and {negative}.")
        )
    return [positive], [negative]


def _refuse_two_counts(table: EdgeTable) -> None:
    """Ask if most rows count something of each sign, since neither count alone is the sign."""
    for pair in _named_opposites(table)[:1]:
        rivals = (c for c in table.columns if kind(table, c) == "sign" or has_negatives(c))
        if "sign" not in table.declared and all(column in pair for column in rivals):
            names = tuple(column.name for column in pair)
            raise ChoiceNeeded(
                f"The columns {quoted(names)} hold an amount for each sign, and most rows have "
                "both. Add a column with their difference; or give their names to "
                + advise("{positive} and {negative}")
                + such_as(positive=names[:1], negative=names[1:])
                + ", for an edge of each sign whose amount is above zero.",
                "sign",
                names,
            )


def _is_the_sign(table: EdgeTable, column: Column) -> bool:
    return kind(table, column) in ("sign", "weight") and has_negatives(column)


def _opposites(table: EdgeTable) -> list[tuple[Column, Column]]:
    """Find opposite columns that serve as flags. Counts do so if one of the two is mostly zero."""
    pairs = _named_opposites(table)
    return [pair for pair in pairs if all(map(is_flag, pair)) or _are_mostly_exclusive(*pair)]


def _named_opposites(table: EdgeTable) -> list[tuple[Column, Column]]:
    """Pair the columns whose names are opposites, and prefer names that are otherwise alike."""
    first = 2 if table.fixed_ends else 0
    sides: dict[int, list[Column]] = {1: [], -1: []}
    for column in table.columns[first:]:
        if (sign := layer_sign(column.name)) and _could_be_flags(column):
            sides[sign].append(column)
    pairs = list(itertools.product(sides[1][:_MOST_FLAGS], sides[-1][:_MOST_FLAGS]))
    alike = [pair for pair in pairs if _rest(pair[0]) == _rest(pair[1])]
    return alike or pairs[:1]


def _are_mostly_exclusive(first: Column, second: Column) -> bool:
    return bool((is_set(first) & is_set(second)).mean() < 0.5)


def _rest(column: Column) -> list[str]:
    return [part for part in tokens(column.name) if not layer_sign(part)]


def _doubt_a_lone_flag(table: EdgeTable, options: ReadOptions, log: Log) -> None:
    """Warn if the options take one flag for both signs, though some rows have neither flag."""
    if not any(flag(value) is False for value in (*options.positive, *options.negative)):
        return
    for positive, negative in _opposites(table)[:1]:
        if neither := int((~is_set(positive) & ~is_set(negative)).sum()):
            log.warnings.append(
                f"Neither {quoted(positive.name)} nor {quoted(negative.name)} is set in "
                f"{words.count(neither, 'row')}, which these options may give a sign. Without "
                + advise("{sign}, {positive} and {negative}, the two columns are read together.")
            )
