"""Exercises: their keys against brute force, the truth of their feedback, and their sheet."""

import json
import re
from fractions import Fraction
from functools import cache
from itertools import combinations
from random import Random

import numpy as np
import pytest

import pncore
from pncore.analysis.lesson.exercise_sets import KINDS
from pncore.cli import main


@cache
def seeded(kind):
    return pncore.exercises(kind, 200, seed=5)


class BruteForce:
    """Answers from the JSON alone, by trying every subset. Nothing is peeled."""

    def __init__(self, summary):
        self.__dict__.update(summary)
        self.nodes = sorted({v for edge in self.positive + self.negative for v in edge})
        self.subsets = (np.arange(2 ** len(self.nodes))[:, None] >> np.arange(len(self.nodes))) & 1
        self.friendly = self.holds(self.subsets @ self.matrix(self.positive) >= self.p)
        self.peaceful = self.holds(self.subsets @ self.matrix(self.negative) < self.n)
        (self.core,) = self.largest(self.friendly)

    def matrix(self, edges):
        return np.array(
            [[[u, v] in edges or [v, u] in edges for u in self.nodes] for v in self.nodes]
        )

    def holds(self, for_each_node):
        return (for_each_node | (self.subsets == 0)).all(axis=1)

    def largest(self, allowed):
        rows = self.subsets[allowed]
        rows = rows[rows.sum(axis=1) == rows.sum(axis=1).max()]
        return [{self.nodes[i] for i in np.flatnonzero(row)} for row in rows]

    def without(self, nodes):
        return ~self.subsets[:, [self.nodes.index(v) for v in nodes]].any(axis=1)

    def followers(self, v):
        return self.core - self.largest(self.friendly & self.without([v]))[0]

    def around(self, edges, v, among):
        return {u for u in among if [u, v] in edges or [v, u] in edges}

    def scores(self):
        foes = {v: self.around(self.negative, v, self.core) for v in self.core}
        keys = {v for v in foes if len(foes[v]) >= self.n}
        gain = {v: max(0, len(foes[v]) - self.n + 1) + len(foes[v] & keys) for v in foes}
        return {
            v: Fraction(gain[v], size) if self.algorithm == "dfba" else -size
            for v in keys.union(*(foes[key] for key in keys))
            for size in [len(self.followers(v))]
        }

    def right_answers(self):
        if self.kind == "next":
            scores = self.scores()
            return [{v} for v in scores if scores[v] == max(scores.values())]
        if self.kind == "followers":
            return [self.followers(self.node)]
        return self.largest(self.friendly & (self.peaceful | (self.kind == "p-core")))


@pytest.mark.slow
@pytest.mark.parametrize("kind", KINDS)
def test_the_keys_of_200_exercises_equal_brute_force(kind):
    summaries = [json.loads(json.dumps(one.summary())) for one in seeded(kind)]
    assert len({json.dumps(summary) for summary in summaries}) == 200
    for summary in summaries:
        brute = BruteForce(summary)
        assert summary["answers"] == sorted(map(sorted, brute.right_answers()))
        assert all(0 < len(answer) < len(brute.nodes) <= 11 for answer in summary["answers"])
        assert ("node" in summary, "algorithm" in summary) == (kind == "followers", kind == "next")
        if kind == "followers":
            # A real cascade: somebody falls who would have survived the loss of the node alone.
            rest = brute.core - {brute.node}
            falling = brute.followers(brute.node) & rest
            assert falling != rest
            assert any(len(brute.around(brute.positive, v, rest)) >= brute.p for v in falling)
    has_ties = any(len(summary["answers"]) > 1 for summary in summaries)
    assert has_ties == (kind in ("next", "core"))


def test_the_real_algorithms_give_a_right_answer():
    for one in seeded("next")[:40]:
        first = pncore.solve(one.graph, one.p, one.n, one.algorithm).trace.chosen[1]
        assert one.check([one.graph.labels[first]]).right


def labels_in(text):
    return set(re.findall(r"\b[a-k]\b", text))


def assert_true(brute, chosen, reason):
    """Read a reason back, and hold each of its claims against the graph."""
    v, friends = reason[0], lambda v, among: brute.around(brute.positive, v, among)
    listed = labels_in("".join(re.findall(r"friends? \((.*?)\)|$", reason)))
    if "in your set, and needs" in reason:
        assert v in chosen and listed == friends(v, chosen) and len(listed) < brute.p
    elif "can stay too" in reason:
        assert v in brute.core - chosen and listed == friends(v, chosen) and len(listed) >= brute.p
    elif match := re.match("More can stay: with (.*), everyone", reason):
        assert chosen | labels_in(match[1]) == brute.core != chosen
    elif match := re.match(r"Without (.*), (\w) would have", reason):
        gone, v = labels_in(match[1]), match[2]
        assert gone <= chosen and v in brute.followers(brute.node) - chosen
        assert listed == friends(v, brute.core - gone) and len(listed) < brute.p
    elif "does not fall" in reason:
        assert v in chosen and listed == friends(v, brute.core - brute.followers(brute.node))
        assert v not in brute.followers(brute.node)
    elif "itself." in reason:
        assert brute.node not in chosen
    elif "to begin with" in reason:
        assert v in chosen - brute.core and listed == friends(v, brute.core)
    elif "no candidate" in reason:
        assert v not in brute.scores()
    elif match := re.search(r"(?:(\d+) / )?(\d+)\. Another candidate", reason):
        score = Fraction(int(match[1]), int(match[2])) if match[1] else -int(match[2])
        assert score == brute.scores()[v] < max(brute.scores().values())
        assert labels_in(reason) == brute.followers(v)
    elif match := re.search(r"foes? \((.*)\), and may have", reason):
        assert labels_in(match[1]) == brute.around(brute.negative, v, chosen)
        assert v in chosen and len(labels_in(match[1])) >= brute.n
    else:
        assert "is valid, but a larger one exists" in reason
        assert chosen in brute.largest(
            brute.friendly & brute.peaceful & brute.without(set(brute.nodes) - chosen)
        )


@pytest.mark.parametrize("kind", KINDS)
def test_every_right_answer_is_accepted_and_a_wrong_one_is_explained_truly(kind):
    random = Random(0)
    for one in seeded(kind)[:40]:
        brute = BruteForce(one.summary())
        assert all(one.check(reversed(answer)).right for answer in one.answers)
        tries = [{v} for v in brute.nodes]
        if kind != "next":
            tries = [set(one.answers[0]) ^ v for v in tries]
            tries += [set(random.sample(brute.nodes, 6)), set(), brute.core]
        for chosen in tries:
            feedback = one.check(chosen)
            assert feedback.right == (sorted(chosen) in one.answers)
            if not feedback.right:
                assert_true(brute, chosen, feedback.reason)


def test_the_worked_key_of_a_core_gives_the_true_best_of_each_branch():
    for one in seeded("core")[:40]:
        brute, sizes = BruteForce(one.summary()), []
        for removed, _, ending in one.working.table[1:]:
            allowed = brute.friendly & brute.peaceful & brute.without(labels_in(removed))
            sizes.append(len(brute.largest(allowed)[0]))
            assert int(ending.split()[0]) == sizes[-1]
        assert max(sizes) == len(one.answers[0])


def test_no_edge_crosses_another_or_runs_near_a_node():
    for one in [one for kind in KINDS for one in seeded(kind)[:10]]:
        steps = np.linspace(0, 1, 40)
        at = {v: complex(*place) for v, place in one.places.items()}
        lines = {(u, v): at[u] + steps * (at[v] - at[u]) for u, v in one.positive + one.negative}
        for ends, line in lines.items():
            assert min(np.abs(line - at[v]).min() for v in at if v not in ends) > 0.18
        for first, second in combinations(lines, 2):
            if not set(first) & set(second):
                assert np.abs(lines[first][:, None] - lines[second]).min() > 0.1


def test_the_same_seed_gives_the_same_sheet(tmp_path, capsys):
    def run(seed, count=5):
        path = tmp_path / "sheet.html"
        assert main([*f"exercises --json --seed {seed} --count {count} -o".split(), str(path)]) == 0
        return json.loads(capsys.readouterr().out)["exercises"], path.read_text(encoding="utf-8")

    listed, sheet = run(3)
    assert (listed, sheet) == run(3) and listed != run(4)[0]
    assert listed[:2] == run(3, count=2)[0]
    assert [one["kind"] for one in listed] == [*KINDS, "p-core"]
    questions, key = sheet.split('<section class="key">')
    assert questions.count("<svg") == key.count("<svg") == key.count("Answer: ") == 5
    assert "Answer: " not in questions


@pytest.mark.parametrize(
    ("words", "cause"), [("--count 0", "count must be"), ("-o sheet.pdf", "in .html")]
)
def test_a_bad_request_names_its_cause(words, cause, capsys):
    assert main(["exercises", *words.split()]) == 1
    assert cause in capsys.readouterr().err
    with pytest.raises(pncore.PncoreError, match="p-core, followers, next and core"):
        pncore.exercises("cores")
