"""This module files each browser's networks under a random token that only that browser holds.

So they survive a reload, its tabs share them, and nobody else can reach them, not even with a
copied link. The token comes in a cookie or, where a proxy drops cookies, from the page itself.
"""

import hashlib
import secrets
import threading
from collections.abc import Callable, Mapping
from weakref import WeakValueDictionary

import streamlit as st
from cachetools import LRUCache, TTLCache

from pncore.io.sketch import Sketch
from pncore.io.workspace import library
from pncore.ui.hosts import is_loopback
from pncore.ui.state.keys import BROWSER
from pncore.ui.state.network import Network

COOKIE = "pncore_browser"
COOKIE_SECONDS = 400 * 24 * 3600  # the longest that browsers allow
# What stays in memory for browsers that have gone, and for how long.
KEPT_BYTES, KEPT_SECONDS = 2_000_000_000, 3600
_MOST_KEPT_BROWSERS, _MOST_SKETCHES = 200, 20


class Browser:
    """`loaded` has those networks of the `library` that are in memory, by id."""

    def __init__(self, token: str) -> None:
        self.token = token
        self.library = library.Library(token, on_disk=library_is_on())
        self.loaded: dict[str, Network] = {}
        # The latest drawings that were too long for a link, by the text that stands in for them.
        self.sketches: LRUCache[str, Sketch] = LRUCache(_MOST_SKETCHES)
        self.lock = threading.RLock()

    def bytes_held(self) -> int:
        networks = sum(network.bytes_held for network in list(self.loaded.values()))
        return networks + sum(entry.bytes_held() for entry in list(self.library.entries.values()))


def _weight(browser: Browser) -> int:
    return max(browser.bytes_held(), KEPT_BYTES // _MOST_KEPT_BROWSERS)


# A browser lives as long as one of its sessions does, or `_kept` holds on to it.
_by_token: WeakValueDictionary[str, Browser] = WeakValueDictionary()
_kept: TTLCache[str, Browser] = TTLCache(KEPT_BYTES, KEPT_SECONDS, getsizeof=_weight)
_lock = threading.Lock()


def library_is_on() -> bool:
    return library.is_enabled(default=is_loopback(st.get_option("server.address") or "0.0.0.0"))


def token_for(cookies: Mapping[str, str]) -> str:
    """The cookie's token, or a new one.

    A token ends in a checksum, so that no made-up and guessable one is accepted. It needs no
    secret, so every server on this computer, which all share the cookie, accepts it.
    """
    offered = cookies.get(COOKIE)
    if isinstance(offered, str) and len(offered) == 40 and offered == _with_checksum(offered[:32]):
        return offered
    return _with_checksum(secrets.token_hex(16))


def _with_checksum(secret: str) -> str:
    return secret + hashlib.sha256(secret.encode(errors="replace")).hexdigest()[:8]


def cookie_header(cookies: Mapping[str, str]) -> str:
    """For a page's response. Then tabs that open at once have one token before they connect.

    With SameSite=Strict, a link from another site would arrive without it, and get a new one.
    """
    return f"{COOKIE}={token_for(cookies)}; Path=/; Max-Age={COOKIE_SECONDS}; SameSite=Lax"


def recognise(ask_page: Callable[[str, str], str | None]) -> bool:
    """Find this session's browser, and tell whether it is known yet.

    Without a good cookie, `ask_page` gets the cookie's name and a new token. It gives the token
    that the page holds, or None while its answer is under way.
    """
    cookies = st.context.cookies
    if BROWSER.get() is not None or token_for(cookies) == cookies.get(COOKIE):
        return True
    held = ask_page(COOKIE, token_for({}))
    if held is not None:
        _join(token_for({COOKIE: held}))
    return held is not None


def this_browser() -> Browser:
    return BROWSER.get() or _join(token_for(st.context.cookies))


def _join(token: str) -> Browser:
    with _lock:
        browser = _by_token.setdefault(token, Browser(token))
    with browser.lock:
        browser.library.refresh()
    BROWSER.set(browser)
    return browser


def keep_for_reload() -> None:
    browser = this_browser()
    with _lock:
        _kept.pop(browser.token, None)
        if (browser.library.entries or browser.sketches) and _weight(browser) <= _kept.maxsize:
            _kept[browser.token] = browser
