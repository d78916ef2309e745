"""The map in Chromium without a GPU: Epinions, and a generated network of a million nodes."""

import statistics
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from playwright.sync_api import expect

from benchmarks.harness import NETWORKS, data_file, duration, peak_memory, print_table
from pncore.generators import planted_factions
from pncore.io.writers.export import edges_csv
from tests.support.driver import Dashboard, chromium, serving

LARGEST_NODES = 1_000_000
GESTURE_SECONDS = 2

# Real wheel or pointer events at every frame. Resolves with the paints per second.
_GESTURE = """(element, [kind, seconds]) => new Promise((resolve) => {
    const canvas = element.querySelector("canvas"), box = canvas.getBoundingClientRect();
    const x = box.left + box.width / 2, y = box.top + box.height / 2;
    const target = element.getRootNode().elementFromPoint(x, y);
    const at = (dx) => ({bubbles: true, composed: true, cancelable: true, clientX: x + dx,
        clientY: y, pointerId: 1, pointerType: "mouse", isPrimary: true, button: 0, buttons: 1});
    const began = performance.now(), frames = element.viewer.frames;
    if (kind === "pan") target.dispatchEvent(new PointerEvent("pointerdown", at(0)));
    const step = () => {
        const t = (performance.now() - began) / 1000;
        if (t >= seconds) {
            if (kind === "pan") target.dispatchEvent(new PointerEvent("pointerup", at(30)));
            return resolve((element.viewer.frames - frames) / t);
        }
        target.dispatchEvent(kind === "pan"
            ? new PointerEvent("pointermove", at(30 + 150 * Math.sin(4 * t)))
            : new WheelEvent("wheel", {...at(0), deltaY: t < seconds / 2 ? -20 : 20}));
        requestAnimationFrame(step);
    };
    step();
})"""

Row = tuple[str, str]


def main() -> None:
    with serving() as server, chromium() as browser:
        app = Dashboard(browser.new_context(), server)
        print_table("The map of Epinions", ("Action", "Figure"), _epinions(app))
    with serving() as server, chromium() as browser, tempfile.TemporaryDirectory() as folder:
        app = Dashboard(browser.new_context(), server)
        title = f"The map of {LARGEST_NODES:,} nodes in 12 factions"
        print_table(title, ("Action", "Figure"), _generated(app, Path(folder) / "factions.csv"))


def _epinions(app: Dashboard) -> Iterator[Row]:
    yield "From choosing the file to the whole map", _open(app, data_file(NETWORKS["Epinions"][0]))
    expect(app.viewer).to_have_attribute("data-painted", "refine 5 5")
    app.settle()
    yield from _gestures(app)
    times = []
    for p in range(6, 10):
        started = time.perf_counter()
        app.slider("p").press("ArrowRight")
        app.wait_for_drawing(rf"^\w+ {p} 5$", "map")
        times.append(time.perf_counter() - started)
        expect(app.viewer).to_have_attribute("data-painted", f"refine {p} 5")
        app.settle()
    yield "Move p from 5 to 9, first answer (median)", duration(statistics.median(times))
    yield "Move p from 5 to 9, first answer (slowest)", duration(max(times))


def _generated(app: Dashboard, path: Path) -> Iterator[Row]:
    path.write_bytes(edges_csv(planted_factions(LARGEST_NODES, 12, friends=8, foes=2)))
    took, peak = peak_memory(lambda: _open(app, path), app.server.process.pid)
    yield "From choosing the file to the whole map", took
    yield "Most memory of the server meanwhile", f"{peak:,.0f} MB"
    yield from _gestures(app)


def _open(app: Dashboard, path: Path) -> str:
    # A sample's map comes first, so that the kernels are loaded.
    app.open(network="forum")
    app.wait_for_drawing("^refine ", "map")
    app.open(network="example")
    started = time.perf_counter()
    app.upload(path, settle=False)
    app.wait_for_drawing(".", "map")
    return duration(time.perf_counter() - started)


def _gestures(app: Dashboard) -> Iterator[Row]:
    for kind in ("pan", "zoom"):
        rate = app.viewer.evaluate(_GESTURE, [kind, GESTURE_SECONDS])
        yield kind.capitalize(), f"{rate:.0f} frames a second"
