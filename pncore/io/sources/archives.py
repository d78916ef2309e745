"""Unpack gz, bz2, xz, zip and tar in memory, knowing each by its content and not by its name."""

import bz2
import gzip
import io
import lzma
import re
import struct
import tarfile
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from pathlib import PurePosixPath
from typing import IO, Any

from pncore.errors import PncoreError
from pncore.io import limits
from pncore.io.log import Log
from pncore.io.sources.files import BLOCK_BYTES, File, read_up_to
from pncore.io.sources.members import choose_node_table, choose_with_node_tables

_COMPRESSORS: dict[bytes, Callable[..., Any]] = {
    rb"\x1f\x8b": gzip.open,
    rb"BZh[1-9](1AY&SY|\x17rE8P)": bz2.open,
    rb"\xfd7zXZ\x00": lzma.open,
}
_ZIP_MARKS = (b"PK\x03\x04", b"PK\x05\x06")
# A zip that is one document of another program, by part of a name in it.
_DOCUMENTS = {
    "word/document.xml": "a Word document. Save its table as .csv",
    "ppt/presentation.xml": "a presentation. Save its table as .csv",
    "Index/Document.iwa": "an Apple Numbers or Pages file. Export it as .xlsx or .csv",
    "Project_xml": "a Gephi project. Export the graph as GEXF",
    "CytoscapeSession-": "a Cytoscape session. Export the network as GraphML",
    "/data.pkl": "a PyTorch file. Load it yourself and pass the matrix to pncore.read",
}
_DAMAGE = (
    *(OSError, EOFError, ValueError, OverflowError, RuntimeError, struct.error),
    *(zlib.error, lzma.LZMAError, zipfile.BadZipFile, tarfile.TarError),
)
_Members = dict[str, Callable[[], bytes]]


def unpack(file: Any, member: str | None, log: Log) -> list[Any]:
    """Return the file to parse, or an archive's two, one for each sign. Documents stay packed."""
    if not isinstance(file, File):
        return [file]
    with _as_our_error():
        return _unpack(file, member, log, file.packed_bytes or len(file.content), depth=0)


def unpack_table(file: File, log: Log) -> File:
    """Return the table of nodes that a file is or holds."""
    packed = file.packed_bytes or len(file.content)
    with _as_our_error():
        for _ in range(limits.MAX_ARCHIVE_DEPTH):
            if (members := _members(file, limits.unpacked_allowance(packed))) is None:
                break
            name = choose_node_table(list(members), log)
            file = File(name, members[name](), packed)
    return file


def zip_members(content: bytes) -> dict[str, bytes]:
    """All files of a zip that `unpack` has left whole, and whose size it has checked."""
    with _as_our_error(), zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {entry.filename: archive.read(entry) for entry in archive.infolist()}


@contextmanager
def _as_our_error() -> Iterator[None]:
    try:
        yield
    except PncoreError:
        raise
    except _DAMAGE as error:
        raise PncoreError(f"The archive is damaged or incomplete: {error}.") from None


def _unpack(file: File, member: str | None, log: Log, packed: int, depth: int) -> list[File]:
    members = _members(file, limits.unpacked_allowance(packed))
    if members is None:
        return [file]
    limits.require_at_most(limits.MAX_ARCHIVE_DEPTH, depth + 1, "layers of packing")
    names, beside = list(members), file.beside
    if len(names) != 1:
        (names, tables), member = choose_with_node_tables(names, member, "member", log), None
        beside = tuple(File(name, members[name](), packed) for name in tables)
    inner = [File(name, members[name](), packed) for name in names]
    inner[0] = replace(inner[0], beside=beside)
    return [found for one in inner for found in _unpack(one, member, log, packed, depth + 1)]


def _decompress(opener: Callable[..., IO[bytes]], content: bytes, allowance: int) -> bytes:
    """The ratio is checked on the way, so a bomb is refused early, however large it is."""
    packed, blocks, size = io.BytesIO(content), [], 0
    with opener(packed) as stream:
        while block := stream.read(BLOCK_BYTES):
            blocks.append(block)
            size += len(block)
            so_far = limits.unpacked_allowance(packed.tell())
            limits.require_within_allowance(size, min(allowance, so_far))
    return b"".join(blocks)


def _extract(opener: Callable[..., Any], entry: object, size: int, allowance: int) -> bytes:
    """Neither zipfile nor tarfile yields more than the size that an entry declares."""
    limits.require_within_allowance(size, allowance)
    with opener(entry) as stream:
        return read_up_to(stream, size)


def _members(file: File, allowance: int) -> _Members | None:
    """What a packed file holds, each with the way to unpack it."""
    for mark, opener in _COMPRESSORS.items():
        if re.match(mark, file.content):
            name = re.sub(r"(?i)\.(gz|gzip|bz2|xz|tgz|tbz2?)$", "", file.name)
            return {name: partial(_decompress, opener, file.content, allowance)}
    if file.content.startswith(_ZIP_MARKS):
        return _zip_members(file, allowance)
    if file.content[257:263] in (b"ustar\x00", b"ustar "):
        return _tar_members(file, allowance)
    return None


def _zip_members(file: File, allowance: int) -> _Members | None:
    archive = zipfile.ZipFile(io.BytesIO(file.content))
    entries = archive.infolist()
    limits.require_at_most(limits.MAX_ARCHIVE_FILES, len(entries), "files in its archive")
    if any(entry.flag_bits & 1 for entry in entries):
        raise PncoreError("The archive is protected by a password. Unpack it first.")
    names = archive.namelist()
    for mark, what in _DOCUMENTS.items():
        if any(mark in name for name in names):
            raise PncoreError(f"This is {what}.")
    is_workbook = "[Content_Types].xml" in names or {"mimetype", "content.xml"} <= set(names)
    is_workspace = {"workspace.json", "edges.csv"} <= set(names)
    if is_workbook or is_workspace or (names and all(name.endswith(".npy") for name in names)):
        limits.require_within_allowance(sum(entry.file_size for entry in entries), allowance)
        return None
    return {
        entry.filename: partial(_extract, archive.open, entry, entry.file_size, allowance)
        for entry in entries
        if not entry.filename.endswith("/") and not _is_litter(entry.filename)
    }


def _tar_members(file: File, allowance: int) -> _Members:
    archive = tarfile.TarFile(fileobj=io.BytesIO(file.content), errors="replace")
    members: _Members = {}
    for count, entry in enumerate(archive, 1):
        limits.require_at_most(limits.MAX_ARCHIVE_FILES, count, "files in its archive")
        if entry.isfile() and not _is_litter(entry.name):
            members[entry.name] = partial(
                _extract, archive.extractfile, entry, entry.size, allowance
            )
    return members


def _is_litter(name: str) -> bool:
    path = PurePosixPath(name)
    return "__MACOSX" in path.parts or path.name.startswith((".", "~$", "Thumbs.db"))
