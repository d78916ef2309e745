"""Session keys and URL parameters are declared once, and reached only that way."""

import re
from collections import Counter

import pytest

from pncore.io.samples import DASHBOARD_DIR
from pncore.ui.state import keys, link, session

SOURCES = {
    path.relative_to(DASHBOARD_DIR).as_posix(): path.read_text(encoding="utf-8")
    for pattern in ("app.py", "pages/*.py", "pncore/ui/**/*.py")
    for path in DASHBOARD_DIR.glob(pattern)
}


@pytest.mark.parametrize(
    ("pattern", "home"),
    [
        (r"session_state", "session.py"),
        (r"st\.query_params", "link.py"),
        (r"\blink\.(put|bind)\(|^def (put|bind)\(name", "link.py"),
        (r"^\w+ = (Key|Text|Texts|Number|Range|Choice|Flag|Nodes)[\[(]", ("keys.py", "link.py")),
    ],
)
def test_state_is_touched_in_one_place(pattern, home):
    users = [name for name, text in SOURCES.items() if re.search(pattern, text, re.M)]
    assert users
    assert [
        name for name in users if not name.removeprefix("pncore/ui/state/").startswith(home)
    ] == []


@pytest.mark.parametrize("kind", [session.Key, link.Parameter])
def test_no_name_is_declared_twice(kind):
    modules = (keys, link)
    declared = {value for m in modules for value in vars(m).values() if isinstance(value, kind)}
    counts = Counter(value.name for value in declared)
    assert len(counts) > 10
    assert [name for name, count in counts.items() if count > 1] == []


def test_another_network_drops_only_what_belonged_to_the_last(visit):
    app = visit(
        network="woodland", where="kind=tree", colour="kind", node="Ash", step="1", seed="4"
    )
    app.sidebar.selectbox[0].set_value("example").run()
    assert set(app.query_params) == {"network", "p", "n", "seed"}
