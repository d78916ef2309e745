"""A replay, frame by frame, against the definitions."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pncore.analysis.narration import narrate
from pncore.analysis.replay import Replay
from pncore.example import example_graph
from pncore.solvers.candidates import leading_candidates
from pncore.solvers.registry import ALGORITHMS
from pncore.solvers.runner import solve
from pncore.viz.marks import Mark
from pncore.viz.scenes.cascade import cascade_scene
from tests.support.graphs import signed_graphs

replays = st.builds(
    lambda graph, p, n, algorithm: Replay(solve(graph, p, n, algorithm)),
    signed_graphs(max_nodes=24),
    st.integers(1, 4),
    st.integers(1, 4),
    st.sampled_from(["dfba", "fba", "fca", "refine"]),
)


def as_set(mask):
    return set(np.flatnonzero(mask).tolist())


def among(layer, node, group):
    return len(group & set(layer.neighbours(node).tolist()))


def short_of_friends(replay, group):
    return {v for v in group if among(replay.graph.positive, v, group) < replay.result.problem.p}


@given(replays)
def test_replaying_by_the_definitions_gives_the_result(replay):
    alive = set(range(replay.graph.node_count))
    for frame in range(1, replay.last_step_frame + 1):
        falling = replay.falling(frame).tolist()
        if replay.kind(frame) == "peel":
            assert set(falling) == short_of_friends(replay, alive)
            alive -= set(falling)
        else:
            wave, number = {falling[0]}, 0
            assert falling[0] == replay.trace.chosen[replay.step(frame)]
            while wave:
                assert wave == {v for v in falling if replay.trace.wave[v] == number}
                alive -= wave
                wave, number = short_of_friends(replay, alive), number + 1
        assert alive == as_set(replay.alive_after(frame))
    if ALGORITHMS[replay.result.algorithm].from_paper:
        assert alive == as_set(replay.result.members)
    assert as_set(replay.alive_after(replay.last)) == as_set(replay.result.members)


@given(replays)
def test_key_nodes_and_the_charts_counts_follow_the_definition(replay):
    foes, n = replay.graph.negative, replay.result.problem.n
    for frame in range(replay.last + 1):
        alive = as_set(replay.alive_after(frame))
        keys = {v for v in alive if among(foes, v, alive) >= n}
        assert as_set(replay.keys_after(frame)) == keys
        assert [series[frame] for series in replay.counts] == [len(alive), len(keys)]


@given(replays)
def test_the_candidate_table_is_led_by_the_chosen_node(replay):
    trace = replay.trace
    for step in range(1, trace.steps + 1):
        leader = leading_candidates(replay.result.problem, trace, step)[0]
        assert (leader.node, leader.followers) == (trace.chosen[step], trace.removed[step])
        assert leader.score == pytest.approx(trace.score[step])


@given(replays)
def test_the_trace_table_leads_from_the_graph_to_the_result(replay):
    group = set(replay.graph.labels)
    for row in replay.table().itertuples():
        if row.event == "brought back":
            group.add(row.node)
        else:
            group.remove(row.node)
    assert group == set(replay.result.nodes)


@given(replays)
def test_a_node_is_gone_for_good_from_its_frame_on(replay):
    for node in np.flatnonzero(~replay.result.members):
        frame = replay.frame_of(node)
        assert replay.alive_after(frame - 1)[node]
        assert not replay.alive_after(frame)[node]


@given(replays)
def test_every_frame_is_told(replay):
    for frame in range(replay.last + 1):
        told = narrate(replay, frame)
        assert told.heading
        assert told.reason.endswith(".")
        if replay.kind(frame) == "step":
            assert len(told.details) == len(replay.falling(frame)) - 1


def test_a_step_is_told_in_its_own_numbers():
    replay = Replay(solve(example_graph(), 2, 1, "dfba"))
    largest = replay.largest_cascades(1)[0]
    assert replay.trace.removed[replay.step(largest)] == replay.trace.removed.max()

    told = narrate(Replay(solve(example_graph(), 2, 2, "dfba")), 2)
    assert told.heading == "Step 2 of 2: DFBA removes e"
    assert "D / |F| = 1 / 2 = 0.5" in " ".join(told.reason.split())
    assert told.details == ("c lost e, leaving 1 friend (wave 1).",)


def test_a_run_with_no_removal_and_an_empty_core_say_so():
    untouched, empty = (Replay(solve(example_graph(), p, 4, "dfba")) for p in (2, 3))
    assert "nobody has to go" in narrate(untouched, 0).reason
    assert "no conflict needs a removal" in narrate(untouched, untouched.last).reason
    assert "Lower p to 2" in narrate(empty, empty.last).reason


def test_a_banned_node_is_not_said_to_lack_friends():
    graph = example_graph()
    replay = Replay(solve(graph, 2, 2, "dfba", ban="a"))
    codes = cascade_scene(replay, 1, np.zeros((graph.node_count, 2))).codes
    assert (codes[0], codes[1]) == (Mark.BANNED.code, Mark.SHORT.code)
    assert replay.table()["event"][:2].tolist() == ["banned", "peeled"]
