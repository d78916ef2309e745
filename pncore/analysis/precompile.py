"""Compile the Numba kernels ahead of their first use.

`STEPS` names small runs that between them call every kernel, the most used first. The dashboard
takes them in other processes while it starts, which fills the cache on disk.
"""

import sys
from collections.abc import Callable, Sequence
from functools import partial

from pncore.analysis.structure import leiden
from pncore.analysis.structure.balance import balance
from pncore.community.circle.shrinking import compile_swaps
from pncore.example import example_graph
from pncore.graph import SignedGraph
from pncore.measures import statistics
from pncore.solvers.anytime.background import compile_bounds
from pncore.solvers.registry import ALGORITHMS
from pncore.solvers.runner import warm_up

STEPS: dict[str, Callable[[], object]] = {
    **{name: partial(warm_up, name) for name in ALGORITHMS},
    "groups": leiden.compile_kernels,
    "circles": compile_swaps,
    "balance": lambda: balance(SignedGraph.from_edges(["ab", "bc"], ["ac"])),
    "statistics": lambda: statistics(example_graph()),
    "bounds": compile_bounds,
}


def program(names: Sequence[str]) -> str:
    """Python code for another process: it takes these steps, and prints a line after each."""
    start = f"import sys; sys.path[:] = {sys.path!r}"
    return f"{start}; import {__name__} as steps; steps.take({list(names)!r})"


def take(names: Sequence[str]) -> None:
    for name in names:
        STEPS[name]()
        print(name, flush=True)
