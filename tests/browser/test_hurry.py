"""A user who acts again before the page has answered."""

import sys

from playwright.sync_api import expect

from tests.browser.driver import serving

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


def test_the_runs_of_a_session_never_overlap_and_no_change_is_lost(new_user):
    with serving([sys.executable, "-c", SLOW_DASHBOARD]) as slow:
        user = new_user(on=slow)
        user.open(network="example", p=2, n=2)
        for name, key in (("p", "ArrowLeft"), ("n", "ArrowRight"), ("n", "ArrowRight")):
            user.slider(name).press(key)
            user.page.wait_for_timeout(400)
        expect(user.figure("in the (1,4)-core")).to_be_visible()
        user.settle()
        user.page.close()
        log = slow.log.read_text()
    assert log.count("lone run") >= 2
    assert "overlapping run" not in log
    assert "Traceback" not in log
