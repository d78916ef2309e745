"""This module offers the next core beside the drawing, and lists the cores that are on view."""

import html

import streamlit as st

from pncore.analysis.structure.further_cores import DEFINITION, ending, is_notable, named_cores
from pncore.common import words
from pncore.result import Result
from pncore.ui import text
from pncore.ui.pages.explore import findings
from pncore.ui.pages.explore.shown_core import ShownCore
from pncore.ui.state.keys import CORES
from pncore.viz.marks import core_mark

_ORDINALS = ("second", "third", "fourth", "fifth", "sixth", "seventh")


def offer_next_core(core: ShownCore, algorithm: str) -> None:
    """Offer one more core than is on view. A second one is offered only if it is of some size."""
    result, shown = core.shown, len(core.shown.cores)
    left = int((result.p_core & (result.core_of == 0)).sum())
    if core.is_draft or shown != CORES.get() or shown == CORES.most:
        return
    if shown == 1 and not is_notable(left, result):
        return
    size, is_settled = findings.next_core_size(result, algorithm)
    if size and (shown > 1 or is_notable(size, result)):
        which = _ORDINALS[shown - 1] if shown <= len(_ORDINALS) else "further"
        at_least = "" if is_settled else "at least "
        st.button(
            f"A {which} core has {at_least}{words.count(size, 'node')}. **Show it**",
            key="next_core",
            width="stretch",
            wrap=True,
            on_click=CORES.set,
            args=(shown + 1,),
        )


def show_cores(result: Result) -> None:
    """List each core with its colour, name, size and bound, and its edges with the others."""
    entries = []
    for core in named_cores(result):
        look = core_mark(core.number).value
        colour = look.colour[st.context.theme.type == "dark"]
        swatch = f'<i class="{look.shape}" style="background: {colour}"></i>'
        lines = [f"{core.standing}.", *(f"With {k}: {edges}." for k, edges in core.relations())]
        name = html.escape(f"{core.number}. {core.name}")
        entries.append(f"<li>{swatch}<b>{name}</b><br>{'<br>'.join(map(html.escape, lines))}</li>")
    with st.container(gap="xxsmall"):
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.markdown(
                f"**{words.count(len(entries), 'core')}**", help=DEFINITION, width="stretch"
            )
            st.button("Show the first alone", type="tertiary", on_click=CORES.clear)
        st.html(f'<ul class="cores">{"".join(entries)}</ul>')
        if why := ending(result):
            st.caption(why)


def show_core_table(result: Result) -> None:
    """Tabulate the cores, with the friendships and hostilities within and between them."""
    cores = named_cores(result)
    header = ["Core", "Nodes", "At most", *(f"With {core.number} (+/−)" for core in cores)]
    rows = [
        [
            f"{core.number}. {core.name}",
            f"{core.result.size:,}",
            f"{core.result.upper_bound:,}",
            *(f"{a:,}/{b:,}" for a, b in zip(core.friendships, core.hostilities, strict=True)),
        ]
        for core in cores
    ]
    with st.container(key="core_table"):
        text.table(header, rows)
    st.caption(DEFINITION)
