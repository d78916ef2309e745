"""The tabs without a drawing: the strips of membership, and the tables."""

from functools import partial

import streamlit as st

from pncore.analysis.timeline import tables
from pncore.analysis.timeline.cores import Timeline
from pncore.common import words
from pncore.io.spelling.spreadsheet import table_csv
from pncore.ui.pages.timeline import why
from pncore.ui.pages.timeline.run import Series
from pncore.ui.state.keys import NODE
from pncore.viz.charts.timeline import NAMED_ROWS, strip_chart, strips

DOWNLOADS = {"periods": "Periods", "membership": "Membership", "changes": "Changes and reasons"}
_COLUMNS = {
    "network_size": "nodes",
    "positive_edges": "friendships",
    "negative_edges": "hostilities",
    "p_core_size": "p-core",
    "size": "core",
    "upper_bound": "bound",
    "optimal": "proven",
}


def show_strips(series: Series) -> None:
    timeline = series.timeline
    selected = NODE.first(timeline.graph)
    rows = strips(timeline)
    chart, side = st.columns([2, 1.15]) if selected is not None else (st.container(), None)
    with chart:
        if not len(rows.nodes):
            st.caption("No core was found in any period.")
        else:
            row = "a row for each" if rows.per_row == 1 else f"{rows.per_row} to a row"
            is_long = len(rows.share) > NAMED_ROWS
            zoom = " Drag to zoom in, and double-click to go back." if is_long else ""
            st.caption(
                f"{words.count(len(rows.nodes), 'node')} in the core at some time, {row}, "
                f"green while they are members. Those who come and go together lie together."
                f"{zoom}"
            )
            st.plotly_chart(strip_chart(timeline, rows, selected), config={"displayModeBar": False})
    if side is not None and selected is not None:
        with side:
            why.show_history(series, timeline, selected, beside=220)


def show_table(series: Series) -> None:
    timeline = series.timeline
    with st.container(horizontal=True, gap="xsmall"):
        for name, title in DOWNLOADS.items():
            st.download_button(
                title,
                partial(_csv, timeline, name),
                f"{name}-p{timeline.p}-n{timeline.n}.csv",
                on_click="ignore",
                icon=":material/download:",
            )
    table = tables.period_table(timeline).rename(columns=_COLUMNS)
    st.dataframe(table, hide_index=True, height=min(490, 38 + 35 * len(table)))


def _csv(timeline: Timeline, name: str) -> bytes:
    return table_csv(tables.TABLES[name](timeline))
