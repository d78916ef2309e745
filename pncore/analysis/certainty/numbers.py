"""Core numbers: for each node, the greatest p at which some valid set holds it."""

import time
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from pncore.analysis.certainty.narrowing import Narrowing
from pncore.common.arrays import Ints, Mask, frozen
from pncore.common.convertible import Convertible, PlainValues
from pncore.community.circle.shrinking import compile_swaps
from pncore.errors import PncoreError
from pncore.graph import SignedGraph
from pncore.inputs import GraphLike, as_graph
from pncore.monitor import Monitor
from pncore.problem import Problem
from pncore.progress import with_progress
from pncore.solvers.model.incumbent import Deadline
from pncore.solvers.paper.peeling import p_core
from pncore.solvers.registry import algorithm_named
from pncore.solvers.runner import warm_up


@dataclass(frozen=True, eq=False, repr=False)
class CoreNumbers(PlainValues, Convertible):
    """Proven bounds on each node's core number, as `core_numbers` returns them.

    ``numbers[node]`` is the pair of the lower and the upper bound. As with a dict, ``in`` and
    iteration work on the labels.

    Attributes
    ----------
    n : int
        The parameter for which the numbers hold.
    lower, upper : ndarray of int
        The bounds for each of ``graph.labels``. A valid set that holds the node proves the lower
        one, and the node's coreness or a refutation the upper.
    proven : ndarray of bool
        For each node, whether its bounds meet.
    optimal : bool
        Whether they meet for all nodes.
    graph, seconds, interrupted
        As in `Result`.
    sets, set_of
        What `witness` works from: sets of node numbers in which everyone has fewer than n foes, and
        for each node the position of the set that proves its lower bound.

    Examples
    --------
    >>> import pncore
    >>> from pncore.example import example_graph
    >>> numbers = pncore.core_numbers(example_graph(), n=1)
    >>> numbers["a"], numbers.optimal
    ((2, 2), True)
    >>> [label for label in numbers if numbers[label][0] == 1]
    ['d', 'g', 'h', 'i']
    """

    graph: SignedGraph
    n: int
    lower: Ints
    upper: Ints
    seconds: float
    interrupted: bool
    # Sets in which everyone has fewer than n foes, and for each node the one behind its `lower`.
    sets: tuple[Ints, ...]
    set_of: Ints

    @property
    def proven(self) -> Mask:
        """The nodes whose two values meet."""
        return self.lower == self.upper

    @property
    def optimal(self) -> bool:
        return bool(self.proven.all())

    def __contains__(self, label: object) -> bool:
        return label in self.graph

    def __iter__(self) -> Iterator[str]:
        return iter(self.graph.labels)

    def __getitem__(self, label: object) -> tuple[int, int]:
        node = self.graph.node(label)
        return int(self.lower[node]), int(self.upper[node])

    def witness(self, node: int) -> Mask:
        """For a node's number, the mask of a set that holds it and is valid at its lower bound."""
        if not self.lower[node]:
            return self.graph.mask([])
        within = self.graph.mask(self.sets[self.set_of[node]])
        return p_core(self.graph, int(self.lower[node]), within)

    def summary(self) -> dict[str, Any]:
        """The JSON object of ``pncore core-numbers``."""
        labels = self.graph.labels.tolist()
        return {
            "n": self.n,
            "lower": dict(zip(labels, self.lower.tolist(), strict=True)),
            "upper": dict(zip(labels, self.upper.tolist(), strict=True)),
            "proven": self.optimal,
            "interrupted": self.interrupted,
            "seconds": self.seconds,
        }

    def __repr__(self) -> str:
        return (
            f"CoreNumbers(n={self.n}, highest={self.lower.max(initial=0)}, "
            f"{np.count_nonzero(self.proven):,} of {len(self.lower):,} proven)"
        )


def core_numbers(
    graph: GraphLike,
    n: int,
    *,
    algorithm: str = "refine",
    seed: int = 0,
    effort: float = 1.0,
    time_limit: float | None = None,
    exact: bool = False,
    monitor: Monitor | None = None,
) -> CoreNumbers:
    """Find each node's core number: the greatest p for which some valid set holds it.

    This is the signed counterpart of `networkx.core_number`. It is 0 for a node that no valid
    set holds, and never above the node's coreness among the positive edges. It does not say that
    the node is in the *largest* valid set at that p.

    Parameters
    ----------
    graph : SignedGraph, or anything that `read` takes
        The network: a NetworkX graph, a path, a DataFrame or a matrix will do. To give reading
        options, call `read` first.
    n : int
        Each member of a valid set has fewer than `n` foes inside.
    algorithm : {"refine", "exact"}, default "refine"
        "refine" works within a budget, and may leave some nodes' bounds apart. "exact" goes on
        until all of them meet.
    seed : int, default 0
        Seeds the local search.
    effort : float, default 1.0
        Multiplies the budget.
    time_limit : float, optional
        The seconds after which the bounds so far are returned.
    exact : bool, default False
        Another way to say ``algorithm="exact"``.
    monitor : pncore.monitor.Monitor, optional
        Lets another thread read the progress, and stop the search with the best answer so far.

    Returns
    -------
    CoreNumbers
        A proven lower and upper bound for each node.

    Raises
    ------
    PncoreError
        If the network cannot be read, or a number is out of range, or if the algorithm is another.

    References
    ----------
    .. [1] Kim, Lim and Kim, "Effective and Efficient Core Computation in Signed Networks".

    Examples
    --------
    >>> import pncore
    >>> from pncore.example import example_graph
    >>> numbers = pncore.core_numbers(example_graph(), n=1)
    >>> numbers["a"], numbers["g"]
    ((2, 2), (1, 1))
    """
    if (chosen := algorithm_named(algorithm)).from_paper:
        raise PncoreError(f"{chosen.title} gives no core numbers. Choose refine or exact.")
    problem = Problem(as_graph(graph), 1, n, 2, seed, effort, time_limit)
    work = partial(_narrow, problem, exact or chosen.name == "exact")
    return with_progress(work) if monitor is None else work(monitor)


def _narrow(problem: Problem, exact: bool, monitor: Monitor) -> CoreNumbers:
    warm_up("refine")
    compile_swaps()
    started, deadline = time.perf_counter(), Deadline(monitor, problem.time_limit)
    known = Narrowing(problem, deadline)
    known.run(exact)
    used, set_of = np.unique(known.set_of, return_inverse=True)
    return CoreNumbers(
        problem.graph,
        problem.n,
        frozen(known.lower),
        frozen(known.upper),
        time.perf_counter() - started,
        deadline.stopped and bool((known.lower < known.upper).any()),
        tuple(frozen(known.sets[index]) for index in used),
        frozen(set_of),
    )
