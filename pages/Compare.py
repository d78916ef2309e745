"""Compare: the paper's experiments, on the open network and on generated ones."""

import streamlit as st

from pncore.ui import frame
from pncore.ui.pages.compare.views import offer_code, pick_view

settings = frame.open_page("Compare")
with st.container(horizontal=True, horizontal_alignment="distribute", vertical_alignment="center"):
    view = pick_view(settings)
    corner = st.container(width="content")
tasks = view.show(settings)
with corner:
    offer_code(settings, tasks)
