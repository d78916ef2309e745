"""Run Refine, a community search or the reader in a process of its own, from any checkout."""

import json
import os
import subprocess
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from benchmarks.harness import NETWORKS, data_file
from pncore.errors import PncoreError

THIS_CHECKOUT = Path(__file__).parents[1]

# It uses only names that every release has.
_PROGRAM = """
import functools, json, sys, time
import pncore, pncore.community, pncore.io

def refine(graph, p, n):
    return pncore.solve(graph, p, n, "refine").size

def community(graph, query, level):
    found = pncore.community.find_community(graph, query, **level)
    return found.p, found.n, found.size, bool(found.parameter_proven), bool(found.size_proven)

def reading(graph):
    pncore.io.read(file, conflicts=conflicts)

read = functools.cache(pncore.io.read)
for line in sys.stdin:
    function, file, conflicts, arguments = json.loads(line)
    graph = read(file, conflicts=conflicts)
    started = time.process_time()
    answer = globals()[function](graph, *arguments)
    print(json.dumps([answer, time.process_time() - started]), flush=True)
"""

# It takes one of `NETWORKS` and arguments, and gives the answer and the seconds of processor time.
Call = Callable[..., tuple[Any, float]]


def released_checkouts() -> list[Path]:
    """The folders that PNCORE_RELEASE_DIR names. They are separated as in PATH."""
    folders = list(filter(None, os.environ.get("PNCORE_RELEASE_DIR", "").split(os.pathsep)))
    for folder in folders:
        if not Path(folder, "pncore", "__init__.py").is_file():
            raise PncoreError(f"PNCORE_RELEASE_DIR names {folder}, which is no checkout of pncore.")
    return [Path(folder).resolve() for folder in folders]


def released_checkout() -> Path | None:
    """The first of the released checkouts, if there is any."""
    return next(iter(released_checkouts()), None)


@contextmanager
def refine_in(checkout: Path) -> Iterator[Call]:
    """A call that takes a network, p and n, and answers with Refine's size."""
    with running(checkout, "refine") as refine:
        refine("Alpha", 5, 5)  # This compiles the kernels.
        yield refine


@contextmanager
def running(checkout: Path, function: str) -> Iterator[Call]:
    """A call of "refine", "community" or "reading" in that checkout."""
    with subprocess.Popen(
        [sys.executable, "-P", "-c", _PROGRAM],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
        env=os.environ | {"PYTHONPATH": str(checkout)},
    ) as process:

        def call(name: str, *arguments: object) -> tuple[Any, float]:
            assert process.stdin is not None and process.stdout is not None
            file, conflicts = NETWORKS[name]
            question = [function, str(data_file(file)), conflicts, arguments]
            print(json.dumps(question), file=process.stdin, flush=True)
            answer, seconds = json.loads(process.stdout.readline())
            return answer, seconds

        yield call
