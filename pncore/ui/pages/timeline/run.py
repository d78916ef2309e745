"""The run behind the page. Its frames are shown as they arrive."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass

import streamlit as st

from pncore.analysis.timeline import narrative
from pncore.analysis.timeline.cores import Outcome, Timeline
from pncore.analysis.timeline.following import outcomes
from pncore.analysis.timeline.frames import Frames
from pncore.common import words
from pncore.monitor import Monitor
from pncore.solvers.registry import ALGORITHMS
from pncore.ui.sidebar import Settings
from pncore.ui.state import cache, jobs, solving
from pncore.ui.state.keys import AGREED
from pncore.ui.text import escape
from pncore.ui.wording import for_page

SLOT = "timeline"


@dataclass(frozen=True, eq=False)
class Series:
    """`arrived` grows while the job runs. There is none if the cache had all, or none may start."""

    settings: Settings
    frames: Frames
    key: Hashable
    arrived: Sequence[Outcome]
    job: jobs.Job[None] | None = None
    is_running: bool = False

    @property
    def timeline(self) -> Timeline:
        """What is solved at this moment."""
        problem, solved = self.settings.problem, tuple(self.arrived)
        return Timeline(
            problem.graph, self.frames, problem.p, problem.n, self.settings.algorithm, solved
        )


def find_series(settings: Settings, frames: Frames) -> Series:
    problem, algorithm = settings.problem, settings.algorithm
    bare = problem.graph.topology
    content = (SLOT, frames.fingerprint, solving.run_key(problem, algorithm))
    key = (bare.fingerprint, content, problem.time_limit)
    job = jobs.find(SLOT, key)
    if job is None and (known := cache.get(bare, content)) is not None:
        return Series(settings, frames, key, known)
    if solving.may_take_long(problem, algorithm) and AGREED.get() != key:
        return Series(settings, frames, key, ())
    arrived: list[Outcome] = []

    def work(monitor: Monitor) -> None:
        solving.wait_for_compiler(algorithm, monitor)
        for outcome in outcomes(problem, frames, algorithm, monitor):
            arrived.append(outcome)
        if len(arrived) == len(frames) and not any(outcome.interrupted for outcome in arrived):
            cache.put(bare, content, tuple(arrived))

    job = jobs.start(SLOT, key, work, arrived)
    if is_done := job.done_quietly():
        job.value()
    return Series(settings, frames, key, job.arrived, job, is_running=not is_done)


def show_headline(series: Series) -> None:
    line = narrative.headline(series.timeline)
    if series.is_running:
        line = f"Following the core through {words.count(len(series.frames), 'period')}…"
    st.markdown(f"**{escape(line)}**")


def show_notices(series: Series) -> None:
    timeline, title = series.timeline, ALGORITHMS[series.settings.algorithm].title
    if series.frames.warnings:
        lines = map(for_page, series.frames.warnings)
        st.warning("  \n".join(lines), icon=":material/warning:")
    if series.is_running or not timeline.interrupted:
        return
    periods = words.count(len(series.frames), "period")
    with st.container(horizontal=True, vertical_alignment="center"):
        if series.job is None:
            limit = series.settings.problem.time_limit
            st.markdown(
                f"{title} may take up to {limit:g} s for each of {periods}.", width="content"
            )
            st.button("Start", type="primary", on_click=AGREED.set, args=(series.key,))
            return
        if len(timeline.outcomes) < len(series.frames):
            line = f"Stopped after {len(timeline.outcomes):,} of {periods}."
        else:
            hurried = sum(outcome.interrupted for outcome in timeline.outcomes)
            line = f"In {hurried:,} of {periods} the search met its time limit."
        st.markdown(f":orange[{line}]", width="content")
        st.button("Run again", on_click=jobs.drop, args=(SLOT,))


def watch(series: Series) -> None:
    if series.is_running and series.job is not None:
        jobs.watch(series.job, ALGORITHMS[series.settings.algorithm].title)
