"""Try the plausible alternatives to each guess, to find out whether they matter.

A guess deserves a warning only if another plausible reading gives other edges, periods or names.
The surest way to know is to read the file that way too, which is cheap unless the file is large.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from pncore.common import words
from pncore.errors import PncoreError
from pncore.io.guesses import Alternative, Guess
from pncore.io.options import ReadOptions
from pncore.io.report import Imported
from pncore.metadata.history import History

# A larger input is not read again: its doubts stand, and its other alternatives are listed untried.
_MOST_ROWS, _MOST_ROWS_WITHOUT_DOUBT, _CELLS_PER_ROW = 50_000, 10_000, 10
Reread = Callable[[ReadOptions], Imported]


def with_trials(imported: Imported, options: ReadOptions, reread: Reread, every: bool) -> Imported:
    """Add a warning for each guess that a plausible alternative would change.

    With `every`, the other alternatives are tried too, so that only those are offered which read
    the input and give another network.
    """
    report = imported.report
    cells = report.rows * len(report.preview.columns)
    size = max(report.rows, imported.graph.edge_count, cells // _CELLS_PER_ROW)

    def tried(guess: Guess, other: Alternative) -> Alternative | None:
        if other.plausible and not guess.doubtful and size > _MOST_ROWS:
            return replace(other, changes="the network")
        if (other.plausible and not guess.doubtful) or (every and size <= _MOST_ROWS_WITHOUT_DOUBT):
            try:
                changes = difference(imported, reread(options.changed(other.options)))
            except PncoreError:
                return None
            return replace(other, changes=changes) if changes else None
        return other

    guesses, warnings = [], list(report.warnings)
    for guess in report.guesses:
        others = tuple(filter(None, (tried(guess, other) for other in guess.alternatives)))
        guess = replace(guess, alternatives=others)
        if not guess.doubtful and (doubts := [one for one in others if one.plausible]):
            guess = replace(guess, doubtful=True)
            warnings.append(guess.warning(doubts[0].changes))
        guesses.append(guess)
    report = replace(report, guesses=tuple(guesses), warnings=tuple(warnings))
    return replace(imported, report=report)


def difference(first: Imported, second: Imported) -> str:
    """Say in a few words how two readings differ, such as "2 edges". Equal ones give ""."""
    ours, theirs = _edges(first), _edges(second)
    if pairs := {edge[:2] for edge in ours ^ theirs}:
        is_most = len(pairs) > max(len(ours), len(theirs))
        return "the whole network" if is_most else words.count(len(pairs), "edge")
    names, other_names = _names(first), _names(second)
    if names.keys() != other_names.keys():
        return words.count(len(names.keys() ^ other_names.keys()), "node")
    if renamed := sum(name != other_names[label] for label, name in names.items()):
        return words.count(renamed, "name")
    return "" if _have_same_times(first.history, second.history) else "the periods"


def _edges(imported: Imported) -> set[tuple[str, str, int]]:
    graph = imported.graph
    return {
        (min(u, v), max(u, v), sign)
        for sign, layer in ((1, graph.positive), (-1, graph.negative))
        for u, v in zip(*(graph.labels[ends].tolist() for ends in layer.edges()), strict=True)
    }


def _names(imported: Imported) -> dict[str, str]:
    labels, attributes = imported.graph.labels, imported.attributes
    shown = attributes.columns[attributes.display_name] if attributes.display_name else labels
    return dict(zip(labels.tolist(), shown.tolist(), strict=True))


def _have_same_times(first: History | None, second: History | None) -> bool:
    if first is None or second is None:
        return first is second
    if first.period_names != second.period_names or (first.end is None) != (second.end is None):
        return False
    return all(
        ours is None or theirs is None or np.array_equal(ours, theirs, equal_nan=True)
        for ours, theirs in ((first.start, second.start), (first.end, second.end))
    )
