"""The bars over p and n, their previews, and the setting at which a network opens."""

from dataclasses import replace

import numpy as np
import pytest

from pncore import solve
from pncore.monitor import Monitor
from pncore.problem import Problem
from pncore.ui.sidebar.bars import Bars
from pncore.ui.state import networks
from pncore.ui.widgets.preview import preview_of
from pncore.viz.marks import Mark
from pncore.viz.scenes.core import core_scene
from tests.support.graphs import random_graph

GRAPH = random_graph(3, 40, 0.2, 0.12)
STOPS = {"p": [1, 2, 3, 4, 5, 6, 7], "n": [1, 2, 3, 5, 8]}


def filled(algorithm, held=(), preview=None, **options):
    bars = Bars(Problem(GRAPH, 3, 2, **options), algorithm, STOPS, preview)
    bars.fill(Monitor(), dict(held))
    return {tuple(map(int, cell.split())): bar for cell, bar in bars.arrived.items()}


@pytest.mark.parametrize("algorithm", ["fba", "dfba", "fca", "refine"])
def test_each_bar_is_what_the_algorithm_gives_there(algorithm):
    bars = filled(algorithm, r=3, seed=5)
    assert set(bars) == {(p, 2) for p in STOPS["p"]} | {(3, n) for n in STOPS["n"]}
    assert len({bar["size"] for bar in bars.values()}) > 3
    for (p, n), bar in bars.items():
        core = solve(GRAPH, p, n, algorithm, r=3, seed=5)
        assert (bar["size"], bar["pCore"], bar["standIn"]) == (core.size, core.p_core.sum(), "")
        assert bar["tip"].endswith(", proven") == core.optimal


def test_bars_come_nearest_first_and_a_stand_in_says_so():
    bars = Bars(Problem(GRAPH, 3, 2, seed=1), "exact", STOPS)
    assert bars.nearest_first()[:5] == [(3, 2), (2, 2), (4, 2), (3, 1), (3, 3)]
    # No exact search starts unasked.
    assert [task.contender.algorithm for task in bars.rounds] == ["dfba", "refine"]
    bars.fill(Monitor(), {}, last_round=1)
    assert bars.arrived["3 2"]["standIn"] == "DFBA"
    assert "DFBA, unproven" in bars.arrived["3 2"]["tip"]


def test_no_stand_in_is_sent_for_a_bar_that_is_known():
    filled("refine", seed=2)
    again = Bars(Problem(GRAPH, 3, 2, seed=2), "refine", STOPS)
    again.fill(Monitor(), {}, last_round=1)
    assert {(bar["round"], bar["isFinal"]) for bar in again.arrived.values()} == {(2, True)}


def test_bars_are_not_made_again_nor_after_a_stop():
    assert (2, 2) not in filled("dfba", held={"2 2": 1})
    bars, monitor = Bars(Problem(GRAPH, 3, 2), "refine", STOPS), Monitor()
    monitor.stop()
    bars.fill(monitor, {})
    assert bars.arrived == {}


def test_a_preview_rebuilds_the_marks_of_each_setting():
    places = np.random.default_rng(0).random((GRAPH.node_count, 2))
    scene = core_scene(solve(GRAPH, 3, 2, "dfba"), places)
    preview = preview_of(scene, lambda *_: [], core_only=False)
    common = preview.common()
    lengths = np.diff(common["runStarts"], append=GRAPH.node_count)
    for (p, n), bar in filled("dfba", preview=preview).items():
        in_p_core = np.repeat(common["coreness"], lengths) >= p
        codes = np.where(in_p_core, Mark.MEMBER.code, Mark.PEELED.code)
        codes[np.cumsum(bar["preview"]["gaps"], dtype=int)] = Mark.REMOVED.code
        real = core_scene(solve(GRAPH, p, n, "dfba"), places)
        assert codes.tolist() == real.codes.tolist()
        assert bar["preview"]["scene"]["legend"] == [[m.code, t] for m, t in real.legend_entries()]


def test_only_a_network_without_a_setting_opens_at_a_telling_one(visit, monkeypatch):
    def opened(has_own_setting, **link):
        network = replace(networks.sample("example"), p=2, n=4, has_own_setting=has_own_setting)
        monkeypatch.setattr(networks, "current", lambda: network)
        app = visit(**link)
        p, n = ("".join(app.query_params[name]) for name in "pn")
        return p, n, app.sidebar.caption[0].value.startswith("Chosen because")

    assert opened(False) == ("2", "3", True)
    assert opened(False, p="1", n="3") == ("1", "3", False)
    assert opened(True) == ("2", "4", False)
