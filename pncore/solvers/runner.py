"""Run an algorithm: compile it, time it, verify its answer and bound the optimum."""

import time
from dataclasses import replace
from functools import cache
from numbers import Integral

import numpy as np

from pncore.common.arrays import frozen
from pncore.errors import PncoreError
from pncore.example import example_graph
from pncore.inputs import GraphLike, as_graph
from pncore.monitor import Monitor
from pncore.problem import Problem, WarmStart
from pncore.progress import with_progress
from pncore.result import Result
from pncore.solvers.model.bounds import quick_bound
from pncore.solvers.registry import DEFAULT_ALGORITHM, algorithm_named
from pncore.verify import violation


def solve(
    graph: GraphLike,
    p: int,
    n: int,
    algorithm: str = DEFAULT_ALGORITHM,
    *,
    r: int = 2,
    seed: int = 0,
    effort: float = 1.0,
    time_limit: float | None = None,
    keep: object = (),
    ban: object = (),
    ties: bool = False,
    cores: int | None = None,
) -> Result:
    """Find a (p,n)-core of a signed network.

    A set of nodes is *valid* if each member has at least `p` positive and fewer than `n`
    negative neighbours inside it. A (p,n)-core is a largest valid set [1]_. It need not be
    connected or unique, and it may be empty. Finding one is NP-hard, so the answer is always
    valid, but is known to be largest only if its `optimal` is true.

    Parameters
    ----------
    graph : SignedGraph, or anything that `read` takes
        The network: a NetworkX graph, a path, a DataFrame or a matrix will do. To give reading
        options, call `read` first.
    p : int
        The least number of friends (positive neighbours) that a member has inside. At least 1.
    n : int
        Each member has fewer than `n` foes (negative neighbours) inside, so 1 allows none.
    algorithm : {"refine", "exact", "fba", "dfba", "fca"}, default "refine"
        "refine" improves the paper's heuristics by local search within a budget of work, and often
        proves its answer. "exact" goes on until it has a proof, which can take very long. The other
        three are the greedy heuristics of [1]_, which are the quickest.
    r : int, default 2
        The radius of the balls by which FCA estimates a node's followers.
    seed : int, default 0
        Seeds the local search and FCA's estimates. The same seed gives the same answer, unless the
        run is cut short.
    effort : float, default 1.0
        Multiplies the work of the local search in "refine" and "exact".
    time_limit : float, optional
        The seconds after which the best set so far is returned.
    keep, ban : node or iterable of nodes, optional
        Nodes that must be in the set, and nodes that must not. A node is its label, or your own
        object, such as ``1`` for ``"1"``.
    ties : bool, default False
        Also find out which nodes are in every largest set, and which only in some.
    cores : int, optional
        Find up to this many cores, each in what the earlier ones leave, as the result's `cores`.
        Each has the whole `time_limit`. `keep` and `ties` concern the first alone.

    Returns
    -------
    Result
        The members, and a proven upper bound on the size of any valid set.

    Raises
    ------
    PncoreError
        If the network cannot be read, or a number is out of range; if the algorithm or a node is
        unknown; or if a node is both kept and banned.

    See Also
    --------
    pn_core : The same core as a NetworkX graph.
    find_community : A connected valid set around given nodes.

    References
    ----------
    .. [1] Kim, Lim and Kim, "Effective and Efficient Core Computation in Signed Networks".

    Examples
    --------
    >>> import pncore
    >>> from pncore.example import example_graph
    >>> core = pncore.solve(example_graph(), p=2, n=2)
    >>> core.nodes, core.optimal
    (['a', 'd', 'f', 'g', 'h', 'i'], True)
    >>> pncore.solve(example_graph(), 2, 2, "exact", keep="c").size
    5

    Two hostile camps are a core each.

    >>> camps = pncore.SignedGraph.from_edges(["ab", "bc", "xy"], ["bx", "by"])
    >>> [core.nodes for core in pncore.solve(camps, 1, 1, cores=3).cores]
    [['a', 'b', 'c'], ['x', 'y']]

    A NetworkX graph needs no conversion.

    >>> import networkx as nx
    >>> G = nx.complete_graph(4)
    >>> nx.set_edge_attributes(G, 1, "sign")
    >>> G.add_edge(0, 4, sign=-1)
    >>> core = pncore.solve(G, 2, 1, ban=3)
    >>> list(core), 0 in core
    (['0', '1', '2'], True)
    """
    graph = as_graph(graph)
    kept, banned = graph.node_numbers(keep), graph.node_numbers(ban)
    problem = Problem(graph, p, n, r, seed, effort, time_limit, kept, banned)
    return with_progress(lambda monitor: solve_fully(problem, algorithm, monitor, ties, cores))


def solve_fully(
    problem: Problem, algorithm: str, monitor: Monitor, ties: bool, cores: int | None
) -> Result:
    """Solve a problem, and add its `ties` and further `cores` if they are asked for."""
    if cores is not None and (not isinstance(cores, Integral) or cores < 1):
        raise PncoreError(f"The number of cores must be a whole number from 1 up, not {cores!r}.")
    result = solve_problem(problem, algorithm, monitor)
    if ties:
        from pncore.solvers.ties import settle_ties  # It would load every solver with `pncore`.

        result = replace(result, ties=settle_ties(result, monitor))
    return result if cores is None else with_further_cores(result, cores, algorithm, monitor)


def problem_after(core: Result) -> Problem:
    """Return the problem whose answer is the next core: it bans this core and the earlier ones."""
    taken = core.members | core.graph.mask(core.problem.ban)
    return replace(core.problem, keep=(), ban=tuple(np.flatnonzero(taken).tolist()))


def with_further_cores(first: Result, count: int, algorithm: str, monitor: Monitor) -> Result:
    """Return `first` with the cores that follow it, up to `count` cores in all.

    Each run has the whole time limit. A stop ends the series with the run that it cuts short.
    """
    runs = [first]
    while len(runs) < count and runs[-1].size and not (monitor.stopped and runs[-1].interrupted):
        monitor.report(stage=f"core {len(runs) + 1}", size=None, upper_bound=None, members=None)
        runs.append(solve_problem(problem_after(runs[-1]), algorithm, monitor))
    return replace(first, further=tuple(runs[1:]))


def solve_problem(
    problem: Problem, algorithm: str, monitor: Monitor | None = None, start: WarmStart | None = None
) -> Result:
    """Solve a `Problem`, and verify the answer.

    This is `solve` for callers that hold node numbers, watch or stop the run through a
    `monitor`, or know a `start`.
    """
    chosen = algorithm_named(algorithm)
    size = problem.graph.node_count
    members = None if start is None else start.members
    if members is not None and (members.shape, members.dtype) != ((size,), bool):
        raise PncoreError(f"A start needs True or False for each of the graph's {size:,} nodes.")
    known = () if chosen.from_paper else (start,)
    warm_up(chosen.name)
    started = time.perf_counter()
    solution = chosen.run(problem, monitor or Monitor(), *known)
    seconds = time.perf_counter() - started

    bound = solution.upper_bound
    if bound is None:
        bound = quick_bound(problem, solution.trace.alive_after(0))
    fault = violation(problem, solution.members)
    if fault is None and solution.members.sum() > bound:
        fault = f"it exceeds its own upper bound of {bound}"
    if fault is not None:
        raise RuntimeError(f"{chosen.title} gave a wrong answer, which is a bug: {fault}.")
    members = frozen(solution.members)
    return Result(
        problem, chosen.name, members, solution.trace, int(bound), seconds, solution.interrupted
    )


@cache
def warm_up(algorithm: str) -> None:
    """Compile an algorithm's kernels, or load them from disk, so that no timing includes it."""
    problem = Problem(example_graph(), p=2, n=2)
    solution = algorithm_named(algorithm).run(problem, Monitor())
    quick_bound(problem, solution.trace.alive_after(0))
