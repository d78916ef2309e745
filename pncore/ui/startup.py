"""Compile the kernels when the server starts: first those of the first screen, then the rest.

On a fresh install a second process compiles the solvers into Numba's cache. It has a core of its
own, and holds neither the interpreter's lock nor the compiler's, which the pages need meanwhile.
"""

import atexit
import subprocess
import sys
import threading
from contextlib import suppress
from functools import cache

from pncore.analysis import precompile
from pncore.common import compiling
from pncore.example import example_graph
from pncore.measures import coreness
from pncore.ui import internals
from pncore.viz.layout.forces import settle

# The heuristic whose core stands in until a search has ended.
DRAFT = "dfba"

_ready = {name: threading.Event() for name in (DRAFT, *precompile.STEPS)}
_begun, _found_cache_empty = threading.Event(), threading.Event()
# At most one.
_helpers: list[subprocess.Popen[bytes]] = []


@cache
def begin() -> None:
    """Prepare this process to serve. Only the first call counts."""
    # Each message and file served waits this long for a thread that compiles or searches.
    sys.setswitchinterval(0.001)
    internals.forbid_address_lookup()
    internals.confine_fragment_requests()
    internals.deliver_what_is_awaited()
    atexit.register(end)
    _begun.set()
    compiling.when_compiling(cache(_start_helper))
    threading.Thread(target=_compile, name="pncore startup", daemon=True).start()


def end() -> None:
    for helper in _helpers:
        helper.terminate()


def is_compiling(algorithm: str) -> bool:
    """Whether a run of this algorithm would first have to wait for the compiler."""
    return _found_cache_empty.is_set() and not _ready[algorithm].is_set()


def is_ready(algorithm: str, within: float) -> bool:
    """Wait for an algorithm's turn. To compile it out of turn would hold up the first screen."""
    return not _begun.is_set() or _ready[algorithm].wait(within)


def _start_helper() -> None:
    # A later kernel that is missing from the cache is no sign of a fresh install.
    if _ready[DRAFT].is_set():
        return
    _found_cache_empty.set()
    if compiling.cache_is_writable():
        command = [sys.executable, "-c", precompile.program(list(_ready))]
        with suppress(OSError):
            _helpers.append(
                subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
            )


def _compile() -> None:
    try:
        coreness(example_graph().positive)
        settle(example_graph(), seed=0)
        for name, ready in _ready.items():
            _wait_for_helper(name)
            precompile.STEPS[name]()
            ready.set()
    finally:
        for ready in _ready.values():
            ready.set()
        for helper in _helpers:
            helper.communicate()


def _wait_for_helper(step: str) -> None:
    """Until it names this step as done, or has failed. Then the step is compiled here."""
    for helper in _helpers:
        for line in helper.stdout or ():
            if line.strip() == step.encode():
                break
