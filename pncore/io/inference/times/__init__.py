"""This package finds what the cells of a time column mean: dates, numbers or named periods.

`as_dates`, `as_numbers` and `as_names` each propose readings with a weight of evidence. `choice`
takes the best one and records the guess, `codes` finds open ends, and `zones` settles the clock.
"""

from pncore.io.inference.times.choice import Times, read_times

__all__ = ["Times", "read_times"]
