"""The columns of an export: what became of each node, and its attributes."""

import re
from collections.abc import Collection, Mapping
from typing import Literal

import numpy as np

from pncore.common.arrays import Ints, Labels, Mask
from pncore.graph import SignedGraph
from pncore.measures import neighbours_in_own_set
from pncore.metadata.annotated import attributes_of
from pncore.metadata.attributes import RENAMED
from pncore.result import Result
from pncore.trace import NEVER

NodeData = Mapping[str, Ints | Mask | Labels]
ValueType = Literal["boolean", "long", "double", "string"]

TIE_KINDS = ("always", "sometimes", "undecided")
# Only what a number's own spelling gives back, so that no export changes a cell.
_WHOLE = re.compile(r"0|-?[1-9][0-9]{0,14}")
_FRACTION = re.compile(r"-?[0-9]+\.[0-9]*[1-9]")


def fates(result: Result) -> NodeData:
    """`removal_step` is 0 for the p-core peeling, and -1 for members and nodes swapped out."""
    step = np.where(result.members, NEVER, result.trace.step).astype(np.int64)
    core_of = result.core_of
    fate = np.select(
        [result.members, core_of > 1, step == 0, step > 0],
        ["member", "in a further core", "outside the p-core", "removed for conflicts"],
        # A circle starts from the p-core, with no peeling for conflicts.
        "not needed" if result.trace.algorithm == "p-core" else "swapped out",
    )
    data: NodeData = {"member": result.members, "removal_step": step, "fate": fate.astype(object)}
    if result.further is not None:
        data = {**data, "core": core_of}
    if (ties := result.ties) is None:
        return data
    kinds = np.select([ties.is_always, ties.is_sometimes, ties.is_undecided], TIE_KINDS, "never")
    return {**data, "ties": kinds.astype(object)}


def neighbours_inside(result: Result) -> dict[str, Ints]:
    """Count each node's "friends" and "foes" in its own core, or in the first if it is in none."""
    counts = neighbours_in_own_set(result.graph, [core.members for core in result.cores])[1]
    return {"friends": counts[0], "foes": counts[1]}


def attribute_columns(graph: SignedGraph, taken: Collection[str]) -> dict[str, Labels]:
    """An attribute whose name the export needs for itself gets an ending, which reading removes."""
    columns: dict[str, Labels] = {}
    for name, cells in attributes_of(graph).columns.items():
        while name.lower() in taken or name in columns:
            name += RENAMED
        columns[name] = cells
    return columns


def value_type(values: Ints | Mask | Labels) -> ValueType:
    """
    >>> [value_type(np.array(cells, dtype=object)) for cells in (["7", ""], ["7", "0.5"], ["007"])]
    ['long', 'double', 'string']
    """
    if values.dtype != np.object_:
        return "boolean" if values.dtype == np.bool_ else "long"
    kind: ValueType = "long"
    for cell in set(values.tolist()) - {""}:
        if _FRACTION.fullmatch(cell) and repr(float(cell)) == cell:
            kind = "double"
        elif not _WHOLE.fullmatch(cell):
            return "string"
    return kind
