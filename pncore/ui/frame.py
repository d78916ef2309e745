"""What every page shares: set-up, navigation, the sidebar and notices.

Each page calls `open_page` itself, since a link to a page on a fresh server never runs `app.py`.
"""

from pathlib import Path

import streamlit as st

from pncore.io import Imported
from pncore.ui import components, hosts, startup
from pncore.ui.library import views
from pncore.ui.library.uploads import understood
from pncore.ui.navigation import PAGES as PAGES
from pncore.ui.navigation import go_to as go_to
from pncore.ui.navigation import show_links
from pncore.ui.sidebar import Settings, selection, sidebar, solver
from pncore.ui.state import browser, jobs, link, networks
from pncore.ui.state.keys import IMPORT_WARNINGS, LAST_VIEW
from pncore.ui.text import escape
from pncore.ui.wording import for_page

_WEB = Path(__file__).parent / "web"
_LOGO, _ICON = ((_WEB / name).read_text(encoding="utf-8") for name in ("logo.svg", "icon.svg"))


def open_page(page: str) -> Settings:
    st.set_page_config(
        f"{page} · pncore", page_icon=_ICON, layout="wide", initial_sidebar_state=270
    )
    # A session without headers is a test's, and has no browser.
    if st.context.headers:
        _admit_browser()
    st.html(_WEB / "frame.css")
    st.logo(_LOGO, size="large", icon_image=_ICON)
    link.begin(page)
    navigation = st.container(key="navigation", horizontal=True, gap="xxsmall", wrap=False)
    jobs.stop_when_user_is_gone()
    settings = sidebar(page)
    with navigation:
        show_links()
        components.load_library(networks.COOKIE, networks.browser_token())
    networks.keep_for_reload()
    _stop_abandoned_work(page, settings)
    _check_nodes_in_link(settings)
    # The notices come and go. In one container they do not make the page below mount anew.
    with st.container(key="notices", gap="xsmall"):
        link.place_complaints()
        _show_upload(settings.whole.origin)
        views.view_notices()
        selection.show_scope(settings.scope)
        solver.offer_the_links_time_limit()
    link.publish()
    return settings


def _admit_browser() -> None:
    """Do what `pncore app` has done by now, and `streamlit run` has not."""
    if hosts.is_refused(st.context.headers):
        st.error(hosts.REFUSAL)
        st.stop()
    startup.begin()
    question = st.empty()
    with question:
        if not browser.recognise(components.ask_for_token):
            st.stop()
    question.empty()


def _stop_abandoned_work(page: str, settings: Settings) -> None:
    last_page, last_network = LAST_VIEW.get() or (page, settings.network.id)
    if last_network != settings.network.id:
        jobs.drop_all()
    elif last_page != page:
        # The next page most likely wants the same core, layout and colours.
        jobs.stop_all(but=("solve", "layout", "map", "core numbers"))
    LAST_VIEW.set((page, settings.network.id))


def _check_nodes_in_link(settings: Settings) -> None:
    for parameter in link.declared():
        if isinstance(parameter, link.Nodes):
            parameter.check(settings.whole.graph)


def _show_upload(imported: Imported) -> None:
    """After an upload, show its warnings, and end with one line that says what was understood."""
    if IMPORT_WARNINGS.is_set():
        warnings = IMPORT_WARNINGS.take()
        line = f"{escape(understood(imported))} The Data page has more."
        show, icon = (st.warning, "warning") if warnings else (st.info, "check_circle")
        show("  \n".join([*map(for_page, warnings), line]), icon=f":material/{icon}:")
