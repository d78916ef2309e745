"""The Import section: take a file or pasted text, show how it reads, and open it."""

import streamlit as st

from pncore.common import words
from pncore.common.messages import message_of
from pncore.errors import PncoreError
from pncore.io import ChoiceNeeded, Imported, ReadOptions
from pncore.io.profiles.questions import ProfileQuestion
from pncore.io.sources.files import File
from pncore.ui import text
from pncore.ui.library import draft as drafts
from pncore.ui.library.draft import Draft
from pncore.ui.pages.data import report, sections
from pncore.ui.pages.data.controls import show_controls
from pncore.ui.pages.data.guesses import offer_advice, show_guesses
from pncore.ui.pages.data.readings import show_readings
from pncore.ui.text import escape
from pncore.ui.wording import for_page

_FORMATS = (
    "Edge lists, matrices, sociograms and tables of votes or measurements, as text, Excel, ods or "
    "Parquet; GraphML, GEXF, GML, GDF, "
    "JSON, Pajek, SIF, DL, Matrix Market, KONECT, Kumu and Loopy; also inside an archive; and "
    "pncore's own workspace. A node table, or a file of the negative edges, can follow in the "
    "next step."
)


def show_import() -> None:
    if draft := drafts.current():
        _show_draft(draft)
    else:
        _ask_for_input()


def _ask_for_input() -> None:
    st.markdown("You will see how the data is understood, and can correct that, before it opens.")
    upload, paste = st.columns(2, gap="large")
    with upload:
        st.subheader("From a file", anchor=False)
        file = st.file_uploader("Network file", label_visibility="collapsed")
        st.caption(_FORMATS)
    with paste, st.form("paste", border=False):
        st.subheader("From pasted text", anchor=False)
        pasted = st.text_area(
            "Pasted text",
            placeholder="Spreadsheet cells, or lines such as\n\nAda, Bo, friend\nBo, Cy, enemy",
            height=220,
            label_visibility="collapsed",
        )
        if st.form_submit_button("Preview"):
            drafts.begin(
                Draft("Pasted text", (File("Pasted text", pasted.encode(errors="replace")),))
            )
            st.rerun()
    if file is not None:
        drafts.begin(Draft(file.name, (File(file.name, file.getvalue()),)))
        st.rerun()


def _show_draft(draft: Draft) -> None:
    heading = st.container()
    choices, result = st.columns([2, 3], gap="medium")
    outcome = draft.read()
    imported = outcome if isinstance(outcome, Imported) else None
    preview = imported.report.preview if imported else getattr(outcome, "preview", None)
    with heading:
        _heading(draft, imported)
        if draft.also_unread:
            others = escape(words.listing(draft.also_unread))
            st.warning(f"Not opened either: {others}. Import each after this one.")
    with choices, st.container(gap="xsmall"):
        show_controls(draft, outcome, preview)
    with result:
        _show_outcome(draft, outcome)
        if preview is not None and not draft.is_finished:
            report.show_preview(preview, imported.report.outcomes if imported else ())
        elif draft.files:
            report.show_first_lines(draft.files[0])
        if imported:
            show_guesses(imported.report.guesses, None if draft.is_finished else draft.follow)
            report.show_nodes(imported.annotated)
            report.show_report(imported.report)


def _heading(draft: Draft, imported: Imported | None) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.subheader(escape(draft.title), anchor=False, width="stretch")
        if draft.options != ReadOptions():
            st.button("Guess again", on_click=draft.forget_choices)
        st.button("Cancel", on_click=drafts.discard)
        accepted = st.button("Open this network", type="primary", disabled=imported is None)
    if (
        accepted
        and imported
        and sections.open_network(
            draft.title, imported.graph, about=draft.about, origin=imported, replaces=draft.replaces
        )
    ):
        drafts.discard()
        st.rerun()


def _show_outcome(draft: Draft, outcome: Imported | PncoreError) -> None:
    with st.container():
        if isinstance(outcome, ProfileQuestion):
            show_readings(outcome, draft.follow)
            return
        if isinstance(outcome, Imported):
            text.figures(report.size_figures(outcome.graph))
            report.show_warnings(outcome.report)
        elif isinstance(outcome, ChoiceNeeded):
            st.warning(for_page(outcome), title="A choice is needed", icon=":material/help:")
        else:
            sections.show_error(outcome)
        said = outcome.report.warnings if isinstance(outcome, Imported) else (message_of(outcome),)
        if not draft.is_finished:
            offer_advice(said, draft.follow)
