"""This tab says who is in the core: by an attribute's shares, and then member by member."""

import streamlit as st

from pncore.metadata.annotated import attributes_of
from pncore.metadata.columns import colourable
from pncore.result import Result
from pncore.ui import text
from pncore.ui.pages.explore.further_cores import show_core_table
from pncore.ui.pages.explore.shown_core import ShownCore
from pncore.ui.sidebar import Settings
from pncore.ui.state.keys import SHARES_OF
from pncore.ui.widgets.members import show_members_and_files
from pncore.viz.charts.composition import composition_chart
from pncore.viz.scenes.composition import composition
from pncore.viz.scenes.scene import Scene

CHART_HEIGHT = 190


def show_members_tab(core: ShownCore, scene: Scene, settings: Settings) -> None:
    def overview() -> None:
        if len(core.shown.cores) > 1:
            show_core_table(core.shown)
        _show_shares(core.shown, settings.colour)

    show_members_and_files(core.with_ties, scene, settings, overview)


def _show_shares(result: Result, colour: str | None) -> None:
    """Chart an attribute's shares in the network, the p-core and the core, if there is one."""
    columns = tuple(colourable(attributes_of(result.graph)))
    if not columns:
        return
    column = SHARES_OF.get(columns, default=colour if colour in columns else columns[0])
    found = composition(result, column)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        bound = SHARES_OF.bind(column, choices=columns)
        st.selectbox("Who is in the core, by", columns, width=170, **bound)
        st.markdown(f"**{text.escape(found.headline)}**")
    chart, figures = st.columns([1, 1.1])
    with chart:
        colours = [colour[st.context.theme.type == "dark"] for colour in found.colours]
        figure = composition_chart(found.sets, found.classes, found.counts, colours)
        st.plotly_chart(figure, height=CHART_HEIGHT, config={"displayModeBar": False})
    with figures:
        text.table((column, *found.sets), found.rows)
