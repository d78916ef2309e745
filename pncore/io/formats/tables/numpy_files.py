"""Read NumPy's .npy and .npz, and SciPy's sparse matrices in the latter, but never a pickle."""

import io
import warnings
from typing import Any

import numpy as np
from scipy import sparse

from pncore.common.messages import advise
from pncore.errors import PncoreError
from pncore.io import limits
from pncore.io.formats.memory.arrays import array_table
from pncore.io.log import Log, quoted
from pncore.io.options import ReadOptions
from pncore.io.report import ChoiceNeeded
from pncore.io.sources.archives import zip_members
from pncore.io.table import EdgeTable


def parse(content: bytes, options: ReadOptions, log: Log) -> EdgeTable:
    """Read the file's array, or the chosen one of several."""
    log.unit = "row"
    if not content.startswith(b"PK"):
        return array_table(_array(content), options, log)
    log.budget = limits.Budget(log.budget.packed_bytes or len(content))
    arrays = {name.removesuffix(".npy"): data for name, data in zip_members(content).items()}
    if {"shape", "data"} <= set(arrays):
        return array_table(_sparse(arrays, log), options, log)
    wanted = (options.member or "").removesuffix(".npy")
    if len(arrays) > 1:
        log.parts["member"] = tuple(arrays)
        if wanted not in arrays:
            raise ChoiceNeeded(
                f"This NumPy archive holds the arrays {quoted(arrays)}. Choose the matrix or the "
                + advise("list of edges with {member}, or save a SciPy matrix with ")
                + "scipy.sparse.save_npz.",
                "member",
                tuple(arrays),
            )
    return array_table(_array(arrays.get(wanted) or next(iter(arrays.values()))), options, log)


def _array(content: bytes) -> Any:
    """A view of the bytes, so that no header can make us allocate."""
    stream = io.BytesIO(content)
    try:
        first_version = np.lib.format.read_magic(stream) == (1, 0)
        header = "read_array_header_1_0" if first_version else "read_array_header_2_0"
        with warnings.catch_warnings(action="ignore"):  # about a header from Python 2
            shape, by_columns, dtype = getattr(np.lib.format, header)(stream)
        if dtype.hasobject:
            raise PncoreError(
                "This NumPy file holds pickled objects, which can run code when they are read. "
                "Load it yourself and pass the array to pncore.read, or save it as .csv."
            )
        values = np.frombuffer(content, dtype, offset=stream.tell())
        return values.reshape(shape, order="F" if by_columns else "C")
    except PncoreError:
        raise
    except Exception as error:  # the header is Python source, and fails in all of its ways
        raise PncoreError(f"The NumPy file is damaged: {str(error)[:200]}.") from None


def _sparse(members: dict[str, bytes], log: Log) -> Any:
    numeric = ("shape", "data", "indices", "indptr", "row", "col", "coords", "offsets", "format")
    parts = {name: _array(members[name]) for name in numeric if name in members}
    try:
        shape = tuple(map(int, parts["shape"]))
        log.budget.require(limits.LINES, max(parts["data"].size, *shape), "entries or nodes")
        kind = str(parts["format"].astype(str)) if "format" in parts else "csr"
        if kind == "coo":
            places = parts["coords"] if "coords" in parts else (parts["row"], parts["col"])
            return sparse.coo_array((parts["data"], tuple(places)), shape)
        if kind == "dia":
            return sparse.dia_array((parts["data"], parts["offsets"]), shape).tocoo()
        layout = {"csr": sparse.csr_array, "csc": sparse.csc_array, "bsr": sparse.bsr_array}[kind]
        matrix = layout((parts["data"], parts["indices"], parts["indptr"]), shape, copy=True)
        if (np.diff(matrix.indptr) < 0).any():
            raise ValueError("its rows overlap")
        matrix.check_format(full_check=True)
    except PncoreError:
        raise
    except (KeyError, ValueError, TypeError, IndexError, OverflowError) as error:
        raise PncoreError(
            f"This NumPy archive is no sound SciPy sparse matrix ({str(error)[:200]}). Save the "
            "matrix with scipy.sparse.save_npz."
        ) from None
    return matrix
