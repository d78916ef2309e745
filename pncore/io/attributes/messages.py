"""This module words the report on a node table: unmatched and repeated rows, and its columns."""

import unicodedata

import pyarrow as pa
import pyarrow.compute as pc

from pncore.common import words
from pncore.common.arrays import Ints, Mask
from pncore.graph import SignedGraph
from pncore.io.attributes.matching import NO_NODE, Match
from pncore.io.log import Log, quoted
from pncore.io.table import Column, NodeTable, texts
from pncore.metadata.attributes import Attributes

_COMPARED_ROWS, _MOST_KINDS = 10_000, 50
ATTRIBUTE_NOTES = _LISTED, SHOWN_BY = ("Node attributes:", "Nodes are shown by")


def report_match(match: Match, graph: SignedGraph, table: NodeTable, log: Log) -> None:
    """Report the rows that match no node or only loosely, and the nodes that have no row."""
    title, keys = title_of(table), match.column.cells
    log.notes.append(
        f"{title} describes {match.found:,} of {words.count(graph.node_count, 'node')}."
    )
    if len(match.loose):
        row = match.loose[0]
        log.warnings.append(
            f"{title} spells {words.count(len(match.loose), 'label')} differently: "
            f"{quoted(keys[row].as_py())} was taken for {quoted(graph.labels[match.nodes[row]])}."
        )
    is_blank = pc.equal(keys, "").to_numpy(zero_copy_only=False)
    if is_blank.any():
        log.warnings.append(
            f"{title} gives no {quoted(match.column.name)} in {_at(table, is_blank)}, left out."
        )
    if (unmatched := (match.nodes == NO_NODE) & ~is_blank).any():
        new = keys.filter(unmatched).unique()
        (log.warnings if table.asked else log.notes).append(
            f"{title} has {words.count(int(unmatched.sum()), 'unmatched row')}, which no edge "
            f"names. Added as {words.count(len(new), 'isolated node')}: {_some(new)}."
        )
    if match.found < graph.node_count:
        lacking = graph.labels[~graph.mask(match.nodes[match.nodes != NO_NODE])]
        (log.warnings if unmatched.any() else log.notes).append(
            f"{title} has no row for {words.count(len(lacking), 'node')}: {_some(texts(lacking))}."
        )


def report_repeats(nodes: Ints, rows: Ints, key: Column, table: NodeTable, log: Log) -> None:
    """Warn of the rows that describe a node again."""
    is_repeat = nodes != NO_NODE
    is_repeat[rows[rows >= 0]] = False
    if is_repeat.any():
        log.warnings.append(
            f"{title_of(table)} has {words.count(int(is_repeat.sum()), 'repeated row')}, for "
            f"{_some(key.cells.filter(is_repeat).unique())} ({_at(table, is_repeat)}). "
            "Each node's first row was used."
        )


def report_attributes(attributes: Attributes, log: Log, given_name: str | None) -> None:
    """Note the attributes, and a display name that was given and not guessed."""
    for name, values in attributes.columns.items():
        if twins := _twins(values[:_COMPARED_ROWS].tolist()):
            log.warnings.append(f"In {quoted(name)}, {quoted(twins)} count as different values.")
    if attributes.columns:
        log.notes.append(f"{_LISTED} {quoted(list(attributes.columns), 12)}.")
    if given_name is not None:
        log.notes.append(f"{SHOWN_BY} {quoted(given_name)}.")


def _twins(values: list[str]) -> list[str]:
    """Two categories that differ only in case, in the width of their letters or by a full stop."""
    kinds = dict.fromkeys(values)
    if len(kinds) > min(_MOST_KINDS, len(values) / 2):  # names or free text
        return []
    seen: dict[str, str] = {}
    for kind in kinds:
        folded = unicodedata.normalize("NFKC", kind).casefold().removesuffix(".")
        if len(folded) > 1 and seen.setdefault(folded, kind) != kind:
            return [seen[folded], kind]
    return []


def title_of(table: NodeTable) -> str:
    """Name a table at the start of a sentence."""
    is_named = table.origin not in ("", "the node table", "the DataFrame")
    return f"The node table {quoted(table.origin)}" if is_named else "The node table"


def _at(table: NodeTable, rows: Mask) -> str:
    return Log().at(table.lines[rows])


def _some(labels: pa.Array) -> str:
    shown = [quoted(label) for label in labels[:4].to_pylist()]
    return words.listing([*shown, f"{len(labels) - 4:,} more"] if len(labels) > 4 else shown)
