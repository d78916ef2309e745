"""Run the benchmarks and print their tables as Markdown."""

import argparse
import os
import platform
import sys
import time
from importlib import import_module
from importlib.metadata import version
from pathlib import Path

import psutil

from benchmarks.harness import duration, missing_data
from pncore.errors import PncoreError

PARTS = {
    "speed": "FBA, DFBA and FCA beside NetworkX and igraph",
    "scale": "time and memory on DBLP and on generated graphs up to the paper's largest",
    "claims": "the paper's experimental claims, measured",
    "reading": "loading files",
    "quality": "Refine and Exact",
    "community": "community search",
    "browser": "the dashboard in Chromium",
}
ON_REQUEST = {"tenfold": "ten times the paper's largest graph: about ten minutes and 12 GB"}


def main() -> int:
    known = PARTS | ON_REQUEST
    parser = argparse.ArgumentParser(
        prog="python -m benchmarks",
        description=__doc__,
        epilog="\n".join(f"  {name:10} {what}" for name, what in known.items()),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("parts", nargs="*", metavar="NAME", help="default: all but tenfold")
    names = parser.parse_args().parts or list(PARTS)
    if unknown := set(names) - set(known):
        parser.error(f"there is no part {min(unknown)!r}. Choose from {', '.join(known)}.")

    print(_machine())
    if lack := missing_data():
        print(f"\n{lack} What needs them is skipped.", file=sys.stderr)
    incomplete = [name for name in names if not _run_part(name, known[name])]
    if incomplete:
        print(f"\nIncomplete: {', '.join(incomplete)}.", file=sys.stderr)
    return 1 if incomplete else 0


def _run_part(name: str, summary: str) -> bool:
    print(f"\n## {name}: {summary}", flush=True)
    started = time.perf_counter()
    try:
        import_module(f"benchmarks.{name}").main()
    except PncoreError as error:
        print(f"\nThe rest of {name} is skipped. {error}", file=sys.stderr)
        return False
    print(f"\nThis part took {duration(time.perf_counter() - started)}.")
    return True


def _machine() -> str:
    listing = Path("/proc/cpuinfo")
    lines = listing.read_text().splitlines() if listing.exists() else []
    models = (line.partition(": ")[2] for line in lines if line.startswith("model name"))
    libraries = ", ".join(f"{name} {version(name)}" for name in ("numba", "networkx", "igraph"))
    return (
        f"{next(models, platform.processor())}, {os.cpu_count()} cores, "
        f"{psutil.virtual_memory().total / 2**30:.0f} GiB, {platform.system()}; "
        f"Python {platform.python_version()}, {libraries}"
    )


if __name__ == "__main__":
    sys.exit(main())
