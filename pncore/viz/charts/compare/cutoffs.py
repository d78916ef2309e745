"""The core's size, and how much of the present core stays, as one cut-off moves."""

from collections.abc import Sequence

import pandas as pd
import plotly.graph_objects as go

from pncore.viz.charts.compare import style

# A figure does not know the theme, so these stand out on white and on black.
_CORE, _KEPT = "#0F9A82", "#A75BE8"


def survival_curves(
    table: pd.DataFrame, side: str, values: Sequence[float], in_force: float, title: str
) -> go.Figure:
    """Draw the rows of `survival_records`. The axis spans all `values`, and has this `title`."""
    figure = style.new_figure().update_layout(hovermode="x unified", showlegend=True, margin_t=40)
    margin = 0.04 * (max(values) - min(values)) or 1
    figure.update_xaxes(title_text=title, range=[min(values) - margin, max(values) + margin])
    figure.add_vline(in_force, line={"color": style.GREY, "width": 1}, annotation_text="in force")
    if table.empty:
        return figure
    lines = [
        *(
            (name, column, {"color": style.GREY, "dash": dash})
            for name, column, dash in style.LIMITS
        ),
        ("core", "size", {"color": _CORE, "width": 3}),
        ("also in the core in force", "kept", {"color": _KEPT, "dash": "dashdot"}),
    ]
    for name, column, line in lines:
        figure.add_scatter(
            x=table[side].tolist(),
            y=table[column].tolist(),
            name=name,
            mode="lines+markers" if column in ("size", "kept") else "lines",
            line=line,
            marker={"size": 8, "symbol": "diamond" if column == "kept" else "circle"},
            hovertemplate="%{y:,}",
        )
    return figure.update_yaxes(style.count_axis("nodes", table["p_core"].max()))
