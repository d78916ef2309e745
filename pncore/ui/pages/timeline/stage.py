"""A frame beside the one before it, under the player; or any two periods."""

import streamlit as st

from pncore.analysis.timeline.cores import Timeline
from pncore.analysis.timeline.frames import Frames
from pncore.common import words
from pncore.ui import text
from pncore.ui.frame import go_to
from pncore.ui.pages.timeline import position, why
from pncore.ui.pages.timeline.drawing import Canvas, show_drawing
from pncore.ui.pages.timeline.run import Series
from pncore.ui.state.keys import AT, EVERY, LEVEL, NODE, PERIOD, SINCE, STEP, WINDOW

REFRESH_SECONDS = 1.0
OTHER_PAGES = ("Explore", "Cascade", "Community", "Compare")
# The height of all that is not the drawing, in pixels; and of the button under the reasons.
_BESIDE_PLAYER, _BESIDE_PICKERS, _BUTTON = 340, 250, 56


def show_stage(series: Series, canvas: Canvas) -> None:
    st.fragment(_stage, run_every=REFRESH_SECONDS if series.is_running else None)(series, canvas)


def _stage(series: Series, canvas: Canvas) -> None:
    timeline = series.timeline
    if not timeline.outcomes:
        return
    frame = position.current_frame(series, timeline)
    position.show_player(series, timeline, frame)
    outcome, name = timeline.outcomes[frame], series.frames.names[frame]
    empty = "no core" if outcome.optimal else "no core found"
    heading = f"{name}: {words.count(outcome.size, 'member') if outcome.size else empty}"
    lead = why.verdict(outcome)
    _show_change(series, timeline, canvas, (frame - 1, frame), (heading, lead), _BESIDE_PLAYER)


def show_comparison(series: Series, canvas: Canvas) -> None:
    timeline = series.timeline
    names = series.frames.names[: len(timeline.outcomes)]
    if not names:
        return
    later = position.current_frame(series, timeline) if AT.texts() else len(names) - 1
    earlier = position.frame_named(SINCE, series.frames)
    if earlier is None or earlier >= len(names):
        earlier = next((period.index for period in timeline.periods[:later] if period.size), 0)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.selectbox("From", names, width=190, **SINCE.bind(names[earlier]))
        st.selectbox("To", names, width=190, **AT.bind(names[later], clears=[PERIOD]))
        earlier, later = sorted((earlier, later))
        was, core = timeline.members(earlier), timeline.members(later)
        both, either = int((was & core).sum()), int((was | core).sum())
        text.figures(
            [
                ("in both", f"{both:,}"),
                (f"only in {names[earlier]}", f"{was.sum() - both:,}"),
                (f"only in {names[later]}", f"{core.sum() - both:,}"),
                ("overlap (Jaccard)", f"{both / either:.0%}" if either else "–"),
            ]
        )
    heading = f"From {names[earlier]} to {names[later]}"
    lead = f"The core goes from {was.sum():,} to {words.count(int(core.sum()), 'member')}."
    _show_change(series, timeline, canvas, (earlier, later), (heading, lead), _BESIDE_PICKERS)


def _show_change(
    series: Series,
    timeline: Timeline,
    canvas: Canvas,
    span: tuple[int, int],
    title: tuple[str, str],
    beside: int,
) -> None:
    earlier, later = span
    change, difference = timeline.change(later, earlier), series.frames.between(earlier, later)
    picture, side = st.columns([2, 1.15])
    with picture:
        show_drawing(canvas, change, difference, series.frames.names[later], beside)
    with side:
        if (node := NODE.first(canvas.graph)) is not None:
            why.show_history(series, timeline, node, beside + _BUTTON)
        else:
            why.show_reasons(timeline, *title, change, difference, beside + _BUTTON)
            _offer_to_open(series.frames, later)


def _offer_to_open(frames: Frames, frame: int) -> None:
    page = st.menu_button(
        "Open this period in", OTHER_PAGES, icon=":material/open_in_new:", key="open_period"
    )
    if page is not None:
        EVERY.set(frames.schedule.every)
        WINDOW.set(frames.schedule.window or 0)
        for parameter in (PERIOD, AT):
            parameter.set(frames.names[frame])
        STEP.clear()
        LEVEL.clear()
        go_to(page)
