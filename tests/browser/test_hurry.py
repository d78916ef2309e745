"""A user who acts again before the page has answered."""

import re
import sys

import pytest
from playwright.sync_api import expect

from tests.support.driver import serving

# A dashboard whose every run begins with a second that cannot be interrupted.
SLOW_DASHBOARD = """
import threading, time
from pncore.cli import main
from pncore.ui import frame

open_page, busy = frame.open_page, threading.Lock()

def open_slowly(page):
    print("overlapping run" if busy.locked() else "lone run", flush=True)
    with busy:
        time.sleep(1)
    return open_page(page)

frame.open_page = open_slowly
main()
"""


@pytest.fixture(scope="module")
def server():
    with serving([sys.executable, "-c", SLOW_DASHBOARD]) as running:
        yield running


def test_the_runs_of_a_session_never_overlap_and_no_change_is_lost(app, server):
    logged = len(server.log.read_text())
    app.open(network="example", p=2, n=2)
    for name, key in (("p", "ArrowLeft"), ("n", "ArrowRight"), ("n", "ArrowRight")):
        app.slider(name).press(key)
        app.page.wait_for_timeout(400)
    expect(app.figure("in the (1,4)-core")).to_be_visible()
    app.settle()
    log = server.log.read_text()[logged:]
    assert log.count("lone run") >= 2
    assert "overlapping run" not in log


def test_the_players_late_request_leaves_the_next_page_in_place(app):
    app.open("Cascade", network="example")
    # The tab is kept busy, so it sends the request before it hears of the new page.
    app.page.get_by_role("button", name="Next").evaluate(
        """(next) => {
            document.querySelector("a[href*=Data]").click();
            for (const end = performance.now() + 600; performance.now() < end; );
            next.click();
        }"""
    )
    expect(app.page).to_have_title("Data · pncore")
    app.settle()
    expect(app.figure("positive edges")).to_have_text("12")
    expect(app.page).to_have_url(re.compile("/Data"))


def test_a_late_request_for_bars_does_not_bring_back_old_choices(app):
    app.open(network="example", drawing="map", algorithm="dfba")
    app.page.get_by_role("combobox", name=re.compile("Network$")).click()
    app.page.get_by_role("option").filter(has_text="Woodland").click()
    # The run has not yet told the browser that Woodland is drawn as nodes.
    app.page.wait_for_timeout(200)
    app.page.evaluate("pncoreBars.send('ask', {...pncoreBars.subject, ticket: 0, held: {}})")
    expect(app.figure("nodes in all")).to_have_text("33 →")
    app.settle()
    app.slide("n", 3)
    assert "drawing" not in app.parameters
