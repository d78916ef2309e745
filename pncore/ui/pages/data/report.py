"""What an import understood and counted."""

from typing import Any

import pandas as pd
import streamlit as st

from pncore.graph import SignedGraph
from pncore.io import Report
from pncore.io.attributes.messages import ATTRIBUTE_NOTES
from pncore.io.inference.time_parts import JOINER
from pncore.io.report import Preview
from pncore.io.sources.files import File
from pncore.metadata.annotated import attributes_of
from pncore.ui import text
from pncore.ui.wording import for_page

_COUNTS = {
    "rows": "rows read",
    "unreadable_rows": "unreadable",
    "loops": "loops",
    "neutral_rows": "neutral",
    "duplicates": "duplicates",
    "conflicting_pairs": "conflicting pairs",
}
_PROFILE_COUNTS = {
    "items": "items",
    "values": "values",
    "scored_pairs": "pairs with a score",
    "pairs_with_too_few_shared": "with too few shared items",
    "constant_profiles": "constant profiles",
}
_OUTCOMES = {"positive": "+ positive", "negative": "− negative"}
_SHOWN_COLUMNS, _SHOWN_LINES, _SHOWN_NODES = 30, 12, 100


def size_figures(graph: SignedGraph) -> list[tuple[str, str]]:
    return [
        ("nodes", f"{graph.node_count:,}"),
        ("positive edges", f"{graph.positive.edge_count:,}"),
        ("negative edges", f"{graph.negative.edge_count:,}"),
    ]


def show_warnings(report: Report) -> None:
    if report.warnings:
        st.warning("  \n".join(map(for_page, report.warnings)), icon=":material/warning:")


def show_report(report: Report) -> None:
    if report.format:
        titles, counts = _PROFILE_COUNTS if report.profiles else _COUNTS, report.counts()
        text.figures((title, f"{counts.get(name, 0):,}") for name, title in titles.items())
    # The page has a table of the attributes.
    notes = (note for note in report.remarks if not note.startswith(ATTRIBUTE_NOTES))
    st.caption(" ".join([*map(for_page, notes), *_count_notes(report)]))


def _count_notes(report: Report) -> list[str]:
    said = []
    if report.loops or report.neutral_rows:
        said.append("Loops and neutral rows give no edge, but their nodes stay.")
    if report.duplicates:
        said.append("A duplicate repeats a pair and its sign, in either direction, and is merged.")
    return said


def show_first_lines(file: File) -> None:
    """Where no table came of a text file, the user still needs to see it."""
    head = file.content[:4000]
    if head.strip() and b"\0" not in head:
        lines = head.decode("utf-8-sig", errors="replace").splitlines()[:_SHOWN_LINES]
        st.caption("The file begins:")
        st.code("\n".join(lines), language=None, line_numbers=True)


def show_preview(preview: Preview, outcomes: tuple[str, ...]) -> None:
    """The first rows, with the columns in use at the front."""
    roles = {
        column: role
        for role, name in preview.roles.items()
        # A time may be joined from several columns.
        for column in ([name] if name in preview.columns else name.split(JOINER))
        if column in preview.columns
    }
    shown = [*roles, *(name for name in preview.columns if name not in roles)][:_SHOWN_COLUMNS]
    table = pd.DataFrame(preview.rows, preview.lines, preview.columns, dtype="str")[shown]
    # The file's names are only titles, so none can clash with ours or with Streamlit's.
    table.columns = [f"column {place}" for place in range(len(shown))]
    titles = {"_index": "line"}
    for key, name in zip(table.columns, shown, strict=True):
        role = roles.get(name, name.lower())
        titles[key] = name if role == name.lower() else f"{name} → {role}"
    if outcomes:
        table.insert(0, "read as", [_OUTCOMES.get(outcome, outcome) for outcome in outcomes])
    show_table(table, column_config=titles)
    if hidden := len(preview.columns) + preview.more_columns - len(shown):
        st.caption(f"{hidden:,} more columns are not shown.")


def show_nodes(graph: SignedGraph) -> None:
    """The first nodes with their attributes, the display name first."""
    attributes = attributes_of(graph)
    if not attributes.columns:
        return
    names = sorted(attributes.columns, key=lambda name: name != attributes.display_name)
    columns = [("label", graph.labels), *((n, attributes.columns[n]) for n in names)]
    shown = columns[:_SHOWN_COLUMNS]
    table = pd.DataFrame({f"column {i}": c[:_SHOWN_NODES] for i, (_, c) in enumerate(shown)})
    titles = {key: name for key, (name, _) in zip(table.columns, shown, strict=True)}
    show_table(table, most_rows=5, column_config=titles, hide_index=True)


def show_table(table: pd.DataFrame, most_rows: int = 10, **details: Any) -> None:
    st.dataframe(table, height=min(len(table), most_rows) * 28 + 38, row_height=28, **details)
