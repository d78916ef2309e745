"""The view of core size by p and n, on which a click sets the sliders."""

import streamlit as st

from pncore.analysis.sweeps import Measurement, Task, plans, tables
from pncore.solvers.registry import ALGORITHMS
from pncore.ui.pages.compare.controls import chart, pick_values
from pncore.ui.pages.compare.sweeping import is_small, show_sweep
from pncore.ui.sidebar import Settings
from pncore.ui.startup import DRAFT
from pncore.ui.state import keys
from pncore.ui.state.keys import N, P
from pncore.viz.charts import compare as charts

MOST_COLUMNS, MOST_ROWS = 20, 10
# Each redraw mounts the chart anew, which would swallow a click made at that moment.
REDRAW_SECONDS = 2.5
GRID_NOTE = (
    "The cells share their sets, their bounds and one budget of effort. Where a cell is not "
    "proven optimal, Explore may find a few more nodes."
)


def show_heat_map(settings: Settings) -> list[Task]:
    problem, algorithm = settings.problem, ALGORITHMS[settings.algorithm]
    left, right = st.columns(2, gap="medium")
    with left:
        p_values = pick_values("p", settings, MOST_COLUMNS)
    with right:
        n_values = pick_values("n", settings, MOST_ROWS)
    # The searches take a while, so a quick heuristic fills the map first.
    entrants = plans.contenders(
        [algorithm.name] if algorithm.from_paper else [DRAFT, algorithm.name], [problem.r]
    )

    def set_sliders() -> None:
        for point in keys.HEAT_MAP.get().selection.points:
            P.set(p_values[round(point["x"])])
            N.set(n_values[round(point["y"])])
            keys.HEAT_MAP_CLICKED.set(True)

    def draw(runs: dict[Task, Measurement]) -> None:
        # A click runs only this fragment, and the sliders are outside it.
        if keys.HEAT_MAP_CLICKED.take():
            st.rerun()
        cells = tables.latest_by_setting(tables.run_table(runs))
        title = f"Size of the core by {entrants[-1].title}. Click a cell to set p and n."
        if (cells["algorithm"] != algorithm.name).any():
            title += f" Italics are {ALGORITHMS[DRAFT].title}'s drafts."
        figure = charts.size_map(cells, p_values, n_values, algorithm.name, (problem.p, problem.n))
        chart(
            keys.HEAT_MAP.name,
            title,
            figure,
            cells,
            "" if algorithm.from_paper else GRID_NOTE,
            tall=True,
            on_select=set_sliders,
            selection_mode="points",
        )

    tasks = plans.grid(problem, entrants, p=p_values, n=n_values)
    show_sweep(tasks, draw, unasked=is_small(problem.graph), redraw_seconds=REDRAW_SECONDS)
    return tasks
