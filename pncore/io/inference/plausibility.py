"""Where the ends of an edge list were only guessed, what they hold must earn the guess."""

import re

import pyarrow as pa
import pyarrow.compute as pc

from pncore.common.messages import advise
from pncore.io.inference.traits import share
from pncore.io.log import quoted, unrecognised
from pncore.io.spelling.numbers import is_number
from pncore.io.spelling.vocabulary import ends_in_header, is_date, is_sign, named_ends
from pncore.io.table import Column, EdgeTable

_SYNTAX = re.compile(r"[\[{<].*[=:,\"'/].*|.*[:=]|[-=>*|]+|\w+[:=]\S*")
_SETTING = re.compile(r"[\[{]\w+\s*=")
_IDENTIFIER = re.compile(r"\w+:[\w/][^=]*")  # such as GO:0001 or a web address
_LISTS = advise("For an adjacency list, use {format:adjacency}.")
_SOCIOGRAMS = "A sociogram needs a header such as Name,Like 1,Like 2,Dislike 1."
_MOST_COLUMNS, _MOST_FIELDS, _MANY_ROWS = 30, 8, 8


def require_plausible_ends(table: EdgeTable, source: Column, target: Column) -> None:
    names = [column.name for column in table.columns] if table.named else []
    suspects = [source.name, target.name] if len(table.lines) else names
    if odd := [*filter(_is_unbalanced, suspects), *filter(_SETTING.match, names)]:
        rows = [" ".join(names), *_first_rows(table)[:2]]
        raise unrecognised(f"cells such as {quoted(odd[0])} hold brackets", rows)
    if _are_named(table, source, target):
        return
    if len(table.columns) == 2 and _names_fields(source) and not _overlap(source, target):
        raise _refusal(table, "each row holds one field of an edge", "Give each edge one row.")
    for end in (source, target):
        if share(end, _is_syntax) > 0.25:
            example = quoted(next(filter(_is_syntax, end.sample)))
            raise _refusal(table, f"labels such as {example} hold brackets or other syntax", _LISTS)
    others = [c for c in table.columns[:_MOST_COLUMNS] if c not in (source, target) and c.sample]
    if len(others) > 1 and _lists_numbered_nodes(table.columns[0], table.columns[1:_MOST_COLUMNS]):
        raise _refusal(
            table,
            "each row has a number, and then the numbers of other rows",
            f"{_SOCIOGRAMS} " + _LISTS,
        )
    for column in others:
        if share(column, _SETTING.match) > 0.25:
            raise _refusal(table, f"cells such as {quoted(column.sample[0])} hold brackets")
        if _holds_nodes(column, source, target):
            raise _refusal(
                table,
                f"{quoted(c.name for c in (source, target, column))} all hold names of nodes",
                f"{_SOCIOGRAMS} If names hold spaces, put them in double quotes.",
            )


def require_near_sign(table: EdgeTable, source: Column, target: Column, sign: Column) -> None:
    """Without a header, several words between the ends and the sign are likely parts of names."""
    place = table.columns.index
    between = table.columns[min(place(source), place(target)) : place(sign)]
    between = [column for column in between if column not in (source, target)]
    if table.named or not between:
        return
    worded = [c for c in between if share(c, lambda cell: is_sign(cell) or is_date(cell)) < 0.5]
    # An id and a name for each end are no such parts.
    numbered = share(source, is_number) > 0.9 and share(target, is_number) > 0.9
    is_cut = len(worded) > 1 or (
        table.spaced and any(_could_be_part_of_a_name(c, source, target) for c in worded)
    )
    if len(between) > 3 or (is_cut and not numbered):
        raise _refusal(
            table,
            f"its sign, in {sign.name}, is far from the two columns that could be the ends",
            "If names hold spaces, put them in double quotes, or separate the cells with tabs.",
        )


def _could_be_part_of_a_name(column: Column, source: Column, target: Column) -> bool:
    """A column of kinds has few values, none of them a node, and its ends have labels in common."""
    is_varied = len(set(column.sample)) > max(2, len(column.sample) / 3)
    holds_nodes = _overlap(column, source) or _overlap(column, target)
    return is_varied or holds_nodes or (len(column.cells) > 2 and not _overlap(source, target))


def _overlap(first: Column, second: Column) -> bool:
    return bool(pc.is_in(first.values, second.values).true_count)


def _names_fields(column: Column) -> bool:
    """Whether the cells go "source", "target", "sign" and so on, again and again."""
    if len(column.values) > min(_MOST_FIELDS, len(column.cells) / 2):
        return False
    fields = column.values.to_pylist()
    return any(
        len(fields[source]) > 1 and fields[source].isalpha() for source, _ in named_ends(fields)
    )


def _lists_numbered_nodes(source: Column, others: list[Column]) -> bool:
    """A weight or a time may lie among the nodes' numbers, but hardly both at once."""
    if len(source.values) < max(len(source.cells), _MANY_ROWS):
        return False
    if any(share(column, str.isdigit) < 1 for column in others):
        return False
    known = {*source.values.to_pylist(), "0"}
    return all(
        share(column, known.__contains__) > 0.9 and len(set(column.sample)) > len(column.sample) / 4
        for column in others
    )


def _are_named(table: EdgeTable, source: Column, target: Column) -> bool:
    places = table.columns.index(source), table.columns.index(target)
    return table.named and places in ends_in_header([column.name for column in table.columns])


def _is_unbalanced(text: str) -> bool:
    return any(text.count(left) != text.count(right) for left, right in ("[]", "{}", "()"))


def _is_syntax(label: str) -> bool:
    if _is_unbalanced(label):
        return True
    return bool(_SYNTAX.fullmatch(label[:200])) and not _IDENTIFIER.fullmatch(label[:200])


def _holds_nodes(column: Column, source: Column, target: Column) -> bool:
    """Numbers and signs share values with the ends by chance."""
    if share(column, is_sign) > 0.5 or len(set(column.sample)) < 2:
        return False
    if any(
        pc.equal(column.cells, end.cells).true_count > 0.9 * len(end.cells)
        for end in (source, target)
    ):
        return False
    nodes = pa.concat_arrays([source.values, target.values])
    known = pc.is_in(pa.array(column.sample, nodes.type), nodes).true_count
    return bool(known >= 0.6 * len(column.sample))


def _refusal(table: EdgeTable, cause: str, advice: str = "") -> Exception:
    return unrecognised(cause, _first_rows(table), advice)


def _first_rows(table: EdgeTable) -> list[str]:
    return [" ".join(row).strip() for row in table.preview().rows[:3]]
