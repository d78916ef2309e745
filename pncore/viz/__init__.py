"""From a graph and a result to positions, drawings and figures. Nothing here needs Streamlit."""
