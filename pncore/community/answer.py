"""What a community search returns."""

from dataclasses import dataclass
from typing import Literal

from pncore.common.arrays import Mask
from pncore.common.convertible import Convertible, PlainValues
from pncore.graph import SignedGraph
from pncore.problem import Problem
from pncore.result import NodeSet, Result

Parameter = Literal["p", "n"]


@dataclass(frozen=True, eq=False, repr=False)
class Community(NodeSet, PlainValues, Convertible):
    """A valid set that holds the query nodes and is connected by positive edges.

    `find_community` returns it, verified. It is the largest such set that was found, or with
    `smallest` the smallest, which is called the query's *circle*. ``in``, ``len`` and iteration
    work on its labels. If there is no such set it is empty, but still true, so test its `size`.

    Attributes
    ----------
    p, n : int or None
        The *level* at which the set is valid. If it is empty, the one that was sought is None.
    nodes : list of str
        The members' labels, in canonical order.
    size : int
        The number of members.
    optimal : bool
        Whether both `parameter_proven` and `size_proven` hold.
    parameter_proven : bool
        It is proven that no stricter level has a community.
    size_proven : bool
        It is proven that no community at this level is larger (for a circle: smaller). In an empty
        answer, both proofs hold if it is certain that none exists.
    lower_bound, upper_bound : int or None
        The best size at this level lies between them. One of them is `size`.
    optimised : {"p", "n", None}
        The parameter that was sought, or None if both were given.
    smallest : bool
        Whether this is a circle.
    kind : {"community", "circle"}
        The same in a word.
    reason, advice : str
        For an empty answer, why it is empty and what to try.
    query_labels : list of str
        The query nodes.
    query : tuple of int
        The same as node numbers.
    graph, members, algorithm, seconds, interrupted, problem
        As in `Result`. The problem holds the query as its kept nodes.
    result : Result or None
        The same set as a `Result`, whose bound is always about the largest community.

    Examples
    --------
    >>> import pncore
    >>> from pncore.example import example_graph
    >>> found = pncore.find_community(example_graph(), "d", n=2)
    >>> found
    Community(refine, p=2, n=2, size=6, optimal=True)
    >>> "h" in found, found.query_labels
    (True, ['d'])
    """

    problem: Problem
    algorithm: str
    optimised: Parameter | None
    p: int | None
    n: int | None
    members: Mask
    result: Result | None
    parameter_proven: bool
    size_proven: bool
    seconds: float
    interrupted: bool = False
    reason: str = ""
    advice: str = ""
    smallest: bool = False
    lower_bound: int | None = None

    @property
    def kind(self) -> str:
        return "circle" if self.smallest else "community"

    @property
    def upper_bound(self) -> int | None:
        if self.result is None:
            return None
        return self.size if self.smallest else self.result.upper_bound

    @property
    def graph(self) -> SignedGraph:
        return self.problem.graph

    @property
    def query(self) -> tuple[int, ...]:
        return self.problem.keep

    @property
    def query_labels(self) -> list[str]:
        return self.graph.labels[list(self.query)].tolist()

    def _membership(self) -> tuple[SignedGraph, Mask]:
        return self.graph, self.members

    @property
    def optimal(self) -> bool:
        """True only when both the parameter and the size are proven best."""
        return self.parameter_proven and self.size_proven

    def __repr__(self) -> str:
        return (
            f"Community({self.algorithm}, p={self.p}, n={self.n}, size={self.size}, "
            f"optimal={self.optimal}{', smallest=True' if self.smallest else ''})"
        )
