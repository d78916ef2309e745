"""Which section of the Data page is on view, and opening a network from any of them."""

from collections.abc import Callable
from dataclasses import dataclass

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from pncore.errors import PncoreError
from pncore.graph import SignedGraph
from pncore.io import Imported
from pncore.monitor import Monitor
from pncore.ui.state import jobs, networks
from pncore.ui.state.keys import LOADING, SECTION
from pncore.ui.widgets.switch import switch
from pncore.ui.wording import for_page

SECTIONS = {
    "network": "This network",
    "import": "Import",
    "public": "Public data sets",
    "generate": "Generate",
    "edit": "Edit rows",
    "library": "Library",
}


def section_switch() -> str:
    section = SECTION.get(SECTIONS)
    switch("Section", SECTIONS, **SECTION.bind(section))
    return section


def show_section(section: str) -> None:
    SECTION.set(None if section == SECTION.default else section)


def open_network(
    title: str,
    graph: SignedGraph,
    *,
    about: str = "",
    origin: Imported | None = None,
    replaces: str = "",
) -> bool:
    """Make the graph the current network, or say why not. Follow success with `st.rerun()`."""
    try:
        networks.add(title, graph, about=about, origin=origin, replaces=replaces)
    except PncoreError as error:
        show_error(error)
        return False
    show_section("network")
    return True


def show_error(error: PncoreError) -> None:
    st.error(for_page(error), icon=":material/error:")


@dataclass(frozen=True)
class Loading:
    """A network that is being fetched or made. It opens when it is ready."""

    title: str
    about: str
    activity: str
    stoppable: bool = False


def start_loading(loading: Loading, work: Callable[[Monitor], Imported | SignedGraph]) -> None:
    jobs.drop("loading")
    jobs.start("loading", loading, work)
    LOADING.set(loading)


def finish_loading(notices: DeltaGenerator) -> None:
    loading = LOADING.get()
    if loading is None or (job := jobs.find("loading", loading)) is None:
        return
    try:
        made = jobs.wait(job, f"{loading.activity} {loading.title}", stoppable=loading.stoppable)
    except PncoreError as error:
        made = error
    jobs.drop("loading")
    with notices:
        if isinstance(made, PncoreError):
            show_error(made)
            return
        graph, origin = (made.graph, made) if isinstance(made, Imported) else (made, None)
        if open_network(loading.title, graph, about=loading.about, origin=origin):
            st.rerun()
