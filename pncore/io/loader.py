"""The way in: any source to a graph and its report."""

import gzip
import io
import warnings
from pathlib import Path
from typing import Any

import numpy as np

from pncore.errors import PncoreError
from pncore.graph import SignedGraph
from pncore.io.conflicts import settle
from pncore.io.options import ReadOptions
from pncore.io.report import Imported, ReadWarning, Report

_GUESS = ReadOptions()


def load(
    source: Any,
    options: ReadOptions = _GUESS,
    *,
    name: str | None = None,
    negative_file: Any = None,
) -> Imported:
    """Read an edge list of source, target, numeric sign and optional time."""
    import pandas as pd

    try:
        data = source.read() if hasattr(source, "read") else source
        data = data if isinstance(data, bytes) else Path(data).read_bytes()
        data = gzip.decompress(data) if data[:2] == b"\x1f\x8b" else data
        sep = "," if b"," in data[-200:] else r"\s+"
        rows = pd.read_csv(
            io.BytesIO(data), sep=sep, comment="#", header=None, dtype=str, na_filter=False
        )
        rows = rows[1:] if rows.iloc[0, 2].isalpha() else rows
        sign = rows[2].replace({"+": "1", "-": "-1"}).astype(float).to_numpy()
    except (OSError, ValueError, IndexError) as error:
        raise PncoreError(f"Cannot read the file: {error}") from None
    codes, labels = pd.factorize(pd.concat([rows[0], rows[1]]))
    u, v = codes.reshape(2, -1)
    edge = np.flatnonzero((u != v) & (sign != 0))
    u, v, positive = u[edge], v[edge], sign[edge] > 0
    rule = options.conflicts or ("latest" if 3 in rows else "both")
    pair = np.minimum(u, v) * len(labels) + np.maximum(u, v)
    keep = settle(
        pair, positive, rule, lambda at, _: rows[3].astype(float).to_numpy()[edge[at]]
    ).keep
    graph = SignedGraph.from_arrays(list(labels), u[keep], v[keep], positive[keep])
    return Imported(graph, Report(name=name or "", rows=len(rows), conflicts=rule))


def read(source: Any, **options: Any) -> SignedGraph:
    imported = load(source, ReadOptions(**options))
    for warning in imported.report.warnings:
        warnings.warn(warning, ReadWarning, stacklevel=2)
    return imported.graph
