"""Views of size and time as one thing varies: p, n, r, or the generated graph."""

from collections.abc import Sequence
from dataclasses import replace

import streamlit as st

from pncore.analysis.sweeps import Measurement, Task, plans, tables
from pncore.analysis.sweeps.networks import Lfr
from pncore.ui.pages.compare.controls import TIME_NOTE, chart, pick_contenders, pick_values
from pncore.ui.pages.compare.sweeping import SLOT, is_small, show_sweep
from pncore.ui.sidebar import Settings
from pncore.ui.state import jobs, keys
from pncore.ui.state.keys import RADIUS
from pncore.viz.charts import compare as charts

MOST_VALUES = 20
HOW_TO_READ = "Drag to zoom, and double-click to return. The time limit cut hollow points short."


def show_by_p(settings: Settings) -> list[Task]:
    problem = settings.problem
    left, middle, right = st.columns([2.5, 1.5, 1.1], gap="medium", vertical_alignment="bottom")
    with left:
        entrants = pick_contenders()
    with middle:
        values = pick_values("p", settings, MOST_VALUES)
    relative = keys.RELATIVE.get()
    right.toggle("Share of the p-core", **keys.RELATIVE.bind(relative))
    tasks, held = plans.grid(problem, entrants, p=values), f"at n = {problem.n}"
    return _show_curves(
        tasks, "p", values, held, unasked=is_small(problem.graph), relative=relative
    )


def show_by_n(settings: Settings) -> list[Task]:
    problem = settings.problem
    left, right = st.columns([2.5, 2.6], gap="medium", vertical_alignment="bottom")
    with left:
        entrants = pick_contenders()
    with right:
        values = pick_values("n", settings, MOST_VALUES)
    tasks = plans.grid(problem, entrants, n=values)
    return _show_curves(tasks, "n", values, f"at p = {problem.p}", unasked=is_small(problem.graph))


def show_by_radius(settings: Settings) -> list[Task]:
    problem, radii = settings.problem, range(1, RADIUS.most + 1)
    st.markdown("FCA guesses a node's followers from the number of nodes within r hops of it.")
    tasks = plans.grid(problem, plans.contenders(["fca"], radii))
    held = f"at p = {problem.p}, n = {problem.n}"
    return _show_curves(tasks, "r", list(radii), held, unasked=is_small(problem.graph))


def show_by_negative_ratio(settings: Settings) -> list[Task]:
    graphs = plans.by_negative_ratio(settings.problem.seed)
    held = f"on LFR graphs of {graphs[0].nodes:,} nodes"
    return _show_generated(settings, graphs, "negative_ratio", held)


def show_scalability(settings: Settings) -> list[Task]:
    graphs = plans.by_size(settings.problem.seed)
    return _show_generated(settings, graphs, "nodes", "on LFR graphs of growing size")


def _show_generated(settings: Settings, graphs: list[Lfr], x: str, held: str) -> list[Task]:
    left, *boxes = st.columns([3, 1, 1], gap="medium")
    with left:
        entrants = pick_contenders()
    p, n = keys.LFR_P.get(), keys.LFR_N.get()
    for box, name, linked in zip(boxes, "pn", (keys.LFR_P, keys.LFR_N), strict=True):
        box.number_input(f"{name} for these graphs", 1, linked.most, **linked.bind(linked.get()))
    tasks = plans.grid(replace(settings.problem, p=p, n=n), entrants, networks=graphs)
    _show_curves(tasks, x, [getattr(graph, x) for graph in graphs], held, unasked=False)
    foes = f", {plans.LFR_RATIO:g} for each positive one" if x == "nodes" else ""
    st.caption(
        "These graphs are generated from the sidebar's seed, as in the paper: 5 friends each on "
        f"average, in communities of 10 to 500 nodes, with negative edges at random{foes}."
    )
    return tasks


def _show_curves(
    tasks: list[Task],
    x: str,
    values: Sequence[float],
    held: str,
    *,
    unasked: bool,
    relative: bool = False,
) -> list[Task]:
    def draw(runs: dict[Task, Measurement]) -> None:
        table = tables.run_table(runs)
        sizes = charts.size_curves(table, x, values, relative=relative)
        times = charts.time_curves(table, x, values)
        left, right = st.columns(2, gap="medium")
        with left:
            chart(f"size-by-{x}", f"Size {held}", sizes, table, HOW_TO_READ, tall=True)
        with right:
            chart(f"time-by-{x}", f"Time {held}", times, table, TIME_NOTE, tall=True)

    if tasks:
        show_sweep(tasks, draw, unasked=unasked)
    else:
        jobs.drop(SLOT)
        st.info("Choose at least one algorithm.")
    return tasks
