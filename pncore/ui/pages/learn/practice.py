"""The chapter of seeded exercises, which the learner answers by clicking nodes."""

import numpy as np
import streamlit as st

from pncore.analysis.lesson.exercise import Exercise, Feedback, written
from pncore.analysis.lesson.exercise_sets import KINDS, exercises
from pncore.interop.worksheet import worksheet
from pncore.ui import text
from pncore.ui.pages.learn import elements
from pncore.ui.pages.learn.elements import Picture
from pncore.ui.state.keys import EXERCISE_KIND, SHEET
from pncore.ui.widgets.switch import switch
from pncore.viz.marks import Mark
from pncore.viz.scenes.scene import Scene, paint

TITLES = {"p-core": "p-core", "followers": "Followers", "next": "Who is next?", "core": "Core"}
HOW_TO_ANSWER = {
    "p-core": "Click each node that stays.",
    "followers": "Click each node that falls after it.",
    "next": "Click the node.",
    "core": "Click each node of your set.",
}


def practice() -> Picture:
    kind, seed, notes = EXERCISE_KIND.get(KINDS), SHEET.get(), elements.notes()
    switch("Kind of exercise", {one: TITLES[one] for one in KINDS}, **EXERCISE_KIND.bind(kind))
    if notes.get("asked") != (kind, seed):
        (exercise,) = exercises(kind, 1, seed)
        given = {exercise.node} if exercise.node else set()
        notes.update(asked=(kind, seed), exercise=exercise, chosen=given, stage="answering")
    exercise, chosen = notes["exercise"], notes["chosen"]

    def toggle(node: int, _shift: bool) -> None:
        label = exercise.graph.labels[node]
        if label != exercise.node:
            kept = notes["chosen"] & {label} if kind == "next" else notes["chosen"]
            notes.update(chosen=kept ^ {label}, stage="answering")

    def reveal() -> None:
        notes.update(chosen=set(exercise.answers[0]), stage="revealed")

    st.markdown(f"**{text.escape(exercise.question)}**")
    feedback = exercise.check(chosen) if notes["stage"] == "checked" else None
    is_over = notes["stage"] == "revealed" or bool(feedback and feedback.right)
    with st.container(horizontal=True, gap="xsmall"):
        if chosen and not is_over:
            st.button("Check", type="primary", on_click=lambda: notes.update(stage="checked"))
        if not is_over:
            st.button("Solution", on_click=reveal)
        st.button("Another", on_click=lambda: SHEET.set(seed + 1))
        st.download_button(
            "Sheet",
            lambda: worksheet(exercises(seed=seed), seed),
            f"exercises-{seed}.html",
            help="A worksheet to print, with this exercise, seven more and their key",
            on_click="ignore",
            icon=":material/download:",
        )
    with st.container(gap="xsmall"):
        _show_feedback(exercise, chosen, feedback, is_over)
    return Picture(_scene(exercise, chosen, feedback), toggle)


def _show_feedback(
    exercise: Exercise, chosen: set[str], feedback: Feedback | None, is_over: bool
) -> None:
    if feedback and feedback.right:
        st.success(text.escape(feedback.reason), icon=":material/check_circle:")
    elif feedback:
        st.warning(text.escape(f"Not yet. {feedback.reason}"), icon=":material/cancel:")
    elif is_over:
        st.info(text.escape(f"Answer: {' or '.join(map(written, exercise.answers))}."))
    else:
        so_far = f" Your answer: {written(chosen)}." if chosen else ""
        st.info(text.escape(HOW_TO_ANSWER[exercise.kind] + so_far), icon=":material/touch_app:")
    if is_over:
        sentences, table = exercise.working
        st.markdown("  \n".join(map(text.escape, sentences)))
        if table:
            text.table(table[0], table[1:])


def _scene(exercise: Exercise, chosen: set[str], feedback: Feedback | None) -> Scene:
    """Mark the learner's answer, and put the spotlight on the node that shows it wrong."""
    graph = exercise.graph
    mark = {"followers": Mark.FOLLOWER, "next": Mark.CHOSEN}.get(exercise.kind, Mark.MEMBER)
    legend = {Mark.UNDECIDED: "not in the answer", mark: "in the answer"}
    layers = [(graph.mask(graph.node_numbers(sorted(chosen))), mark)]
    if exercise.node:
        layers.append((graph.mask([graph.node(exercise.node)]), Mark.CHOSEN))
        legend[Mark.CHOSEN] = "removed"
    places = np.array([exercise.places[label] for label in graph.labels])
    return Scene(
        graph,
        places - places.mean(axis=0),
        ~graph.mask([]),
        paint(graph, Mark.UNDECIDED, layers),
        legend=legend,
        spotlight=(graph.node(feedback.node),) if feedback and feedback.node else (),
        label_all=True,
    )
