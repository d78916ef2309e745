"""The link between a running solver and whoever waits for it: progress goes out, and a stop in."""

import threading
import time
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from pncore.common.arrays import Mask


@dataclass(frozen=True)
class Progress:
    """Where a run stands. A field is None until the solver knows it."""

    stage: str = ""
    fraction: float | None = None
    size: int | None = None
    upper_bound: int | None = None
    members: Mask | None = field(default=None, compare=False, repr=False)  # the best set

    def __str__(self) -> str:
        figures = {"best so far": self.size, "bound": self.upper_bound}
        known = [f"{name} {value:,}" for name, value in figures.items() if value is not None]
        return ", ".join(filter(None, [self.stage, *known]))


class Milestone(NamedTuple):
    """The best size and the upper bound at one moment, in seconds since the monitor was made."""

    seconds: float
    size: int
    upper_bound: int


class Monitor:
    """The object to which a solver reports its progress, and which it asks whether to stop.

    Any thread may read `progress` and `history`, or call `stop`.
    """

    def __init__(self, parent: "Monitor | None" = None) -> None:
        """A monitor with a parent has its own progress, and stops when the parent does."""
        self.progress = Progress()
        self._parent = parent
        self._stop = threading.Event()
        self._began = time.perf_counter()
        self._history: list[Milestone] = []

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self._began

    @property
    def history(self) -> tuple[Milestone, ...]:
        """Each change of the size or the bound so far."""
        return tuple(self._history)

    def stop(self) -> None:
        self._stop.set()

    @property
    def stopped(self) -> bool:
        return self._stop.is_set() or (self._parent is not None and self._parent.stopped)

    def report(self, **news: Any) -> None:
        """Update the named fields of `progress`."""
        self.progress = replace(self.progress, **news)
        size, bound = self.progress.size, self.progress.upper_bound
        last = self._history[-1][1:] if self._history else None
        if size is not None and bound is not None and (size, bound) != last:
            self._history.append(Milestone(self.seconds, size, bound))
