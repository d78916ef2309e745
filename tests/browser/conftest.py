import sys

import pytest

from tests.support.driver import Dashboard, chromium, serving
from tests.support.mirror import mirror

# A test's page lives for seconds, too briefly to repay the optimising of Streamlit's scripts.
SHORT_LIVED = (
    "--js-flags=--no-maglev --invocation-count-for-turbofan=30000 --min-semi-space-size=64",
    "--process-per-site",
)


def pytest_collection_modifyitems(items):
    for item in items:
        if "browser" in getattr(item, "fixturenames", ()):
            item.add_marker(pytest.mark.browser)


@pytest.fixture(scope="session")
def browser():
    with chromium(*SHORT_LIVED) as launched:
        yield launched


@pytest.fixture(scope="session")
def snap(tmp_path_factory):
    with mirror(tmp_path_factory.mktemp("snap")) as running:
        yield running


@pytest.fixture(scope="session")
def server(snap):
    """The server that tests share. No click on it can reach the real SNAP."""
    command = (sys.executable, "-m", "pncore", "--allow-host", "Named.example")
    with serving(command, env=snap.environment) as running:
        yield running


@pytest.fixture(scope="session")
def warm_context(browser):
    """Each test's first user gets this one, whose cache spares it the loading of Streamlit."""
    context = browser.new_context()
    context.new_page()
    return context


@pytest.fixture
def new_user(browser, warm_context, server):
    """Opens a browser of its own. No test may leave a fault in it or a complaint in the log."""
    users, logged = [], len(server.log.read_text())
    # While one page of the site stays open, so does its process, with the scripts compiled.
    warm_context.pages[0].goto(f"{server.url}/_stcore/health")

    def open_browser(on=server, **options):
        users.append(Dashboard(browser.new_context() if users else warm_context, on, **options))
        return users[-1]

    yield open_browser
    for page in warm_context.pages[1:]:
        page.close()
    warm_context.clear_cookies()
    warm_context.set_offline(False)
    for user in users[1:]:
        user.context.close()
    assert [fault for user in users for fault in user.faults] == []
    log = server.log.read_text()[logged:]
    assert "Traceback" not in log
    assert "deprecat" not in log.lower()


@pytest.fixture
def app(new_user):
    return new_user()
