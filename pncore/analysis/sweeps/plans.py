"""The plans of the experiments: each function lists the tasks of one, or the values to try."""

from collections.abc import Iterable, Sequence
from itertools import product

from pncore.analysis.sweeps.grid import ParameterGrid
from pncore.analysis.sweeps.networks import Lfr, Shuffle, Source
from pncore.analysis.sweeps.runs import Contender, Task
from pncore.errors import PncoreError
from pncore.problem import Problem
from pncore.solvers.registry import ALGORITHMS, algorithm_named

MOST_RUNS = 100_000

# The paper's choices.
RADII = (2, 3)
NEGATIVE_RATIOS = (0.2, 0.5, 1.0, 2.0, 3.0, 4.0)
LFR_SIZES = (10_000, 20_000, 30_000, 40_000, 50_000)
LFR_RATIO = 0.5


def contenders(
    algorithms: Iterable[str] = ALGORITHMS, radii: Sequence[int] = RADII
) -> list[Contender]:
    """The paper's algorithms first, with FCA once for each radius.

    >>> [contender.title for contender in contenders(["refine", "fca"])]
    ['FCA r=2', 'FCA r=3', 'Refine']
    """
    wanted = set(algorithms)
    return [
        Contender(algorithm.name, r)
        for algorithm in sorted(ALGORITHMS.values(), key=lambda entry: not entry.from_paper)
        if algorithm.name in wanted
        for r in (radii if algorithm.uses_radius else [None])
    ]


def grid(
    like: Problem,
    entrants: Sequence[Contender],
    *,
    p: Sequence[int] | None = None,
    n: Sequence[int] | None = None,
    networks: Sequence[Source] | None = None,
) -> list[Task]:
    """Every combination. What is not given is taken from `like`.

    The paper's algorithms are quick, so they come first and a chart soon has its shape. They solve
    each setting by itself, and the others solve the values of p and n as one `ParameterGrid`.
    """
    options = (like.seed, like.effort, like.time_limit)
    cells = ParameterGrid(tuple(sorted({*(p or [like.p])})), tuple(sorted({*(n or [like.n])})))

    def grid_of(who: Contender) -> ParameterGrid | None:
        return None if len(cells) == 1 or ALGORITHMS[who.algorithm].from_paper else cells

    combinations = product(networks or [like.graph.topology], cells.p, cells.n, entrants)
    tasks = [
        Task(network, who, p, n, *options, grid_of(who)) for network, p, n, who in combinations
    ]
    names = list(ALGORITHMS)

    def slowness(task: Task) -> int:
        name = task.contender.algorithm
        return -1 if ALGORITHMS[name].from_paper else names.index(name)

    return sorted(tasks, key=slowness)


def against_shuffles(problem: Problem, count: int, algorithm: str = "refine") -> list[Task]:
    """The real network, then `count` sign shuffles of it."""
    if not 1 <= count <= MOST_RUNS:
        raise PncoreError(f"The number of shuffles must be from 1 to {MOST_RUNS:,}, not {count}.")
    graph = problem.graph.topology
    shuffles = (Shuffle(graph, problem.seed, number) for number in range(1, count + 1))
    return grid(problem, [Contender(algorithm)], networks=[graph, *shuffles])


def comparison(
    like: Problem,
    p: Sequence[int],
    n: Sequence[int],
    r: Sequence[int],
    algorithms: Sequence[str] | None,
    shuffles: int | None,
) -> list[Task]:
    """What `pncore compare` runs. Exact can take long, so it joins only when it is named."""
    names = [algorithm_named(name).name for name in algorithms or ()]
    if shuffles is not None:
        if len(p) * len(n) > 1 or names not in ([], ["refine"], ["exact"]):
            raise PncoreError("Shuffles take one p, one n, and either refine or exact.")
        return against_shuffles(like, shuffles, *names)
    entrants = contenders(names or set(ALGORITHMS) - {"exact"}, r)
    if (count := len(entrants) * len(p) * len(n)) > MOST_RUNS:
        raise PncoreError(f"That is {count:,} runs, and the limit is {MOST_RUNS:,}.")
    return grid(like, entrants, p=p, n=n)


def by_negative_ratio(seed: int) -> list[Lfr]:
    return [Lfr(LFR_SIZES[0], ratio, seed) for ratio in NEGATIVE_RATIOS]


def by_size(seed: int) -> list[Lfr]:
    return [Lfr(nodes, LFR_RATIO, seed) for nodes in LFR_SIZES]


def spread(low: int, high: int, most: int) -> list[int]:
    """At most `most` values from low to high. Gaps grow, since small values differ the most.

    >>> spread(2, 5, 8), spread(1, 120, 8)
    ([2, 3, 4, 5], [1, 2, 4, 8, 16, 31, 61, 120])
    """
    values = [low]
    while values[-1] < high:
        factor = (high / values[-1]) ** (1 / (most - len(values)))
        values.append(max(values[-1] + 1, round(values[-1] * factor)))
    return values
