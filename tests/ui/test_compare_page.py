"""Compare without a browser: the code that it offers, and what it says of odd links."""

import json
import shlex

import pytest

from pncore.analysis.sweeps import tables
from pncore.cli import main
from tests.support.pages import shown


@pytest.mark.parametrize(
    "link",
    [
        {"chart": "map", "p_range": ["2", "3"], "effort": "3"},
        {"chart": "shuffles", "where": "kind!=fish"},
        {"chart": "r"},
    ],
    ids=lambda link: link["chart"],
)
def test_the_offered_code_gives_the_same_sizes(visit, link, capsys):
    app = visit("pages/Compare.py", network="woodland", seed="77", **link)
    runs = app.session_state["jobs"]["sweep"].value().runs
    shown = sorted((row["p"], row["n"], row["size"]) for row in tables.run_records(runs))
    app.session_state["code_is_open"] = True
    python, command = (block.value for block in app.run().code)

    namespace = {}
    exec(python, namespace)
    assert sorted(map(tuple, namespace["table"][["p", "n", "size"]].values)) == shown
    assert main([*shlex.split(command)[1:], "--json"]) == 0
    printed = json.loads(capsys.readouterr().out)["runs"]
    assert sorted((row["p"], row["n"], row["size"]) for row in printed) == shown


@pytest.mark.parametrize(
    ("link", "advice"),
    [
        ({"p": "5"}, "Lower p to 2 or less"),
        ({"p": "2", "n": "5"}, "every algorithm keeps all of it"),
        ({"chart": "p", "p_range": ["2", "x"]}, "range is not two whole numbers"),
    ],
)
def test_odd_links_are_explained(visit, link, advice):
    assert advice in shown(visit("pages/Compare.py", network="example", **link))


def test_a_chart_without_algorithms_asks_for_one(visit):
    app = visit("pages/Compare.py", network="example", chart="p")
    (algorithms,) = (group for group in app.main.button_group if "FBA" in group.options)
    assert "Choose at least one algorithm" in shown(algorithms.set_value([]).run())
