"""The ladder: both sizes at each level arrive in the background, and a click shows a level."""

import streamlit as st

from pncore.ui.pages.community.shown_community import Answer
from pncore.ui.state import jobs
from pncore.ui.state.keys import LEVEL
from pncore.viz.charts.ladder import ladder_chart

POLL_SECONDS = 0.8


def show_ladder(answer: Answer) -> None:
    ladders = {search.kind: search.ladder() for search in (answer.search, answer.other)}
    running = not all(job.done(within=0.05) for job in ladders.values())
    st.fragment(_levels, run_every=POLL_SECONDS if running else None)(answer, ladders, running)


def _levels(answer: Answer, ladders: dict[str, jobs.Job[None]], was_running: bool) -> None:
    done = all(job.done() for job in ladders.values())
    sizes = {
        kind: {level: found.size for level, found in job.arrived.copy().items()}
        for kind, job in ladders.items()
    }
    sizes[answer.shown.kind][answer.level] = answer.shown.size
    chosen = _pick_level(answer, sizes)
    if chosen != answer.level:
        LEVEL.set(None if chosen == answer.search.level_of(answer.best) else chosen)
    if chosen != answer.level or (was_running and done):
        st.rerun()

    def stop() -> None:
        for job in ladders.values():
            job.monitor.stop()

    with st.container(horizontal=True, vertical_alignment="center"):
        if not done:
            st.caption("More levels are on their way.")
            st.button("Stop", key="stop_ladder", on_click=stop, type="tertiary")
        elif any(job.monitor.stopped for job in ladders.values()):
            st.caption("Stopped before the last level.")
            if st.button("Run again", key="again_ladder", type="tertiary"):
                for kind in ladders:
                    jobs.drop(f"{kind} ladder")
                st.rerun()


def _pick_level(answer: Answer, sizes: dict[str, dict[int, int]]) -> int:
    """The chart, and the same choice for the keyboard. Both start afresh with each answer."""
    level, parameter, shown = answer.level, answer.search.parameter, answer.shown
    name = abs(
        hash((shown.graph.fingerprint, shown.query, shown.kind, shown.p, shown.n, parameter))
    )
    offered = sorted(sizes[shown.kind])
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown("**Size by level.** Click a bar.")
        selected = st.selectbox(
            "Level",
            offered,
            index=offered.index(level),
            format_func=lambda value: f"{parameter} = {value}",
            label_visibility="collapsed",
            key=f"level_{name}",
            width=105,
        )
    event = st.plotly_chart(
        ladder_chart(sizes, parameter, level),
        key=f"ladder_{name}",
        on_select="rerun",
        selection_mode="points",
        config={"displayModeBar": False},
    )
    return next((int(point["x"]) for point in event.selection.points), selected)
