"""What some sets of nodes are made of, by the categories of an attribute."""

from collections.abc import Sequence
from html import escape

import numpy as np
import plotly.graph_objects as go

from pncore.common.arrays import Ints
from pncore.viz.marks import legible_on


def composition_chart(
    sets: Sequence[str], categories: Sequence[str], counts: Ints, colours: Sequence[str]
) -> go.Figure:
    """A full bar for each set. `counts` has a row for each set and a column for each category."""
    totals = counts.sum(axis=1)
    bars = [f"{name}<br>{total:,}" for name, total in zip(sets, totals, strict=True)]
    figure = go.Figure()
    for category, column, colour in zip(categories, counts.T, colours, strict=True):
        figure.add_bar(
            # Plotly reads some HTML in names.
            name=escape(category, quote=False),
            y=bars,
            x=column / np.maximum(totals, 1),
            text=[f"{count:,}" if count else "" for count in column],
            orientation="h",
            marker_color=colour,
            textposition="inside",
            insidetextfont_color=legible_on(colour),
            insidetextanchor="middle",
            textangle=0,
            hovertemplate="%{text} nodes, %{x:.1%}",
        )
    figure.update_layout(
        barmode="stack",
        height=340,
        margin={"l": 0, "r": 16, "t": 0, "b": 0},
        legend={"orientation": "h", "y": 1.02, "yanchor": "bottom", "traceorder": "normal"},
        uniformtext={"minsize": 11, "mode": "hide"},
    )
    figure.update_xaxes(tickformat=".0%", range=[0, 1], fixedrange=True)
    figure.update_yaxes(autorange="reversed", fixedrange=True)
    return figure
