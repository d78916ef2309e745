"""`pncore app`: start the dashboard."""

import argparse
import socket
from typing import Any

from pncore.errors import PncoreError


def register(commands: Any) -> None:
    parser = commands.add_parser("app", help="open the dashboard (the default)")
    parser.add_argument("--port", type=int, help="default: 8501, or the next free one")
    parser.add_argument("--headless", action="store_true", help="do not open a browser")
    parser.add_argument(
        "--address",
        default="127.0.0.1",
        help="where to listen; 0.0.0.0 serves everyone who can reach this machine, with no login",
    )
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> None:
    _check_can_listen(args.address, args.port or 0)
    from pncore.ui.server import serve

    serve(args.address, args.port, args.headless)


def _check_can_listen(address: str, port: int) -> None:
    family = socket.AF_INET6 if ":" in address else socket.AF_INET
    try:
        socket.create_server((address, port), family=family).close()
    except (OSError, OverflowError) as error:
        raise PncoreError(
            f"Cannot listen on {address}, port {port} ({error}). Give another --port or --address."
        ) from None
