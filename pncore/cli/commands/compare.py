"""`pncore compare`: the algorithms side by side, at one setting or over ranges of p and n."""

import argparse
import json
import re
import sys
from collections.abc import Mapping, Sequence
from itertools import chain
from typing import Any

from pncore.analysis.sweeps import Measurement, Sweep, Task, cutoffs, plans
from pncore.analysis.sweeps.plans import MOST_RUNS
from pncore.analysis.sweeps.runs import Contender
from pncore.analysis.sweeps.shuffles import ShuffleTest
from pncore.cli import running
from pncore.cli.reading import add_file_arguments, load_file
from pncore.common import words
from pncore.errors import PncoreError
from pncore.problem import Problem
from pncore.solvers.registry import ALGORITHMS, DEFAULT_ALGORITHM

_RANGE = re.compile(r"(\d{1,9})(?:(?:-|\.\.|:)(\d{1,9})(?::(\d{1,9}))?)?")
_HEADER = ("algorithm", "p", "n", "p-core", "size", "bound", "iterations", "time", "")


def register(commands: Any) -> None:
    parser = commands.add_parser(
        "compare",
        help="compare the algorithms' sizes and times",
        epilog="VALUES is a number, a range with both ends (3-6, or 5-20:5 in steps of 5), or a "
        "list of those (2,4,8-10). Ctrl-C prints the runs finished so far.",
    )
    add_file_arguments(parser)
    for flag, meaning, default in (
        ("-p", "at least this many friends", "5"),
        ("-n", "fewer than this many foes", "5"),
        ("-r", "FCA's radius", ",".join(map(str, plans.RADII))),
    ):
        parser.add_argument(
            flag, type=values, default=default, metavar="VALUES", help=f"{meaning} (%(default)s)"
        )
    parser.add_argument(
        "--algorithm",
        type=str.lower,
        choices=list(ALGORITHMS),
        action="append",
        help="repeatable (all but exact, which can take long)",
    )
    parser.add_argument(
        "--shuffles",
        type=int,
        metavar="COUNT",
        help="instead, ask whether the core is surprising: compare it with COUNT sign shuffles",
    )
    parser.add_argument(
        "--vary",
        choices=["friend-at", "foe-at"],
        help="instead, ask whether the core survives other values of this cut-off",
    )
    running.add_search_arguments(parser)
    parser.set_defaults(run=run)


def values(text: str) -> list[int]:
    """
    >>> values("3-5"), values("5-20:5"), values("8,2,2-3")
    ([3, 4, 5], [5, 10, 15, 20], [2, 3, 8])
    """
    ranges = []
    for part in text.split(","):
        if not (match := _RANGE.fullmatch(part.strip())):
            raise argparse.ArgumentTypeError(f"{text!r} is not like 5, 3-6, 5-20:5 or 2,4,8")
        low, high, step = int(match[1]), int(match[2] or match[1]), int(match[3] or 1)
        if not 1 <= low <= high or step < 1:
            raise argparse.ArgumentTypeError(f"{part!r} must start at 1 or more, and go up")
        ranges.append(range(low, high + 1, step))
    if sum(map(len, ranges)) > MOST_RUNS:
        raise argparse.ArgumentTypeError(f"{text!r} has more than {MOST_RUNS:,} values")
    return sorted(set(chain(*ranges)))


def run(args: argparse.Namespace) -> None:
    options = {name: getattr(args, name) for name in ("seed", "effort", "time_limit")}
    if args.vary:
        return _vary_cutoff(args, options)
    like = Problem(load_file(args).graph, args.p[0], args.n[0], **options)
    tasks = plans.comparison(like, args.p, args.n, args.r, args.algorithm, args.shuffles)
    sweep = running.watched(Sweep(tasks).run)

    records, test = _by_setting(sweep.runs), ShuffleTest.of(sweep.runs)
    if args.json:
        names = ("verdict", "p_larger", "p_smaller") if args.shuffles else ()
        found = {name: getattr(test, name, None) for name in names}
        print(json.dumps({"runs": records, "stopped": sweep.left > 0, **found}))
    else:
        print(f"{test.headline}\n{test.evidence}" if test else _table(records))
    if sweep.left:
        print(f"pncore: stopped with {words.count(sweep.left, 'run')} to go", file=sys.stderr)


def _vary_cutoff(args: argparse.Namespace, options: dict[str, Any]) -> None:
    algorithms, side = args.algorithm or [DEFAULT_ALGORITHM], args.vary.replace("-", "_")
    if len(args.p) * len(args.n) * len(algorithms) > 1 or args.shuffles is not None:
        raise PncoreError("--vary takes one p, one n, one algorithm and no shuffles.")
    like = Problem(load_file(args).annotated, args.p[0], args.n[0], args.r[0], **options)
    tasks = cutoffs.against_cutoffs(like, side, algorithms[0])
    sweep = running.watched(cutoffs.cutoff_sweep(tasks).run)
    records = cutoffs.survival_records(tasks, sweep.runs)
    if args.json:
        print(json.dumps({"runs": records, "stopped": sweep.left > 0}))
        return
    names = ("positive_edges", "negative_edges", "size", "upper_bound", "kept")
    rows: list[tuple[str, ...]] = [(args.vary, "friends", "foes", "size", "bound", "kept", "")]
    for record in records:
        counts = ("-" if record[name] is None else f"{record[name]:,}" for name in names)
        rows.append((f"{record[side]:g}", *counts, "in force" if record["in_force"] else ""))
    print(_aligned(rows))
    if not sweep.left:
        print(cutoffs.survival_sentence(records, side))


def _by_setting(runs: Mapping[Task, Measurement]) -> list[dict[str, Any]]:
    # The tables load pandas, which the other commands can do without.
    from pncore.analysis.sweeps.tables import run_records

    return sorted(run_records(runs), key=lambda record: (record["p"], record["n"]))


def _table(records: list[dict[str, Any]]) -> str:
    return _aligned([_HEADER, *map(_cells, records)])


def _aligned(rows: Sequence[Sequence[str]]) -> str:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = (
        [name.ljust(widths[0]), *map(str.rjust, figures, widths[1:]), remark]
        for name, *figures, remark in rows
    )
    return "\n".join("  ".join(line).rstrip() for line in lines)


def _cells(record: dict[str, Any]) -> tuple[str, ...]:
    counts = (record[name] for name in ("p", "n", "p_core", "size", "upper_bound", "iterations"))
    return (
        Contender(record["algorithm"], record["r"]).title,
        *("-" if count is None else f"{count:,}" for count in counts),
        words.duration(record["seconds"]),
        "optimal" if record["optimal"] else "cut short" if record["interrupted"] else "",
    )
