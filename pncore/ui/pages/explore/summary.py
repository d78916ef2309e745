"""This module draws the top of Explore: the core in figures, and how good it is."""

import numpy as np
import streamlit as st

from pncore.analysis import explain
from pncore.analysis.certainty import tie_words
from pncore.common import words
from pncore.result import Result
from pncore.solvers.registry import ALGORITHMS
from pncore.ui import text
from pncore.ui.library import proofs
from pncore.ui.pages.explore import findings
from pncore.ui.pages.explore.shown_core import ShownCore
from pncore.ui.sidebar import Settings
from pncore.ui.state import jobs, solving
from pncore.ui.state.keys import BAN, KEEP
from pncore.viz.charts.proof import proof_chart

CHART_SECONDS = 1.0


def show_figures(result: Result) -> None:
    text.figures(findings.figures_of(result), live=True)


def show_verdict(core: ShownCore) -> None:
    result = core.shown
    checked = f"A separate check confirms {words.rule(result.problem.p, result.problem.n)} each."
    st.badge("verified", icon=":material/check:", color="green", help=checked)
    if core.is_draft:
        st.badge("a first answer; the search goes on", icon=":material/hourglass:", color="blue")
    elif result.optimal:
        st.badge(explain.verdict(result), icon=":material/verified:", color="green")
    else:
        st.badge(explain.verdict(result), color="orange")
    core.proof.controls(wanted=not (core.asked.optimal or core.is_draft))


def show_notices(core: ShownCore, settings: Settings, *, with_chart: bool = False) -> None:
    # In one container, they do not make what follows mount anew as they come and go.
    with st.container(key="remarks"):
        _show_notices(core, settings)
        if with_chart and core.proof.job is not None:
            every = CHART_SECONDS if core.proof.outcome is None else None
            st.fragment(_show_proof_chart, run_every=every)(core.proof.job)


def _show_notices(core: ShownCore, settings: Settings) -> None:
    asked, algorithm = core.asked, settings.algorithm
    if claim := proofs.unchecked_claim(settings.network, asked):
        st.caption(claim)
    if core.ties is not None:
        st.markdown(f":violet[**Ties.**] {tie_words.ties_sentence(core.ties)}")
    if any(run.interrupted for run in (asked, core.plain, *(core.further or ()))):
        solving.offer_to_run_again("solve", "what-if", *findings.CORE_SLOTS)
    if not asked.size:
        st.warning(text.escape(explain.why_empty(asked)), icon=":material/info:")
    if core.proof.outcome is not None and asked.algorithm != algorithm:
        st.button(
            f"Back to {ALGORITHMS[algorithm].title}'s answer",
            type="tertiary",
            icon=":material/undo:",
            on_click=jobs.drop,
            args=("proof",),
        )
    if core.is_what_if:
        _show_what_if(core)


def _show_proof_chart(job: jobs.Job[Result]) -> None:
    if history := job.monitor.history:
        seconds = max(job.value().seconds if job.done() else job.seconds, history[-1].seconds)
        chart = proof_chart(history, seconds)
        st.plotly_chart(chart, key="proof_chart", config={"displayModeBar": False})


def _show_what_if(core: ShownCore) -> None:
    asked, plain, graph = core.asked, core.plain, core.asked.graph
    forced = {"keeping": asked.problem.keep, "banning": asked.problem.ban}
    condition = " and ".join(f"{verb} {explain.names(graph, v)}" for verb, v in forced.items() if v)
    lines = [f"**What if: {text.escape(condition)}**"]
    if core.has_answer:
        lines.append(f"{plain.size:,} → {asked.size:,} members")
        changes = {"Join": asked.members & ~plain.members, "Leave": plain.members & ~asked.members}
        for verb, changed in changes.items():
            who = explain.names(graph, np.flatnonzero(changed), 8) or "nobody"
            lines.append(f"{verb}: {text.escape(who)}")
    with st.container(border=True, gap="xsmall"):
        st.markdown("  \n".join(lines))
        st.button("End the what-if", on_click=_end_what_if)


def _end_what_if() -> None:
    KEEP.clear()
    BAN.clear()
