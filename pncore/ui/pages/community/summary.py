"""The words of the Community page: the answer in a sentence, what is proven, and the statistics."""

import html

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from pncore.common import words
from pncore.community import claims
from pncore.community.level_search import levels_of
from pncore.community.reasons import explain
from pncore.measures import statistics
from pncore.solvers.registry import ALGORITHMS
from pncore.ui import text
from pncore.ui.pages.community.shown_community import Answer
from pncore.ui.state import solving

TERMS = (
    "A **circle** is a smallest connected valid set around a node, its **community** a largest, "
    "and the **core** a largest in the whole network."
)


def show_headline(slot: DeltaGenerator, answer: Answer) -> None:
    shown = answer.shown
    if not shown.size:
        first = f"No {shown.kind} for {claims.query_names(shown)}."
        # Both kinds rest on one search for a valid set that holds the query.
        settled = shown.kind == "circle" and not shown.interrupted
        second = "No community either." if settled else ""
    else:
        other = answer.counterpart
        first, second = claims.headline(shown), claims.relation(shown, other) if other else ""
    slot.html(
        '<p class="headline" role="heading" aria-level="2" style="margin: 0; font-size: 1.2rem">'
        f"<b>{html.escape(first)}</b> {html.escape(second)}</p>"
    )


def show_verdict(answer: Answer) -> None:
    shown, is_best = answer.shown, answer.shown is answer.best
    if answer.early:
        _badge(
            f"best so far, at {answer.search.parameter} = {answer.level}: still searching", False
        )
        return
    if shown.size:
        if is_best:
            _badge(claims.level_claim(shown), shown.parameter_proven)
        _badge(claims.size_claim(shown), shown.size_proven)
    answer.proof.controls(wanted=is_best and not answer.best.optimal)


def _badge(claim: str, proven: bool) -> None:
    icon = ":material/verified:" if proven else None
    st.badge(claim, icon=icon, color="green" if proven else "orange")


def show_details(answer: Answer) -> None:
    shown = answer.shown
    with st.container():
        if answer.best.interrupted:
            solving.offer_to_run_again(shown.kind)
        if shown.result is None:
            # The stored reason is shared between users, so it has labels and not this user's names.
            easiest = levels_of(shown.problem, shown.optimised)[-1]
            why = " ".join(explain(easiest, shown.parameter_proven, shown.interrupted))
            st.warning(f"**No {shown.kind}.** {text.escape(why)}", icon=":material/info:")
            return
        rule = words.rule(shown.problem.p, shown.problem.n)
        st.markdown(f"Verified: connected, and each member has {rule} inside.")


def show_figures(answer: Answer) -> None:
    """The paper's statistics."""
    if not (shown := answer.shown).size:
        return
    of = statistics(shown.graph.topology.subgraph(shown.members))
    counts = {
        "nodes": of.nodes,
        "edges": of.positive_edges + of.negative_edges,
        "positive": of.positive_edges,
        "negative": of.negative_edges,
    }
    text.figures(
        [
            ("p, n", f"{shown.p}, {shown.n}"),
            *((name, f"{count:,}") for name, count in counts.items()),
            ("clustering", f"{of.clustering:.2f}"),
            ("triangles", f"{of.triangles:,}"),
            (f"by {ALGORITHMS[shown.algorithm].title}", words.duration(shown.seconds)),
        ]
    )
