"""With Predict on, Cascade asks about each step before it shows it: who goes, and who follows?"""

import html
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
import streamlit as st

from pncore.analysis import explain
from pncore.analysis.prediction import (
    JudgedChoice,
    Verdict,
    judge_choice,
    judge_followers,
    rule_of,
)
from pncore.analysis.replay import Replay
from pncore.common import words
from pncore.ui.pages.cascade.position import jump_to
from pncore.ui.state.keys import PREDICT, PREDICTIONS, STEP
from pncore.ui.text import escape
from pncore.viz.marks import Mark
from pncore.viz.scenes.scene import Scene


@dataclass
class Prediction:
    """This is what the learner has answered about the step in one frame, so far."""

    replay: Replay
    frame: int
    choice: JudgedChoice | None = None
    followers: set[int] = field(default_factory=set)
    followers_verdict: Verdict | None = None
    is_revealed: bool = False

    @property
    def chosen(self) -> int:
        return int(self.replay.trace.chosen[self.replay.step(self.frame)])

    @property
    def verdicts(self) -> list[Verdict]:
        return list(filter(None, [self.choice and self.choice.verdict, self.followers_verdict]))

    def click(self, node: int) -> None:
        if self.is_revealed or not self.replay.alive_after(self.frame - 1)[node]:
            return
        if self.choice is None:
            self.choice = judge_choice(self.replay, self.frame, node)
        elif node != self.chosen:
            self.followers ^= {node}

    def reveal(self, *, is_answered: bool) -> None:
        if is_answered:
            self.followers_verdict = judge_followers(self.replay, self.frame, self.followers)
        self.is_revealed = True
        # A player that was waiting for this step would otherwise run on past its answer.
        jump_to(self.frame)

    def masked(self, scene: Scene) -> Scene:
        """Return the step's scene as it stood before the step, with the answers so far."""
        assert scene.before is not None
        codes = scene.before.copy()
        legend = {mark: scene.legend[mark] for mark in (Mark.NODE, Mark.KEY, Mark.GHOST)}
        if self.choice is not None:
            codes[sorted(self.followers)], codes[self.chosen] = Mark.FOLLOWER.code, Mark.CHOSEN.code
            legend |= {Mark.CHOSEN: "goes", Mark.FOLLOWER: "follows, you say"}
        lit = scene.spotlight if self.choice else ()
        return replace(scene, codes=codes, legend=legend, spotlight=lit, before=None, wave=None)


def _can_predict(replays: Sequence[Replay]) -> bool:
    return len(replays) == 1 and replays[0].trace.steps > 0


def predict_switch(replays: Sequence[Replay]) -> None:
    """Offer the switch, where one run with steps is on view. It opens on the next question."""

    def begin() -> None:
        PREDICTIONS.clear()
        if PREDICT.get():
            jump_to(_next_step(replays[0], STEP.get()) or replays[0].peel_waves + 1)

    if _can_predict(replays):
        st.toggle("Predict", **PREDICT.bind(PREDICT.get(), then=begin))


def _next_step(replay: Replay, frame: int) -> int | None:
    following = max(frame, replay.peel_waves) + 1
    return following if following <= replay.last_step_frame else None


def predictions_of(replays: Sequence[Replay], run: Hashable) -> dict[int, Prediction] | None:
    """Return the run's predictions by frame, with the one on view. None means Predict is off."""
    if not (PREDICT.get() and _can_predict(replays)):
        return None
    replay = replays[0]
    run = (run, replay.graph.fingerprint, replay.last)
    made = PREDICTIONS.get().get(run, {})
    PREDICTIONS.set({run: made})
    if replay.kind(frame := STEP.get(most=replay.last)) == "step":
        made.setdefault(frame, Prediction(replay, frame))
    return made


def show_question(prediction: Prediction) -> None:
    replay, graph = prediction.replay, prediction.replay.graph
    step = f"Step {replay.step(prediction.frame):,}"
    if prediction.choice is None:
        heading, lines = f"{step}: who goes next?", ["Click that node.", rule_of(replay)]
    else:
        heading = f"{step}: who follows {graph.names[prediction.chosen]}?"
        too_few = f"fewer than {words.count(replay.result.p, 'friend')}"
        lines = [f"Click all who are left with {too_few}, and all who fall after them."]
        if prediction.followers:
            guessed = np.array(sorted(prediction.followers))
            lines.append(f"You say: {explain.names(graph, guessed, 12)}.")
    _show_verdicts(prediction)
    paragraphs = "".join(f"<p>{html.escape(line)}</p>" for line in lines)
    st.html(f'<div class="story"><h3>{html.escape(heading)}</h3>{paragraphs}</div>')
    with st.container(horizontal=True, gap="xsmall"):
        if prediction.choice is not None:
            st.button(
                "Check" if prediction.followers else "Nobody follows",
                key="check_followers",
                type="primary",
                on_click=lambda: prediction.reveal(is_answered=True),
            )
        st.button("Solution", key="show_me", on_click=lambda: prediction.reveal(is_answered=False))


def _show_verdicts(prediction: Prediction) -> None:
    openings = {True: ":green[**✓ Right.**]", False: ":red[**✗ Not quite.**]"}
    if lines := [f"{openings[one.is_right]} {escape(one.reason)}" for one in prediction.verdicts]:
        st.markdown("  \n".join(lines))


def show_outcome(replay: Replay, frame: int, predictions: dict[int, Prediction]) -> None:
    """Show the verdicts on the frame's step, the tally so far, and the way to the next question."""
    if frame in predictions:
        _show_verdicts(predictions[frame])
    marks = [one.is_right for made in predictions.values() for one in made.verdicts]
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        if following := _next_step(replay, frame):
            st.button("Next question", type="primary", on_click=jump_to, args=(following,))
        if marks:
            st.markdown(f"{sum(marks)} of {words.count(len(marks), 'answer')} right")
