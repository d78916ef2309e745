"""This module registers our browser components. Streamlit wants each registered once per server."""

from pathlib import Path
from typing import Any

import streamlit as st

_WEB = Path(__file__).parent / "web"


@st.cache_resource(show_spinner=False)
def component(name: str) -> Any:
    """The component whose script and style are `web/<name>.js` and `web/<name>.css`."""
    script, style = ((_WEB / f"{name}.{kind}").read_text("utf-8") for kind in ("js", "css"))
    return st.components.v2.component(f"pncore_{name}", js=script, css=style)
