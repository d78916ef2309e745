"""Seeded community searches on the Bitcoin networks, beside the releases in PNCORE_RELEASE_DIR."""

from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from statistics import mean, median
from typing import NamedTuple

import numpy as np

from benchmarks.checkout import THIS_CHECKOUT, released_checkouts, running
from benchmarks.harness import duration, network, print_table

SEARCHES = 300
HEADER = (
    *("Checkout", "Proven", "Median time", "Mean time"),
    *("This one is worse", "This one is better", "Ratio of medians"),
)


class Found(NamedTuple):
    """What one search gave, and its processor time."""

    p: int | None
    n: int | None
    size: int
    level_proven: bool
    size_proven: bool
    seconds: float

    def falls_short_of(self, other: "Found") -> bool:
        """Whether the level is easier, or at the same level the size or a proof is less."""
        mine, theirs = ((f.size > 0, f.p or 0, -(f.n or 0)) for f in (self, other))
        lacks = any(a < b for a, b in zip(self[2:5], other[2:5], strict=True))
        return mine < theirs or (mine == theirs and lacks)


def searches(seed: int) -> Iterator[tuple[str, list[str], dict[str, int]]]:
    """One to three nodes, half of the time drawn by their number of friends, with n or p given."""
    rng = np.random.default_rng(seed)
    for name in ("OTC", "Alpha") * (SEARCHES // 2):
        graph = network(name)
        friends = graph.positive.degrees()
        odds = friends if rng.random() < 0.5 else friends > 0
        query = rng.choice(graph.labels, rng.choice([1, 1, 2, 3]), False, odds / odds.sum())
        given, end = ("n", 6) if rng.random() < 0.6 else ("p", 11)
        yield name, query.tolist(), {given: int(rng.integers(1, end))}


def rows(seed: int) -> Iterator[Sequence[object]]:
    checkouts = [THIS_CHECKOUT, *released_checkouts()]
    results: list[list[Found]] = [[] for _ in checkouts]
    with ExitStack() as stack:
        calls = [stack.enter_context(running(checkout, "community")) for checkout in checkouts]
        for call in calls:
            call("OTC", ["1"], {"p": 5})  # This compiles the kernels.
        # The checkouts take turns, so that a change in the machine's load meets them all.
        for search in searches(seed):
            for call, found in zip(calls, results, strict=True):
                answer, seconds = call(*search)
                found.append(Found._make((*answer, seconds)))
    ours = results[0]
    for checkout, theirs in zip(checkouts, results, strict=True):
        pairs, times = list(zip(ours, theirs, strict=True)), [found.seconds for found in theirs]
        yield (
            "This one" if theirs is ours else checkout.name,
            sum(found.level_proven and found.size_proven for found in theirs),
            duration(median(times)),
            duration(mean(times)),
            sum(a.falls_short_of(b) for a, b in pairs),
            sum(b.falls_short_of(a) for a, b in pairs),
            f"{median(found.seconds for found in ours) / median(times):.2f}",
        )


def main(seed: int = 0) -> None:
    print_table(f"{SEARCHES} community searches, seed {seed}", HEADER, rows(seed))
