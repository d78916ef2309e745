"""The arguments of every command that reads a network."""

import argparse
import re
import sys
from dataclasses import fields
from typing import Any

from pncore.io import Imported, ReadOptions, load
from pncore.io.assembly.lacking import OVERRULED
from pncore.io.assembly.times import PERIODS_MERGED
from pncore.io.options import CONFLICT_RULES, DATE_READINGS, DELIMITERS, FORMAT_TITLES, ORIENTATIONS
from pncore.io.sources.files import as_file
from pncore.io.sources.waves import Waves
from pncore.io.spelling.votes import CODES, DISTINCT
from pncore.scores.similarity import SIMILARITIES

# Sign values such as -1, -0,5, -ve, -> and -| would otherwise be taken for flags.
_VALUE_WITH_A_DASH = re.compile(r"-(?:[^a-zA-Z-]|-+[^a-zA-Z-]|ve$)")
# `-o` may bring a --format of its own.
_DESTINATIONS = {field.name: f"read_{field.name}" for field in fields(ReadOptions)}


def add_file_arguments(parser: argparse.ArgumentParser, *, optional: bool = False) -> None:
    """A command whose FILE is `optional` prints no result, so it has no --json."""
    parser._negative_number_matcher = _VALUE_WITH_A_DASH
    about = "the network, or - for standard input"
    parser.add_argument("file", metavar="FILE", nargs="?" if optional else None, help=about)
    if not optional:
        parser.add_argument("--json", action="store_true", help="print one JSON object")
    group = parser.add_argument_group(
        "reading", "What is left out is guessed. A COLUMN is a name or a number from 1."
    )

    def add(name: str, metavar: str | None, help: str, **details: Any) -> None:
        # A switch refuses a metavar, even None.
        if metavar is not None:
            details["metavar"] = metavar
        flag = f"--{name.replace('_', '-')}"
        group.add_argument(flag, dest=_DESTINATIONS[name], help=help, **details)

    add(
        "conflicts",
        None,
        "what to keep of a pair with both signs (default: latest with a time column, else both); "
        "sum and mean combine its scores first",
        choices=list(CONFLICT_RULES),
    )
    add("source", "COLUMN", "one end of each edge")
    add("target", "COLUMN", "the other end")
    add("sign", "COLUMN", "the sign or weight; none makes every edge positive")
    add("time", "COLUMN", "the time, date or period; several as year+month+day; or none")
    add("until", "COLUMN", "the end of each edge's interval, which starts at --time")
    add(
        "positive",
        "VALUE",
        "a value, or column of flags, for positive (repeatable)",
        action="append",
    )
    add(
        "negative",
        "VALUE",
        "a value, or column of flags, for negative (repeatable)",
        action="append",
    )
    add("threshold", "T", "weights closer to the midpoint than T give no edge", type=float)
    add("midpoint", "M", "weights below M are negative, as 3 divides ratings of 1 to 5", type=float)
    add("friend_at", "A", "scores of A or more are positive", type=float)
    add("foe_at", "B", "scores of B or less are negative; those between give no edge", type=float)
    add(
        "mutual",
        None,
        "friends need both directions to be positive; either direction makes foes",
        action=argparse.BooleanOptionalAction,
    )
    group.add_argument(
        "--negative-file",
        metavar="FILE",
        help="the negative edges, when FILE holds the positive ones",
    )
    add("format", "FORMAT", ", ".join(FORMAT_TITLES), choices=list(FORMAT_TITLES))
    add("delimiter", "CHARACTER", f"one character, or {', '.join(DELIMITERS)}")
    add(
        "header",
        None,
        "whether the first row names the columns",
        action=argparse.BooleanOptionalAction,
    )
    add("encoding", "NAME", "such as utf-8, cp1252 or shift_jis")
    add("dates", "READING", f"how to read times: {', '.join(DATE_READINGS)}", choices=DATE_READINGS)
    add("century", "YEAR", "the first of the 100 years in which two-digit years fall", type=int)
    add("zone", "ZONE", "the clock for periods: UTC, local, or such as UTC-5 or Europe/Berlin")
    add("period_order", "NAMES", "the periods from first to last, with commas", action="append")
    add(
        "merge_labels",
        None,
        "whether labels such as 2 and 2.0, or Ada and ada, are one node",
        action=argparse.BooleanOptionalAction,
    )
    add("missing_label", "LABEL", "a label that is no node, as NA (repeatable)", action="append")
    add("member", "NAME", "the file to read inside an archive")
    add("sheet", "NAME", "the sheet to read in a workbook")
    group = parser.add_argument_group(
        "profiles", "For a table of votes or measurements, whose nodes are compared pair by pair."
    )
    add("similarity", None, "how (default for votes: agreement)", choices=list(SIMILARITIES))
    add("min_shared", "K", "a pair needs K shared items (default: 10, or half of few)", type=int)
    add("profiles", None, "where the nodes of a wide table are", choices=ORIENTATIONS)
    add("who", "COLUMN", "the nodes of a long table")
    add("item", "COLUMN", "its items, such as roll calls or days")
    add("value", "COLUMN", "its votes or measurements")
    add(
        "vote_codes",
        "CODES",
        f"what numeric votes mean: {', '.join([*CODES, DISTINCT])}, or 'yes=1,2 no=6 abstain=7'",
    )
    group = parser.add_argument_group("attributes")
    group.add_argument("--nodes", dest="nodes_file", metavar="TABLE", help="a table of who is who")
    add("node_id", "COLUMN", "the column of that table that holds the nodes' labels, or row-order")
    add("node_shift", "N", "add N to its ids: -1 if they count from 1, the edges from 0", type=int)
    add("display_name", "COLUMN", "the attribute that names the nodes for people, or none")
    add(
        "where", "COLUMN=VALUE", "keep only the nodes with this value (repeatable)", action="append"
    )


def load_file(
    args: argparse.Namespace, *, over_time: bool = False, keep: bool = False, explain: bool = False
) -> Imported:
    """Read the network that the arguments name, and print its warnings to stderr.

    A command that looks at it `over_time` merges no periods. With `keep`, the result holds the
    files' bytes, so that they can be read again with other options. A command that will `explain`
    the guesses has their alternatives tried.
    """
    options = ReadOptions(**{name: getattr(args, dest) for name, dest in _DESTINATIONS.items()})
    more = getattr(args, "more_files", ())
    given = [
        Waves.of([args.file, *more])
        if more
        else sys.stdin.buffer
        if args.file == "-"
        else args.file,
        args.negative_file,
        args.nodes_file,
    ]
    source, negative, nodes = (as_file(one, None) if keep and one else one for one in given)
    imported = load(source, options, negative_file=negative, nodes=nodes, try_alternatives=explain)
    for warning in imported.report.warnings:
        if not (over_time and warning.startswith((PERIODS_MERGED, OVERRULED))):
            print(f"pncore: warning: {warning}", file=sys.stderr)
    return imported
