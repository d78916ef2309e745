"""This module draws Explore's tabs, the drawing's options and the breadcrumb."""

from collections.abc import Sequence
from pathlib import Path

import streamlit as st

from pncore.analysis.structure.further_cores import DEFINITION
from pncore.graph import SignedGraph
from pncore.io.sketch import can_sketch
from pncore.ui.pages.explore import places
from pncore.ui.pages.explore.places import Crumb
from pncore.ui.state import drawn, keys, maps
from pncore.ui.state.keys import FOCUS
from pncore.ui.text import escape
from pncore.ui.widgets.switch import switch
from pncore.viz.scenes.scene import Scene

TABLES = {"members": "Members and downloads", "groups": "Groups", "balance": "Balance"}
# Links may name a tab that has since joined another.
JOINED_TABS = {"shares": "members"}
_STYLE = Path(__file__).with_name("explore.css")


def pick_tab(graph: SignedGraph) -> str:
    """Show the tabs, and return the open one: a key of `maps.DRAWINGS` or `TABLES`, or Edit."""
    st.html(_STYLE)
    others = ({drawn.EDIT: "Edit"} if can_sketch(graph) else {}) | TABLES
    titles, table = maps.DRAWINGS | others, keys.TAB.get([*others, *JOINED_TABS])
    if not graph.node_count and keys.NETWORK.get() == drawn.ID:
        titles, table = {drawn.EDIT: "Edit"}, drawn.EDIT
    tab = JOINED_TABS.get(table, table) or maps.drawing(graph)

    def switch_drawing() -> None:
        chosen, before = keys.TAB.get(titles), maps.drawing(graph)
        if chosen not in maps.DRAWINGS:
            return
        keys.TAB.clear()
        # Layers shows whatever part is open, and so does the way back to the drawing beneath it.
        if chosen != "layers" and (chosen == "map") != maps.shows_map(graph):
            places.go(graph)
        if chosen != before:
            maps.choose_drawing(chosen)

    switch("Show", titles, **keys.TAB.bind(tab, then=switch_drawing))
    return tab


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
        st.number_input(
            "Cores", 1, keys.CORES.most, help=DEFINITION, **keys.CORES.bind(keys.CORES.get())
        )


def _regroup() -> None:
    if keys.GROUP_BY.texts() == [""]:
        keys.GROUP_BY.clear()
    keys.VIEW.set("map")


def show_trail(graph: SignedGraph, trail: Sequence[Crumb]) -> None:
    """Show the way from the whole network to the place, with a button for each earlier stop."""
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
