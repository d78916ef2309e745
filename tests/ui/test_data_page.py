import json
import shlex

import pytest

from pncore.cli import main
from pncore.io.options import CONFLICT_RULES
from tests.support.networks import CLEAN
from tests.support.pages import control, figures, paste, press, shown


def test_the_offered_code_reads_the_network_on_view(visit, capsys):
    app = visit("pages/Data.py", network="woodland", where="kind!=fish")
    app.session_state["code_is_open"] = True
    python, command = (block.value for block in app.run().code)

    namespace = {}
    exec(python, namespace)
    graph = namespace["graph"]
    assert (graph.node_count, set(graph.attributes.columns["kind"])) == (22, {"bird", "tree"})
    assert main([*shlex.split(command)[1:], "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["nodes"] == 22


def test_advice_and_other_readings_are_one_click_away(visit):
    app = paste(visit("pages/Data.py", data="import"), "u,v,sign\na,b,5\nb,c,1\na,c,4\nb,a,2\n")
    press(app, "Midpoint: 3")
    assert "one such pair is 'a' and 'b'" in shown(app)
    press(app, "Open this network")
    press(app, "The negative sign")
    assert "Conflict rule: negative; Midpoint: 3" in shown(app)
    assert "one such pair" not in shown(app)


def go_to(app, section):
    assert not app.main.button_group[0].set_value(section).run().exception
    return app


def size(app):
    """The numbers of nodes, positive edges and negative edges."""
    return tuple(int(figure.replace(",", "")) for figure in figures(app)[:3])


def accept(app):
    assert "Import report" in shown(press(app, "Open this network"))
    return app


def test_an_open_network_can_be_read_again_in_another_way(visit):
    app = visit("pages/Data.py", data="import")
    accept(paste(app, "a\tb\t0.9\nb\ta\t-0.8\nb\tc\t0.1\nc\tc\t1\n"))
    assert size(app) == (3, 2, 1)
    assert "<b>1</b><span>conflicting pairs" in shown(app)
    press(app, "Change how it is read")
    control(app.selectbox, "Conflict rule").set_value(
        "negative: keep " + CONFLICT_RULES["negative"]
    ).run()
    assert size(app) == (3, 1, 1)
    control(app.number_input, "Threshold").set_value(0.5).run()
    assert size(app) == (3, 0, 1)
    rows = go_to(accept(app), "edit").dataframe[0].value
    assert rows.dropna().values.tolist() == [["a", "b", "negative"]]
    assert [button.label for button in go_to(app, "library").main.button].count("Open") == 1


def test_pasted_text_is_never_a_path(visit, tmp_path):
    (tmp_path / "own.csv").write_text(CLEAN)
    app = paste(visit("pages/Data.py", data="import"), str(tmp_path / "own.csv"))
    assert "only one column" in shown(app)


@pytest.mark.parametrize(
    ("text", "counts"),
    [
        ("source,target,sign", (0, 0, 0)),
        ("a,a,1", (1, 0, 0)),
        ("a,b,1\nb,c,1", (3, 2, 0)),
        ("a,b,-1\nb,c,-1", (3, 0, 2)),
    ],
)
def test_degenerate_networks_have_every_section(visit, text, counts):
    app = accept(paste(visit("pages/Data.py", data="import"), text))
    assert size(app) == counts
    assert size(go_to(app, "edit")) == counts
    assert "Synthetic" in shown(press(go_to(app, "generate"), "Generate", 2))


def test_generated_networks_stay_open_side_by_side(visit):
    app = visit("pages/Data.py")
    for place, nodes in enumerate((300, 10_000)):
        assert size(press(go_to(app, "generate"), "Generate", place))[0] == nodes
    assert size(press(go_to(app, "library"), "Open", -1))[0] == 300
    assert "closed" in shown(press(go_to(app, "library"), "Close", -1))
    assert size(go_to(app, "network"))[0] == 10_000
