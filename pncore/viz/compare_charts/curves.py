"""Size and time as one column of a run table varies. Hollow points were cut short."""

from collections.abc import Sequence

import pandas as pd
import plotly.graph_objects as go

from pncore import words
from pncore.viz.compare_charts import style

AXIS_TITLES = {
    "p": "p: at least this many friends",
    "n": "n: fewer than this many foes",
    "r": "r: radius of FCA's ball",
    "negative_ratio": "negative edges per positive edge",
    "nodes": "nodes in the graph",
}


def size_curves(table: pd.DataFrame, x: str, values: Sequence[float]) -> go.Figure:
    figure = _curves(table, x, values, "size")
    if len(table):
        limits = table.drop_duplicates(x).sort_values(x)
        for name, column, dash in style.LIMITS:
            figure.add_scatter(
                x=limits[x].tolist(),
                y=limits[column].tolist(),
                name=name,
                mode="lines" if len(limits) > 1 else "markers",
                line={"color": style.GREY, "dash": dash, "width": 1.5},
                hovertemplate="%{y:,}",
            )
    return figure.update_yaxes(
        style.count_axis("nodes in the core", max(table["p_core"], default=0))
    )


def time_curves(table: pd.DataFrame, x: str, values: Sequence[float]) -> go.Figure:
    return _curves(table, x, values, "seconds").update_yaxes(style.time_axis(table["seconds"]))


def _curves(table: pd.DataFrame, x: str, values: Sequence[float], y: str) -> go.Figure:
    figure = style.new_figure().update_layout(hovermode="x unified", showlegend=True, margin_t=66)
    for who, unsorted in style.by_contender(table, split_radii=x != "r"):
        rows = unsorted.sort_values(x)
        amounts = map(words.duration if y == "seconds" else "{:,}".format, rows[y])
        figure.add_scatter(
            x=rows[x].tolist(),
            y=rows[y].tolist(),
            name=who.title,
            mode="lines+markers",
            line_color=style.colour(who),
            line_dash="dash" if style.is_second_radius(who) else "solid",
            marker_symbol=[style.symbol(who) + "-open" * cut for cut in rows["interrupted"]],
            marker_size=8,
            text=list(map(str.__add__, amounts, style.remarks(rows))),
            hovertemplate="%{text}",
        )
    # The axis is that of the whole sweep, so it stands still while the points arrive.
    margin = 0.04 * (values[-1] - values[0]) or 1
    return figure.update_xaxes(
        title_text=AXIS_TITLES[x],
        range=[values[0] - margin, values[-1] + margin],
        tickvals=values if len(values) <= 10 else None,
        tickformat=",~g",
    )
