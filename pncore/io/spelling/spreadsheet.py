"""CSV that a spreadsheet shows as text, and that reads back unchanged.

A cell that a spreadsheet would run as a formula, or whose spaces the reader would tidy, is
written with an apostrophe in front. The reader takes that apostrophe off again.
"""

from __future__ import annotations

import codecs
import unicodedata
from typing import TYPE_CHECKING

import pyarrow as pa
import pyarrow.compute as pc

if TYPE_CHECKING:
    import pandas as pd

_BLANKS = "\x00" + "".join(chr(code) for code in range(0x3001) if chr(code).isspace())
_INVISIBLE = "\u200b\u200e\u200f\u2060\ufeff"
_FORMULA = r"^[=+\-@]"
_PLAIN_NUMBER = r"^-[0-9]+(\.[0-9]+)?$"
_NEEDS_QUOTES = r"""[,;|"'#%\t\r\n]|^[^\pL\pN-]|^-+$"""


def table_csv(table: pd.DataFrame) -> bytes:
    """A table as CSV, without its index. Numbers stay numbers, and text stays text."""
    columns = []
    for name, values in table.items():
        # Before pandas 3, a missing value would be written out as <NA> or nan.
        cells = pa.array(values.astype("str").mask(values.isna(), ""), type=pa.large_string())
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
    """Cells as they look, unless an apostrophe guards them. That is taken off."""
    trimmed = _as_they_look(cells)
    marked = pc.starts_with(cells, "'")
    if not pc.any(marked).as_py():
        return trimmed
    bare = pc.utf8_slice_codeunits(cells, 1)
    return pc.if_else(pc.and_(marked, _is_fragile(bare)), bare, trimmed)


def _as_they_look(cells: pa.Array) -> pa.Array:
    """Without stray spaces, with plain spaces for no-break ones, and with accents composed."""
    if pc.all(pc.string_is_ascii(cells), min_count=0).as_py():
        return pc.ascii_trim(cells, "".join(filter(str.isascii, _BLANKS)))
    cells = pc.replace_substring_regex(cells, r"[\x{a0}\x{2007}\x{202f}]", " ")
    return pc.utf8_trim(_composed(pc.utf8_trim(cells, _BLANKS + _INVISIBLE)), _BLANKS)


def _composed(cells: pa.Array) -> pa.Array:
    # Older Arrows take accents apart when asked for NFC.
    distinct = pc.unique(cells).drop_null()
    composed = [unicodedata.normalize("NFC", text) for text in distinct.to_pylist()]
    return pc.take(pa.array(composed, cells.type), pc.index_in(cells, distinct))


def _is_fragile(texts: pa.Array) -> pa.Array:
    bare = pc.utf8_ltrim(texts, "'")
    formula = pc.and_not(
        pc.match_substring_regex(bare, _FORMULA), pc.match_substring_regex(bare, _PLAIN_NUMBER)
    )
    return pc.or_(formula, pc.not_equal(bare, _as_they_look(bare)))


def _join(parts: list[pa.Array | str], separator: str) -> pa.Array:
    return pc.binary_join_element_wise(
        *(
            pa.scalar(part, pa.large_string()) if isinstance(part, str) else part
            for part in (*parts, separator)
        )
    )
