"""One browser's networks on disk, each in a folder of its own.

`network.pncore` is written once. What changes is in `entry.json` and the `.npy` files. Each file is
replaced whole, and the network comes first, so a kill at any moment leaves one that opens.
Servers that share the library take turns through a lock, which the system frees if one is killed.
"""

from __future__ import annotations

import hashlib
import io
import json
import os
import re
import shutil
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
from filelock import FileLock, Timeout
from numpy.typing import NDArray

from pncore.common.arrays import frozen
from pncore.common.atomic import PARTIAL, write_atomically
from pncore.errors import PncoreError
from pncore.io.report import Imported
from pncore.io.sources.files import as_file
from pncore.io.workspace import schema
from pncore.io.workspace.reading import open_imported
from pncore.io.workspace.writing import workspace_bytes
from pncore.metadata.saved import SavedCore, SavedView, SavedWork, fits_nodes

DEFAULT_MEGABYTES = 2000
_NETWORK, _ENTRY, _LOCK = "network.pncore", "entry.json", "lock"
_LOCK_SECONDS = 30
# What a killed write left behind is cleared after this long, when no other server can be at it.
_LEFTOVER_SECONDS = 3600
_LABEL_BYTES, _VIEW_BYTES = 70, 2000

_enabled: bool | None = None


def configure(enabled: bool | None) -> None:
    """Turn the library on or off for this process. None leaves it to the server's address."""
    global _enabled
    _enabled = enabled


def is_enabled(default: bool) -> bool:
    return default if _enabled is None else _enabled


def library_dir() -> Path:
    if chosen := os.environ.get("PNCORE_LIBRARY_DIR"):
        return Path(chosen).expanduser()
    import platformdirs

    return platformdirs.user_data_path("pncore", appauthor=False) / "library"


def size_limit() -> int:
    """In bytes, for all browsers together."""
    text = os.environ.get("PNCORE_LIBRARY_MB", "")
    return int(1e6 * (float(text) if re.fullmatch(r"\d+(\.\d+)?", text) else DEFAULT_MEGABYTES))


def bytes_in(folder: Path) -> int:
    total = 0
    for path in folder.rglob("*.*"):
        with suppress(OSError):  # another tab has just deleted it
            total += path.stat().st_size
    return total


@dataclass(frozen=True)
class Record:
    """`entry.json`. A sample has one too, for its views and cores, and no title."""

    title: str = ""
    about: str = ""
    nodes: int = 0
    edges: int = 0
    fingerprint: str = ""
    added: float = 0.0
    is_open: bool = True
    views: tuple[SavedView, ...] = ()
    cores: tuple[SavedCore, ...] = ()


class Entry:
    """What is kept of one network. Any thread may use it. With no folder it lives in memory.

    A write that fails loses nothing: the content stays here, and `unsaved` says why.
    """

    def __init__(self, folder: Path | None, record: Record) -> None:
        self.folder, self.record = folder, record
        self.unsaved = ""
        self.arrays: dict[str, NDArray[Any]] = {}
        self._unwritten: Imported | None = None
        self._lock = threading.RLock()
        self._file_lock = FileLock(folder.parent / _LOCK, _LOCK_SECONDS) if folder else None

    @property
    def is_on_disk(self) -> bool:
        return self.folder is not None and not self.unsaved

    @property
    def has_file(self) -> bool:
        """Whether the network itself is on disk, whatever became of a later change."""
        return self.folder is not None and self._unwritten is None

    def bytes_held(self) -> int:
        """In memory, beside the network."""
        record = self.record
        return (
            sum(array.nbytes for array in list(self.arrays.values()))
            + sum(_LABEL_BYTES * len(core.members) for core in record.cores)
            + sum(len(view.note) + _VIEW_BYTES for view in record.views)
        )

    def store(self, imported: Imported) -> None:
        self._unwritten = replace(imported, saved=SavedWork())
        self.arrays |= imported.saved.arrays
        self.write()

    def write(self) -> None:
        """Write all that is not on disk yet."""
        with self._locked() as folder:
            if folder is None:
                return
            try:
                if self._unwritten is not None:
                    files = {f"{name}.npy": _npy(array) for name, array in self.arrays.items()}
                    _write_within_limit(
                        folder, {_NETWORK: workspace_bytes(self._unwritten), **files}
                    )
                    self._unwritten = None
                write_atomically(folder / _ENTRY, schema.to_json(self.record))
                self.unsaved = ""
            except PncoreError as error:
                self.unsaved = str(error)
            except OSError as error:
                self.unsaved = _cannot_write(error)

    def change(self, change: Callable[[Record], Record]) -> None:
        """Apply a change to the record on disk, which another server may have changed."""
        with self._locked() as folder:
            self.refresh()
            self.record = change(self.record)
            if folder is not None and self._unwritten is None:
                self.write()

    @contextmanager
    def _locked(self) -> Iterator[Path | None]:
        """Shut out other threads and servers. Gives the folder, if it may be written."""
        with self._lock, ExitStack() as held:
            folder = self.folder
            try:
                if folder is not None and self._file_lock is not None:
                    # Closed to the other accounts on this computer.
                    folder.parent.mkdir(0o700, parents=True, exist_ok=True)
                    held.enter_context(self._file_lock)
            except OSError as error:
                self.unsaved, folder = _cannot_write(error), None
            yield folder

    def update(self, **fields: Any) -> None:
        self.change(lambda record: replace(record, **fields))

    def refresh(self) -> None:
        with self._lock:
            if self.folder is not None and not self.unsaved:
                self.record = _read_record(self.folder) or self.record

    def load(self) -> Imported:
        if self._unwritten is not None:
            return self._unwritten
        if self.folder is None:
            raise PncoreError("The network was deleted.")
        return open_imported(as_file(self.folder / _NETWORK, None))

    def array(self, name: str) -> NDArray[Any] | None:
        if name not in self.arrays and self.folder is not None:
            with suppress(OSError, ValueError, EOFError):  # then it is computed again
                array = np.load(self.folder / f"{name}.npy", allow_pickle=False)
                if fits_nodes(name, array, self.record.nodes):
                    self.arrays[name] = frozen(array)
        return self.arrays.get(name)

    def save_array(self, name: str, array: NDArray[Any]) -> None:
        if not re.fullmatch(schema.ARRAY_NAME, name, re.ASCII):
            raise ValueError(f"{name!r} cannot name a file")
        with self._lock:
            self.arrays[name] = array
            if self.folder is not None and not self.unsaved:
                with suppress(OSError, PncoreError):  # it can be computed again
                    _write_within_limit(self.folder, {f"{name}.npy": _npy(array)})

    def saved_work(self) -> SavedWork:
        on_disk = [path.stem for path in self.folder.glob("*.npy")] if self.folder else []
        arrays = {name: self.array(name) for name in sorted({*self.arrays, *on_disk})}
        known = {name: array for name, array in arrays.items() if array is not None}
        record = self.record
        return SavedWork(record.title, record.about, record.views, record.cores, known)

    def stay_in_memory(self) -> None:
        """Write no more. What is on disk stays as it is."""
        with self._lock:
            self.folder, self.unsaved = None, ""

    def delete_files(self) -> None:
        with self._lock:
            if self.folder is not None:
                with suppress(OSError):  # first, or a kill could leave a network with no entry
                    (self.folder / _NETWORK).unlink()
                shutil.rmtree(self.folder, ignore_errors=True)
            self.stay_in_memory()


class Library:
    """The entries of one browser, by network id. Its folder's name does not reveal its token."""

    def __init__(self, token: str, *, on_disk: bool) -> None:
        name = hashlib.sha256(token.encode()).hexdigest()[:32]
        self.folder = library_dir() / name if on_disk else None
        self.entries: dict[str, Entry] = {}

    def refresh(self) -> None:
        """Take in what is on disk."""
        for folder in self._folders():
            if folder.name in self.entries:
                self.entries[folder.name].refresh()
            elif record := _read_record(folder) or _rescued(folder):
                self.entries[folder.name] = Entry(folder, record)
            _clear_leftovers(folder)

    def _folders(self) -> Iterator[Path]:
        if self.folder is not None:
            with suppress(OSError):
                yield from filter(Path.is_dir, self.folder.iterdir())

    def entry(self, network_id: str) -> Entry:
        """The network's entry, which is begun if there is none."""
        if network_id not in self.entries:
            folder = self.folder and self.folder / network_id
            self.entries.setdefault(network_id, Entry(folder, Record()))
        return self.entries[network_id]

    def add(self, network_id: str, imported: Imported) -> Entry:
        graph, saved = imported.graph, imported.saved
        sizes = (graph.node_count, graph.edge_count)
        record = Record(saved.title, saved.about, *sizes, graph.fingerprint, time.time())
        folder = self.folder and self.folder / network_id
        entry = Entry(folder, replace(record, views=saved.views, cores=saved.cores))
        entry.store(imported)
        self.entries[network_id] = entry
        return entry

    def last_position(self) -> float:
        views = (view for entry in list(self.entries.values()) for view in entry.record.views)
        return max((view.position for view in views), default=0.0)

    def delete(self, network_id: str) -> None:
        if entry := self.entries.get(network_id):
            entry.delete_files()
            self.entries.pop(network_id, None)


def _cannot_write(error: OSError) -> str:
    cause = "another server holds its lock" if isinstance(error, Timeout) else error.strerror
    return f"The library's folder cannot be written: {cause}."


def _write_within_limit(folder: Path, files: dict[str, bytes]) -> None:
    used, needed = bytes_in(library_dir()), sum(map(len, files.values()))
    if used + needed > size_limit():
        raise PncoreError(
            f"The library is full: it holds {megabytes(used)} of {megabytes(size_limit())}, "
            f"and this needs {megabytes(needed)}."
        )
    for name, content in files.items():
        write_atomically(folder / name, content)


def megabytes(size: int) -> str:
    return f"{size / 1e6:,.0f} MB" if size >= 2e6 else f"{max(size / 1e3, bool(size)):,.0f} kB"


def _npy(array: NDArray[Any]) -> bytes:
    content = io.BytesIO()
    np.save(content, array, allow_pickle=False)
    return content.getvalue()


def _read_record(folder: Path) -> Record | None:
    try:
        return schema.typed(json.loads((folder / _ENTRY).read_bytes()), Record)
    except (OSError, ValueError, TypeError):
        return None


def _rescued(folder: Path) -> Record | None:
    """A network whose entry is missing or damaged is listed anew, rather than lost from sight."""
    try:
        imported = open_imported(as_file(folder / _NETWORK, None))
    except PncoreError:
        return None
    graph, title = imported.graph, imported.report.name or "Recovered network"
    return Record(title, "", graph.node_count, graph.edge_count, graph.fingerprint)


def _clear_leftovers(folder: Path) -> None:
    with suppress(OSError):
        if folder.stat().st_mtime < time.time() - _LEFTOVER_SECONDS:
            for partial in folder.glob(f"*{PARTIAL}"):
                partial.unlink()
