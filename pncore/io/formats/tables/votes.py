"""Read SNAP's votes on Wikipedia's administrators: wiki-RfA's blocks and wikiElec's lines."""

import re

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from pncore.common.arrays import Ints
from pncore.errors import PncoreError
from pncore.io.formats.text.delimited import read_delimited
from pncore.io.formats.text.splitting import split_lines
from pncore.io.log import Log
from pncore.io.options import ReadOptions
from pncore.io.spelling.numbers import as_mask, matches
from pncore.io.table import TEXT, EdgeTable, repeated, texts

_FIELDS = ("SRC", "TGT", "VOT", "RES", "YEA", "DAT")


def parse(content: bytes, options: ReadOptions, log: Log) -> EdgeTable:
    """Read either kind of file as edges from voters to candidates."""
    if re.search(rb"(^|[\r\n])SRC:", content):
        return _blocks(content, log)
    if re.search(rb"[\r\n]V\t", content):
        return _elections(content, log)
    raise PncoreError("A file of votes has blocks of lines that begin with SRC:, TGT: and VOT:.")


def _blocks(content: bytes, log: Log) -> EdgeTable:
    """A block begins at its voter. The remark, TXT, is left out."""
    lines = split_lines(content, log.budget)
    is_start = as_mask(pc.starts_with(lines, "SRC:"))
    block, starts = np.cumsum(is_start) - 1, np.flatnonzero(is_start)
    columns = {}
    for name in _FIELDS:
        given = np.flatnonzero(as_mask(pc.starts_with(lines, f"{name}:")) & (block >= 0))[::-1]
        places = np.full(len(starts), -1)
        places[block[given]] = given
        cells = pc.utf8_slice_codeunits(_at(lines, places), len(name) + 1)
        columns[name] = pc.utf8_trim_whitespace(cells)
    ends = columns.pop("SRC"), columns.pop("TGT")
    table = EdgeTable.of_edges("votes", ends, columns, starts + 1, texts([]))
    table.declared = {"sign": "VOT"}
    if timed := [name for name in ("DAT", "YEA") if matches(columns[name], r"\d").any()]:
        table.declared["time"] = timed[0]
    return table


def _elections(content: bytes, log: Log) -> EdgeTable:
    """A line `U id name` names a candidate, and each `V vote id time name` below is a vote."""
    grid = read_delimited(content.replace(b'"', b"'"), "\t", log).grid
    tags = grid.column(0)
    is_candidate = as_mask(pc.equal(tags, "U"))
    rows = np.flatnonzero(as_mask(pc.equal(tags, "V")))
    candidate = np.maximum.accumulate(np.where(is_candidate, np.arange(len(grid)), -1))[rows]
    vote, voter, time = (pc.fill_null(grid[rows].column(place), "") for place in (1, 2, 3))
    ends = voter, _at(grid.column(1), candidate)
    values = {"vote": vote, "time": time}
    table = EdgeTable.of_edges("votes", ends, values, grid.lines[rows], texts([]))
    table.declared = {"sign": "vote", "time": "time"}
    return table


def _at(cells: pa.Array, places: Ints) -> pa.Array:
    """Empty where the place is -1."""
    return pc.fill_null(repeated(cells, pa.array(places, mask=places < 0)), pa.scalar("", TEXT))
