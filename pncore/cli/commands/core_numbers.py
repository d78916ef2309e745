"""`pncore core-numbers`: each node's greatest p at a given n."""

import argparse
import json
from typing import Any

import numpy as np

from pncore.analysis.certainty import CoreNumbers, core_numbers
from pncore.cli import running
from pncore.cli.reading import add_file_arguments, load_file
from pncore.common import words


def register(commands: Any) -> None:
    parser = commands.add_parser("core-numbers", help="give each node's greatest p at a given n")
    add_file_arguments(parser)
    parser.add_argument("-n", type=int, required=True, help="fewer than this many foes")
    running.add_search_arguments(parser)
    parser.add_argument("--exact", action="store_true", help="go on until every number is proven")
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> None:
    graph = load_file(args).annotated
    options = {name: getattr(args, name) for name in ("seed", "effort", "time_limit", "exact")}
    numbers = running.watched(lambda watch: core_numbers(graph, args.n, monitor=watch, **options))
    print(json.dumps(numbers.summary()) if args.json else _report(numbers))


def _report(numbers: CoreNumbers) -> str:
    left = int((~numbers.proven).sum())
    verdict = (
        f"{words.count(left, 'is', 'are')} not proven, and listed by the lower value"
        if left
        else "all proven"
    )
    cut_short = ", cut short" if numbers.interrupted else ""
    lines = [
        f"Core numbers of {words.count(len(numbers.lower), 'node')} at n = {numbers.n}: {verdict}.",
        f"It took {words.duration(numbers.seconds)}{cut_short}. "
        "--json gives every node's lower and upper value.",
        f"{'p':>4} {'nodes':>9} {'unproven':>9}  such as",
    ]
    friends = numbers.graph.positive.degrees()
    for p in np.unique(numbers.lower)[::-1]:
        nodes = np.flatnonzero(numbers.lower == p)
        busiest = nodes[np.argsort(-friends[nodes], kind="stable")[:4]]
        names = ", ".join(numbers.graph.names[busiest])
        lines.append(f"{p:>4} {len(nodes):>9,} {(~numbers.proven[nodes]).sum():>9,}  {names}")
    return "\n".join(lines)
