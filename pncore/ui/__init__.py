"""The dashboard's parts, and the only package that imports Streamlit.

A page calls `frame.open_page`, which draws the navigation and the sidebar and returns `Settings`.

- `link`: the state that lives in the URL. `networks`: the networks that this browser has open.
- `jobs`: work in a thread, with progress and Stop. `cache`: values that all users share.
- `solving`: cached results and layouts. `text`: users' text on a page.
- `graph_view`: the clickable drawing. `search`, `tables`, `downloads`: what goes with it.
"""
