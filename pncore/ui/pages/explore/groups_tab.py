"""This tab gives the map as two tables: its groups, and the edges between them."""

from dataclasses import replace
from functools import partial

import numpy as np
import streamlit as st

from pncore.analysis.structure.groups import modularity
from pncore.common import words
from pncore.interop.recipes import Call
from pncore.result import Result
from pncore.ui.pages.explore import places, rows, toolbar
from pncore.ui.pages.explore.places import Place
from pncore.ui.sidebar import Settings
from pncore.ui.state import cache, maps
from pncore.ui.state.maps import NamedMap
from pncore.ui.widgets.reproduce import show_code

WHAT_A_GROUP_IS = "Groups divide the network by friendship. Unlike the core, they ignore p and n."


def show_groups(result: Result, place: Place, settings: Settings) -> None:
    named = place.map or maps.network_map(result.graph)
    place, layout = replace(place, map=named), named.layout
    groups, bands = layout.groups.tolist(), layout.bands
    on_map = layout.disc_of >= 0
    members = np.bincount(layout.disc_of[(result.core_of > 0) & on_map], minlength=len(groups))

    def group_row(disc: int) -> rows.Row:
        figures = layout.sizes[disc], members[disc], *layout.edge_counts[:, disc, disc]
        return named.title(groups[disc]), partial(places.open_groups, place, groups[disc]), figures

    def band_row(i: int) -> rows.Row:
        pair = groups[bands.first[i]], groups[bands.second[i]]
        title = " ↔ ".join(map(named.title, pair))
        figures = bands.friendships[i], bands.hostilities[i]
        return title, partial(places.open_groups, place, *pair), figures

    toolbar.show_trail(result.graph, place.trail[: len(place.map_path) + 1])
    st.markdown(_summary(named))
    left, right = st.columns(2, gap="medium")
    with left:
        in_core = "In a core" if len(result.cores) > 1 else "In the core"
        header = ("Group", "Nodes", in_core, "+ inside", "− inside")
        rows.button_table("groups", header, len(groups), group_row)
        if named.categories is None and not place.map_path and not _is_outdated(named):
            show_code(settings, lambda: Call("groups", "find_groups", "groups"))
    with right:
        rows.button_table("bands", ("Between groups", "+", "−"), len(bands.first), band_row)


def _is_outdated(named: NamedMap) -> bool:
    return named.placed.fingerprint != named.graph.fingerprint


def _summary(named: NamedMap) -> str:
    graph, partition = named.graph, named.partition

    def measure() -> tuple[int, float]:
        on_map = partition >= 0
        numbers, membership = np.unique(partition[on_map], return_inverse=True)
        return len(numbers), modularity(graph.topology.subgraph(on_map), membership)

    count, value = cache.remember(graph, ("modularity", named.layout.key), measure)
    about = WHAT_A_GROUP_IS if named.categories is None else "An attribute makes these groups."
    if named.categories is None and _is_outdated(named):
        about = (
            "They were found at earlier cut-offs. *New layout*, in the sidebar, finds them anew."
        )
    return f"**{words.count(count, 'group')}, with a signed modularity of {value:.3f}.** {about}"
