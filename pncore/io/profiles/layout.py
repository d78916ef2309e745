"""A layout is a long or wide table of profiles once its nodes, items and values are found."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
import pyarrow as pa
from scipy import sparse

from pncore.common.arrays import Floats, Ints
from pncore.common.messages import Value
from pncore.io.table import Column, NodeTable
from pncore.scores.profiles import stored_values


@dataclass(eq=False)
class Layout:
    """One way to read a table. Nothing in it grows with the pairs of nodes.

    `cells` holds all values in one column. `matrix` puts their numbers into a row for each node,
    and `lines` says where some of them stand in the file.
    """

    options: dict[str, Value]  # that choose this reading
    where: str  # the nodes are, such as "the rows"
    nodes: pa.Array
    items: pa.Array
    cells: Column
    matrix: Callable[[Floats], sparse.csr_array]
    lines: Callable[[Ints], Ints]
    roles: dict[str, str] = field(default_factory=dict)
    attributes: NodeTable | None = None
    time: Column | None = None  # a cell for each item
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    unreadable: Ints = field(default_factory=lambda: np.empty(0, np.int64))  # lines


def last_rows(codes: Ints, count: int) -> Ints:
    """For each code, the last row that has it."""
    rows = np.zeros(count, np.int64)
    np.maximum.at(rows, codes, np.arange(len(codes)))
    return rows


def matrix_of_entries(
    node: Ints, item: Ints, values: Floats, shape: tuple[int, int]
) -> sparse.csr_array:
    """Return the matrix with these entries, but for NaN. Of two in one place, the later counts."""
    known = np.flatnonzero(~np.isnan(values))
    place = node[known].astype(np.int64) * shape[1] + item[known]
    order = np.argsort(place, kind="stable")
    rows = known[order[np.diff(place[order], append=-1) != 0]]
    counts = np.bincount(node[rows], minlength=shape[0])
    return stored_values(values[rows], item[rows], counts, shape[1])


def matrix_of_block(block: Floats) -> sparse.csr_array:
    """Return the matrix with the entries of a dense array, but for NaN."""
    known = ~np.isnan(block)
    items = np.broadcast_to(np.arange(block.shape[1], dtype=np.int32), block.shape)
    return stored_values(block[known], items[known], known.sum(axis=1), block.shape[1])
