"""Explore: a network, its core, and why each node is in or out."""

import streamlit as st

from pncore.ui import frame
from pncore.ui.pages.explore import drawing, places, summary, toolbar
from pncore.ui.pages.explore.balance_tab import show_balance
from pncore.ui.pages.explore.board import show_edit_tab
from pncore.ui.pages.explore.groups_tab import show_groups
from pncore.ui.pages.explore.members_tab import show_members_tab
from pncore.ui.pages.explore.shown_core import find_shown_core
from pncore.ui.pages.explore.side_panel import show_side_panel
from pncore.ui.state import drawn, maps

settings = frame.open_page("Explore")
graph = settings.network.graph
# The number of waits varies. In one container they do not make what follows mount anew.
with st.container(key="waits"):
    maps.start_layout(graph)
    core = find_shown_core(settings)
    place = places.current(core.shown)
    scene = drawing.make_scene(core, place, settings)

summary.show_figures(core.shown)
with st.container(horizontal=True, vertical_alignment="center", key="toolbar", gap="xsmall"):
    tab = toolbar.pick_tab(graph)
    if tab not in (drawn.EDIT, "balance"):
        toolbar.show_options(scene)
    summary.show_verdict(core)

if tab in maps.DRAWINGS:
    picture, side = st.columns([3, 1.25])
    with picture:
        toolbar.show_trail(graph, place.trail)
        drawing.show_drawing(core, place, scene)
    with side:
        summary.show_notices(core, settings, with_chart=True)
        show_side_panel(core, place, scene, settings)
elif tab == drawn.EDIT:
    show_edit_tab(core, settings)
else:
    summary.show_notices(core, settings)
    if tab == "members":
        show_members_tab(core, scene, settings)
    elif tab == "groups":
        show_groups(core.shown, place, settings)
    else:
        show_balance(core.shown, settings)
