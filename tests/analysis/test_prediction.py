"""A learner's predictions are judged as the naive peeling would judge them."""

from fractions import Fraction

import pytest

from pncore import solve
from pncore.analysis.prediction import judge_choice, judge_followers
from pncore.analysis.replay import Replay
from pncore.io.samples import sample_graph
from pncore.solvers.candidates import candidate_of, leading_candidates
from tests.support.graphs import random_graph
from tests.support.naive import NaivePeeling


@pytest.mark.parametrize("algorithm", ["fba", "dfba"])
def test_exactly_the_candidates_with_the_best_score_are_right(algorithm):
    ties = 0
    for seed in range(12):
        replay = Replay(solve(random_graph(seed, 13, 0.3, 0.15), 2, 2, algorithm))
        naive = NaivePeeling(replay.result.problem, algorithm)
        for frame in range(replay.peel_waves + 1, replay.last_step_frame + 1):
            options = naive.options()
            scores = {
                one.node: Fraction(1 if algorithm == "fba" else one.disgruntlement, one.cost)
                for one in options
            }
            best = {v for v in scores if scores[v] == max(scores.values())}
            judged = {v: judge_choice(replay, frame, v) for v in naive.alive}
            assert {v for v in judged if judged[v].verdict.is_right} == best
            assert {v for v in judged if judged[v].candidate} == set(scores)
            followers = options[0].followers - {options[0].node}
            assert judge_followers(replay, frame, followers).is_right
            for v in naive.alive - {options[0].node}:
                assert not judge_followers(replay, frame, followers ^ {v}).is_right
            naive.alive -= options[0].followers
            ties += len(best) > 1
    assert ties > 5


@pytest.mark.parametrize("algorithm", ["fba", "dfba", "fca"])
def test_one_nodes_figures_are_those_of_the_ranking(algorithm):
    result = solve(sample_graph("woodland"), 3, 2, algorithm)
    asked = (result.problem, result.trace, 2)
    ranked = leading_candidates(*asked, count=99)
    assert len(ranked) > 5
    assert [candidate_of(*asked, one.node) for one in ranked] == ranked


def test_the_verdicts_on_the_example():
    replay = Replay(solve(sample_graph("example"), 2, 2, "fba"))
    a, c, d, e = map(replay.graph.node, "acde")
    assert [judge_choice(replay, 1, v).verdict.reason for v in (a, d, e)] == [
        "a is neither a key node nor a foe of one. b and e have the best score.",
        "d has a worse score. b and e have the best score.",
        "e shares the best score with b. The tie-break takes b.",
    ]
    assert judge_followers(replay, 1, [c]).reason == "c stays, with 2 friends left."
    assert judge_followers(replay, 2, []).reason == "You missed c."
