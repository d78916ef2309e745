"""Find a node by name. The labels stay on the server, so a large network costs nothing extra."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import streamlit as st

from pncore.graph import SignedGraph
from pncore.ui.state import link
from pncore.ui.state.keys import NODE
from pncore.ui.state.session import set_widget_value, widget_value
from pncore.ui.text import escape

MOST_SUGGESTIONS = 8


def matching_nodes(graph: SignedGraph, text: str) -> list[int]:
    """The node with exactly this label, and those with exactly this name.

    If there is none, those whose name or label contains the text, shortest name first.
    """
    names = pa.array(graph.names, type=pa.large_string())
    for exact in (text, text.strip()):
        found = np.flatnonzero(pc.equal(names, exact)).tolist()
        if exact in graph:
            found.insert(0, graph.node(exact))
        if found:
            return list(dict.fromkeys(found))
    matches = pc.match_substring(names, text.strip(), ignore_case=True)
    if graph.names is not graph.labels:
        labels = pa.array(graph.labels, type=pa.large_string())
        matches = pc.or_(matches, pc.match_substring(labels, text.strip(), ignore_case=True))
    partly = np.flatnonzero(matches)
    lengths = pc.utf8_length(names.take(partly)).to_numpy()
    return partly[np.argsort(lengths, kind="stable")].tolist()


def select_node(graph: SignedGraph, node: int | None) -> None:
    """Select a node on all pages, or none. A fragment may call this."""
    NODE.set_nodes(graph, [] if node is None else [node])
    link.publish()


def node_buttons(
    graph: SignedGraph, nodes: Sequence[int], key: str, on_pick: Callable[[int], None], **style: Any
) -> None:
    names = graph.names[list(nodes)].tolist()
    with st.container(horizontal=True, gap="xsmall"):
        for node, name in zip(nodes, names, strict=True):
            # Namesakes are told apart by their labels.
            label = escape(f"{name} ({graph.labels[node]})" if names.count(name) > 1 else name)
            st.button(label, key=f"{key}_{node}", on_click=on_pick, args=(node,), **style)


def node_search(
    graph: SignedGraph, key: str, on_pick: Callable[[int], None], label: str = "Find a node"
) -> None:
    def pick(node: int) -> None:
        set_widget_value(key, "")
        on_pick(node)

    def pick_only_match() -> None:
        text = widget_value(key)
        if text and len(found := matching_nodes(graph, text)) == 1:
            pick(found[0])

    text = st.text_input(
        label,
        key=key,
        on_change=pick_only_match,
        placeholder=label,
        icon=":material/search:",
        label_visibility="collapsed",
        autocomplete="off",
    )
    suggestions = st.empty()
    if text:
        found = matching_nodes(graph, text)
        with suggestions.container(gap="xsmall"):
            node_buttons(graph, found[:MOST_SUGGESTIONS], key, pick)
            if not found:
                st.caption(f"No node has “{escape(text)}” in its name.")
            elif len(found) > MOST_SUGGESTIONS:
                st.caption(f"and {len(found) - MOST_SUGGESTIONS:,} more; type more of the name")
