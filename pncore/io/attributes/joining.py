"""This module joins node tables to a graph, and adds the nodes that only a table has."""

from collections.abc import Sequence

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from pncore.common.arrays import Ints, Labels, frozen
from pncore.graph import SignedGraph
from pncore.io import limits
from pncore.io.attributes.display_name import with_guessed_name
from pncore.io.attributes.id_column import choose_key
from pncore.io.attributes.matching import NO_NODE, NodeFinder, chosen_name
from pncore.io.attributes.messages import report_attributes, report_match, report_repeats, title_of
from pncore.io.attributes.table_rows import with_line_as_column
from pncore.io.log import Log
from pncore.io.options import NO_COLUMN, ReadOptions
from pncore.io.table import TEXT, Column, NodeTable
from pncore.metadata.annotated import attributes_of
from pncore.metadata.attributes import RENAMED, RESULT_COLUMNS, Attributes


def attach(
    graph: SignedGraph,
    tables: Sequence[NodeTable],
    options: ReadOptions,
    log: Log,
    *,
    by_position: bool = False,
) -> tuple[SignedGraph, Attributes]:
    """Return the topology, with the nodes that only a table has, and its attributes.

    Attributes that `graph` has already are kept, and a later table overrules an earlier one. With
    `by_position`, numbered labels may be mere positions, as those of a matrix are.
    """
    known, graph = attributes_of(graph), graph.topology
    columns, name = dict(known.columns), known.display_name
    listed = None
    separate = [table for table in tables if table.key is None]
    for table in tables:
        if table.key is not None:
            match = NodeFinder(_arrow(graph.labels)).match(table.key, loosely=False)
            own = _columns(
                _without_result(table.columns), _first_rows(match.nodes, graph.node_count)
            )
            own, exported_name = _without_repeats(own, graph.labels)
            columns, name = _merged(columns, own), exported_name or name
        else:
            chosen = options if table is separate[-1] else ReadOptions()
            graph, columns, names = _join(graph, columns, table, chosen, log, by_position)
            listed = names or listed
    if options.display_name is not None:
        choice = options.display_name
        is_off = choice == NO_COLUMN
        name = None if is_off else chosen_name(choice, list(columns), "display_name")
        attributes = Attributes(columns, name)
    else:
        attributes = Attributes(columns, name)
        if name is None:
            attributes = with_guessed_name(attributes, graph.labels, log, listed)
    report_attributes(attributes, log, name)
    return graph, attributes


def _join(
    graph: SignedGraph,
    columns: dict[str, Labels],
    table: NodeTable,
    options: ReadOptions,
    log: Log,
    by_position: bool,
) -> tuple[SignedGraph, dict[str, Labels], str | None]:
    """Return the graph, its columns, and the table's column if it is a plain list of names."""
    table = with_line_as_column(table)
    if not len(table.lines) or not table.columns:
        log.warnings.append(f"{title_of(table)} has no rows.")
        return graph, columns, None
    if not (key := choose_key(table, graph.labels, columns, options, log, by_position)):
        return graph, columns, None
    table, match = key.table, key.match
    report_match(match, graph, table, log)
    keys = match.column.cells
    is_new = (match.nodes == NO_NODE) & pc.not_equal(keys, "").to_numpy(zero_copy_only=False)
    new = Column("", keys.filter(is_new))
    grown, number = _with_isolated_nodes(graph, new.values)
    nodes = match.nodes.copy()
    nodes[is_new] = graph.node_count + new.codes
    nodes[nodes != NO_NODE] = number[nodes[nodes != NO_NODE]]
    rows = _first_rows(nodes, grown.node_count)
    report_repeats(nodes, rows, match.column, table, log)
    earlier = _first_rows(number[: graph.node_count], grown.node_count)
    columns = {name: np.append(cells, "")[earlier] for name, cells in columns.items()}
    others = [column for column in table.columns if column is not key.column]
    added = _columns(others, rows)
    added = {name: cells for name, cells in added.items() if np.any(cells != grown.labels)}
    is_list = key.column is None and len(table.columns) == 1
    return grown, _merged(columns, added), next(iter(added), None) if is_list else None


def _with_isolated_nodes(graph: SignedGraph, labels: pa.Array) -> tuple[SignedGraph, Ints]:
    """Return the larger graph, and the number in it of each old node and then of each label."""
    every = pa.concat_arrays([_arrow(graph.labels), labels])
    if len(labels):
        limits.require_at_most(limits.MAX_NODES, len(every), "nodes")
        source, target = np.concatenate([graph.positive.edges(), graph.negative.edges()], axis=1)
        is_positive = np.arange(len(source)) < graph.positive.edge_count
        distinct = every.unique().to_numpy(zero_copy_only=False)
        graph = SignedGraph.from_arrays(distinct, source, target, is_positive)
    return graph, pc.index_in(every, _arrow(graph.labels)).to_numpy().astype(np.int64)


def _first_rows(nodes: Ints, node_count: int) -> Ints:
    """Return for each node the first row that describes it, or -1."""
    rows = np.full(node_count, -1, dtype=np.int64)
    found, first = np.unique(nodes, return_index=True)
    rows[found[found != NO_NODE]] = first[found != NO_NODE]
    return rows


def _columns(columns: Sequence[Column], rows: Ints) -> dict[str, Labels]:
    """Return the columns that are not empty, in the nodes' order. Equal cells share one string."""
    by_node = {}
    for column in columns:
        values = np.append(column.values.to_numpy(zero_copy_only=False), "")
        cells = values[np.append(column.codes, -1)[rows]]
        if np.any(cells != ""):
            by_node[column.name.removesuffix(RENAMED) or column.name] = frozen(cells)
    return by_node


def _merged(earlier: dict[str, Labels], later: dict[str, Labels]) -> dict[str, Labels]:
    return earlier | {
        name: np.where(cells == "", earlier[name], cells) if name in earlier else cells
        for name, cells in later.items()
    }


def _without_result(columns: list[Column]) -> list[Column]:
    """An export marks its core, which says nothing of the next one to be found."""
    is_export = set(RESULT_COLUMNS) <= {column.name for column in columns}
    marks = (*RESULT_COLUMNS, "ties") if is_export else ()
    return [column for column in columns if column.name not in marks]


def _without_repeats(
    columns: dict[str, Labels], labels: Labels
) -> tuple[dict[str, Labels], str | None]:
    """Drop copies of the labels, and a `name` that copies a column, which is the display name."""
    names = {name: np.where(cells == "", labels, cells) for name, cells in columns.items()}
    kept = {name: cells for name, cells in columns.items() if np.any(names[name] != labels)}
    twins = (name for name in kept if name != "name" and np.all(names[name] == names["name"]))
    if twin := "name" in kept and next(twins, None):
        del kept["name"]
    return kept, twin or None


def _arrow(labels: Labels) -> pa.Array:
    return pa.array(labels, TEXT)
