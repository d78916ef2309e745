"""This module shows a card for each way to read a table of profiles, with what it gives."""

from collections.abc import Callable, Mapping
from itertools import groupby
from typing import Any

import streamlit as st

from pncore.common import words
from pncore.io.profiles.questions import ProfileQuestion, ProfileReading, examples
from pncore.ui.state import jobs
from pncore.ui.text import escape
from pncore.viz.charts.distributions import similarity_chart

_TITLES = {
    "agreement": "Agreement",
    "pearson": "Pearson correlation",
    "spearman": "Spearman, by ranks",
}
_MEANINGS = {
    "agreement": "How often two nodes give the same answer.",
    "pearson": "Whether their values rise and fall together.",
    "spearman": "Whether their ranks rise and fall together, so that outliers count little.",
}


def show_readings(question: ProfileQuestion, choose: Callable[[Mapping[str, Any]], None]) -> None:
    """Ask the question by showing its answers side by side."""
    asked = {"similarity": "how two nodes are compared"}
    options = question.readings[0].options
    parts = dict.fromkeys(asked.get(one, "what the nodes are") for one in options)
    st.info(
        f"Choose {' and '.join(parts)}.",
        icon=":material/help:",
    )
    jobs.run(
        "readings", question, lambda: [one.scores for one in question.readings], "Comparing nodes"
    )
    groups = [list(group) for _, group in groupby(question.readings, lambda one: one.layout)]
    for row, readings in enumerate(groups):
        layout = readings[0].layout
        items = words.count(len(layout.items), "item")
        sampled = f" {readings[0].sample_size} are previewed." if readings[0].is_sampled else ""
        st.markdown(
            f"**{escape(layout.where[0].upper() + layout.where[1:])} as nodes:** "
            f"{escape(examples(layout))}, over {items}.{sampled}"
        )
        for place, reading in zip(st.columns(len(readings)), readings, strict=True):
            key = f"reading_{row}_{reading.similarity}"
            with place.container(border=True, height="stretch", gap="xxsmall"):
                st.button(
                    _TITLES[reading.similarity],
                    key,
                    on_click=choose,
                    args=(reading.options,),
                    help=_MEANINGS[reading.similarity],
                    width="stretch",
                )
                _preview(reading, key)


def _preview(reading: ProfileReading, key: str) -> None:
    if not (pairs := reading.extreme_pairs()):
        st.caption("No preview: no pair has a score yet.")
        return
    figure = similarity_chart(reading.scores, 0 if reading.similarity == "agreement" else -1)
    st.plotly_chart(figure, height=72, key=f"{key}_chart", config={"staticPlot": True})
    alike, unlike = (f"{escape(u)} and {escape(v)} ({score:.2f})" for u, v, score in pairs)
    st.caption(f"Most alike: {alike}  \nLeast: {unlike}")
