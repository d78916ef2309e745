"""The panel beside the drawing: who left, who joined and why; or one node's history."""

import html
from collections.abc import Iterable

import streamlit as st

from pncore.analysis.timeline import narrative
from pncore.analysis.timeline.cores import Outcome, Timeline
from pncore.analysis.timeline.frames import Difference
from pncore.analysis.timeline.reasons import Change, Reason
from pncore.common import words
from pncore.ui.pages.timeline.position import JOINED, LEFT
from pncore.ui.pages.timeline.run import Series
from pncore.ui.state.keys import NODE_HISTORY
from pncore.ui.widgets.node_search import select_node

LISTED, LISTED_MOVES = 40, 16
_SIGNS = {
    True: f'<span style="color: {JOINED}">▲</span>',
    False: f'<span style="color: {LEFT}">▼</span>',
}


def show_reasons(
    timeline: Timeline, heading: str, lead: str, change: Change, difference: Difference, beside: int
) -> None:
    names = timeline.graph.names
    if change.is_first:
        members = words.listing(names[change.core].tolist(), LISTED)
        lines = [html.escape(f"The first members: {members}.")] if members else []
        _story(heading, lead, lines, beside)
        return
    lines = []
    for joined, moved in ((False, change.was & ~change.core), (True, change.core & ~change.was)):
        lines += [_line(names[why.node], why, timeline) for why in change.reasons(moved, LISTED)]
        if (more := int(moved.sum()) - LISTED) > 0:
            lines.append(f"{_SIGNS[joined]} and {more:,} more. The Table tab has them all.")
    news = narrative.edge_news(difference)
    _story(heading, f"{lead} {news}", lines or ["Nobody joined or left."], beside)


def verdict(outcome: Outcome) -> str:
    if outcome.optimal:
        return "Proven largest." if outcome.size else "No valid set exists."
    return f"Best found; at most {outcome.upper_bound:,}."


def show_history(series: Series, timeline: Timeline, node: int, beside: int) -> None:
    graph, key = timeline.graph, (series.key, series.job, len(timeline.outcomes), node)
    kept = NODE_HISTORY.get()
    if kept is None or kept[0] != key:
        kept = (key, narrative.node_history(timeline, node, LISTED_MOVES))
        NODE_HISTORY.set(kept)
    history: narrative.NodeHistory = kept[1]
    lines = [f"{words.count(history.earlier, 'earlier move')}, then:"] if history.earlier else []
    for frame, why in history.moves:
        verb = "" if frame == 0 else " joined:" if why.joined else " left:"
        lines.append(_line(timeline.frames.names[frame] + verb, why, timeline))
    _story(graph.names[node], narrative.attendance(timeline, node), lines, beside)
    st.button("Close", icon=":material/close:", on_click=select_node, args=(graph, None))


def _line(subject: str, why: Reason, timeline: Timeline) -> str:
    reason = html.escape(why.text(timeline.graph.names))
    return f"{_SIGNS[why.joined]} <b>{html.escape(subject)}</b> {reason}."


def _story(heading: str, lead: str, lines: Iterable[str], beside: int) -> None:
    """`lines` are HTML."""
    items = "".join(f'<li style="margin: 0 0 0.3rem; padding: 0">{line}</li>' for line in lines)
    height = f"100vh - {beside}px - var(--notices, 0px)"
    st.html(
        f'<div class="story" style="max-height: max(260px, {height})">'
        f"<h3>{html.escape(heading)}</h3><div style='opacity: 0.8'>{html.escape(lead)}</div>"
        f'<ul tabindex="0" aria-label="Reasons" style="list-style: none; padding: 0">{items}</ul>'
        "</div>"
    )
