"""The frames of a timeline: the network of each period.

Storing every frame whole would take memory for periods times edges. So `Frames` stores each edge
once for every *spell*, which is a run of consecutive frames in which the edge is present. Any
one frame is built from the spells on demand, and a walk through all frames applies only their
differences.
"""

from __future__ import annotations

import hashlib
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from pncore.analysis.timeline.periods import cut
from pncore.analysis.timeline.profile_frames import profile_spells, scores_on_items
from pncore.analysis.timeline.schedule import Framing, schedule_for
from pncore.analysis.timeline.spells import settled_spells
from pncore.common import words
from pncore.common.arrays import Ints, Labels, Mask, frozen
from pncore.common.messages import advise
from pncore.errors import PncoreError
from pncore.graph import Layer, SignedGraph
from pncore.metadata.annotated import annotate, attributes_of, scores_of, times_of
from pncore.metadata.history import History
from pncore.monitor import Monitor
from pncore.scores.edges import signed_graph
from pncore.scores.network import history_rows
from pncore.scores.table import Scores, pair_keys

NO_TIMES = advise(
    "This network has no times. A timeline needs a column with a date, year or wave for each "
    "edge ({time:COLUMN}), or one with its start and one with its end ({time until}).",
    time="START",
    until="END",
)


class Edges(NamedTuple):
    """A list of signed edges. Edge i joins the node numbers `low[i]` < `high[i]`."""

    low: Ints
    high: Ints
    is_positive: Mask

    def where(self, chosen: Mask | Ints | slice) -> Edges:
        return Edges(self.low[chosen], self.high[chosen], self.is_positive[chosen])

    @property
    def pairs(self) -> Ints:
        return pair_keys(self.low, self.high, ordered=True)


class Difference(NamedTuple):
    """The edges that began and ended between two frames. One that changed its sign is in both."""

    begun: Edges
    ended: Edges

    @property
    def flipped(self) -> Mask:
        """Which of the begun edges replace one of the other sign."""
        return np.isin(self.begun.pairs, self.ended.pairs)

    @property
    def edges(self) -> Edges:
        low, high, sign = (np.append(*both) for both in zip(self.begun, self.ended, strict=True))
        return Edges(low, high, sign)


@dataclass(frozen=True, eq=False, repr=False)
class Frames:
    """All the frames of a network, stored as the spells of its edges.

    Edge i is present from frame `begin[i]` until just before frame `end[i]`, and `begin`
    ascends. Every frame has all the nodes, under the same numbers. `names` are the periods'
    names, `untimed` counts the rows that have no time, and `doubt` says why the times may have
    been misread.
    """

    labels: Labels
    schedule: Framing
    names: tuple[str, ...]
    edges: Edges
    begin: Ints
    end: Ints
    untimed: int
    doubt: str = ""

    def __len__(self) -> int:
        return len(self.names)

    def index(self, period: object, among_first: int | None = None) -> int:
        """The position of the period with this name."""
        names = self.names[:among_first]
        if str(period) not in names:
            span = f" They run from {names[0]} to {names[-1]}." if names else ""
            raise PncoreError(f"There is no period {str(period)[:60]!r}.{span}")
        return names.index(str(period))

    def graph(self, frame: int) -> SignedGraph:
        """Build the frame at this position. The one before the first, at -1, is empty."""
        edges = self.edges.where(self._present(frame))
        positive, negative = (
            Layer.from_pairs(len(self.labels), edges.low[sign], edges.high[sign])
            for sign in (edges.is_positive, ~edges.is_positive)
        )
        return SignedGraph(self.labels, positive, negative)

    def between(self, earlier: int, later: int) -> Difference:
        """The difference between any two frames."""
        then, now = self._present(earlier), self._present(later)
        begun, ended = self.edges.where(now & ~then), self.edges.where(then & ~now)
        # An edge that went and came back is in both.
        new, old = (2 * edges.pairs + edges.is_positive for edges in (begun, ended))
        return Difference(begun.where(~np.isin(new, old)), ended.where(~np.isin(old, new)))

    def difference(self, frame: int) -> Difference:
        """Return the difference from the frame before, in time proportional to its size."""
        order, ends = self._by_end
        begun = slice(*np.searchsorted(self.begin, np.array([frame, frame + 1], np.int32)))
        ended = slice(*np.searchsorted(ends, np.array([frame, frame + 1], np.int32)))
        return Difference(self.edges.where(begun), self.edges.where(order[ended]))

    def walk(self) -> Iterator[tuple[SignedGraph, Difference]]:
        """Each frame in turn, made by applying its difference to the one before."""
        positive, negative = _ChangingLayer(len(self.labels)), _ChangingLayer(len(self.labels))
        for frame in range(len(self)):
            begun, ended = difference = self.difference(frame)
            positive.apply(begun.where(begun.is_positive), ended.where(ended.is_positive))
            negative.apply(begun.where(~begun.is_positive), ended.where(~ended.is_positive))
            yield SignedGraph(self.labels, positive.layer, negative.layer), difference

    @cached_property
    def fingerprint(self) -> str:
        """A hash of the edges and their spells."""
        digest = hashlib.sha256(repr(self.names).encode())
        for array in (*self.edges, self.begin, self.end):
            digest.update(array.data)
        return digest.hexdigest()[:32]

    @property
    def warnings(self) -> list[str]:
        """What the frames leave out, and why their times may be misread."""
        rows = words.count(self.untimed, self.schedule.entry)
        has, is_ = ("has", "is") if self.untimed == 1 else ("have", "are")
        untimed = f"{rows} {has} no readable time, and {is_} in no frame." if self.untimed else ""
        return [warning for warning in (untimed, self.doubt) if warning]

    @cached_property
    def _by_end(self) -> tuple[Ints, Ints]:
        ending = np.flatnonzero(self.end < len(self))
        order = ending[np.argsort(self.end[ending], kind="stable")]
        return order, self.end[order]

    def _present(self, frame: int) -> Mask:
        return (self.begin <= frame) & (frame < self.end)


class _ChangingLayer:
    """The edges of one sign during a walk. They are sorted keys, so a difference is spliced in."""

    def __init__(self, node_count: int) -> None:
        self._keys = np.empty(0, dtype=np.int64)
        self.layer = Layer.from_pairs(node_count, [], [])

    def apply(self, begun: Edges, ended: Edges) -> None:
        indptr = self.layer.indptr.copy()
        for edges, change in ((ended, -1), (begun, 1)):
            if len(edges.low):
                keys = np.sort(
                    np.append(edges.pairs, pair_keys(edges.high, edges.low, ordered=True))
                )
                at = np.searchsorted(self._keys, keys)
                self._keys = (
                    np.insert(self._keys, at, keys) if change > 0 else np.delete(self._keys, at)
                )
                indptr[1:] += change * np.bincount(keys >> 32, minlength=len(indptr) - 1).cumsum()
        if len(begun.low) or len(ended.low):
            # A key's low half is the neighbour.
            self.layer = Layer(frozen(indptr), frozen(self._keys.astype(np.int32)))


def frames_of(
    graph: SignedGraph,
    every: str | None = None,
    window: int | None = None,
    monitor: Monitor | None = None,
) -> Frames:
    """The frames of a network that has times. See `schedule_for` for the arguments.

    Profiles are compared in each frame, which takes a while. A `monitor` follows or stops that.
    """
    (history, schedule), scores = _framing(graph, every, window), scores_of(graph)
    names, rows, first, until = _placed_rows(history, schedule)
    if scores and scores.profiles:
        pair, sign, begin, end = profile_spells(
            scores, len(names), rows, first, until, monitor or Monitor()
        )
    else:
        pair, sign, begin, end = settled_spells(history, scores, rows, first, until)
    edges = Edges((pair >> 32).astype(np.int32), pair.astype(np.int32), sign > 0)
    untimed = len(history.start) - len(rows)
    return Frames(graph.labels, schedule, names, edges, begin, end, untimed, history.doubt)


def period_names(graph: SignedGraph, every: str | None, window: int | None) -> tuple[str, ...]:
    """Name the periods of `frames_of`, without making their frames."""
    history, schedule = _framing(graph, every, window)
    return cut(history, schedule.every).names


def _framing(graph: SignedGraph, every: str | None, window: int | None) -> tuple[History, Framing]:
    history, scores = times_of(graph), scores_of(graph)
    if history is None:
        raise PncoreError(NO_TIMES)
    return history, schedule_for(history, every, window, of_items=bool(scores and scores.profiles))


def _placed_rows(history: History, schedule: Framing) -> tuple[tuple[str, ...], Ints, Ints, Ints]:
    """The periods' names; the rows with a time; and the frames at which each comes and goes."""
    periods = cut(history, schedule.every)
    count, rows = len(periods.names), np.flatnonzero(periods.timed)
    lasts_for = min(schedule.window or count, count)
    until = np.minimum(periods.last[rows] + lasts_for, count)
    return periods.names, rows, periods.first[rows], until


def frame_network(graph: SignedGraph, frames: Frames, frame: int) -> SignedGraph:
    """A frame as a network of its own: the nodes that have an edge in it, with their attributes."""
    whole, scores = frames.graph(frame), _frame_scores(graph, frames.schedule, frame)
    return annotate(whole, attributes_of(graph), scores=scores).subgraph(has_edge(whole))


def scored_period(graph: SignedGraph, schedule: Framing, period: str) -> SignedGraph:
    """One period with all nodes and all its scores, so that other cut-offs can be tried on it."""
    scores = scores_of(graph)
    history = (scores and scores.times) or times_of(graph)
    assert scores is not None and history is not None
    names, rows, first, until = _placed_rows(history, schedule)
    frame = names.index(period)
    inside = rows[(first <= frame) & (frame < until)]
    scores = scores_on_items(scores, inside) if scores.profiles else scores.rows(inside)
    return annotate(signed_graph(graph.labels, scores), scores=scores)


def _frame_scores(graph: SignedGraph, schedule: Framing, frame: int) -> Scores | None:
    """The scores behind the edges of one frame."""
    history, scores = times_of(graph), scores_of(graph)
    if history is None or scores is None or (scores.times is None and scores.profiles is None):
        return None
    _, rows, first, until = _placed_rows(history, schedule)
    inside = rows[(first <= frame) & (frame < until)]
    if scores.profiles:
        return scores_on_items(scores, inside)
    return scores.rows(history_rows(scores)[inside])


def has_edge(graph: SignedGraph) -> Mask:
    return graph.positive.degrees() + graph.negative.degrees() > 0
