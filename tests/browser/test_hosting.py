"""The dashboard as hosts run it: by `streamlit run`, and behind a proxy that drops cookies."""

import socket
import socketserver
import sys
import threading
from contextlib import contextmanager, suppress
from dataclasses import replace
from urllib.parse import urlsplit

from playwright.sync_api import expect

from tests.support.driver import STREAMLITS_FLAGS, serving


@contextmanager
def proxy(server, dropped):
    """A relay on loopback that garbles `dropped` in each request."""

    def relay(source, target, garble):
        with suppress(OSError):
            while data := source.recv(1 << 16):
                target.sendall(data.replace(dropped, b"X" + dropped[1:]) if garble else data)
        with suppress(OSError):
            target.shutdown(socket.SHUT_RDWR)

    class Handler(socketserver.BaseRequestHandler):
        def handle(self):
            with socket.create_connection(("127.0.0.1", urlsplit(server.url).port)) as inner:
                back = (inner, self.request, False)
                threading.Thread(target=relay, args=back, daemon=True).start()
                relay(self.request, inner, True)

    with socketserver.ThreadingTCPServer(("127.0.0.1", 0), Handler) as listener:
        listener.daemon_threads, listener.block_on_close = True, False
        threading.Thread(target=listener.serve_forever, daemon=True).start()
        yield replace(server, url=f"http://127.0.0.1:{listener.server_address[1]}")
        listener.shutdown()


def check_that_an_upload_lasts_and_is_private(new_user, host, folder):
    path = folder / "ties.csv"
    path.write_text("source,target,sign\na,b,1\nb,c,1\na,c,1\nc,d,-1\n", encoding="utf-8")
    user, stranger = new_user(on=host), new_user(on=host)
    user.open()
    expect(user.figure("nodes in all")).to_have_text("33 →")
    user.upload(path)
    network = user.parameters["network"]
    for _ in range(2):
        user.open(network=network)
        expect(user.figure("nodes in all")).to_have_text("4 →")
    stranger.open(network=network)
    expect(stranger.main).to_contain_text("not open here")
    user.page.close()
    stranger.page.close()


def test_streamlit_run_serves_it_without_any_cookie(new_user, tmp_path):
    command = (sys.executable, "-m", "streamlit", "run", "app.py")
    library = tmp_path / "library"
    env = {"STREAMLIT_SERVER_ENABLE_XSRF_PROTECTION": "false", "PNCORE_LIBRARY_DIR": str(library)}
    with serving(command, env=env, flags=STREAMLITS_FLAGS) as server:
        with proxy(server, b"Cookie:") as host:
            check_that_an_upload_lasts_and_is_private(new_user, host, tmp_path)
        assert "Traceback" not in server.log.read_text(encoding="utf-8")
    assert len(list(library.rglob("network.pncore"))) == 1


def test_our_server_keeps_an_upload_when_its_cookie_is_dropped(new_user, server, tmp_path):
    with proxy(server, b"pncore_browser=") as host:
        check_that_an_upload_lasts_and_is_private(new_user, host, tmp_path)
