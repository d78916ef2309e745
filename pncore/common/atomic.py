"""This module writes files so that a crash cannot leave one half written."""

import os
import tempfile
import time
from pathlib import Path

PARTIAL = ".partial"
_RETRIES, _PAUSE_SECONDS = 40, 0.05


def write_atomically(path: Path, content: bytes) -> None:
    """Afterwards the file has its old content or the new one, whenever the process is killed."""
    path.parent.mkdir(parents=True, exist_ok=True)
    handle, partial = tempfile.mkstemp(PARTIAL, dir=path.parent)
    try:
        with os.fdopen(handle, "wb") as stream:
            stream.write(content)
            stream.flush()
            os.fsync(stream.fileno())
        _replace(partial, path)
    finally:
        Path(partial).unlink(missing_ok=True)


def _replace(source: str, path: Path) -> None:
    # Windows refuses while another server or a virus scanner has the file open, which is brief.
    for _ in range(_RETRIES):
        try:
            return os.replace(source, path)
        except PermissionError:
            time.sleep(_PAUSE_SECONDS)
    os.replace(source, path)
