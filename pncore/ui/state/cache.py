"""All users share this one bounded cache, whose entries are found by a graph's content and a key.

Two users may hold the same topology under different names, so nothing stored here has metadata:
`put` takes it off each graph in a value, and `get` puts the caller's graph back. Pages reach
it through `jobs.compute` and `jobs.background`, or through `remember` for work that is quick.
"""

import dataclasses
import threading
from collections.abc import Callable, Hashable
from typing import Any, TypeVar

import numpy as np
from cachetools import TTLCache

from pncore.graph import SignedGraph
from pncore.metadata.attributes import Attributes
from pncore.metadata.history import History
from pncore.scores.table import Scores

T = TypeVar("T")

MOST_BYTES = 400_000_000
# Every entry counts as at least this much, which bounds the number of small ones at 400.
LEAST_ENTRY_BYTES = 1_000_000
LIFETIME_SECONDS = 3600


def _bytes_held(value: Any) -> int:
    if isinstance(value, np.ndarray):
        return value.nbytes
    if isinstance(value, list | tuple):
        return sum(map(_bytes_held, value))
    if dataclasses.is_dataclass(value) and not isinstance(value, SignedGraph):
        return sum(_bytes_held(getattr(value, field.name)) for field in dataclasses.fields(value))
    return 0


def _weight(value: Any) -> int:
    return min(max(_bytes_held(value), LEAST_ENTRY_BYTES), MOST_BYTES // 4)


_entries: TTLCache = TTLCache(MOST_BYTES, LIFETIME_SECONDS, getsizeof=_weight)
_lock = threading.Lock()


def get(graph: SignedGraph, key: Hashable) -> Any:
    """The stored value, or None."""
    with _lock:
        value = _entries.get((graph.fingerprint, key))
    return value if graph is graph.topology else with_graph(value, graph)


def put(graph: SignedGraph, key: Hashable, value: T) -> T:
    bare = _map_graphs(value, lambda held: held.topology)
    with _lock:
        _entries[graph.fingerprint, key] = bare
    return value


def remember(graph: SignedGraph, key: Hashable, compute: Callable[[], T]) -> T:
    """The stored value, or else `compute`'s, which is stored unless it says it was `interrupted`.

    Any thread may call this.
    """
    value = get(graph, key)
    if value is None:
        value = compute()
        if not getattr(value, "interrupted", False):
            put(graph, key, value)
    return value


def with_graph(value: T, graph: SignedGraph) -> T:
    """`value` with `graph` in place of each graph of the same topology."""
    return _map_graphs(value, lambda held: graph if held.fingerprint == graph.fingerprint else held)


def _map_graphs(value: Any, change: Callable[[SignedGraph], SignedGraph]) -> Any:
    """Look through dataclasses, tuples, lists and dicts. Only what holds a change is copied."""
    if isinstance(value, SignedGraph):
        return change(value)
    if isinstance(value, Attributes | History | Scores):
        raise TypeError(f"One user's {type(value).__name__} must not enter the shared cache.")
    old: dict[Any, Any]
    if dataclasses.is_dataclass(value) and not isinstance(value, type):
        old = {f.name: getattr(value, f.name) for f in dataclasses.fields(value) if f.init}
    elif isinstance(value, list | tuple):
        old = dict(enumerate(value))
    elif isinstance(value, dict):
        old = value
    else:
        return value
    new = {name: _map_graphs(part, change) for name, part in old.items()}
    if all(new[name] is old[name] for name in old):
        return value
    if isinstance(value, dict):
        return new
    if isinstance(value, list | tuple):
        return getattr(value, "_make", type(value))(new.values())
    return dataclasses.replace(value, **new)


def forget(graph: SignedGraph) -> None:
    """Drop a graph's entries, which would otherwise keep the graph in memory."""
    with _lock:
        for key in [key for key in _entries if key[0] == graph.fingerprint]:
            _entries.pop(key, None)
