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
from pncore.io.writers.node_data import attribute_columns, fates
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
    table, downloads = st.columns([3, 1.25])
    with table:
        if overview is not None:
            overview()
        with st.container(horizontal=True, vertical_alignment="center"):
            st.subheader(f"Members ({result.size:,})", anchor=False, width="content")
            # The numbers are those of the sidebar's n, which a community's need not be.
            same_n = result.problem.n == settings.problem.n
            numbers = core_numbers.column_switch(settings) if same_n else None
        st.dataframe(member_table(result, numbers), hide_index=True, height=460)
        if result.size > MOST_ROWS:
            st.caption(f"The table shows the first {MOST_ROWS:,}. The downloads hold them all.")
    with downloads:
        show_downloads(answer, scene, settings)


def member_table(result: Result, numbers: CoreNumbers | None = None) -> pd.DataFrame:
    graph, members = result.graph, result.members
    nodes, display_name = np.flatnonzero(members)[:MOST_ROWS], attributes_of(graph).display_name
    of_all: dict[str, Any] = {"Node": graph.names}
    if display_name is not None:
        of_all["Label"] = graph.labels
    of_all |= {
        "Friends inside": graph.positive.degrees(members),
        "Foes inside": graph.negative.degrees(members),
        "Friends in all": graph.positive.degrees(),
        "Foes in all": graph.negative.degrees(),
        "Component": components(graph.positive, members) + 1,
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
