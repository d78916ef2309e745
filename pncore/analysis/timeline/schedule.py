"""Decide how time is cut into periods, and which rows belong to each period's frame.

The user may give the period and the window. What is not given is chosen from the data: rows that
list the same pairs again and again are snapshots, and other rows are events that accumulate. The
period is then the finest one that makes a comfortable number of frames.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from numbers import Integral
from typing import Literal

import numpy as np

from pncore.analysis.timeline import periods
from pncore.common import words
from pncore.common.arrays import Floats, Ints
from pncore.errors import PncoreError
from pncore.metadata.history import History

Kind = Literal["events", "fading events", "snapshots", "intervals"]

# The finest period is chosen that makes no more frames than this.
_COMFORTABLE_FRAMES = 100
# So few distinct times are the data's own periods.
_FEW_TIMES = 24
# Rows are snapshots if this share of the pairs is listed again in the next period.
_RELISTED = 0.4
# Profiles are compared on a sixth of their items at a time, within these bounds.
_FEWEST_ITEMS, _AMPLE_ITEMS, _LONGEST_WINDOW = 10, 200, 6


@dataclass(frozen=True)
class Framing:
    """A frame for `every` period, with the rows of the last `window` periods, or of all so far.

    `why` gives the ground for a choice that was made from the data, and is otherwise empty.
    """

    every: str
    window: int | None
    intervals: bool = False
    why: str = ""
    of_items: bool = False

    @property
    def kind(self) -> Kind:
        if self.intervals:
            return "intervals"
        if self.window is None:
            return "events"
        return "snapshots" if self.window == 1 else "fading events"

    @property
    def entry(self) -> str:
        """What has a time: a row of the file, or an item of the profiles."""
        return "item" if self.of_items else "row"

    @property
    def title(self) -> str:
        unit = "" if self.every == "value" else f" by {periods.unit_name(self.every)}"
        return ("Similarities" if self.of_items else self.kind.capitalize()) + unit

    @property
    def remark(self) -> str:
        return f"Chosen from the data: {self.why}." if self.why else ""

    def __str__(self) -> str:
        """
        >>> print(Framing("quarter", 4))
        Fading events by quarter: a frame holds the rows of the last 4 periods.
        """
        span = "that period" if self.window == 1 else f"the last {self.window} periods"
        if self.intervals:
            rows = f"the rows that overlap {span}"
        else:
            entries = f"{self.entry}s"
            rows = f"all {entries} so far" if self.window is None else f"the {entries} of {span}"
        each = " for each distinct time" if self.every == "value" else ""
        return f"{self.title}: a frame{each} holds {rows}."


def schedule_for(
    history: History, every: str | None = None, window: int | None = None, *, of_items: bool = False
) -> Framing:
    """Return the framing of a history, with what the user left out chosen from the data.

    Without `every`, the period is chosen, and so is the window unless it is given. A window of 0
    asks for all rows so far, and so does no window when `every` is given. With `of_items`,
    the times are those of the items of profiles.
    """
    if window is not None and (not isinstance(window, Integral) or window < 0):
        raise PncoreError(f"The window must be a whole number of periods, not {window!r}.")
    why = ""
    if every is None:
        every, usual_window, why = (_choose_for_items if of_items else _choose)(history)
        window, why = (usual_window, why) if window is None else (window, "")
    every = str(every).strip().lower()
    if history.end is not None:
        return Framing(every, int(window or 1), intervals=True, why=why)
    return Framing(every, int(window) if window else None, why=why, of_items=of_items)


def _choose(history: History) -> tuple[str, int | None, str]:
    """Choose a period and a window, and give the ground for the choice in words."""
    times = periods.distinct_times(history)
    if history.end is not None:
        return _comfortable_unit(history, times), 1, "each row has a start and an end"
    if history.period_names:
        return "value", 1, "the file lists each period by itself"
    unit = _comfortable_unit(history, times)
    if not 1 < len(times) <= periods.MOST_FRAMES:
        return unit, None, f"the rows have {words.count(len(times), 'distinct time')}"
    share = _relisted_share(history, np.searchsorted(times, history.start))
    why = f"{words.percent(share)} of the pairs are listed again at the next time"
    return ("value", 1, why) if share >= _RELISTED else (unit, None, why)


def _choose_for_items(history: History) -> tuple[str, int | None, str]:
    """The finest period at which a short window holds enough items for steady similarities."""
    if history.period_names:
        return "value", 1, "the items come in named periods"
    times = periods.distinct_times(history)
    wanted = min(max(len(history.start) // 6, _FEWEST_ITEMS), _AMPLE_ITEMS)
    units = periods.units_for(history, times)
    if not history.calendar and "year" not in units:
        units.insert(0, "value")
    counts = {unit: periods.period_count(history, unit, times) for unit in units}
    windows = {
        unit: math.ceil(wanted * count / len(history.start)) for unit, count in counts.items()
    }
    fitting = (
        unit
        for unit, count in counts.items()
        if count <= _COMFORTABLE_FRAMES and windows[unit] <= min(_LONGEST_WINDOW, (count + 1) // 2)
    )
    unit = next(fitting, min(counts, key=counts.__getitem__))
    window = min(windows[unit], counts[unit])
    held = round(window * len(history.start) / counts[unit])
    return unit, window, f"a full frame then holds about {words.count(held, 'item')}"


def _comfortable_unit(history: History, times: Floats) -> str:
    units = periods.units_for(history, times)
    if history.calendar and len(times) <= _FEW_TIMES and history.end is None:
        return "value"
    if not history.calendar and "year" not in units:
        units.insert(0, "value")
    counts = {unit: periods.period_count(history, unit, times) for unit in units}
    fitting = (unit for unit, count in counts.items() if count <= _COMFORTABLE_FRAMES)
    return next(fitting, min(counts, key=counts.__getitem__))


def _relisted_share(history: History, period: Ints) -> float:
    """Of the pairs listed at one time, the share that is listed at the next too."""
    timed = periods.timed_rows(history)
    source, target, period = history.source[timed], history.target[timed], period[timed]
    pair = np.minimum(source, target).astype(np.int64) << 32 | np.maximum(source, target)
    order = np.lexsort((period, pair))
    same_pair, gap = np.diff(pair[order]) == 0, np.diff(period[order])
    listings = period[order][np.append(True, ~same_pair | (gap > 0))]
    return np.count_nonzero(same_pair & (gap == 1)) / max(1, np.sum(listings < period.max()))
