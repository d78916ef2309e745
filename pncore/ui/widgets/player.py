"""A player's controls and its chart. They run in the browser, and ask the page for each frame."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from pncore.ui.components import component
from pncore.ui.frame import go_to
from pncore.ui.state import session
from pncore.ui.state.keys import PLAYER_REQUEST
from pncore.ui.state.link import PAGE

CHART_POINTS = 500


@dataclass(frozen=True)
class Line:
    """A value for each frame from the first; it may end early. `text` reads out the present one.

    The chart shows 0 to `top`, which by default is the largest value.
    """

    values: ArrayLike
    colour: str
    text: str = ""
    title: str = ""
    dotted: bool = False
    top: float | None = None


@dataclass(frozen=True)
class FrameBars:
    """A bar for each frame, up or down from an axis under the lines. All bars share one scale."""

    values: ArrayLike
    colour: str
    text: str = ""
    down: bool = False


def player(
    key: str,
    *,
    run: Hashable,
    frame: int,
    last: int,
    on_seek: Callable[[int, bool], None],
    lines: Sequence[Line] = (),
    bars: Sequence[FrameBars] = (),
    names: Sequence[str] = (),
    ready: int | None = None,
    shaded: tuple[int, int, str] | None = None,
    caption: str = "",
    label: str = "Position in the run",
    chart_label: str = "",
    chart_height: int = 56,
    frame_seconds: float = 1.8,
) -> float:
    """Show the controls at `frame`. Returns the seconds that the frame's animation may take.

    `on_seek` gets the frame asked for, and whether the user rests there. Frames that only pass by
    should stay out of the URL, or they would fill the browser's history. When `run` changes, the
    playing stops and `frame` overrules the user's last wish. `names` are the frames' names. Only
    the first `ready` frames can be reached, and playing waits for more.
    """

    def seek() -> None:
        state = session.widget_value(key)
        # A request that arrives after its page was left would blank the page that is on view.
        if state is None:
            go_to(PAGE.get())
        if request := state.seek:
            PLAYER_REQUEST.of(key).set(request)
            on_seek(min(max(int(request["frame"]), 0), last), bool(request["settled"]))

    request = PLAYER_REQUEST.of(key).get()
    data = {
        "run": str(hash(run)),
        "frame": frame,
        "last": last,
        "reachable": last if ready is None else min(max(ready - 1, 0), last),
        "ticket": request.get("ticket"),
        "frameTime": 1000 * frame_seconds,
        "label": label,
        "chartLabel": chart_label,
        "chartHeight": chart_height,
        "caption": caption,
        "names": list(names),
        "shaded": shaded,
        "lines": [_thinned(line) for line in lines],
        "bars": [{**vars(bar), "values": np.asarray(bar.values).tolist()} for bar in bars],
    }
    component("player")(key=key, data=data, on_seek_change=seek)
    return float(request.get("seconds", 1.2))


def _thinned(line: Line) -> dict[str, Any]:
    values = np.asarray(line.values, dtype=float)
    points = np.linspace(0, len(values) - 1, min(CHART_POINTS, len(values)))
    frames = points.round().astype(int)
    top = values.max(initial=0) if line.top is None else line.top
    shown = {"frames": frames.tolist(), "values": values[frames].tolist()}
    return {**vars(line), **shown, "top": max(float(top), 1.0)}
