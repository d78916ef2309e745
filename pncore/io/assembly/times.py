"""This module gives the rows their times, which settle conflicts and are kept as the history."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pyarrow as pa

from pncore.common import words
from pncore.common.arrays import Floats, Ints, Mask
from pncore.common.messages import advise, such_as
from pncore.io.inference.rows import SignedRows
from pncore.io.inference.times import read_times
from pncore.io.log import Log, quoted
from pncore.io.options import DATE_ORDERS, ReadOptions
from pncore.io.report import ChoiceNeeded
from pncore.io.table import Column
from pncore.metadata.history import History
from pncore.scores.edges import earliest_if_unread, winners

# A timeline merges nothing, so it leaves this warning out.
PERIODS_MERGED = (
    "The edges change over time, and every wave or period was merged into one network. "
    "The timeline shows each on its own."
)


class EdgeTimes:
    """The times of one import. Row i is the i-th of the rows that have a score."""

    def __init__(
        self, parts: Sequence[SignedRows], edges: Ints, options: ReadOptions, log: Log
    ) -> None:
        start, end = (_joined([getattr(p, role) for p in parts]) for role in ("time", "until"))
        assert start is not None
        self._column, self._edges, self._options, self._log = start, edges, options, log
        self._lines = np.concatenate([part.lines for part in parts])[edges]
        self._in_periods = parts[0].in_periods
        self._times = read_times(start, end, options, log)
        self._start = self._times.start[edges]
        swapped = self._times.swapped
        self._other_start = self._start if swapped is None else swapped[edges]

    def priorities(self, rows: Ints, pairs: Ints, is_positive: Mask) -> Floats:
        """Return the times of rows that conflict. One without a time counts as the earliest."""
        log, unread = self._log, np.isnan(self._start[rows])
        if unread.all():
            cells = Column("", self._column.cells.take(self._edges[rows]))
            raise ChoiceNeeded(
                f"The column {quoted(self._column.name)} holds {quoted(cells.commonest(most=3))} "
                f"at {log.at(self._lines[rows])}, which is no time. "
                + advise("Choose another with {time}, or another rule with {conflicts}."),
                "time",
            )
        first, other = (earliest_if_unread(t[rows]) for t in (self._start, self._other_start))
        if (is_positive[winners(pairs, first)] != is_positive[winners(pairs, other)]).any():
            doubt = self._doubt(rows[np.argmax(first != other)], ", and that decides a sign")
            raise ChoiceNeeded(doubt, "dates", DATE_ORDERS)
        if unread.any():
            log.warnings.append(
                f"No time could be read at {log.at(self._lines[rows[unread]])}. Where signs "
                "conflict, such a row counts as the earliest."
            )
        return first

    def history(self, source: Ints, target: Ints, is_positive: Mask, rule: str) -> History | None:
        """Return the rows with their times, or None if no row has a time."""
        times, start, name = self._times, self._start, quoted(self._column.name)
        end = None if times.end is None else times.end[self._edges]
        if not np.isfinite(start).any() and (end is None or not np.isfinite(end).any()):
            if self._options.time is not None and len(start):
                self._log.warnings.append(f"The column {name} holds no time that can be read.")
            return None
        self._comment(start, end)
        differ = np.flatnonzero(earliest_if_unread(start) != earliest_if_unread(self._other_start))
        details: dict[str, Any] = times.details() | (
            {"doubt": self._doubt(differ[0])} if len(differ) else {}
        )
        rows = (source, target, is_positive, start, end)
        return History(*rows, conflicts=rule, column=self._column.name, **details)

    def _comment(self, start: Floats, end: Floats | None) -> None:
        log, lines = self._log, self._lines
        known = start[~np.isnan(start)]
        varies = bool((known != known[:1]).any())
        if (self._in_periods or self._times.period_names) and (end is not None or varies):
            log.warnings.append(PERIODS_MERGED)
        elif varies:
            log.notes.append("The network merges the rows of all times.")
        if len(unread := lines[np.isnan(start)]):
            log.notes.append(
                f"No time for {words.count(len(unread), 'row')}, which a timeline leaves out: "
                f"{log.at(unread)}."
            )
        if end is not None and self._times.unread_ends is not None:
            if len(unread := lines[self._times.unread_ends[self._edges]]):
                log.warnings.append(f"No end could be read at {log.at(unread)}, so it is open.")
            if len(backward := lines[end < start]):
                log.warnings.append(f"The end comes before the start at {log.at(backward)}.")

    def _doubt(self, row: int, effect: str = "") -> str:
        cell = self._column.cells[self._edges[row]].as_py()
        return (
            f"The date {quoted(cell)} at {self._log.at([self._lines[row]])} could have its day or "
            f"its month first{effect}. "
            + advise("Say which with {dates}")
            + such_as(dates="day-first")
            + "."
        )


def _joined(columns: list[Column | None]) -> Column | None:
    present = [column for column in columns if column is not None]
    if len(present) < len(columns):
        return None
    return Column(present[0].name, pa.concat_arrays([column.cells for column in present]))
