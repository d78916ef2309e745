"""The bars over p and n, the drawing under a held thumb, and the search for an opening setting."""

import statistics
import time
from collections.abc import Iterator

from playwright.sync_api import expect

from benchmarks.harness import NETWORKS, data_dir, duration, print_table
from pncore import read
from pncore.analysis.sweeps.opening import telling_setting
from pncore.solvers.runner import warm_up
from tests.support.driver import Dashboard, chromium, serving

# Notes the seconds from each move of the pointer to the end of the frame that shows its preview.
_STOPWATCH = """(viewer) => {
    window.paintTimes = [];
    window.onpointermove = ({timeStamp}) => {
        if (!viewer.dataset.painted.startsWith("preview")) return;
        const note = () => paintTimes.push((performance.now() - timeStamp) / 1000);
        requestAnimationFrame(() => setTimeout(note));
    };
}"""
_DRAWINGS = {"OTC": ("Map", "Layers", "Nodes"), "Epinions": ("Map",)}
_DRAG = [*range(6, 13), *range(11, 5, -1), 4, 3, 2, 1]

Row = tuple[object, ...]


def main() -> None:
    header = ("Network", "Opens at", "Foes remove", "Processor")
    print_table("The opening setting", header, _openings())
    with chromium() as browser, serving() as server:
        app = Dashboard(browser.new_context(), server)
        print_table("The sliders", ("Network", "Action", "Median", "Slowest"), _in_browser(app))


def _openings() -> Iterator[Row]:
    warm_up("refine")
    for name in _DRAWINGS:
        graph = read(data_dir() / NETWORKS[name][0]).topology
        started = time.process_time()
        found = telling_setting(graph, 5, 5)
        seconds, removed = time.process_time() - started, 1 - found.size / found.p_core
        yield name, f"({found.p},{found.n})", f"{removed:.0%}", duration(seconds)


def _in_browser(app: Dashboard) -> Iterator[Row]:
    for name, drawings in _DRAWINGS.items():
        app.open(network="example")
        app.upload(data_dir() / NETWORKS[name][0], settle=False)
        expect(app.viewer).to_have_attribute("data-painted", "refine 5 5")
        started = time.perf_counter()
        app.wait_for_bars(final=False)
        yield name, "From the drawing to all bars", duration(time.perf_counter() - started), ""
        if name == "OTC":
            app.wait_for_bars()
            yield name, "To all of Refine's bars", duration(time.perf_counter() - started), ""
        for drawing in drawings:
            if len(drawings) > 1:
                app.select(drawing)
                # Another drawing has previews of its own.
                app.page.wait_for_timeout(3000)
            seconds = _drag(app)
            times = duration(statistics.median(seconds)), duration(max(seconds))
            yield name, f"Thumb held, {drawing}", *times


def _drag(app: Dashboard) -> list[float]:
    stops, mouse = app.stops("p"), app.page.mouse
    mouse.move(*stops[5])
    mouse.down()
    app.viewer.evaluate(_STOPWATCH)
    for p in _DRAG:
        mouse.move(*stops[p])
        expect(app.viewer).to_have_attribute("data-painted", f"preview {p} 5")
        app.page.wait_for_timeout(120)
    seconds = app.page.evaluate("paintTimes")
    mouse.move(*stops[5])
    mouse.up()
    return seconds
