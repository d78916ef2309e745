"""This module reads a table of nodes in any format, as tolerantly as an edge list."""

import re
from collections.abc import Iterable
from dataclasses import replace
from pathlib import PurePosixPath
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from pncore.errors import PncoreError
from pncore.io import limits
from pncore.io.formats.memory.frames import frame_node_table
from pncore.io.formats.memory.objects import is_a
from pncore.io.formats.recognition import binary_format, text_format
from pncore.io.formats.text.splitting import split_lines
from pncore.io.log import Log
from pncore.io.sources.archives import unpack_table
from pncore.io.sources.decoding import to_utf8
from pncore.io.sources.files import File, as_file
from pncore.io.table import Column, NodeTable, numerals

_KONECT_COLUMN = re.compile(r"ent\..+\.([^.]+)")


def read_node_table(
    data: Any, name: str | None = None, log: Log | None = None, encoding: str | None = None
) -> NodeTable:
    """Read a table of nodes from a path, bytes, an open file, text or a DataFrame.

    `encoding` is the one chosen for the edges. It serves here too if the table is not Unicode.
    """
    log = log or Log()
    if is_a(data, "pandas", "Series"):
        data = data.to_frame("name" if data.name is None else data.name)
    if is_a(data, "pandas", "DataFrame"):
        return replace(frame_node_table(data), origin=name or "the DataFrame", asked=True)
    given = as_file(data, name)
    file = unpack_table(given, log)
    log.budget = limits.Budget(file.packed_bytes)
    content, format = file.content, binary_format(file)
    if format is None:
        is_code_page = encoding is not None and not encoding.lower().startswith("utf")
        content = to_utf8(content, None, log, encoding if is_code_page else None)
        format = text_format(content, "")
    if not hasattr(format.module, "node_table"):
        raise PncoreError(f"This is a network ({format.title}), and not a table of nodes.")
    table = format.module.node_table(content, log)
    return replace(table, origin=given.name or "the node table", asked=True)


def tables_beside(files: Iterable[File], log: Log) -> list[NodeTable]:
    """Read the node tables that came in one archive with the edges. A faulty one is passed over."""
    tables = []
    for file in files:
        name = PurePosixPath(file.name).name
        with log.beside(name):
            konect = _KONECT_COLUMN.fullmatch(name)
            table = _numbered(file, konect[1], log) if konect else read_node_table(file, None, log)
            tables.append(replace(table, origin=name, asked=False))
    return tables


def _numbered(file: File, column: str, log: Log) -> NodeTable:
    """KONECT keeps each attribute in a file of its own, with node i on line i."""
    content = to_utf8(file.content, None, log)
    lines = split_lines(content, limits.Budget(file.packed_bytes))
    cells: pa.Array = pc.utf8_trim(pc.utf8_trim_whitespace(lines), '"')
    numbers = np.arange(len(cells)) + 1
    return NodeTable([Column(column, cells)], numbers, key=Column("node", numerals(numbers)))
