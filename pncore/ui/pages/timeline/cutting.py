"""How time is cut into frames: what was chosen, the controls that change it, and what is needed."""

import streamlit as st

from pncore.analysis.timeline import periods
from pncore.analysis.timeline.frames import Frames
from pncore.analysis.timeline.schedule import Framing
from pncore.common import words
from pncore.errors import PncoreError
from pncore.graph import SignedGraph
from pncore.io.samples import samples
from pncore.metadata.annotated import times_of
from pncore.ui.frame import go_to
from pncore.ui.state import networks, scope
from pncore.ui.state.keys import AT, EVERY, PERIOD, SINCE, WINDOW
from pncore.ui.state.networks import Network
from pncore.ui.text import escape
from pncore.ui.wording import for_page

SAMPLES = {
    "powers": "Open the great powers, 1872–1907",
    "schism": "Open a faction that splits",
    "parliament": "Open a parliament's votes",
}
LONGEST_LISTED_WINDOW = 60
_OF_ONE_CUT = (AT, SINCE, PERIOD)
_NEEDED = """
A timeline follows the core from period to period, and says who joins, who leaves and why.
It needs a file with a time for each edge, in one of these ways:

| Your data | What each row needs | Example |
|---|---|---|
| Events, such as ratings | a date, year or Unix time | `Ann,Bo,1,2021-05-03` |
| Snapshots, such as the waves of a survey | the wave or year | `Ann,Bo,-1,wave2` |
| Intervals, such as treaties | a start, and an end or none | `France,Russia,1,1891,1917` |
| Votes or measurements | the date or year of its item | `Ann,bill 7,yes,2021` |

Or drop a file for each period on the sidebar, such as `wave1.csv` and `wave2.csv`.
"""


def frames_or_stop(network: Network) -> Frames:
    """The frames that the link asks for. If there are none, the page says why and ends."""
    if not scope.has_times(network):
        _say_what_is_needed(network)
        st.stop()
    try:
        return scope.frames(network)
    except PncoreError as error:
        st.error(for_page(error))
        if EVERY.texts():
            st.button("Choose the period from the data", on_click=_forget_choice, type="primary")
        st.stop()


def _say_what_is_needed(network: Network) -> None:
    st.subheader("This network has no times", anchor=False)
    st.markdown(_NEEDED)
    with st.container(horizontal=True):
        for place, name in enumerate(filter(samples().__contains__, SAMPLES)):
            kind = "secondary" if place else "primary"
            st.button(SAMPLES[name], on_click=networks.choose, args=(name,), type=kind)  # type: ignore[arg-type]
        if not network.is_sample and st.button("Name the time column on the Data page"):
            go_to("Data")


def _forget_choice() -> None:
    for parameter in (EVERY, WINDOW, *_OF_ONE_CUT):
        parameter.clear()


def show_controls(graph: SignedGraph, frames: Frames) -> None:
    """A button that names the cut in force, with the controls behind it."""
    schedule, history = frames.schedule, times_of(graph)
    assert history is not None
    window = schedule.window or 0
    with st.popover(schedule.title, icon=":material/date_range:", key="cut"):
        st.markdown(escape(f"{schedule} {schedule.remark}"), width=380)
        times = periods.distinct_times(history)
        units = dict.fromkeys([*periods.units_for(history, times), schedule.every])
        counts = {unit: periods.period_count(history, unit, times) for unit in units}
        st.selectbox(
            "A frame for every",
            counts,
            format_func=lambda unit: _unit_title(unit, counts[unit]),
            filter_mode=None,
            # A period without a window would mean events, whatever the data.
            **EVERY.bind(schedule.every, clears=_OF_ONE_CUT, then=lambda: WINDOW.set(window)),
        )
        longest = min(len(frames), LONGEST_LISTED_WINDOW)
        st.selectbox(
            "A frame holds",
            sorted({*range(int(schedule.intervals), longest + 1), window}),
            format_func=lambda count: _window_title(count, schedule),
            **WINDOW.bind(window, then=lambda: EVERY.set(schedule.every)),
        )
        if not schedule.why:
            st.button("Choose from the data", on_click=_forget_choice, type="tertiary")


def _unit_title(unit: str, count: int) -> str:
    excess = ": too many" if count > periods.MOST_FRAMES else ""
    return f"{periods.unit_name(unit)} ({words.count(count, 'frame')}{excess})"


def _window_title(count: int, schedule: Framing) -> str:
    if schedule.of_items:
        spans = {0: "all items so far", 1: "the period's own items"}
        return spans.get(count, f"the items of the last {count} periods")
    if schedule.intervals:
        return "what overlaps " + ("the period" if count == 1 else f"the last {count} periods")
    kinds = {0: "all rows so far (events)", 1: "the period's own rows (snapshots)"}
    return kinds.get(count, f"the last {count} periods (fading events)")
