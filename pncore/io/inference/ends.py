"""Guess the two columns that hold the nodes."""

import itertools

import pyarrow.compute as pc

from pncore.common.messages import advise
from pncore.io.inference.traits import (
    has_negatives,
    have_same_labels,
    holds_moments,
    is_gephi_type,
    kind,
    share,
)
from pncore.io.log import Log, quoted
from pncore.io.report import ChoiceNeeded
from pncore.io.spelling.numbers import is_number, number
from pncore.io.spelling.vocabulary import ends_in_header, is_date, is_sign, word_sign
from pncore.io.table import Column, EdgeTable, counts_up

_COMPARED_COLUMNS = 8
_Pair = tuple[Column, Column]


def guess_ends(table: EdgeTable, free: list[Column], known: Column | None, log: Log) -> _Pair:
    """Two of the `free` columns. One of them is `known`, if that is given."""
    first_two = table.columns[:2]
    if table.fixed_ends and known in (None, *first_two) and all(c in free for c in first_two):
        return first_two[0], first_two[1]
    names = [column.name for column in free] if table.named else []
    named = [(free[source], free[target]) for source, target in ends_in_header(names)]
    if named := [pair for pair in named if known in (None, *pair)]:
        # "from" and "to" may be years, beside the real ends.
        return min(named, key=lambda pair: all(map(holds_moments, pair)))
    if known is None and free[:2] == first_two and _is_in_the_usual_order(table):
        return _by_shared_labels(table, [(first_two[0], first_two[1])], log)
    if known is None and free[:4] == table.columns[:4] and (pair := _after_a_number(table, log)):
        return pair
    filled = [column for column in free if column.sample or not len(table.lines)]
    likely = [column for column in filled if column is known or _could_be_nodes(table, column)]
    pairs = itertools.combinations(likely[:_COMPARED_COLUMNS], 2)
    if candidates := [pair for pair in pairs if known in (None, *pair)]:
        return _by_shared_labels(table, candidates, log)
    held = "; ".join(f"{quoted(c.name)} holds {quoted(c.preview_values(), 3)}" for c in filled[:4])
    raise ChoiceNeeded(
        f"No two columns look like the nodes of an edge{': ' if held else ''}{held}. "
        + advise("Choose them with {source} and {target}, or check the {delimiter}."),
        "source",
        tuple(column.name for column in free),
    )


def _is_in_the_usual_order(table: EdgeTable) -> bool:
    """Whether the third column is plainly a sign, and the first two are plainly none."""
    if len(table.columns) < 3 or not all(column.sample for column in table.columns[:2]):
        return False
    first, second, third = table.columns[:3]
    plain = has_negatives(third) or share(third, lambda cell: cell == "1" or word_sign(cell)) == 1
    rival = any(
        kind(table, c) in ("sign", "weight", "time") or has_negatives(c) for c in (first, second)
    )
    return plain and share(third, is_sign) > 0.9 and not rival


def _after_a_number(table: EdgeTable, log: Log) -> _Pair | None:
    """Without a header, an id or a year may come before two numbered ends and their sign."""
    if table.named or len(table.columns) < 4:
        return None
    first, second, third, fourth = table.columns[:4]
    if not has_negatives(fourth) or has_negatives(third) or _numbers_rows(table):
        return None
    if share(second, is_number) < 1 or not have_same_labels(second, third):
        return None
    if have_same_labels(first, second):
        _doubt((first, second), f"though {quoted(third.name)} holds the same labels", log)
        return first, second
    _doubt((second, third), "since they share labels", log)
    return second, third


def _could_be_nodes(table: EdgeTable, column: Column) -> bool:
    if kind(table, column) in ("sign", "weight", "time") or is_gephi_type(column):
        return False
    if share(column, is_date) > 0.9 or share(column, word_sign) > 0.6:
        return False
    if share(column, is_number) > 0.9 and any(map(_is_unlike_an_id, column.sample)):
        return False
    return not (column is table.columns[0] and len(table.columns) > 2 and _numbers_rows(table))


def _is_unlike_an_id(cell: str) -> bool:
    """A fraction or a small signed number. Large ones serve as ids in chat services."""
    value = number(cell)
    return abs(value) < 10_000 and (value < 0 or cell[0] == "+" or value % 1 > 0)


def _numbers_rows(table: EdgeTable) -> bool:
    """Whether the first column only numbers the rows."""
    first, second, third, *rest = table.columns
    if table.named and (first.name == "column 1" or kind(table, first) == "other"):
        return len(first.values) == len(first.cells)
    if not counts_up(first.cells[:100].to_pylist(), least=3):
        return False
    # A ring of numbered nodes counts up too, but is followed by one more node and then the sign.
    if share(second, is_number) < 0.5:
        return share(third, is_sign) < 0.5
    return bool(rest) and has_negatives(rest[0]) and not has_negatives(third)


def _by_shared_labels(table: EdgeTable, pairs: list[_Pair], log: Log) -> _Pair:
    """The first pair, unless it has no label in common and a later pair has."""

    def shared_labels(pair: _Pair) -> int:
        return pc.is_in(pair[0].values, pair[1].values).true_count

    if len(table.lines) < 3 or shared_labels(pairs[0]):
        return pairs[0]
    numeric = [share(column, is_number) > 0.9 for column in pairs[0]]
    stamped = [share(column, lambda cell: number(cell) > 1e8) > 0.9 for column in pairs[0]]
    alike = (pair for pair in pairs if len({share(c, is_number) > 0.9 for c in pair}) == 1)
    better = next((pair for pair in alike if shared_labels(pair) > 1), None)
    # Numbered nodes may share values with a weight by chance. A time stamp is plainly no node.
    if better and (not all(numeric) or stamped[0] != stamped[1]):
        if not table.named:
            _doubt(better, "since they share labels", log)
        return better
    if numeric[0] != numeric[1] or len(table.lines) > 20 or (table.named and len(pairs) > 3):
        _doubt(pairs[0], "though they share no label", log)
    return pairs[0]


def _doubt(pair: _Pair, reason: str, log: Log) -> None:
    log.warnings.append(
        f"{quoted(column.name for column in pair)} were taken for the two ends, {reason}. "
        + advise("If the nodes are elsewhere, choose them with {source} and {target}.")
    )
