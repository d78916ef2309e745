"""The chapter on cores in a network that changes."""

from functools import cache

import numpy as np
import streamlit as st

from pncore.analysis.timeline.cores import Timeline
from pncore.analysis.timeline.following import timeline
from pncore.common import words
from pncore.graph import SignedGraph
from pncore.io.samples import sample_graph, samples
from pncore.ui.pages.learn import elements
from pncore.ui.pages.learn.elements import Picture, named
from pncore.ui.state.keys import LESSON_YEAR
from pncore.viz.layout.ring import ring_layout
from pncore.viz.scenes.timeline import frame_scene

SAMPLE = "powers"


@cache
def _powers() -> Timeline:
    sample = samples()[SAMPLE]
    return timeline(sample_graph(SAMPLE), sample.p, sample.n)


def through_time() -> Picture:
    found = _powers()
    st.markdown(
        "Alliances change, and each year has its own core. A node leaves when it gains a foe or "
        "loses a friend, follows its friends out, or gives way to a larger set. If two sets tie, "
        "the members stay: a tie is no event. Here are Europe's great powers, each needing "
        f"{words.rule(found.p, found.n)}."
    )
    year = st.select_slider("Year", found.frames.names, key=LESSON_YEAR.name)
    period = found.period(year)
    change = found.change(period.index)
    seen = elements.notes().setdefault("found", {})
    if period.joined and period.left:
        seen["swap"] = (
            f"In {year}, {words.listing(period.joined)} takes the place of "
            f"{words.listing(period.left)}."
        )
    if period.outcome.p_core == 2 * period.size == found.graph.node_count:
        seen["tie"] = f"In {year}, two hostile camps of {period.size} tie, and the older one stays."
    elements.task(
        "Find the year in which one power replaces another in the core, and the year in which a "
        f"rival camp is complete ({len(seen)} of 2 found).",
        solved=len(seen) == 2,
        answer=" ".join(seen.values()),
    )
    reasons = [f"- **{label}** {reason}." for label, reason in period.reasons().items()]
    core = f"Core: {named(change.core, found.graph)}. {_balance(change.after)}"
    st.markdown("\n".join([core, *reasons]))
    difference = found.frames.difference(period.index)
    return Picture(frame_scene(found.graph, change, difference, ring_layout(found.graph)))


def _balance(graph: SignedGraph) -> str:
    friends, foes = (layer.matrix().toarray() * 1 for layer in (graph.positive, graph.negative))
    triangles, signed = (
        int(np.trace(np.linalg.matrix_power(ties, 3))) // 6
        for ties in (friends + foes, friends - foes)
    )
    balanced = (triangles + signed) // 2
    return f"Balanced triangles: {balanced} of {triangles}." if triangles else ""
