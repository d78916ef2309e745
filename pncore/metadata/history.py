"""The signed rows of a file with their times, before any conflict is settled."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from pncore.common.arrays import Floats, Ints, Mask


@dataclass(frozen=True, eq=False)
class History:
    """One entry for each row that gives an edge, in the file's order. Ends are node numbers.

    `start` is NaN where a row's time could not be read. With `end` the rows are intervals, which
    include both ends; an open start is -inf and an open end is inf. If `calendar` is set, times
    are seconds since 1970, in UTC or the zone that was chosen; otherwise they are plain numbers,
    such as years or waves.
    """

    source: Ints
    target: Ints
    is_positive: Mask
    start: Floats
    end: Floats | None = None
    calendar: bool = False
    conflicts: str = "latest"  # the rule that settles a pair with both signs
    column: str = ""  # where the times stood
    doubt: str = ""  # why the times may be misread, with the option that settles it
    # Where periods have names: the names in order, and their times unless those are 1, 2, ...
    period_names: tuple[str, ...] = ()
    period_times: tuple[float, ...] = ()
    unit: str = ""  # the period of the calendar that each time stands for, such as "month"

    def names_by_time(self) -> dict[float, str]:
        """Return the name of each period that has one, by its time."""
        times = self.period_times or range(1, len(self.period_names) + 1)
        return dict(zip(times, self.period_names, strict=False))

    def rows(self, chosen: Mask | Ints) -> History:
        """Only these rows."""
        return replace(
            self,
            source=self.source[chosen],
            target=self.target[chosen],
            is_positive=self.is_positive[chosen],
            start=self.start[chosen],
            end=None if self.end is None else self.end[chosen],
        )

    def among(self, members: Mask) -> History:
        """The rows between members, renumbered as in the subgraph."""
        inside = self.rows(members[self.source] & members[self.target])
        number = (np.cumsum(members) - 1).astype(np.int32)
        return replace(inside, source=number[inside.source], target=number[inside.target])
