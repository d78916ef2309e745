"""This chapter shows where signs come from, with a parliament's votes and a cut-off."""

from functools import cache

import numpy as np
import streamlit as st

from pncore.common import words
from pncore.common.arrays import Mask
from pncore.graph import SignedGraph
from pncore.io.samples import sample_graph
from pncore.metadata.annotated import attributes_of, scores_of
from pncore.scores.network import with_signing
from pncore.scores.signing import Cutoffs, Signing
from pncore.solvers.runner import solve
from pncore.ui.pages.learn import elements
from pncore.ui.pages.learn.elements import Picture
from pncore.ui.state.keys import PICKED
from pncore.viz.marks import Mark
from pncore.viz.scenes.scene import Scene, paint

SAMPLE = "parliament"
SEATS, P, N, FRIEND_AT = 4, 2, 1, 0.8
FOES_AT = (0.2, 0.25, 0.3, 0.35, 0.4, 0.45, 0.5, 0.55, 0.6, 0.65, 0.7)


@cache
def network_at(foe_at: float) -> tuple[SignedGraph, Mask]:
    """Return the first members of each party with this cut-off for foes, and their core."""
    whole = with_signing(sample_graph(SAMPLE), Signing(Cutoffs.of(FRIEND_AT, foe_at)))
    graph = whole.subgraph(np.array([int(name.split()[1]) <= SEATS for name in whole.labels]))
    return graph, solve(graph, P, N, "exact").members


def from_votes() -> Picture:
    scores = scores_of(sample_graph(SAMPLE))
    assert scores is not None
    assert scores.profiles is not None
    st.markdown(
        f"Data seldom says *friend* or *foe*. These made-up members have only voted, "
        f"{scores.profiles.item_count} times. Each pair gets a **score**: the share of its votes "
        f"on which it agreed. Two **cut-offs** then give the signs. Here friends agree on "
        f"{FRIEND_AT:.0%} or more, and each member of the core needs "
        f"{words.rule(P, N)}. Who counts as a foe is your choice."
    )
    foe_at = st.select_slider(
        "Foes agree on at most",
        FOES_AT,
        format_func="{:.0%}".format,
        key=PICKED.of("origins", "foe_at").name,
    )
    graph, core = network_at(foe_at)
    parties = attributes_of(graph).columns["party"]
    inside = dict(zip(*np.unique(parties[core], return_counts=True), strict=True))
    seen = elements.notes().setdefault("cores", {})
    seen.setdefault(len(inside), (foe_at, int(core.sum())))
    (lenient, most), (strict, least) = seen[max(seen)], seen[min(seen)]
    elements.task(
        "Move the cut-off until the core holds just two parties.",
        solved=min(seen) <= 2 < max(seen),
        answer=f"No vote has changed, yet the core has {most} members at {lenient:.0%} and {least} "
        f"at {strict:.0%}. So try several cut-offs, and say which you used.",
    )
    held = words.listing([f"{count} of {party}" for party, count in inside.items()]) or "nobody"
    st.markdown(f"{words.count(graph.negative.edge_count, 'pair')} of foes. Core: {held}.")
    places = elements.places(network_at(FOES_AT[3])[0])
    codes = paint(graph, Mark.REMOVED, [(core, Mark.MEMBER)])
    legend = {Mark.MEMBER: "in the core", Mark.REMOVED: "left out"}
    return Picture(Scene(graph, places, np.ones(graph.node_count, np.bool_), codes, legend=legend))
