"""Streamlit runs a page anew at each click. These modules hold what must outlast such a run."""
