"""Read Parquet files through Arrow."""

import json
from contextlib import suppress

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from pncore.errors import PncoreError
from pncore.io import limits
from pncore.io.formats.memory.frames import arrow_cells, columns_table
from pncore.io.log import Log
from pncore.io.options import ReadOptions
from pncore.io.table import Column, EdgeTable, NodeTable


def parse(content: bytes, options: ReadOptions, log: Log) -> EdgeTable:
    """Read a Parquet file's columns as edges, or in another layout."""
    log.unit = "row"
    return columns_table("parquet", _columns(content, log), options, log)


def node_table(content: bytes, log: Log) -> NodeTable:
    """Read a Parquet file as a table of nodes."""
    columns = _columns(content, log)
    return NodeTable(columns, np.arange(len(columns[0].cells)) + 1)


def _columns(content: bytes, log: Log) -> list[Column]:
    """Columns of lists or records are left out. An index of pandas comes first."""
    try:
        file = pq.ParquetFile(pa.BufferReader(content))
        names = [field.name for field in file.schema_arrow if not pa.types.is_nested(field.type)]
        if not names:
            raise PncoreError("The Parquet file has no plain columns.")
        table = _read(content, names, log)
        index = _index_names(file.schema_arrow)
        columns = [
            Column("" if name.startswith("__index") else name.strip(), arrow_cells(values))
            for name, values in sorted(
                zip(table.column_names, table.columns, strict=True), key=lambda c: c[0] not in index
            )
        ]
    except (PncoreError, MemoryError):
        raise
    except (pa.ArrowException, OSError, ValueError) as error:
        raise PncoreError(f"The Parquet file is damaged: {str(error)[:200].strip()}") from None
    return columns


def _read(content: bytes, names: list[str], log: Log) -> pa.Table:
    """The file is packed in itself, so its claims are checked first and its texts as they come."""
    packed = log.budget.packed_bytes or len(content)
    budget, allowance = limits.Budget(packed), limits.unpacked_allowance(packed)
    file = pq.ParquetFile(pa.BufferReader(content), read_dictionary=names)
    groups = [file.metadata.row_group(i) for i in range(file.num_row_groups)]
    rows = max(file.metadata.num_rows, sum(group.num_rows for group in groups))
    budget.require(limits.LINES, rows, "rows")
    budget.require(limits.CELLS, rows * len(names), "cells")
    limits.require_within_allowance(sum(group.total_byte_size for group in groups), allowance)
    table = file.read(names, use_threads=False)
    table.validate(full=True)
    chunks = (chunk for column in table.columns for chunk in column.chunks)
    limits.require_within_allowance(sum(map(_text_bytes, chunks)), allowance)
    return table


def _text_bytes(chunk: pa.Array) -> int:
    """What a dictionary of texts comes to when each row has its own copy."""
    if not pa.types.is_dictionary(chunk.type) or pa.types.is_primitive(chunk.type.value_type):
        return 0
    lengths = pc.binary_length(chunk.dictionary.cast(pa.large_binary()))
    return pc.sum(lengths.take(chunk.indices)).as_py() or 0


def _index_names(schema: pa.Schema) -> list[object]:
    with suppress(KeyError, TypeError, ValueError):
        return list(json.loads(schema.metadata[b"pandas"])["index_columns"])
    return []
