"""`pncore balance`: triangles by sign, and the frustration with its two sides."""

import argparse
import json
from typing import Any

from pncore.analysis.structure.balance import TRIANGLE_KINDS, Balance, measure_balance
from pncore.cli import running
from pncore.cli.reading import add_file_arguments, load_file
from pncore.common import words


def register(commands: Any) -> None:
    about = "measure how near a network is to two hostile camps"
    parser = commands.add_parser("balance", help=about, description=about)
    add_file_arguments(parser)
    parser.add_argument("--seed", type=int, default=0, metavar="S")
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> None:
    graph = load_file(args).annotated
    found = running.watched(lambda monitor: measure_balance(graph, args.seed, monitor))
    print(json.dumps(found.summary()) if args.json else _report(found))


def _report(found: Balance) -> str:
    graph, share = found.graph, found.triangle_balance
    lines = ["There is no triangle."]
    if share is not None:
        lines = [
            f"{words.percent(share, 1).capitalize()} of the triangles are balanced; "
            f"random signs would give about {found.chance_balance:.1%}.",
            *(f"{found.triangles[kind]:>12,}  {text}" for kind, text in TRIANGLE_KINDS.items()),
        ]
    side = graph.names[found.on_side].tolist()
    return "\n".join(
        [
            *lines,
            f"Frustration: {found.frustration:,} of {words.count(graph.edge_count, 'edge')}, "
            f"{found.verdict}{', cut short' if found.interrupted else ''}.",
            f"The two sides have {len(side):,} and {graph.node_count - len(side):,} nodes.",
            *([f"Smaller side: {words.listing(side, running.LISTED_MEMBERS)}"] if side else []),
        ]
    )
