"""Solve the frames of a network in order, and collect their cores in a `Timeline`.

The paper's algorithms solve each frame afresh, while Refine and Exact update the previous
frame's core with a `Tracker`. Each core is verified in its own frame before it is reported.
"""

from __future__ import annotations

import time
import warnings
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from pncore.analysis.timeline.cores import Outcome, Timeline
from pncore.analysis.timeline.frames import Frames, frames_of, has_edge
from pncore.analysis.timeline.updating.tracker import FrameCore, Tracker
from pncore.common.arrays import frozen
from pncore.common.messages import Message, worded_for_python
from pncore.errors import PncoreError
from pncore.graph import SignedGraph
from pncore.inputs import GraphLike, as_graph
from pncore.monitor import Monitor
from pncore.problem import Problem
from pncore.progress import with_progress
from pncore.solvers.registry import DEFAULT_ALGORITHM, algorithm_named
from pncore.solvers.runner import solve_problem, warm_up
from pncore.verify import violation


def timeline(
    graph: GraphLike,
    p: int,
    n: int,
    every: str | None = None,
    window: int | None = None,
    algorithm: str = DEFAULT_ALGORITHM,
    *,
    r: int = 2,
    seed: int = 0,
    effort: float = 1.0,
    time_limit: float | None = None,
) -> Timeline:
    r"""Follow the (p,n)-core of a network through time.

    Time is cut into periods, and each period has a *frame*: the network of the rows that count
    in it. Each frame gets a (p,n)-core. Refine and Exact start from the previous core, and among
    equally large ones prefer to keep its members, so that a tie is not reported as a departure.
    The paper's algorithms solve each frame afresh.

    Parameters
    ----------
    graph : SignedGraph, or anything that `read` takes
        The network: a NetworkX graph, a path, a DataFrame or a matrix will do. To give reading
        options, call `read` first. Its edges must have times.
    p : int
        The least number of friends (positive neighbours) that a member has inside. At least 1.
    n : int
        Each member has fewer than `n` foes (negative neighbours) inside, so 1 allows none.
    every : str, optional
        The period: "day", "week", "month", "quarter", "year", "value" (each distinct time), or for
        times that are plain numbers a step such as "10". If it is left out, it is chosen from the
        data, and so is a `window` that is left out.
    window : int, optional
        A frame holds the rows of the last `window` periods, so 1 gives snapshots. By default it
        holds all rows so far. Rows with a start and an end count in the periods that they overlap.
    algorithm, r, seed, effort
        As for `solve`.
    time_limit : float, optional
        The seconds for each frame.

    Returns
    -------
    Timeline
        The core of each period, with who joined and left, and why.

    Raises
    ------
    PncoreError
        If the network cannot be read, or a number is out of range; if it has no times; or if
        `every` does not suit them or makes more than 2,000 periods.

    References
    ----------
    .. [1] Kim, Lim and Kim, "Effective and Efficient Core Computation in Signed Networks".

    Examples
    --------
    >>> import pncore
    >>> rows = "source,target,sign,year\na,b,1,2001\nb,c,1,2001\na,c,1,2002\na,b,-1,2003"
    >>> cores = pncore.timeline(rows, p=2, n=1, every="year")
    >>> [(period.period, period.nodes) for period in cores.periods]
    [('2001', []), ('2002', ['a', 'b', 'c']), ('2003', [])]
    """
    problem = Problem(as_graph(graph), p, n, r, seed, effort, time_limit)
    with worded_for_python():
        frames = checked_frames(problem.graph, every, window)
    for warning in frames.warnings:
        warnings.warn(Message(warning).for_python(), stacklevel=2)
    return with_progress(lambda monitor: follow(problem, frames, algorithm, monitor))


def checked_frames(graph: SignedGraph, every: str | None, window: int | None) -> Frames:
    """Build the frames for a user's request, in which a window of 0 is probably a mistake."""
    if window == 0:
        raise PncoreError("The window must be at least 1. Leave it out to keep all rows so far.")
    return frames_of(graph, every, window)


def follow(problem: Problem, frames: Frames, algorithm: str, monitor: Monitor) -> Timeline:
    """Do the work of `timeline`, for callers that hold the frames and watch or stop the run."""
    name = algorithm_named(algorithm).name
    warm_up(name)
    started = time.perf_counter()
    solved = tuple(outcomes(problem, frames, name, monitor))
    seconds = time.perf_counter() - started
    return Timeline(problem.graph, frames, problem.p, problem.n, name, solved, seconds)


def outcomes(
    problem: Problem, frames: Frames, algorithm: str, monitor: Monitor
) -> Iterator[Outcome]:
    """Yield each frame's verified outcome as soon as it is known. A stop drops the current one."""
    chosen = algorithm_named(algorithm)
    tracker = Tracker(problem.graph.node_count, exact=chosen.name == "exact")
    previous = np.zeros(problem.graph.node_count, dtype=np.bool_)
    for index, (graph, difference) in enumerate(frames.walk()):
        name = frames.names[index]
        stage = f"{name}, period {index + 1:,} of {len(frames):,}"
        monitor.report(stage=stage, fraction=index / len(frames))
        posed = replace(problem, graph=graph)
        if chosen.from_paper:
            cold = solve_problem(posed, chosen.name, Monitor(monitor))
            core = FrameCore(cold.members, cold.p_core, cold.upper_bound, cold.interrupted)
        else:
            core = tracker.update(posed, difference.edges, monitor)
        if monitor.stopped:
            return
        size = int(core.members.sum())
        fault = violation(posed, core.members)
        if size > core.upper_bound:
            fault = f"it exceeds its own upper bound of {core.upper_bound}"
        if fault:
            raise RuntimeError(f"{chosen.title} is wrong in {name}, which is a bug: {fault}.")
        yield Outcome(
            joined=frozen(np.flatnonzero(core.members & ~previous).astype(np.int32)),
            left=frozen(np.flatnonzero(previous & ~core.members).astype(np.int32)),
            size=size,
            upper_bound=int(core.upper_bound),
            p_core=int(core.p_core.sum()),
            network=int(has_edge(graph).sum()),
            positive_edges=graph.positive.edge_count,
            negative_edges=graph.negative.edge_count,
            interrupted=core.interrupted,
        )
        previous = core.members
