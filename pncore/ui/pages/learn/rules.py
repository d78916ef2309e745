"""The chapters on what a core is: two layers, at least p friends, fewer than n foes."""

import numpy as np
import streamlit as st

from pncore.analysis.lesson.board import Board
from pncore.common import words
from pncore.ui.pages.learn import elements
from pncore.ui.pages.learn.elements import EXAMPLE, N, P, Picture, named
from pncore.ui.widgets.graph_view import layer_switch
from pncore.viz.marks import Mark


def two_layers() -> Picture:
    st.markdown(
        f"In a signed network two people can be :blue[**friends**] or :red[**foes**]. These "
        f"{EXAMPLE.node_count} have {EXAMPLE.positive.edge_count} friendships and "
        f"{EXAMPLE.negative.edge_count} feuds. Think of two layers over the same nodes. "
        "We look for a large set with many friendships and few feuds inside."
    )
    split = layer_switch()
    node, foes = elements.clicked(), EXAMPLE.negative.degrees()
    elements.task(
        "Click the node that has the most foes.",
        solved=node is not None and foes[node] == foes.max(),
        answer=f"Yes: {named(foes == foes.max())}, with {words.count(int(foes.max()), 'foe')}.",
    )
    if node is not None:
        for title, layer in (("Friends", EXAMPLE.positive), ("Foes", EXAMPLE.negative)):
            st.markdown(f"{title} of **{EXAMPLE.labels[node]}**: {named(layer.neighbours(node))}.")
    return Picture(elements.example_scene(Mark.NODE, [], node), elements.note_click, split)


def p_core() -> Picture:
    st.markdown(
        "The first rule: **every member has at least p friends in the set**. Whoever has fewer "
        "must go, which costs others a friend, and so on in waves. What remains is the **p-core**. "
        "The order does not matter, so this part is easy."
    )
    notes = elements.notes()
    p = elements.pick("p", elements.useful_p(), P, on_change=lambda: notes.update(waves=0))
    trace, waves = Board(EXAMPLE, p, N).trace, notes.get("waves", 0)
    gone = (trace.step == 0) & (trace.wave <= waves)
    short = (trace.step == 0) & (trace.wave == waves + 1)
    elements.task(
        "Find a p at which somebody has too few friends, and peel until nobody has.",
        solved=waves > 0 and not short.any(),
        answer=f"In {words.count(waves, 'wave')}, {int(gone.sum())} of {EXAMPLE.node_count} fell, "
        f"though only {int((trace.wave == 1).sum())} were short of friends at first.",
    )
    if short.any():
        st.markdown(f"Fewer than {words.count(p, 'friend')}: {named(short)}.")
        st.button("Peel this wave", type="primary", on_click=lambda: notes.update(waves=waves + 1))
    else:
        st.markdown(f"The {p}-core has {words.count(int((~gone).sum()), 'node')}.")
    layers = [
        (gone, Mark.GHOST, "peeled"),
        (short, Mark.SHORT, f"fewer than {words.count(p, 'friend')}"),
    ]
    return Picture(elements.example_scene(Mark.NODE, list(layers)))


def fewer_than_n() -> Picture:
    st.markdown(
        "The second rule: **every member has fewer than n foes in the set**. A node with n or "
        "more is a **key node**. A set that keeps both rules is **valid**, and a largest valid "
        "set is a **(p,n)-core**."
    )
    n = elements.pick("n", elements.useful_n(), N)
    board = Board(EXAMPLE, P, n)
    most = int(board.foes.max())
    elements.task(
        "Find the smallest n at which there is no key node.",
        solved=n == most + 1,
        answer=f"{named(board.foes == most)} has {words.count(most, 'foe')}, and that must be "
        f"*fewer than* n. So it takes n = {most + 1}, not {most}.",
    )
    keys = [f"{EXAMPLE.labels[v]} has {board.foes[v]}" for v in np.flatnonzero(board.keys)]
    st.markdown(f"With n = {n}, too many foes: {words.listing(keys) or 'nobody'}.")
    if keys:
        st.markdown("Now there is a choice: remove the key node, or some of its foes?")
    layer = (board.keys, Mark.KEY, f"key node ({n}+ foes)")
    return Picture(elements.example_scene(Mark.NODE, [layer]))
