"""Views of the sidebar's p and n: all algorithms side by side, and what pruning saves."""

import streamlit as st

from pncore.analysis.sweeps import Measurement, Task, plans, tables
from pncore.common import words
from pncore.solvers.registry import ALGORITHMS
from pncore.ui.pages.compare.controls import TIME_NOTE, chart
from pncore.ui.pages.compare.sweeping import Draw, show_sweep
from pncore.ui.sidebar import Settings
from pncore.ui.state import jobs, keys
from pncore.viz.charts import compare as charts
from pncore.viz.charts.compare.peeling import steps_per_point

# Exact joins by itself up to this many edges, where its proofs are mostly quick.
PROOF_EDGES = 2_500
# A few runs at one setting start by themselves on any graph that Explore handles with ease.
UNASKED_EDGES = 2_000_000


def show_algorithms(settings: Settings) -> list[Task]:
    problem = settings.problem
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(f"All algorithms at **p = {problem.p}, n = {problem.n}**.", width="stretch")
        exact = keys.INCLUDE_EXACT.get(default=problem.graph.edge_count <= PROOF_EDGES)
        st.toggle(
            "Include Exact",
            help="It seeks a proof, up to the sidebar's time limit.",
            **keys.INCLUDE_EXACT.bind(exact),
        )
    entrants = plans.contenders(name for name in ALGORITHMS if exact or name != "exact")
    peelers = [who for who in entrants if ALGORITHMS[who.algorithm].from_paper]

    def draw(runs: dict[Task, Measurement]) -> None:
        table, overlaps = tables.run_table(runs), tables.overlap_table(runs)
        _explain_a_plain_case(settings, runs)
        left, right = st.columns(2, gap="medium")
        with left:
            chart("size", "Size of the core", charts.size_bars(table, entrants), table)
            note = "Each step removes one node with its followers."
            chart("iterations", "Iterations", charts.iteration_bars(table, peelers), table, note)
        with right:
            chart("time", "Time", charts.time_dots(table, entrants), table, TIME_NOTE)
            note = "The nodes that both algorithms keep, as a share of those that either keeps."
            chart("overlap", "Overlap of the members", charts.overlap_map(overlaps), overlaps, note)

    return _show_in_full(settings, plans.grid(problem, entrants), draw)


def show_pruning(settings: Settings) -> list[Task]:
    problem, graph = settings.problem, settings.problem.graph

    def draw(runs: dict[Task, Measurement]) -> None:
        _explain_a_plain_case(settings, runs)
        table = tables.pruning_table(runs)
        together = steps_per_point(table)
        title = (
            f"Share of the candidates whose followers were computed, at ({problem.p},{problem.n})"
        )
        note = "The paper's FBA computes them all. Ours prunes as DFBA does, and chooses the same."
        note += f" Each point stands for {together} steps." if together > 1 else ""
        chart("pruning", title, charts.pruning_curves(table), table, note)

    tasks = _show_in_full(settings, plans.grid(problem, plans.contenders(["fba", "dfba"])), draw)

    cores = jobs.compute(
        graph,
        ("p-cores",),
        lambda bare, _: tables.p_core_table(bare.positive),
        "Measuring the p-cores",
    )
    left, right = st.columns(2, gap="medium")
    with left:
        chart("p-core-size", "Size of the p-core", charts.p_core_sizes(cores, problem.p), cores)
    with right:
        figure = charts.component_counts(cores, problem.p)
        chart("p-core-components", "Connected components of the p-core", figure, cores)
    return tasks


def _show_in_full(settings: Settings, tasks: list[Task], draw: Draw) -> list[Task]:
    unasked = settings.problem.graph.edge_count <= UNASKED_EDGES
    show_sweep(tasks, draw, unasked=unasked, in_full=True)
    return tasks


def _explain_a_plain_case(settings: Settings, runs: dict[Task, Measurement]) -> None:
    """Say why, when there is nothing to tell the algorithms apart."""
    p, deepest = settings.problem.p, settings.network.max_coreness
    slot = st.empty()
    if deepest == 0:
        slot.info("The network has no positive edge, so every core is empty.")
    elif p > deepest:
        slot.info(
            f"No set gives each member {words.count(p, 'friend')}, so every core is empty. "
            f"Lower p to {deepest} or less."
        )
    elif runs and all(run.size == run.p_core for run in runs.values()):
        slot.info(f"Nobody in the {p}-core has too many foes, so every algorithm keeps all of it.")
