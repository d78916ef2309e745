"""The ladder: the sizes of the circle and of the community at each level."""

from collections.abc import Mapping
from math import log10

import plotly.graph_objects as go

from pncore.viz import marks

LABELLED_LEVELS = 12
COLOURS = {"community": "#A9AFBA", "circle": "#9A4BE0"}


def ladder_chart(sizes: Mapping[str, Mapping[int, int]], parameter: str, current: int) -> go.Figure:
    """`sizes` gives the size by level, for "circle" and for "community".

    A level is one bar, as high as the community, with the circle as its lower part.
    """
    levels = sorted({level for by_level in sizes.values() for level in by_level})
    known = [size for by_level in sizes.values() for size in by_level.values()]
    labelled = len(levels) <= LABELLED_LEVELS
    figure = go.Figure()
    for kind, colour in COLOURS.items():
        figure.add_bar(
            name=kind,
            x=[str(level) for level in levels],
            y=[sizes[kind].get(level) for level in levels],
            text=[
                _short(sizes[kind][level])
                if level in sizes[kind] and (labelled or level == current)
                else ""
                for level in levels
            ],
            marker_color=colour,
            textposition="inside" if kind == "circle" else "outside",
            textfont={"size": 12, **({"color": "white"} if kind == "circle" else {})},
            textangle=0,
            constraintext="none",
            cliponaxis=False,
            hovertemplate="%{y:,} nodes",
            unselected={"marker": {"opacity": 1}},
        )
    at = levels.index(current)
    figure.add_vrect(
        at - 0.5, at + 0.5, fillcolor=marks.GREY.light, opacity=0.25, line_width=0, layer="below"
    )
    # With this hover mode, a click anywhere above a short bar picks it.
    figure.update_layout(
        height=230,
        margin={"l": 0, "r": 0, "t": 24, "b": 0},
        barmode="overlay",
        hovermode="x unified",
        legend={"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom", "itemclick": False},
        legend_itemdoubleclick=False,
    )
    figure.update_xaxes(
        title={"text": parameter, "standoff": 4}, type="category", fixedrange=True, tickangle=0
    )
    figure.update_yaxes(fixedrange=True, visible=not labelled, range=[0, 1.2 * max(known)])
    if max(known) > 10 * min(known):
        top = log10(max(known))
        figure.update_yaxes(type="log", dtick=1, tickformat="~s", range=[-0.2, 1.14 * top])
        figure.update_xaxes(title_text=f"{parameter} (sizes on a log scale)")
    return figure


def _short(size: int) -> str:
    """
    >>> _short(626), _short(1030), _short(28_400)
    ('626', '1.0k', '28k')
    """
    return str(size) if size < 1000 else f"{size / 1000:.{int(size < 9950)}f}k"
