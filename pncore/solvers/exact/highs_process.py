"""Run HiGHS in a child process, and pass on its solutions and bounds as they come.

HiGHS can go a long time without heeding a stop, but a process can be ended at once. The task and
the messages travel as pickles through the pipes of `highs_worker`.
"""

import contextlib
import os
import pickle
import queue
import subprocess
import sys
import threading
from collections.abc import Callable, Generator
from pathlib import Path
from typing import Any

_WORKER = Path(__file__).with_name("highs_worker.py")
_POLL_SECONDS = 0.05

Message = tuple[str, Any]


def run_highs(
    task: dict[str, Any], goes_on: Callable[[], bool], meanwhile: Callable[[], None] | None = None
) -> Generator[Message, None, None]:
    """Yield ("solution", values) and ("bound", value) as they come, and last ("end", status).

    While there is no message, `meanwhile` is called again and again. The process is gone by the
    time that the generator ends or is closed.
    """
    worker = subprocess.Popen(
        [sys.executable, "-P", str(_WORKER)],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
    )
    inbox: queue.SimpleQueue[Message] = queue.SimpleQueue()
    reader = threading.Thread(target=_exchange, args=(worker, task, inbox), daemon=True)
    try:
        reader.start()
        kind = ""
        while kind != "end" and goes_on():
            if meanwhile is not None and inbox.empty():
                meanwhile()
                continue
            with contextlib.suppress(queue.Empty):
                kind, value = inbox.get(timeout=_POLL_SECONDS)
                yield kind, value
    finally:
        worker.kill()
        worker.wait()
        reader.join()


def _exchange(
    worker: subprocess.Popen[bytes], task: dict[str, Any], inbox: queue.SimpleQueue[Message]
) -> None:
    """Pipes block, so a thread of their own serves them."""
    assert worker.stdin is not None and worker.stdout is not None
    with contextlib.suppress(EOFError, OSError, pickle.PickleError), worker.stdin, worker.stdout:
        pickle.dump(task, worker.stdin)
        worker.stdin.flush()
        while True:
            inbox.put(pickle.load(worker.stdout))
    inbox.put(("end", f"its process ended with code {worker.wait()}"))
