"""How large and how deeply nested an input may be. All lie well above 10 million edges."""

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


def require_at_most(limit: int, amount: int, what: str) -> None:
    if amount > limit:
        raise PncoreError(f"The file has more than {limit:,} {what}, which is the limit.")


def require_shallow(depth: int) -> None:
    require_at_most(MAX_NESTING, depth, "levels of nesting")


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
