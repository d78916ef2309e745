"""The controls that choose what is shown: the filter, the period and the colouring."""

import streamlit as st

from pncore.common import words
from pncore.errors import PncoreError
from pncore.metadata import filters
from pncore.metadata.annotated import attributes_of
from pncore.metadata.columns import colourable
from pncore.ui.state import scope
from pncore.ui.state.keys import COLOUR, CORE_NUMBER, LEVEL, PERIOD, STEP, WHERE
from pncore.ui.state.networks import Network
from pncore.ui.state.scope import Scope
from pncore.ui.text import escape


def filter_box(part: Scope) -> None:
    graph = part.whole.graph
    if not attributes_of(graph).columns:
        return
    st.multiselect(
        f"Filter: {_share(part.filtered, part.whole)}" if part.where else "Filter",
        list(dict.fromkeys([*filters.choices(graph), *part.where])),
        placeholder="All nodes",
        accept_new_options=True,
        select_all=False,
        help="Solve on the nodes that match. Values of one attribute are alternatives. "
        "You can also type `party!=Green`, `age=30..40`, or `age=` for an empty cell.",
        **WHERE.bind(list(part.where), clears=[STEP, LEVEL]),
    )


def period_box(part: Scope) -> None:
    if not scope.has_times(part.filtered):
        return
    try:
        names = scope.periods(part.filtered)
    except PncoreError as error:
        st.caption(escape(f"No period can be chosen. {error}"))
        return
    st.selectbox(
        "Period",
        names,
        index=None,
        placeholder="All time",
        help="The network as it stood in one period. The Timeline page says how time is cut.",
        **PERIOD.bind(part.period, clears=[STEP, LEVEL]),
    )


def show_scope(part: Scope) -> None:
    """Say over the page what is left out. It shows while the sidebar is out of sight."""
    cuts = [*part.where, *filter(None, [part.period])]
    if cuts:
        with st.container(key="scope", horizontal=True, vertical_alignment="center"):
            line = f"{_share(part.network, part.whole)}: {', '.join(cuts)}"
            st.caption(f":material/filter_alt: {escape(line)}", width="content")
            st.button("Show all", type="tertiary", on_click=_show_all)


def _show_all() -> None:
    for parameter in (WHERE, PERIOD, STEP, LEVEL):
        parameter.clear()


def _share(part: Network, whole: Network) -> str:
    return f"{part.graph.node_count:,} of {words.count(whole.graph.node_count, 'node')}"


def has_colours(network: Network) -> bool:
    return bool(colourable(attributes_of(network.graph)))


def colour(network: Network) -> str | None:
    return COLOUR.get(_colourings(network)) or None


def colour_box(network: Network, chosen: str | None) -> None:
    st.selectbox(
        "Colour by",
        _colourings(network),
        index=None,
        placeholder="Membership",
        filter_mode=None,
        **COLOUR.bind(chosen),
    )


def _colourings(network: Network) -> list[str]:
    return list(dict.fromkeys([*colourable(attributes_of(network.graph)), CORE_NUMBER]))
