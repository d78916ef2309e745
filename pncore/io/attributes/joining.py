"""Join node tables to a graph, and say what did not fit."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from pncore.common.arrays import Ints, Labels, frozen
from pncore.common.messages import advise
from pncore.graph import SignedGraph
from pncore.io import limits
from pncore.io.attributes.display_name import with_guessed_name
from pncore.io.attributes.matching import NO_NODE, Match, NodeFinder, best_match, chosen_name
from pncore.io.attributes.messages import report_attributes, report_match, report_repeats, title_of
from pncore.io.log import Log, quoted
from pncore.io.options import NO_COLUMN, ReadOptions
from pncore.io.report import ChoiceNeeded
from pncore.io.table import TEXT, Column, NodeTable, texts
from pncore.metadata.annotated import attributes_of
from pncore.metadata.attributes import RENAMED, RESULT_COLUMNS, Attributes

# The share of its rows, or of the nodes if they are fewer, that a table must match: to be used
# when the user gave it, and to be used when it was only found beside the edges.
_LEAST_IF_ASKED, _LEAST_IF_FOUND = 0.2, 0.5


def attach(
    graph: SignedGraph, tables: Sequence[NodeTable], options: ReadOptions, log: Log
) -> tuple[SignedGraph, Attributes]:
    """The topology, with the nodes that only a table has, and its attributes.

    Attributes that `graph` has already are kept, and a later table overrules an earlier one.
    """
    known, graph = attributes_of(graph), graph.topology
    columns, name = dict(known.columns), known.display_name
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
            node_id = options.node_id if table is separate[-1] else None
            graph, columns = _join(graph, columns, table, node_id, log)
    if options.display_name is not None:
        choice = options.display_name
        is_off = choice == NO_COLUMN
        name = None if is_off else chosen_name(choice, list(columns), "display_name")
        attributes = Attributes(columns, name)
    else:
        attributes = Attributes(columns, name)
        attributes = attributes if name else with_guessed_name(attributes, graph.labels)
    report_attributes(attributes, log)
    return graph, attributes


def _join(
    graph: SignedGraph,
    columns: dict[str, Labels],
    table: NodeTable,
    node_id: str | int | None,
    log: Log,
) -> tuple[SignedGraph, dict[str, Labels]]:
    if not len(table.lines) or not table.columns:
        log.warnings.append(f"{title_of(table)} has no rows.")
        return graph, columns
    doubts = Log()
    match = _match(graph, columns, table, node_id, doubts)
    if node_id is None and not _is_enough(match, graph, table, log):
        return graph, columns
    if table.named and match.column.name in graph and not _holds_its_title(match.column):
        place = table.columns.index(match.column) + 1
        return _join(graph, columns, _without_header(table), place, log)
    log.warnings += doubts.warnings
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
    others = [column for column in table.columns if column is not match.column]
    added = _columns(others, rows)
    added = {name: cells for name, cells in added.items() if np.any(cells != grown.labels)}
    return grown, _merged(columns, added)


def _match(
    graph: SignedGraph,
    columns: dict[str, Labels],
    table: NodeTable,
    node_id: str | int | None,
    log: Log,
) -> Match:
    """By label; or, where that fails, by a name or an id that the network's own file gave."""
    candidates = table.columns
    if node_id is not None:
        name = chosen_name(node_id, [column.name for column in candidates], "node_id")
        candidates = [column for column in candidates if column.name == name]
    best = best_match(candidates, NodeFinder(_arrow(graph.labels)), log)
    for name, cells in columns.items():
        is_key = name.lower() in ("id", "name", "label") and len(set(cells)) == len(cells)
        if is_key and best.found < _LEAST_IF_FOUND * min(len(table.lines), graph.node_count):
            other = best_match(candidates, NodeFinder(_arrow(cells)), log)
            best = max(best, other, key=lambda match: match.found)
    return best


def _is_enough(match: Match, graph: SignedGraph, table: NodeTable, log: Log) -> bool:
    least = _LEAST_IF_ASKED if table.asked else _LEAST_IF_FOUND
    if match.found >= least * min(len(table.lines), graph.node_count):
        return True
    if not table.asked:
        log.notes.append(f"{title_of(table)} does not list these nodes, and was passed over.")
        return False
    nearest = f" The nearest is {quoted(match.column.name)}, with {match.found:,} of them."
    raise ChoiceNeeded(
        f"{title_of(table)} has no column of the network's labels, such as "
        f"{quoted(graph.labels[:3].tolist())}.{nearest if match.found else ''} Check that the "
        + advise("files belong together, or choose the column with {node_id}."),
        "node_id",
        tuple(column.name for column in table.columns),
    )


def _holds_its_title(column: Column) -> bool:
    return bool(pc.any(pc.equal(column.cells, column.name)).as_py())


def _without_header(table: NodeTable) -> NodeTable:
    """What was taken for the header describes a node."""
    columns = []
    for number, column in enumerate(table.columns, 1):
        title = f"column {number}"
        cell = "" if column.name == title else column.name.removesuffix(f" ({number})")
        columns.append(Column(title, pa.concat_arrays([texts([cell]), column.cells])))
    lines = np.append(max(table.lines[0] - 1, 1), table.lines)
    return replace(table, columns=columns, lines=lines, named=False)


def _with_isolated_nodes(graph: SignedGraph, labels: pa.Array) -> tuple[SignedGraph, Ints]:
    """The larger graph, and the number in it of each old node and then of each label."""
    every = pa.concat_arrays([_arrow(graph.labels), labels])
    if len(labels):
        limits.require_at_most(limits.MAX_NODES, len(every), "nodes")
        source, target = np.concatenate([graph.positive.edges(), graph.negative.edges()], axis=1)
        is_positive = np.arange(len(source)) < graph.positive.edge_count
        distinct = every.unique().to_numpy(zero_copy_only=False)
        graph = SignedGraph.from_arrays(distinct, source, target, is_positive)
    return graph, pc.index_in(every, _arrow(graph.labels)).to_numpy().astype(np.int64)


def _first_rows(nodes: Ints, node_count: int) -> Ints:
    """For each node the first row that describes it, or -1."""
    rows = np.full(node_count, -1, dtype=np.int64)
    found, first = np.unique(nodes, return_index=True)
    rows[found[found != NO_NODE]] = first[found != NO_NODE]
    return rows


def _columns(columns: Sequence[Column], rows: Ints) -> dict[str, Labels]:
    """The columns that are not empty, in the nodes' order. Equal cells share one string."""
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
    """Without the labels again, and a `name` that repeats a column, which is the display name."""
    names = {name: np.where(cells == "", labels, cells) for name, cells in columns.items()}
    kept = {name: cells for name, cells in columns.items() if np.any(names[name] != labels)}
    twins = (name for name in kept if name != "name" and np.all(names[name] == names["name"]))
    if twin := "name" in kept and next(twins, None):
        del kept["name"]
    return kept, twin or None


def _arrow(labels: Labels) -> pa.Array:
    return pa.array(labels, TEXT)
