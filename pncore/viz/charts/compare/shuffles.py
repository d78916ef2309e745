"""The real core's size against those of sign shuffles, each with the room that its bound leaves."""

from collections.abc import Sequence

import plotly.graph_objects as go

from pncore.analysis.sweeps.runs import Measurement
from pncore.analysis.sweeps.shuffles import ShuffleTest
from pncore.viz import marks
from pncore.viz.charts.compare import style


def shuffle_ranges(test: ShuffleTest | None, count: int) -> go.Figure:
    """A row for each of `count` shuffles, the largest first, under a row for the real network."""
    figure, top = style.new_figure(), -max(1.5, count / 12)
    least, most = 0, 1
    if test is not None:
        ranked = sorted(test.shuffled, key=lambda run: (-run.size, -run.upper_bound))
        colour = marks.GREEN.light
        figure.add_vline(test.real.size, line={"color": colour, "dash": "dot", "width": 1.5})
        _add_ranges(figure, "real signs", [test.real], [top], colour, "diamond", 15)
        _add_ranges(figure, "shuffled signs", ranked, range(len(ranked)), style.GREY, "circle", 8)
        least = min(run.size for run in (test.real, *ranked))
        most = max(run.upper_bound for run in (test.real, *ranked))
    margin = max(1, (most - least) / 10)
    figure.update_xaxes(
        title_text="nodes in the core",
        range=[max(least - margin, -0.1 * margin), most + margin],
        tickformat=",d",
        dtick=1 if most - least < 8 else None,
        showgrid=True,
    )
    return figure.update_yaxes(
        range=[count, 2 * top],
        tickvals=[top, count / 2],
        ticktext=["real", "shuffled"],
        showgrid=False,
        zeroline=False,
    )


def _add_ranges(
    figure: go.Figure,
    name: str,
    runs: Sequence[Measurement],
    rows: Sequence[float],
    colour: str,
    symbol: str,
    size: int,
) -> None:
    gaps = [run.upper_bound - run.size for run in runs]
    figure.add_scatter(
        x=[run.size for run in runs],
        y=list(rows),
        name=name,
        mode="markers",
        marker={"color": colour, "symbol": symbol, "size": size},
        error_x={"array": gaps, "symmetric": False, "color": colour, "width": 3},
        customdata=[run.upper_bound for run in runs],
        hovertemplate="%{x:,} found, at most %{customdata:,}<extra></extra>",
        showlegend=False,
    )
