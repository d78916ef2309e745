"""Scored rows, from one file or a pair, to a graph and its report."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from pncore.common import words
from pncore.common.arrays import Ints, Mask, frozen
from pncore.common.labels import canonical_order
from pncore.graph import SignedGraph
from pncore.io import limits
from pncore.io.assembly.lacking import lacking_signs
from pncore.io.assembly.lookalikes import tidy_labels
from pncore.io.assembly.signing import (
    guess_conflict_rule,
    row_outcomes,
    signing_for,
    signing_notes,
    signing_warnings,
)
from pncore.io.assembly.times import EdgeTimes
from pncore.io.inference.rows import SignedRows
from pncore.io.log import Log
from pncore.io.options import ReadOptions
from pncore.io.report import Imported, Report
from pncore.io.table import TEXT
from pncore.scores.edges import Settled, settle, signed_graph
from pncore.scores.network import signed_history
from pncore.scores.signing import Signing
from pncore.scores.table import Scores


def assemble(parts: Sequence[SignedRows], options: ReadOptions, log: Log) -> Imported:
    """The graph, its scores and times, and the report's counts. The caller adds the messages."""
    found, source, target = tidy_labels(*_numbered(parts), options, log)
    is_named = (source >= 0) & (target >= 0)
    labels = found.to_numpy(zero_copy_only=False)
    order = canonical_order(labels)
    number = np.empty(len(order), dtype=np.int32)
    number[order] = np.arange(len(order))
    value = np.concatenate([part.score for part in parts])
    loop = (source == target) & is_named
    is_scored = is_named & ~loop & ~np.isnan(value)
    timed = all(part.time is not None for part in parts)
    signing = signing_for(options, Signing(conflicts="latest" if timed else "both"), timed=timed)
    ends = (number[end[is_scored]] for end in (source, target))
    scores = Scores(next(ends), next(ends), value[is_scored], signing=signing)
    times = EdgeTimes(parts, np.flatnonzero(is_scored), options, log) if timed else None
    settled = settle(scores, times.priorities if times else None)
    graph = signed_graph(frozen(labels[order]), scores, settled)
    if times:
        every_row = times.history(scores.source, scores.target, scores.value > 0, signing.conflicts)
        scores = replace(scores, times=every_row)
    _comment(graph, parts[0], scores, settled, options, log)
    report = Report(
        columns=parts[0].preview.roles,
        conflicts=signing.conflicts,
        loops=int(loop.sum()),
        neutral_rows=int(np.count_nonzero(~loop) - np.count_nonzero(settled.earned)),
        duplicates=settled.duplicates,
        conflicting_pairs=settled.conflicting_pairs,
        preview=parts[0].preview,
        outcomes=_outcomes(parts[0], loop, is_scored, settled),
    )
    return Imported(graph, report, options=options, history=signed_history(scores), scores=scores)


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
    codes, rows = encoded.indices.to_numpy(), sum(len(part.score) for part in parts)
    return encoded.dictionary, codes[:rows], codes[rows : 2 * rows]


def _comment(
    graph: SignedGraph,
    first: SignedRows,
    scores: Scores,
    settled: Settled,
    options: ReadOptions,
    log: Log,
) -> None:
    log.notes += signing_notes(scores, settled)
    if settled.conflicting_pairs and options.conflicts is None:
        guess_conflict_rule(graph, scores, settled, log)
    if settled.conflicting_pairs and first.time_advice and options.conflicts is None:
        pairs = words.count(settled.conflicting_pairs, "pair")
        log.warnings.append(f"Both signs are given for {pairs}. " + first.time_advice)
    log.warnings += signing_warnings(graph, scores, options)
    log.warnings += lacking_signs(graph, scores, options, first.signless)


def _outcomes(first: SignedRows, loop: Mask, is_scored: Mask, settled: Settled) -> tuple[str, ...]:
    """What became of each row of the preview."""
    readable = first.readable[: len(first.preview.rows)]
    count = int(readable.sum())
    names = np.where(loop[:count], "loop", "no edge").astype(object)
    names[is_scored[:count]] = row_outcomes(settled, int(is_scored[:count].sum()))
    outcomes = np.full(len(readable), "unreadable", dtype=object)
    outcomes[readable] = names
    return tuple(outcomes)
