"""The time and the size of a cascade's player file and GIF, from the command's start to its end."""

import subprocess
import sys
import time
from collections.abc import Iterator, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.harness import NETWORKS, data_file, duration, print_table

# At (1,1) hardly anyone is peeled, so the run has most steps.
SETTINGS = ((5, 5), (1, 1))


def main() -> None:
    with TemporaryDirectory() as folder:
        header = ("p, n", "File", "Whole command", "Size")
        print_table("OTC's cascade as a file", header, _rows(Path(folder)))


def _rows(folder: Path) -> Iterator[Sequence[object]]:
    solve = [sys.executable, "-m", "pncore", "solve", str(data_file(NETWORKS["OTC"][0]))]
    # Compiling is not counted.
    warm_up = ["-p", "5", "-n", "5", "-o", str(folder / "first.cascade.html")]
    subprocess.run([*solve, *warm_up], check=True, capture_output=True)
    for p, n in SETTINGS:
        for path in (folder / "run.cascade.html", folder / "run.gif"):
            words, started = ["-p", str(p), "-n", str(n), "-o", str(path)], time.perf_counter()
            subprocess.run([*solve, *words], check=True, capture_output=True)
            seconds = time.perf_counter() - started
            yield f"{p}, {n}", path.name, duration(seconds), f"{path.stat().st_size / 1e6:.1f} MB"
