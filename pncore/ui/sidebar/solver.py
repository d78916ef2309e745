"""The controls that say what to solve, and how."""

import streamlit as st

from pncore.analysis.sweeps.opening import Opening, telling_setting
from pncore.common import words
from pncore.graph import SignedGraph
from pncore.io.sketch import MOST_NODES
from pncore.monitor import Monitor
from pncore.solvers.registry import ALGORITHMS, DEFAULT_ALGORITHM
from pncore.ui import startup
from pncore.ui.sidebar.slider import Thumb, bar_slider
from pncore.ui.state import drawn, jobs, solving
from pncore.ui.state.keys import (
    AGREED_TIME_LIMIT,
    ALGORITHM,
    EFFORT,
    OPENING,
    RADIUS,
    SEED,
    SLIDER_ENDS,
    TIME_LIMIT,
    N,
    P,
)
from pncore.ui.state.scope import Scope


def constraints(scope: Scope) -> tuple[int, int]:
    """Show the sliders for p and n, and return their values."""
    most_p, most_n = _slider_ends(scope)
    # A wait comes and goes. In a container it does not make the sliders mount anew.
    with st.container(key="opening_waits"):
        first_p, first_n = _first_setting(scope)
    p, n = P.get(most=most_p, default=first_p), N.get(most=most_n, default=first_n)
    P.set(p)
    N.set(n)
    values = stops(scope, n)
    for name, parameter, value in (
        ("p: at least this many friends", P, p),
        ("n: fewer than this many foes", N, n),
    ):
        thumb = Thumb(name, value, parameter.set)
        bar_slider(
            f"slider_{parameter.name}", values[parameter.name], [thumb], subject=scope.whole.id
        )
    chosen_for, opening = OPENING.get()
    with st.container(key="rule"):
        if chosen_for == scope.network.graph.fingerprint and (opening.p, opening.n) == (p, n):
            st.caption(opening.reason)
        else:
            st.caption(f"Every core member has {words.rule(p, n)} inside.")
    return p, n


def _first_setting(scope: Scope) -> tuple[int, int]:
    """The setting for a link that gives none: the network's own, or else a telling one."""
    whole = scope.whole
    if whole.has_own_setting or P.texts() or N.texts():
        return whole.p, whole.n
    # On a fresh install the search is still being compiled, and the first screen must not wait.
    search = not startup.is_compiling(DEFAULT_ALGORITHM)

    def find(bare: SignedGraph, monitor: Monitor) -> Opening:
        solving.wait_for_compiler(DEFAULT_ALGORITHM if search else startup.DRAFT, monitor)
        return telling_setting(bare, whole.p, whole.n, search=search)

    key = ("opening", whole.p, whole.n, search)
    opening = jobs.compute(scope.network.graph, key, find, "Choosing p and n")
    OPENING.set((scope.network.graph.fingerprint, opening))
    return opening.p, opening.n


def stops(scope: Scope, n: int) -> dict[str, list[int]]:
    """The values on each slider.

    Those of n grow by steps beyond 30, so that one hub's many foes do not squeeze the slider.
    """
    most_p, most_n = _slider_ends(scope)
    values = {*range(1, 31), *(round(30 * 1.25**i) for i in range(80)), most_n, n}
    return {"p": list(range(1, most_p + 1)), "n": sorted(one for one in values if one <= most_n)}


def _slider_ends(scope: Scope) -> tuple[int, int]:
    """One past the largest useful value, so that the core can be seen to vanish.

    Within a network the ends never draw in, so no cut-off, filter or period dislodges p or n.
    """
    most_p, most_n = SLIDER_ENDS.get().get(scope.whole.id, (5, 5))
    for network in {scope.opened, scope.whole, scope.network}:
        most_p = max(most_p, network.max_coreness + 1)
        most_n = max(most_n, int(network.graph.negative.degrees().max(initial=0)) + 1)
    if scope.whole.id == drawn.ID:
        # A drawing's link keeps the p and n that it had before edges were taken away.
        most_p, most_n = max(most_p, P.get(most=MOST_NODES)), max(most_n, N.get(most=MOST_NODES))
    SLIDER_ENDS.set({scope.whole.id: (most_p, most_n)})
    return most_p, most_n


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
