"""What the chapters of the lesson are made of."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
import streamlit as st

from pncore.common import words
from pncore.common.arrays import Floats, Ints, Mask
from pncore.example import example_graph
from pncore.graph import SignedGraph
from pncore.measures import coreness
from pncore.ui.state.keys import NOTES, OPEN_CHAPTER, PICKED
from pncore.viz.layout.positions import layout
from pncore.viz.marks import Mark
from pncore.viz.scenes.scene import Scene, Selection, paint

EXAMPLE = example_graph()
# The setting of the paper's own example.
P, N = 2, 2


@dataclass(frozen=True)
class Picture:
    """What a chapter wants drawn beside its text."""

    scene: Scene
    on_click: Callable[[int, bool], None] | None = None
    split: bool = False


@cache
def places(graph: SignedGraph = EXAMPLE) -> Floats:
    return layout(graph)


def example_scene(
    base: Mark,
    layers: list[tuple[Selection, Mark, str]],
    spotlight: int | None = None,
    graph: SignedGraph = EXAMPLE,
) -> Scene:
    """The example graph with layers of marks, each with its text for the legend."""
    codes = paint(graph, base, [(nodes, mark) for nodes, mark, _ in layers])
    legend: Mapping[Mark, str] = {mark: text for _, mark, text in layers}
    everyone = np.ones(graph.node_count, dtype=np.bool_)
    lit = () if spotlight is None else (spotlight,)
    return Scene(graph, places(), everyone, codes, legend=legend, spotlight=lit)


def notes() -> dict[str, Any]:
    """What the learner has done in the open chapter."""
    return NOTES.get()


def clicked() -> int | None:
    return notes().get("clicked")


def note_click(node: int, _shift: bool) -> None:
    notes()["clicked"] = node


def task(question: str, *, solved: bool, answer: str) -> None:
    """Something to do. Once it is done, the box keeps the answer."""
    if solved:
        notes()["answer"] = answer
    if "answer" in notes():
        st.success(notes()["answer"], icon=":material/check_circle:")
    else:
        st.info(question, icon=":material/touch_app:")


def pick(
    name: str, options: range, default: int, on_change: Callable[[], Any] | None = None
) -> int:
    """A row of buttons for a small whole number."""
    value = st.segmented_control(
        name,
        options,
        default=default,
        required=True,
        format_func=lambda value: f"{name} = {value}",
        label_visibility="collapsed",
        key=PICKED.of(OPEN_CHAPTER.get(), name).name,
        on_change=on_change,
    )
    return int(value)


def named(nodes: Ints | Mask, graph: SignedGraph = EXAMPLE) -> str:
    return words.listing(graph.labels[nodes].tolist(), graph.node_count) or "nobody"


def useful_p() -> range:
    """From 1 up to the first p that leaves nobody."""
    return range(1, int(coreness(EXAMPLE.positive).max()) + 2)


def useful_n() -> range:
    """From 1 up to the first n that troubles nobody."""
    return range(1, int(EXAMPLE.negative.degrees().max()) + 2)
