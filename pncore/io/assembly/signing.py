"""How the options turn an import's scores into signs, and what the report says about that."""

from dataclasses import replace

import numpy as np

from pncore.common import words
from pncore.common.messages import Message, advise, such_as
from pncore.graph import SignedGraph
from pncore.io.assembly.lacking import CUT_OFF, LACKING, OVERRULED
from pncore.io.guesses import Alternative
from pncore.io.log import Log, quoted
from pncore.io.options import ReadOptions
from pncore.io.report import ChoiceNeeded, Imported
from pncore.metadata.annotated import history_of, scores_of
from pncore.scores.defaults import default_cutoffs, is_dense
from pncore.scores.edges import Settled, settle
from pncore.scores.network import with_signing
from pncore.scores.signing import CONFLICT_RULES, Signing
from pncore.scores.table import Scores
from pncore.scores.words import signing_text

_SEARCHED = 500
_EVERY_PAIR = "Nearly every pair has a score"
_BOTH_SIGNS = "Both signs are given for"
# How the notes and warnings begin that hold only for the signing that they were written about.
_OF_SIGNING = (
    *(
        _EVERY_PAIR,
        _BOTH_SIGNS,
        "Numbers ",
        LACKING,
        CUT_OFF,
        OVERRULED,
        "No pair has rows in both",
    ),
    *(
        "Score: ",
        "Sum of scores: ",
        "Mean score: ",
        "Agreement: ",
        "Correlation: ",
        "Rank correlation: ",
    ),
)


def signing_for(options: ReadOptions, default: Signing, *, timed: bool) -> Signing:
    """The `default`, but for what the options choose."""
    if options.conflicts == "latest" and not timed:
        raise ChoiceNeeded(
            "The rule 'latest' needs times, and no column holds any. "
            + advise("Choose one with {time}, or another rule with {conflicts}."),
            "time",
        )
    mutual = default.mutual if options.mutual is None else options.mutual
    return Signing(options.cutoffs(default.cutoffs), options.conflicts or default.conflicts, mutual)


def signing_notes(scores: Scores, settled: Settled) -> list[str]:
    """How the rows of one pair were settled, where that mattered or was asked for."""
    signing, notes = scores.signing, []
    if signing.combines or signing.mutual:
        notes.append(f"{signing_text(scores)}.")
    if settled.conflicting_pairs:
        what = "direction" if signing.mutual else "pair"
        notes.append(
            f"{_BOTH_SIGNS} {words.count(settled.conflicting_pairs, what)}. "
            f"Kept {CONFLICT_RULES[signing.conflicts]} ({signing.conflicts})."
        )
    return notes


def guess_conflict_rule(graph: SignedGraph, scores: Scores, settled: Settled, log: Log) -> None:
    """Record the default rule as a guess. It follows the last of the `signing_notes`."""
    rule = scores.signing.conflicts
    why = "the rows have times" if rule == "latest" else "the rows have no times"
    if pair := _conflicting_pair(graph, scores, settled):
        why += f"; one such pair is {quoted(graph.labels[pair].tolist())}"
    others = ("both" if rule == "latest" else "last", "negative", "sum")
    log.guess(
        "conflicts",
        log.notes[-1].removesuffix("."),
        why,
        *(Alternative(CONFLICT_RULES[other], {"conflicts": other}) for other in others),
    )


def _conflicting_pair(graph: SignedGraph, scores: Scores, settled: Settled) -> list[int]:
    """Two nodes that were given both signs. Only the nodes with the most foes are searched."""
    if (overruled := settled.earned != settled.edge).any():
        return [int(end[overruled.argmax()]) for end in (scores.source, scores.target)]
    for node in np.argsort(-graph.negative.degrees(), kind="stable")[:_SEARCHED].tolist():
        both = np.intersect1d(graph.positive.neighbours(node), graph.negative.neighbours(node))
        if len(both):
            return sorted([node, int(both[0])])
    return []


def signing_warnings(graph: SignedGraph, scores: Scores, options: ReadOptions) -> list[str]:
    """Warn if the scores say much more than the signs, or if no friendship can be mutual."""
    if scores.signing.mutual and not scores.is_reciprocal:
        return [advise("No pair has rows in both directions, so {mutual} leaves no friendship.")]
    if options.chooses_cutoffs or not scores.is_directed or not is_dense(scores, graph):
        return []
    better = default_cutoffs(scores, graph.node_count)
    return [
        f"{_EVERY_PAIR}, and every such pair became an edge, however weak its score. "
        + advise("Keep the strong ones with {friend_at} and {foe_at}")
        + such_as(friend_at=better.friend_at, foe_at=better.foe_at)
        + "."
    ]


def at_sensible_cutoffs(imported: Imported) -> Imported:
    """An import that was warned of making every pair an edge, at the cut-offs that were advised.

    One that comes with saved work stays as it is, since that work is about its present edges.
    """
    scores, saved = imported.scores, imported.saved
    is_warned = any(warning.startswith(_EVERY_PAIR) for warning in imported.report.warnings)
    is_chosen = imported.options.chooses_cutoffs or saved.views or saved.cores or saved.title
    if scores is None or not is_warned or is_chosen:
        return imported
    cutoffs = default_cutoffs(scores, imported.graph.node_count)
    thinned = resigned(imported, ReadOptions(friend_at=cutoffs.friend_at, foe_at=cutoffs.foe_at))
    said = f"{_EVERY_PAIR}, so only the strong ones became edges: {cutoffs}."
    report = thinned.report
    return replace(thinned, report=replace(report, warnings=(Message(said), *report.warnings)))


def resigned(imported: Imported, options: ReadOptions) -> Imported:
    """An import with the cut-offs, conflict rule and mutuality of `options`, and no file read."""
    old = imported.scores
    assert old is not None
    signing = signing_for(options, old.signing, timed=old.times is not None)
    if signing == old.signing:
        return imported
    graph = with_signing(imported.annotated, signing)
    new = scores_of(graph)
    assert new is not None
    before, after, report = settle(old), settle(new), imported.report
    notes, warnings = (
        [text for text in said if not text.startswith(_OF_SIGNING)]
        for said in (report.notes, report.warnings)
    )
    options = imported.options.giving(signing, old.signing)
    report = replace(
        report,
        conflicts=signing.conflicts,
        neutral_rows=report.neutral_rows
        + int(np.count_nonzero(before.earned) - np.count_nonzero(after.earned)),
        duplicates=after.duplicates,
        conflicting_pairs=after.conflicting_pairs,
        notes=tuple(dict.fromkeys([*notes, f"{signing_text(new)}.", *signing_notes(new, after)])),
        warnings=(*warnings, *signing_warnings(graph, new, options)),
        guesses=tuple(one for one in report.guesses if not one.chosen.startswith(_OF_SIGNING)),
        outcomes=_outcomes(report.outcomes, before, after),
    )
    changes = {"graph": graph.topology, "history": history_of(graph), "scores": new}
    return replace(imported, report=report, options=options, **changes)  # type: ignore[arg-type]


def row_outcomes(settled: Settled, count: int) -> list[str]:
    """What became of the first rows, in the words of the preview."""
    earned, edge = settled.earned[:count], settled.edge[:count]
    names = np.array(["no edge", "positive", "negative"], dtype=object)[edge]
    names[earned != edge] = "overruled"
    return list(names)


def _outcomes(old: tuple[str, ...], before: Settled, after: Settled) -> tuple[str, ...]:
    """The preview's rows that had earned a sign are judged anew."""
    signed = np.flatnonzero(before.earned)[: len(old)]
    new = iter(row_outcomes(Settled(after.earned[signed], after.edge[signed]), len(old)))
    had_sign = ("positive", "negative", "overruled")
    return tuple(next(new, outcome) if outcome in had_sign else outcome for outcome in old)
