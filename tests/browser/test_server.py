"""The server's dealings with connections: foreign names, dropped lines and closed tabs."""

import http.client
import re
import time
from contextlib import closing
from urllib.parse import urlsplit

import psutil
import pytest
from playwright.sync_api import expect

from tests.support.driver import PATIENCE_MS, hard_network

HANDSHAKE = {
    "Connection": "Upgrade",
    "Upgrade": "websocket",
    "Sec-WebSocket-Version": "13",
    "Sec-WebSocket-Key": "AAAAAAAAAAAAAAAAAAAAAA==",
}
KEEP_SOCKETS = """window.sockets = [];
window.WebSocket = class extends WebSocket {
    constructor(...args) { super(...args); sockets.push(this); }
};"""


def statuses(server, host, **more):
    """Of the page and of the WebSocket. The request goes to 127.0.0.1, whatever its header says."""
    found = []
    for path, headers in (("/", {}), ("/_stcore/stream", HANDSHAKE)):
        with closing(http.client.HTTPConnection("127.0.0.1", urlsplit(server.url).port)) as line:
            line.request(
                "GET", path, headers={"Host": host, "Origin": f"http://{host}"} | headers | more
            )
            found.append(line.getresponse().status)
    return found


@pytest.mark.parametrize("host", ["other.example", "localhost.example:80", "127.0.0.1.example"])
def test_a_foreign_host_is_refused_on_loopback(server, host):
    assert statuses(server, host) == [403, 403]


def test_own_names_and_a_reverse_proxy_are_served(server):
    for host in ("localhost:8501", "127.0.0.1", "[::1]:9000"):
        assert statuses(server, host) == [200, 101]
    assert statuses(server, "class.example", **{"X-Forwarded-For": "127.0.0.1"}) == [200, 101]


def test_a_host_can_be_allowed(server):
    assert "Named.example" in server.process.args
    assert statuses(server, "named.example:443") == [200, 101]


def comes_to_rest(server):
    process, deadline = psutil.Process(server.process.pid), time.monotonic() + PATIENCE_MS / 1000
    while time.monotonic() < deadline:
        if process.cpu_percent(interval=1) < 5 and not process.children():
            return True
    return False


def test_a_proof_outlives_a_dropped_connection_but_not_its_tab(app, server, tmp_path):
    app.page.add_init_script(KEEP_SOCKETS)
    app.open(algorithm="dfba")
    app.upload(hard_network(tmp_path))
    app.page.get_by_role("button", name="Seek proof").click()
    progress = app.page.get_by_text(re.compile(r"best so far \d+, bound \d+.* \d+ s"))
    seconds = int(re.findall(r"\d+", progress.inner_text())[-1])

    app.page.evaluate("sockets.at(-1).close()")
    app.page.wait_for_function("sockets.length > 1 && sockets.at(-1).readyState === 1")
    later = "|".join(str(seconds + more) for more in range(3, 300))
    expect(progress).to_contain_text(re.compile(f" ({later}) s$"))
    # Streamlit or the browser logs each poll of the progress that falls into the break.
    in_the_break = re.compile("when disconnected|already in CLOSING or CLOSED state")
    app.faults[:] = [fault for fault in app.faults if not in_the_break.search(fault)]

    app.page.close()
    assert comes_to_rest(server)
