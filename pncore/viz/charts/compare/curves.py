"""Size and time as one column of a run table varies. Hollow points were cut short."""

from collections.abc import Sequence

import pandas as pd
import plotly.graph_objects as go

from pncore.common import words
from pncore.viz.charts.compare import style

AXIS_TITLES = {
    "p": "p: at least this many friends",
    "n": "n: fewer than this many foes",
    "r": "r: radius of FCA's ball",
    "negative_ratio": "negative edges per positive edge",
    "nodes": "nodes in the graph",
}


def size_curves(
    table: pd.DataFrame, x: str, values: Sequence[float], *, relative: bool = False
) -> go.Figure:
    """With `relative`, sizes are drawn as shares of the p-core, which sets close curves apart."""
    unit = table["p_core"].clip(lower=1) if relative else 1
    figure = _curves(table, x, values, table["size"] / unit, "size")
    for name, column, dash in style.LIMITS if len(table) else ():
        limits = table.sort_values(x).drop_duplicates(x)
        figure.add_scatter(
            x=limits[x].tolist(),
            y=(table[column] / unit)[limits.index].tolist(),
            name=name,
            mode="lines" if len(limits) > 1 else "markers",
            line={"color": style.GREY, "dash": dash, "width": 1.5},
            customdata=limits[column].tolist(),
            hovertemplate="%{customdata:,}",
        )
    if relative:
        return figure.update_yaxes(
            title_text="share of the p-core", range=[-0.02, 1.04], tickformat=".0%"
        )
    most = max(table["p_core"], default=0)
    return figure.update_yaxes(style.count_axis("nodes in the core", most))


def time_curves(table: pd.DataFrame, x: str, values: Sequence[float]) -> go.Figure:
    figure = _curves(table, x, values, table["seconds"], "seconds")
    return figure.update_yaxes(style.time_axis(table["seconds"]))


def _curves(
    table: pd.DataFrame, x: str, values: Sequence[float], heights: pd.Series, told: str
) -> go.Figure:
    """A curve for each contender. Hovering tells the column `told`, and dragging zooms."""
    figure = style.new_figure().update_layout(hovermode="x unified", showlegend=True, margin_t=66)
    for who, unsorted in style.by_contender(table, split_radii=x != "r"):
        rows = unsorted.sort_values(x)
        amounts = map(words.duration if told == "seconds" else "{:,}".format, rows[told])
        figure.add_scatter(
            x=rows[x].tolist(),
            y=heights[rows.index].tolist(),
            name=who.title,
            mode="lines+markers",
            line_color=style.colour(who),
            line_dash="dash" if style.is_second_radius(who) else "solid",
            marker_symbol=[
                style.symbol(who) + ("-open" if cut else "") for cut in rows["interrupted"]
            ],
            marker_size=8,
            text=list(map(str.__add__, amounts, style.remarks(rows))),
            hovertemplate="%{text}",
        )
    # The axis is that of the whole sweep, so it stands still while the points arrive.
    margin = 0.04 * (values[-1] - values[0]) or 1
    return figure.update_yaxes(fixedrange=False).update_xaxes(
        fixedrange=False,
        title_text=AXIS_TITLES[x],
        range=[values[0] - margin, values[-1] + margin],
        tickvals=values if len(values) <= 10 else None,
        tickformat=",~g",
    )
