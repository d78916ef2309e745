"""The `pncore` command. Each subcommand is one module with `register` and `run`."""

import argparse
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.util import find_spec

from pncore.errors import PncoreError

COMMANDS = ("app", "info", "solve", "community", "compare")


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(
        prog="pncore",
        description="(p,n)-cores of signed networks. With no command, opens the dashboard.",
    )
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for command in COMMANDS:
        if find_spec(f"pncore.cli.{command}"):
            import_module(f"pncore.cli.{command}").register(commands)
    args = parser.parse_args(sys.argv[1:] if arguments is None else arguments)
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
