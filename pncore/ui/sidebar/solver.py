"""The controls that say what to solve, and how."""

import streamlit as st

from pncore.common import words
from pncore.solvers.registry import ALGORITHMS
from pncore.ui.sidebar.slider import Thumb, bar_slider
from pncore.ui.state.keys import (
    AGREED_TIME_LIMIT,
    ALGORITHM,
    EFFORT,
    RADIUS,
    SEED,
    SLIDER_ENDS,
    TIME_LIMIT,
    N,
    P,
)
from pncore.ui.state.scope import Scope


def constraints(scope: Scope) -> tuple[int, int]:
    most_p, most_n = _slider_ends(scope)
    p, n = P.get(most=most_p, default=scope.whole.p), N.get(most=most_n, default=scope.whole.n)
    P.set(p)
    N.set(n)
    for name, parameter, value, stops in (
        ("p: at least this many friends", P, p, range(1, most_p + 1)),
        ("n: fewer than this many foes", N, n, _stops(most_n, n)),
    ):
        thumb = Thumb(name, value, parameter.set)
        bar_slider(f"slider_{parameter.name}", stops, [thumb], subject=scope.whole.id)
    st.caption(f"Every core member has {words.rule(p, n)} inside.")
    return p, n


def _slider_ends(scope: Scope) -> tuple[int, int]:
    """One past the largest useful value, so that the core can be seen to vanish.

    Within a network the ends never draw in, so no filter or period can dislodge p or n.
    """
    most_p, most_n = SLIDER_ENDS.get().get(scope.whole.id, (5, 5))
    for network in {scope.whole, scope.network}:
        most_p = max(most_p, network.max_coreness + 1)
        most_n = max(most_n, int(network.graph.negative.degrees().max(initial=0)) + 1)
    SLIDER_ENDS.set({scope.whole.id: (most_p, most_n)})
    return most_p, most_n


def _stops(most: int, current: int) -> tuple[int, ...]:
    """Every value up to 30, then growing steps: one hub's many foes must not squeeze the slider."""
    growing = (round(30 * 1.25**i) for i in range(80))
    values = {*range(1, 31), *growing, most, current}
    return tuple(sorted(value for value in values if value <= most))


def algorithm_box() -> str:
    algorithm = ALGORITHM.get()
    with st.container():
        st.selectbox(
            "Algorithm",
            ALGORITHMS,
            format_func=lambda name: ALGORITHMS[name].title,
            help="  \n".join(f"**{a.title}**: {a.summary}" for a in ALGORITHMS.values()),
            filter_mode=None,
            **ALGORITHM.bind(algorithm),
        )
        if ALGORITHMS[algorithm].uses_radius:
            st.slider("r: radius of the ball", 1, RADIUS.most, **RADIUS.bind(RADIUS.get()))
    return algorithm


def search_options(*, uses_effort: bool) -> None:
    if uses_effort:
        st.select_slider(
            "Search effort",
            list(EFFORT.options),
            format_func="{}×".format,
            **EFFORT.bind(EFFORT.get()),
        )
    st.number_input("Seed", 0, SEED.most, **SEED.bind(SEED.get()))
    st.select_slider(
        "Time limit of a run",
        list(TIME_LIMIT.options),
        format_func="{} s".format,
        **TIME_LIMIT.bind(TIME_LIMIT.get(), then=_agree_to_time_limit),
    )


def time_limit() -> int:
    """A link cannot start long work: beyond the default, a limit counts once the user agrees."""
    return min(TIME_LIMIT.get(), max(TIME_LIMIT.default, AGREED_TIME_LIMIT.get()))


def offer_the_links_time_limit() -> None:
    asked, granted = TIME_LIMIT.get(), time_limit()
    if asked > granted:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.caption(
                f"This link asks for runs of up to {asked // 60} minutes. "
                f"They end after {granted} s unless you allow that.",
                width="content",
            )
            st.button("Allow long runs", type="tertiary", on_click=_agree_to_time_limit)


def _agree_to_time_limit() -> None:
    AGREED_TIME_LIMIT.set(TIME_LIMIT.get())
