"""Join the networks of several files into one network with a period for each file."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np
from scipy import sparse

from pncore.common import words
from pncore.common.arrays import Floats, Labels, frozen
from pncore.common.labels import canonical_order
from pncore.errors import PncoreError
from pncore.io.assembly.signing import signing_for, signing_notes
from pncore.io.assembly.times import PERIODS_MERGED
from pncore.io.log import Log, quoted
from pncore.io.options import ReadOptions
from pncore.io.report import Imported, Report
from pncore.io.sources.files import File
from pncore.io.sources.waves import Waves, period_name
from pncore.metadata.history import History
from pncore.scores.edges import earliest_if_unread, settle, signed_graph
from pncore.scores.network import signed_history
from pncore.scores.profiles import MOST_NODES, Profiles, item_times
from pncore.scores.signing import Signing
from pncore.scores.table import Scores

COLUMN = "file"


def import_waves(
    waves: Waves, options: ReadOptions, log: Log, read: Callable[[File, ReadOptions, Log], Imported]
) -> Imported:
    """Join what `read` makes of each file. Profiles are joined with their pairs still unscored."""
    names = tuple(map(period_name, waves.files))
    # Here the files are the times that "latest" needs.
    each = replace(options, conflicts=None) if options.conflicts == "latest" else options
    parts, logs = [], [Log(file.name) for file in waves.files]
    for file, own in zip(waves.files, logs, strict=True):
        try:
            with Log().about(f"{file.name}: "):
                parts.append(read(file, each, own))
        finally:
            log.preview, log.parts = own.preview, own.parts
    _join_messages(logs, log)
    labels = np.array(list({label for part in parts for label in part.graph.labels}), object)
    labels = frozen(labels[canonical_order(labels)])
    place = {label: number for number, label in enumerate(labels)}
    numbers = [np.array([place[one] for one in part.graph.labels], np.int32) for part in parts]
    scores = [
        _scores_of(part).renumbered(number, len(labels))
        for part, number in zip(parts, numbers, strict=True)
    ]
    if len({one.kind for one in scores}) > 1:
        kinds = [f"{one.kind} in {quoted(name)}" for one, name in zip(scores, names, strict=True)]
        raise PncoreError(f"The files must hold one kind of data, not {words.listing(kinds)}.")
    report = _joined_report(parts, waves, names)
    if scores[0].profiles:
        joined = replace(scores[0], profiles=_joined_profiles(scores, names))
        graph, report = signed_graph(labels, joined), replace(report, profiles={})
        return Imported(graph, report, options=options, scores=joined)
    return _joined_edges(labels, scores, names, report, options, log)


def _join_messages(logs: list[Log], log: Log) -> None:
    """Find what is said of every file is said once, and the rest with the file's name."""
    for kind in ("notes", "warnings"):
        said = [getattr(own, kind) for own in logs]
        common = [text for text in said[0] if all(text in others for others in said)]
        named = [
            f"{own.name}: " + text
            for own, texts in zip(logs, said, strict=True)
            for text in texts
            if text not in common
        ]
        kept = [text for text in [*common, *named] if PERIODS_MERGED not in text]
        getattr(log, kind).extend(kept)
    log.guesses += [one for one in logs[0].guesses if all(one in own.guesses for own in logs)]


def _scores_of(part: Imported) -> Scores:
    """Return its scores, or its signs if it was stored without any."""
    if part.scores:
        return part.scores
    ends = [layer.edges() for layer in (part.graph.positive, part.graph.negative)]
    source, target = (np.concatenate(side) for side in zip(*ends, strict=True))
    return Scores(source, target, np.repeat([1.0, -1.0], [len(u) for u, _ in ends]))


def _joined_report(parts: list[Imported], waves: Waves, names: tuple[str, ...]) -> Report:
    first = parts[0].report
    return replace(
        first,
        name=waves.name,
        columns=first.columns | {"time": COLUMN},
        notes=(f"Each of {len(names):,} files is a period: {quoted(names)}.", *first.notes[:1]),
        unreadable_lines=(),
        rows=sum(part.report.rows for part in parts),
        unreadable_rows=sum(part.report.unreadable_rows for part in parts),
        loops=sum(part.report.loops for part in parts),
    )


def _wave_numbers(counts: Sequence[int]) -> Floats:
    return np.repeat(np.arange(len(counts)) + 1.0, counts)


def _joined_profiles(scores: list[Scores], names: tuple[str, ...]) -> Profiles:
    each = [one.profiles for one in scores if one.profiles]
    if each[0].values.shape[0] > MOST_NODES:
        raise PncoreError(f"The files have more than {MOST_NODES:,} nodes, which is the limit.")
    values = sparse.csr_array(sparse.hstack([one.values for one in each], format="csr"))
    start = _wave_numbers([one.item_count for one in each])
    return replace(
        each[0], values=values, times=item_times(start, column=COLUMN, period_names=names)
    )


def _joined_edges(
    labels: Labels,
    parts: list[Scores],
    names: tuple[str, ...],
    report: Report,
    options: ReadOptions,
    log: Log,
) -> Imported:
    are_timed = all(part.times for part in parts)
    signing = signing_for(options, Signing(conflicts="latest" if are_timed else "both"), timed=True)
    if signing.conflicts == "latest":  # Among a period's rows, the later one counts.
        parts = [
            part.rows(np.argsort(earliest_if_unread(part.times.start), kind="stable"))
            if part.times
            else part
            for part in parts
        ]
    source, target, value = (
        np.concatenate([getattr(part, name) for part in parts])
        for name in ("source", "target", "value")
    )
    start = _wave_numbers([len(part.value) for part in parts])
    times = History(source, target, value > 0, start, column=COLUMN, period_names=names)
    scores = Scores(source, target, value, signing=signing, times=times)
    settled = settle(scores)
    log.notes += signing_notes(scores, settled)
    log.warnings.append(PERIODS_MERGED)
    report = replace(
        report,
        conflicts=signing.conflicts,
        neutral_rows=report.rows
        - report.unreadable_rows
        - report.loops
        - int(np.count_nonzero(settled.earned)),
        duplicates=settled.duplicates,
        conflicting_pairs=settled.conflicting_pairs,
    )
    graph = signed_graph(labels, scores, settled)
    return Imported(graph, report, options=options, history=signed_history(scores), scores=scores)
