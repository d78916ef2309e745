"""The limits on an input's size and nesting, which are checked before memory is spent.

All lie well above 10 million edges.
"""

import os
import sys
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import NamedTuple

from pncore.errors import PncoreError

MAX_BYTES = 4_000_000_000
# A file may always unpack to FREE_BYTES, and beyond that to MAX_RATIO times its own size.
FREE_BYTES, MAX_RATIO = 200_000_000, 200
MAX_ARCHIVE_DEPTH = 4
MAX_ARCHIVE_FILES = 10_000
MAX_NESTING = 100
MAX_LINES = 150_000_000
MAX_CELLS = 400_000_000
MAX_COLUMNS = 1_000
MAX_NODES = 20_000_000
# A header may announce this many nodes, and one more for each byte of its file.
FREE_NODES = 1_000_000
_LONGEST_RUN, _COPIES_OF_TEXT = 2_000_000, 8
_MEMORY_IF_UNKNOWN = 16_000_000_000
# A packed file may hold a cost's `free` count for this many of its bytes, and at least once.
FREE_PER_BYTES = 500_000


class Cost(NamedTuple):
    """Of one item in a file. `free` of them take a few seconds to read."""

    memory: int  # bytes, until the graph is built
    free: int


LINES = Cost(110, 5_000_000)  # split as whole arrays
CELLS = Cost(45, 30_000_000)
RECORDS = Cost(250, 1_000_000)  # a line, node or edge that passes through Python
WORDS = Cost(70, 10_000_000)  # a cell of a matrix that does
TOKENS = Cost(70, 4_000_000)  # a value or tag that does


@dataclass(frozen=True)
class Budget:
    """What a file may hold: no more than fits in memory, or than its packed size makes credible."""

    packed_bytes: int | None = None  # None if it was never packed

    def most(self, cost: Cost) -> int:
        """The count that is credible for the packed size."""
        if self.packed_bytes is None:
            return sys.maxsize
        return round(cost.free * max(1, self.packed_bytes / FREE_PER_BYTES))

    def require(self, cost: Cost, count: int, what: str) -> None:
        if count > self.most(cost):
            raise PncoreError(
                f"The file has more than {self.most(cost):,} {what} in {self.packed_bytes:,} "
                "packed bytes, which is the limit. If you trust it, unpack it or save it as text."
            )
        if count * cost.memory > (memory := memory_limit()):
            raise PncoreError(
                f"The file has more than {memory // cost.memory:,} {what}, which is the limit with "
                f"{memory / 1e9:.1f} GB of memory."
            )


@cache
def memory_limit() -> int:
    """The bytes that this process may use: the machine's, the container's, or its own limit."""
    known = [_MEMORY_IF_UNKNOWN]
    with suppress(AttributeError, ValueError, OSError):
        known = [os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")]
    for path in ("memory.max", "memory/memory.limit_in_bytes"):
        with suppress(ValueError, OSError):
            known.append(int(Path("/sys/fs/cgroup", path).read_bytes()))
    with suppress(ImportError):
        import resource

        # Libraries and the allocators' reserves take about half of a small address space.
        known.append(resource.getrlimit(resource.RLIMIT_AS)[0] // 2)
    return min(size for size in known if size > 0)


def require_at_most(limit: int, amount: int, what: str) -> None:
    if amount > limit:
        raise PncoreError(f"The file has more than {limit:,} {what}, which is the limit.")


def require_shallow(depth: int) -> None:
    if depth > MAX_NESTING:
        raise PncoreError(
            f"The file is too deep: it has more than {MAX_NESTING} levels of nesting, which is the "
            "limit."
        )


def require_believable(announced_nodes: int, file_bytes: int) -> None:
    limit = min(MAX_NODES, FREE_NODES + file_bytes)
    require_at_most(limit, announced_nodes, f"nodes in {file_bytes:,} bytes")


def unpacked_allowance(packed_bytes: int) -> int:
    return min(MAX_BYTES, max(FREE_BYTES, MAX_RATIO * packed_bytes))


def require_within_allowance(unpacked_bytes: int, allowance: int) -> None:
    if unpacked_bytes > allowance:
        raise PncoreError(
            f"The file unpacks to more than {allowance / 1e6:,.0f} MB. The limit is {MAX_RATIO} "
            f"times the packed size, from {FREE_BYTES / 1e6:,.0f} to {MAX_BYTES / 1e6:,.0f} MB. "
            "If you trust the file, unpack it yourself."
        )


def require_room(text_bytes: int) -> None:
    """One long label or default may stand for a copy in each of a million rows."""
    if text_bytes > FREE_BYTES:
        Budget().require(Cost(_COPIES_OF_TEXT, 0), text_bytes, "bytes of text in a column")


def require_ordinary_text(content: bytes, budget: Budget) -> None:
    """Text that packs unusually well must at least not be a few enormous values."""
    if budget.packed_bytes is None or len(content) <= MAX_RATIO * budget.packed_bytes:
        return
    for start in range(0, len(content) - _LONGEST_RUN, _LONGEST_RUN):
        if all(content.find(mark, start, start + _LONGEST_RUN) < 0 for mark in b"\n\r<{["):
            raise PncoreError(
                f"The file unpacks to a line of more than {_LONGEST_RUN:,} bytes, which is the "
                "limit. If you trust it, unpack it yourself."
            )
    if not content.isascii():
        budget.require(
            WORDS, len(content.translate(None, bytes(range(128)))), "bytes outside ASCII"
        )
