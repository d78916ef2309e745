"""The chapters on why there is no easy answer: many optima, no nesting, and cliques."""

import numpy as np
import streamlit as st

from pncore.analysis.lesson.enumeration import largest, valid_sets
from pncore.analysis.lesson.puzzles import everyone_a_foe
from pncore.common import words
from pncore.common.arrays import Mask
from pncore.ui.pages.learn import elements
from pncore.ui.pages.learn.elements import EXAMPLE, N, Picture, named
from pncore.viz.marks import Mark

LARGE_GROUP = 1000


def _cores(p: int, n: int) -> Mask:
    return largest(valid_sets(EXAMPLE, p, n))


def many_optima() -> Picture:
    st.markdown(
        "A network has one p-core, and a stricter p-core lies inside a looser one. Neither holds "
        "for (p,n)-cores: several sets can tie for largest, and a stricter rule can let in a "
        "node that the looser rule left out. Only the *size* never grows under stricter rules."
    )
    notes = elements.notes()
    p, n = (
        elements.pick("p", elements.useful_p(), elements.useful_p()[0]),
        elements.pick("n", elements.useful_n(), N),
    )
    cores = _cores(p, n)
    shown = notes.get("turns", 0) % len(cores)
    members = cores[shown]
    newcomers = members & ~_cores(max(p - 1, 1), n).any(axis=0)
    found = notes.setdefault("found", {})
    if len(cores) > 1:
        found["tie"] = f"At ({p},{n}), {len(cores)} sets tie."
    if newcomers.any():
        found["newcomer"] = (
            f"{named(newcomers)} is in the ({p},{n})-core but in no ({p - 1},{n})-core."
        )
    elements.task(
        f"Find a tie, and a node that gets *in* when p rises ({len(found)} of 2 found).",
        solved=len(found) == 2,
        answer=" ".join(found.values()),
    )
    with st.container(horizontal=True, vertical_alignment="center"):
        which = f"Core {shown + 1} of {len(cores)}" if len(cores) > 1 else "The only core"
        st.markdown(f"{which}: {named(members)}.")
        if len(cores) > 1:
            st.button("Show the next", on_click=lambda: notes.update(turns=shown + 1))
    layers = [
        (members, Mark.MEMBER, "member"),
        (newcomers, Mark.JOINED, "in no core at the lower p"),
    ]
    return Picture(elements.example_scene(Mark.OUTSIDE, list(layers)))


def hardness() -> Picture:
    graph, notes = everyone_a_foe(EXAMPLE), elements.notes()
    k = max(k for k in range(2, graph.node_count + 1) if valid_sets(graph, k - 1, k).any())
    st.markdown(
        f"Keep the friendships, and make every pair foes as well. With n = {k}, a valid set has "
        f"at most {k} members; with p = {k - 1}, each must be a friend of all the others. That "
        "is a **clique**. A quick way to cores would be a quick way to cliques of any size, "
        "which is **NP-hard**."
    )
    group = notes.setdefault("group", set())
    chosen = graph.mask(list(group))
    friends = graph.positive.degrees(chosen)
    elements.task(
        f"Click {k} nodes that form a valid set. A second click takes a node out.",
        solved=len(group) == k and bool((friends[chosen] == k - 1).all()),
        answer=f"{named(chosen)} form a clique. It was one of {2**graph.node_count} subsets. "
        f"For {LARGE_GROUP:,} nodes that number has {len(str(2**LARGE_GROUP))} digits. That is "
        "why we use heuristics, and why a proof takes longer than an answer.",
    )
    lines = [
        f"- {graph.labels[v]}: {words.count(int(friends[v]), 'friend')}"
        f" and {words.count(len(group) - 1, 'foe')} in the set"
        for v in np.flatnonzero(chosen)
    ]
    st.markdown("\n".join(lines))
    scene = elements.example_scene(Mark.NODE, [(chosen, Mark.CHOSEN, "in your set")], graph=graph)
    return Picture(scene, lambda node, _: group.symmetric_difference_update({node}), split=True)
