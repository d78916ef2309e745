"""The columns of the table of nodes: what an answer found about each node, then its attributes.

The DataFrames, the NetworkX graphs and the report all take their facts about nodes from here.
"""

from functools import singledispatch
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pncore.analysis.certainty import CoreNumbers
from pncore.analysis.structure.balance import Balance
from pncore.analysis.structure.further_cores import named_cores
from pncore.analysis.structure.groups import Groups
from pncore.analysis.timeline.cores import Timeline
from pncore.common.arrays import Labels, Mask
from pncore.community import Community
from pncore.graph import SignedGraph
from pncore.io.writers.node_data import attribute_columns, fates, neighbours_inside, value_type
from pncore.result import Result

Columns = dict[str, NDArray[Any]]
_NUMBER_TYPES = {"long": int, "double": float}


def graph_of(answer: Any) -> SignedGraph:
    return answer if isinstance(answer, SignedGraph) else answer.graph


def node_columns(answer: Any) -> Columns:
    """Return the answer's findings and then the attributes. A missing attribute is None."""
    found = findings(answer)
    attributes = attribute_columns(graph_of(answer), ("label", *found))
    return found | {name: typed(cells) for name, cells in attributes.items()}


def typed(cells: Labels) -> Labels:
    """Turn a column into numbers if their text can be had back exactly, so that 007 stays text."""
    convert = _NUMBER_TYPES.get(value_type(cells), str)
    return np.array([convert(cell) if cell else None for cell in cells], dtype=object)


@singledispatch
def findings(answer: object) -> Columns:
    """Return what an answer found about each node. Each kind of answer registers its own."""
    return {}


@findings.register
def _of_result(result: Result) -> Columns:
    fate = dict(fates(result))
    first = {name: fate.pop(name) for name in ("member", "fate")}
    if result.further is not None:
        names = np.array([None, *(core.name for core in named_cores(result))], dtype=object)
        first |= {"core": fate.pop("core"), "core_name": names[result.core_of]}
    return first | neighbours_inside(result) | fate


@findings.register
def _of_community(found: Community) -> Columns:
    graph = found.graph
    if found.result is None:
        fate = np.full(graph.node_count, f"no {found.kind}", dtype=object)
        columns = {"member": found.members, "fate": fate} | _inside(graph, found.members)
    else:
        columns = findings(found.result)
    return columns | {"query": graph.mask(found.query)}


@findings.register
def _of_groups(groups: Groups) -> Columns:
    names = np.array([groups.name(group) for group in range(groups.count)], dtype=object)
    return {"group": groups.membership, "group_name": names[groups.membership]}


@findings.register
def _of_balance(balance: Balance) -> Columns:
    return {"side": balance.on_side}


@findings.register
def _of_core_numbers(numbers: CoreNumbers) -> Columns:
    return {"lower": numbers.lower, "upper": numbers.upper, "proven": numbers.proven}


@findings.register
def _of_timeline(timeline: Timeline) -> Columns:
    """`member` is about the last period."""
    (node, begin, end), count = timeline.stays, timeline.graph.node_count
    return {
        "member": timeline.members(len(timeline.outcomes) - 1),
        "periods": np.bincount(node, end - begin, count).astype(np.int64),
        "stays": np.bincount(node, minlength=count),
    }


def _inside(graph: SignedGraph, members: Mask) -> Columns:
    return {"friends": graph.positive.degrees(members), "foes": graph.negative.degrees(members)}
