"""The script that runs HiGHS in a child process, so that it can be stopped at any moment.

It reads one pickled task from stdin: the arguments of `highs.solve`, for a program to maximise. It
writes pickled messages to stdout, and ends as soon as stdin closes, so it cannot outlive its
parent. It does not import the package, which keeps its start short.
"""

import math
import os
import pickle
import runpy
import signal
import sys
import threading
from importlib import import_module
from pathlib import Path
from typing import Any, BinaryIO


def _solve(task: dict[str, Any], out: BinaryIO) -> None:
    def send(kind: str, value: object) -> None:
        pickle.dump((kind, value), out)
        out.flush()

    solve = runpy.run_path(str(Path(__file__).with_name("highs.py")))["solve"]
    task["options"] = {"threads": 1, **task["options"]}
    values, bound, status = solve(**task, maximise=True, report=send)
    if status == "Optimal":
        send("solution", values)
        send("bound", bound)
    elif status == "Infeasible":
        send("bound", -math.inf)
    send("end", status)


def _end_with_parent() -> None:
    while os.read(sys.stdin.fileno(), 1):
        pass
    os._exit(0)


if __name__ == "__main__":
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent to handle
    # Messages get a channel of their own, so that nothing HiGHS prints can garble them.
    messages = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    given = pickle.load(sys.stdin.buffer)
    # On Windows, loading a library can wait for a thread that is reading stdin.
    import_module("highspy")
    threading.Thread(target=_end_with_parent, daemon=True).start()
    if hasattr(os, "nice"):
        os.nice(5)
    _solve(given, messages)
    os._exit(0)
