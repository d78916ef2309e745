"""Each sentence that judges an answer says no more than the figures behind it."""

from dataclasses import replace

import numpy as np
import pytest

import pncore
from pncore.analysis import explain
from pncore.analysis.certainty.tie_words import ties_sentence
from pncore.analysis.narration import narrate
from pncore.analysis.replay import Replay
from pncore.analysis.sweeps.shuffles import shuffle_test
from pncore.analysis.timeline import narrative
from pncore.common import words
from pncore.community import claims
from pncore.example import example_graph
from pncore.graph import SignedGraph
from pncore.interop.summaries import summary
from pncore.io.samples import SAMPLE_DIR
from pncore.viz.scenes.composition import Composition
from tests.support.histories import network_of

TRIANGLE = SignedGraph.from_edges(["ab", "bc", "ca"])


@pytest.mark.parametrize(("p", "n"), [(4, 1), (2, 3), (9, 1)])
def test_shuffles_that_show_no_difference_are_counted_and_not_called_similar(p, n):
    test = shuffle_test(SAMPLE_DIR / "woodland.csv", p, n, 20)
    as_large = sum(run.size >= test.real.size for run in test.shuffled)
    assert "similar" not in test.headline and "no surprise" not in test.headline
    assert test.verdict == "ordinary" or (p, n) == (2, 3)
    assert (f"{as_large} of 20 shuffles" in test.headline) == (test.verdict == "ordinary")


def test_an_empty_answer_is_called_an_empty_core_only_if_that_is_proven():
    missed, proven = pncore.solve(example_graph(), 2, 1, "dfba"), pncore.solve(TRIANGLE, 3, 1)
    assert summary(missed)[0] == last_heading(missed) == "No (2,1)-core was found"
    assert last_heading(proven) == "The (3,1)-core is empty"


def last_heading(result):
    replay = Replay(result)
    return narrate(replay, replay.last).heading


def test_what_holds_only_without_the_banned_nodes_says_so():
    graph = SignedGraph.from_edges(["ab", "cd", "ce"], ["ab", "ce"])
    assert pncore.solve(graph, 1, 1).size == 2
    for keep in ((), "c"):
        why = explain.why_empty(pncore.solve(graph, 1, 1, "exact", keep=keep, ban="d"))
        assert "without the banned nodes" in why
        assert "lower p" not in why.lower()
    result = pncore.solve(TRIANGLE, 2, 1, ban="a")
    assert "No valid set without the banned nodes" in explain.why_in_or_out(result, 1)


def test_a_banned_node_is_not_said_to_lack_friends():
    replay = Replay(pncore.solve(TRIANGLE, 2, 1, "dfba", ban="a"))
    assert "none has fewer than 2 friends" in narrate(replay, 0).reason
    assert "nobody has to go" not in narrate(replay, 0).reason
    assert narrate(replay, 1).reason.startswith("1 node is banned. 2 nodes have fewer")
    assert len(narrate(replay, 1).details) == 2


def test_only_the_papers_algorithms_are_said_never_to_take_a_node_back():
    result = pncore.solve(TRIANGLE, 1, 1)
    cut_short = replace(result, members=np.array([True, True, False]), interrupted=True)
    assert explain.why_in_or_out(cut_short, 2).endswith("the search ended without it.")


def test_a_circle_is_the_whole_community_only_if_that_is_proven():
    circle = pncore.find_community(TRIANGLE, "a", n=1, smallest=True)
    community = pncore.find_community(TRIANGLE, "a", n=1)
    assert claims.relation(circle, community) == "That is the whole community."
    unproven = replace(community, size_proven=False)
    assert claims.relation(circle, unproven) == "No larger community was found."


def test_the_lack_of_a_community_is_claimed_only_at_its_p():
    graph = SignedGraph.from_edges(["ab", "bc", "ca"], ["bc"])
    assert pncore.find_community(graph, "a", p=1, n=1).size == 2
    reason = pncore.find_community(graph, "a", p=2, n=1, algorithm="exact").reason
    assert "gives each member 2 friends" in reason and "group" not in reason


def test_a_share_is_never_rounded_to_all_or_none():
    for digits in (0, 1):
        for share in [*np.geomspace(1e-6, 0.02, 50), 0.005, 0.0005]:
            assert float(words.percent(share, digits).split()[-1][:-1]) > 0
            assert float(words.percent(1 - share, digits).split()[-1][:-1]) < 100
    nearly = replace(pncore.balance(TRIANGLE), triangles={"ppp": 999, "ppn": 1, "pnn": 0, "nnn": 0})
    assert summary(nearly)[0] == "Over 99% of the triangles are balanced"
    counts = np.array([[999, 999], [999, 1]])
    assert (
        "over 99% of the core" in Composition("x", ["all", "core"], ["a", "b"], [], counts).headline
    )


def test_the_highest_core_number_is_a_range_until_it_is_proven():
    numbers = pncore.core_numbers(TRIANGLE, 1)
    assert summary(numbers)[0].endswith("up to 2")
    assert summary(replace(numbers, lower=numbers.lower - 1))[0].endswith("between 1 and 2")


def test_ties_do_not_deny_the_valid_sets_that_a_ban_rules_out():
    assert "valid set" not in ties_sentence(pncore.solve(TRIANGLE, 2, 1, ban="a", ties=True).ties)


def test_a_timeline_tells_only_the_course_that_is_solved_and_proven():
    years = {1: "ab", 2: "ab bc ca", 3: "ab", 4: "ab bc ca", 5: "ab bc ca"}
    rows = [(*pair, 1, year) for year, pairs in years.items() for pair in pairs.split()]
    found = pncore.timeline(network_of(rows), 2, 1, "value", 1)

    def headline(outcomes):
        return narrative.headline(replace(found, outcomes=tuple(outcomes)))

    assert "forms in 2 with 3 members, collapses in 3 and ends with 3" in headline(found.outcomes)
    assert "has 3 so far" in headline(found.outcomes[:4])
    assert "no period so far" in headline(found.outcomes[:1])
    unproven = [replace(outcome, upper_bound=3, p_core=3) for outcome in found.outcomes]
    assert "is first found in 2 with 3 members, is not found in 3" in headline(unproven)
    assert "one may exist" in headline(unproven[:1])


def test_the_choice_of_periods_cites_only_what_was_measured():
    rows = [("a", "b", 1, time) for time in range(2001)]
    schedule = pncore.timeline(network_of(rows), 1, 1).frames.schedule
    assert schedule.why == "the rows have 2,001 distinct times"
