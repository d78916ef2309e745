"""Check that a text which passed for an edge list is one.

Any text can be cut into columns, so a program's source or a sociogram would otherwise give a
network of nonsense. Each check looks for one mark of another layout. Real edge lists have such
marks too: a label may be a web address, and a further column may name a witness. So a mark is
weighed against the two things that speak for an edge list: ends that have labels in common, and a
column of signs. With both the file is read, with one it is read with a warning, and with neither
it is refused.
"""

import re

import pyarrow as pa
import pyarrow.compute as pc

from pncore.common.messages import advise, such_as
from pncore.io.inference.traits import has_negatives, overlap, share
from pncore.io.log import Log, quoted, unrecognised
from pncore.io.report import ChoiceNeeded
from pncore.io.spelling.vocabulary import (
    ends_in_header,
    is_date,
    is_sign,
    named_ends,
    tokens,
    word_sign,
)
from pncore.io.table import Column, EdgeTable

_SYNTAX = re.compile(r"[\[{<].*[=:,\"'/].*|.*[:=]|[-=>*|]+|\w+[:=]\S*")
_SETTING = re.compile(r"[\[{]\w+\s*=")
_IDENTIFIER = re.compile(r"\w+:[\w/][^=]*|<?\w+://\S+")  # such as GO:0001 or a web address
_WORD_OF_A_NAME = re.compile(r"[^\W\d_][^\d@:/=_()]*")
_LISTS = advise("For an adjacency list, use {format:adjacency}.")
_SOCIOGRAMS = "A sociogram needs a header such as Name,Like 1,Like 2,Dislike 1."
_SPACES = "If names hold spaces, put them in double quotes, or separate the cells with tabs."
_MOST_COLUMNS, _MOST_FIELDS, _MANY_ROWS = 30, 8, 8


def check_ends(table: EdgeTable, source: Column, target: Column, log: Log) -> None:
    """Refuse the table, or warn, if its cells look more like another layout than like edges."""
    others = [c for c in table.columns[:_MOST_COLUMNS] if c not in (source, target) and c.sample]
    has_signs = any(share(column, is_sign) > 0.9 for column in others)
    _check_header(table, source, target)
    if _are_named(table, source, target) or source.cut_from:
        return
    if len(table.columns) == 2 and _names_fields(source) and not overlap(source, target):
        raise _refusal(table, "each row holds one field of an edge", "Give each edge one row.")
    _check_labels(table, source, target, has_signs, log)
    if len(others) > 1 and _lists_numbered_nodes(table.columns[0], table.columns[1:_MOST_COLUMNS]):
        cause = "each row has a number, and then the numbers of other rows"
        raise _refusal(table, cause, f"{_SOCIOGRAMS} " + _LISTS)
    for column in others:
        if _hides_signs(column) and not any(map(has_negatives, others)):
            raise _refusal(table, f"cells such as {quoted(column.sample[0])} hold brackets")
        if _holds_nodes(column, source, target):
            cause = f"{quoted(c.name for c in (source, target, column))} all hold names of nodes"
            if not has_signs and not table.named:
                raise _refusal(table, cause, f"{_SOCIOGRAMS} {_SPACES}")
            log.warnings.append(
                f"{cause}, and the first two were taken for the ends. "
                + advise("Choose others with {source} and {target}")
                + such_as(source=table.key(source), target=table.key(column))
                + "."
                + (f" {_SPACES}" if table.spaced else "")
            )
            return


def check_distance(
    table: EdgeTable, source: Column, target: Column, sign: Column, log: Log
) -> None:
    """Without a header, words between the ends and the sign may be parts of names with spaces."""
    place = table.columns.index
    between = table.columns[min(place(source), place(target)) : place(sign)]
    between = [column for column in between if column not in (source, target)]
    if table.named or not table.spaced or source.cut_from:
        return
    # The words of a name are alike: all have a capital, or none has.
    is_capital = share(source, str.istitle) > 0.5
    worded = [c for c in between if share(c, _is_word) > 0.5]
    worded = [c for c in worded if (share(c, str.istitle) > 0.5) == is_capital]
    if not worded or max(share(source, _is_word), share(target, _is_word)) < 0.5:
        return
    if len(worded) == 1 and not _could_be_part_of_a_name(worded[0], source, target):
        return
    cause = f"its sign, in {sign.name}, is far from the two columns that could be the ends"
    if not _share_most_labels(source, target):
        raise _refusal(table, cause, _SPACES)
    if not any(_holds_nodes(column, source, target) for column in worded):  # warned of already
        log.warnings.append(
            f"The words in {quoted(c.name for c in worded)} were left out. {_SPACES}"
        )


def _check_header(table: EdgeTable, source: Column, target: Column) -> None:
    names = [column.name for column in table.columns] if table.named else []
    suspects = [source.name, target.name] if len(table.lines) else names
    odd = [*filter(_is_unbalanced, suspects), *filter(_SETTING.match, names)]
    if odd and not overlap(source, target):
        rows = [" ".join(names), *_first_rows(table)[:2]]
        raise unrecognised(f"cells such as {quoted(odd[0])} hold brackets", rows)


def _check_labels(
    table: EdgeTable, source: Column, target: Column, has_signs: bool, log: Log
) -> None:
    """Syntax sticks to one end, as in `(a` and `b)`. Real labels turn up at both."""
    odd = [end for end in (source, target) if share(end, _is_syntax) > 0.25]
    if not odd or (len(odd) == 2 and overlap(source, target)):
        return
    example = next(filter(_is_syntax, odd[0].sample))
    cause = f"labels such as {quoted(example)} hold brackets or other syntax"
    cells = [cell for end in odd for cell in end.sample]
    is_cut = any(map(_is_unbalanced, cells)) or (
        len(odd) == 1 and any(c[-1] in ":=" for c in cells)
    )
    is_plain = has_signs or len(table.columns) == 2
    if not is_plain or (is_cut and not _share_most_labels(source, target)):
        raise _refusal(table, cause, _LISTS)
    log.warnings.append(f"The file was read as an edge list, though {cause}.")


def _is_word(cell: str) -> bool:
    return bool(_WORD_OF_A_NAME.fullmatch(cell)) and not is_sign(cell) and not is_date(cell)


def _could_be_part_of_a_name(column: Column, source: Column, target: Column) -> bool:
    """A column of kinds has few values, none of them a node, and its ends have labels in common."""
    is_varied = len(set(column.sample)) > max(2, len(column.sample) / 3)
    holds_nodes = overlap(column, source) or overlap(column, target)
    return bool(is_varied or holds_nodes or (len(column.cells) > 2 and not overlap(source, target)))


def _share_most_labels(source: Column, target: Column) -> bool:
    return overlap(source, target) >= min(len(source.values), len(target.values)) / 3 > 0


def _hides_signs(column: Column) -> bool:
    """Whether the cells are settings such as `[sign=-1]`, and some of them are negative."""

    def is_negative(cell: str) -> bool:
        return "=-" in cell.replace('"', "") or -1 in map(word_sign, tokens(cell))

    return share(column, _SETTING.match) > 0.25 and share(column, is_negative) > 0


def _names_fields(column: Column) -> bool:
    """Whether the cells go "source", "target", "sign" and so on, again and again."""
    if len(column.values) > min(_MOST_FIELDS, len(column.cells) / 2):
        return False
    fields = column.values.to_pylist()
    return any(
        len(fields[source]) > 1 and fields[source].isalpha() for source, _ in named_ends(fields)
    )


def _lists_numbered_nodes(source: Column, others: list[Column]) -> bool:
    """Whether each row has its own number, and every other column holds such numbers.

    A weight or a time may lie among the nodes' numbers, but hardly both at once.
    """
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
    """Whether a third column names nodes. Numbers share values with the ends by chance."""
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


def _refusal(table: EdgeTable, cause: str, advice: str = "") -> ChoiceNeeded:
    return unrecognised(cause, _first_rows(table), advice)


def _first_rows(table: EdgeTable) -> list[str]:
    return [" ".join(row).strip() for row in table.preview().rows[:3]]
