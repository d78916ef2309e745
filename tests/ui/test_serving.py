"""Who counts as gone, what starts unasked, and a first start."""

import os
import subprocess
import sys
import threading
import time

import numba
import pytest
import streamlit as st
from starlette.websockets import WebSocket

from pncore.analysis import precompile
from pncore.ui import hosts, internals, startup
from pncore.ui.state import presence


def test_work_stops_only_when_its_user_has_been_away_too_long(visit, monkeypatch):
    connected, patience = [False], st.get_option("server.disconnectedSessionTTL")
    monkeypatch.setattr(presence, "_visitors", {})
    monkeypatch.setattr(internals, "is_connected", lambda _: connected[0])
    monitor = visit(network="example").session_state["jobs"]["solve"].monitor
    now = time.monotonic()
    for share, is_back, stopped in [(0.5, 0, 0), (0.9, 1, 0), (1.8, 0, 0), (2.0, 0, 1)]:
        connected[0] = is_back
        presence.check(now + share * patience)
        assert monitor.stopped == stopped, share
    assert presence._visitors == {}


@pytest.mark.parametrize(
    "link",
    [
        {"chart": "n", "switched": "Exact"},
        {"chart": "map", "algorithm": "exact"},
        {"chart": "shuffles", "effort": "100"},
    ],
    ids=lambda link: link["chart"],
)
def test_a_link_starts_no_series_of_long_runs(visit, link):
    app = visit("pages/Compare.py", network="example", limit="1800", seed="918", **link)
    assert "sweep" not in app.session_state["jobs"]
    next(button for button in app.button if button.label == "Run").click().run()
    sweep = app.session_state["jobs"]["sweep"].value()
    assert (sweep.left, {task.time_limit for task in sweep.tasks}) == (0, {60})


def test_dfba_stands_in_while_refine_is_compiled(visit, monkeypatch):
    yes, ready = threading.Event(), threading.Event()
    yes.set()
    monkeypatch.setattr(startup, "_begun", yes)
    monkeypatch.setattr(startup, "_found_cache_empty", yes)
    monkeypatch.setattr(startup, "_ready", dict.fromkeys(startup._ready, yes) | {"refine": ready})

    def shown():
        return " ".join(element.proto.body for element in app.get("html"))

    try:
        app = visit(network="example", seed="919")
        assert "by DFBA" in shown()
    finally:
        ready.set()
    app.run()
    assert "by Refine" in shown()


def test_the_compiling_process_reports_each_step():
    steps = ["dfba", "statistics"]
    run = subprocess.run(
        [sys.executable, "-c", precompile.program(steps)],
        capture_output=True,
        text=True,
    )
    assert run.stdout.splitlines() == steps, run.stderr


@pytest.mark.skipif(
    not hasattr(numba.config, "CACHE_LOCATOR_CLASSES"), reason="this Numba cannot be kept from it"
)
def test_without_a_writable_cache_kernels_run_and_the_cost_is_said_once(tmp_path):
    (tmp_path / "file").touch()
    nowhere = {
        "NUMBA_CACHE_LOCATOR_CLASSES": "UserProvidedCacheLocator",
        "NUMBA_CACHE_DIR": str(tmp_path / "file" / "cache"),
    }
    code = """
from pncore.cli import main
from pncore.example import example_graph
from pncore.measures import coreness
from pncore.solvers.paper.peeling import p_core
print(coreness(example_graph().positive).max(), p_core(example_graph(), 3).sum())
main(["--help"])
"""
    run = subprocess.run(
        [sys.executable, "-c", code], env=os.environ | nowhere, capture_output=True, text=True
    )
    assert (run.returncode, run.stdout.split()[:3]) == (0, ["2", "0", "usage:"])
    assert run.stderr.count("NUMBA_CACHE_DIR") == 1


@pytest.mark.parametrize(("address", "refused"), [("127.0.0.1", True), ("0.0.0.0", False)])
def test_a_class_reaches_the_server_under_any_name(monkeypatch, address, refused):
    monkeypatch.setattr(st, "get_option", {"server.address": address}.get)
    assert hosts.is_refused({"host": "teachers-laptop:8501"}) == refused


def test_a_closed_tab_is_noticed_though_a_message_to_it_fails_first():
    kinds = ({"type": "websocket.connect"}, {"type": "websocket.disconnect", "code": 1001})
    incoming, codes = iter(kinds), []

    async def receive():
        return next(incoming)

    async def send(message):
        if message["type"] == "websocket.send":
            raise OSError("the client has gone")

    async def app(scope, receive, send):
        socket = WebSocket(scope, receive, send)
        await socket.accept()
        await socket.send_bytes(b"late")
        codes.append((await socket.receive())["code"])

    watched = presence.notice_closed_tabs(app)({"type": "websocket", "headers": []}, receive, send)
    with pytest.raises(StopIteration):
        watched.send(None)
    assert codes == [1001]
