"""Perform a list of tasks in threads, on the processor cores that are free.

The solvers release the interpreter lock, so threads run in parallel. A task that starts from the
results of others waits for them, so the outcome does not depend on the number of threads.
"""

import heapq
import math
import os
import threading
import time
from collections import defaultdict
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from graphlib import TopologicalSorter

from pncore.analysis.sweeps.grid import Cell
from pncore.analysis.sweeps.runs import Measurement, Task, measure
from pncore.monitor import Monitor

_CORES = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
# Each worker holds its own copy of a p-core, so there is a limit however many cores there are.
MOST_WORKERS = min(_CORES, 8)

# A sweep always has one worker. The others are shared by all sweeps and lent for a run at a time,
# so many sweeps neither swamp the machine nor wait for each other.
_spare_workers = threading.Semaphore(MOST_WORKERS - 1)
_PATIENCE_SECONDS = 0.02


class _Queue:
    """Hands out tasks in their order, each only after those that it waits for."""

    def __init__(self, tasks: list[Task]) -> None:
        self._tasks, self.untaken = tasks, len(tasks)
        self._place = place = {task: i for i, task in enumerate(tasks)}
        self._order = TopologicalSorter(
            {i: [place[t] for t in task.waits_for if t in place] for task, i in place.items()}
        )
        self._order.prepare()
        self._ready = sorted(self._order.get_ready())
        self._changed = threading.Condition()

    def take(self, within: float) -> Task | None:
        with self._changed:
            self._changed.wait_for(lambda: self._ready or not self.untaken, within)
            if not self._ready:
                return None
            self.untaken -= 1
            return self._tasks[heapq.heappop(self._ready)]

    def finish(self, task: Task) -> None:
        with self._changed:
            self._order.done(self._place[task])
            for place in self._order.get_ready():
                heapq.heappush(self._ready, place)
            self._changed.notify_all()


class Sweep:
    """A list of tasks, with the measurements of those that are finished.

    `run` performs the tasks, and any thread may read `runs` meanwhile. `perform` makes one run,
    and `recall` returns an earlier measurement of a task from a cache, or None.
    """

    def __init__(
        self,
        tasks: Iterable[Task],
        perform: Callable[[Task, Monitor], Measurement] = measure,
        recall: Callable[[Task], Measurement | None] = lambda _: None,
    ) -> None:
        self.tasks = tuple(dict.fromkeys(tasks))
        self._perform = perform
        self._runs = {task: run for task in self.tasks if (run := recall(task)) is not None}

    @property
    def runs(self) -> dict[Task, Measurement]:
        """The finished runs, in the order of the tasks. No cell is smaller than a stricter one."""
        runs = {task: self._runs[task] for task in self.tasks if task in self._runs}
        grids: dict[Task, dict[Cell, Task]] = defaultdict(dict)
        for task in runs:
            if task.grid is not None:
                grids[replace(task, p=0, n=0)][task.p, task.n] = task
        for like, cells in grids.items():
            assert like.grid is not None
            sizes = like.grid.best_sizes({cell: runs[task].size for cell, task in cells.items()})
            for cell, task in cells.items():
                if sizes[cell] > runs[task].size:
                    runs[task] = replace(runs[task], size=sizes[cell], result=None)
        return runs

    @property
    def missing(self) -> list[Task]:
        return [task for task in self.tasks if task not in self._runs]

    @property
    def left(self) -> int:
        return len(self.tasks) - len(self._runs)

    def run(self, monitor: Monitor, seconds: float = math.inf) -> "Sweep":
        """Make the missing runs, and begin none after `seconds`. Calling again goes on.

        A stop discards the runs under way.
        """
        queue, workers = _Queue(self.missing), Monitor(monitor)
        deadline = time.monotonic() + seconds

        def take_one() -> None:
            if (task := queue.take(_PATIENCE_SECONDS)) is None:
                return
            easier = tuple(self._runs[other] for other in task.waits_for if other in self._runs)
            run = self._perform(replace(task, easier=easier), Monitor(workers))
            if not (run.interrupted and workers.stopped):
                self._runs[task] = run
                queue.finish(task)
            self._report(monitor)

        def work(permit: threading.Semaphore) -> None:
            while queue.untaken and not workers.stopped and time.monotonic() < deadline:
                if permit.acquire(timeout=_PATIENCE_SECONDS):
                    try:
                        take_one()
                    except BaseException:
                        workers.stop()
                        raise
                    finally:
                        permit.release()

        self._report(monitor)
        with ThreadPoolExecutor(MOST_WORKERS, "pncore sweep") as pool:
            spares = [pool.submit(work, _spare_workers) for _ in range(MOST_WORKERS - 1)]
            work(threading.Semaphore())
        for spare in spares:
            spare.result()
        return self

    def _report(self, monitor: Monitor) -> None:
        done, total = len(self._runs), len(self.tasks)
        monitor.report(stage=f"{done:,} of {total:,} runs", fraction=done / max(total, 1))
