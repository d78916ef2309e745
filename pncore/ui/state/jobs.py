"""Slow work runs in a job: a thread of its own, with a progress bar and a Stop button.

A session has named slots, each with at most one job. A new job stops the one that it replaces, and
a user who is gone stops them all, so nothing runs that nobody waits for. There are four ways in:

===========================================  =============  ===============
The work depends on                          Page waits     Page goes on
===========================================  =============  ===============
a graph's topology, so all users share it    `compute`      `background`
one user's files, names or times             `run`          `start`
===========================================  =============  ===============

Shared work is given the graph without its names, and its value comes back with them. No work may
call Streamlit.
"""

import os
import sys
import threading
import time
from collections.abc import Callable, Collection, Hashable
from contextlib import suppress
from functools import partial
from typing import Any, Generic, TypeVar

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from pncore.common import compiling
from pncore.graph import SignedGraph
from pncore.monitor import Monitor
from pncore.ui.state import cache, presence
from pncore.ui.state.keys import JOBS
from pncore.ui.state.link import PAGE
from pncore.ui.text import escape

T = TypeVar("T")
# What shared work depends on beside the graph: a name for the kind of work, then its arguments.
WorkKey = tuple[str, *tuple[Hashable, ...]]
SharedWork = Callable[[SignedGraph, Monitor], T]

QUIET_SECONDS = 0.7
POLL_SECONDS = 0.2
WATCH_SECONDS = 0.5
HEED_SECONDS = 0.02
# Not the lowest priority, since pages wait whenever such a job holds the interpreter's lock.
BACKGROUND_NICENESS = 10


class Job(Generic[T]):
    """A job is one piece of work, which starts in its own thread at once.

    `arrived` is a collection that the work fills as it goes, for a page to show early. `graph` is
    the user's graph, whose names the value of shared work is given.
    """

    def __init__(self, key: Hashable, work: Callable[[Monitor], T], arrived: Any = None) -> None:
        self.key, self.arrived = key, arrived
        self.monitor = Monitor()
        self.graph: SignedGraph | None = None
        self._started = time.monotonic()
        self._finished = threading.Event()
        self._error: Exception | None = None
        threading.Thread(target=self._run, args=(work,), name="pncore job", daemon=True).start()

    def _run(self, work: Callable[[Monitor], T]) -> None:
        try:
            self._value = work(self.monitor)
        except Exception as error:
            self._error = error
        finally:
            self._finished.set()

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._started

    def done(self, within: float = 0) -> bool:
        """Wait up to `within` seconds. Only a page's script may wait."""
        deadline = time.monotonic() + within
        while (left := deadline - time.monotonic()) > 0:
            if self._finished.wait(min(left, HEED_SECONDS)):
                break
            _give_way()
        return self._finished.is_set()

    def done_quietly(self) -> bool:
        """Wait for as long as the job is too young to need a progress bar."""
        return self.done(within=QUIET_SECONDS - self.seconds)

    def value(self) -> T:
        """What the work returned, once it is done; or its error, raised again."""
        self._finished.wait()
        if self._error is not None:
            raise self._error
        return self._value if self.graph is None else cache.with_graph(self._value, self.graph)


def compute(
    graph: SignedGraph,
    key: WorkKey,
    work: SharedWork[T],
    label: str,
    *,
    slot: str | None = None,
    stoppable: bool = False,
) -> T:
    """The value of `work(graph.topology, monitor)`, which the page waits for under a `label`."""
    return wait(background(graph, key, work, slot=slot), label, stoppable=stoppable)


def background(
    graph: SignedGraph,
    key: WorkKey,
    work: SharedWork[T],
    *,
    slot: str | None = None,
    time_limit: float | None = None,
) -> Job[T]:
    """The job that takes `work(graph.topology, monitor)` from the shared cache, or puts it there.

    Its slot is named after the key unless given. A value that says it was `interrupted` stays in
    the slot but is not cached, and is worked out again when the `time_limit` changes.
    """
    bare = graph.topology
    job = start(
        slot or key[0],
        job_key(graph, key, time_limit),
        lambda monitor: cache.remember(bare, key, lambda: work(bare, monitor)),
    )
    # The job may have been started under other names for the same nodes.
    job.graph = graph
    return job


def job_key(graph: SignedGraph, key: WorkKey, time_limit: float | None = None) -> Hashable:
    """The key under which `find` knows a job that `background` started."""
    return (graph.fingerprint, key, time_limit)


def run(slot: str, key: Hashable, work: Callable[[], T], label: str) -> T:
    """The value of work that is this user's alone. The page waits, and the slot keeps the value."""
    return wait(start(slot, key, lambda _: work()), label, stoppable=False)


def _give_way() -> None:
    """End this run if the user has acted again. Streamlit checks that at each look at the state."""
    PAGE.get()


def _stop_each(slots: dict[str, Job[Any]]) -> None:
    for job in list(slots.values()):
        job.monitor.stop()


def stop_when_user_is_gone() -> None:
    """Each run of a page calls this, since it may have come over a new connection."""
    presence.when_gone(partial(_stop_each, JOBS.get()))


def find(slot: str, key: Hashable) -> Job[Any] | None:
    """The slot's job, running or done, if it has this key. One with another key is dropped."""
    job = JOBS.get().get(slot)
    if job is not None and job.key != key:
        drop(slot)
        return None
    return job


def start(slot: str, key: Hashable, work: Callable[[Monitor], T], arrived: Any = None) -> Job[T]:
    """Start work that is this user's alone, unless the slot holds a job with this key."""
    job = find(slot, key) or Job(key, work, arrived)
    JOBS.get()[slot] = job
    return job


def lower_priority() -> None:
    """Let the calling job, and the threads that it starts, have the processor after other work.

    Only Linux can do this for one thread.
    """
    if sys.platform == "linux":
        with suppress(OSError):
            os.nice(BACKGROUND_NICENESS)


def running() -> set[str]:
    """The slots whose jobs have not ended."""
    return {slot for slot, job in JOBS.get().items() if not job.done()}


def drop(slot: str) -> None:
    """Stop a slot's job and forget it."""
    if job := JOBS.get().pop(slot, None):
        job.monitor.stop()


def drop_all() -> None:
    for slot in list(JOBS.get()):
        drop(slot)


def stop_all(but: Collection[str] = ()) -> None:
    """Stop the running jobs. They stay in their slots, with what they had reached."""
    _stop_each(
        {slot: job for slot, job in JOBS.get().items() if slot not in but and not job.done()}
    )


def wait(job: Job[T], label: str, *, stoppable: bool = True) -> T:
    """Hold the script until the job is done, with progress floating over the page meanwhile.

    A new interaction interrupts the wait, not the job.
    """
    slot = st.empty()
    if not job.done_quietly():
        with slot:
            bar = _activity_box(job, stoppable=stoppable)
        while not job.done(POLL_SECONDS):
            with bar:
                _show_progress(job, label)
        slot.empty()
    return job.value()


@st.fragment(run_every=WATCH_SECONDS)
def watch(job: Job[Any], label: str) -> None:
    """Float progress over a page that stays in use, and run the page again once the job is done."""
    if job.done():
        st.rerun()
    with _activity_box(job, stoppable=True):
        _show_progress(job, label)


def _activity_box(job: Job[Any], *, stoppable: bool) -> DeltaGenerator:
    """A box that floats over the page, with Stop. Returns the place for the progress bar."""
    with st.container(key=f"activity_{id(job)}", horizontal=True, vertical_alignment="center"):
        bar = st.empty()
        if stoppable:
            st.button(
                "Stop", key=f"stop_{id(job)}", on_click=job.monitor.stop, icon=":material/stop:"
            )
    return bar


def _show_progress(job: Job[Any], label: str) -> None:
    progress, seconds = job.monitor.progress, job.seconds
    stage = compiling.NOTICE if compiling.in_progress() else str(progress)
    parts = [label, "stopping" if job.monitor.stopped else stage]
    fraction = progress.fraction
    if fraction is None:
        fraction = seconds / (seconds + 10)
    text = escape(" · ".join([*filter(None, parts), f"{seconds:.0f} s"]))
    st.progress(min(max(fraction, 0.0), 1.0), text=text)
