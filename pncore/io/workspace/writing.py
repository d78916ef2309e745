"""A network, with all that was made of it, as a zip of JSON and tables."""

import io
import zipfile
from collections.abc import Iterator, Mapping
from dataclasses import fields, replace
from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray
from pyarrow import csv

from pncore.common.messages import Message
from pncore.io.report import Imported
from pncore.io.sources.files import File
from pncore.io.sources.waves import Waves
from pncore.io.spelling.spreadsheet import join_cells, text_cells
from pncore.io.table import numerals, texts
from pncore.io.workspace import schema
from pncore.io.workspace.cores import merged, saved_core
from pncore.io.workspace.profiles import profile_tables
from pncore.io.workspace.schema import ArrayShape, Manifest, ProfileDetails, TimeDetails
from pncore.io.workspace.scores import details_of, scores_table
from pncore.io.writers.graph_files import signed_edges
from pncore.metadata.history import History
from pncore.metadata.saved import SavedView, SavedWork
from pncore.result import Result

SUFFIX = ".pncore"
Link = Mapping[str, tuple[str, ...]]


def workspace_bytes(
    imported: Imported, result: Result | None = None, link: Link | None = None
) -> bytes:
    """The file for `imported` and its `saved` work. `result` adds its core and a view of it.

    `link` has further URL parameters for that view, such as the cut-offs at which it was found.
    """
    saved = imported.saved if result is None else _with_result(imported.saved, result, link or {})
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, part in _parts(imported, saved):
            # With a fixed date, equal content gives an equal file.
            entry = zipfile.ZipInfo(name)
            entry.external_attr = 0o644 << 16
            method = zipfile.ZIP_STORED if name.endswith(".parquet") else zipfile.ZIP_DEFLATED
            archive.writestr(entry, part, method, compresslevel=1)
    return content.getvalue()


def _with_result(saved: SavedWork, result: Result, link: Link) -> SavedWork:
    problem, core = result.problem, saved_core(result)
    asked = {"p": problem.p, "n": problem.n, "algorithm": result.algorithm, "seed": problem.seed}
    parameters: dict[str, tuple[str, ...]] = {name: (str(value),) for name, value in asked.items()}
    parameters |= {name: nodes for name, nodes in (("keep", core.keep), ("ban", core.ban)) if nodes}
    parameters |= link
    views = saved.views
    if not any(view.parameters == parameters for view in views):
        last = max((view.position for view in views), default=0.0)
        name = f"The ({problem.p},{problem.n})-core"
        views += (SavedView(name, "", "Explore", parameters, last + 1),)
    return replace(saved, views=views, cores=merged(saved.cores, core))


def _parts(imported: Imported, saved: SavedWork) -> Iterator[tuple[str, bytes]]:
    graph, attributes, history = imported.graph, imported.attributes, imported.history
    sources = _sources(imported)
    profiles = imported.scores.profiles if imported.scores else None
    item_times = profiles.times if profiles else None
    said = (
        *imported.report.notes,
        *imported.report.warnings,
        *(one.doubt for one in (history, item_times) if one),
    )
    manifest = Manifest(
        schema.FORMAT,
        schema.VERSION,
        title=saved.title,
        about=saved.about,
        attributes=tuple(attributes.columns),
        display_name=attributes.display_name,
        times=None if history is None else _times(history),
        scores=details_of(imported.scores) if imported.scores else None,
        profiles=ProfileDetails(profiles.min_shared, _times(item_times))
        if profiles and item_times
        else None,
        views=saved.views,
        cores=tuple(
            replace(core, part="" if core.part == graph.fingerprint else core.part, trusted=False)
            for core in saved.cores
        ),
        arrays={
            name: ArrayShape(array.dtype.name, array.shape[1] if array.ndim > 1 else None)
            for name, array in saved.arrays.items()
        },
        sources={part: file.name for part, file in sources.items()},
        checksum=imported.checksum,
        options=imported.options,
        report=imported.report,
        messages=tuple(text.parts for text in said if isinstance(text, Message)),
    )
    yield schema.MANIFEST, schema.to_json(manifest)
    columns = [("label", graph.labels), *attributes.columns.items()]
    cells = [(name, text_cells(texts(column.tolist()))) for name, column in columns]
    yield schema.NODES, join_cells([("node", numerals(np.arange(graph.node_count))), *cells])
    source, target, sign = signed_edges(graph)
    yield schema.EDGES, _table({"source": source, "target": target, "sign": sign})
    if history is not None:
        rows = {"source": history.source, "target": history.target}
        rows |= {"sign": np.where(history.is_positive, 1, -1)}
        ends = {} if history.end is None else {"end": history.end}
        yield schema.TIMES, _table({**rows, "start": history.start, **ends})
    if imported.scores:
        yield schema.SCORES, scores_table(imported.scores)
    if profiles and item_times:
        yield from profile_tables(profiles).items()
    for name, array in saved.arrays.items():
        by_column = array.T if array.ndim > 1 else [array]
        yield f"arrays/{name}.csv", _table({str(i): one for i, one in enumerate(by_column, 1)})
    for part, file in sources.items():
        yield f"sources/{part}", file.content


def _sources(imported: Imported) -> dict[str, File]:
    sources = dict(zip(("edges", "negative"), imported.files, strict=False))
    if isinstance(waves := sources.get("edges"), Waves):
        sources = {f"{schema.WAVE}{place}": file for place, file in enumerate(waves.files, 1)}
    return sources | ({"nodes": imported.nodes_file} if imported.nodes_file else {})


def _times(history: History) -> TimeDetails:
    shared = (one.name for one in fields(TimeDetails) if one.name != "has_end")
    return TimeDetails(history.end is not None, **{name: getattr(history, name) for name in shared})


def _table(columns: Mapping[str, NDArray[Any]]) -> bytes:
    content = io.BytesIO()
    csv.write_csv(pa.table(columns), content)
    return content.getvalue()
