"""This module turns a table of profiles into a graph, its scores and its report."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from pncore.common import words
from pncore.common.arrays import Labels, frozen
from pncore.common.labels import canonical_order
from pncore.common.messages import Message, advise, mention
from pncore.graph import SignedGraph
from pncore.io.assembly.lookalikes import warn_of_lookalikes
from pncore.io.guesses import Alternative
from pncore.io.inference.times import read_times
from pncore.io.log import Log, quoted
from pncore.io.options import ReadOptions
from pncore.io.profiles.layout import Layout
from pncore.io.profiles.long_table import LongRoles, long_layout, long_roles
from pncore.io.profiles.questions import examples, question, require_few_nodes
from pncore.io.profiles.recognition import PROBED_COLUMNS
from pncore.io.profiles.values import (
    codes_in_header,
    holds_votes,
    looks_coded,
    question_of_codes,
    read_values,
)
from pncore.io.profiles.wide_table import COLUMNS, ROWS, WideTable
from pncore.io.report import ChoiceNeeded, Imported, Report
from pncore.io.table import EdgeTable
from pncore.metadata.history import History
from pncore.scores.defaults import default_cutoffs
from pncore.scores.edges import signed_graph
from pncore.scores.profiles import MOST_NODES, Profiles, item_times
from pncore.scores.signing import Cutoffs, Signing
from pncore.scores.similarity import SIMILARITIES, constant_rows
from pncore.scores.table import Scores
from pncore.scores.words import signing_text

PROFILES = "profiles"
_FOR_EDGES = ("source", "target", "sign", "until", "conflicts", "mutual")


def import_profiles(table: EdgeTable, options: ReadOptions, log: Log) -> Imported:
    """Return the table's nodes and profiles, still without edges, which `compared` adds.

    The columns that describe the nodes are added to the table's `node_tables`.
    """
    first = replace(table, columns=table.columns[:PROBED_COLUMNS]).preview()
    log.preview = replace(first, more_columns=len(table.columns) - len(first.columns))
    layout, similarity, codes = _settle(table, options, log)
    log.notes += layout.notes
    log.warnings += layout.warnings
    log.unreadable(layout.unreadable, "a node or an item is missing, or there are too many cells")
    if unused := [mention(name) for name in _FOR_EDGES if getattr(options, name)]:
        log.warnings.append(
            "Each pair has one similarity, so "
            + Message(" and ").join(unused)
            + " changed nothing."
        )
    values, item = read_values(layout, similarity, codes, options, log)
    labels = layout.nodes.to_numpy(zero_copy_only=False)
    order = canonical_order(labels)
    labels, times = frozen(labels[order]), _times(layout, options, log)
    profiles = Profiles(layout.matrix(values)[order], similarity, options.min_shared, times)
    warn_of_lookalikes(layout.nodes, log)
    table.node_tables[:0] = filter(None, [layout.attributes])
    understood = (
        f"A table of {item}s, with {layout.where} as its {words.count(len(labels), 'node')}. "
        f"Each two are scored by {SIMILARITIES[similarity]}, on the items that they share."
    )
    where = layout.options.get("profiles")
    shown = {role: name for role, name in layout.roles.items() if name in log.preview.columns}
    report = Report(
        name=log.name,
        format=PROFILES,
        columns=layout.roles | ({"nodes": str(where)} if where else {}),
        rows=len(table.lines),
        unreadable_rows=len(log.unreadable_lines),
        unreadable_lines=tuple(sorted(log.unreadable_lines)),
        notes=(understood,),
        preview=replace(log.preview, roles=shown),
        parts=log.parts,
    )
    nobody = np.empty(0, np.int32)
    scores = Scores(nobody, nobody, np.empty(0), similarity, items=item, profiles=profiles)
    return Imported(signed_graph(labels, scores), report, options=options, scores=scores)


def compared(imported: Imported, log: Log) -> Imported:
    """Score the pairs of what `import_profiles` has read, and give them their signs."""
    labels, scores, options = imported.graph.labels, imported.scores, imported.options
    assert scores is not None
    profiles = scores.profiles
    assert profiles is not None
    source, target, value, shared, too_few = profiles.pairs()
    scores = replace(scores, source=source, target=target, value=value, shared=shared)
    scores = replace(scores, signing=Signing(_cutoffs(scores, len(labels), options, log)))
    graph = signed_graph(labels, scores)
    counts = _counts(labels, scores, profiles, too_few, log)
    _warn_of_missing_signs(graph, scores, log)
    report = replace(imported.report, profiles=counts)
    return replace(imported, graph=graph, report=report, scores=scores)


def _settle(table: EdgeTable, options: ReadOptions, log: Log) -> tuple[Layout, str, str | None]:
    """Return the layout, the similarity and the votes' codes; or the question of what is open."""
    roles = None if options.profiles else long_roles(table, options)
    layout, other, evidence = _long(table, roles, options) if roles else _wide(table, options)
    if log.preview and roles:
        log.preview = replace(log.preview, roles=layout.roles)
    codes = options.vote_codes
    if roles and not codes and (codes := codes_in_header(table, roles.value)):
        log.guess("vote_codes", f"The votes have the codes {codes!r}", "the header shows it")
    are_votes = bool(codes or options.positive or options.negative) or holds_votes(layout.cells)
    similarity = options.similarity or ("agreement" if are_votes else None)
    if not similarity and looks_coded(layout.cells):
        raise question_of_codes(layout.cells)
    is_open = evidence is None and similarity != "agreement" and not are_votes
    layouts = [layout, other()] if is_open else [layout]
    fitting = [one for one in layouts if len(one.nodes) <= MOST_NODES]
    if not fitting:
        require_few_nodes(layout, other())
    if is_open or not similarity:
        raise question(fitting, similarity, options, asks_where=is_open)
    if evidence != "":
        _guess_nodes(layout, other(), evidence, log)
    return layout, similarity, codes


# A layout; how to get that in which its items are the nodes; and the evidence for the first. That
# is empty if the user has chosen, and None if there is none.
_Found = tuple[Layout, Callable[[], Layout], str | None]


def _long(table: EdgeTable, roles: LongRoles, options: ReadOptions) -> _Found:
    layout = long_layout(table, roles, options)
    # Only its nodes are looked at, unless it is previewed.
    other = replace(
        layout,
        options={"who": roles.item.name, "item": roles.who.name},
        where=f"the values of {quoted(roles.item.name)}",
        nodes=layout.items,
        items=layout.nodes,
        matrix=lambda values: layout.matrix(values).T.tocsr(),
    )
    found = f"the items are {quoted(roles.item.name)}, and the values {quoted(roles.value.name)}"
    evidence = "" if options.who or options.item else found if roles.is_plain else None
    return layout, lambda: other, evidence


def _wide(table: EdgeTable, options: ReadOptions) -> _Found:
    wide = WideTable.of(table, options)
    if wide is None:
        raise ChoiceNeeded(
            "The table does not look like profiles: no two of its columns hold votes or numbers. "
            + advise("If it has a row for each node and item, choose its columns with {who}, ")
            + advise("{item} and {value}. For answers in words, use {similarity:agreement}."),
            "who",
            tuple(column.name for column in table.columns[:100]),
        )
    found, evidence = wide.orientation(options)
    other = ROWS if found == COLUMNS else COLUMNS
    layout = wide.layout(found or ROWS, options)
    return layout, lambda: wide.layout(other, options), evidence if found else None


def _guess_nodes(layout: Layout, other: Layout, evidence: str | None, log: Log) -> None:
    fits = len(other.nodes) <= MOST_NODES
    log.guess(
        next(iter(layout.options)),
        f"The nodes are {layout.where}",
        evidence or f"that gives {examples(layout)}",
        *([Alternative(f"{other.where} as the nodes", other.options)] if fits else []),
        changes="the whole network" if fits and evidence is None else "",
    )


def _times(layout: Layout, options: ReadOptions, log: Log) -> History | None:
    if layout.time is None:
        return None
    name = layout.time.name
    times = read_times(layout.time, None, options, log)
    if not np.isfinite(times.start).any():
        if options.time is not None:
            log.warnings.append(f"The column {quoted(name)} holds no time that can be read.")
        return None
    doubt = times.doubt
    if times.swapped is not None and not np.array_equal(times.start, times.swapped, equal_nan=True):
        doubt = f"The dates in {quoted(name)} could have their day or their month first. " + advise(
            "Say which with {dates}."
        )
    log.notes.append(
        f"The items have times, in {quoted(name)}. The network compares the nodes over all times, "
        "and a timeline compares them inside each frame."
    )
    return item_times(times.start, column=name, **times.details() | {"doubt": doubt})


def _cutoffs(scores: Scores, node_count: int, options: ReadOptions, log: Log) -> Cutoffs:
    """Return the cut-offs that are given, and the usual ones for the rest."""
    if options.friend_at is not None and options.foe_at is not None:
        return options.cutoffs()
    usual = default_cutoffs(scores, node_count)
    # One that is given may lie beyond the other's usual place, which then gives way.
    friend_at, foe_at = options.friend_at, options.foe_at
    if friend_at is not None and friend_at <= usual.foe_at:
        usual = Cutoffs(friend_at, friend_at)
    elif foe_at is not None and foe_at >= usual.friend_at:
        usual = Cutoffs(foe_at, foe_at)
    cutoffs = options.cutoffs(usual)
    log.notes.append(f"{signing_text(replace(scores, signing=Signing(cutoffs)))}.")
    return cutoffs


def _counts(
    labels: Labels, scores: Scores, profiles: Profiles, too_few: int, log: Log
) -> dict[str, int]:
    """Count the profiles and pairs that gave no score, and say so."""
    constant = labels[constant_rows(profiles.values)].tolist()
    if constant and profiles.similarity == "agreement":
        log.notes.append(f"{_counted(constant)} the same answer throughout: {quoted(constant)}.")
    elif constant:
        log.warnings.append(
            f"{_counted(constant)} a constant profile, and so no correlation: {quoted(constant)}."
        )
    if too_few:
        said = log.notes if 2 * too_few < len(labels) * (len(labels) - 1) // 2 else log.warnings
        said.append(
            f"No score for {words.count(too_few, 'pair')} with fewer than "
            f"{words.count(profiles.least_shared, 'shared item')}. "
            + advise("Change that with {min_shared}.")
        )
    return {
        "items": profiles.item_count,
        "values": int(profiles.values.nnz),
        "scored_pairs": len(scores.value),
        "constant_profiles": len(constant),
        "pairs_with_too_few_shared": too_few,
    }


def _counted(nodes: list[str]) -> str:
    return f"{words.count(len(nodes), 'node')} {'has' if len(nodes) == 1 else 'have'}"


def _warn_of_missing_signs(graph: SignedGraph, scores: Scores, log: Log) -> None:
    if not len(scores.value):
        log.warnings.append("No pair has a score, so the network has no edges.")
        return
    span = f"The scores run from {scores.value.min():.3g} to {scores.value.max():.3g}. "
    for sign, option in (("positive", "friend_at"), ("negative", "foe_at")):
        if not getattr(graph, sign).edge_count:
            advice = "Move the cut-off with " + mention(option) + "."
            log.warnings.append(f"The network has no {sign} edges. {span}" + advice)
