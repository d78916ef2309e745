"""`pncore exercises` makes exercises from a seed, as text, as JSON or as a sheet to print."""

import argparse
import json
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from pncore.analysis.lesson.exercise import Exercise, written
from pncore.analysis.lesson.exercise_sets import DEFAULT_COUNT, KINDS, exercises
from pncore.cli.outputs import write_file
from pncore.errors import PncoreError
from pncore.interop.worksheet import worksheet


def register(commands: Any) -> None:
    about = "make exercises on small graphs, with their key"
    parser = commands.add_parser("exercises", help=about, description=about)
    parser.add_argument(
        "--kind", type=str.lower, choices=list(KINDS), help="default: the four take turns"
    )
    parser.add_argument(
        "--count", type=int, default=DEFAULT_COUNT, metavar="K", help="default: %(default)s"
    )
    parser.add_argument(
        "--seed", type=int, default=0, metavar="S", help="the same seed gives the same exercises"
    )
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    parser.add_argument(
        "-o",
        "--output",
        type=Path,
        metavar="SHEET.html",
        help="write a worksheet to print, with the worked key on pages of its own",
    )
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> None:
    if args.output and args.output.suffix.lower() not in (".html", ".htm"):
        raise PncoreError(
            f"The sheet is a web page, so end {args.output.name!r} in .html. "
            "A browser prints it, also to PDF."
        )
    made = exercises(args.kind, args.count, args.seed)
    if args.output:
        write_file(args.output, worksheet(made, args.seed))
    if args.json:
        print(json.dumps({"seed": args.seed, "exercises": [one.summary() for one in made]}))
    else:
        print("\n".join(_lines(made)))


def _lines(made: Sequence[Exercise]) -> Iterator[str]:
    for number, exercise in enumerate(made, 1):
        yield f"{number}. {exercise.question}"
        for title, edges in (("Friends", exercise.positive), ("Foes", exercise.negative)):
            yield f"   {title}: {' '.join(map('-'.join, edges))}"
    yield "\nKey"
    for number, exercise in enumerate(made, 1):
        yield f"{number}. {' or '.join(map(written, exercise.answers))}"
