"""Who is in the core? An attribute's shares in the network, in the p-core and in the core."""

import streamlit as st

from pncore.metadata.annotated import attributes_of
from pncore.metadata.columns import colourable
from pncore.result import Result
from pncore.ui import text
from pncore.ui.state.keys import SHARES_OF
from pncore.viz.charts.composition import composition_chart
from pncore.viz.scenes.composition import composition


def show_shares(result: Result, colour: str | None) -> None:
    columns = tuple(colourable(attributes_of(result.graph)))
    column = SHARES_OF.get(columns, default=colour if colour in columns else columns[0])
    found = composition(result, column)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        bound = SHARES_OF.bind(column, choices=columns)
        st.selectbox("Who is in the core, by", columns, width=220, **bound)
        st.markdown(f"**{text.escape(found.headline)}**")
    chart, figures = st.columns([1.3, 1], gap="medium")
    with chart:
        colours = [colour[st.context.theme.type == "dark"] for colour in found.colours]
        figure = composition_chart(found.sets, found.classes, found.counts, colours)
        st.plotly_chart(figure, config={"displayModeBar": False})
    with figures:
        text.table((column, *found.sets), found.rows)
