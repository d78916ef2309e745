"""The Edit section: a network as a table of edges, and the ways to the board."""

import numpy as np
import pandas as pd
import streamlit as st

from pncore.errors import PncoreError
from pncore.graph import SignedGraph
from pncore.io.sketch import Sketch, can_sketch
from pncore.io.writers.graph_files import lone_nodes, signed_edges
from pncore.metadata.annotated import with_attributes_of
from pncore.ui import frame, text
from pncore.ui.pages.data import report, sections
from pncore.ui.state import drawn, networks
from pncore.ui.state.keys import EDITOR_VERSION, TAB
from pncore.ui.state.network import Network
from pncore.ui.text import escape

MOST_ROWS = 3000
_SIGNS = {1: "positive", -1: "negative"}
_PEN = ":material/draw:"
_EDITED, _ABOUT = " (edited)", "Edited as a table."


def show_editor(network: Network) -> None:
    graph = network.graph
    if (rows := graph.edge_count + len(lone_nodes(graph))) > MOST_ROWS:
        st.info(
            f"{escape(network.title)} has {rows:,} rows, and the editor holds {MOST_ROWS:,}. "
            "Download its edges under “This network”, change them in a spreadsheet and import them."
        )
        _offer_the_board(graph)
        return
    table, side = st.columns([3, 2], gap="large")
    version = EDITOR_VERSION.get()
    edited = table.data_editor(
        edge_rows(graph),
        key=f"editor_{network.id}_{version}",
        num_rows="dynamic",
        hide_index=True,
        height=540,
        column_config={
            "Sign": st.column_config.SelectboxColumn(
                options=list(_SIGNS.values()), default="positive"
            )
        },
    )
    with side:
        st.subheader(escape(network.title), anchor=False)
        st.markdown(
            "Double-click a cell to change it, and add edges in the last row. To delete rows, tick "
            "them on the left and press Delete. A row with one name is a node without edges."
        )
        _offer_to_save(network, edited)
        _offer_the_board(graph)


def _offer_the_board(graph: SignedGraph) -> None:
    with st.container(horizontal=True):
        if graph.node_count and can_sketch(graph) and st.button("Draw on it", icon=_PEN):
            TAB.set(drawn.EDIT)
            frame.go_to("Explore")
        if st.button("Draw a new network", icon=_PEN):
            networks.choose(drawn.ID)
            drawn.draw(Sketch())
            frame.go_to("Explore")


def edge_rows(graph: SignedGraph) -> pd.DataFrame:
    source, target, sign = signed_edges(graph)
    alone = lone_nodes(graph)
    blanks = [""] * len(alone)
    columns = {
        "From": graph.labels[np.append(source, alone)],
        "To": [*graph.labels[target], *blanks],
        "Sign": [*map(_SIGNS.get, sign.tolist()), *[None] * len(alone)],
    }
    return pd.DataFrame(columns, dtype="str")


def edited_graph(rows: pd.DataFrame, original: SignedGraph) -> SignedGraph:
    """Newly typed labels lose their stray spaces. Those of the original stay as they are."""
    layers: dict[str, list[list[str]]] = {name: [] for name in _SIGNS.values()}
    nodes = []
    for number, (*cells, sign) in enumerate(rows.fillna("").itertuples(index=False), 1):
        ends = list(filter(None, (cell if cell in original else cell.strip() for cell in cells)))
        nodes += ends
        if len(ends) == 2 and sign not in layers:
            raise PncoreError(f"Row {number}, from {ends[0]} to {ends[1]}, needs a sign.")
        if len(ends) == 2:
            layers[sign].append(ends)
    graph = SignedGraph.from_edges(layers["positive"], layers["negative"], nodes)
    return with_attributes_of(original, graph)


def _offer_to_save(network: Network, rows: pd.DataFrame) -> None:
    try:
        graph = edited_graph(rows, network.graph)
    except PncoreError as error:
        sections.show_error(error)
        return
    text.figures(report.size_figures(graph))
    if graph.fingerprint == network.graph.fingerprint:
        return
    # The first edit makes a copy, and later ones change that copy.
    is_copy = network.about == _ABOUT
    with st.container(horizontal=True):
        saved = st.button("Save" if is_copy else "Save as a copy", type="primary")
        st.button("Undo all", on_click=_undo_all)
    title, replaces = (network.title, network.id) if is_copy else (network.title + _EDITED, "")
    if saved and sections.open_network(title, graph, about=_ABOUT, replaces=replaces):
        st.rerun()


def _undo_all() -> None:
    EDITOR_VERSION.set(EDITOR_VERSION.get() + 1)
