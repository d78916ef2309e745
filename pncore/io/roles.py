"""Decide which columns of an edge table hold the two ends, the sign and the time."""

import itertools
import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from numbers import Integral

import numpy as np
import pyarrow.compute as pc

from pncore.io import signs
from pncore.io.log import Log, quoted
from pncore.io.numbers import is_number, number
from pncore.io.options import NO_COLUMN, ReadOptions
from pncore.io.report import ChoiceNeeded
from pncore.io.table import Column, EdgeTable
from pncore.io.vocabulary import is_date, is_missing, is_sign, name_kind, named_ends, word_sign

_GEPHI_TYPES = {"directed", "undirected", "mutual", "mixed"}
_COMPARED_COLUMNS = 8


@dataclass(frozen=True)
class Roles:
    source: Column
    target: Column
    sign: Column | None = None
    time: Column | None = None

    def names(self) -> dict[str, str]:
        return {role: column.name for role, column in vars(self).items() if column is not None}


def choose_ends(table: EdgeTable, options: ReadOptions, log: Log) -> Roles:
    source, target, sign, time = given = [
        _look_up(table, role, getattr(options, role))
        for role in ("source", "target", "sign", "time")
    ]
    named = list(filter(None, given))
    if twice := [column for column in named if named.count(column) > 1]:
        raise ChoiceNeeded(
            f"The column {quoted(twice[0].name)} has two roles. Give --source, --target, --sign "
            "and --time a column each.",
            "source",
        )
    if not (source and target):
        free = [column for column in table.columns if column not in (sign, time)]
        pair = _guess_ends(table, free, source or target, log)
        if source or target:
            other = pair[pair[0] is (source or target)]
            source, target = source or other, target or other
        else:
            source, target = pair
    return Roles(source, target, sign, time)


def choose_sign_and_time(
    table: EdgeTable, roles: Roles, options: ReadOptions, log: Log, *, may_ask: bool
) -> Roles:
    """Without `may_ask`, the edges' sign is known already, and only an evident column counts."""
    taken = (roles.source, roles.target, roles.sign, roles.time)
    free = [column for column in table.columns if column not in taken and column.sample]
    if options.sign is None:
        roles = replace(roles, sign=_guess_sign(table, free, options, log, may_ask))
    if options.time is None:
        free = [column for column in free if column is not roles.sign]
        roles = replace(roles, time=_guess_time(table, free, roles))
    return roles


def _look_up(table: EdgeTable, role: str, wanted: str | int | None) -> Column | None:
    if wanted is None:
        return None
    text, names = str(wanted).strip(), [column.name for column in table.columns]
    if (isinstance(wanted, Integral) or text.isdecimal()) and text in map(
        str, range(1, len(names) + 1)
    ):
        return table.columns[int(text) - 1]
    if text.lower() == NO_COLUMN and role in ("sign", "time"):
        return None
    for spelled in (str, str.casefold):
        if spelled(text) in (known := list(map(spelled, names))):
            return table.columns[known.index(spelled(text))]
    raise ChoiceNeeded(
        f"There is no column {quoted(text)} for --{role}. The columns are {quoted(names, 20)}, "
        f"with the numbers 1 to {len(names)}.",
        role,
        tuple(names),
    )


def _share(column: Column, test: Callable[[str], object]) -> float:
    """The share of the sampled cells that pass, leaving aside those that say "missing"."""
    cells = [cell for cell in column.sample if not is_missing(cell)]
    passes = {cell: bool(test(cell)) for cell in set(cells)}
    return sum(map(passes.__getitem__, cells)) / len(cells) if cells else 0.0


def _kind(table: EdgeTable, column: Column) -> str | None:
    return name_kind(column.name) if table.named else None


def _guess_ends(
    table: EdgeTable, free: list[Column], known: Column | None, log: Log
) -> tuple[Column, Column]:
    if table.fixed_ends and all(column in free for column in table.columns[:2]):
        return table.columns[0], table.columns[1]
    names = [column.name for column in free] if table.named else []
    pairs = [(free[source], free[target]) for source, target in named_ends(names)]
    pairs = [pair for pair in pairs if known is None or known in pair]
    if pairs:
        return min(pairs, key=lambda pair: _is_period(pair[0]) and _is_period(pair[1]))
    filled = [column for column in free if column.sample or not len(table.lines)]
    likely = [column for column in filled if column is known or _could_be_nodes(table, column)]
    likely = (likely if len(likely) > 1 else filled)[:_COMPARED_COLUMNS]
    pairs = [pair for pair in itertools.combinations(likely, 2) if known is None or known in pair]
    if not pairs:
        raise ChoiceNeeded(
            "Fewer than two columns are left for the nodes. Choose them with --source and "
            "--target, or check the --delimiter.",
            "source",
        )
    return _by_shared_labels(table, pairs, log)


def _is_period(column: Column) -> bool:
    """As in "from" and "to" beside the real ends."""
    return _share(column, _is_moment) > 0.9


def _is_moment(cell: str) -> bool:
    return is_date(cell) or 1000 <= number(cell) <= 2100 or number(cell) > 1e8


def _could_be_nodes(table: EdgeTable, column: Column) -> bool:
    place, width = table.columns.index(column), len(table.columns)
    if _kind(table, column) in ("sign", "weight", "time") or _is_gephi_type(column):
        return False
    if _share(column, is_date) > 0.9 or _share(column, word_sign) > 0.6:
        return False
    if _share(column, is_number) > 0.9 and any(map(_is_unlike_an_id, column.sample)):
        # Two columns of negative or fractional ids are no rarer than two of weights.
        return place < 2 < width and all(
            any(map(_is_unlike_an_id, other.sample)) for other in table.columns[:3]
        )
    return not (place == 0 and width > 2 and _is_row_number(table, column))


def _is_unlike_an_id(cell: str) -> bool:
    value = number(cell)
    return -1000 < value < 0 or cell.startswith("+") and value < 1000 or 0 < value % 1


def _is_row_number(table: EdgeTable, column: Column) -> bool:
    if table.named and (column.name == "column 1" or _kind(table, column) == "other"):
        return len(column.values) == len(column.cells)
    head = column.cells[:100].to_pylist()
    counts_up = head in ([str(first + i) for i in range(len(head))] for first in (0, 1))
    if not counts_up or len(head) < 3:
        return False
    # A ring of numbered nodes counts up too, but is followed by one more node and then the sign.
    second, third = table.columns[1:3]
    if _share(second, is_number) < 0.5:
        return _share(third, is_sign) < 0.5
    return len(table.columns) > 3 and _has_hostile_sample(table.columns[3]) > _has_hostile_sample(
        third
    )


def _has_hostile_sample(column: Column) -> bool:
    return any(number(cell) < 0 or word_sign(cell) == -1 for cell in set(column.sample))


def _is_gephi_type(column: Column) -> bool:
    return bool(column.sample) and {cell.lower() for cell in column.sample} <= _GEPHI_TYPES


def _by_shared_labels(
    table: EdgeTable, pairs: list[tuple[Column, Column]], log: Log
) -> tuple[Column, Column]:
    """The first pair, unless it has no label in common and a later pair has."""

    def share_labels(pair: tuple[Column, Column]) -> bool:
        return pc.any(pc.is_in(pair[0].values, pair[1].values)).as_py() is True

    if len(table.lines) < 3 or share_labels(pairs[0]):
        return pairs[0]
    all_numbers = all(_share(column, is_number) > 0.9 for column in pairs[0])
    if (table.named or not all_numbers) and (better := next(filter(share_labels, pairs), None)):
        return better
    source, target = pairs[0]
    unlike = (_share(source, is_number) > 0.9) != (_share(target, is_number) > 0.9)
    if unlike or len(table.lines) > 20:
        log.warnings.append(
            f"The columns {quoted([source.name, target.name])} were taken for the two ends, but "
            "share no label. If the nodes are elsewhere, choose them with --source and --target."
        )
    return source, target


def _guess_sign(
    table: EdgeTable, free: list[Column], options: ReadOptions, log: Log, may_ask: bool
) -> Column | None:
    free = [column for column in free if not _is_gephi_type(column)]
    free = [c for c in free if _kind(table, c) != "time" and _share(c, is_date) < 0.5]
    if given := (*options.positive, *options.negative):
        holding = [column for column in free if signs.holds_any(column, given)]
        complete = [c for c in holding if all(signs.holds_any(c, [value]) for value in given)]
        if holding:
            return _one_of(table, complete or holding, options, log)
    announced = [column for column in free if _kind(table, column) == "sign"]
    free = [column for column in free if _kind(table, column) != "other"]
    plausible = [column for column in free if _is_plausible_sign(column)]
    # A threshold or midpoint must not change which column it applies to.
    hostile = [
        column for column in plausible if (signs.meanings(column, ReadOptions()) == -1).any()
    ]
    if announced or hostile:
        best = [column for column in announced if column in hostile] or announced or hostile
        chosen = _one_of(table, best, options, log)
        if may_ask and not announced:
            _doubt_unnamed(table, chosen, free, log)
        return chosen
    return _sign_of_friendly_table(table, free, may_ask) or (_ask_for_sign(free) if given else None)


def _is_plausible_sign(column: Column) -> bool:
    few_kinds = len(set(column.sample)) <= signs.FEW_VALUES
    return _share(column, is_sign) >= 0.5 or (few_kinds and _share(column, word_sign) > 0)


def _one_of(table: EdgeTable, columns: list[Column], options: ReadOptions, log: Log) -> Column:
    """Several columns could be the sign. That matters only where they disagree."""
    if len(columns) == 1:
        return columns[0]
    ranked = sorted(columns, key=lambda column: _kind(table, column) != "sign")
    by_row = [signs.meanings(column, options)[column.codes] for column in ranked]
    if all(np.array_equal(by_row[0], other) for other in by_row[1:]):
        return ranked[0]
    likely = [column for column in columns if _kind(table, column) == "sign"]
    likely = likely or [column for column in columns if _kind(table, column) in ("weight", "kind")]
    if not table.named and table.columns[2] in columns:
        likely = [table.columns[2]]
    names = tuple(column.name for column in columns)
    if len(likely) != 1:
        raise ChoiceNeeded(
            f"The columns {quoted(names)} could each be the sign, and they disagree. Choose one "
            "with --sign.",
            "sign",
            names,
        )
    if _kind(table, likely[0]) != "sign":
        log.warnings.append(
            f"The sign was taken from {quoted(likely[0].name)}, but {quoted(names)} could each "
            "hold it. Choose with --sign."
        )
    return likely[0]


def _doubt_unnamed(table: EdgeTable, chosen: Column, free: list[Column], log: Log) -> None:
    """Any measurement may be negative. That does not make it the sign, if others stand beside it."""
    many_numbers = len(chosen.values) > signs.FEW_VALUES and _share(chosen, is_number) > 0.5
    if table.named and _kind(table, chosen) is None and many_numbers and len(free) > 1:
        log.warnings.append(
            f"The sign was taken from {quoted(chosen.name)}, the only column with negative "
            "numbers. If it is elsewhere, choose with --sign."
        )


def _sign_of_friendly_table(table: EdgeTable, free: list[Column], may_ask: bool) -> Column | None:
    """No column says "negative". The signs may be in a code, or there may be none."""
    weights = [
        column
        for column in free
        if _share(column, is_number) >= 0.5
        and (_kind(table, column) == "weight" if table.named else column is free[0])
    ]
    friendly = [column for column in free if _share(column, word_sign) == 1]
    coded = [c for c in free if c not in (*weights, *friendly) and _could_be_a_code(table, c)]
    if may_ask and coded and not friendly:
        _ask_for_sign(coded)
    return next(iter(friendly or weights), None)


def _could_be_a_code(table: EdgeTable, column: Column) -> bool:
    kinds = {cell for cell in column.sample if not is_missing(cell)}
    if _share(column, is_number) >= 0.5:
        return table.named and 1 < len(kinds) <= 3
    only_extra = len(table.columns) == 3
    few = len(kinds) <= signs.FEW_VALUES or only_extra or _kind(table, column) == "kind"
    return few and (len(kinds) > 1 or len(list(filter(None, column.commonest(most=3)))) > 1)


def _ask_for_sign(columns: list[Column]) -> None:
    held = "; ".join(
        f"{quoted(column.name)} holds {quoted(column.preview_values())}" for column in columns[:4]
    )
    how = signs.example(columns[0].preview_values(), columns[0].name) if columns else ""
    raise ChoiceNeeded(
        f"No column says which edges are negative{': ' if held else ''}{held}. Choose the column "
        f"with --sign and its values with --positive and --negative{how}, or read every edge as "
        "positive with --sign none.",
        "sign",
        tuple(column.name for column in columns),
    )


def _guess_time(table: EdgeTable, free: list[Column], roles: Roles) -> Column | None:
    dated = [column for column in free if _share(column, is_date) > 0.5]
    if table.named:
        named = [column for column in free if _kind(table, column) == "time"]
        usable = [
            c for c in named if c in dated or _share(c, lambda cell: re.search(r"\d", cell)) > 0.5
        ]
        return next(iter([c for c in usable if c in dated] or usable or dated), None)
    numeric = [column for column in free if _share(column, is_number) > 0.5]
    stamps = [column for column in numeric if _is_period(column)]
    fourth = [c for c in numeric if table.columns[2:4] == [roles.sign, c]]
    return next(iter(dated or stamps or fourth), None)


def is_doubtful_time(table: EdgeTable, time: Column) -> bool:
    """Whether only its place says that the column holds times."""
    return not table.named and not _is_period(time)
