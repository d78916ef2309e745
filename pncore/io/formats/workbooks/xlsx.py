"""Read an .xlsx file with openpyxl, whose number formats keep 007 from becoming 7."""

import io
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

from pncore.errors import PncoreError
from pncore.io import limits
from pncore.io.formats.collector import as_text
from pncore.io.formats.workbooks import Row, Sheet
from pncore.io.sources.archives import zip_members
from pncore.io.spelling.xml_text import from_xml

_SHEET_ROWS, _BATCH_ROWS = 1_048_576, 100


def is_xlsx(content: bytes) -> bool:
    """Whether a workbook is an .xlsx file, and not one of the other kinds."""
    return b"[Content_Types].xml" in content and b"xl/workbook.bin" not in content


def sheets(content: bytes, budget: limits.Budget) -> dict[str, Sheet]:
    """Return the sheets by name. Their rows are read on demand."""
    import openpyxl

    parts = zip_members(content).values()
    tags = sum(part.count(b"<") - part.count(b"</") for part in parts if part[:1] == b"<")
    budget.require(limits.RECORDS, tags, "tags in its sheets")
    with _as_our_error():
        book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
        return {
            sheet.title: Sheet(sheet.sheet_state == "visible", partial(_rows, sheet))
            for sheet in book.worksheets
        }


@contextmanager
def _as_our_error() -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions that it drops
            yield
    except (PncoreError, MemoryError):
        raise
    except Exception as error:  # openpyxl lets through whatever a damaged file happens to cause
        cause = error.__cause__ or error
        raise PncoreError(f"Cannot read this as an .xlsx workbook: {str(cause)[:200]}.") from None


def _rows(sheet: Any) -> Iterator[Row]:
    from openpyxl.cell.read_only import ReadOnlyCell

    sheet.reset_dimensions()  # many writers declare a wrong size
    # openpyxl would pad each row up to its last formatted cell, which may be the 16,384th.
    sheet._get_row = lambda cells, *_: [
        ReadOnlyCell(sheet, **cell) for cell in cells if cell["value"] is not None
    ]
    rows = enumerate(sheet.iter_rows(), 1)
    while batch := _next_rows(rows):
        yield from batch


def _next_rows(rows: Iterator[tuple[int, Any]]) -> list[Row]:
    """Some rows at a time, since a filter of warnings must not stay in force across a yield."""
    batch = []
    with _as_our_error():
        for number, row in rows:
            limits.require_at_most(_SHEET_ROWS, number, "rows in a sheet")
            shown = ((cell.column - 1, _shown(cell)) for cell in row if cell.value is not None)
            if row and (cells := {column: text for column, text in shown if text}):
                batch.append((number, cells))
                if len(batch) == _BATCH_ROWS:
                    break
    return batch


def _shown(cell: Any) -> str:
    if type(cell.value) is int and re.fullmatch("00+", cell.number_format or ""):
        return f"{cell.value:0{len(cell.number_format)}}"  # 007 as the sheet shows it
    return from_xml(as_text(cell.value))
