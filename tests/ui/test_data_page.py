import html
import json
import shlex

from pncore.cli import main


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
    def click(label):
        (button,) = (one for one in app.button if one.label.replace("\\", "") == label)
        assert not button.click().run().exception

    def shown():
        texts = [one.proto.body for one in (*app.markdown, *app.get("html"))]
        return html.unescape(" ".join(texts)).replace("\\", "")

    app = visit("pages/Data.py", data="import")
    app.text_area[0].set_value("u,v,sign\na,b,5\nb,c,1\na,c,4\nb,a,2\n")
    click("Preview")
    click("Midpoint: 3")
    assert "one such pair is 'a' and 'b'" in shown()
    click("Open this network")
    click("The negative sign")
    assert "Conflict rule: negative; Midpoint: 3" in shown()
    assert "one such pair" not in shown()
