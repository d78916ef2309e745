"""The chapter on why the largest and the smallest set around a node answer different questions."""

import streamlit as st

from pncore.community import find_community
from pncore.ui.pages.learn import elements
from pncore.ui.pages.learn.elements import EXAMPLE, N, P, Picture, named
from pncore.viz.marks import Mark
from pncore.viz.scenes.scene import Selection


def largest_and_smallest() -> Picture:
    st.markdown(
        "A node's **community** is a *largest* connected valid set that holds it. It answers "
        "“whom can this node get along with?”, and in a real network it is nearly the core, "
        "whoever asks. Its **circle** is a *smallest* such set, and answers “who are its own "
        f"people?”: take any member away, and the node falls too. Here p = {P} and n = {N}."
    )
    node, tried = elements.clicked(), elements.notes().setdefault("tried", {})
    layers: list[tuple[Selection, Mark, str]]
    if node is None:
        layers, pair = [], None
    else:
        label = EXAMPLE.labels[node]
        circle, community = (
            find_community(EXAMPLE, label, p=P, n=N, smallest=smallest)
            for smallest in (True, False)
        )
        tried[label] = community.nodes, circle.nodes
        others = (
            other
            for other, (wide, own) in tried.items()
            if wide == community.nodes and own != circle.nodes
        )
        pair = next((f"{other} and {label}" for other in others), None)
        layers = [
            (community.members, Mark.MEMBER, "in its community"),
            (circle.members, Mark.JOINED, "in its circle"),
            ([node], Mark.QUERY, "the node"),
        ]
    elements.task(
        "Click two nodes that have the same community but different circles.",
        solved=pair is not None,
        answer=f"{pair} have one community, which cannot tell them apart. Their circles can.",
    )
    if node is not None:
        st.markdown(
            f"- Circle of **{label}**: {named(circle.members)}\n"
            f"- Community of **{label}**: {named(community.members)}"
        )
    base = Mark.NODE if node is None else Mark.OUTSIDE
    return Picture(elements.example_scene(base, layers), elements.note_click)
