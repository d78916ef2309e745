"""Start the dashboard on loopback and drive it in Chromium. The browser benchmark uses this too."""

import os
import random
import re
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import parse_qs, urlencode, urlsplit

from playwright.sync_api import expect, sync_playwright

ROOT = Path(__file__).resolve().parents[2]
PATIENCE_MS = int(os.environ.get("PNCORE_TEST_PATIENCE", 90)) * 1000
expect.set_options(timeout=PATIENCE_MS)
# The rule fails every request beyond loopback. Playwright's routes would switch off the cache.
_BROWSER_FLAGS = ["--disable-gpu", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]
_OUTSIDE = re.compile(r"(http|ws)s?://(?!127\.0\.0\.1[:/])")
OUR_FLAGS = ("--headless", "--port")
STREAMLITS_FLAGS = ("--server.headless", "true", "--server.port")
# Finds the viewer on the page whose painted stamp matches. A locator would cost a frame or more.
_PAINTED_VIEWER = """(stamp) => [...(window.pncore?.viewers.values() ?? [])].find(
    ({element}) => element.isConnected && element.dataset.painted?.match(stamp))"""
_STOPWATCH = f"""([stamp, otherEdges, atRest]) => {{
    const painted = {_PAINTED_VIEWER}, before = otherEdges && painted("");
    const edges = before && before.scene.keys.details;
    if (before) delete before.element.dataset.painted;
    let started;
    const start = (event) => (started ??= event.timeStamp);
    for (const type of ["keydown", "pointerup", "input"]) addEventListener(type, start, true);
    const isDone = (viewer) => viewer && viewer.scene.keys.details !== edges
        && (!atRest || document.querySelector('[data-test-script-state="notRunning"]'));
    window.stopwatch = new Promise((resolve, reject) => {{
        setTimeout(() => reject(new Error(`Nothing like ${{stamp}} was drawn.`)), {PATIENCE_MS});
        const look = () => started && isDone(painted(stamp))
            ? resolve((performance.now() - started) / 1000) : requestAnimationFrame(look);
        look();
    }});
}}"""


@dataclass
class Server:
    url: str
    process: subprocess.Popen
    log: Path


@contextmanager
def serving(command=(sys.executable, "-m", "pncore"), cwd=ROOT, env=None, flags=OUR_FLAGS):
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    with tempfile.TemporaryDirectory() as folder:
        log = Path(folder) / "server.log"
        with log.open("w") as output:
            process = subprocess.Popen(
                [*command, *flags, str(port)],
                cwd=cwd,
                env={**os.environ, "PNCORE_LIBRARY_DIR": f"{folder}/library", **(env or {})},
                stdout=output,
                stderr=subprocess.STDOUT,
            )
        try:
            _wait_for_port(port, process, log)
            yield Server(f"http://127.0.0.1:{port}", process, log)
        finally:
            process.terminate()
            try:
                process.wait(10)
            except subprocess.TimeoutExpired:
                process.kill()


def _wait_for_port(port, process, log):
    deadline = time.monotonic() + PATIENCE_MS / 1000
    while process.poll() is None and time.monotonic() < deadline:
        with socket.socket() as probe:
            if probe.connect_ex(("127.0.0.1", port)) == 0:
                return
        time.sleep(0.1)
    raise RuntimeError(f"The dashboard did not start:\n{log.read_text()}")


@contextmanager
def chromium(*flags):
    """PNCORE_CHROMIUM, or Chromium or Chrome on the PATH, or else Playwright's own."""
    names = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")
    path = os.environ.get("PNCORE_CHROMIUM") or next(filter(None, map(shutil.which, names)), None)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path, args=[*_BROWSER_FLAGS, *flags])
        yield browser
        browser.close()


def hard_network(folder, nodes=400):
    """A file whose cores take long to prove: friends and foes at random."""
    rng = random.Random(0)
    signs = (1, -1) * (15 * nodes // 2)
    rows = (f"{rng.randrange(nodes)},{rng.randrange(nodes)},{sign}" for sign in signs)
    path = folder / "hard.csv"
    path.write_text("\n".join(["source,target,sign", *rows]))
    return path


class Dashboard:
    """One user's browser. `faults` gathers console errors and requests beyond loopback."""

    def __init__(self, context, server, size=(1280, 720), scheme="light"):
        self.context, self.server, self.faults = context, server, []
        context.set_default_timeout(PATIENCE_MS)
        self.page = context.new_page()
        self.page.set_viewport_size({"width": size[0], "height": size[1]})
        self.page.emulate_media(color_scheme=scheme)
        self.page.on("request", self._check_address)
        self.page.on("websocket", self._check_address)
        self.page.on("pageerror", lambda error: self.faults.append(f"script error: {error}"))
        self.page.on("console", self._note)

    def _check_address(self, request):
        if _OUTSIDE.match(request.url):
            self.faults.append(f"outside request: {request.url}")

    def _note(self, message):
        if message.type == "error" or "deprecat" in message.text.lower():
            self.faults.append(f"console: {message.text} {message.location.get('url')}")

    def open(self, page="", **parameters):
        self.page.goto(f"{self.server.url}/{page}?{urlencode(parameters, doseq=True)}")
        self.page.get_by_test_id("stPageLink").first.wait_for()
        self.settle()

    def settle(self):
        """Wait until the script has rested for a moment, and check that it did not fail."""
        self.page.wait_for_function(
            """(since) => {
                const idle = document.querySelector('[data-test-script-state="notRunning"]')
                    && ![...document.querySelectorAll('[class*="st-key-activity_"]')]
                        .some((box) => box.textContent.includes("Compiling"));
                since.time = idle ? since.time ?? performance.now() : null;
                return idle && performance.now() - since.time > 400;
            }""",
            arg={},
        )
        failures = self.page.get_by_test_id("stException").all_inner_texts()
        assert not failures, failures

    @property
    def parameters(self):
        return parse_qs(urlsplit(self.page.evaluate("location.href")).query)

    @property
    def main(self):
        return self.page.get_by_test_id("stMain")

    @property
    def viewer(self):
        return self.page.locator(".viewer").first

    def figure(self, name):
        """The value over a name in the strip of figures."""
        return self.page.locator(".figures div").filter(has_text=name).locator("b")

    def select(self, option):
        """Click one of a row of options."""
        self.main.get_by_test_id("stButtonGroup").get_by_text(option, exact=True).click()
        self.settle()

    def download(self, name, within=None):
        # Until the run has reached it, the button still holds the last run's file.
        self.settle()
        with self.page.expect_download() as pending:
            self._button(name, within).click()
        path = self.server.log.parent / pending.value.suggested_filename
        pending.value.save_as(path)
        return path

    def go_to(self, page):
        self.page.get_by_test_id("stPageLink").filter(has_text=page).first.click()
        self._wait_until("document.title", f"^{page}")
        self.settle()

    def _wait_until(self, expression, pattern):
        # An `expect` that is not yet met describes the whole page, which slows what it waits for.
        self.page.wait_for_function(f"(pattern) => {expression}.match(pattern)", arg=pattern)

    def _button(self, name, within=None):
        # An icon's name may stand before or after the label.
        pattern = re.compile(rf"(^|\s){re.escape(name)}( \w+_\w+( icon)?)?$")
        return (within or self.page).get_by_role("button", name=pattern).first

    def press(self, name):
        self._button(name).click()
        self.settle()

    def choose(self, label, option):
        box = self.page.get_by_role("combobox", name=re.compile(f"{label}$"))
        # A scroll closes the list, so it must be over before the click.
        box.evaluate(
            """async (box) => {
                box.scrollIntoView({block: "nearest"});
                await new Promise(requestAnimationFrame);
                await new Promise(requestAnimationFrame);
            }"""
        )
        box.click()
        options = self.page.get_by_role("option")
        options.filter(has_text=re.compile(f"^{re.escape(option)}")).first.click()
        self.settle()

    def open_more(self):
        """Unfold the sidebar's seldom used controls."""
        self.page.get_by_test_id("stSidebar").get_by_text("More", exact=True).click()
        self.settle()

    def slider(self, name):
        return self.page.get_by_role("slider", name=re.compile(f"^{name}:")).first

    def slide(self, name, value):
        """Move the sidebar's p or n slider with the keyboard."""
        steps = value - int(self.parameters[name][0])
        for _ in range(abs(steps)):
            self.slider(name).press("ArrowRight" if steps > 0 else "ArrowLeft")
        self._wait_until("location.search", f"[?&]{name}={value}(&|$)")
        self.settle()

    def bars(self, name):
        """The p or n slider. Its `data-bars` counts the bars that have arrived."""
        return self.page.locator(f".st-key-slider_{name} .slider")

    def wait_for_bars(self, final=True):
        """Wait until both sliders have all their bars; if `final`, none of them a stand-in."""
        for bars in map(self.bars, "pn"):
            expect(bars).to_have_attribute("data-bars", bars.get_attribute("data-stops"))
            if final:
                expect(bars.locator(".rough")).to_have_count(0)

    def stops(self, name):
        """Where the pointer reaches each stop of a slider's track, under its number from 1."""
        bars = self.bars(name)
        box, count = bars.locator(".track").bounding_box(), int(bars.get_attribute("data-stops"))
        step = box["width"] / count
        return {i + 1: (box["x"] + step * (i + 0.5), box["y"] + 1) for i in range(count)}

    def upload(self, path, settle=True):
        earlier = self.parameters.get("network", [""])[0]
        self.page.get_by_test_id("stSidebar").locator("input[type=file]").set_input_files(path)
        self._wait_until("location.search", f"network=(?!{earlier})own-")
        if settle:
            self.settle()

    def search(self, placeholder, text):
        box = self.page.get_by_placeholder(placeholder)
        box.fill(text)
        box.press("Enter")
        self.settle()

    def wait_for_drawing(self, stamp="", kind=""):
        """Wait for a painted drawing whose stamp and kind match these regular expressions."""
        self.page.wait_for_function(
            f"([stamp, kind]) => ({_PAINTED_VIEWER})(stamp)?.element.dataset.kind.match(kind)",
            arg=[stamp, kind],
        )

    def time_to_drawing(self, act, stamp="", *, other_edges=False, at_rest=False):
        """The seconds, inside the browser, from the key or click of `act` to a painted drawing.

        Its stamp must match. With `other_edges` it must differ from the one now on view, and with
        `at_rest` the page's script must have ended too.
        """
        self.page.evaluate(_STOPWATCH, [stamp, other_edges, at_rest])
        act()
        return self.page.evaluate("stopwatch")

    def place_of(self, label):
        expect(self.viewer).to_have_attribute("data-painted", re.compile(".*"))
        self.viewer.evaluate("element => element.scrollIntoView({block: 'nearest'})")
        place = self.viewer.evaluate("(element, label) => element.viewer.locate(label)", label)
        assert place, f"{label} is not drawn"
        return place["x"], place["y"]

    def click_node(self, label):
        """A real mouse click, on the pixel of the canvas where the node is."""
        self.page.mouse.click(*self.place_of(label))
        self.settle()
