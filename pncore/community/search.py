"""The ways to ask for a community: at the best level, at a fixed one, or level by level."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from pncore.community.answer import Community, Parameter
from pncore.community.checking import Request
from pncore.community.circle.proving import prove_smallest
from pncore.community.circle.shrinking import CircleSearch, compile_swaps
from pncore.community.level import CommunitySearch
from pncore.community.level_search import KnownLevels, LevelSearch, levels_of
from pncore.errors import PncoreError
from pncore.graph import SignedGraph
from pncore.inputs import GraphLike, as_graph
from pncore.monitor import Monitor
from pncore.problem import Problem
from pncore.progress import with_progress
from pncore.solvers.model.incumbent import Deadline
from pncore.solvers.registry import DEFAULT_ALGORITHM, Algorithm, algorithm_named
from pncore.solvers.runner import warm_up

MOST_LADDER_LEVELS = 20
# The share of Refine's usual work that a level of the ladder gets.
_LADDER_SHARE = 0.25
# The levels of the early circles. At a higher p a growth takes long, and mostly fails.
_EARLY_LEVELS = {"p": (2, 4, 8, 16, 32), "n": (64, 16, 4, 1)}
_EARLY_EFFORT = 0.05


def find_community(
    graph: GraphLike,
    query: object,
    *,
    n: int | None = None,
    p: int | None = None,
    algorithm: str = DEFAULT_ALGORITHM,
    r: int = 2,
    seed: int = 0,
    effort: float = 1.0,
    time_limit: float | None = None,
    monitor: Monitor | None = None,
    smallest: bool = False,
    known: KnownLevels | None = None,
) -> Community:
    """Find the community, or the circle, around some nodes.

    A *community* is a largest set that holds the query nodes, is connected by positive edges,
    and in which each member has at least `p` friends and fewer than `n` foes. A *circle* is a
    smallest such set. Give `n` to get the greatest p that has one, `p` to get the least n, or
    both for just that level.

    Parameters
    ----------
    graph : SignedGraph, or anything that `read` takes
        The network: a NetworkX graph, a path, a DataFrame or a matrix will do. To give reading
        options, call `read` first.
    query : node or iterable of nodes
        The nodes that the set must hold, as labels or as your own objects.
    n : int, optional
        Each member has fewer than `n` foes inside.
    p : int, optional
        Each member has at least `p` friends inside.
    algorithm : str, default "refine"
        As for `solve`. "exact" goes on until the level and the size are proven.
    r, seed, effort, time_limit
        As for `solve`.
    monitor : pncore.monitor.Monitor, optional
        Lets another thread read the progress, and stop the search with the best answer so far.
    smallest : bool, default False
        Find the circle instead of the community.
    known : CoreNumbers, optional
        The answer of `core_numbers` for this network, which spares the search for a level.

    Returns
    -------
    Community
        If there is none it is empty, and its `reason` and `advice` say why and what to try.

    Raises
    ------
    PncoreError
        If the network cannot be read, or a number is out of range; if neither `p` nor `n` is given;
        or if the query is empty or names an unknown node.

    References
    ----------
    .. [1] Kim, Lim and Kim, "Effective and Efficient Core Computation in Signed Networks".

    Examples
    --------
    >>> import pncore
    >>> from pncore.example import example_graph
    >>> found = pncore.find_community(example_graph(), "d", n=2)
    >>> found.p, found.nodes, found.optimal
    (2, ['a', 'd', 'f', 'g', 'h', 'i'], True)
    >>> pncore.find_community(example_graph(), "a", n=2, smallest=True).nodes
    ['a', 'e', 'f']
    """
    if p is None and n is None:
        raise PncoreError(
            "Give either n, to find the greatest p, or p, to find the least n, or both."
        )
    graph = as_graph(graph)
    if known is not None and not hasattr(known, "witness"):
        raise PncoreError(f"`known` takes the answer of core_numbers, not {type(known).__name__}.")
    if known is not None and known.graph.fingerprint != graph.fingerprint:
        raise PncoreError("The core numbers given as `known` are those of another network.")
    level = (1 if p is None else p, 1 if n is None else n)
    problem = Problem(graph, *level, r, seed, effort, time_limit, _query_nodes(graph, query))
    optimised: Parameter | None = "p" if p is None else "n" if n is None else None
    work = partial(_search, problem, algorithm, optimised, smallest, known)
    return with_progress(work) if monitor is None else work(monitor)


def community_at(
    graph: GraphLike,
    query: object,
    p: int,
    n: int,
    *,
    algorithm: str = DEFAULT_ALGORITHM,
    r: int = 2,
    seed: int = 0,
    effort: float = 1.0,
    time_limit: float | None = None,
    monitor: Monitor | None = None,
) -> Community:
    """Find the community around some nodes at one level, as `find_community` does given p and n.

    Parameters
    ----------
    graph : SignedGraph, or anything that `read` takes
        The network: a NetworkX graph, a path, a DataFrame or a matrix will do. To give reading
        options, call `read` first.
    query : node or iterable of nodes
        The nodes that the set must hold, as labels or as your own objects.
    p : int
        The least number of friends (positive neighbours) that a member has inside. At least 1.
    n : int
        Each member has fewer than `n` foes (negative neighbours) inside, so 1 allows none.
    algorithm, r, seed, effort, time_limit
        As for `solve`.
    monitor : pncore.monitor.Monitor, optional
        Lets another thread read the progress, and stop the search with the best answer so far.

    Returns
    -------
    Community
        The largest valid set found that holds the query and is connected by positive edges.

    Raises
    ------
    PncoreError
        If the network cannot be read, or a number is out of range, or if the query is empty or
        names an unknown node.

    Examples
    --------
    >>> from pncore.community import community_at
    >>> from pncore.example import example_graph
    >>> community_at(example_graph(), ["a", "h"], p=1, n=2).size
    8
    """
    graph = as_graph(graph)
    problem = Problem(graph, p, n, r, seed, effort, time_limit, _query_nodes(graph, query))
    return _search(problem, algorithm, None, False, None, monitor or Monitor())


def ladder(community: Community, monitor: Monitor | None = None) -> Iterator[Community]:
    """Yield a community, and then the community of the same query at each easier level.

    An easier level has a lower p or a higher n, whichever was sought. Each search starts from
    the answer before it, so communities never shrink and circles never grow. Of more than 20
    levels, 20 at most are chosen. A time limit applies to each level, and Refine stands in for
    Exact, so that no proof holds up the rest.

    Parameters
    ----------
    community : Community
        The answer of `find_community`. An empty one yields nothing.
    monitor : pncore.monitor.Monitor, optional
        Lets another thread end the ladder early.

    Yields
    ------
    Community
        One for each level, from the strictest to the easiest.

    Raises
    ------
    PncoreError
        If `community` is not a `Community`.

    Examples
    --------
    >>> from pncore.community import find_community, ladder
    >>> from pncore.example import example_graph
    >>> [(found.p, found.size) for found in ladder(find_community(example_graph(), "d", n=2))]
    [(2, 6), (1, 7)]
    """
    if not isinstance(community, Community):
        given = type(community).__name__
        raise PncoreError(f"ladder takes the answer of find_community, not {given}.")
    if community.result is None:
        return
    yield community
    monitor, optimised = monitor or Monitor(), community.optimised
    if optimised is None:
        return
    name = "refine" if community.algorithm == "exact" else community.algorithm
    algorithm = _warmed_up(name, community.smallest)
    levels = levels_of(community.problem, optimised)
    for problem in _thinned(levels[levels.index(community.problem) :], optimised)[1:]:
        request = Request(algorithm, optimised, community.smallest)
        deadline = Deadline(monitor, problem.time_limit)
        if community.smallest:
            circle = CircleSearch(problem, deadline)
            if circle.grow():
                circle.minimise()
            # Last, so that a level has the same circle here as when it is asked for alone.
            if circle.start_from(community.members):
                circle.minimise()
            community = request.circle(circle, False)
        else:
            level = CommunitySearch(problem, algorithm, deadline)
            level.incumbent.offer(community.members)
            level.maximise(_LADDER_SHARE)
            community = request.community(level, False, level.incumbent.interrupted)
        if monitor.stopped:
            return
        yield community


def early_circles(problem: Problem, optimised: Parameter, monitor: Monitor) -> Iterator[Community]:
    """Yield circles at ever stricter levels, to show while the strictest level is being sought.

    The query is `problem.keep`. Each level gets a growth and a brief shrinking, which read only the
    query's surroundings. The first growth that fails is the last.
    """
    algorithm = _warmed_up(DEFAULT_ALGORITHM, smallest=True)
    for value in _EARLY_LEVELS[optimised]:
        request = Request(algorithm, optimised, smallest=True)
        level = replace(problem, effort=_EARLY_EFFORT, **{optimised: value})  # type: ignore[arg-type]
        circle = CircleSearch(level, monitor)
        if not circle.grow():
            return
        circle.minimise()
        if monitor.stopped:
            return
        yield request.circle(circle, False)


def _query_nodes(graph: SignedGraph, query: object) -> tuple[int, ...]:
    if not (nodes := graph.node_numbers(query)):
        raise PncoreError("The query is empty. Name at least one node.")
    return nodes


def _warmed_up(name: str, smallest: bool) -> Algorithm:
    algorithm = algorithm_named(name)
    warm_up(algorithm.name)
    warm_up("refine")  # every search uses its reductions
    if smallest:
        compile_swaps()
    return algorithm


def _thinned(levels: Sequence[Problem], optimised: Parameter) -> Sequence[Problem]:
    """The first three levels, and others at even ratios up to the last."""
    if len(levels) <= MOST_LADDER_LEVELS:
        return levels
    values = [getattr(level, optimised) for level in levels]
    wanted = {*values[:2], *np.geomspace(values[2], values[-1], MOST_LADDER_LEVELS - 2).round()}
    return [level for level, value in zip(levels, values, strict=True) if value in wanted]


def _search(
    problem: Problem,
    name: str,
    optimised: Parameter | None,
    smallest: bool,
    known: KnownLevels | None,
    monitor: Monitor,
) -> Community:
    algorithm = _warmed_up(name, smallest)
    request = Request(algorithm, optimised, smallest)
    deadline = Deadline(monitor, problem.time_limit)
    levels = levels_of(problem, optimised)
    search = LevelSearch(levels, algorithm, deadline, known)
    if not (smallest and not algorithm.from_paper and search.local):
        search.run(largest=not smallest)
        if (level := search.best) and not smallest:
            return request.community(level, search.proven, search.interrupted)
        if level:
            circle = CircleSearch(level.problem, deadline)
            circle.grow()
            circle.start_from(level.incumbent.members)
            circle.interrupted = search.interrupted
            return request.circle(_shrunk(circle, algorithm), search.proven)
    if smallest and (optimised is None or not algorithm.from_paper) and search.local:
        return request.circle(_shrunk(search.local, algorithm), True)
    return request.nothing(problem, levels[-1], search.proven, search.interrupted)


def _shrunk(circle: CircleSearch, algorithm: Algorithm) -> CircleSearch:
    circle.minimise()
    if algorithm.name == "exact":
        prove_smallest(circle)
    return circle
