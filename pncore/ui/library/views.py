"""Saved views: a page and its link under a name, with a note. All networks share one list."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import NamedTuple

import streamlit as st

from pncore.io.samples import samples
from pncore.io.workspace.combining import numbered
from pncore.metadata.saved import SavedView
from pncore.ui.state import drawn, link, networks
from pncore.ui.state.browser import this_browser
from pncore.ui.state.keys import NAME_BOX, NETWORK, NOTE_BOX, OPEN_VIEW, SECTION, N, P
from pncore.ui.state.link import PAGE, WIDGET_IN_USE
from pncore.ui.text import escape

LONGEST_NAME, LONGEST_NOTE, MOST_VIEWS = 80, 2000, 500
_BUTTONS_WITHOUT_SCROLLING, _LIST_HEIGHT = 6, 210


class Listed(NamedTuple):
    network_id: str
    view: SavedView

    @property
    def key(self) -> tuple[str, str]:
        return self.network_id, self.view.name


def listed() -> list[Listed]:
    entries = this_browser().library.entries
    views = [
        Listed(network_id, view)
        for network_id in (*networks.own(), *samples(), drawn.ID)
        if (entry := entries.get(network_id))
        for view in entry.record.views
    ]
    return sorted(views, key=lambda one: one.view.position)


def save(page: str, name: str, note: str) -> None:
    """Save what is on view in the current network."""
    network_id = NETWORK.get() or ""
    passing = {NETWORK.name} if page == "Data" else {NETWORK.name, SECTION.name}
    parameters = {key: tuple(v) for key, v in link.parameters().items() if key not in passing}
    usual = f"{page}, p = {''.join(P.texts())}, n = {''.join(N.texts())}"

    def with_new_view(views: tuple[SavedView, ...]) -> tuple[SavedView, ...]:
        # Named only now, when the views that another server has saved are known too.
        unused = numbered(_one_line(name) or usual, [one.view.name for one in listed()])
        position = this_browser().library.last_position() + 1
        OPEN_VIEW.set((network_id, unused))
        return (*views, SavedView(unused, note.strip(), page, parameters, position))

    _change(network_id, with_new_view)


def edit(one: Listed, name: str, note: str) -> None:
    others = [other.view.name for other in listed() if other.key != one.key]
    _replace(
        one,
        name=numbered(_one_line(name) or one.view.name, others),
        note=note.strip()[:LONGEST_NOTE],
    )


def delete(one: Listed) -> None:
    _change(one.network_id, lambda views: tuple(v for v in views if v.name != one.view.name))


def swap(one: Listed, other: Listed) -> None:
    _replace(one, position=other.view.position)
    _replace(other, position=one.view.position)


def _replace(one: Listed, **fields: object) -> None:
    def changed(view: SavedView) -> SavedView:
        return replace(view, **fields) if view.name == one.view.name else view  # type: ignore[arg-type]

    _change(one.network_id, lambda views: tuple(map(changed, views)))


def _change(
    network_id: str, change: Callable[[tuple[SavedView, ...]], tuple[SavedView, ...]]
) -> None:
    networks.entry(network_id).change(lambda record: replace(record, views=change(record.views)))


def _one_line(name: str) -> str:
    return " ".join(name.split())[:LONGEST_NAME]


def view_form(page: str) -> None:
    """The boxes and the button that save the current view."""

    def submit() -> None:
        save(page, NAME_BOX.get(), NOTE_BOX.get())

    if len(listed()) >= MOST_VIEWS:
        st.caption(f"At most {MOST_VIEWS} views are kept. Delete some on the Data page.")
        return
    with st.form("save_view", clear_on_submit=True, border=False):
        st.text_input("Name this view", max_chars=LONGEST_NAME, key=NAME_BOX.name)
        st.text_area("Note", max_chars=LONGEST_NOTE, key=NOTE_BOX.name, height=68)
        st.form_submit_button("Save view", icon=":material/bookmark_add:", on_click=submit)


def view_buttons(scripts: Mapping[str, str]) -> None:
    """One button for each saved view. `scripts` has each page's path."""
    views, wanted = listed(), None
    with st.container(key="saved_views", gap="xxsmall"):
        if not views:
            return
        st.caption("Saved views")
        is_long = len(views) > _BUTTONS_WITHOUT_SCROLLING
        with st.container(height=_LIST_HEIGHT if is_long else "content", border=False, gap=None):
            for place, one in enumerate(views):
                name = escape(one.view.name)
                if st.button(
                    f":primary[**{name}**]" if _is_on_view(one) else name,
                    key=f"view_{place}",
                    type="tertiary",
                    icon=":material/bookmark:",
                ):
                    wanted = one
    if wanted is not None:
        _go_to(wanted, scripts)


def _go_to(one: Listed, scripts: Mapping[str, str]) -> None:
    networks.choose(one.network_id)
    parameters = link.parameters()
    parameters.clear()
    parameters.update(
        {name: list(values) for name, values in one.view.parameters.items() if values}
    )
    NETWORK.set(one.network_id)
    WIDGET_IN_USE.clear()
    OPEN_VIEW.set(one.key)
    st.switch_page(
        scripts.get(one.view.page, next(iter(scripts.values()))), query_params=parameters
    )


def _is_on_view(one: Listed) -> bool:
    """Whether it was opened last, and nothing that it sets has been changed since."""
    now = link.parameters()
    return (
        OPEN_VIEW.get() == one.key
        and PAGE.get() == one.view.page
        and NETWORK.get() == one.network_id
        and all(now.get(name) == list(values) for name, values in one.view.parameters.items())
    )


def view_notices() -> None:
    """Over the page: the open view's note, and a question if the network could not be kept."""
    for one in listed():
        if one.view.note and _is_on_view(one):
            note = "  \n".join(map(escape, one.view.note.splitlines()))
            st.info(f"**{escape(one.view.name)}** · {note}", icon=":material/bookmark:")
    network_id = NETWORK.get() or ""
    entry = this_browser().library.entries.get(network_id)
    if entry is not None and entry.unsaved:
        lost = "Your latest changes" if entry.has_file else networks.title_of(network_id)
        st.warning(
            escape(
                f"{entry.unsaved} {lost} will be gone after a restart. Delete something under "
                "Library on the Data page and try again, or go on without keeping it."
            ),
            icon=":material/warning:",
        )
        with st.container(horizontal=True):
            st.button("Try again", on_click=entry.write)
            st.button("Go on without", on_click=entry.stay_in_memory)
