"""The selected node follows the user to Cascade, and Predict asks before it shows."""

import pytest

from pncore import solve
from pncore.analysis.narration import fate
from pncore.analysis.replay import Replay
from pncore.io.samples import sample_graph
from pncore.ui.pages.cascade import stage
from pncore.viz.marks import Mark


@pytest.fixture(scope="module")
def replay():
    return Replay(solve(sample_graph("woodland"), 3, 2, "dfba"))


def test_the_selected_node_is_ringed_and_a_press_shows_it_leave(visit, replay, monkeypatch):
    scenes = []
    monkeypatch.setattr(stage, "graph_view", lambda scene, *_, **__: scenes.append(scene))
    node = int(replay.trace.chosen[2])
    label = replay.graph.labels[node]
    app = visit("pages/Cascade.py", network="woodland", algorithm="dfba", node=label)
    assert scenes[-1].highlight.nonzero()[0].tolist() == [node]
    assert f"{label} leaves in step 2" in app.main.caption[0].value
    app.button("go_there_0").click().run()
    assert scenes[-1].spotlight == (node,)


def test_each_fate_has_its_words(replay):
    result = replay.result
    peeled, member = (~result.p_core).argmax(), result.members.argmax()
    assert "is lost to the 3-core in wave" in fate(replay, peeled)
    assert fate(replay, member).endswith("is in the final core.")


def test_predict_hides_a_step_until_it_is_answered(visit, monkeypatch):
    views = []
    monkeypatch.setattr(stage, "graph_view", lambda scene, _, **more: views.append((scene, more)))
    app = visit("pages/Cascade.py", network="example", algorithm="fba")
    app.main.toggle[0].set_value(True).run()
    scene, options = views[-1]
    assert set(scene.codes) == {Mark.NODE.code, Mark.KEY.code}
    assert scene.spotlight == ()
    options["on_click"](scene.graph.node("e"), False)
    app.run().button("check_followers").click().run()
    said = " ".join(one.value for one in app.main.markdown)
    assert "2 of 2 answers right" in said
    assert "e (your pick)" in app.main.get("html")[-1].proto.body
    assert views[-1][0].codes[scene.graph.node("b")] == Mark.CHOSEN.code
