"""What we use of Streamlit and Numba beyond their manuals. A failure means they changed."""

import ast
import inspect
from dataclasses import fields
from pathlib import Path
from types import SimpleNamespace

import pytest
import streamlit as st

import pncore
from pncore.ui import internals

PACKAGE = Path(pncore.__file__).parent


def imported(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


@pytest.mark.parametrize(
    ("library", "documented", "homes"),
    [
        ("streamlit.", ("streamlit.delta_generator.", "streamlit.typing."), {"ui/internals.py"}),
        ("numba.", ("numba.core.event",), {"common/kernels.py", "common/kernel_cache.py"}),
    ],
)
def test_internals_are_used_in_one_place(library, documented, homes):
    users = {
        path.relative_to(PACKAGE).as_posix()
        for path in PACKAGE.rglob("*.py")
        for name in imported(path)
        if name.startswith(library) and not name.startswith(documented)
    }
    assert users == homes


def test_a_run_knows_its_session_and_whether_back_began_it():
    from streamlit.runtime import Runtime
    from streamlit.runtime.scriptrunner import ScriptRunContext, get_script_run_ctx

    assert callable(get_script_run_ctx)
    assert {"session_id", "is_history_navigation"} <= {f.name for f in fields(ScriptRunContext)}
    assert list(inspect.signature(Runtime.is_active_session).parameters) == ["self", "session_id"]


def test_the_client_can_be_told_where_its_server_is():
    assert "<head>" in internals.index_html()
    scripts = (Path(st.__file__).parent / "static").rglob("*.js")
    assert any(b"BACKEND_BASE_URL" in script.read_bytes() for script in scripts)


def test_streamlit_seeks_its_outside_address_only_where_we_forbid_it(monkeypatch):
    from streamlit import net_util
    from streamlit.web.server import server_util

    assert "net_util.get_external_ip" in inspect.getsource(server_util)
    monkeypatch.setattr(net_util, "get_external_ip", lambda: "looked up")
    internals.forbid_address_lookup()
    assert net_util.get_external_ip() is None


@pytest.mark.parametrize(("fragments", "is_sent"), [(["board"], True), (None, False)])
def test_a_new_run_drops_nothing_that_is_awaited(monkeypatch, fragments, is_sent):
    from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
    from streamlit.runtime.app_session import AppSession
    from streamlit.runtime.forward_msg_queue import ForwardMsgQueue

    monkeypatch.setattr(ForwardMsgQueue, "clear", ForwardMsgQueue.clear)
    internals.deliver_what_is_awaited()
    session, drawn = SimpleNamespace(_browser_queue=ForwardMsgQueue()), ForwardMsg()
    drawn.delta.fragment_id, drawn.delta.new_element.text.body = "board", "a stroke"
    session._browser_queue.enqueue(drawn)
    answer = ForwardMsg(file_urls_response={"response_id": "1"})
    session._browser_queue.enqueue(answer)
    AppSession._clear_queue(session, fragments)
    assert session._browser_queue.flush() == [drawn] * is_sent + [answer]


def test_the_dashboard_goes_on_without_them(monkeypatch, visit):
    monkeypatch.setattr(internals, "_run_context", lambda: None)
    assert not visit(network="example").error
    assert (internals.went_back(), internals.is_connected(internals.session_id())) == (False, True)


def test_a_subroutine_is_compiled_once_for_all_integer_types():
    import numba
    import numpy as np

    from pncore.common import compiling, kernels

    @kernels.subroutine
    def bits(value):
        return kernels.bit_count(value)

    @numba.njit
    def both(narrow, wide):
        kernels.prefetch(wide, 0)
        return bits(narrow[0]) + bits(wide[0])

    seen = []
    compiling.when_compiling(lambda: seen.append(compiling.in_progress()))
    assert both(np.array([7], np.int32), np.array([9], np.int64)) == 5
    assert len(bits.signatures) == 1
    assert (set(seen), compiling.in_progress()) == ({True}, False)


def test_the_clients_plotly_is_found():
    assert internals.plotly_script().startswith("static/js/PlotlyChart.")
