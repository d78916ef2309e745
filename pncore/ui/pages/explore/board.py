"""The board is Explore's Edit tab: the network as something to draw on, and its side panel.

The browser owns the sketch while the user draws (`web/board/`). It shows each stroke at once and
sends the whole sketch with a ticket, so a request that overtakes another loses nothing. The page
answers with that ticket and the core.
"""

import secrets
from dataclasses import replace

import streamlit as st

from pncore.errors import PncoreError
from pncore.io import sketch as sketches
from pncore.io.sketch import Sketch
from pncore.io.workspace import SUFFIX, workspace_bytes
from pncore.result import Result
from pncore.ui.components import component
from pncore.ui.navigation import go_to
from pncore.ui.pages.explore import summary
from pncore.ui.pages.explore.shown_core import ShownCore
from pncore.ui.sidebar import Settings
from pncore.ui.state import drawn, link, networks, session, solving
from pncore.ui.state.keys import BOARD_SUBJECT, BOARD_TICKET, KEPT_DRAWING, NAME_BOX, NETWORK
from pncore.ui.state.link import WIDGET_IN_USE
from pncore.ui.state.network import Network
from pncore.ui.text import escape
from pncore.ui.widgets.reproduce import file_stem
from pncore.viz import marks
from pncore.viz.marks import Mark

_KEY, _COPY = "board", " (copy)"
_MARKS = {
    "member": Mark.MEMBER,
    "joined": Mark.JOINED,
    "left": Mark.LEFT,
    "removed": Mark.REMOVED,
    "peeled": Mark.PEELED,
}
_STYLE = {
    "looks": {
        name: {"colour": mark.value.colour, "outline": marks.OUTLINES.get(mark.value.shape)}
        for name, mark in _MARKS.items()
    },
    "colours": {"friend": marks.POSITIVE, "foe": marks.NEGATIVE, "text": marks.TEXT},
}
_LIMITS = {
    "width": sketches.WIDTH,
    "height": sketches.HEIGHT,
    "nodes": sketches.MOST_NODES,
    "edges": sketches.MOST_EDGES,
    "label": sketches.LONGEST_LABEL,
}
_HOW_TO = """\
- **Click** an empty spot for a node.
- **Drag** a node onto another for a friendship, or to an empty spot to move it.
- **Click** an edge to turn it hostile, and again to remove it.
- **Click** a node to rename or delete it."""
_KEYS = (
    "Keys: N adds a node. Arrows go to one, and with Shift move it. Enter on two makes them "
    "friends, foes, then neither. F2 renames, Delete deletes, Ctrl+Z undoes and Ctrl+Y redoes."
)


def show_edit_tab(core: ShownCore, settings: Settings) -> None:
    picture, side = st.columns([3, 1.05])
    with picture:
        _show_board_and_core(settings, core.shown)
    with side:
        _show_panel(settings.network)
        if settings.network.graph.node_count:
            summary.show_notices(core, settings)
        st.caption(_KEYS)


@st.fragment
def _show_board_and_core(settings: Settings, result: Result) -> None:
    """A stroke runs this alone, and the whole page once the browser has shown the core."""
    latest = drawn.current().network if NETWORK.get() == drawn.ID else settings.scope.opened
    is_ahead = latest is not settings.scope.opened
    shown = getattr(session.widget_value(_KEY), "shown", None)
    if is_ahead and shown and shown["ticket"] == BOARD_TICKET.get():
        st.rerun()
    with st.container(key="board_waits"):
        if is_ahead:
            link.publish()
            problem = replace(settings.problem, graph=latest.graph)
            result = solving.solved(problem, settings.algorithm)
    _show_board(latest if is_ahead else settings.network, result, is_ahead=is_ahead)


def _show_board(network: Network, result: Result, *, is_ahead: bool) -> None:
    """Show the board, with `result` as the core. A stroke makes a copy of any other network."""
    drawing = drawn.current() if network.id == drawn.ID else None
    sketch = drawing.sketch if drawing else _copy_of(network)
    if not BOARD_SUBJECT.is_set():
        BOARD_SUBJECT.set(secrets.token_hex(4))

    def take_strokes() -> None:
        request = getattr(session.widget_value(_KEY), "strokes", None)
        # The browser repeats its last request, even after the network was changed in another way.
        if not request or request["ticket"] == BOARD_TICKET.get():
            return
        BOARD_TICKET.set(request["ticket"])
        WIDGET_IN_USE.set(_KEY)
        if request["subject"] == BOARD_SUBJECT.get():
            try:
                changed = Sketch.from_json(request["sketch"])
            except (ValueError, PncoreError):
                return  # The board goes back to the sketch that it is sent.
            title = drawn.current().sketch.title if drawing else sketch.title
            # What is drawn on an emptied canvas is nobody's copy.
            is_fresh = not changed.nodes and title.endswith(_COPY)
            drawn.draw(replace(changed, title=Sketch.title if is_fresh else title))

    graph = result.graph
    nodes = [graph.node(node.label) for node in sketch.nodes] if drawing else slice(None)
    data = {
        "subject": BOARD_SUBJECT.get(),
        "ticket": BOARD_TICKET.get(),
        "isAhead": is_ahead,
        "sketch": sketch.to_json(),
        "members": result.members[nodes].tolist(),
        "pCore": result.p_core[nodes].tolist(),
        "p": result.p,
        "n": result.n,
        "hasLink": drawing.is_in_link if drawing else network.is_sample,
        "keys": _KEYS,
        "limits": _LIMITS,
        **_STYLE,
    }
    component("board")(
        key=_KEY, data=data, on_strokes_change=take_strokes, on_shown_change=_stay_on_page
    )


def _stay_on_page() -> None:
    """A report that arrives after its page was left would blank the page that is on view."""
    if session.widget_value(_KEY) is None:
        go_to(link.PAGE.get())


def _copy_of(network: Network) -> Sketch:
    # A sample's title ends with its size, which a stroke would make untrue.
    title = network.title.partition(" (")[0] if network.is_sample else network.title
    title = title if network.about == drawn.ABOUT else title + _COPY
    return sketches.sketch_of(title, network.graph, solving.positions(network.graph))


def _show_panel(network: Network) -> None:
    """Say how to draw, and offer to name and keep the drawing."""
    st.markdown(_HOW_TO)
    if network.id != drawn.ID:
        st.caption(
            "Your first stroke makes a copy of the names, edges and places. "
            f"{escape(network.title)} stays as it is."
        )
        return
    drawing, box = drawn.current(), NAME_BOX.of(_KEY)
    if not drawing.sketch.nodes:
        return

    def rename() -> None:
        if title := " ".join(box.get().split()):
            drawn.draw(replace(drawn.current().sketch, title=title))

    if box.get() != drawing.sketch.title:
        box.set(drawing.sketch.title)
    st.text_input("Title", max_chars=sketches.LONGEST_LABEL, key=box.name, on_change=rename)
    if drawing.is_in_link:
        st.caption("The link holds the whole drawing, with p and n. It opens on any pncore server.")
    else:
        st.warning("This drawing is too long for a link. Send its workspace file instead.")
    _offer_to_keep(drawing)


def _offer_to_keep(drawing: drawn.Drawn) -> None:
    kept_id, kept_text = KEPT_DRAWING.get()
    gather = networks.with_saved_work(drawn.ID)
    with st.container(horizontal=True, gap="xsmall"):
        if kept_text == drawing.text and kept_id in networks.own():
            st.badge("Kept in the library", icon=":material/check:", color="green")
        elif st.button("Keep in the library", key="keep_drawing"):
            try:
                KEPT_DRAWING.set((networks.keep_drawing(replaces=kept_id), drawing.text))
            except PncoreError as error:
                link.complain(str(error))
            else:
                st.rerun()
        if not drawing.is_in_link:
            st.download_button(
                "Workspace",
                lambda: workspace_bytes(gather()),
                file_stem(drawing.sketch.title) + SUFFIX,
                on_click="ignore",
                icon=":material/download:",
            )
