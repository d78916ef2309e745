"""The drawn network lives in the link, as a sketch, and enters the library only on request.

A sketch that is too long for a link stays with its browser, and the link names it by a digest.
"""

from typing import NamedTuple

from pncore.errors import PncoreError
from pncore.io import sketch as sketches
from pncore.io.report import Imported, Report
from pncore.io.sketch import Sketch
from pncore.measures import coreness
from pncore.ui.state import link
from pncore.ui.state.browser import this_browser
from pncore.ui.state.keys import GRAPH, LAST_DRAWN, NETWORK, TAB, N, P
from pncore.ui.state.network import Network
from pncore.viz.layout.positions import digest

ID = "drawn"
# The tab of Explore that holds the board.
EDIT = "edit"
ABOUT = "Drawn by hand, under Edit on the Explore page."
INVITATION = "Draw your own"
_UNLINKED = "here."
_FIRST_P, _FIRST_N = 2, 2


class Drawn(NamedTuple):
    """This is a sketch, with the text that stands for it in the link and the network it makes."""

    text: str
    sketch: Sketch
    network: Network

    @property
    def is_in_link(self) -> bool:
        return not self.text.startswith(_UNLINKED)


def current() -> Drawn:
    """Return the link's drawing, or else the session's last one, or else an empty one."""
    text, last = GRAPH.get(), LAST_DRAWN.get()
    if last is None or text not in (None, last.text):
        last = _remember(Sketch()) if text is None else _remember(_read(text), text)
    GRAPH.set(last.text)
    return last


def _read(text: str) -> Sketch:
    if not text.startswith(_UNLINKED):
        return sketches.decode(text)
    if (sketch := this_browser().sketches.get(text)) is None:
        raise PncoreError(
            "The drawing was too long for a link, and stayed with the browser that made it. "
            "Ask for its workspace file."
        )
    return sketch


def _remember(sketch: Sketch, text: str = "") -> Drawn:
    text = text or sketches.encode(sketch)
    if len(text) > sketches.LONGEST_TEXT:
        text = _UNLINKED + digest(text)
        with this_browser().lock:
            this_browser().sketches[text] = sketch
    graph = sketch.graph
    most, origin = int(coreness(graph.positive).max(initial=0)), Imported(graph, Report())
    network = Network(ID, sketch.title, graph, ABOUT, _FIRST_P, _FIRST_N, most, origin)
    LAST_DRAWN.set(drawn := Drawn(text, sketch, network))
    return drawn


def title() -> str:
    """Return what the list of networks calls the drawing."""
    last = LAST_DRAWN.get()
    return f"Drawn: {last.sketch.title}" if last and last.sketch.nodes else INVITATION


def draw(sketch: Sketch) -> None:
    """Make a sketch the current network, with the board open and p and n as they are."""
    for parameter in link.of_network():
        if parameter not in (P, N):
            parameter.clear()
    NETWORK.set(ID)
    TAB.set(EDIT)
    GRAPH.set(_remember(sketch).text)
