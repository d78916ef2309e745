"""The Public data sets section. Only a click on Download makes a request."""

from urllib.parse import urlsplit

import streamlit as st

from pncore.io.catalogue import DATASETS, Dataset, local_copy, open_dataset
from pncore.ui.pages.data import sections
from pncore.ui.text import escape

_ACROSS = 3


def show_catalogue() -> None:
    st.markdown(
        "The paper's networks, from the Stanford Network Analysis Project (SNAP) and the KONECT "
        "collection. Those with a checksum open with the conflict rule that matches the paper."
    )
    places = [place for _ in range(0, len(DATASETS), _ACROSS) for place in st.columns(_ACROSS)]
    for place, (name, dataset) in zip(places, DATASETS.items(), strict=False):
        with place.container(border=True, height="stretch", key=f"dataset_{name}", gap="xsmall"):
            _card(name, dataset)


def _card(name: str, dataset: Dataset) -> None:
    is_here = local_copy(dataset) is not None
    st.subheader(dataset.title, anchor=False)
    st.markdown(dataset.about)
    if dataset.published:
        where = f"{dataset.published}, as {dataset.file} in the folder PNCORE_DATA_DIR."
        st.caption(f"{dataset.credit}. {escape(where)}")
        if is_here:
            st.space("stretch")
            st.button("Open", f"fetch_{name}", on_click=_open, args=(dataset, False))
        return
    unchecked = "" if dataset.sha256 else " Unchecked: there is no checksum."
    st.caption(f"{dataset.credit}. Conflict rule: {dataset.conflicts}.{unchecked}")
    st.space("stretch")
    with st.container(horizontal=True, vertical_alignment="center"):
        label = "Open" if is_here else "Download"
        st.button(label, f"fetch_{name}", on_click=_open, args=(dataset, not is_here))
        host = escape(urlsplit(dataset.url).hostname)
        st.caption("on this computer" if is_here else host, width="content")


def _open(dataset: Dataset, downloads: bool) -> None:
    about = f"{dataset.about} Credit: {dataset.credit}."
    sections.start_loading(
        sections.Loading(
            dataset.title, about, "Downloading" if downloads else "Reading", downloads
        ),
        lambda monitor: open_dataset(dataset, may_download=downloads, monitor=monitor),
    )
