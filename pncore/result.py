"""The answers about cores: a solver's raw `Solution`, and the verified `Result` that users get."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from pncore.common.arrays import Ints, Mask
from pncore.common.convertible import Convertible, PlainValues
from pncore.graph import SignedGraph
from pncore.problem import Problem
from pncore.ties import Ties
from pncore.trace import Trace

Status = Literal["found", "none exists", "none found"]


class NodeSet:
    """The base of every answer that is a set of nodes: a core, a community or a period's core.

    Each has `p`, `n`, `size`, `nodes` and `optimal`, and supports `in`, `len` and iteration over
    its labels. Unlike a Python set it is true even when empty, because it is still an answer.
    """

    def _membership(self) -> tuple[SignedGraph, Mask]:
        """The whole network, and which of its nodes are members."""
        raise NotImplementedError

    @property
    def size(self) -> int:
        """The number of members."""
        return int(self._membership()[1].sum())

    @property
    def nodes(self) -> list[str]:
        """The members' labels, in canonical order."""
        graph, members = self._membership()
        return graph.labels[members].tolist()

    def __contains__(self, node: object) -> bool:
        graph, members = self._membership()
        return node in graph and bool(members[graph.node(node)])

    def __iter__(self) -> Iterator[str]:
        return iter(self.nodes)

    def __len__(self) -> int:
        return self.size

    def __bool__(self) -> bool:
        return True


@dataclass(frozen=True, eq=False)
class Solution:
    """A solver's raw answer.

    `members` is valid and holds every kept node, or it is empty. `trace` is the peeling that the
    solver ran or started from; `members` may differ from its end. `upper_bound` is a proven limit
    on the size of a valid set that respects keep and ban: 0 proves that there is none.
    `interrupted` says that a stop or the time limit cut the run short.
    """

    members: Mask
    trace: Trace
    upper_bound: int | None = None
    interrupted: bool = False


@dataclass(frozen=True, eq=False, repr=False)
class Result(NodeSet, PlainValues, Convertible):
    """A (p,n)-core, or the best valid set that was found, as `solve` returns it.

    The set has been verified: each member has at least `p` friends and fewer than `n` foes in
    it. ``in``, ``len`` and iteration work on its labels. An empty result is still true, so test
    its `size`.

    Attributes
    ----------
    p, n : int
        The parameters.
    nodes : list of str
        The members' labels, in canonical order.
    size : int
        The number of members.
    upper_bound : int
        It is proven that no valid set is larger than this.
    optimal : bool
        Whether the size reaches the bound, which proves the set largest.
    status : {"found", "none exists", "none found"}
        An empty answer is "none exists" if that is proven, and otherwise "none found".
    ties : Ties or None
        With ``ties=True``, the labels that are `always` and `sometimes` in a largest set, and those
        that are `undecided`.
    cores : list of Result
        This core and, with ``cores=K``, those that follow it. None of them is empty. A further
        core's bound holds given the earlier cores, which its `problem` bans.
    core_of : ndarray of int
        For each of ``graph.labels``, the number of its core in `cores`, from 1, or else 0.
    further : tuple of Result, or None
        With ``cores=K``, the runs after this one. The last is empty if the cores ran out.
    graph : SignedGraph
        The network.
    members, p_core : ndarray of bool
        For each of ``graph.labels``, whether it is in the set, and in the p-core of the positive
        edges without the banned nodes.
    algorithm : str
        The name of the algorithm.
    seconds : float
        The solver's time, with the p-core and without compilation.
    interrupted : bool
        Whether a stop or the time limit cut the run short, so that another run may differ.
    trace : Trace
        The peeling that the solver ran or started from, step by step.
    problem : Problem
        All that was asked, with the kept and banned nodes as node numbers.

    Examples
    --------
    >>> import pncore
    >>> from pncore.example import example_graph
    >>> core = pncore.solve(example_graph(), p=2, n=2)
    >>> core
    Result(refine, p=2, n=2, size=6, upper_bound=6)
    >>> "a" in core, "b" in core, list(core)
    (True, False, ['a', 'd', 'f', 'g', 'h', 'i'])
    >>> core.to_pandas().set_index("label").loc["d", ["friends", "foes"]].tolist()
    [2, 1]
    """

    problem: Problem
    algorithm: str
    members: Mask
    trace: Trace
    upper_bound: int
    seconds: float
    interrupted: bool = False
    ties: Ties | None = None
    further: "tuple[Result, ...] | None" = None

    @property
    def graph(self) -> SignedGraph:
        return self.problem.graph

    @property
    def p(self) -> int:
        return self.problem.p

    @property
    def n(self) -> int:
        return self.problem.n

    def _membership(self) -> tuple[SignedGraph, Mask]:
        return self.graph, self.members

    @property
    def p_core(self) -> Mask:
        """The p-core of the positive layer, without the banned nodes."""
        return self.trace.alive_after(0)

    @property
    def cores(self) -> "list[Result]":
        first = self if self.further is None else replace(self, further=None)
        return [core for core in (first, *(self.further or ())) if core.size]

    @property
    def core_of(self) -> Ints:
        numbers = np.zeros(self.graph.node_count, dtype=np.int64)
        for number, core in enumerate(self.cores, 1):
            numbers[core.members] = number
        return numbers

    @property
    def optimal(self) -> bool:
        """True only when it is proven that no valid set is larger."""
        return self.size == self.upper_bound

    @property
    def status(self) -> Status:
        """Whether an empty answer is proven ("none exists") or only the search's limit."""
        if self.size:
            return "found"
        return "none exists" if self.optimal else "none found"

    def __repr__(self) -> str:
        return (
            f"Result({self.algorithm}, p={self.p}, n={self.n}, "
            f"size={self.size}, upper_bound={self.upper_bound})"
        )
