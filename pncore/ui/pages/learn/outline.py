"""The chapters in order, and the ways to move between them."""

from collections.abc import Callable
from dataclasses import dataclass

import streamlit as st

from pncore.ui.pages.learn import (
    change,
    choices,
    circles,
    elements,
    games,
    limits,
    origins,
    practice,
    rules,
)
from pncore.ui.state.keys import CHAPTER, OPEN_CHAPTER
from pncore.ui.widgets.switch import switch


@dataclass(frozen=True)
class Chapter:
    """`teach` writes the text and the controls, and returns the picture that goes with them."""

    tab: str
    title: str
    teach: Callable[[], elements.Picture]


CHAPTERS = {
    "layers": Chapter("Edges", "Friends and foes", rules.two_layers),
    "friends": Chapter("p-core", "At least p friends", rules.p_core),
    "foes": Chapter("Foes", "Fewer than n foes", rules.fewer_than_n),
    "followers": Chapter("Followers", "The price of a removal", choices.followers),
    "disgruntlement": Chapter("Disgruntlement", "The gain of a removal", choices.disgruntlement),
    "algorithms": Chapter("Algorithms", "Three ways to choose", choices.three_rules),
    "greed": Chapter("Greed", "Where greed goes wrong", games.greed),
    "optima": Chapter("Optima", "Neither unique nor nested", limits.many_optima),
    "hardness": Chapter("Hardness", "Why it is hard", limits.hardness),
    "circles": Chapter("Circles", "Largest or smallest?", circles.largest_and_smallest),
    "change": Chapter("Time", "Cores through time", change.through_time),
    "origins": Chapter("Signs", "Where signs come from", origins.from_votes),
    "puzzles": Chapter("Puzzles", "Your turn", games.puzzles),
    "exercises": Chapter("Exercises", "Test yourself", practice.practice),
}
_ORDER = list(CHAPTERS)


def open_chapter() -> Chapter:
    name = CHAPTER.get(CHAPTERS)
    if OPEN_CHAPTER.get() != name:
        OPEN_CHAPTER.set(name)
        elements.notes().clear()
    with st.container(key="chapters"):
        switch("Chapter", {name: one.tab for name, one in CHAPTERS.items()}, **CHAPTER.bind(name))
    return CHAPTERS[name]


def show_heading(chapter: Chapter) -> None:
    place = _ORDER.index(OPEN_CHAPTER.get())
    with st.container(
        horizontal=True, vertical_alignment="center", horizontal_alignment="distribute"
    ):
        st.subheader(f"{place + 1}. {chapter.title}", anchor=False, width="content")
        if place + 1 < len(_ORDER):
            st.button(
                "Next",
                icon=":material/arrow_forward:",
                icon_position="right",
                on_click=lambda: CHAPTER.set(_ORDER[place + 1]),
            )
