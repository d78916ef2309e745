"""These lists have buttons as rows, so that the keyboard reaches each group and band."""

import html
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager

import streamlit as st

from pncore.ui.state.keys import ROWS_SHOWN
from pncore.ui.text import escape

Row = tuple[str, Callable[[], None], Sequence[int]]


@contextmanager
def growing(name: str, total: int, first: int) -> Iterator[range]:
    """Yield the rows of a list to show now, and then add a button for more."""
    shown = min(ROWS_SHOWN.get().get(name, first), total)
    yield range(shown)
    if shown < total:
        st.button(
            f"More ({total - shown:,} left)",
            key=f"more_{name}",
            type="tertiary",
            icon=":material/expand_more:",
            on_click=lambda: ROWS_SHOWN.get().update({name: shown + max(shown, 10)}),
        )


def button_table(
    name: str, header: Sequence[str], total: int, row: Callable[[int], Row], first: int = 14
) -> None:
    """Show a table of buttons. `row` gives a row's title, its action and its figures."""
    with st.container(key=f"rows_{name}", gap=None), growing(name, total, first) as shown:
        st.html(f'<div class="cells head">{_cells(header)}</div>')
        for i in shown:
            title, act, figures = row(i)
            with st.container(horizontal=True, vertical_alignment="center", gap=None, wrap=False):
                st.button(escape(title), key=f"row_{name}_{i}", type="tertiary", on_click=act)
                st.html(f'<div class="cells">{_cells(f"{x:,}" for x in figures)}</div>')


def _cells(texts: Iterable[str]) -> str:
    return "".join(f"<span>{html.escape(text)}</span>" for text in texts)
