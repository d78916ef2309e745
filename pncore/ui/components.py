"""Register our browser components. Streamlit wants each registered once per server."""

from pathlib import Path
from typing import Any

import streamlit as st

from pncore.ui import internals
from pncore.viz.render.assets import module_script, viewer_style, vis_network_script
from pncore.viz.render.player_file import PLAYER_FOLDER

_WEB = Path(__file__).parent / "web"


def _read(name: str, folder: Path = _WEB) -> str:
    return (folder / name).read_text(encoding="utf-8")


@st.cache_resource(show_spinner=False)
def component(name: str) -> Any:
    """The component whose script and style are `web/<name>.js` and `web/<name>.css`.

    The player's are beside the viewer, since saved cascades use them too.
    """
    folder = PLAYER_FOLDER if name == "player" else _WEB
    script, style = _read(f"{name}.js", folder), _read(f"{name}.css", folder)
    if name == "graph":
        style = viewer_style() + style
    return st.components.v2.component(f"pncore_{name}", js=script, css=style)


@st.cache_resource(show_spinner=False)
def _library() -> Any:
    modules = module_script("ui/web/library.js", "ui/web/preload.js", "ui/web/board/*.js")
    script = f"{vis_network_script()}\n{modules}\nexport default entry.default;"
    return st.components.v2.component("pncore_library", js=script)


def load_library(cookie: str, token: str) -> None:
    """Load the viewer and store the browser's token. This never changes, so it is sent once."""
    data = {"name": cookie, "token": token, "plotly": internals.plotly_script()}
    _library()(key="library", data=data, width="content")


@st.cache_resource(show_spinner=False)
def _token() -> Any:
    return st.components.v2.component("pncore_token", js=_read("token.js"))


def ask_for_token(cookie: str, offered: str) -> str | None:
    """The token that the page holds, or else `offered`. None until the page has answered."""
    data = {"name": cookie, "offered": offered}
    answer = _token()(key="token", data=data, on_token_change=lambda: None).token
    return None if answer is None else str(answer)
