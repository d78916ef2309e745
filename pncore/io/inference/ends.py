"""Guess the two columns that hold the ends of each edge.

Names such as source and target decide. Without them, the ends are the first two columns that could
hold nodes, unless those have no label in common and a later pair has.
"""

import itertools
from typing import NamedTuple

from pncore.common.messages import advise
from pncore.io.guesses import Alternative
from pncore.io.inference.traits import (
    has_negatives,
    have_same_labels,
    holds_moments,
    is_gephi_type,
    kind,
    overlap,
    share,
)
from pncore.io.log import MAYBE_PROFILES, Log, quoted
from pncore.io.report import ChoiceNeeded
from pncore.io.spelling.numbers import is_number, number
from pncore.io.spelling.vocabulary import ends_in_header, is_date, is_sign, word_sign
from pncore.io.table import Column, EdgeTable, counts_up

_COMPARED_COLUMNS, _MOST_OFFERED = 8, 2
_APART = "though they share no label"
_FIRST, _SHARED = "they are the first that could hold nodes", "since they share labels"
_Pair = tuple[Column, Column]


class _Ends(NamedTuple):
    """Two columns, and why they were chosen. A doubtful choice deserves a warning."""

    pair: _Pair
    reason: str
    is_doubtful: bool = False


def guess_ends(table: EdgeTable, free: list[Column], known: Column | None, log: Log) -> _Pair:
    """Choose two of the `free` columns. One of them is `known`, if the user has named it."""
    first_two = table.columns[:2]
    if table.fixed_ends and known in (None, *first_two) and all(c in free for c in first_two):
        return first_two[0], first_two[1]
    ends = _choose(table, free, known)
    names = quoted(column.name for column in ends.pair)
    evidence = ends.reason
    for row in range(min(len(table.lines), 1)):
        labels = quoted(column.cells[row].as_py() or "" for column in ends.pair)
        evidence += f"; {log.at(table.lines[:1])} joins {labels}"
    warning = f"{names} were taken for the two ends, {ends.reason}. " + advise(
        "If the nodes are elsewhere, choose them with {source} and {target}."
    )
    warning += MAYBE_PROFILES if ends.reason == _APART else ""
    log.guess(
        "source",
        f"The ends are {names}",
        evidence.removeprefix("since "),
        *_alternatives(table, free, ends.pair),
        warning=warning if ends.is_doubtful else "",
    )
    return ends.pair


def _choose(table: EdgeTable, free: list[Column], known: Column | None) -> _Ends:
    cut = [
        column for column in free if column.name in map(table.declared.get, ("source", "target"))
    ]
    if len(cut) == 2 and known in (None, *cut):
        return _Ends((cut[0], cut[1]), f"each cell of {quoted(cut[0].cut_from[0])} names both")
    if named := [pair for pair in _named_pairs(table, free) if known in (None, *pair)]:
        # "from" and "to" may be years, beside the real ends.
        return _Ends(
            min(named, key=lambda pair: all(map(holds_moments, pair))), "their names say so"
        )
    if known is None and free[:2] == table.columns[:2] and _is_in_the_usual_order(table):
        return _by_shared_labels(table, [(free[0], free[1])])
    if known is None and free[:4] == table.columns[:4] and (ends := _after_a_number(table)):
        return ends
    filled = [column for column in free if column.sample or not len(table.lines)]
    likely = [column for column in filled if column is known or could_be_nodes(table, column)]
    pairs = itertools.combinations(likely[:_COMPARED_COLUMNS], 2)
    if candidates := [pair for pair in pairs if known in (None, *pair)]:
        return _by_shared_labels(table, candidates)
    held = "; ".join(f"{quoted(c.name)} holds {quoted(c.preview_values(), 3)}" for c in filled[:4])
    raise ChoiceNeeded(
        f"No two columns look like the nodes of an edge{': ' if held else ''}{held}. "
        + advise("Choose them with {source} and {target}, or check the {delimiter}.")
        + MAYBE_PROFILES,
        "source",
        tuple(column.name for column in free),
    )


def _named_pairs(table: EdgeTable, free: list[Column]) -> list[_Pair]:
    """The pairs that are named like two ends. So are deaths1 and deaths2, which hold amounts."""
    names = [column.name for column in free] if table.named else []
    pairs = [(free[source], free[target]) for source, target in ends_in_header(names)]
    amounts = [pair for pair in pairs if pair[0].name[-1] == "1" and any(map(_holds_amounts, pair))]
    if amounts and sum(could_be_nodes(table, c) for c in free if c not in amounts[0]) > 1:
        return [pair for pair in pairs if pair not in amounts]
    return pairs


def _alternatives(table: EdgeTable, free: list[Column], chosen: _Pair) -> list[Alternative]:
    """Other pairs that are named like two ends, or that hold the same labels."""
    pairs = _named_pairs(table, free)
    others = [column for column in free[:_COMPARED_COLUMNS] if column not in chosen]
    # Numbers share values by chance.
    if others := [c for c in others if share(c, is_sign) < 0.5 and could_be_nodes(table, c)]:
        candidates = itertools.combinations([*chosen, *others], 2)
        pairs += [pair for pair in candidates if pair[1] in others and overlap(*pair) > 1]
    return [
        Alternative(quoted([u.name, v.name]), {"source": table.key(u), "target": table.key(v)})
        for u, v in dict.fromkeys(pairs)
        if {u, v} != set(chosen)
    ][:_MOST_OFFERED]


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


def _after_a_number(table: EdgeTable) -> _Ends | None:
    """Without a header, an id or a year may come before two numbered ends and their sign."""
    if table.named or len(table.columns) < 4:
        return None
    first, second, third, fourth = table.columns[:4]
    if not has_negatives(fourth) or has_negatives(third) or _numbers_rows(table):
        return None
    if share(second, is_number) < 1 or not have_same_labels(second, third):
        return None
    if have_same_labels(first, second):
        return _Ends((first, second), f"though {quoted(third.name)} holds the same labels", True)
    return _Ends((second, third), _SHARED, True)


def could_be_nodes(table: EdgeTable, column: Column) -> bool:
    """Whether neither a column's name nor its cells give it another role."""
    if kind(table, column) in ("sign", "weight", "time") or is_gephi_type(column):
        return False
    if share(column, is_date) > 0.9 or share(column, word_sign) > 0.6:
        return False
    if _holds_amounts(column):
        return False
    return not (column is table.columns[0] and len(table.columns) > 2 and _numbers_rows(table))


def _holds_amounts(column: Column) -> bool:
    return share(column, is_number) > 0.9 and any(map(_is_unlike_an_id, column.sample))


def _is_unlike_an_id(cell: str) -> bool:
    """Whether it is a fraction or a small signed number. Chat services use large ones as ids."""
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


def _by_shared_labels(table: EdgeTable, pairs: list[_Pair]) -> _Ends:
    """Take the first pair, unless it has no label in common and a later pair has."""
    if len(table.lines) < 3 or overlap(*pairs[0]):
        return _Ends(pairs[0], _FIRST)
    numeric = [share(column, is_number) > 0.9 for column in pairs[0]]
    stamped = [share(column, lambda cell: number(cell) > 1e8) > 0.9 for column in pairs[0]]
    alike = (pair for pair in pairs if len({share(c, is_number) > 0.9 for c in pair}) == 1)
    better = next((pair for pair in alike if overlap(*pair) > 1), None)
    # Numbered nodes may share values with a weight by chance. A time stamp is plainly no node.
    if better and (not all(numeric) or stamped[0] != stamped[1]):
        return _Ends(better, _SHARED, not table.named)
    if numeric[0] != numeric[1] or len(table.lines) > 20 or (table.named and len(pairs) > 3):
        return _Ends(pairs[0], _APART, True)
    return _Ends(pairs[0], _FIRST)
