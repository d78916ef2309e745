"""The row of controls: the tab, the cut of time, the turning points and the search."""

import streamlit as st

from pncore.graph import SignedGraph
from pncore.interop.recipes import Call, search_arguments
from pncore.ui.pages.timeline import cutting
from pncore.ui.pages.timeline.position import jump_to
from pncore.ui.pages.timeline.run import Series
from pncore.ui.state import maps
from pncore.ui.state.keys import TIMELINE_TAB, TURNING_POINT
from pncore.ui.text import escape
from pncore.ui.widgets.node_search import node_search, select_node
from pncore.ui.widgets.reproduce import show_code
from pncore.ui.widgets.switch import switch

DRAWINGS = {"map": "Map", "nodes": "Nodes"}
TABS = {**DRAWINGS, "strips": "Members", "two": "Two periods", "table": "Sizes and downloads"}


def current_tab(graph: SignedGraph) -> str:
    """The choice of map or nodes is shared with the other pages."""
    drawing = "map" if maps.shows_map(graph) else "nodes"
    tab = TIMELINE_TAB.get(TABS, default=drawing)
    return drawing if tab in DRAWINGS else tab


def show_toolbar(series: Series, tab: str) -> None:
    graph = series.settings.network.graph

    def find(node: int) -> None:
        select_node(graph, node)
        if tab == "table":
            TIMELINE_TAB.set("strips")

    with st.container(horizontal=True, gap="xsmall", key="controls"):
        switch("Show", TABS, **TIMELINE_TAB.bind(tab, then=_switch_drawing))
        cutting.show_controls(graph, series.frames)
        with st.container(gap="xsmall"):
            node_search(graph, "timeline_search", find, "A node's history")
        # It may come late. After the search box, it does not make that mount anew.
        _turning_points(series)
        show_code(series.settings, lambda: _call(series))


def _call(series: Series) -> Call:
    problem, schedule = series.settings.problem, series.frames.schedule
    arguments = {"p": problem.p, "n": problem.n, "every": schedule.every}
    if schedule.window is not None:
        arguments["window"] = schedule.window
    search = search_arguments(problem, series.settings.algorithm)
    return Call("timeline", "timeline", "timeline", arguments | search)


def _switch_drawing() -> None:
    if (tab := TIMELINE_TAB.get(TABS)) in DRAWINGS:
        maps.choose_drawing(tab)
        TIMELINE_TAB.clear()


def _turning_points(series: Series) -> None:
    def jump() -> None:
        if (frame := TURNING_POINT.get()) is not None:
            TIMELINE_TAB.clear()
            jump_to(series.frames, frame)

    points = {p.index: escape(f"{p.period}: {p.moves}") for p in series.timeline.turning_points()}
    if points:
        st.menu_button(
            "Turning points",
            points,
            format_func=lambda frame: points.get(frame, ""),
            key=TURNING_POINT.name,
            on_click=jump,
        )
