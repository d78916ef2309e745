"""Which period is on view, and the player that moves it."""

import numpy as np

from pncore.analysis.timeline.cores import Timeline
from pncore.analysis.timeline.frames import Frames
from pncore.errors import PncoreError
from pncore.ui.pages.timeline.run import Series
from pncore.ui.state import link
from pncore.ui.state.keys import AT, PERIOD, TIMELINE_JUMP_COUNT
from pncore.ui.state.link import Text
from pncore.ui.widgets.player import FrameBars, Line, player

# Between the light and the dark theme's colours for these marks, so that they suit both.
CORE, P_CORE, NETWORK, JOINED, LEFT = "#12A189", "#EE9100", "#8A909C", "#A557E3", "#DC3D66"
# A network this many times the p-core's size would flatten the rest, so it has a scale of its own.
_DWARFING = 2


def frame_named(parameter: Text, frames: Frames) -> int | None:
    if (name := parameter.get()) is None:
        return None
    try:
        return frames.index(name)
    except PncoreError as error:
        parameter.clear()
        link.complain(f"The link's period is ignored. {error}")
        return None


def current_frame(series: Series, timeline: Timeline) -> int:
    """The user's choice; or the newest while frames arrive, and then the most eventful."""
    newest = max(len(timeline.outcomes) - 1, 0)
    # The period of the other pages leads, since the user may have changed it there.
    for parameter in (PERIOD, AT):
        if (chosen := frame_named(parameter, series.frames)) is not None:
            return min(chosen, newest)
    eventful = [] if series.is_running else timeline.turning_points(1)
    return eventful[0].index if eventful else newest


def move_to(frames: Frames, frame: int, settled: bool = True) -> None:
    AT.set(frames.names[frame])
    if PERIOD.texts():
        PERIOD.set(frames.names[frame])
    if settled:
        link.publish()


def jump_to(frames: Frames, frame: int) -> None:
    move_to(frames, frame)
    TIMELINE_JUMP_COUNT.set(TIMELINE_JUMP_COUNT.get() + 1)


def show_player(series: Series, timeline: Timeline, frame: int) -> None:
    counts = [(o.size, o.p_core, o.network, len(o.joined), len(o.left)) for o in timeline.outcomes]
    core, p_core, network, joined, left = np.array(counts).T
    # The first period's members did not arrive from anywhere, and would dwarf those who do.
    joined[0] = 0
    own_scale = network.max() > _DWARFING * p_core.max()
    top = float((p_core if own_scale else network).max())
    scale_note = " (own scale)" if own_scale else ""
    player(
        "timeline_player",
        run=(series.key, TIMELINE_JUMP_COUNT.get()),
        frame=frame,
        last=len(series.frames) - 1,
        ready=len(timeline.outcomes),
        on_seek=lambda to, settled: move_to(series.frames, to, settled),
        lines=[
            Line(network, NETWORK, f"network {network[frame]:,}{scale_note}", dotted=True),
            Line(p_core, P_CORE, f"{timeline.p}-core {p_core[frame]:,}", top=top),
            Line(core, CORE, f"core {core[frame]:,}", top=top),
        ],
        bars=[
            FrameBars(joined, JOINED, f"{joined[frame]:,} joined"),
            FrameBars(left, LEFT, f"{left[frame]:,} left", down=True),
        ],
        names=series.frames.names,
        caption=series.frames.names[frame],
        label="Period on view",
        chart_label="Sizes of the core, p-core and network, with arrivals and departures",
        chart_height=104,
        frame_seconds=1.2,
    )
