"""Choose a network, or drop files to open one."""

import streamlit as st

from pncore.io.sources.files import File
from pncore.ui.library.uploads import open_files
from pncore.ui.navigation import go_to
from pncore.ui.state import drawn, link, networks
from pncore.ui.state.keys import IMPORT_WARNINGS, NETWORK, UPLOAD_COUNT
from pncore.ui.state.link import PAGE, WIDGET_IN_USE
from pncore.ui.state.network import Network
from pncore.ui.text import escape


def network_picker(network: Network) -> None:
    titles = networks.titles()
    # The browser reports its choice by title, so a drawing with another title needs another box.
    renamed = None if titles[drawn.ID] == drawn.INVITATION else titles[drawn.ID]
    widget = NETWORK.bind(network.id, choices=renamed, then=link.leave_network)
    st.selectbox(
        "Network",
        titles,
        format_func=lambda name: titles.get(name, name),
        help=escape(network.about) or None,
        **widget,
    )
    is_blank = network.id == drawn.ID and not network.graph.node_count
    if is_blank and WIDGET_IN_USE.get() == widget["key"] and PAGE.get() != "Explore":
        go_to("Explore")
    dropped = st.file_uploader(
        "Open a network, with its node table if it has one",
        accept_multiple_files=True,
        key=f"upload_{UPLOAD_COUNT.get()}",
        label_visibility="collapsed",
    )
    if dropped:
        warnings = open_files([File(file.name, file.getvalue()) for file in dropped])
        # A fresh key empties the uploader.
        UPLOAD_COUNT.set(UPLOAD_COUNT.get() + 1)
        if warnings is None:
            go_to("Data")
        else:
            IMPORT_WARNINGS.set(warnings)
        st.rerun()
