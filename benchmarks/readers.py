"""Read a generated corpus with earlier releases and with this checkout, and compare.

Each file holds a known network. The command fails if a release read a file rightly that this
checkout does not, or if this checkout misreads one without a warning. Run it after changing the
reader.
"""

import argparse
import io
import json
import os
import subprocess
import sys
import tarfile
import tempfile
from collections import Counter
from pathlib import Path

from benchmarks.checkout import THIS_CHECKOUT
from benchmarks.harness import print_table
from tests.support.corpus import Case, case

RELEASES = ("8a4274b", "1a6a32c")
RIGHT, WARNED, REFUSED, MISREAD, SILENT = OUTCOMES = (
    "Right",
    "Right, with a warning",
    "Refused",
    "Wrong, with a warning",
    "Wrong in silence",
)

# It uses only names that every release has.
_PROGRAM = """
import json, sys
from pncore import PncoreError
from pncore.io import load

for line in sys.stdin:
    try:
        imported = load(bytes.fromhex(line))
    except PncoreError as error:
        print(json.dumps([None, str(error)]))
        continue
    graph = imported.graph
    edges = [
        [*sorted([graph.labels[u], graph.labels[v]]), sign]
        for sign, layer in ((1, graph.positive), (-1, graph.negative))
        for u, v in zip(*layer.edges())
    ]
    print(json.dumps([edges, " ".join(imported.report.warnings)]))
"""


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.readers", description=__doc__)
    parser.add_argument(
        "releases", nargs="*", default=RELEASES, metavar="RELEASE", help="a commit or a folder"
    )
    parser.add_argument("--files", type=int, default=1000, help="default: %(default)s")
    parser.add_argument("--seed", type=int, default=0, help="that of the first file")
    args = parser.parse_args()
    cases = {seed: case(seed) for seed in range(args.seed, args.seed + args.files)}
    with tempfile.TemporaryDirectory() as folder:
        checkouts = [_checkout(name, Path(folder, str(i))) for i, name in enumerate(args.releases)]
        *earlier, now = (_outcomes(one, cases) for one in (*checkouts, THIS_CHECKOUT))

    counts = [Counter(outcome for outcome, _ in one.values()) for one in (*earlier, now)]
    print_table(
        f"Reading {len(cases):,} generated files",
        ["Outcome", *args.releases, "This checkout"],
        ([outcome, *(count[outcome] for count in counts)] for outcome in OUTCOMES),
    )
    faults = 0
    for seed, (outcome, message) in now.items():
        was_right = any(one[seed][0] in (RIGHT, WARNED) for one in earlier)
        if outcome == SILENT or (was_right and outcome not in (RIGHT, WARNED)):
            faults += 1
            before = ", though a release read it rightly" if was_right else ""
            print(f"\nSeed {seed} ({cases[seed].traits}): {outcome}{before}. {message}")
    return 1 if faults else 0


def _checkout(release: str, folder: Path) -> Path:
    """The folder that holds a release. A commit is unpacked into `folder`."""
    if Path(release, "pncore", "__init__.py").is_file():
        return Path(release).resolve()
    command = ["git", "archive", release, "pncore"]
    packed = subprocess.run(command, cwd=THIS_CHECKOUT, stdout=subprocess.PIPE, check=True).stdout
    with tarfile.open(fileobj=io.BytesIO(packed)) as archive:
        archive.extractall(folder, filter="data")
    return folder


def _outcomes(checkout: Path, cases: dict[int, Case]) -> dict[int, tuple[str, str]]:
    """For each seed, one of `OUTCOMES` and what the reader said."""
    answers = subprocess.run(
        [sys.executable, "-P", "-c", _PROGRAM],
        input="".join(f"{one.content.hex()}\n" for one in cases.values()),
        stdout=subprocess.PIPE,
        text=True,
        check=True,
        env=os.environ | {"PYTHONPATH": str(checkout)},
    ).stdout.splitlines()
    outcomes = {}
    for (seed, one), answer in zip(cases.items(), answers, strict=True):
        edges, message = json.loads(answer)
        if edges is None:
            outcome = REFUSED
        elif set(map(tuple, edges)) == one.edges:
            outcome = WARNED if message else RIGHT
        else:
            outcome = MISREAD if message else SILENT
        outcomes[seed] = outcome, message
    return outcomes


if __name__ == "__main__":
    sys.exit(main())
