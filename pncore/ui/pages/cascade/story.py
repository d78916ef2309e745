"""A frame in words, and the candidates of its step."""

import html

import streamlit as st

from pncore.analysis.narration import candidate_table, fate, narrate
from pncore.analysis.replay import Replay
from pncore.solvers.candidates import Candidate
from pncore.ui import text
from pncore.ui.pages.cascade.position import jump_to


def show_story(
    replay: Replay,
    frame: int,
    selected: int | None = None,
    side: int = 0,
    *,
    guess: Candidate | None = None,
) -> None:
    """Tell a frame. A learner's `guess` has a row among the candidates, however it ranks."""
    frame = min(frame, replay.last)
    told = narrate(replay, frame)
    candidates = _candidates(replay, frame, guess) if replay.kind(frame) == "step" else ""
    details = "".join(f"<li>{html.escape(line)}</li>" for line in told.details)
    st.html(
        f'<div class="story"><h3>{html.escape(told.heading)}</h3>'
        f"<p>{html.escape(told.reason)}</p><ul>{details}</ul>{candidates}</div>"
    )
    if selected is not None:
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            st.caption(f":violet[◯] {text.escape(fate(replay, selected))}", width="content")
            if (settled := replay.frame_of(selected)) != frame:
                key = f"go_there_{side}"
                st.button("Go there", key, type="tertiary", on_click=jump_to, args=(settled,))


def _candidates(replay: Replay, frame: int, guess: Candidate | None) -> str:
    header, *rows = candidate_table(replay, frame, guess)
    return text.table_html(header, rows, lead=True)
