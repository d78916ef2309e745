"""The question on the Community page: the query nodes, the mode, and the view."""

from collections.abc import Collection
from dataclasses import dataclass

import streamlit as st

from pncore.community.suggestion import suggested_query
from pncore.graph import SignedGraph
from pncore.problem import Problem
from pncore.ui.sidebar import Settings
from pncore.ui.state import jobs, link
from pncore.ui.state.keys import (
    ADD_TO_QUERY,
    COMMUNITY_VIEW,
    LAST_VIEW,
    LEVEL,
    NODE,
    OPTIMISE,
    OUTSIDERS,
    QUERY,
    VISITS,
    Visit,
)
from pncore.ui.widgets.node_search import node_buttons, node_search
from pncore.ui.widgets.switch import switch
from pncore.viz.scenes.community import SMALL_NODES

REMEMBERED_QUERIES = 50


@dataclass(frozen=True)
class Question:
    """What the page is asked: about which nodes, for which parameter, and in which view.

    `optimised` is "p" or "n". The other of the two is fixed at the sidebar's value.
    """

    nodes: tuple[int, ...]
    optimised: str
    view: str
    outsiders: bool


def is_arriving() -> bool:
    """Whether the user comes from another page. Ask before the frame notes this one."""
    last = LAST_VIEW.get()
    return last is not None and last[0] != "Community"


def question(settings: Settings, arriving: bool) -> Question:
    """A node that was selected on another page becomes the query. With none, we suggest one."""
    graph = settings.network.graph
    selected, nodes = NODE.first(graph), QUERY.get(graph)
    if selected is not None and selected not in nodes and (arriving or not nodes):
        _ask(graph, nodes := (selected,))
        link.publish()
    nodes = nodes or _suggestion(graph, settings.problem.n)
    if not nodes:
        st.info("Nobody in this network has a friend, so there is no circle and no community.")
        node_search(graph, "community_search", lambda node: _ask(graph, [node]))
        st.stop()
    # In a large network the outsiders would bury the community, so they start hidden.
    outsiders = OUTSIDERS.get(default=graph.node_count <= SMALL_NODES)
    # A link that speaks of outsiders is about the community.
    view = COMMUNITY_VIEW.get(default="community" if OUTSIDERS.texts() else "circle")
    return Question(nodes, OPTIMISE.get(), view, outsiders)


def _suggestion(graph: SignedGraph, n: int) -> tuple[int, ...]:
    def choose(bare: SignedGraph, _: object) -> tuple[int, ...]:
        node = suggested_query(bare, n)
        return () if node is None else (node,)

    with st.container(key="waits_for_suggestion"):
        label = "Choosing a node to start from"
        return jobs.compute(graph, ("suggested query", n), choose, label)


def view_switch(asked: Question) -> None:
    switch(
        "View",
        {name: name.capitalize() for name in COMMUNITY_VIEW.options},
        **COMMUNITY_VIEW.bind(asked.view),
    )
    if asked.view == "community":
        st.toggle("Outsiders", **OUTSIDERS.bind(asked.outsiders))


def mode_switch(asked: Question, problem: Problem) -> None:
    titles = {"p": f"Most friends at n = {problem.n}", "n": f"Fewest foes at p = {problem.p}"}
    switch("Optimise", titles, **OPTIMISE.bind(asked.optimised, clears=[LEVEL]))


def pick(graph: SignedGraph, asked: Question, node: int, add: bool = False) -> None:
    """Move on to a node's circle. With `add`, or the switch for it, add the node or take it out."""
    if add or ADD_TO_QUERY.get():
        _ask(graph, set(asked.nodes) ^ {node} or {node}, keep_view=True)
    else:
        _ask(graph, [node])


def query_controls(graph: SignedGraph, asked: Question) -> None:
    node_search(graph, "community_search", lambda node: pick(graph, asked, node))
    with st.container(horizontal=True, gap="xsmall", vertical_alignment="center"):
        st.toggle("Add to the query", key=ADD_TO_QUERY.name, help="Or Shift-click a node.")
        if VISITS.get():
            st.button("Back", icon=":material/arrow_back:", type="tertiary", on_click=_go_back)
    if len(asked.nodes) > 1:
        style = {"type": "primary", "icon": ":material/close:", "icon_position": "right"}
        node_buttons(
            graph, asked.nodes, "query", lambda v: pick(graph, asked, v, add=True), **style
        )


def _ask(graph: SignedGraph, nodes: Collection[int], keep_view: bool = False) -> None:
    earlier = _visit()
    QUERY.set_nodes(graph, nodes)
    NODE.set(QUERY.texts()[:1])
    LEVEL.clear()
    if not keep_view:
        COMMUNITY_VIEW.set("circle" if OUTSIDERS.texts() else None)
    if _visit() != earlier:
        VISITS.set([*VISITS.get(), earlier][-REMEMBERED_QUERIES:])


def _visit() -> Visit:
    return Visit(QUERY.texts(), COMMUNITY_VIEW.texts(), LEVEL.texts())


def _go_back() -> None:
    if VISITS.get():
        query, view, level = VISITS.get().pop()
        QUERY.set(query)
        NODE.set(query[:1])
        COMMUNITY_VIEW.set(view[-1] if view else None)
        LEVEL.set(int(level[-1]) if level else None)
