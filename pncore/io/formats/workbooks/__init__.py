"""Read workbooks: xlsx through openpyxl, and xls, xlsb and ods through calamine."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

Row = tuple[int, dict[int, str]]  # its number from 1, and its filled cells by column from 0


class Sheet(NamedTuple):
    """A sheet of a workbook, whichever library reads it."""

    is_visible: bool
    rows: Callable[[], Iterator[Row]]  # those that hold something
