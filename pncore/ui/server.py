"""Start Streamlit on the dashboard, from any folder."""

import sys
import threading
import webbrowser
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

import streamlit as st
from starlette.datastructures import Headers, MutableHeaders
from starlette.middleware import Middleware
from starlette.requests import Request
from starlette.responses import HTMLResponse
from starlette.routing import Route
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from pncore.io.samples import DASHBOARD_DIR
from pncore.ui import hosts, internals, startup
from pncore.ui.state import browser, presence

# Opened at a page's URL, Streamlit's client would first seek its server under that page, and log
# the failed attempts as errors.
_SERVER_HINT = (
    '<script>window.__streamlit = {BACKEND_BASE_URL: new URL(".", location).href}</script>'
)


def serve(address: str, port: int, url: str, headless: bool, max_upload_mb: int | None) -> None:
    @asynccontextmanager
    async def lifespan(_: object) -> AsyncIterator[None]:
        print(f"pncore is at {url} (Ctrl-C stops it)", flush=True)
        if not headless:
            threading.Thread(target=webbrowser.open, args=(url,), daemon=True).start()
        yield
        startup.end()

    startup.begin()
    script = str(DASHBOARD_DIR / "app.py")
    # Streamlit looks for .streamlit/config.toml beside the program that it believes is running.
    sys.argv = [script]
    options = {
        "server.address": address,
        "server.port": port,
        "server.headless": True,
        "logger.hideWelcomeMessage": True,
    }
    if max_upload_mb is not None:
        options["server.maxUploadSize"] = max_upload_mb
    layers = (hosts.refuse_foreign_hosts, presence.notice_closed_tabs, _renew_cookie)
    app = st.App(
        script, routes=_page_routes(), middleware=list(map(Middleware, layers)), lifespan=lifespan
    )
    app.run(config=options)


def _renew_cookie(app: ASGIApp) -> ASGIApp:
    """Middleware. A page brings the browser's token, before any of its tabs has connected."""

    async def with_cookie(scope: Scope, receive: Receive, send: Send) -> None:
        async def send_cookie(message: Message) -> None:
            if message["type"] == "http.response.start":
                cookie = browser.cookie_header(Request(scope).cookies)
                MutableHeaders(scope=message).append("set-cookie", cookie)
            await send(message)

        headers = Headers(scope=scope) if scope["type"] == "http" else Headers()
        # Another site's request may come without the cookie, which must not be replaced then.
        from_here = headers.get("sec-fetch-site") != "cross-site"
        is_page = "text/html" in headers.get("accept", "")
        await app(scope, receive, send_cookie if is_page and from_here else send)

    return with_cookie


def _page_routes() -> list[Route]:
    shell = internals.index_html()
    if shell is None:
        return []
    hinted = shell.replace("<head>", f"<head>{_SERVER_HINT}", 1)

    def respond(_: object) -> HTMLResponse:
        return HTMLResponse(hinted, headers={"Cache-Control": "no-cache"})

    return [Route(f"/{page.stem}", respond) for page in (DASHBOARD_DIR / "pages").glob("*.py")]
