"""The member table beside the downloads, as Explore and Community show them."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd
import streamlit as st

from pncore.analysis.certainty import CoreNumbers
from pncore.community import Community
from pncore.interop.answer_files import result_of
from pncore.interop.node_columns import typed
from pncore.io.writers.node_data import attribute_columns, fates, neighbours_inside
from pncore.measures import components
from pncore.metadata.annotated import attributes_of
from pncore.result import Result
from pncore.ui.sidebar import Settings
from pncore.ui.widgets import core_numbers
from pncore.ui.widgets.downloads import show_downloads
from pncore.viz.scenes.scene import Scene

# The table travels to the browser at every change.
MOST_ROWS = 100_000


def show_members_and_files(
    answer: Result | Community,
    scene: Scene,
    settings: Settings,
    overview: Callable[[], None] | None = None,
) -> None:
    """Show the table of members beside the downloads. `overview` draws what stands above it."""
    result = result_of(answer)[0]
    size = np.count_nonzero(result.core_of)
    table, downloads = st.columns([3, 1.25])
    with table:
        if overview is not None:
            overview()
        with st.container(horizontal=True, vertical_alignment="center"):
            st.subheader(f"Members ({size:,})", anchor=False, width="content")
            # The numbers are those of the sidebar's n, which a community's need not be.
            same_n = result.problem.n == settings.problem.n
            numbers = core_numbers.column_switch(settings) if same_n else None
        st.dataframe(member_table(result, numbers), hide_index=True, height=460)
        if size > MOST_ROWS:
            st.caption(f"The table shows the first {MOST_ROWS:,}. The downloads hold them all.")
    with downloads:
        show_downloads(answer, scene, settings)


def member_table(result: Result, numbers: CoreNumbers | None = None) -> pd.DataFrame:
    """Tabulate the members, core by core if the result has further ones."""
    graph, core_of, inside = result.graph, result.core_of, neighbours_inside(result)
    members, display_name = np.flatnonzero(core_of), attributes_of(graph).display_name
    nodes = members[np.argsort(core_of[members], kind="stable")][:MOST_ROWS]
    of_all: dict[str, Any] = {"Node": graph.names}
    if display_name is not None:
        of_all["Label"] = graph.labels
    if result.further is not None:
        of_all["Core"] = core_of
    parts = np.zeros_like(core_of)
    for core in result.cores:
        parts += components(graph.positive, core.members) + 1
    of_all |= {
        "Friends inside": inside["friends"],
        "Foes inside": inside["foes"],
        "Friends in all": graph.positive.degrees(),
        "Foes in all": graph.negative.degrees(),
        "Component": parts,
    }
    if result.ties is not None:
        of_all["In a largest set"] = fates(result)["ties"]
    columns = {name: values[nodes] for name, values in of_all.items()}
    if numbers is not None:
        columns["Core number"] = core_numbers.cells(numbers, nodes)
    attributes = attribute_columns(graph, [name.lower() for name in columns])
    for own_name, (name, cells) in zip(
        attributes_of(graph).columns, attributes.items(), strict=True
    ):
        if own_name != display_name:
            columns[name] = typed(cells[nodes])
    return pd.DataFrame(columns).infer_objects()
