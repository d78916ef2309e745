"""The Compare page has several views. Here the user picks one, and gets the code for its runs."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import streamlit as st

from pncore.analysis.sweeps import Task
from pncore.analysis.sweeps.networks import Lfr, Recut, Shuffle
from pncore.interop.recipes import Call
from pncore.scores.network import has_cutoffs
from pncore.ui.pages.compare import algorithms, cutoffs, heat_map, shuffles, trends
from pncore.ui.sidebar import Settings
from pncore.ui.state import keys
from pncore.ui.widgets.reproduce import show_code
from pncore.ui.widgets.switch import switch


class View(NamedTuple):
    """`show` returns the runs that it asks for."""

    title: str
    show: Callable[[Settings], list[Task]]


TABS = {
    "algorithms": View("Algorithms", algorithms.show_algorithms),
    "map": View("Size by p and n", heat_map.show_heat_map),
    "shuffles": View("Shuffled signs", shuffles.show_shuffles),
    "pruning": View("Pruning", algorithms.show_pruning),
}
# These share one tab, since each shows what happens as one thing varies.
TRENDS = {
    "p": View("Vary p", trends.show_by_p),
    "n": View("Vary n", trends.show_by_n),
    "r": View("Vary r", trends.show_by_radius),
    "cutoff": View("Vary cut-off", cutoffs.show_by_cutoff),
    "ratio": View("Vary negative ratio", trends.show_by_negative_ratio),
    "scale": View("Vary network size", trends.show_scalability),
}
VIEWS = TABS | TRENDS


def pick_view(settings: Settings) -> View:
    st.html(Path(__file__).with_name("charts.css"))
    offered = list(TRENDS)
    if not has_cutoffs(settings.scope.filtered.graph):
        offered.remove("cutoff")
        if keys.CHART.texts() == ["cutoff"]:  # it was chosen for another network
            keys.CHART.clear()
    name = keys.CHART.get([*TABS, *offered])
    # The shared tab stands for the first of its views.
    titles = {tab: one.title for tab, one in TABS.items()} | {offered[0]: "Trends"}
    tab = keys.COMPARE_TAB
    tab.set(name if name in TABS else offered[0])
    with st.container(horizontal=True, gap="xsmall", key="controls"):
        switch("View", titles, key=tab.name, on_change=lambda: keys.CHART.set(tab.get()))
        if name in TRENDS:
            st.selectbox(
                "What varies",
                offered,
                format_func=lambda trend: TRENDS[trend].title,
                label_visibility="collapsed",
                filter_mode=None,
                width=200,
                **keys.CHART.bind(name),
            )
    return VIEWS[name]


def offer_code(settings: Settings, tasks: Sequence[Task]) -> None:
    """Only for runs on the open network, since the command reads a file."""
    if tasks and isinstance(recut := tasks[0].network, Recut):
        # The command solves no single period, and a saved one lacks the scores that earned no sign.
        if settings.scope.period is None:
            show_code(settings, lambda: cutoffs.call_for(settings, recut.side))
    elif tasks and not isinstance(tasks[0].network, Lfr):
        show_code(settings, lambda: call_for(tasks))


def call_for(tasks: Sequence[Task]) -> Call:
    like = tasks[0]
    ranges = {
        "p": sorted({task.p for task in tasks}),
        "n": sorted({task.n for task in tasks}),
        "r": sorted({task.contender.r for task in tasks if task.contender.r}),
    }
    options: dict[str, Any] = {
        "algorithm": list(dict.fromkeys(task.contender.algorithm for task in tasks)),
        "shuffles": sum(isinstance(task.network, Shuffle) for task in tasks),
        "seed": like.seed,
        "effort": like.effort if like.effort != 1 else None,
        "time_limit": like.time_limit,
    }
    keywords = {name: value for name, value in (ranges | options).items() if value}
    flags = keywords | {name: ",".join(map(str, ranges[name])) for name in ranges if ranges[name]}
    lines = [
        "",
        "from pncore.analysis.sweeps.tables import compare",
        "",
        "table = compare(",
        "    graph,",
        *(f"    {name}={value!r},".replace("'", '"') for name, value in keywords.items()),
        ")",
    ]
    return Call("compare", variable="table", arguments=flags, python="\n".join(lines))
