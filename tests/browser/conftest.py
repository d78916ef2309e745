import pytest

from tests.browser.driver import Dashboard, chromium, serving


def pytest_collection_modifyitems(items):
    for item in items:
        if "browser" in getattr(item, "fixturenames", ()):
            item.add_marker(pytest.mark.browser)


@pytest.fixture(scope="session")
def browser():
    with chromium() as launched:
        yield launched


@pytest.fixture(scope="session")
def server():
    with serving() as running:
        yield running


@pytest.fixture
def new_user(browser, server):
    """Opens a browser of its own. No test may leave a fault in it or a complaint in the log."""
    users, logged = [], len(server.log.read_text())

    def open_browser(on=server, **options):
        users.append(Dashboard(browser, on, **options))
        return users[-1]

    yield open_browser
    for user in users:
        user.context.close()
    assert [fault for user in users for fault in user.faults] == []
    log = server.log.read_text()[logged:]
    assert "Traceback" not in log
    assert "deprecat" not in log.lower()


@pytest.fixture
def app(new_user):
    return new_user()
