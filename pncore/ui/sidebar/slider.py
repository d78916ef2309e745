"""This slider has a bar over each value, so that one sees what a move will do before making it.

It serves p and n with one thumb each, and the cut-offs with two. Streamlit's own slider has no bars
and says nothing until it is let go. `web/slider.js` is the part that runs in the browser.
"""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from typing import Any

from pncore.ui.components import component
from pncore.ui.state import session
from pncore.ui.state.keys import SLIDER_TICKET
from pncore.ui.state.link import WIDGET_IN_USE
from pncore.viz.marks import Colour


@dataclass(frozen=True)
class Thumb:
    """A thumb stands on the stop nearest to `value`, and gives `on_move` the stop it is left on.

    `name` is for screen readers, and also heads a slider that has one thumb. `texts` has what to
    read out at each stop, such as a count; without it the stop's value is shown.
    """

    name: str
    value: float
    on_move: Callable[[Any], None]
    texts: Sequence[str] = ()
    colour: Colour | None = None


def bar_slider(
    key: str,
    stops: Sequence[float],
    thumbs: Sequence[Thumb],
    *,
    subject: Hashable,
    heights: Sequence[float] = (),
    tips: Sequence[str] = (),
) -> None:
    """Show a slider over the ascending `stops`, which are evenly spaced on the screen.

    Each stop has a bar as tall as its entry in `heights`, or their square roots if these differ
    widely, and a tip for the pointer. Two thumbs never meet; each colours the bars beyond it.
    `subject` names what the slider is about, such as the network: a move that was made for another
    subject is dropped.
    """
    about, answered = str(hash(subject)), SLIDER_TICKET.of(key)

    def move() -> None:
        request = getattr(session.widget_value(key), "moved", None)
        # The browser repeats its last request, even after the value was changed in another way.
        if not request or request["ticket"] == answered.get():
            return
        answered.set(request["ticket"])
        WIDGET_IN_USE.set(key)
        for i, thumb in enumerate(thumbs):
            if request["subject"] == about and (value := request["values"].get(str(i))) is not None:
                thumb.on_move(min(stops, key=lambda stop: abs(stop - value)))

    data = {
        "key": key,
        "subject": about,
        "ticket": answered.get(),
        "stops": [float(stop) for stop in stops],
        "thumbs": [
            {"name": t.name, "value": float(t.value), "texts": list(t.texts), "colour": t.colour}
            for t in thumbs
        ],
        "bars": {"heights": [float(height) for height in heights], "tips": list(tips)},
    }
    component("slider")(key=key, data=data, on_moved_change=move)
