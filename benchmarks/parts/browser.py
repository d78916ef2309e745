"""What a user waits for, timed inside Chromium: from the key or click to the finished drawing."""

import random
import statistics
import time
from collections.abc import Callable, Iterator
from functools import partial
from tempfile import TemporaryDirectory

from playwright.sync_api import Browser, expect

from benchmarks.harness import NETWORKS, data_dir, duration, print_table
from pncore.ui.navigation import PAGES
from tests.support.driver import Dashboard, chromium, serving

_WATCH_FREEZES = """window.longestTask = 0;
new PerformanceObserver((list) => {
    longestTask = Math.max(longestTask, ...list.getEntries().map((task) => task.duration / 1000));
}).observe({type: "longtask"})"""

Row = tuple[object, ...]


def main() -> None:
    with chromium() as browser:
        print_table("A fresh install", ("From the command to", "Time"), _first_start(browser))
        with serving() as server:
            app = Dashboard(browser.new_context(), server)
            app.open(algorithm="dfba")
            header = ("Action", "Median", "Slowest")
            print_table("Bitcoin OTC in the browser", header, _on_otc(app))
            print_table("Epinions in the browser", header, _on_epinions(app))
            print_table("Longest freeze of the tab on Epinions", ("Page", "Freeze"), _freezes(app))


def _first_start(browser: Browser) -> Iterator[Row]:
    """With an empty cache of kernels."""
    started, moments = time.perf_counter(), []
    with TemporaryDirectory() as cache, serving(env={"NUMBA_CACHE_DIR": cache}) as server:
        app = Dashboard(browser.new_context(), server)
        app.page.goto(server.url)
        for moment, sign in (
            ("the first screen", app.slider("p")),
            ("the first core", app.page.locator(".viewer[data-painted]")),
            ("Refine's core", app.page.locator(".viewer[data-painted^=refine]")),
        ):
            sign.wait_for(state="attached")
            moments.append((moment, duration(time.perf_counter() - started)))
        app.context.close()
    yield from moments


def time_to_drawing(app: Dashboard, act: Callable[[], object], stamp: str) -> float:
    seconds = app.time_to_drawing(act, stamp, at_rest=True)
    app.settle()
    return seconds


def _row(action: str, seconds: list[float]) -> Row:
    return action, duration(statistics.median(seconds)), duration(max(seconds))


def walk_p(app: Dashboard, algorithm: str, values: range) -> list[float]:
    press = partial(app.slider("p").press, "ArrowRight" if values.step > 0 else "ArrowLeft")
    return [time_to_drawing(app, press, f"^{algorithm} {p} 5$") for p in values]


def _on_otc(app: Dashboard) -> Iterator[Row]:
    app.upload(data_dir() / NETWORKS["OTC"][0])
    yield _row("Move p from 5 to 12, DFBA", walk_p(app, "dfba", range(6, 13)))
    yield _row("Back to a cached setting", walk_p(app, "dfba", range(11, 4, -1)))
    app.go_to("Cascade")
    step = app.page.get_by_role("button", name="Next").click
    yield _row("Cascade, next step", [time_to_drawing(app, step, f"^{i}$") for i in range(1, 31)])
    app.go_to("Explore")
    app.choose("Algorithm", "Refine")
    yield _row("Move p from 5 to 12, Refine", walk_p(app, "refine", range(6, 13)))


def _on_epinions(app: Dashboard) -> Iterator[Row]:
    app.open(network="example")
    started = time.perf_counter()
    app.upload(data_dir() / NETWORKS["Epinions"][0], settle=False)
    expect(app.viewer).to_have_attribute("data-painted", "refine 5 5")
    yield _row("From choosing the file to Refine's drawing", [time.perf_counter() - started])
    yield _row("Move p from 5 to 9, first answer", walk_p(app, "(dfba|refine)", range(6, 10)))
    app.slide("p", 5)
    app.go_to("Cascade")
    scrubber = app.page.get_by_label("Position in the run")
    frames = random.Random(0).sample(range(1, int(scrubber.get_attribute("max") or 0)), 15)
    times = [
        time_to_drawing(app, partial(scrubber.fill, str(frame)), f"^{frame}$") for frame in frames
    ]
    yield _row("Cascade, scrub to a random step", times)


def _freezes(app: Dashboard) -> Iterator[Row]:
    for page in PAGES:
        app.page.evaluate(_WATCH_FREEZES)
        app.go_to(page)
        app.page.wait_for_timeout(2000)
        yield page, duration(app.page.evaluate("longestTask"))
