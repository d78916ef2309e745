"""This module compiles functions with Numba, and tells listeners when that is happening.

A first run takes much longer than later ones, and the command and the pages say why.
"""

import logging
from collections.abc import Callable
from functools import cache
from typing import Any

import numba
from numba.core import event

from pncore.common.kernel_cache import KernelCache

NOTICE = "Compiling the solvers for their first use. This takes under half a minute."
NO_CACHE = (
    "pncore: no folder for Numba's cache can be written, so every start compiles the solvers "
    "anew. Set NUMBA_CACHE_DIR to a folder of your own to keep them."
)


class _Listener(event.Listener):
    def __init__(self, announce: Callable[[], None]) -> None:
        self._announce = announce
        self.depth = 0

    def on_start(self, _: event.Event) -> None:
        self.depth += 1
        self._announce()

    def on_end(self, _: event.Event) -> None:
        self.depth = max(self.depth - 1, 0)


_listeners: list[_Listener] = []
_cache_is_writable = True


def when_compiling(announce: Callable[[], None]) -> None:
    """Call `announce` whenever a kernel is compiled. Loading one from disk does not count."""
    _listeners.append(_Listener(announce))
    event.register("numba:compile", _listeners[-1])


def in_progress() -> bool:
    """Whether some thread is compiling. This is known once `when_compiling` has been called."""
    return any(listener.depth for listener in _listeners)


def cache_is_writable() -> bool:
    return _cache_is_writable


def jit(function: Callable[..., Any], **options: Any) -> Any:
    """`numba.njit`, cached on disk if any folder allows it, and without the interpreter lock."""
    global _cache_is_writable
    dispatcher = numba.njit(nogil=True, **options)(function)
    if numba.config.DISABLE_JIT:
        return dispatcher
    try:
        # Should Numba rename this attribute, kernels are compiled at each start, and never stale.
        dispatcher._cache = KernelCache(dispatcher)
    except RuntimeError:
        if _cache_is_writable:
            _cache_is_writable = False
            when_compiling(cache(lambda: logging.getLogger("pncore").warning(NO_CACHE)))
    return dispatcher
