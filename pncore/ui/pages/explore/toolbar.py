"""The tabs, the drawing's options and the breadcrumb."""

from collections.abc import Sequence
from pathlib import Path

import streamlit as st

from pncore.graph import SignedGraph
from pncore.metadata.annotated import attributes_of
from pncore.metadata.columns import colourable
from pncore.ui.pages.explore import places
from pncore.ui.pages.explore.places import Crumb
from pncore.ui.state import keys, maps
from pncore.ui.state.keys import FOCUS
from pncore.ui.text import escape
from pncore.ui.widgets.graph_view import layer_switch
from pncore.ui.widgets.switch import switch
from pncore.viz.scenes.scene import Scene

DRAWINGS = {"map": "Map", "nodes": "Nodes"}
TABLES = {
    "members": "Members, files",
    "groups": "Groups",
    "shares": "Who is in",
    "balance": "Balance",
}
_STYLE = Path(__file__).with_name("explore.css")


def pick_tab(graph: SignedGraph) -> str:
    """One of `DRAWINGS` or `TABLES`."""
    st.html(_STYLE)
    titles = _tabs(graph)
    tab = keys.TAB.get([name for name in titles if name in TABLES]) or _drawing(graph)

    def switch_drawing() -> None:
        if (chosen := keys.TAB.get(titles)) in DRAWINGS:
            keys.TAB.clear()
            if chosen != _drawing(graph):
                places.go(graph)
                keys.VIEW.set(chosen)

    switch("Show", titles, **keys.TAB.bind(tab, then=switch_drawing))
    return tab


def _tabs(graph: SignedGraph) -> dict[str, str]:
    titles = DRAWINGS | TABLES
    if not colourable(attributes_of(graph)):
        del titles["shares"]
    return titles


def _drawing(graph: SignedGraph) -> str:
    return "map" if maps.shows_map(graph) else "nodes"


def show_options(scene: Scene) -> None:
    options = st.popover("Options", key=keys.OPTIONS_ARE_OPEN.name, on_change="rerun")
    if not options.open:
        return
    with options:
        if columns := maps.grouping_columns(scene.graph):
            st.selectbox(
                "Group the map by",
                ["", *columns],
                format_func=lambda column: column or "Friends and foes",
                **keys.GROUP_BY.bind(
                    keys.GROUP_BY.get(columns), clears=[*keys.PLACE, FOCUS], then=_regroup
                ),
            )
        st.toggle("Core alone", **keys.CORE_ALONE.bind(keys.CORE_ALONE.get()))
        st.toggle(
            "Ties",
            help="Marks the nodes that are in every largest set, and those that are only in some.",
            **keys.TIES.bind(keys.TIES.get()),
        )
        if scene.map is None:
            layer_switch()


def _regroup() -> None:
    if keys.GROUP_BY.texts() == [""]:
        keys.GROUP_BY.clear()
    keys.VIEW.set("map")


def show_trail(graph: SignedGraph, trail: Sequence[Crumb]) -> None:
    """The way from the whole network to the place, each earlier stop a button."""
    with st.container(key="trail", horizontal=True, vertical_alignment="center", gap="xsmall"):
        for depth, crumb in enumerate(trail[:-1]):
            st.button(
                escape(crumb.title),
                key=f"crumb_{depth}",
                type="tertiary",
                icon=None if depth else ":material/arrow_back:",
                on_click=places.go,
                args=(graph, crumb.path),
            )
            st.markdown("›", width="content")
        if len(trail) > 1:
            st.markdown(f"**{escape(trail[-1].title)}**", width="content")
