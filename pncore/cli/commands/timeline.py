"""`pncore timeline`: the core of each period of a network with times."""

import argparse
import json
import sys
from pathlib import Path
from typing import Any

from pncore.analysis.timeline import narrative, tables
from pncore.analysis.timeline.cores import Period, Timeline
from pncore.analysis.timeline.following import checked_frames, follow
from pncore.analysis.timeline.periods import UNITS
from pncore.cli import running
from pncore.cli.outputs import check_outputs, write_file
from pncore.cli.reading import add_file_arguments, load_file
from pncore.common import words
from pncore.errors import PncoreError
from pncore.io.spelling.spreadsheet import table_csv
from pncore.problem import Problem
from pncore.solvers.registry import ALGORITHMS, DEFAULT_ALGORITHM

TURNING_POINTS, REASONS_EACH = 3, 2
_ROWS = {
    "periods": "each period",
    "membership": "each stay of a node in the core",
    "changes": "each arrival and departure, with its reason",
}
_HEADER = ("period", "nodes", "+edges", "-edges", "p-core", "core", "bound", "joined", "left")


def register(commands: Any) -> None:
    parser = commands.add_parser(
        "timeline",
        help="follow the core through time",
        epilog="The time limit is for each frame. Ctrl-C prints the periods solved so far.",
    )
    add_file_arguments(parser)
    parser.add_argument(
        "more_files",
        nargs="*",
        metavar="FILE",
        help="with several files, each is a period named after it, in natural order",
    )
    parser.add_argument("-p", type=int, required=True, help="at least this many friends")
    parser.add_argument("-n", type=int, required=True, help="fewer than this many foes")
    parser.add_argument(
        "--every",
        metavar="PERIOD",
        help=f"{', '.join(UNITS)} (each distinct time), or a step such as 10 where times are plain "
        "numbers (default: it and the window are chosen from the data)",
    )
    parser.add_argument(
        "--window",
        type=int,
        metavar="K",
        help="a frame holds the rows of the last K periods, so 1 gives snapshots (default: all "
        "rows so far)",
    )
    parser.add_argument(
        "--algorithm",
        type=str.lower,
        choices=list(ALGORITHMS),
        default=DEFAULT_ALGORITHM,
        help="refine (the default) and exact update the last frame's core; the others start cold",
    )
    parser.add_argument("-r", type=int, default=2, help="FCA's radius (default: %(default)s)")
    running.add_search_arguments(parser)
    for name, row in _ROWS.items():
        flags = ["-o", "--periods"] if name == "periods" else [f"--{name}"]
        parser.add_argument(*flags, type=Path, metavar="CSV", help=f"write a row for {row}")
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> None:
    outputs = {name: path for name in _ROWS if (path := getattr(args, name))}
    for path in outputs.values():
        if path.suffix.lower() != ".csv":
            raise PncoreError(f"A timeline's tables are CSV files. End {path.name!r} in .csv.")
    for file in (args.file, *args.more_files):
        check_outputs(argparse.Namespace(**vars(args) | {"file": file}, output=[*outputs.values()]))
    graph = load_file(args, over_time=True).annotated
    problem = Problem(graph, args.p, args.n, **running.solver_options(args))
    frames = checked_frames(graph, args.every, args.window)
    for warning in frames.warnings:
        print(f"pncore: warning: {warning}", file=sys.stderr)
    found = running.watched(lambda monitor: follow(problem, frames, args.algorithm, monitor))
    print(json.dumps(found.summary()) if args.json else _report(found))
    for name, path in outputs.items():
        write_file(path, table_csv(tables.TABLES[name](found)))


def _report(found: Timeline) -> str:
    schedule, periods = found.frames.schedule, found.periods
    rows = [_HEADER, *map(_cells, periods)]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    solved = words.count(len(periods), "period")
    if len(periods) < len(found.frames):
        solved += f" of {len(found.frames):,}, and was stopped"
    proven = sum(period.optimal for period in periods)
    rest = len(periods) - proven
    lines = [
        f"{schedule} {schedule.remark}".strip(),
        narrative.headline(found),
        *("  ".join(map(str.rjust, row, widths)) for row in rows),
        f"{ALGORITHMS[found.algorithm].title} took {words.duration(found.seconds)} for {solved}.",
        f"Verified: every member has {words.rule(found.p, found.n)} inside.",
        f"Proven largest in {proven:,} of them" + ("; else the best found." if rest else "."),
    ]
    for period in found.turning_points(TURNING_POINTS):
        lines.append(f"Turning point {period.period}: {period.moves}.")
        for why in found.change(period.index).reasons()[:REASONS_EACH]:
            lines.append(f"  {found.graph.names[why.node]} {why.text(found.graph.names)}.")
    return "\n".join(lines)


def _cells(period: Period) -> tuple[str, ...]:
    outcome = period.outcome
    counts = (
        *(outcome.network, outcome.positive_edges, outcome.negative_edges, outcome.p_core),
        *(outcome.size, outcome.upper_bound, len(outcome.joined), len(outcome.left)),
    )
    return (period.period, *(f"{count:,}" for count in counts))
