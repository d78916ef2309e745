"""`pncore solve` finds the (p,n)-core of a network, and the cores that follow it."""

import argparse
import json
from collections.abc import Iterator
from functools import partial
from typing import Any

from pncore.analysis import explain
from pncore.analysis.certainty.tie_words import ties_sentence
from pncore.analysis.structure.further_cores import ending, named_cores
from pncore.cli import outputs, running
from pncore.cli.reading import add_file_arguments, load_file
from pncore.common import words
from pncore.io.writers.export import summary
from pncore.problem import Problem
from pncore.result import Result
from pncore.solvers.registry import ALGORITHMS
from pncore.solvers.runner import solve_fully


def register(commands: Any) -> None:
    parser = commands.add_parser("solve", help="find the (p,n)-core of a network")
    add_file_arguments(parser)
    parser.add_argument("-p", type=int, required=True, help="at least this many friends")
    parser.add_argument("-n", type=int, required=True, help="fewer than this many foes")
    for wish, meaning in (("keep", "stay"), ("ban", "go")):
        parser.add_argument(
            f"--{wish}",
            action="append",
            default=[],
            metavar="NODE",
            help=f"a node that must {meaning} (repeatable)",
        )
    parser.add_argument(
        "--ties", action="store_true", help="also tell who is in every largest set, and who in some"
    )
    parser.add_argument(
        "--cores", type=int, metavar="K", help="find up to K cores, each in what the others leave"
    )
    running.add_solver_arguments(parser)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> None:
    outputs.check_outputs(args)
    imported = load_file(args)
    graph = imported.annotated
    keep, ban = graph.nodes(args.keep), graph.nodes(args.ban)
    problem = Problem(graph, args.p, args.n, keep=keep, ban=ban, **running.solver_options(args))
    work = partial(solve_fully, problem, args.algorithm, ties=args.ties, cores=args.cores)
    result = running.watched(work)
    print(json.dumps(summary(result)) if args.json else _report(result))
    outputs.write_outputs(args, imported, result)


def _report(result: Result) -> str:
    p, n = result.problem.p, result.problem.n
    cut_short = ", cut short" if result.interrupted else ""
    lines = [
        f"{words.count(result.graph.node_count, 'node')} -> {int(result.p_core.sum()):,} in the "
        f"{p}-core -> {result.size:,} in the ({p},{n})-core",
        f"{ALGORITHMS[result.algorithm].title} took {words.duration(result.seconds)}{cut_short}.",
    ]
    if not result.size:
        return "\n".join([*lines, explain.why_empty(result)])
    lines += [
        f"Verified: every member has {words.rule(p, n)} inside; {explain.verdict(result)}.",
        running.member_line(result.graph.names[result.members].tolist()),
    ]
    if (ties := result.ties) is not None:
        lines.append(ties_sentence(ties))
        if ties.is_sometimes.any():
            names = result.graph.names[ties.is_sometimes].tolist()
            lines.append(f"Sometimes in: {words.listing(names, running.LISTED_MEMBERS)}")
    if result.further:
        lines += _core_lines(result)
    return "\n".join(lines)


def _core_lines(result: Result) -> Iterator[str]:
    for core in named_cores(result):
        yield f"\n{core.title}: {core.standing}."
        yield from (f"With core {other}: {edges}." for other, edges in core.relations())
        if core.number > 1:
            yield running.member_line(result.graph.names[core.result.members].tolist())
    if why := ending(result):
        yield f"\n{why}"
