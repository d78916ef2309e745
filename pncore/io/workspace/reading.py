"""Open a workspace file. It may be anybody's, so every part is checked and no proof is believed."""

import io
import json
import lzma
import re
import zipfile
import zlib
from collections.abc import Sequence
from dataclasses import asdict, replace
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray
from pyarrow import csv

from pncore.common.arrays import Labels, frozen
from pncore.common.messages import Message
from pncore.errors import PncoreError
from pncore.graph import SignedGraph
from pncore.io import limits
from pncore.io.options import CONFLICT_RULES
from pncore.io.report import Imported
from pncore.io.sources.files import File
from pncore.io.sources.waves import Waves
from pncore.io.spelling.spreadsheet import trimmed_cells
from pncore.io.table import TEXT, Column, require_small_table
from pncore.io.workspace import schema
from pncore.io.workspace.cores import verified_members
from pncore.io.workspace.profiles import read_profiles
from pncore.io.workspace.schema import ArrayShape, Manifest, TimeDetails
from pncore.io.workspace.scores import read_scores
from pncore.metadata.attributes import Attributes
from pncore.metadata.history import History
from pncore.metadata.saved import SavedCore, SavedWork, fits_nodes

_ZIP_MARK, _FIRST_NAME_AT = b"PK\x03\x04", 30
_MOST_JSON_VALUES, _MOST_CORES, _MOST_ARRAY_COLUMNS = 5_000_000, 1000, 16
# Arrow's CSV parser can overlook a quote that follows a NUL. No UTF-8 text has the byte FF.
_BYTES, _FOR_NUL = pa.large_binary(), b"\xff"
_ENDS_AND_SIGN = (pa.int32(), pa.int32(), pa.int8())
# What zipfile, json, Arrow and the checks below raise for a file that is not as it should be.
_DAMAGE = (
    *(zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, RuntimeError),
    *(ValueError, TypeError, OverflowError, pa.ArrowException),
)


class _Archive(zipfile.ZipFile):
    def __init__(self, content: bytes) -> None:
        super().__init__(io.BytesIO(content))
        self.budget = limits.Budget(len(content))


def is_workspace(content: bytes) -> bool:
    """By its first entry, which a file that was cut short still has, or else by its index."""
    if not content.startswith(_ZIP_MARK):
        return False
    if content.startswith(schema.MANIFEST.encode(), _FIRST_NAME_AT):
        return True
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            return {schema.MANIFEST, schema.EDGES} <= set(archive.namelist())
    except _DAMAGE:
        return False


def open_imported(file: File) -> Imported:
    try:
        with _Archive(file.content) as archive:
            unpacked = sum(entry.file_size for entry in archive.infolist())
            limits.require_within_allowance(unpacked, limits.unpacked_allowance(len(file.content)))
            return _imported(archive, _manifest(archive))
    except (PncoreError, MemoryError):
        raise
    except _DAMAGE as error:
        is_cut = isinstance(error, zipfile.BadZipFile) and "not a zip" in str(error)
        cause = "it is cut short, or no zip file" if is_cut else str(error)[:200].rstrip(".")
        raise PncoreError(
            f"The workspace file is damaged: {cause}. Get another copy, or save it again."
        ) from None


def _part(archive: _Archive, name: str) -> bytes:
    if name not in archive.namelist():
        raise ValueError(f"{name} is missing")
    with archive.open(name) as part:
        # No more than the index announced, which is what the limit was checked against.
        return part.read(archive.getinfo(name).file_size + 1)


def _manifest(archive: _Archive) -> Manifest:
    text = _part(archive, schema.MANIFEST)
    limits.require_at_most(_MOST_JSON_VALUES, text.count(b",") + text.count(b"["), "JSON values")
    fields = json.loads(text)
    if not isinstance(fields, dict) or fields.get("format") != schema.FORMAT:
        raise ValueError(f"{schema.MANIFEST} does not describe a {schema.FORMAT}")
    version = fields.get("version")
    if isinstance(version, int | float) and version > schema.VERSION:
        raise PncoreError(
            f"The workspace file has format version {version}, which is newer than this pncore "
            f"reads (version {schema.VERSION}). Update pncore to open it."
        )
    if version not in range(schema.OLDEST_VERSION, schema.VERSION + 1):
        raise ValueError("it gives no format version")
    return _with_messages(schema.typed(fields, Manifest))


def _with_messages(manifest: Manifest) -> Manifest:
    """Give the texts back the options that they name, which JSON keeps apart."""
    known: dict[str, str] = {str(one): one for one in (Message(*p) for p in manifest.messages)}
    report, times = manifest.report, manifest.times
    notes, warnings = (
        tuple(known.get(text, text) for text in said) for said in (report.notes, report.warnings)
    )
    return replace(
        manifest,
        report=replace(report, notes=notes, warnings=warnings),
        times=times and replace(times, doubt=known.get(times.doubt, times.doubt)),
    )


def _imported(archive: _Archive, manifest: Manifest) -> Imported:
    labels, attributes = _nodes(archive, manifest)
    source, target, sign = _rows(archive, schema.EDGES, len(labels))
    graph = SignedGraph.from_arrays(labels, source, target, sign > 0)
    if np.any(graph.labels != labels):
        raise ValueError(f"the labels in {schema.NODES} are out of order")
    cores, warnings = _verified(manifest.cores, graph)
    arrays = {
        name: _array(archive, name, shape, len(labels)) for name, shape in manifest.arrays.items()
    }
    sources = {
        part: File(name, _part(archive, f"sources/{part}"))
        for part, name in manifest.sources.items()
    }
    history = _history(archive, manifest.times, len(labels)) if manifest.times else None
    scores = None
    if manifest.scores:
        table = _part(archive, schema.SCORES)
        scores = read_scores(table, manifest.scores, history, len(labels), archive.budget)
    if scores and manifest.profiles:
        tables = {name: _part(archive, name) for name in (schema.PROFILES, schema.ITEMS)}
        found = read_profiles(tables, manifest.profiles, scores.kind, len(labels), archive.budget)
        scores = replace(scores, profiles=found)
    if waves := [file for part, file in sources.items() if part.startswith(schema.WAVE)]:
        sources["edges"] = Waves.of(waves)
    return Imported(
        graph,
        replace(manifest.report, warnings=(*warnings, *manifest.report.warnings)),
        files=tuple(sources[part] for part in ("edges", "negative") if part in sources),
        options=manifest.options,
        attributes=attributes,
        history=history,
        scores=scores,
        nodes_file=sources.get("nodes"),
        checksum=manifest.checksum,
        saved=SavedWork(manifest.title, manifest.about, manifest.views, cores, arrays),
    )


def _table(archive: _Archive, name: str, types: Sequence[pa.DataType]) -> list[pa.Array]:
    """Columns are known by their place, so the header's text does not matter."""
    content = _part(archive, name)
    rows = content.count(b"\n") + content.count(b"\r") - content.count(b"\r\n")
    require_small_table(rows, len(types))
    archive.budget.require(limits.LINES, rows, "rows in a table")
    archive.budget.require(limits.CELLS, rows * len(types), "cells in a table")
    names = [str(place) for place in range(len(types))]
    # A header of attributes may run over several lines, so it is read as a row.
    has_text = _BYTES in types
    try:
        table = csv.read_csv(
            pa.BufferReader(content.replace(b"\0", _FOR_NUL)),
            csv.ReadOptions(
                column_names=names,
                skip_rows=0 if has_text else 1,
                block_size=min(len(content) + 1, 1 << 26),
                use_threads=False,
            ),
            csv.ParseOptions(newlines_in_values=has_text),
            csv.ConvertOptions(column_types=dict(zip(names, types, strict=True)), null_values=[]),
        )
    except pa.ArrowInvalid as error:
        raise ValueError(f"{name} cannot be read ({str(error)[:120]})") from None
    return [column.combine_chunks()[int(has_text) :] for column in table.columns]


def _nodes(archive: _Archive, manifest: Manifest) -> tuple[Labels, Attributes]:
    names = manifest.attributes
    numbers, *cells = (
        pc.replace_substring(column, _FOR_NUL, b"\0").cast(TEXT)
        for column in _table(archive, schema.NODES, [_BYTES] * (2 + len(names)))
    )
    limits.require_at_most(limits.MAX_NODES, len(numbers), "nodes")
    if np.any(numbers.cast(pa.int64()).to_numpy() != np.arange(len(numbers))):
        raise ValueError(f"the nodes in {schema.NODES} are not numbered from 0")
    columns = [Column("", trimmed_cells(column)) for column in cells]
    if len(columns[0].values) < len(numbers):
        raise ValueError(f"{schema.NODES} repeats a label")
    if manifest.display_name not in (None, *names):
        raise ValueError("the display name is not an attribute")
    labels, *values = (frozen(c.values.to_numpy(zero_copy_only=False)[c.codes]) for c in columns)
    return labels, Attributes(dict(zip(names, values, strict=True)), manifest.display_name)


def _rows(archive: _Archive, name: str, node_count: int, times: int = 0) -> list[NDArray[Any]]:
    columns = _table(archive, name, [*_ENDS_AND_SIGN, *[pa.float64()] * times])
    source, target, sign, *_ = arrays = [column.to_numpy() for column in columns]
    if any(np.any((end < 0) | (end >= node_count)) for end in (source, target)):
        raise ValueError(f"{name} names a node that {schema.NODES} lacks")
    if np.any(np.abs(sign) != 1):
        raise ValueError(f"{name} has a sign that is neither 1 nor -1")
    return arrays


def _history(archive: _Archive, times: TimeDetails, node_count: int) -> History:
    details = asdict(times)
    source, target, sign, start, *end = _rows(
        archive, schema.TIMES, node_count, 1 + details.pop("has_end")
    )
    if times.conflicts not in CONFLICT_RULES:
        raise ValueError("the times have an unknown conflict rule")
    return History(source, target, sign > 0, start, end[0] if end else None, **details)


def _array(archive: _Archive, name: str, shape: ArrayShape, rows: int) -> NDArray[Any]:
    width = 1 if shape.columns is None else shape.columns
    is_known = shape.type in schema.ARRAY_TYPES and 1 <= width <= _MOST_ARRAY_COLUMNS
    if not is_known or not re.fullmatch(schema.ARRAY_NAME, name, re.ASCII):
        raise ValueError(f"the array {name[:60]!r} has a name or a type that is not allowed")
    columns = _table(archive, f"arrays/{name}.csv", [pa.type_for_alias(shape.type)] * width)
    array = np.column_stack([column.to_numpy() for column in columns])
    array = array[:, 0] if shape.columns is None else array
    if not fits_nodes(name, array, rows):
        raise ValueError(f"arrays/{name}.csv does not fit the nodes")
    return frozen(array)


def _verified(
    cores: Sequence[SavedCore], graph: SignedGraph
) -> tuple[tuple[SavedCore, ...], list[str]]:
    """A core of a filter or a period is verified when that part of the network is next shown."""
    limits.require_at_most(_MOST_CORES, len(cores), "saved cores")
    kept, warnings = [], []
    for core in cores:
        core = replace(core, part=core.part or graph.fingerprint, trusted=False)
        try:
            if core.part == graph.fingerprint:
                verified_members(core, graph)
            kept.append(core)
        except PncoreError as error:
            warnings.append(
                f"The workspace's set for p = {core.p} and n = {core.n} is not valid, and was "
                f"left out. {error}"
            )
    return tuple(kept), warnings
