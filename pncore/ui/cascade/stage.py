"""The Cascade page's stage: the player, and for each run its drawing and its story."""

import html
from collections.abc import Hashable, Sequence

import streamlit as st

from pncore.arrays import Floats
from pncore.narration import narrate
from pncore.replay import Replay
from pncore.solvers.candidates import leading_candidates
from pncore.ui import link, text
from pncore.ui.cascade.player import Position, player
from pncore.ui.graph_view import graph_view
from pncore.viz.cascade_scene import cascade_scene


@st.fragment
def show_stage(replays: Sequence[Replay], run: Hashable, positions: Floats, split: bool) -> None:
    position = player(replays, run)
    if len(replays) == 1:
        picture, story = st.columns([2, 1.05])
        with picture:
            _drawing(replays[0], 0, position, positions, split, beside=245)
        with story:
            _story(replays[0], position.frame)
            _candidates(replays[0], position.frame)
    else:
        for side, (replay, column) in enumerate(zip(replays, st.columns(2), strict=True)):
            with column:
                _drawing(replay, side, position, positions, split, beside=365)
                _story(replay, position.frame)
                _candidates(replay, position.frame)
    if st.session_state.link_complaints:
        link.show_complaints()
        link.publish()


def _drawing(
    replay: Replay, side: int, position: Position, positions: Floats, split: bool, beside: int
) -> None:
    graph_view(
        cascade_scene(replay, min(position.frame, replay.last), positions),
        f"cascade_graph_{side}",
        split=split,
        beside=beside,
        camera="cascade",
        stamp=str(position.frame),
        wave_seconds=position.seconds,
    )


def _story(replay: Replay, frame: int) -> None:
    told = narrate(replay, min(frame, replay.last))
    details = "".join(f"<li>{html.escape(line)}</li>" for line in told.details)
    st.html(
        f'<div class="story"><h3>{html.escape(told.heading)}</h3>'
        f"<p>{html.escape(told.reason)}</p><ul>{details}</ul></div>"
    )


def _candidates(replay: Replay, frame: int) -> None:
    if replay.kind(frame) != "step":
        return
    leaders = leading_candidates(replay.result.problem, replay.trace, replay.step(frame))
    estimated = leaders[0].estimate is not None
    rows = [
        (
            replay.graph.labels[leader.node],
            leader.disgruntlement,
            f"{leader.estimate:,.1f}" if estimated else f"{leader.followers:,}",
            f"{leader.score:.3g}",
        )
        for leader in leaders
    ]
    text.table(("Candidate", "D", "F̃" if estimated else "|F|", "Score"), rows, lead=True)
