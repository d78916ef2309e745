"""The views of the Compare page, and the row that switches between them."""

from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import streamlit as st

from pncore.analysis.sweeps import Task
from pncore.ui.pages.compare import algorithms, heat_map, shuffles, trends
from pncore.ui.sidebar import Settings
from pncore.ui.state import keys
from pncore.ui.widgets.switch import switch


class View(NamedTuple):
    """`show` returns the runs that it asks for."""

    title: str
    show: Callable[[Settings], list[Task]]


VIEWS = {
    "algorithms": View("Algorithms", algorithms.show_algorithms),
    "map": View("Heat map", heat_map.show_heat_map),
    "shuffles": View("Shuffled signs", shuffles.show_shuffles),
    "p": View("Vary p", trends.show_by_p),
    "n": View("Vary n", trends.show_by_n),
    "r": View("Vary r", trends.show_by_radius),
    "pruning": View("Pruning", algorithms.show_pruning),
    "ratio": View("Negative ratio", trends.show_by_negative_ratio),
    "scale": View("Scalability", trends.show_scalability),
}


def pick_view() -> View:
    st.html(Path(__file__).with_name("charts.css"))
    name = keys.CHART.get(VIEWS)
    switch("View", {name: one.title for name, one in VIEWS.items()}, **keys.CHART.bind(name))
    return VIEWS[name]
