"""Users' text stays text. Most Streamlit elements read Markdown, so it passes through here."""

import html
import re
from collections.abc import Iterable, Sequence

import streamlit as st

_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")
# Streamlit turns these into links, emoji, icons and arrows even when they are escaped.
_REWRITTEN = re.compile(
    r"(?<=www)(?=\.)|(?<=:)(?=//|[\w+/-]+:|\w+\[)|(?<=\w)(?=@)|(?<=[-<>~])(?=[->=])", re.IGNORECASE
)
_WORD_JOINER = "\u2060"


def escape(text: object) -> str:
    """Markdown that shows `text` as it is, on one line."""
    broken_up = _REWRITTEN.sub(_WORD_JOINER, " ".join(str(text).split()))
    return _PUNCTUATION.sub(r"\\\g<0>", broken_up)


def table(header: Sequence[str], rows: Iterable[Sequence[object]], lead: bool = False) -> None:
    """A small static table, quicker than a data frame. With `lead`, its first row stands out."""
    st.html(table_html(header, rows, lead))


def table_html(header: Sequence[str], rows: Iterable[Sequence[object]], lead: bool) -> str:
    lines = [_row("th", header), *(_row("td", row) for row in rows)]
    return f'<table class="plain{" lead" if lead else ""}">{"".join(lines)}</table>'


def figures(items: Iterable[tuple[str, str]], *, live: bool = False) -> None:
    """A strip of figures, each a value over its name. The browser rewrites one that is `live`."""
    cells = (
        f"<div><b>{html.escape(v)}</b><span>{html.escape(name)}</span></div>" for name, v in items
    )
    st.html(f'<div class="figures{" live" if live else ""}">{"".join(cells)}</div>')


def _row(tag: str, cells: Sequence[object]) -> str:
    return f"<tr>{''.join(f'<{tag}>{html.escape(str(cell))}</{tag}>' for cell in cells)}</tr>"
