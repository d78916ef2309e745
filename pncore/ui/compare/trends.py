"""Views of size and time as one thing varies: p, n, r, or the generated graph."""

from collections.abc import Sequence
from dataclasses import replace

import streamlit as st

from pncore.sweeps import Run, Task, plans, tables
from pncore.sweeps.runs import Lfr
from pncore.ui import jobs, link
from pncore.ui.compare.parts import chart, pick_contenders, pick_values
from pncore.ui.compare.sweeping import SLOT, is_small, show_sweep
from pncore.ui.sidebar import LARGEST_RADIUS, Settings
from pncore.viz import compare_charts as charts

MOST_VALUES = 20
LFR_P_AND_N = 3
LFR_MOST = 20


def show_by_p(settings: Settings) -> None:
    _show_by("p", settings, f"at n = {settings.problem.n}")


def show_by_n(settings: Settings) -> None:
    _show_by("n", settings, f"at p = {settings.problem.p}")


def _show_by(parameter: str, settings: Settings, held: str) -> None:
    left, right = st.columns([3, 2], gap="medium")
    with left:
        entrants = pick_contenders()
    with right:
        values = pick_values(parameter, settings, MOST_VALUES)
    p, n = (values, None) if parameter == "p" else (None, values)
    tasks = plans.grid(settings.problem, entrants, p=p, n=n)
    _show_curves(tasks, parameter, values, held, unasked=is_small(settings.problem.graph))


def show_by_radius(settings: Settings) -> None:
    problem, radii = settings.problem, range(1, LARGEST_RADIUS + 1)
    st.markdown("FCA guesses a node's followers from the number of nodes within r hops of it.")
    tasks = plans.grid(problem, plans.contenders(["fca"], radii))
    held = f"at p = {problem.p}, n = {problem.n}"
    _show_curves(tasks, "r", list(radii), held, unasked=is_small(problem.graph))


def show_by_negative_ratio(settings: Settings) -> None:
    graphs = plans.by_negative_ratio(settings.problem.seed)
    held = f"on LFR graphs of {graphs[0].nodes:,} nodes"
    _show_generated(settings, graphs, "negative_ratio", held)


def show_scalability(settings: Settings) -> None:
    graphs = plans.by_size(settings.problem.seed)
    _show_generated(settings, graphs, "nodes", "on LFR graphs of growing size")


def _show_generated(settings: Settings, graphs: list[Lfr], x: str, held: str) -> None:
    left, *boxes = st.columns([3, 1, 1], gap="medium")
    with left:
        entrants = pick_contenders()
    p, n = (link.whole_number(f"lfr_{name}", 1, LFR_MOST, LFR_P_AND_N) for name in "pn")
    for box, name, value in zip(boxes, "pn", (p, n), strict=True):
        box.number_input(f"{name} for these graphs", 1, LFR_MOST, **link.bind(f"lfr_{name}", value))
    tasks = plans.grid(replace(settings.problem, p=p, n=n), entrants, networks=graphs)
    _show_curves(tasks, x, [getattr(graph, x) for graph in graphs], held, unasked=False)
    foes = f", {plans.LFR_RATIO:g} for each positive one" if x == "nodes" else ""
    st.caption(
        "These graphs are generated from the sidebar's seed, as in the paper: 5 friends each on "
        f"average, in communities of 10 to 500 nodes, with negative edges at random{foes}."
    )


def _show_curves(
    tasks: list[Task], x: str, values: Sequence[float], held: str, *, unasked: bool
) -> None:
    def draw(runs: dict[Task, Run]) -> None:
        table = tables.run_table(runs)
        left, right = st.columns(2, gap="medium")
        with left:
            chart(
                f"size-by-{x}",
                f"Size {held}",
                charts.size_curves(table, x, values),
                table,
                tall=True,
            )
        with right:
            chart(
                f"time-by-{x}",
                f"Time {held}",
                charts.time_curves(table, x, values),
                table,
                tall=True,
            )

    if tasks:
        show_sweep(tasks, draw, unasked=unasked)
    else:
        jobs.drop(SLOT)
        st.info("Choose at least one algorithm.")
