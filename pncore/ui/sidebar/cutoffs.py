"""These controls say who counts as a friend or a foe: two cut-offs, and the rules behind them."""

from functools import partial

import streamlit as st

from pncore.common import words
from pncore.common.arrays import Floats
from pncore.graph import SignedGraph
from pncore.metadata.annotated import scores_of
from pncore.scores.histogram import edge_counts, histogram, judged_values
from pncore.scores.network import has_cutoffs
from pncore.scores.signing import CONFLICT_RULES
from pncore.scores.table import Scores
from pncore.scores.words import judged_noun, number
from pncore.ui.sidebar.slider import Thumb, bar_slider
from pncore.ui.state import scope, signing
from pncore.ui.state.keys import (
    CONFLICTS,
    CUTOFF_BOX,
    CUTOFFS_ARE_OPEN,
    FOE_AT,
    FRIEND_AT,
    LEVEL,
    MUTUAL,
    STEP,
)
from pncore.ui.state.scope import Scope
from pncore.viz import marks

_PARAMETERS = {1: FRIEND_AT, -1: FOE_AT}


def is_at_hand(part: Scope) -> bool:
    """Whether the controls stand outside the fold: there is more than a sign, or a rule acts."""
    return has_cutoffs(part.opened.graph) or has_cutoffs(part.whole.graph) or part.is_resigned


def cutoff_box(part: Scope) -> None:
    """The histogram with its two thumbs, and under it the way to the other choices."""
    scores, opened = scores_of(part.whole.graph), scores_of(part.opened.graph)
    if scores is None or opened is None:
        return
    with st.container(key="cutoffs", gap=None):
        if has_slider := has_cutoffs(part.opened.graph) or has_cutoffs(part.whole.graph):
            _slider(part)
        with st.container(horizontal=True, horizontal_alignment="distribute", wrap=False, gap=None):
            title = judged_noun(scores).capitalize() if has_slider else "Signs"
            more = st.popover(
                title + (", mutual" if scores.signing.mutual else ""),
                type="tertiary",
                key=CUTOFFS_ARE_OPEN.name,
                on_change="rerun",
            )
            if scores.signing != signing.laid_out_at(opened):
                st.button(
                    "New layout",
                    type="tertiary",
                    icon=":material/refresh:",
                    on_click=signing.lay_out_anew,
                )
    if more.open:
        with more:
            if has_slider:
                _exact_cutoffs(scores)
            rule_boxes(part)
            if part.is_resigned:
                st.button("As it was opened", icon=":material/undo:", on_click=signing.reset)


def rule_boxes(part: Scope) -> None:
    """The conflict rule and mutuality, where they can change the network."""
    scores, opened = scores_of(part.whole.graph), scores_of(part.opened.graph)
    if scores is None or opened is None:
        return
    rules = signing.rules_for(opened)
    if opened.is_contested or scores.signing.conflicts != opened.signing.conflicts:
        st.selectbox(
            "Of a pair's rows, keep",
            rules,
            format_func=lambda rule: f"{rule}: {CONFLICT_RULES[rule]}",
            filter_mode=None,
            **CONFLICTS.bind(scores.signing.conflicts, clears=[STEP, LEVEL]),
        )
    if scores.signing.mutual or (opened.is_reciprocal and not opened.is_symmetric):
        st.toggle(
            "Mutual friends only",
            help="Friends need both directions to be positive. Either direction makes foes.",
            **MUTUAL.bind(scores.signing.mutual, clears=[STEP, LEVEL]),
        )


def _slider(part: Scope) -> None:
    graph = scope.scored(part)
    scores = scores_of(graph)
    assert scores is not None
    now = scores.signing
    rows = graph if part.period else (part.opened, part.where)
    judged = (rows, now.combines and (now.conflicts, now.mutual))
    values = scope.kept("judged values", judged, lambda: judged_values(scores))
    stops, counts, thumbs = scope.kept("thumbs", graph, lambda: _thumbs(graph, scores, values))
    unit = "pair" if now.combines or not scores.is_directed else "score"
    tips = [
        f"{judged_noun(scores).capitalize()} {number(stop)}: {words.count(count, unit)}"
        for stop, count in zip(stops, counts, strict=True)
    ]
    bar_slider("slider_cutoffs", stops, thumbs, subject=part.whole.id, heights=counts, tips=tips)


def _thumbs(
    graph: SignedGraph, scores: Scores, values: Floats
) -> tuple[list[float], list[int], list[Thumb]]:
    """The stops, their bars, and each thumb with the number of edges that it gives at each stop."""
    cutoffs = scores.signing.cutoffs
    found = histogram(values, cutoffs)
    stops, thumbs = found.stops.tolist(), []
    for place, sign, noun, layer, colour in zip(
        found.thumbs(cutoffs),
        (-1, 1),
        ("foe", "friend"),
        (graph.negative, graph.positive),
        (marks.NEGATIVE, marks.POSITIVE),
        strict=True,
    ):
        counts = edge_counts(scores, values, found.stops, sign).tolist()
        reach, beyond = ("from", "above") if sign > 0 else ("up to", "below")
        texts = [
            f"{words.count(count, noun)}\n{reach} {number(stop)}"
            for count, stop in zip(counts, stops, strict=True)
        ]
        at, is_strict = cutoffs.side(sign)
        if is_strict and counts[place] != layer.edge_count:
            texts[place] = f"{words.count(layer.edge_count, noun)}\n{beyond} {number(at)}"
        name = f"{noun}s: {reach} this {judged_noun(scores)}"
        thumbs.append(Thumb(name, stops[place], partial(_move, sign), texts, colour))
    return stops, found.counts.tolist(), thumbs


def _move(sign: int, value: float) -> None:
    _PARAMETERS[sign].set(f"{value:.12g}")
    STEP.clear()
    LEVEL.clear()


def _exact_cutoffs(scores: Scores) -> None:
    """Boxes for cut-offs between the slider's stops."""
    cutoffs = scores.signing.cutoffs

    def store(sign: int) -> None:
        value = CUTOFF_BOX.of(sign).get()
        if value is not None and sign * (value - cutoffs.side(-sign)[0]) > 0:
            _move(sign, value)
        else:
            st.toast("The cut-off for friends must be above that for foes.")

    for place, sign, label in zip(
        st.columns(2), (-1, 1), ("Foes up to", "Friends from"), strict=True
    ):
        (at, is_strict), key = cutoffs.side(sign), CUTOFF_BOX.of(sign)
        key.set(None if is_strict else at)
        place.number_input(
            label,
            value=None,
            format="%g",
            placeholder=f"{'above' if sign > 0 else 'below'} {number(at)}",
            key=key.name,
            on_change=store,
            args=[sign],
        )
