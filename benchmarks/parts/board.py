"""A stroke on the board: how soon it shows, and how soon its core does."""

import statistics
from collections.abc import Iterator

from benchmarks.harness import duration, print_table
from pncore.io.sketch import encode
from tests.support.board import Board
from tests.support.driver import Dashboard, chromium, serving
from tests.support.graphs import random_sketch

# Notes the seconds from the release of the pointer to the end of the frame that shows the stroke,
# and to the end of the one that shows its core.
_STOPWATCH = """(board) => {
    window.times = {false: [], true: []};
    let released, last = "true";
    addEventListener("pointerup", ({timeStamp}) => { released = timeStamp; }, true);
    new MutationObserver(() => {
        const {answered} = board.dataset;
        const note = () => times[answered].push((performance.now() - released) / 1000);
        if (answered !== last) requestAnimationFrame(() => setTimeout(note));
        last = answered;
    }).observe(board, {attributeFilter: ["data-answered"]});
}"""
_STROKES = 10


def main() -> None:
    with chromium() as browser, serving() as server:
        header = ("Nodes", "Edges", "p, n", "Link", "Stroke", "Core", "Slowest core")
        print_table("The board", header, _rows(Dashboard(browser.new_context(), server)))


def _rows(app: Dashboard) -> Iterator[tuple[object, ...]]:
    for nodes, edges, p, n in ((12, 30, 2, 2), (60, 300, 4, 3)):
        sketch = random_sketch(0, nodes, edges)
        text, board = encode(sketch), Board(app)
        app.open(graph=text, tab="edit", p=p, n=n)
        app.wait_for_bars()
        board.element.evaluate(_STOPWATCH)
        strangers = [(u, u + 1) for u in range(nodes - 1) if (u, u + 1) not in sketch.positive]
        for pair in strangers[:_STROKES]:
            board.drag(*(board.place(sketch.nodes[v].label) for v in pair))
            board.wait()
            app.page.wait_for_timeout(700)
        times = app.page.evaluate("times")
        medians = (duration(statistics.median(times[state])) for state in ("false", "true"))
        slowest = duration(max(times["true"]))
        yield nodes, edges, f"{p}, {n}", f"{len(text):,} characters", *medians, slowest
