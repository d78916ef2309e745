"""The Library section: this browser's networks and saved views, to open, rename and delete."""

import re
from datetime import datetime

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from pncore.common import words
from pncore.io.workspace import SUFFIX, library, workspace_bytes
from pncore.io.workspace.library import Entry, megabytes
from pncore.ui.library import views
from pncore.ui.library.views import Listed
from pncore.ui.pages.data import sections
from pncore.ui.state import networks
from pncore.ui.state.browser import this_browser
from pncore.ui.state.keys import NAME_BOX, NOTE_BOX
from pncore.ui.text import escape


def show_library() -> None:
    if this_browser().library.folder is None:
        st.markdown(
            "This server keeps no library: your networks and views last for an hour after their "
            "last use. Download a workspace to keep one."
        )
    else:
        used = f"{megabytes(library.bytes_in(library.library_dir()))} of "
        st.markdown(
            "Your networks and views are here after a restart, in this browser only. "
            f":gray[{used}{megabytes(library.size_limit())} used.]"
        )
    left, right = st.columns(2, gap="large")
    with left:
        st.subheader("Networks", anchor=False)
        if not networks.own():
            st.caption("None yet, beside the samples. Whatever you open is kept here.")
        for network_id, entry in reversed(networks.own().items()):
            _network_row(network_id, entry)
    with right:
        st.subheader("Saved views", anchor=False)
        if not (listed := views.listed()):
            st.caption("None yet. Save one from any page, under “More” in the sidebar.")
        for place in range(len(listed)):
            _view_row(listed, place)


def _row(key: str) -> DeltaGenerator:
    return st.container(horizontal=True, vertical_alignment="center", wrap=False, key=key)


def workspace_button(network_id: str, label: str) -> None:
    gather = networks.with_saved_work(network_id)
    stem = re.sub(r"\W+", "-", networks.title_of(network_id).partition(".")[0]).strip("-")
    st.download_button(
        label,
        lambda: workspace_bytes(gather()),
        f"{stem or 'network'}{SUFFIX}",
        "application/zip",
        key=f"workspace_{network_id}",
        help="The whole network with its files, names, views, notes and layout, for a colleague.",
        on_click="ignore",
        width="stretch",
    )


def _network_row(network_id: str, entry: Entry) -> None:
    record = entry.record
    facts = [f"{words.count(record.nodes, 'node')}, {words.count(record.edges, 'edge')}"]
    if entry.is_on_disk and entry.folder is not None:
        added = datetime.fromtimestamp(record.added).astimezone()
        facts += [megabytes(library.bytes_in(entry.folder)), f"{added.day} {added:%b %Y}"]
    elif this_browser().library.folder:
        facts.append("not kept")
    if not record.is_open:
        facts.append("closed")
    with _row(f"kept_{network_id}"):
        st.markdown(f"{escape(record.title)}  \n:gray[{' · '.join(facts)}]", width="stretch")
        st.button("Open", f"show_{network_id}", on_click=_show, args=(network_id,))
        # A new key closes the popover once its work is done.
        with st.popover(
            "Change", key=f"change_{network_id}_{hash((record.title, record.is_open))}"
        ):
            box = NAME_BOX.of(network_id)
            with st.form(f"rename_{network_id}", border=False):
                st.text_input("Title", record.title, networks.LONGEST_TITLE, key=box.name)
                st.form_submit_button(
                    "Rename", on_click=lambda: networks.rename(network_id, box.get())
                )
            workspace_button(network_id, "Download workspace")
            if record.is_open and entry.has_file:
                st.button(
                    "Close",
                    f"close_{network_id}",
                    help="It leaves the sidebar's list and the server's memory, and stays here.",
                    on_click=networks.close,
                    args=(network_id,),
                    width="stretch",
                )
            also = f" and its {words.count(len(record.views), 'view')}" if record.views else ""
            st.button(
                f"Delete the network{also}",
                f"delete_{network_id}",
                icon=":material/delete:",
                help="This cannot be undone.",
                on_click=networks.delete,
                args=(network_id,),
                width="stretch",
            )


def _show(network_id: str) -> None:
    networks.choose(network_id)
    sections.show_section("network")


def _view_row(listed: list[Listed], place: int) -> None:
    one = listed[place]
    view, key = one.view, f"{place}_{abs(hash((one.key, one.view.note)))}"
    where = f"{escape(networks.title_of(one.network_id))} · {escape(view.page)}"
    with _row(f"listed_{place}"):
        lines = [escape(view.name), f":gray[{where}]", escape(view.note)]
        st.markdown("  \n".join(filter(None, lines)), width="stretch")
        if place:
            st.button(
                "Up",
                f"up_{place}",
                icon=":material/arrow_upward:",
                on_click=views.swap,
                args=(one, listed[place - 1]),
            )
        with st.popover("Change", key=f"change_view_{key}"):
            name, note = NAME_BOX.of("view", key), NOTE_BOX.of("view", key)
            with st.form(f"edit_view_{key}", border=False):
                st.text_input("Name", view.name, key=name.name)
                st.text_area("Note", view.note, key=note.name)
                st.form_submit_button(
                    "Save", on_click=lambda: views.edit(one, name.get(), note.get())
                )
            st.button(
                "Delete the view",
                f"delete_view_{key}",
                icon=":material/delete:",
                on_click=views.delete,
                args=(one,),
                width="stretch",
            )
