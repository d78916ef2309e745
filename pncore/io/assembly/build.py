"""Signed rows, from one file or a pair, to a graph and its report."""

from collections.abc import Sequence

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from pncore.common import words
from pncore.common.arrays import Ints, Mask
from pncore.common.messages import advise
from pncore.graph import SignedGraph
from pncore.io import limits
from pncore.io.assembly.conflicts import Settled, settle
from pncore.io.assembly.lookalikes import warn_of_lookalikes
from pncore.io.assembly.times import EdgeTimes
from pncore.io.inference.rows import SignedRows
from pncore.io.log import Log
from pncore.io.options import CONFLICT_RULES, ReadOptions
from pncore.io.report import ChoiceNeeded, Report
from pncore.io.table import TEXT
from pncore.metadata.history import History


def assemble(
    parts: Sequence[SignedRows], options: ReadOptions, log: Log
) -> tuple[SignedGraph, Report, History | None]:
    """The report's own counts; its name and messages are left to the caller."""
    labels, source, target = _numbered(parts)
    sign = np.concatenate([part.sign for part in parts])
    loop = source == target
    edges = np.flatnonzero(~loop & (sign != 0))
    u, v, is_positive = source[edges], target[edges], sign[edges] > 0
    timed = all(part.time is not None for part in parts)
    rule = _rule(timed, options)
    times = EdgeTimes(parts, edges, options, log) if timed else None
    pair = np.minimum(u, v).astype(np.int64) * len(labels) + np.maximum(u, v)
    settled = settle(pair, is_positive, rule, times.priorities if times else None)
    keep = settled.keep
    graph = SignedGraph.from_arrays(
        labels.to_numpy(zero_copy_only=False), u[keep], v[keep], is_positive[keep]
    )
    warn_of_lookalikes(labels, log)
    history = None
    if times:
        number = node_numbers(labels, graph)
        history = times.history(number[u], number[v], is_positive, rule)
    _comment(graph, parts[0], settled, rule, options, log)
    report = Report(
        columns=parts[0].preview.roles,
        conflicts=rule,
        loops=int(loop.sum()),
        neutral_rows=len(sign) - len(edges) - int(loop.sum()),
        duplicates=settled.duplicates,
        conflicting_pairs=settled.conflicting_pairs,
        preview=parts[0].preview,
        outcomes=_outcomes(parts[0], loop, edges[~keep]),
    )
    return graph, report, history


def node_numbers(labels: pa.Array, graph: SignedGraph) -> Ints:
    """Where each of these labels stands in the graph."""
    return pc.index_in(labels, pa.array(graph.labels, TEXT)).to_numpy().astype(np.int32)


def _numbered(parts: Sequence[SignedRows]) -> tuple[pa.Array, Ints, Ints]:
    """The distinct labels, and both ends of each row as positions among them."""
    chunks = [getattr(part, side) for side in ("source", "target", "nodes") for part in parts]
    ends = pa.chunked_array(chunks, TEXT)
    # Older Arrows cannot combine the chunks of an empty dictionary.
    encoded = (
        ends.dictionary_encode().combine_chunks()
        if len(ends)
        else ends.combine_chunks().dictionary_encode()
    )
    limits.require_at_most(limits.MAX_NODES, len(encoded.dictionary), "nodes")
    codes, rows = encoded.indices.to_numpy(), sum(len(part.sign) for part in parts)
    return encoded.dictionary, codes[:rows], codes[rows : 2 * rows]


def _rule(timed: bool, options: ReadOptions) -> str:
    if options.conflicts == "latest" and not timed:
        raise ChoiceNeeded(
            "The rule 'latest' needs times, and no column holds any. "
            + advise("Choose one with {time}, or another rule with {conflicts}."),
            "time",
        )
    return options.conflicts or ("latest" if timed else "both")


def _comment(
    graph: SignedGraph,
    first: SignedRows,
    settled: Settled,
    rule: str,
    options: ReadOptions,
    log: Log,
) -> None:
    if settled.conflicting_pairs:
        pairs = words.count(settled.conflicting_pairs, "pair")
        log.notes.append(f"Both signs are given for {pairs}. Kept {CONFLICT_RULES[rule]} ({rule}).")
        if first.time_advice and options.conflicts is None:
            log.warnings.append(f"Both signs are given for {pairs}. " + first.time_advice)
    if not graph.edge_count:
        log.warnings.append("The network has no edges.")
    elif not graph.negative.edge_count:
        advice = "" if options.sign == "none" or settled.conflicting_pairs else " " + first.signless
        log.warnings.append("The network has no negative edges." + advice)
    elif not graph.positive.edge_count:
        log.warnings.append("The network has no positive edges, so every core is empty.")


def _outcomes(first: SignedRows, loop: Mask, overruled: Ints) -> tuple[str, ...]:
    """What became of each row of the preview."""
    readable = first.readable[: len(first.preview.rows)]
    count = int(readable.sum())
    names = np.array(["no edge", "positive", "negative"], dtype=object)[first.sign[:count]]
    names[overruled[overruled < count]] = "overruled"
    names[loop[:count]] = "loop"
    outcomes = np.full(len(readable), "unreadable", dtype=object)
    outcomes[readable] = names
    return tuple(outcomes)
