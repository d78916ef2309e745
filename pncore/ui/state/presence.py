"""This module tells a user who has gone, whose jobs can stop, from one whose connection dropped.

A browser says so when its tab is closed or reloaded. After any other break, such as a laptop's
lid, the user may return for as long as Streamlit keeps the session.
"""

import secrets
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import cache

import streamlit as st
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from pncore.ui import internals

CHECK_SECONDS = 2.0
# The WebSocket's close code for a page that is left.
_GOING_AWAY = 1001
_CONNECTION_HEADER = "x-pncore-connection"


@dataclass
class _Visitor:
    connection: str | None
    on_leaving: Callable[[], None]
    last_seen: float


_visitors: dict[str, _Visitor] = {}
_lock = threading.Lock()


def when_gone(on_leaving: Callable[[], None]) -> None:
    """Call `on_leaving`, from any thread, once this session's user is gone for good."""
    visitor = _Visitor(st.context.headers.get(_CONNECTION_HEADER), on_leaving, time.monotonic())
    with _lock:
        _visitors[internals.session_id()] = visitor
    _keep_checking()


def check(now: float) -> None:
    """Give up on those who have been away for too long."""
    with _lock:
        for session, visitor in _visitors.items():
            if internals.is_connected(session):
                visitor.last_seen = now
    patience = st.get_option("server.disconnectedSessionTTL")
    _dismiss(lambda visitor: now - visitor.last_seen > patience)


def _dismiss(is_gone: Callable[[_Visitor], bool]) -> None:
    with _lock:
        sessions = [session for session, visitor in _visitors.items() if is_gone(visitor)]
        gone = [_visitors.pop(session) for session in sessions]
    for visitor in gone:
        visitor.on_leaving()


@cache
def _keep_checking() -> None:
    def loop() -> None:
        while True:
            time.sleep(CHECK_SECONDS)
            check(time.monotonic())

    threading.Thread(target=loop, name="pncore presence", daemon=True).start()


def notice_closed_tabs(app: ASGIApp) -> ASGIApp:
    """Middleware. It names each WebSocket in a header, which the session behind it can read."""

    async def watched(scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "websocket":
            return await app(scope, receive, send)
        connection, header = secrets.token_hex(8), _CONNECTION_HEADER.encode()
        others = [pair for pair in scope["headers"] if pair[0] != header]

        async def listen() -> Message:
            message = await receive()
            if message["type"] == "websocket.disconnect" and message.get("code") == _GOING_AWAY:
                _dismiss(lambda visitor: visitor.connection == connection)
            return message

        async def speak(message: Message) -> None:
            # After a failed send, Starlette would raise at the next read, and so never come to the
            # message that says how the connection ended.
            with suppress(OSError):
                await send(message)

        await app({**scope, "headers": [*others, (header, connection.encode())]}, listen, speak)

    return watched
