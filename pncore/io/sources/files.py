"""Fetch a path, bytes, a stream or pasted text as a named run of bytes."""

import os
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath
from typing import IO, Any

from pncore.errors import PncoreError
from pncore.io import limits

BLOCK_BYTES = 1 << 22


@dataclass(frozen=True)
class File:
    """A file's name and content. The name only hints at the format, and is never opened."""

    name: str
    content: bytes = field(repr=False)
    packed_bytes: int | None = None  # the size of the archive that it came from
    beside: tuple["File", ...] = ()  # tables of nodes from the same archive

    @property
    def suffix(self) -> str:
        return PurePosixPath(self.name).suffix.lower()


def as_file(source: Any, name: str | None) -> File:
    """Fetch a source. A string is the content if it has a line break, and otherwise a path."""
    if isinstance(source, File):
        file = source
    elif isinstance(source, bytes | bytearray | memoryview):
        file = File(name or "", bytes(source))
    elif isinstance(source, str) and ("\n" in source or "\r" in source):
        file = File(name or "", source.encode(errors="replace"))
    elif isinstance(source, str | os.PathLike):
        file = File(name or Path(source).name, _read_path(Path(source)))
    elif hasattr(source, "read"):
        own_name = getattr(source, "name", "")
        own_name = Path(own_name).name if isinstance(own_name, str) else ""
        file = File(name or own_name, _read_stream(source))
    else:
        raise PncoreError(
            f"Cannot read a network from a {type(source).__name__}. Give a path, bytes, an open "
            "file, text of several lines, a DataFrame, a NetworkX graph or a square matrix."
        )
    limits.require_at_most(limits.MAX_BYTES, len(file.content), "bytes")
    return file


def read_up_to(stream: IO[Any], most: int) -> bytes:
    """Read all of a stream, or a little more than `most` bytes of it."""
    blocks, size = [], 0
    while size <= most and (block := stream.read(BLOCK_BYTES)):
        blocks.append(block.encode(errors="replace") if isinstance(block, str) else block)
        size += len(blocks[-1])
    return b"".join(blocks)


def _read_stream(stream: IO[Any]) -> bytes:
    try:
        return read_up_to(stream, limits.MAX_BYTES)
    except (OSError, EOFError, ValueError) as error:
        raise PncoreError(f"Cannot read the stream: {error}.") from None


def _read_path(path: Path) -> bytes:
    try:
        path = Path(os.path.expanduser(path))
        if path.is_dir():
            raise PncoreError(f"{path} is a folder. Name a file in it.")
        limits.require_at_most(limits.MAX_BYTES, path.stat().st_size, "bytes")
        with path.open("rb") as stream:
            return _read_stream(stream)
    except PncoreError:
        raise
    except FileNotFoundError:
        raise PncoreError(f"The file {path} does not exist.") from None
    except (OSError, ValueError) as error:
        raise PncoreError(f"Cannot open {path}: {getattr(error, 'strerror', error)}.") from None
