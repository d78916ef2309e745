"""What a user has saved with a network: named views, the best cores found, and layouts.

The library and workspace files store these records.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from numpy.typing import NDArray


@dataclass(frozen=True)
class SavedView:
    """A page and its URL parameters, saved by name. `position` orders all networks' views."""

    name: str
    note: str
    page: str
    parameters: Mapping[str, tuple[str, ...]]
    position: float = 0.0


@dataclass(frozen=True)
class SavedCore:
    """The largest valid set known for one question, and a limit on all others. Nodes are labels.

    `part` is the fingerprint of what was solved: the network, or a filter or a period of it.
    Unless `trusted`, the bound came from a file and is only that file's claim.
    """

    p: int
    n: int
    members: tuple[str, ...]
    upper_bound: int
    keep: tuple[str, ...] = ()
    ban: tuple[str, ...] = ()
    part: str = ""
    algorithm: str = ""
    trusted: bool = True

    @property
    def question(self) -> tuple[object, ...]:
        return (self.part, self.p, self.n, self.keep, self.ban)


@dataclass(frozen=True, eq=False)
class SavedWork:
    """All that is saved with one network, beside the network itself.

    Each of the `arrays` has a row for each node: its position in a drawing, or the number of its
    group.
    """

    title: str = ""
    about: str = ""
    views: tuple[SavedView, ...] = ()
    cores: tuple[SavedCore, ...] = ()
    arrays: Mapping[str, NDArray[Any]] = field(default_factory=dict)


def fits_nodes(name: str, array: NDArray[Any], node_count: int) -> bool:
    """Whether an array can be drawn: a layout is an x and a y, and groups count from 0, or -1."""
    if array.ndim not in (1, 2) or len(array) != node_count:
        return False
    if name.startswith("layout") and (array.shape[1:] != (2,) or array.dtype.kind != "f"):
        return False
    if name.startswith("groups") and (array.ndim != 1 or array.dtype.kind != "i"):
        return False
    least, most = (-1, node_count) if array.dtype.kind == "i" else (-1e9, 1e9)
    return array.dtype.kind in "if" and bool(((array >= least) & (array <= most)).all())
