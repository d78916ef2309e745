"""This tab sets the balance of the core beside that of its network."""

from functools import partial

import numpy as np
import streamlit as st

from pncore.analysis.structure.balance import TRIANGLE_KINDS, Balance
from pncore.analysis.structure.groups import best_known
from pncore.common import words
from pncore.interop.recipes import Call
from pncore.result import Result
from pncore.ui import text
from pncore.ui.pages.explore import findings, places
from pncore.ui.sidebar import Settings
from pncore.ui.state import solving
from pncore.ui.state.keys import SIDES
from pncore.ui.widgets.reproduce import show_code
from pncore.viz.charts.balance import triangle_chart

_MEANING = (
    "A triangle is balanced if it has no negative edge, or two. The frustration is the least "
    "number of edges that go against a split into two sides: positive across, or negative within."
)


def show_balance(result: Result, settings: Settings) -> None:
    with st.container(key="balance_waits"):
        parts = ("network", "core") if result.size else ("network",)
        found = {of: findings.balance(result, of) for of in parts}
    st.markdown(f"**{_headline(found)}**")
    chart, table = st.columns([1, 1.15], gap="medium")
    with chart:
        if any(one.triangle_balance is not None for one in found.values()):
            figure = triangle_chart({of.title(): one.triangles for of, one in found.items()})
            st.plotly_chart(figure, config={"displayModeBar": False})
        st.caption(_MEANING)
    with table:
        columns = [_figures(result, of, one) for of, one in found.items()]
        lines = [(name, *(column[name] for column in columns)) for name in columns[0]]
        text.table(("", *map(str.title, found)), lines)
        with st.container(horizontal=True):
            for of, one in found.items():
                if one.on_side.any():
                    st.button(f"Draw the {of}'s sides", on_click=partial(_draw_sides, result, of))
            show_code(settings, lambda: Call("balance", "balance", "balance"))
        if any(one.interrupted for one in found.values()):
            solving.offer_to_run_again(*(f"balance of the {of}" for of in found))


def _headline(found: dict[str, Balance]) -> str:
    shares = [
        f"The {of} has no triangle."
        if one.triangle_balance is None
        else f"{words.percent(one.triangle_balance, 1).capitalize()} of the {of}'s triangles are "
        "balanced."
        for of, one in found.items()
    ]
    return " ".join(shares)


def _figures(result: Result, of: str, found: Balance) -> dict[str, str]:
    graph, share = result.graph, found.triangle_balance
    nodes = np.flatnonzero(result.members) if of == "core" else np.arange(graph.node_count)
    smaller, larger = nodes[found.on_side], nodes[~found.on_side]
    return {
        **{
            name.capitalize(): f"{found.triangles[kind]:,}" for kind, name in TRIANGLE_KINDS.items()
        },
        "Balanced triangles": "–" if share is None else words.percent(share, 1),
        "With random signs, about": "–" if share is None else f"{found.chance_balance:.1%}",
        "Frustration": f"{found.frustration:,} ({'proven' if found.optimal else 'best found'})",
        "Lower bound": f"{found.frustration_bound:,}",
        "Share of the edges": words.percent(found.frustration / max(found.graph.edge_count, 1), 1),
        "Nodes on the two sides": f"{len(larger):,} and {len(smaller):,}",
        **{
            f"Best known on the {name}": words.listing(
                graph.names[best_known(graph, side, 2)].tolist()
            )
            or "–"
            for name, side in (("larger", larger), ("smaller", smaller))
        },
    }


def _draw_sides(result: Result, of: str) -> None:
    places.go(result.graph)
    SIDES.set(of)
