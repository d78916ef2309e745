"""The view that asks whether the core survives the choice of a cut-off."""

from dataclasses import replace

import pandas as pd
import streamlit as st

from pncore.analysis.sweeps import Measurement, Task, cutoffs
from pncore.analysis.sweeps.networks import Recut
from pncore.interop.recipes import Call, search_arguments
from pncore.metadata.annotated import scores_of
from pncore.scores.words import judged_noun
from pncore.ui.pages.compare.controls import chart
from pncore.ui.pages.compare.sweeping import is_small, show_sweep
from pncore.ui.sidebar import Settings
from pncore.ui.state import keys, scope
from pncore.ui.widgets.switch import switch
from pncore.viz.charts import compare as charts

METHOD = (
    "Each point is a network of its own, with the other cut-off as in the sidebar. Where several "
    "sets are largest, a member may be missing from one by a tie alone."
)


def show_by_cutoff(settings: Settings) -> list[Task]:
    problem, part, side = settings.problem, settings.scope, keys.VARIED_CUTOFF.get()
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(f"Does the ({problem.p},{problem.n})-core survive the choice?", width="stretch")
        titles = {name: f"Cut-off for {who}" for name, who in cutoffs.SIDES.items()}
        switch("Cut-off", titles, **keys.VARIED_CUTOFF.bind(side))
    graph = scope.scored(part)
    like, scores = replace(problem, graph=graph), scores_of(graph)
    assert scores is not None
    tasks = cutoffs.against_cutoffs(like, side, settings.algorithm)
    values = [task.network.value for task in tasks if isinstance(task.network, Recut)]
    reach = "from" if side == "friend_at" else "up to"
    axis = f"{cutoffs.SIDES[side]} {reach} this {judged_noun(scores)}"

    def draw(runs: dict[Task, Measurement]) -> None:
        records = cutoffs.survival_records(tasks, runs)
        is_done = len(records) == len(tasks)
        st.markdown(f"**{cutoffs.survival_sentence(records, side)}**" if is_done else METHOD)
        table = pd.DataFrame(records)
        figure = charts.survival_curves(table, side, values, values[0], axis)
        chart("size-by-cut-off", "The core at each cut-off", figure, table, METHOD, tall=True)

    show_sweep(tasks, draw, unasked=is_small(like.graph), in_full=True)
    return tasks


def call_for(settings: Settings, side: str) -> Call:
    """The Python and the command that make the view's runs again."""
    problem = settings.problem
    search = search_arguments(problem, settings.algorithm)
    keywords = {"p": problem.p, "n": problem.n, "side": side, **search}
    arguments = ", ".join(f"{name}={value!r}" for name, value in keywords.items()).replace("'", '"')
    python = (
        "\nfrom pncore.analysis.sweeps.cutoffs import vary_cutoff\n\n"
        f"table = vary_cutoff(graph, {arguments})"
    )
    flags = {"p": problem.p, "n": problem.n, "vary": side.replace("_", "-"), **search}
    return Call("compare", variable="table", arguments=flags, python=python)
