"""The controls that several views have, and a chart with its title and download."""

from collections.abc import Sequence
from typing import Any

import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from pncore.analysis.sweeps import plans
from pncore.analysis.sweeps.runs import Contender
from pncore.io.writers.export import table_csv
from pncore.ui.sidebar import Settings
from pncore.ui.state import keys

TIME_NOTE = (
    "The solver's own time, with the p-core. A reused run shows the time that it took. Over a "
    "range of p or n, Refine and Exact start from the next easier setting's answer."
)
# One hub's many foes must not squeeze the useful values into a corner.
USUAL_MOST_N, MOST_N = 20, 100


def chart(
    name: str,
    title: str,
    figure: go.Figure,
    table: pd.DataFrame,
    note: str = "",
    *,
    tall: bool = False,
    **options: Any,
) -> None:
    """`name` is the chart's key, and the name of the downloaded file."""
    with st.container(key=f"{'tall' if tall else 'short'}_{name}", gap=None, height="stretch"):
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.markdown(f"**{title}**", help=note or None, width="stretch")
            if not table.empty:
                st.download_button(
                    "CSV",
                    lambda: table_csv(table),
                    f"{name}.csv",
                    "text/csv",
                    key=f"download_{name}",
                    on_click="ignore",
                    type="tertiary",
                    icon=":material/download:",
                )
        st.plotly_chart(
            figure, key=name, height="stretch", config={"displayModeBar": False}, **options
        )


def pick_contenders() -> list[Contender]:
    everyone = plans.contenders()
    usual = {who.title for who in everyone if who.algorithm != "exact"}
    titles = [who.title for who in everyone]
    switched = set(keys.SWITCHED.get())
    chosen = [title for title in titles if (title in usual) != (title in switched)]

    def store() -> None:
        keys.SWITCHED.set(sorted(usual ^ set(keys.CHOSEN_ALGORITHMS.get())))

    keys.CHOSEN_ALGORITHMS.set(chosen)
    st.pills(
        "Algorithms",
        titles,
        selection_mode="multi",
        key=keys.CHOSEN_ALGORITHMS.name,
        on_change=store,
    )
    return [who for who in everyone if who.title in chosen]


def pick_values(parameter: str, settings: Settings, most_values: int) -> Sequence[int]:
    """A range of p or of n, thinned out to `most_values`."""
    if parameter == "p":
        usual = top = max(settings.network.max_coreness, 2)
    else:
        most_foes = int(settings.problem.graph.negative.degrees().max(initial=0))
        top = min(max(most_foes + 1, 2), MOST_N)
        usual = min(top, USUAL_MOST_N)
    linked = keys.P_RANGE if parameter == "p" else keys.N_RANGE
    low, high = linked.get(most=top, default=(1, usual))
    st.slider(f"Range of {parameter}", 1, top, **linked.bind((low, high), choices=top))
    return plans.spread(low, high, most_values)
