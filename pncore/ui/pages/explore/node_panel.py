"""This panel says why one node is in or out, lists its friends and foes, and offers actions."""

from collections.abc import Callable
from typing import Literal

import streamlit as st

from pncore.analysis import explain
from pncore.analysis.certainty import tie_words
from pncore.analysis.replay import Replay
from pncore.analysis.structure.further_cores import named_cores
from pncore.graph import SignedGraph
from pncore.metadata.annotated import attributes_of, scores_of
from pncore.result import Result
from pncore.scores.network import has_cutoffs
from pncore.scores.words import strongest_ties
from pncore.ui import frame
from pncore.ui.pages.explore.shown_core import ShownCore, force
from pncore.ui.state import keys
from pncore.ui.state.keys import BAN, FOCUS, KEEP, LEVEL, NODE, QUERY, STEP
from pncore.ui.text import escape

LONGEST_VALUE = 120
# More scores than this scroll, in a box of this height.
SHOWN_SCORES, SCORES_HEIGHT = 4, 160
MOST_SCORES = 200


def show_heading(markdown: str, close: Callable[[], None]) -> None:
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.markdown(f"#### {markdown}", anchors=False, width="stretch")
        st.button("Close", type="tertiary", on_click=close)


def show_node(core: ShownCore, node: int, *, can_centre: bool) -> None:
    result, graph = core.shown, core.shown.graph
    number, own = int(result.core_of[node]), result
    state = ":green-badge[in the core]" if number else ":orange-badge[out]"
    lines = [escape(explain.why_in_or_out(result, node))]
    if number and len(result.cores) > 1:
        named = named_cores(result)[number - 1]
        own, state = (
            named.result,
            f":{'green' if number == 1 else 'violet'}-badge[in core {number}]",
        )
        why_not_first = [f"**Why not in core 1?** {lines[0]}"] if number > 1 else []
        why = escape(explain.why_in_or_out(own, node))
        lines = [f"**{escape(named.title)}.** {why}", *why_not_first]
    show_heading(f"{escape(graph.names[node])} {state}", NODE.clear)
    if core.ties is not None and result.p_core[node]:
        lines.append(f":violet[{escape(tie_words.node_sentence(core.ties, node))}]")
    st.markdown("\n\n".join([*lines, *_neighbours(own, node)]))
    with st.container(horizontal=True, gap="xsmall"):
        _what_if_buttons(core, node)
        if can_centre:
            st.button("Centre here", on_click=FOCUS.set_nodes, args=(graph, [node]))
        _links(core, node)
    _show_scores(graph, node)
    known = list(attributes_of(graph).of(node).items())
    if graph.names[node] != graph.labels[node]:
        known.insert(0, ("Label", graph.labels[node]))
    if (numbers := core.core_numbers) is not None:
        low, high = numbers.lower[node], numbers.upper[node]
        known.append(
            (f"Core number at n = {numbers.n}", f"{low}" + (f" to {high}" if low < high else ""))
        )
    if known:
        st.caption("  \n".join(f"**{escape(k)}:** {escape(_cut(value))}" for k, value in known))


def _cut(value: str) -> str:
    return value if len(value) <= LONGEST_VALUE else f"{value[:LONGEST_VALUE]}…"


def _neighbours(result: Result, node: int) -> list[str]:
    graph, lines = result.graph, []
    for title, layer in ((":blue[**Friends", graph.positive), (":red[**Foes", graph.negative)):
        inside = explain.inside(layer, node, result.members)
        share = f"{len(inside):,} of {len(layer.neighbours(node)):,}"
        who = explain.names(graph, inside, 10) or "none"
        lines.append(f"{title} inside** ({share}):] {escape(who)}")
    return lines


def _show_scores(graph: SignedGraph, node: int) -> None:
    """The score behind each of the node's edges, the strongest of each sign first."""
    scores = scores_of(graph)
    if scores is None or not has_cutoffs(graph):
        return
    ties = strongest_ties(graph, scores, node)
    colours = {1: ":blue[+]", -1: ":red[−]"}
    lines = [
        f"{colours[sign]} **{escape(graph.names[other])}**: {escape(text)}"
        for other, sign, text in ties[:MOST_SCORES]
    ]
    if len(ties) > MOST_SCORES:
        lines.append(f"and {len(ties) - MOST_SCORES:,} weaker ones")
    if not lines:
        return
    about = "The scores behind its edges" if scores.is_symmetric else "What it gave and got"
    height: int | Literal["content"] = SCORES_HEIGHT if len(lines) > SHOWN_SCORES else "content"
    with st.container(height=height, border=True, gap="xxsmall"):
        # The help's button also gives the keyboard a place from which to scroll the box.
        st.caption(about, help="The strongest come first.")
        st.markdown("  \n".join(f":small[{line}]" for line in lines))


def _what_if_buttons(core: ShownCore, node: int) -> None:
    problem = core.asked.problem
    for key, nodes, icon in ((KEEP, problem.keep, "push_pin"), (BAN, problem.ban, "block")):
        label, icon, how = ("Release", "undo", None) if node in nodes else (key.name, icon, key)
        st.button(
            label.title(),
            key=key.name,
            icon=f":material/{icon}:",
            on_click=force,
            args=(problem, [node], how),
        )


def _links(core: ShownCore, node: int) -> None:
    plain, graph = core.plain, core.plain.graph
    if st.button("Its circle", icon=":material/groups:"):
        QUERY.set_nodes(graph, [node])
        LEVEL.clear()
        keys.COMMUNITY_VIEW.set("circle")
        frame.go_to("Community")
    left = not plain.members[node] and core.proof.outcome is None
    if left and st.button("Watch it leave", icon=":material/play_circle:"):
        STEP.set(Replay(plain).frame_of(node))
        frame.go_to("Cascade")
