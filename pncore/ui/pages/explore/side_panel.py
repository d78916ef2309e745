"""The side panel holds the search, and then the selection, a node, a group or an overview."""

from collections.abc import Callable
from functools import partial

import numpy as np
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from pncore.analysis import explain
from pncore.analysis.structure.outcasts import CAUTION, Outcasts, contacts_in_core
from pncore.common import words
from pncore.common.arrays import Ints, Mask
from pncore.graph import SignedGraph
from pncore.io.writers.export import edges_csv, members_csv
from pncore.result import Result
from pncore.ui.pages.explore import drawing, findings, further_cores, places, rows
from pncore.ui.pages.explore.groups_tab import WHAT_A_GROUP_IS
from pncore.ui.pages.explore.node_panel import show_heading, show_node
from pncore.ui.pages.explore.places import Place
from pncore.ui.pages.explore.shown_core import ShownCore, force
from pncore.ui.sidebar import Settings
from pncore.ui.state.keys import BAN, FOCUS, KEEP, NODE, SELECTION
from pncore.ui.text import escape
from pncore.ui.widgets.node_search import node_buttons, node_search
from pncore.viz.scenes.budget import is_readable
from pncore.viz.scenes.scene import Scene

SUGGESTIONS, FIRST_OUTCASTS = 4, 3
# Among this many nodes or fewer, one is found without moving the camera.
FEW_NODES = 60
# Kept, banned and selected nodes stand in the link, whose length servers limit.
MOST_NODES_IN_LINK = 1000


def show_side_panel(core: ShownCore, place: Place, scene: Scene, settings: Settings) -> None:
    result, graph = core.shown, scene.graph

    def find(node: int) -> None:
        if not scene.drawn[node]:
            places.reveal(graph, place, node)
        if not scene.drawn[node] or len(scene.nodes) > FEW_NODES:
            FOCUS.set_nodes(graph, [node])
        NODE.set_nodes(graph, [node])
        SELECTION.clear()

    node_search(graph, "explore_search", find)
    fingerprint, selected = SELECTION.get() or ("", None)
    if selected is not None and fingerprint == graph.fingerprint:
        _show_selection(core, place, selected)
    elif (node := NODE.first(graph)) is not None:
        show_node(core, node, can_centre=bool(scene.note) and place.nodes is None)
    elif place.nodes is not None and place.outcasts is None:
        _show_place(result, place, place.nodes, find)
    else:
        offer = _show_overview(result, place, find)
        if place.nodes is None:
            st.caption(escape(settings.network.about))
        # The offer is worked out last, so that nothing waits for it.
        with offer:
            further_cores.offer_next_core(core, settings.algorithm)


def _show_overview(result: Result, place: Place, find: Callable[[int], None]) -> DeltaGenerator:
    """Show the cores or a hint, and then the outcasts. Return the place between the two."""
    if result.further is not None and place.outcasts is None:
        further_cores.show_cores(result)
    elif place.on_map:
        what = "a category" if place.map and place.map.categories else "a group of friends"
        st.markdown(
            f"**Each disc is {what}**, whatever p and n. The core runs across them. "
            "Click a disc or a band, or zoom in."
        )
    elif place.outcasts is None:
        st.markdown("**Click a node to see why it is in or out.**")
    between = st.container(key="offer")
    with st.container(gap="xsmall"):
        if found := findings.outcasts(result):
            _show_outcasts(result, found, place.outcasts)
        else:
            _suggest_nodes(result, np.ones_like(result.members), find)
    return between


def _show_outcasts(result: Result, found: list[Outcasts], shown: Outcasts | None) -> None:
    graph = result.graph
    st.markdown(
        "**Outcasts:** friends shut out",
        help="Connected friends inside the p-core that the core leaves out. First come those with "
        f"many friendships inside, few with the core and many foes in it. {CAUTION}",
    )
    first = FIRST_OUTCASTS if shown is None else max(found.index(shown) + 1, FIRST_OUTCASTS)
    with (
        st.container(key="outcasts", gap="xxsmall"),
        rows.growing("outcasts", len(found), first) as ranks,
    ):
        for rank in ranks:
            one = found[rank]
            st.button(
                f"**{rank + 1}\\. {escape(one.name(graph))}**  \n{one}.",
                key=f"outcasts_{rank}{'_shown' if one is shown else ''}",
                width="stretch",
                wrap=True,
                on_click=places.opener(graph, one),
            )
    if shown is not None:
        st.caption(f"{CAUTION} {_about_drawing(result, shown)}")
        _downloads(graph, graph.mask(shown.nodes), "outcasts")


def _about_drawing(result: Result, shown: Outcasts) -> str:
    nodes = result.graph.mask(shown.nodes)
    if not is_readable(result.graph, nodes):
        return "They are ringed on the map."
    contacts = len(contacts_in_core(result, nodes))
    if contacts > drawing.MOST_CONTACTS:
        return (
            f"Around them stand the {drawing.MOST_CONTACTS} closest of their {contacts:,} "
            "friends and foes in the core."
        )
    return "Around them stand their friends and foes in the core." if contacts else ""


def _show_place(result: Result, place: Place, nodes: Mask, find: Callable[[int], None]) -> None:
    graph = result.graph
    if place.sides is not None:
        st.markdown(f"**{explain.edges_between(graph, *place.sides)}**")
        for title, side in zip(place.side_titles, place.sides, strict=True):
            st.markdown(f"{escape(title)}: {explain.share_in_core(result, side)}")
    else:
        st.markdown(f"**{explain.share_in_core(result, nodes)}** {explain.edges_of(graph, nodes)}")
        if place.on_map and place.map and len(place.map.layout.groups) == 1:
            st.caption("It is too large to draw with lines, and does not split into large groups.")
        elif place.on_map:
            st.caption(f"It is large, so each disc is a subgroup. {WHAT_A_GROUP_IS}")
        else:
            st.caption("Hold Shift and drag to select some of them.")
    _suggest_nodes(result, nodes, find)
    _downloads(graph, nodes, "group")


def _show_selection(core: ShownCore, place: Place, nodes: Ints) -> None:
    result, graph = core.shown, core.shown.graph
    chosen, problem = graph.mask(nodes), core.asked.problem
    show_heading(f"{words.count(len(nodes), 'node')} selected", SELECTION.clear)
    st.markdown(escape(explain.names(graph, nodes, 8)))
    st.markdown(f"{explain.share_in_core(result, chosen)} {explain.edges_of(graph, chosen)}")
    too_many = len({*nodes.tolist(), *problem.keep, *problem.ban}) > MOST_NODES_IN_LINK
    alone = partial(places.go, graph, place.trail[-1].path, only=nodes.tolist())
    actions = {
        "Show alone": ("filter_center_focus", alone),
        "Keep": ("push_pin", partial(force, problem, nodes.tolist(), KEEP)),
        "Ban": ("block", partial(force, problem, nodes.tolist(), BAN)),
    }
    if too_many:
        st.caption(f"At most {MOST_NODES_IN_LINK:,} nodes can be shown alone, kept or banned.")
    else:
        with st.container(horizontal=True, gap="xsmall"):
            for label, (icon, act) in actions.items():
                st.button(label, icon=f":material/{icon}:", on_click=act)
    _downloads(graph, chosen, "selection")


def _downloads(graph: SignedGraph, nodes: Mask, stem: str) -> None:
    with st.container(horizontal=True, gap="small"):
        for kind, write in (("nodes", members_csv), ("edges", edges_csv)):
            st.download_button(
                f"{kind.title()} (CSV)",
                partial(write, graph, nodes),
                f"{stem}-{kind}.csv",
                on_click="ignore",
                type="tertiary",
                icon=":material/download:",
            )


def _suggest_nodes(result: Result, among: Mask, find: Callable[[int], None]) -> None:
    graph = result.graph
    kinds = {
        "Removed, with the most foes": (result.p_core & (result.core_of == 0), graph.negative),
        "Members with the most friends": (result.members, graph.positive),
    }
    for title, (kind, layer) in kinds.items():
        if len(nodes := np.flatnonzero(kind & among)):
            with st.container(gap="xxsmall"):
                st.markdown(title)
                leading = nodes[np.argsort(-layer.degrees()[nodes], kind="stable")[:SUGGESTIONS]]
                node_buttons(graph, leading.tolist(), "suggested", find)
            return
