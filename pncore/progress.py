"""Run a long call so that it shows its progress and can be interrupted.

Compiled code does not notice Ctrl-C. So the work runs in a second thread, while the main thread
waits, shows the progress, and turns an interrupt into a request to stop.
"""

import sys
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from typing import Any, TypeVar

from pncore.monitor import Monitor, Progress

T = TypeVar("T")
NOTEBOOK_SECONDS = 1.0


class Interrupted(KeyboardInterrupt):
    """The user stopped a call. `result` is its best answer so far."""

    def __init__(self, result: object) -> None:
        super().__init__("Stopped. The best answer so far is sys.last_value.result.")
        self.result = result


def watch(
    work: Callable[[Monitor], T], show: Callable[[Progress], None], seconds: float
) -> tuple[T, bool]:
    """Run `work`, and `show` its progress every so many `seconds`. An interrupt stops it.

    Returns its answer, and whether it was interrupted.
    """
    monitor = Monitor()
    with ThreadPoolExecutor(1) as pool:
        future = pool.submit(work, monitor)
        while not future.done():
            try:
                if wait([future], seconds).not_done:
                    show(monitor.progress)
            except KeyboardInterrupt:
                monitor.stop()
        return future.result(), monitor.stopped


def with_progress(work: Callable[[Monitor], T]) -> T:
    """Run `work` for a public function: silently, or in a notebook with a line of progress."""
    ipython = sys.modules.get("IPython")
    in_notebook = hasattr(ipython and ipython.get_ipython(), "kernel")
    if not in_notebook or threading.current_thread() is not threading.main_thread():
        return work(Monitor())
    line = _ProgressLine()
    try:
        answer, interrupted = watch(work, line.show, NOTEBOOK_SECONDS)
    finally:
        line.clear()
    if interrupted:
        # Returning would let a loop over many calls run on.
        raise Interrupted(answer)
    return answer


class _ProgressLine:
    """One output that is rewritten in place. A quick call never creates it."""

    def __init__(self) -> None:
        self._handle: Any = None

    def show(self, progress: Progress) -> None:
        share = "" if progress.fraction is None else f" ({progress.fraction:.0%})"
        text = {"text/plain": f"pncore: {str(progress) or 'working'}{share}"}
        if self._handle is None:
            self._handle = sys.modules["IPython"].display.display(text, raw=True, display_id=True)
        else:
            self._handle.update(text, raw=True)

    def clear(self) -> None:
        if self._handle is not None:
            self._handle.update({"text/plain": ""}, raw=True)
