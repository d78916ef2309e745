"""Sentences about a timeline: the course of its core, a frame's new edges, and a node's history.

They hold users' text unescaped, so a page must escape them.
"""

from typing import NamedTuple

import numpy as np

from pncore.analysis.timeline.cores import Timeline
from pncore.analysis.timeline.frames import Difference
from pncore.analysis.timeline.reasons import Reason
from pncore.common import words

# A fall from the peak by this share is part of the story.
_NOTABLE_FALL = 0.15


def headline(timeline: Timeline) -> str:
    """Tell how the core's size develops, and in which period most nodes join or leave."""
    names, sizes = timeline.frames.names, np.array([o.size for o in timeline.outcomes])
    if not sizes.any():
        return _why_empty(timeline)
    first, peak, last = int(np.argmax(sizes > 0)), int(np.argmax(sizes)), len(sizes) - 1
    record = np.maximum.accumulate(sizes)
    low = int(np.argmax(record - sizes))
    proven = np.array([outcome.optimal for outcome in timeline.outcomes])
    begins = "starts" if not first else "forms" if proven[:first].all() else "is first found"
    course = {first: f"{begins} in {names[first]} with {sizes[first]:,}"}
    if last > first:
        is_end = last == len(names) - 1
        course[last] = f"ends with {sizes[last]:,}" if is_end else f"has {sizes[last]:,} so far"
    if peak > first:
        course[peak] = f"peaks at {sizes[peak]:,} in {names[peak]}"
    if low > first and sizes[low] <= (1 - _NOTABLE_FALL) * record[low]:
        since = "" if record[low] in (sizes[first], sizes[peak]) else f" from {record[low]:,}"
        gone = "collapses" if proven[low] else "is not found"
        fall = f"falls{since} to {sizes[low]:,}" if sizes[low] else gone
        course[low] = f"{fall} in {names[low]}"
    course[first] += " members"
    upheaval = [f" Greatest upheaval: {p.period}, {p.moves}." for p in timeline.turning_points(1)]
    return f"The core {words.listing([course[at] for at in sorted(course)])}.{''.join(upheaval)}"


def _why_empty(timeline: Timeline) -> str:
    if not timeline.outcomes:
        return "No period has been solved yet."
    wider = "" if timeline.frames.schedule.window is None else " Longer periods may help too."
    period = "period" if len(timeline.outcomes) == len(timeline.frames) else "period so far"
    if not any(outcome.p_core for outcome in timeline.outcomes):
        friends, lower = words.count(timeline.p, "friend"), " Lower p." if timeline.p > 1 else ""
        return f"In no {period} can a set give each of its members {friends}.{lower}{wider}"
    if not all(outcome.optimal for outcome in timeline.outcomes):
        return f"No core was found in any {period}, though one may exist. Exact can settle it."
    return f"No core was found in any {period}: conflicts break up the p-core. Raise n.{wider}"


def edge_news(difference: Difference) -> str:
    """Count in a sentence the edges that began, changed their sign or ended."""
    begun, ended = difference
    flipped = difference.flipped
    gone = ~np.isin(ended.pairs, begun.pairs)
    counts = {
        ("new friendship", None): ~flipped & begun.is_positive,
        ("new hostility", "new hostilities"): ~flipped & ~begun.is_positive,
        ("friendship turned hostile", "friendships turned hostile"): flipped & ~begun.is_positive,
        ("hostility turned friendly", "hostilities turned friendly"): flipped & begun.is_positive,
        ("friendship ended", "friendships ended"): gone & ended.is_positive,
        ("hostility ended", "hostilities ended"): gone & ~ended.is_positive,
    }
    parts = [words.count(int(edges.sum()), *noun) for noun, edges in counts.items() if edges.any()]
    return f"{', '.join(parts)}." if parts else "No edge changed."


class NodeHistory(NamedTuple):
    """A node's latest moves, each with its frame, and how many earlier ones are left out."""

    moves: list[tuple[int, Reason]]
    earlier: int


def node_history(timeline: Timeline, node: int, most: int) -> NodeHistory:
    """Explain the `most` latest arrivals and departures of one node."""
    stays = timeline.stays
    turns = np.sort(np.append(stays.begin[stays.node == node], stays.end[stays.node == node]))
    turns = turns[turns < len(timeline.outcomes)].tolist()
    moves = [(frame, timeline.change(frame).reason(node)) for frame in turns[-most:]]
    return NodeHistory(moves, len(turns) - len(moves))


def attendance(timeline: Timeline, node: int) -> str:
    """Say in how many periods a node is a member."""
    stays, count = timeline.stays, len(timeline.outcomes)
    own = stays.node == node
    periods = int(np.sum(stays.end[own] - stays.begin[own]))
    if periods in (0, count):
        return "In the core throughout." if periods else "Never in the core."
    spread = f", in {own.sum():,} stays" if own.sum() > 1 else ""
    return f"In the core for {periods:,} of {count:,} periods{spread}."
