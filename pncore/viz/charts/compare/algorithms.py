"""The algorithms at one p and n, a row for each. Rows still awaited stay empty."""

from collections.abc import Sequence

import pandas as pd
import plotly.graph_objects as go

from pncore.analysis.sweeps.runs import Contender
from pncore.common import words
from pncore.viz.charts.compare import style
from pncore.viz.marks import legible_on


def size_bars(table: pd.DataFrame, entrants: Sequence[Contender]) -> go.Figure:
    figure = _bars(table, entrants, "size")
    p_core = max(table["p_core"], default=0)
    for name, column, dash in style.LIMITS:
        for value in table[column][:1]:
            line = {"color": style.GREY, "dash": dash, "width": 2}
            figure.add_vline(value, line=line, name=f"{name}: {value:,}", showlegend=True)
    return figure.update_xaxes(style.count_axis("nodes", p_core, 1.12))


def iteration_bars(table: pd.DataFrame, entrants: Sequence[Contender]) -> go.Figure:
    table = table.dropna(subset="iterations")
    most = max(table["iterations"], default=0)
    figure = _bars(table, entrants, "iterations")
    return figure.update_xaxes(style.count_axis("removal steps", most, 1.12))


def time_dots(table: pd.DataFrame, entrants: Sequence[Contender]) -> go.Figure:
    """Dots, since a bar on a log scale has no meaningful length."""
    figure = _rows(entrants)
    for who, rows in style.by_contender(table):
        figure.add_scatter(
            x=rows["seconds"],
            y=[who.title],
            mode="markers+text",
            marker={"color": style.colour(who), "symbol": style.symbol(who), "size": 13},
            text=[" " + words.duration(seconds) for seconds in rows["seconds"]],
            textposition="middle right",
            hovertemplate="%{y}:%{text}<extra></extra>",
            showlegend=False,
        )
    return figure.update_xaxes(style.time_axis(table["seconds"], room_for_labels=0.15))


def _bars(table: pd.DataFrame, entrants: Sequence[Contender], column: str) -> go.Figure:
    figure = _rows(entrants).update_layout(barmode="overlay", bargap=0.25)
    for who, rows in style.by_contender(table):
        remark = style.remarks(rows)[0] if column == "size" else ""
        hatching = {"shape": "/", "fillmode": "overlay", "fgcolor": "white", "solidity": 0.2}
        figure.add_bar(
            x=rows[column].tolist(),
            y=[who.title],
            orientation="h",
            marker_color=style.colour(who),
            marker_pattern=hatching if style.is_second_radius(who) else None,
            texttemplate="%{x:,}" + remark,
            textangle=0,
            insidetextfont_color=legible_on(style.colour(who)),
            cliponaxis=False,
            hovertemplate=f"%{{y}}: %{{x:,}}{remark}<extra></extra>",
            showlegend=False,
        )
        if not rows[column].any():
            # A bar of no length gets no label, and would look like a run still awaited.
            figure.add_annotation(
                x=0, y=who.title, text=f"0{remark}", xanchor="left", xshift=4, showarrow=False
            )
    return figure


def _rows(entrants: Sequence[Contender]) -> go.Figure:
    titles = [who.title for who in entrants]
    figure = style.new_figure()
    # An unseen point in each row keeps its label while the run is awaited.
    figure.add_scatter(x=[None] * len(titles), y=titles, hoverinfo="skip", showlegend=False)
    return figure.update_yaxes(
        type="category", categoryarray=titles, range=[len(titles) - 0.5, -0.5], dtick=1
    )
