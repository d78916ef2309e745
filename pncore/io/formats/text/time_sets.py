"""This module reads the times that Gephi puts in one cell, as `<[2000, 2002]; [2005, 2006]>`."""

import re
from dataclasses import replace

import numpy as np
import pyarrow.compute as pc

from pncore.io import limits
from pncore.io.formats.periods import END, START, declare_periods
from pncore.io.log import Log
from pncore.io.spelling.vocabulary import name_kind
from pncore.io.table import Column, EdgeTable, repeated, texts

_TIME_SET = re.compile(r"<([\[(].*[\])]|empty)>")
_ENTRY = re.compile(r"[\[(]([^\[\]()]*)[\])]")
_Row = tuple[str, str, str]  # start, end and value


def with_time_sets(table: EdgeTable, log: Log) -> EdgeTable:
    """Give each span a row. A weight that changes, as `<[2000, 2002, -1]>`, brings its spans."""
    timed = [column for column in table.columns[2:] if _holds_time_sets(column)]
    weights = [column for column in timed if name_kind(column.name) in ("sign", "weight")]
    if not timed:
        return table
    chosen = (weights or timed)[0]
    cells = pc.fill_null(chosen.cells, "")
    log.budget.require(limits.RECORDS, pc.sum(pc.count_substring(cells, ",")).as_py(), "times")
    entries = [[_parts(entry) for entry in _ENTRY.findall(cell)] for cell in cells.to_pylist()]
    are_moments = "timestamp" in chosen.name.lower()
    are_moments |= any(len(entry) != 2 for row in entries for entry in row)
    spans = [
        (_with_values(row) if weights else _bare(row, are_moments)) or [("", "", cell)]
        for row, cell in zip(entries, cells.to_pylist(), strict=True)
    ]
    rows = np.repeat(np.arange(len(spans)), [len(row) for row in spans])
    log.budget.require(limits.CELLS, len(rows) * len(table.columns), "cells")
    start, end, value = map(texts, zip(*(span for row in spans for span in row), strict=True))
    columns = [
        Column(column.name, value if weights and column is chosen else repeated(column.cells, rows))
        for column in table.columns
        if column is not chosen or weights
    ]
    columns += [Column(START, start), Column(END, end)]
    overlong = None if table.overlong is None else table.overlong[rows]
    table = replace(table, columns=columns, lines=table.lines[rows], overlong=overlong)
    return declare_periods(table, columns[-2].name, columns[-1].name)


def _holds_time_sets(column: Column) -> bool:
    top = list(filter(None, column.cells[:20].to_pylist()))
    return bool(top) and all(map(_TIME_SET.fullmatch, top))


def _parts(entry: str) -> list[str]:
    return [part.strip(" '\"") for part in entry.split(",")]


def _with_values(entries: list[list[str]]) -> list[_Row]:
    return [(entry[0], entry[-2], entry[-1]) for entry in entries if len(entry) > 1]


def _bare(entries: list[list[str]], are_moments: bool) -> list[_Row]:
    if are_moments:
        return [(moment, moment, "") for entry in entries for moment in entry]
    return [(start, end, "") for start, end in entries]
