"""The view that asks whether the core is surprising."""

import streamlit as st

from pncore.analysis.sweeps import Measurement, Task, plans, shuffles, tables
from pncore.ui.pages.compare.controls import chart
from pncore.ui.pages.compare.sweeping import is_small, show_sweep
from pncore.ui.sidebar import Settings
from pncore.ui.state import keys
from pncore.viz.charts import compare as charts

METHOD = (
    "A shuffle keeps the edges and the number of each sign, and deals the signs out at random. "
    "A search may miss a larger core, so only the proven bounds count as evidence."
)
ADVICE = " More search effort or Exact, in the sidebar, narrows the bounds."


def show_shuffles(settings: Settings) -> list[Task]:
    problem, count = settings.problem, keys.SHUFFLES.get()
    # The paper's algorithms prove too little for a verdict.
    algorithm = "exact" if settings.algorithm == "exact" else "refine"
    with st.container(horizontal=True, vertical_alignment="center"):
        question = f"Is the ({problem.p},{problem.n})-core surprising, or would any signs give it?"
        st.markdown(question, width="stretch")
        st.segmented_control(
            "Number of shuffles",
            list(keys.SHUFFLES.options),
            format_func="{} shuffles".format,
            required=True,
            label_visibility="collapsed",
            **keys.SHUFFLES.bind(count),
        )

    def draw(runs: dict[Task, Measurement]) -> None:
        test = shuffles.ShuffleTest.of(runs)
        if test is None or len(test.shuffled) < count:
            st.markdown(f"So far: {test.evidence}" if test else METHOD)
        else:
            advice = ADVICE if test.verdict == "undecided" else ""
            st.markdown(f"**{test.headline}** {test.evidence}{advice}")
        title = "Size found, with a line to its upper bound"
        figure = charts.shuffle_ranges(test, count)
        chart("shuffles", title, figure, tables.run_table(runs), METHOD, tall=True)

    tasks = plans.against_shuffles(problem, count, algorithm)
    show_sweep(tasks, draw, unasked=is_small(problem.graph))
    return tasks
