"""Work in a thread of its own, with progress and Stop.

A session has named slots, each with at most one job. A new job stops the one that it replaces, and
a user who is gone stops them all, so nothing runs that nobody waits for.
"""

import threading
import time
from collections.abc import Callable, Collection, Hashable
from functools import partial
from typing import Any, Generic, TypeVar

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from pncore.common import compiling
from pncore.monitor import Monitor
from pncore.ui.state import presence
from pncore.ui.state.keys import JOBS
from pncore.ui.state.link import PAGE
from pncore.ui.text import escape

T = TypeVar("T")

QUIET_SECONDS = 0.7
POLL_SECONDS = 0.2
WATCH_SECONDS = 0.5
HEED_SECONDS = 0.02


class Job(Generic[T]):
    """`arrived` is a collection that the work fills as it goes, for a page to show early."""

    def __init__(self, key: Hashable, work: Callable[[Monitor], T], arrived: Any = None) -> None:
        self.key, self.arrived = key, arrived
        self.monitor = Monitor()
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
        return self._value


def _give_way() -> None:
    """End this run if the user has acted again. Streamlit checks that at each look at the state."""
    PAGE.get()


def _stop_each(slots: dict[str, Job[Any]]) -> None:
    for job in list(slots.values()):
        job.monitor.stop()


def _slots() -> dict[str, Job[Any]]:
    return JOBS.get()


def stop_when_user_is_gone() -> None:
    """Each run of a page calls this, since it may have come over a new connection."""
    presence.when_gone(partial(_stop_each, _slots()))


def find(slot: str, key: Hashable) -> Job[Any] | None:
    """The slot's job, running or done, if it has this key. One with another key is dropped."""
    job = _slots().get(slot)
    if job is not None and job.key != key:
        drop(slot)
        return None
    return job


def start(slot: str, key: Hashable, work: Callable[[Monitor], T], arrived: Any = None) -> Job[T]:
    """Start `work` unless the slot already holds it. `work` must not call Streamlit."""
    job = find(slot, key) or Job(key, work, arrived)
    _slots()[slot] = job
    return job


def drop(slot: str) -> None:
    """Stop a slot's job and forget it."""
    if job := _slots().pop(slot, None):
        job.monitor.stop()


def drop_all() -> None:
    for slot in list(_slots()):
        drop(slot)


def stop_all(but: Collection[str] = ()) -> None:
    """Stop the running jobs. They stay in their slots, with what they had reached."""
    _stop_each({slot: job for slot, job in _slots().items() if slot not in but and not job.done()})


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
