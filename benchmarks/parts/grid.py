"""Refine's heat map of Bitcoin OTC as one grid, against solving each cell by itself."""

import time
from dataclasses import replace
from itertools import product

from benchmarks.harness import duration, network, print_table
from pncore.analysis.sweeps import Measurement, Sweep, Task, plans
from pncore.measures import coreness
from pncore.monitor import Monitor
from pncore.problem import Problem
from pncore.solvers.runner import warm_up

Cells = dict[tuple[int, int], Measurement]


def main() -> None:
    graph = network("OTC")
    p, n = plans.spread(1, int(coreness(graph.positive).max()), 20), plans.spread(1, 20, 10)
    tasks = plans.grid(Problem(graph, 1, 1), plans.contenders(["refine"]), p=p, n=n)
    warm_up("refine")
    alone, grid = _timed([replace(task, grid=None) for task in tasks]), _timed(tasks)
    best = {cell: max(run.size, grid[0][cell].size) for cell, run in alone[0].items()}
    rows = [
        (
            name,
            duration(seconds),
            duration(work),
            f"{alone[1] / seconds:.1f}×",
            _inversions(cells),
            sum(run.size == run.upper_bound for run in cells.values()),
            sum(run.size == best[cell] for cell, run in cells.items()),
            f"{sum(run.size for run in cells.values()) / sum(best.values()):.2%}",
            f"{min(run.size / best[cell] for cell, run in cells.items() if best[cell]):.1%}",
        )
        for name, (cells, seconds, work) in (("Each cell alone", alone), ("One grid", grid))
    ]
    header = (
        "Method",
        "Time",
        "Processor",
        "Speed",
        "Inversions",
        "Proven",
        "Best of both",
        "Total size",
        "Worst cell",
    )
    print_table(f"Refine's heat map of Bitcoin OTC, {len(tasks)} cells", header, rows)


def _timed(tasks: list[Task]) -> tuple[Cells, float, float]:
    started, work = time.perf_counter(), time.process_time()
    runs = Sweep(tasks).run(Monitor()).runs
    cells = {(task.p, task.n): run for task, run in runs.items()}
    return cells, time.perf_counter() - started, time.process_time() - work


def _inversions(cells: Cells) -> int:
    """Pairs of cells in which the stricter is the larger."""
    return sum(
        strict[0] >= easy[0] and strict[1] <= easy[1] and cells[strict].size > cells[easy].size
        for strict, easy in product(cells, repeat=2)
    )
