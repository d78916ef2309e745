"""The sheets of an .xls, .xlsb or .ods file.

calamine lays a sheet out in full, so two distant cells can ask for any amount of memory, and it
ends the process when that fails. It therefore runs in a process of its own, `calamine_process`.
"""

import json
import subprocess
import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

from pncore.errors import PncoreError
from pncore.io import limits
from pncore.io.formats.collector import as_text
from pncore.io.formats.workbooks import Row, Sheet

_SCRIPT = Path(__file__).with_name("calamine_process.py")
_LEAST_MEMORY, _MEMORY_PER_BYTE = 500_000_000, 500
_SECONDS = 60  # and one more for each 100 kB


def sheets(content: bytes, budget: limits.Budget) -> dict[str, Sheet]:
    """Return the sheets by name."""
    size = budget.packed_bytes or len(content)
    memory = min(limits.memory_limit(), _LEAST_MEMORY + _MEMORY_PER_BYTE * size)
    most_cells = budget.most(limits.TOKENS)
    try:
        run = subprocess.run(
            [sys.executable, "-P", str(_SCRIPT), str(memory), str(most_cells)],
            input=content,
            capture_output=True,
            timeout=_SECONDS + size / 100_000,
        )
    except (OSError, subprocess.TimeoutExpired) as error:
        raise _refusal(str(error)) from None
    if run.returncode:
        raise _refusal(f"it is damaged, or needs more than {memory / 1e6:,.0f} MB of memory")
    answer = json.loads(run.stdout)
    if isinstance(answer, str):
        raise _refusal(answer)
    return {name: Sheet(is_visible, partial(_rows, rows)) for name, is_visible, rows in answer}


def _refusal(cause: str) -> PncoreError:
    return PncoreError(
        f"Cannot read this as a workbook: {cause[:200].rstrip('.')}. Save it as .xlsx or .csv."
    )


def _rows(rows: list[Any]) -> Iterator[Row]:
    return ((number, {at: as_text(cell) for at, cell in cells}) for number, cells in rows)
