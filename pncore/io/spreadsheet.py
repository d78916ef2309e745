"""CSV that a spreadsheet shows as text, and that reads back unchanged.

A cell that a spreadsheet would run as a formula, or whose outer spaces a reader would trim, is
written with an apostrophe in front. The reader takes that apostrophe off again.
"""

from __future__ import annotations

import codecs
from typing import TYPE_CHECKING

import pyarrow as pa
import pyarrow.compute as pc

if TYPE_CHECKING:
    import pandas as pd

_SPACE = r"\s\p{Z}\x0b\x1c-\x1f\x85"
_FRAGILE = rf"(?s)^'*[=+\-@{_SPACE}]|[{_SPACE}]$"
_PLAIN_NUMBER = r"^'*-[0-9]+(\.[0-9]+)?$"
_NEEDS_QUOTES = rf"""[,;|"#%\t\r\n]|^'|^[^\pL\pN-]|^-+$|[{_SPACE}]$"""


def table_csv(table: pd.DataFrame) -> bytes:
    """A table as CSV, without its index. Numbers stay numbers, and text stays text."""
    columns = []
    for name, values in table.items():
        cells = pa.array(values.astype("str"), type=pa.large_string(), from_pandas=True)
        cells = pc.fill_null(cells, "")
        columns.append((str(name), cells if values.dtype.kind in "iuf" else text_cells(cells)))
    return join_cells(columns)


def text_cells(texts: pa.Array) -> pa.Array:
    """Text as CSV cells, guarded and quoted where needed."""
    texts = pc.if_else(_is_fragile(texts), pc.utf8_replace_slice(texts, 0, 0, "'"), texts)
    quoted = _join(['"', pc.replace_substring(texts, '"', '""'), '"'], "")
    return pc.if_else(pc.match_substring_regex(texts, _NEEDS_QUOTES), quoted, texts)


def join_cells(columns: list[tuple[str, pa.Array]]) -> bytes:
    """A CSV file from named columns of finished cells."""
    names = text_cells(pa.array([name for name, _ in columns], type=pa.large_string()))
    rows = _join([cells for _, cells in columns], ",").to_pylist() if columns else []
    data = "\n".join([",".join(names.to_pylist()), *rows, ""]).encode()
    # Without the mark, Excel reads UTF-8 as a legacy code page.
    return data if data.isascii() else codecs.BOM_UTF8 + data


def trimmed_cells(cells: pa.Array) -> pa.Array:
    """Cells without stray spaces, and without the apostrophe that guarded them."""
    trimmed = pc.utf8_trim_whitespace(cells)
    marked = pc.starts_with(cells, "'")
    if not pc.any(marked).as_py():
        return trimmed
    bare = pc.utf8_slice_codeunits(cells, 1)
    return pc.if_else(pc.and_(marked, _is_fragile(bare)), bare, trimmed)


def _is_fragile(texts: pa.Array) -> pa.Array:
    return pc.and_not(
        pc.match_substring_regex(texts, _FRAGILE), pc.match_substring_regex(texts, _PLAIN_NUMBER)
    )


def _join(parts: list[pa.Array | str], separator: str) -> pa.Array:
    return pc.binary_join_element_wise(
        *(
            pa.scalar(part, pa.large_string()) if isinstance(part, str) else part
            for part in (*parts, separator)
        )
    )
