"""This module mends the rows of a node table: a header that is a node, and totals that are none."""

import re
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from pncore.common.arrays import Ints
from pncore.io.attributes.display_name import announces_names
from pncore.io.attributes.matching import NO_NODE
from pncore.io.attributes.messages import title_of
from pncore.io.log import Log, quoted
from pncore.io.spelling.numbers import is_number, matches
from pncore.io.table import TEXT, Column, NodeTable, texts

_SUM = "(grand |sub-?)?totals?|totale|totaal|summe|gesamt|insgesamt|итого|всего|合計|合计|总计"
_TOTAL = (
    rf"(?i)^\W*(({_SUM}|sum|all|overall|mean|average|median|count)\W*"
    rf"|({_SUM}) (general|général|\(.*|n ?=.*|[a-z]+:?)|.* ({_SUM}):?)$"
)


def has_titles(table: NodeTable) -> bool:
    """Say whether the header stands out from the rows, by its words, its case or its numbers."""
    for column in table.columns:
        name, cells = column.name, column.sample[:50]
        if not cells or name in cells:
            continue
        is_lower = name.islower() and all(cell[0].isupper() for cell in cells)
        if announces_names(name) or is_lower or (all(map(is_number, cells)) and name[0].isalpha()):
            return True
    return False


def without_header(table: NodeTable) -> NodeTable:
    """Make a row of what was taken for the header, since it describes a node."""
    columns = []
    for number, column in enumerate(table.columns, 1):
        title = f"column {number}"
        cell = "" if column.name == title else column.name.removesuffix(f" ({number})")
        columns.append(Column(title, pa.concat_arrays([texts([cell]), column.cells])))
    lines = np.append(max(table.lines[0] - 1, 1), table.lines)
    return replace(table, columns=columns, lines=lines, named=False)


def with_line_as_column(table: NodeTable) -> NodeTable:
    """Read one line of names, as in `["Ivo", "Jas", "Kit"]`, which passed for a header."""
    names = [column.name.strip("[]()\"' ") for column in table.columns]
    if len(table.lines) or len(names) < 3 or any(map(announces_names, names)):
        return table
    lines = np.ones(len(names), dtype=np.int64)
    return replace(table, columns=[Column("", texts(names))], lines=lines, named=False)


def with_words_joined(table: NodeTable) -> NodeTable:
    """Undo the cut at spaces, if the table is a list of names such as "Ivo Marsh"."""
    cells = [cell for column in table.columns for cell in (column.name, *column.sample)]
    if not table.named or has_titles(table) or any(re.match(r"[\d\W]", cell) for cell in cells):
        return table
    words = [column.cells for column in table.columns]
    names = pc.utf8_trim_whitespace(pc.binary_join_element_wise(*words, pa.scalar(" ", TEXT)))
    title = " ".join(column.name for column in table.columns)
    return replace(table, columns=[Column(title, names)])


def without_totals(table: NodeTable, nodes: Ints | None, log: Log) -> NodeTable:
    """Leave out the rows that begin with a word such as "Total".

    `nodes` has each row's node, if a column holds ids. A firm called Total keeps its row.
    """
    first = pc.coalesce(*(pc.if_else(pc.equal(c.cells, ""), None, c.cells) for c in table.columns))
    is_total = matches(first, _TOTAL).copy()
    # The last row may have been numbered with the others, so its word can stand further right.
    is_total[-1] |= any(
        matches(column.cells[-1:], rf"(?i)^({_SUM}):?$")[0] for column in table.columns[:3]
    )
    if nodes is not None and is_total.any():
        is_total &= (nodes == NO_NODE) | np.isin(nodes, nodes[~is_total])
    elif is_total.any():  # Without ids, the rows are counted, so only the last ones can be spared.
        is_total &= np.logical_and.accumulate(is_total[::-1])[::-1]
    if not is_total.any() or is_total.mean() > 0.5:
        return table
    log.notes.append(
        f"{title_of(table)} has a summary at {Log().at(table.lines[is_total])}, which is no node: "
        f"{quoted(first.filter(is_total).unique()[:10].to_pylist())}."
    )
    columns = [Column(column.name, column.cells.filter(~is_total)) for column in table.columns]
    return replace(table, columns=columns, lines=table.lines[~is_total])
