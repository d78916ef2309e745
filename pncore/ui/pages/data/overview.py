"""The current network: its statistics, charts, attributes, import report and downloads."""

from collections.abc import Mapping
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from pncore import measures
from pncore.common.arrays import Ints
from pncore.graph import SignedGraph
from pncore.interop.recipes import Call
from pncore.io import Imported
from pncore.io.writers.export import FORMATS, GRAPH_FORMATS, Format, export_graph, nodes_csv
from pncore.metadata import columns
from pncore.metadata.annotated import attributes_of
from pncore.ui import frame, text
from pncore.ui.library import draft
from pncore.ui.library.draft import Draft
from pncore.ui.pages.data import report
from pncore.ui.pages.data.guesses import offer_advice, show_choices, show_guesses
from pncore.ui.pages.data.library import workspace_button
from pncore.ui.sidebar import Settings
from pncore.ui.state import jobs
from pncore.ui.state.network import Network
from pncore.ui.text import escape
from pncore.ui.widgets.reproduce import show_code
from pncore.viz.charts.distributions import coreness_chart, degree_chart

_CHART_HEIGHT = 280
_NODE_TABLE = Format("nodes", "Nodes (CSV)", ".nodes.csv", "text/csv")


def show_overview(settings: Settings) -> None:
    network, imported = settings.network, settings.whole.origin
    follow = None if Draft.of(settings.whole).is_finished else partial(_reread, settings.whole)
    _toolbar(settings)
    if network.about:
        st.caption(escape(network.about))
    if not network.is_sample:
        report.show_warnings(imported.report)
        if follow:
            offer_advice(imported.report.warnings, follow)
    is_import = bool(imported.report.format) and not network.is_sample
    _statistics(network, settings.problem.p)
    if is_import and (imported.report.guesses or follow):
        st.subheader("How it was read", anchor=False)
        show_choices(imported.options, follow)
        show_guesses(imported.report.guesses, follow)
    places = st.columns(2 if is_import else 1, gap="large")
    with places[0]:
        _attributes(network)
    if is_import:
        with places[1]:
            st.subheader("Import report", anchor=False)
            report.show_report(imported.report)


def _reread(network: Network, options: Mapping[str, Any]) -> None:
    """Read the network again with these options too. If that fails, the Import section says why."""
    again = Draft.of(network)
    again.follow(options)
    outcome = again.read()
    if isinstance(outcome, Imported):
        again.open(outcome)
    else:
        draft.begin(again)


def _toolbar(settings: Settings) -> None:
    whole = settings.whole
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.subheader(escape(settings.network.title), anchor=False, width="stretch")
        st.button(
            "Change how it is read" if whole.origin.files else "Names and node table",
            on_click=lambda: draft.begin(Draft.of(whole)),
        )
        _downloads(settings.network)
        show_code(settings, lambda: Call("info"))
        if st.button("Explore its core", type="primary"):
            frame.go_to("Explore")


def _attributes(network: Network) -> None:
    attributes = attributes_of(network.graph)
    st.subheader("Names and attributes", anchor=False)
    if not attributes.columns:
        st.caption(
            "None. Drop a table of who is who on the sidebar, for names, colours and filters."
        )
        return
    kinds = {attributes.display_name or "": "display name", **columns.colourable(attributes)}
    rows = [
        (name, kinds.get(name, "text"), columns.summary(attributes, name))
        for name in attributes.columns
    ]
    report.show_table(pd.DataFrame(rows, columns=["Attribute", "Kind", "Values"]), hide_index=True)


def _statistics(network: Network, p: int) -> None:
    graph = network.graph

    def measure(bare: SignedGraph, _: object) -> tuple[measures.Statistics, Ints]:
        return measures.statistics(bare), measures.coreness(bare.positive)

    statistics, coreness = jobs.compute(graph, ("overview",), measure, "Counting triangles")
    text.figures(
        [
            *report.size_figures(graph),
            ("maximum coreness", f"{statistics.max_coreness:,}"),
            ("triangles of friends", f"{statistics.triangles:,}"),
            ("clustering", f"{statistics.clustering:.3f}"),
        ]
    )
    if not graph.node_count:
        st.info("This network has no nodes. Add some under “Edit rows”.")
        return
    charts = {"degrees": degree_chart(graph), "coreness": coreness_chart(coreness, p)}
    for place, (key, figure) in zip(st.columns(2, gap="large"), charts.items(), strict=True):
        place.plotly_chart(figure, key=key, height=_CHART_HEIGHT, config={"displayModeBar": False})


def _downloads(network: Network) -> None:
    with st.popover("Download", icon=":material/download:"):
        workspace_button(network.id, "Workspace (.pncore)")
        graph = network.graph
        files = [(FORMATS[name], partial(export_graph, graph, name)) for name in GRAPH_FORMATS]
        if attributes_of(graph).columns:
            files.insert(1, (_NODE_TABLE, partial(nodes_csv, graph)))
        for form, make in files:
            name = f"network{form.suffix}"
            st.download_button(
                form.title, make, name, form.mime, on_click="ignore", width="stretch"
            )
