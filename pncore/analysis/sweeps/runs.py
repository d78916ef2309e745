"""One run of a sweep: the `Task` that says what to solve, and the `Measurement` that it gives.

`measure` leads from one to the other. A task that is a cell of a grid of p and n gets a warm
start from the measurements of its easier neighbours.
"""

import threading
import time
import zlib
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from pncore.analysis.sweeps.grid import ParameterGrid
from pncore.analysis.sweeps.networks import Source, build, identity
from pncore.common.arrays import Mask
from pncore.graph import SignedGraph
from pncore.monitor import Monitor
from pncore.problem import Problem, WarmStart
from pncore.result import Result
from pncore.solvers.registry import ALGORITHMS
from pncore.solvers.runner import solve_problem, warm_up

# A run counts as disturbed if it takes this many times its processor time.
_DISTURBED = 1.25
# Limits on timing such a run again: tries, and seconds of processor time and of waiting in all.
_TIMINGS, _TIMING_WORK, _TIMING_WAIT = 8, 0.1, 1.0
_one_at_a_time = threading.Lock()


@dataclass(frozen=True)
class Contender:
    """An algorithm that takes part in a comparison, with its radius if it has one."""

    algorithm: str
    r: int | None = None

    @property
    def title(self) -> str:
        return ALGORITHMS[self.algorithm].title + (f" r={self.r}" if self.r else "")


@dataclass(frozen=True)
class Task:
    """A run that is yet to be made: a network, an algorithm and the parameters.

    If it is a cell of a `grid`, the sweep fills in `easier` with the measurements that it starts
    from.
    """

    network: Source
    contender: Contender
    p: int
    n: int
    seed: int = 0
    effort: float = 1.0
    time_limit: float | None = None
    grid: ParameterGrid | None = None
    easier: tuple["Measurement", ...] = field(default=(), compare=False, repr=False)

    @property
    def key(self) -> Hashable:
        """A cache key of all that a repeatable run depends on. It does not keep the graph in
        memory.
        """
        effort = self.effort if ALGORITHMS[self.contender.algorithm].uses_effort else None
        setting = (self.p, self.n, self.seed, effort, self.grid)
        return (identity(self.network), self.contender, *setting)

    @property
    def waits_for(self) -> list["Task"]:
        """The tasks that must be finished first, which are the easier neighbours in its grid."""
        cells = self.grid.easier_neighbours(self.p, self.n) if self.grid else ()
        return [replace(self, p=p, n=n) for p, n in cells]

    def problem(self) -> Problem:
        effort = self.effort * (self.grid.effort if self.grid else 1)
        graph = build(self.network)
        problem = Problem(
            graph, self.p, self.n, seed=self.seed, effort=effort, time_limit=self.time_limit
        )
        return problem if self.contender.r is None else replace(problem, r=self.contender.r)


@dataclass(frozen=True)
class Measurement:
    """The figures of a finished run. `iterations` counts the steps of one of the paper's
    algorithms.
    """

    size: int
    p_core: int
    upper_bound: int
    seconds: float
    iterations: int | None
    interrupted: bool
    # Only where members or a trace are wanted: a sweep's many results would fill the memory.
    result: Result | None = field(default=None, repr=False)
    # For a cell of a grid: the members as compressed bits, and whether the time limit or a stop
    # cut short some run that this one built on.
    members: bytes = field(default=b"", repr=False)
    after_interruption: bool = False

    @classmethod
    def of(cls, result: Result, *, in_full: bool = False) -> "Measurement":
        return cls(
            result.size,
            int(result.p_core.sum()),
            result.upper_bound,
            result.seconds,
            result.trace.steps if ALGORITHMS[result.algorithm].from_paper else None,
            result.interrupted,
            result if in_full else None,
        )

    def with_members(self, members: Mask) -> "Measurement":
        return replace(self, members=zlib.compress(np.packbits(members).tobytes(), 1))

    def member_mask(self, node_count: int) -> Mask:
        bits = np.frombuffer(zlib.decompress(self.members), np.uint8)
        return np.unpackbits(bits, count=node_count).astype(np.bool_)

    @property
    def is_repeatable(self) -> bool:
        """Whether anyone would get the same, on any machine. Only then may it be shared."""
        return not (self.interrupted or self.after_interruption)


def solve_timed(
    problem: Problem, algorithm: str, monitor: Monitor, start: WarmStart | None = None
) -> Result:
    """Solve, and if other threads held up a brief run, solve again and keep the quickest.

    A run of a millisecond takes a hundred while a page is being drawn in the same interpreter.
    """
    warm_up(algorithm)
    quickest, work, wait = _clocked(problem, algorithm, monitor, start)
    all_work, all_wait = work, wait
    for _ in range(_TIMINGS - 1):
        out_of_time = all_work > _TIMING_WORK or all_wait > _TIMING_WAIT
        if wait < _DISTURBED * work or out_of_time or quickest.interrupted or monitor.stopped:
            break
        with _one_at_a_time:
            again, work, wait = _clocked(problem, algorithm, monitor, start)
        all_work, all_wait = all_work + work, all_wait + wait
        if again.seconds < quickest.seconds and not again.interrupted:
            quickest = again
    return quickest


def _clocked(
    problem: Problem, algorithm: str, monitor: Monitor, start: WarmStart | None
) -> tuple[Result, float, float]:
    """Solve, and return the result with the processor time and the wall time that it took."""
    work, wait = time.thread_time(), time.perf_counter()
    result = solve_problem(problem, algorithm, monitor, start)
    return result, time.thread_time() - work, time.perf_counter() - wait


def measure(task: Task, monitor: Monitor, *, in_full: bool = False) -> Measurement:
    """Make the run of a task. With `in_full`, the measurement keeps the whole result."""
    problem, algorithm, grid = task.problem(), task.contender.algorithm, task.grid
    if grid is None:
        return Measurement.of(solve_timed(problem, algorithm, monitor), in_full=in_full)
    # Times are charted along one line of a grid, and are not worth a second run over an area.
    solve = solve_timed if 1 in (len(grid.p), len(grid.n)) else solve_problem
    result = solve(problem, algorithm, monitor, _warm_start(task.easier, problem.graph))
    return replace(
        Measurement.of(result, in_full=in_full).with_members(result.members),
        after_interruption=not all(run.is_repeatable for run in task.easier),
    )


def _warm_start(easier: Sequence[Measurement], graph: SignedGraph) -> WarmStart | None:
    if not easier:
        return None
    # The smaller set is the nearer to being valid here.
    members = min(easier, key=lambda run: run.size).member_mask(graph.node_count)
    return WarmStart(members if members.any() else None, min(run.upper_bound for run in easier))
