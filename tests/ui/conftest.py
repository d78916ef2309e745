import sys

import pytest
from streamlit.testing.v1 import AppTest

from pncore.io.samples import DASHBOARD_DIR


@pytest.fixture
def visit(monkeypatch):
    """Open a page with these URL parameters, without a browser."""
    # Streamlit leaves the page behind as the main module.
    monkeypatch.setitem(sys.modules, "__main__", sys.modules["__main__"])

    # No run may fail, whether or not its test looks.
    run = AppTest._run

    def run_and_check(app, *arguments, **options):
        run(app, *arguments, **options)
        assert [(error.message, error.stack_trace) for error in app.exception] == []
        return app

    monkeypatch.setattr(AppTest, "_run", run_and_check)

    def open_page(script="app.py", **link):
        app = AppTest.from_file(str(DASHBOARD_DIR / "app.py"), default_timeout=300)
        if script != "app.py":
            app.switch_page(script)
        app.query_params.update(link)
        return app.run()

    return open_page
