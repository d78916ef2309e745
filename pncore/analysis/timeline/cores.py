"""A timeline: the core of each period.

Only the nodes that joined and left in each period are stored, so memory follows the changes. The
members of any period, and the reasons for its changes, are worked out when they are asked for.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from pncore.analysis.timeline.frames import Frames, frame_network
from pncore.analysis.timeline.reasons import Change
from pncore.common import words
from pncore.common.arrays import Ints, Mask
from pncore.common.convertible import Convertible, PlainValues
from pncore.graph import SignedGraph
from pncore.result import NodeSet


@dataclass(frozen=True, eq=False)
class Outcome(PlainValues):
    """The core of one frame, as the nodes that joined and left it, with the frame's counts.

    `p_core` is the size of the frame's p-core, and `network` counts the nodes that have an edge
    in it.
    """

    joined: Ints
    left: Ints
    size: int
    upper_bound: int
    p_core: int
    network: int
    positive_edges: int
    negative_edges: int
    interrupted: bool = False

    @property
    def optimal(self) -> bool:
        """True only when it is proven that the frame has no larger valid set."""
        return self.size == self.upper_bound


class Stays(NamedTuple):
    """The unbroken stays of nodes in the core, sorted by node.

    `node[i]` is a member from frame `begin[i]` until just before frame `end[i]`.
    """

    node: Ints
    begin: Ints
    end: Ints


@dataclass(frozen=True, eq=False, repr=False)
class Timeline(PlainValues, Convertible):
    r"""A verified (p,n)-core for each period of a network, as `timeline` returns it.

    Attributes
    ----------
    p, n : int
        The parameters, which are the same in all periods.
    periods : list of Period
        The solved periods, in order. Each is a set of nodes like a `Result`, and also has its name
        (`period`), the labels that `joined` and `left`, and their ``reasons()``.
    optimal : bool
        Whether every period is solved, and its core proven largest.
    interrupted : bool
        Whether a stop or the time limit left periods unsolved, or cut a search short.
    graph, algorithm, seconds
        As in `Result`.
    frames : Frames
        The network of each period, which is called its *frame*.
    outcomes : tuple of Outcome
        What is stored of each solved period, in node numbers.
    stays : Stays
        Each unbroken stay of a node in the core, as arrays.

    Examples
    --------
    >>> import pncore
    >>> rows = "source,target,sign,year\na,b,1,2001\nb,c,1,2001\na,c,1,2002\na,b,-1,2003"
    >>> cores = pncore.timeline(rows, p=2, n=1, every="year")
    >>> cores
    Timeline(refine, p=2, n=1, 3 periods from 2001 to 2003)
    >>> "a" in cores.period(2002), cores.period(2003).left
    (True, ['a', 'b', 'c'])
    >>> cores.period(2003).reasons()["c"]
    'followed its friends a and b out'
    """

    graph: SignedGraph
    frames: Frames
    p: int
    n: int
    algorithm: str
    outcomes: tuple[Outcome, ...]
    seconds: float = 0.0

    @property
    def periods(self) -> list[Period]:
        return [Period(self, index) for index in range(len(self.outcomes))]

    def period(self, name: object) -> Period:
        """The period with this name, such as "2011-05" or 1946."""
        return Period(self, self.frames.index(name, among_first=len(self.outcomes)))

    @property
    def interrupted(self) -> bool:
        """Whether a stop or the time limit left periods unsolved, or cut a search short."""
        return len(self.outcomes) < len(self.frames) or any(o.interrupted for o in self.outcomes)

    @property
    def optimal(self) -> bool:
        return len(self.outcomes) == len(self.frames) and all(o.optimal for o in self.outcomes)

    @cached_property
    def stays(self) -> Stays:
        moves = [np.append(outcome.joined, outcome.left) for outcome in self.outcomes]
        moved = np.concatenate([np.empty(0, np.int32), *moves])
        # Those still inside leave after the last frame, so each node's moves come in pairs.
        moves.append(np.flatnonzero(np.bincount(moved) % 2))
        node = np.append(moved, moves[-1])
        frame = np.repeat(np.arange(len(moves)), [len(nodes) for nodes in moves])
        order = np.argsort(node, kind="stable")
        return Stays(node[order[::2]], frame[order[::2]], frame[order[1::2]])

    def members(self, frame: int) -> Mask:
        """The core of the period at this position, as a mask. For labels, see `periods`.

        Before the first period, at -1, it is empty.
        """
        node, begin, end = self.stays
        return self.graph.mask(node[(begin <= frame) & (frame < end)])

    def change(self, frame: int, since: int | None = None) -> Change:
        """The step to the period at position `frame`, from the one before it or from `since`."""
        since = frame - 1 if since is None else since
        graphs = self.frames.graph(since), self.frames.graph(frame)
        cores = self.members(since), self.members(frame)
        return Change(*graphs, *cores, self.p, self.n, is_first=since < 0)

    def changes(self) -> Iterator[Change]:
        """Yield the `change` to each solved period, which is much quicker than one at a time."""
        before, was = self.frames.graph(-1), self.members(-1)
        for frame, (after, _) in zip(range(len(self.outcomes)), self.frames.walk(), strict=False):
            core = self.members(frame)
            yield Change(before, after, was, core, self.p, self.n, is_first=frame == 0)
            before, was = after, core

    def turning_points(self, most: int = 8) -> list[Period]:
        """The periods after the first in which most nodes join or leave, the greatest first."""
        changing = [period for period in self.periods[1:] if period.turnover]
        return sorted(changing, key=lambda period: -period.turnover)[:most]

    def summary(self) -> dict[str, Any]:
        """The JSON object of `pncore timeline`."""
        schedule = self.frames.schedule
        return {
            "p": self.p,
            "n": self.n,
            "algorithm": self.algorithm,
            "every": schedule.every,
            "window": schedule.window,
            "kind": schedule.kind,
            "untimed_rows": self.frames.untimed,
            "interrupted": self.interrupted,
            "seconds": self.seconds,
            "periods": [
                {
                    **period.figures,
                    "nodes": period.nodes,
                    "joined": period.joined,
                    "left": period.left,
                }
                for period in self.periods
            ],
        }

    def __repr__(self) -> str:
        solved, names = len(self.outcomes), self.frames.names
        span = f" from {names[0]} to {names[solved - 1]}" if solved else ""
        periods = words.count(solved, "period")
        return f"Timeline({self.algorithm}, p={self.p}, n={self.n}, {periods}{span})"


@dataclass(frozen=True, eq=False, repr=False)
class Period(NodeSet):
    r"""One period of a `Timeline`, with its core.

    ``in``, ``len`` and iteration work on the labels of the core.

    Attributes
    ----------
    period : str
        The period's name, such as "2011-05".
    p, n, nodes, size, upper_bound, optimal
        As in `Result`.
    joined, left : list of str
        The labels that entered and left the core. In the first period every member has joined.
    turnover : int
        The number of those nodes.
    moves : str
        The same in words, such as "3 joined and 1 left".
    graph : SignedGraph
        The period's network, without the nodes that have no edge in it.
    positive_edges, negative_edges : int
        The numbers of its edges.
    figures : dict
        The period's name and counts.
    timeline, index, outcome
        The timeline, the period's position in it, and what is stored there.

    Examples
    --------
    >>> import pncore
    >>> rows = "source,target,sign,year\na,b,1,2001\nb,c,1,2001\na,c,1,2002\na,b,-1,2003"
    >>> pncore.timeline(rows, p=2, n=1, every="year").period(2002)
    Period(2002, size=3, upper_bound=3, 3 joined)
    """

    timeline: Timeline
    index: int

    @property
    def outcome(self) -> Outcome:
        return self.timeline.outcomes[self.index]

    @property
    def period(self) -> str:
        return self.timeline.frames.names[self.index]

    @property
    def positive_edges(self) -> int:
        return self.outcome.positive_edges

    @property
    def negative_edges(self) -> int:
        return self.outcome.negative_edges

    @property
    def size(self) -> int:
        return self.outcome.size

    @property
    def upper_bound(self) -> int:
        return self.outcome.upper_bound

    @property
    def optimal(self) -> bool:
        return self.outcome.optimal

    @property
    def p(self) -> int:
        return self.timeline.p

    @property
    def n(self) -> int:
        return self.timeline.n

    @cached_property
    def _members(self) -> Mask:
        return self.timeline.members(self.index)

    def _membership(self) -> tuple[SignedGraph, Mask]:
        return self.timeline.graph, self._members

    @property
    def joined(self) -> list[str]:
        return self._labels(self.outcome.joined)

    @property
    def left(self) -> list[str]:
        return self._labels(self.outcome.left)

    @property
    def turnover(self) -> int:
        return len(self.outcome.joined) + len(self.outcome.left)

    @property
    def moves(self) -> str:
        counts = {"joined": len(self.outcome.joined), "left": len(self.outcome.left)}
        told = [f"{count:,} {verb}" for verb, count in counts.items() if count]
        return " and ".join(told) or "nobody moved"

    @property
    def graph(self) -> SignedGraph:
        """The period's network: the nodes that have an edge in it."""
        return frame_network(self.timeline.graph, self.timeline.frames, self.index)

    @property
    def figures(self) -> dict[str, Any]:
        """The period's name and counts."""
        return {
            "period": self.period,
            "network_size": self.outcome.network,
            "positive_edges": self.positive_edges,
            "negative_edges": self.negative_edges,
            "p_core_size": self.outcome.p_core,
            "size": self.size,
            "upper_bound": self.upper_bound,
            "optimal": self.optimal,
        }

    def reasons(self) -> dict[str, str]:
        """For the label of each node that joined or left, why it did."""
        graph = self.timeline.graph
        found = self.timeline.change(self.index).reasons()
        return {graph.labels[reason.node]: reason.text(graph.names) for reason in found}

    def _labels(self, nodes: Ints) -> list[str]:
        return self.timeline.graph.labels[nodes].tolist()

    def __repr__(self) -> str:
        sizes = f"size={self.size}, upper_bound={self.upper_bound}"
        return f"Period({self.period}, {sizes}, {self.moves})"
