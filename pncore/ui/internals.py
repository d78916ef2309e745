"""Every use of what Streamlit does not document. Each has a fallback, and a test that it works."""

from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import streamlit as st

_CHANGED = (ImportError, AttributeError, TypeError)
_CLIENT = Path(st.__file__).parent / "static"


def _run_context() -> object:
    with suppress(*_CHANGED):
        from streamlit.runtime.scriptrunner import get_script_run_ctx

        return get_script_run_ctx()
    return None


def went_back() -> bool:
    """Whether the browser's Back or Forward began this run. If unknown, the settings stay."""
    return getattr(_run_context(), "is_history_navigation", False)


def session_id() -> str:
    return getattr(_run_context(), "session_id", "")


def is_connected(session: str) -> bool:
    """Whether a session has a browser. If unknown it has, and its work runs to the end."""
    with suppress(*_CHANGED):
        from streamlit import runtime

        if session and runtime.exists():
            return runtime.get_instance().is_active_session(session)
    return True


def index_html() -> str | None:
    """The page that loads Streamlit's client."""
    with suppress(OSError):
        return (_CLIENT / "index.html").read_text(encoding="utf-8")
    return None


@cache
def plotly_script() -> str | None:
    """The address of the client's Plotly, from any page. If unknown, the first chart loads it."""
    scripts = _CLIENT.glob("static/js/PlotlyChart.*.js")
    return next((script.relative_to(_CLIENT).as_posix() for script in scripts), None)


def forbid_address_lookup() -> None:
    """Streamlit would ask an outside service for our address when a foreign origin calls."""
    with suppress(*_CHANGED):
        from streamlit import net_util

        net_util.get_external_ip = lambda: None  # type: ignore[assignment]


def confine_fragment_requests() -> None:
    """Let a fragment's request change only that fragment's widgets.

    Each request carries the values of all widgets. One that a fragment sends unasked, while the
    page is still running, has those from before that run, and Streamlit would take them for the
    user's changes. If this cannot be set up, that rare race remains.
    """
    with suppress(*_CHANGED):
        from streamlit.runtime.state import SessionState

        take_request = SessionState.on_script_will_rerun

        def take_own_part(state: Any, request: Any, *rest: Any, **more: Any) -> None:
            with suppress(*_CHANGED):
                if fragments := getattr(_run_context(), "fragment_ids_this_run", None):
                    known = state._new_widget_state.widget_metadata
                    own = [
                        widget
                        for widget in request.widgets
                        if widget.id not in known or known[widget.id].fragment_id in fragments
                    ]
                    request = type(request)(widgets=own)
            take_request(state, request, *rest, **more)

        SessionState.on_script_will_rerun = take_own_part  # type: ignore[method-assign,assignment]


def deliver_what_is_awaited() -> None:
    """Keep the start of a run from dropping unsent messages that the browser relies on.

    Streamlit would drop its answer to a request, so that an upload never begins. A fragment's run
    would drop that fragment's part of the last run, yet still say that it ended well. The browser
    then removes that part for a moment, and with it the focus or a stroke under way. If this cannot
    be set up, those rare races remain.
    """
    with suppress(*_CHANGED):
        from streamlit.runtime.forward_msg_queue import ForwardMsgQueue

        clear = ForwardMsgQueue.clear

        def clear_the_rest(queue: Any, *rest: Any, **options: Any) -> None:
            if options.get("fragment_ids_this_run"):
                options["fragment_ids_this_run"] = []
            unsent = getattr(queue, "_queue", ()) if options.get("retain_lifecycle_msgs") else ()
            answers = [one for one in unsent if str(one.WhichOneof("type")).endswith("_response")]
            clear(queue, *rest, **options)
            for answer in answers:
                if answer not in queue._queue:
                    queue.enqueue(answer)

        ForwardMsgQueue.clear = clear_the_rest  # type: ignore[method-assign,assignment]
