"""This package finds what the cells of a time column mean: dates, numbers or named periods.

`as_dates`, `as_numbers` and `as_names` each propose readings with a weight of evidence. `choice`
takes the best one and records the guess, `codes` finds open ends, and `zones` settles the clock.
"""

from dataclasses import replace

from pncore.io.inference.times.choice import Times, read_times
from pncore.io.log import Log
from pncore.io.options import ReadOptions
from pncore.io.table import Column

__all__ = ["Times", "read_times"]


def readings(start: Column, end: Column | None, order: str | None) -> list[Times]:
    """Read times as `read_times` does, with the swapped dates as a second reading."""
    times = read_times(start, end, ReadOptions(dates=order), Log())
    return [times] if times.swapped is None else [times, replace(times, start=times.swapped)]
