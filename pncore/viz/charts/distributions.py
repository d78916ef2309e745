"""How degrees and coreness are spread over a network's nodes."""

import numpy as np
import plotly.graph_objects as go

from pncore.common.arrays import Floats, Ints
from pncore.graph import SignedGraph
from pncore.viz import marks

# Beyond these, bars would be too thin, or the tallest would flatten all others.
MOST_BARS, MOST_TIMES_THE_MEDIAN = 30, 12


def degree_chart(graph: SignedGraph) -> go.Figure:
    """Bars for small degrees. For a long tail, the nodes with at least each degree, on log axes."""
    layers = (
        ("friends", np.bincount(graph.positive.degrees()), marks.POSITIVE.light, False),
        ("foes", np.bincount(graph.negative.degrees()), marks.NEGATIVE.light, True),
    )
    longest = max(len(counts) for _, counts, _, _ in layers)
    figure = go.Figure()
    for name, counts, colour, hostile in layers:
        if longest <= MOST_BARS:
            figure.add_bar(
                y=counts,
                name=name,
                marker={"color": colour, "pattern": {"shape": "/" if hostile else ""}},
                hovertemplate=f"%{{y:,}} nodes have %{{x}} {name}<extra></extra>",
            )
        else:
            degrees = np.flatnonzero(counts[1:]) + 1
            figure.add_scatter(
                x=degrees,
                y=np.cumsum(counts[::-1])[::-1][degrees],
                name=name,
                mode="lines" if len(degrees) > 1 else "markers",
                line={"color": colour, "dash": "dash" if hostile else "solid"},
                hovertemplate=f"%{{y:,}} nodes have at least %{{x:,}} {name}<extra></extra>",
            )
    if longest <= MOST_BARS:
        return _framed(figure, "degree", "nodes", longest, graph.node_count)
    _framed(figure, "degree (log)", "nodes with ≥ this degree (log)", longest, 0)
    return figure.update_xaxes(**_log_axis(longest)).update_yaxes(**_log_axis(graph.node_count))


def coreness_chart(coreness: Ints, p: int) -> go.Figure:
    """The nodes of each coreness. Those of coreness p or more make up the p-core."""
    counts = np.bincount(coreness)
    values = np.flatnonzero(counts)
    figure = go.Figure()
    for name, shown, colour in (
        (f"outside the {p}-core", values[values < p], marks.GREY.light),
        (f"in the {p}-core", values[values >= p], marks.GREEN.light),
    ):
        figure.add_bar(
            x=shown,
            y=counts[shown],
            width=0.8,
            name=name,
            marker_color=colour,
            hovertemplate="%{y:,} nodes have coreness %{x}<extra></extra>",
        )
    tallest = int(counts.max(initial=0))
    steep = tallest > 100 and tallest > MOST_TIMES_THE_MEDIAN * np.median(counts[values])
    _framed(
        figure, "coreness among friends", "nodes (log)" if steep else "nodes", len(counts), tallest
    )
    figure.update_layout(barmode="overlay")
    if steep:  # from just below 1, so that a single node has a bar
        figure.update_yaxes(**_log_axis(tallest), range=[-0.2, np.log10(tallest) + 0.1])
    return figure


def similarity_chart(scores: Floats, least: float) -> go.Figure:
    """A small histogram of similarities, on their whole scale from `least` to 1."""
    counts, borders = np.histogram(scores, 40, (least, 1))
    middles = (borders[1:] + borders[:-1]) / 2
    figure = go.Figure(go.Bar(x=middles, y=counts, marker_color=marks.GREY.light))
    figure.update_layout(margin={"l": 12, "r": 12, "t": 0, "b": 24}, bargap=0.1)
    figure.update_xaxes(
        range=[least, 1], dtick=0.5, ticklabeloverflow="allow", tickfont={"size": 11}
    )
    return figure.update_yaxes(visible=False)


def _log_axis(most: int) -> dict[str, object]:
    return {"type": "log", "dtick": 1 if most > 100 else "D2"}


def _framed(figure: go.Figure, across: str, up: str, most_across: int, most_up: int) -> go.Figure:
    legend = {"orientation": "h", "x": 1, "xanchor": "right", "y": 1, "yanchor": "bottom"}
    figure.update_layout(margin={"l": 0, "r": 0, "t": 28, "b": 0}, showlegend=True, legend=legend)
    for update, title, most in (
        (figure.update_xaxes, across, most_across),
        (figure.update_yaxes, up, most_up),
    ):
        # Counts have no halves, which Plotly would mark on a short axis.
        step = 1 if most <= 12 else None
        update(title={"text": title, "standoff": 12}, dtick=step, tickformat=",d", fixedrange=True)
    return figure
