"""Run a view's sweep in the background, and redraw the view as the runs arrive."""

import math
import threading
from collections.abc import Callable, Hashable, Iterable
from dataclasses import replace
from functools import partial

import streamlit as st
from cachetools import LRUCache

from pncore.analysis.sweeps import Measurement, Sweep, Task, measure
from pncore.common import words
from pncore.graph import SignedGraph
from pncore.monitor import Monitor
from pncore.result import Result
from pncore.ui.state import cache, jobs, solving

Draw = Callable[[dict[Task, Measurement]], None]

SLOT = "sweep"
# Up to this many edges, a sweep starts without being asked. It pauses after so many seconds.
SMALL_EDGES, UNASKED_SECONDS = 50_000, 60
# Time enough for most small sweeps, which are then drawn once instead of twice.
FIRST_WAIT_SECONDS = 0.25

# Figures alone are tiny. As results, one heat map would flush the cache that all pages share.
_figures: LRUCache[Hashable, Measurement] = LRUCache(
    20_000_000, lambda run: 1000 + len(run.members)
)
_lock = threading.Lock()


def is_small(graph: SignedGraph) -> bool:
    return graph.edge_count <= SMALL_EDGES


def show_sweep(
    tasks: Iterable[Task],
    draw: Draw,
    *,
    unasked: bool,
    in_full: bool = False,
    redraw_seconds: float = 1.0,
) -> None:
    """Call `draw` with the runs so far, and again as more arrive. With `in_full` they hold results.

    What is cached shows at once. The rest starts by itself if `unasked`, unless several runs may
    each take long, and otherwise on a press.
    """
    sweep = Sweep(tasks, partial(_perform, in_full=in_full), partial(_recall, in_full=in_full))
    job = jobs.find(SLOT, sweep.tasks)
    if job is None and unasked and sweep.left and not _is_long(sweep):
        _start(sweep, UNASKED_SECONDS)
        job = jobs.find(SLOT, sweep.tasks)
    if job is not None:
        sweep = job.arrived
    running = job is not None and not job.done()

    with st.container(horizontal=True, vertical_alignment="center"):
        if job is not None and running:
            jobs.watch(job, "Sweeping")
        else:
            if job is not None:
                job.value()  # Raises what went wrong, if anything did.
            _offer_the_rest(sweep, stopped=job is not None)
    st.fragment(lambda: draw(sweep.runs), run_every=redraw_seconds if running else None)()


def _start(sweep: Sweep, seconds: float = math.inf) -> None:
    jobs.drop(SLOT)
    work = partial(sweep.run, seconds=seconds)
    jobs.start(SLOT, sweep.tasks, work, arrived=sweep).done(within=FIRST_WAIT_SECONDS)


def _offer_the_rest(sweep: Sweep, *, stopped: bool) -> None:
    if sweep.left:
        done, total = len(sweep.tasks) - sweep.left, len(sweep.tasks)
        label = "Continue" if stopped else "Run"
        st.button(
            label, type="primary", icon=":material/play_arrow:", on_click=_start, args=[sweep]
        )
        if stopped:
            st.markdown(f"Stopped after {done:,} of {words.count(total, 'run')}.")
        else:
            st.markdown(f"{words.count(sweep.left, 'run')} to make. You can stop at any time.")
    elif cut_short := sum(run.interrupted for run in sweep.runs.values()):
        st.markdown(
            f":orange[The sidebar's time limit cut {words.count(cut_short, 'run')} short. "
            "The best so far is shown.]"
        )


def _is_long(sweep: Sweep) -> bool:
    slow = (solving.may_take_long(t, t.contender.algorithm) for t in sweep.missing)
    return sum(slow) > 1


def _recall(task: Task, *, in_full: bool) -> Measurement | None:
    if not in_full:
        with _lock:
            if (run := _figures.get(task.key)) is not None:
                return run
    # A grid takes nothing from single runs, or it would depend on what others have asked.
    if isinstance(task.network, SignedGraph) and task.grid is None:
        result: Result | None = cache.get(task.network, _result_key(task))
        if result is not None:
            return Measurement.of(result, in_full=in_full)
    return None


def _perform(task: Task, monitor: Monitor, *, in_full: bool) -> Measurement:
    # Another user may have made the run since this sweep began.
    if (run := _recall(task, in_full=in_full)) is not None:
        return run
    solving.wait_for_compiler(task.contender.algorithm, monitor)
    run = measure(task, monitor, in_full=in_full)
    if run.is_repeatable:
        with _lock:
            _figures[task.key] = replace(run, result=None)
        if run.result is not None and task.grid is None:
            cache.put(run.result.graph, _result_key(task), run.result)
    return run


def _result_key(task: Task) -> Hashable:
    return solving.run_key(task.problem(), task.contender.algorithm)
