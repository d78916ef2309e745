"""Show a graph or an answer as the output of a notebook's cell: a summary above a drawing."""

from typing import Any

from pncore.analysis.timeline.cores import Timeline
from pncore.interop.drawings import drawing
from pncore.interop.summaries import summary
from pncore.interop.templating import render
from pncore.viz import marks
from pncore.viz.render.html_file import html_file

# An output is saved in the notebook's file, so neither grows with the network.
MOST_NODES, MOST_BYTES = 150_000, 3_000_000


def cell_output(answer: Any) -> str:
    """Return the HTML. The drawing is in an iframe, so it works offline and disturbs no other."""
    headline, lines = summary(answer)
    scene = drawing(answer, most_nodes=MOST_NODES)
    bars, title = [], ""
    if isinstance(answer, Timeline) and answer.outcomes:
        bars, title = _bars(answer), f"In {answer.periods[-1].period}"
    page = html_file(scene, title, MOST_BYTES).decode() if len(scene.nodes) else ""
    return render(
        "cell.html",
        headline=headline,
        lines=lines,
        bars=bars,
        colour=marks.GREEN.light,
        # Within single quotes only these two need escaping, and the page is full of the others.
        page=page.replace("&", "&amp;").replace("'", "&#39;"),
    )


def _bars(timeline: Timeline) -> list[dict[str, Any]]:
    highest = max(max(outcome.size for outcome in timeline.outcomes), 1)
    return [
        {"period": one.period, "size": one.size, "share": one.size / highest, "moves": one.moves}
        for one in timeline.periods
    ]
