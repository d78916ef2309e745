"""The `pncore` command. Each subcommand is one module in `commands/`."""

import argparse
import io
import os
import sys
from collections.abc import Sequence
from functools import cache
from importlib import import_module
from pathlib import Path
from pkgutil import iter_modules

from pncore.cli.abbreviations import spelt_out
from pncore.common import compiling
from pncore.common.version import __version__
from pncore.errors import PncoreError

COMMANDS = [module.name for module in iter_modules([str(Path(__file__).with_name("commands"))])]


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(
        prog="pncore",
        description="(p,n)-cores of signed networks. With no command, opens the dashboard.",
    )
    parser.add_argument("--version", action="version", version=f"pncore {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for command in COMMANDS:
        import_module(f"pncore.cli.commands.{command}").register(commands)
    words = list(sys.argv[1:] if arguments is None else arguments)
    if not words or (words[0].startswith("--") and words[0] not in ("--help", "--version")):
        words.insert(0, "app")
    _prepare_output()
    args = parser.parse_args(spelt_out(words))
    try:
        args.run(args)
    except PncoreError as error:
        print(f"pncore: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:
        # The reader has gone, as with `| head`; keep the exit from flushing into the closed pipe.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return 0


@cache
def _prepare_output() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Windows would write to a file or a pipe in a code page, which lacks most letters.
            is_chosen = stream.isatty() or "PYTHONIOENCODING" in os.environ
            # What the encoding lacks is escaped, rather than ending the command.
            stream.reconfigure(encoding=None if is_chosen else "utf-8", errors="backslashreplace")
    compiling.when_compiling(cache(lambda: print(f"pncore: {compiling.NOTICE}", file=sys.stderr)))
