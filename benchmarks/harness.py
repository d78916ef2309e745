"""What the benchmarks share: the real networks, clocks, peak memory and Markdown tables."""

import multiprocessing
import os
import threading
import time
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

import psutil

from pncore.errors import PncoreError
from pncore.graph import SignedGraph

_Value = TypeVar("_Value")

# Each network's file, and the rule for conflicting rows that gives the paper's table.
NETWORKS = {
    "Alpha": ("soc-sign-bitcoinalpha.csv.gz", "last"),
    "OTC": ("soc-sign-bitcoinotc.csv.gz", "last"),
    "Epinions": ("soc-sign-epinions.txt.gz", "first"),
    "Slashdot": ("soc-sign-Slashdot090221.txt.gz", "first"),
}


def data_dir() -> Path:
    folder = os.environ.get("PNCORE_DATA_DIR")
    if not folder or not Path(folder).is_dir():
        raise PncoreError("Set PNCORE_DATA_DIR to the folder of real networks.")
    return Path(folder)


@cache
def network(name: str) -> SignedGraph:
    """One of `NETWORKS`."""
    from pncore.io import read

    file, conflicts = NETWORKS[name]
    return read(data_dir() / file, conflicts=conflicts)


def timed(work: Callable[[], _Value], repeats: int = 1) -> tuple[_Value, float]:
    """The value of `work`, and the seconds that the quickest of `repeats` calls took."""
    quickest = float("inf")
    for _ in range(repeats):
        started = time.perf_counter()
        value = work()
        quickest = min(quickest, time.perf_counter() - started)
    return value, quickest


def peak_memory(work: Callable[[], _Value]) -> tuple[_Value, float]:
    """The value of `work`, and the most megabytes that this whole process held meanwhile."""
    process, done = psutil.Process(), threading.Event()
    samples = [process.memory_info().rss]

    def sample() -> None:
        while not done.wait(0.001):
            samples.append(process.memory_info().rss)

    sampler = threading.Thread(target=sample)
    sampler.start()
    try:
        value = work()
    finally:
        done.set()
        sampler.join()
    return value, max(*samples, process.memory_info().rss) / 1e6


def in_fresh_process(work: Callable[..., _Value], *arguments: Any) -> _Value:
    """Call a module-level function where no earlier work has swollen the memory."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(work, *arguments).result()


def duration(seconds: float) -> str:
    return f"{seconds:,.2f} s" if seconds >= 0.9995 else f"{seconds * 1000:.3g} ms"


def print_table(title: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Print a Markdown table, each row as soon as it is known."""
    print(f"\n### {title}\n")
    _print_row(header)
    _print_row(["---"] * len(header))
    for row in rows:
        _print_row(row)


def _print_row(cells: Sequence[object]) -> None:
    texts = (f"{cell:,}" if type(cell) is int else str(cell) for cell in cells)
    print(f"| {' | '.join(texts)} |", flush=True)
