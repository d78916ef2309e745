"""`pncore info`: a network's statistics, and how its file was understood."""

from __future__ import annotations

import argparse
import json
from collections.abc import Iterator
from dataclasses import asdict

from pncore.cli.reading import add_file_arguments, load_file
from pncore.common.messages import mention, setting
from pncore.io import Guess
from pncore.measures import statistics
from pncore.metadata.columns import summary
from pncore.scores.signing import Signing


def register(commands: argparse._SubParsersAction[argparse.ArgumentParser]) -> None:
    about = "show a network's statistics and how its file was understood"
    parser = commands.add_parser("info", help=about)
    add_file_arguments(parser)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> None:
    imported = load_file(args, explain=True)
    report, attributes = imported.report, imported.attributes
    views = [{"name": view.name, "note": view.note} for view in imported.saved.views]
    figures = asdict(statistics(imported.graph))
    if args.json:
        understood = ("format", "columns", "conflicts", "unreadable_lines", "notes", "warnings")
        about = {key: getattr(report, key) for key in understood}
        nodes = {"attributes": list(attributes.columns), "display_name": attributes.display_name}
        signing = (
            imported.scores.signing if imported.scores else Signing(imported.options.cutoffs())
        )
        about |= {name: getattr(signing.cutoffs, name) for name in ("friend_at", "foe_at")}
        about["mutual"] = signing.mutual
        about["guesses"] = [_as_json(guess) for guess in report.guesses]
        print(json.dumps(figures | report.counts() | about | nodes | {"views": views}))
        return
    for block in (figures, report.counts()):
        width = max(18, *map(len, block))
        for key, value in block.items():
            shown = f"{value:.3f}" if isinstance(value, float) else f"{value:,}"
            print(f"{key.replace('_', ' ').capitalize():<{width}}{shown:>12}")
        print()
    if attributes.columns:
        print(*(f"{name}: {summary(attributes, name)}" for name in attributes.columns), sep="\n")
        print()
    print(*report.remarks, sep="\n")
    if report.guesses:
        print("\nGuesses", *(line for guess in report.guesses for line in _lines(guess)), sep="\n")
    for view in views:
        print(f"Saved view {view['name']!r}. {view['note']}".rstrip())


def _as_json(guess: Guess) -> dict[str, object]:
    others = [asdict(one) | {"flags": setting(**one.options)} for one in guess.alternatives]
    return asdict(guess) | {"flag": mention(guess.option), "alternatives": others}


def _lines(guess: Guess) -> Iterator[str]:
    """The guess after its flag, and below it each other reading with the flags that give it."""
    yield f"{'?' if guess.doubtful else ' '} {mention(guess.option):<16}{guess.sentence}"
    for other in guess.alternatives:
        effect = f" (changes {other.changes})" if other.changes else ""
        yield f"{'':<20}or {other.label}: {setting(**other.options)}{effect}"
