"""Cut-offs, conflict rules and mutuality, against a version that goes pair by pair."""

import csv
import json
import random
import shlex
import warnings
from fractions import Fraction
from itertools import product

import numpy as np
import pandas as pd
import pytest

import pncore
from pncore.analysis.timeline.frames import frame_network, frames_of, scored_period
from pncore.cli import main
from pncore.errors import PncoreError
from pncore.io import ReadOptions, ReadWarning, load
from pncore.io.assembly.signing import at_sensible_cutoffs
from pncore.io.workspace import workspace_bytes
from pncore.metadata.annotated import scores_of
from pncore.scores.histogram import edge_counts, histogram, judged_values
from pncore.scores.network import with_signing
from pncore.scores.signing import CONFLICT_RULES, Cutoffs, Signing
from pncore.scores.words import pair_texts, strongest_ties

RULES = pytest.mark.parametrize(("rule", "mutual"), list(product(CONFLICT_RULES, (False, True))))
CUTOFFS = [(None, None), (0.2, -0.3), (0.3, 0.1), (0.2, None), (None, -0.2)]


def random_rows(seed):
    """Scores are tenths, whose sums are inexact in floating point."""
    rng = random.Random(seed)
    return [
        (*rng.sample("abcdef", 2), Fraction(rng.randint(-4, 5), 10), rng.randint(2000, 2005))
        for _ in range(90)
    ]


def as_file(rows):
    lines = (f"{u},{v},{float(score)},{year}\n" for u, v, score, year in rows)
    return ("source,target,rating,year\n" + "".join(lines)).encode()


def naive_edges(rows, friend_at, foe_at, rule, mutual):
    def sign(score):
        friendly = score > 0 if friend_at is None else score >= Fraction(str(friend_at))
        hostile = score < 0 if foe_at is None else score <= Fraction(str(foe_at))
        return friendly - hostile

    def settled(own):
        if rule in ("sum", "mean"):
            total = sum(row[2] for row in own)
            return {sign(total / len(own) if rule == "mean" else total)} if own else set()
        if rule == "latest":
            own = sorted(own, key=lambda row: row[3])
        signs = [sign(row[2]) for row in own if sign(row[2])]
        kept = {"both": signs, "first": signs[:1], "negative": sorted(signs)[:1]}
        return set(kept.get(rule, signs[-1:]))

    edges = set()
    for u, v in {tuple(sorted(row[:2])) for row in rows}:
        if mutual:
            there, back = (settled([r for r in rows if r[:2] == way]) for way in ((u, v), (v, u)))
            signs = (there & back & {1}) | ((there | back) & {-1})
        else:
            signs = settled([row for row in rows if {*row[:2]} == {u, v}])
        edges |= {(u, v, one) for one in signs if one}
    return edges


def edges(graph):
    return {tuple(row) for row in graph.to_pandas().itertuples(index=False) if row.sign}


def opened(content, **options):
    return load(content, ReadOptions(**options))


@RULES
def test_reading_and_signing_anew_follow_the_definitions(rule, mutual):
    for seed, (friend_at, foe_at) in enumerate(CUTOFFS):
        rows = random_rows(seed)
        expected = naive_edges(rows, friend_at, foe_at, rule, mutual)
        chosen = {"friend_at": friend_at, "foe_at": foe_at, "conflicts": rule, "mutual": mutual}
        assert edges(opened(as_file(rows), **chosen).graph) == expected
        signing = Signing(Cutoffs().moved(friend_at, foe_at), rule, mutual)
        assert edges(with_signing(opened(as_file(rows)).annotated, signing)) == expected


@RULES
def test_each_frame_is_signed_by_itself(rule, mutual):
    for seed, window in enumerate([3, None, 1]):
        friend_at, foe_at = CUTOFFS[seed]
        rows = random_rows(seed)
        chosen = {"friend_at": friend_at, "foe_at": foe_at, "conflicts": rule, "mutual": mutual}
        graph = opened(as_file(rows), **chosen).annotated
        frames = frames_of(graph, "year", window)
        assert len(frames) == 6
        for frame, (walked, _) in enumerate(frames.walk()):
            inside = [row for row in rows if 0 <= 2000 + frame - row[3] < (window or 99)]
            expected = naive_edges(inside, friend_at, foe_at, rule, mutual)
            assert edges(walked) == edges(frame_network(graph, frames, frame)) == expected
            assert edges(scored_period(graph, frames.schedule, frames.names[frame])) == expected


@RULES
def test_the_counts_on_a_thumb_are_those_of_the_network_that_it_gives(rule, mutual):
    rows = random_rows(1)
    chosen = {"friend_at": 0.2, "foe_at": -0.1, "conflicts": rule, "mutual": mutual}
    scores = opened(as_file(rows), **chosen).scores
    values = judged_values(scores)
    stops = histogram(values, scores.signing.cutoffs).stops
    for sign in (1, -1):
        counts = edge_counts(scores, values, stops, sign)
        for stop, count in zip(stops.tolist(), counts, strict=True):
            friend_at, foe_at = (stop, -0.1) if sign > 0 else (0.2, stop)
            if foe_at < friend_at:
                found = naive_edges(rows, friend_at, foe_at, rule, mutual)
                assert count == sum(edge[2] == sign for edge in found)


def test_the_reference_values_for_ratings(data_dir, capsys):
    reference = data_dir.parent / "reference" / "scores.csv"
    rows = csv.DictReader(reference.read_text(encoding="utf-8").splitlines())
    ratings = [row for row in rows if "--similarity" not in row["options"]]
    assert ratings
    for row in ratings:
        reading = [str(data_dir / row["file"]), *shlex.split(row["options"]), "--json"]
        assert main(["info", *reading]) == 0
        info = json.loads(capsys.readouterr().out)
        for name in ("positive_edges", "negative_edges"):
            assert info[name] == int(row[name]), row
        assert main(["solve", *reading, "-p", row["p"], "-n", row["n"], "--algorithm=exact"]) == 0
        assert json.loads(capsys.readouterr().out)["size"] == int(row["core_sizes"].split()[0])


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        ("", (0, 0)),
        ("--threshold 1 --midpoint 3", (4, 2)),
        ("--midpoint 3 --friend-at 5", (5, 3)),
        ("--friend-at 2 --foe-at -1.5", (2, -1.5)),
    ],
)
def test_info_gives_the_cutoffs_in_force(flags, expected, tmp_path, capsys):
    (path := tmp_path / "a.csv").write_text("a,b,5\nb,c,1\nc,a,-2\n", encoding="utf-8")
    assert main(["info", str(path), "--json", *flags.split()]) == 0
    info = json.loads(capsys.readouterr().out)
    assert (info["friend_at"], info["foe_at"]) == expected


def test_a_score_within_the_tolerance_reaches_a_cutoff():
    scores = np.array([0.3 - 5e-10, 0.3 - 5e-9, -0.3 + 5e-10])
    assert Cutoffs.of(0.3, -0.3).signs(scores).tolist() == [1, 0, -1]
    assert Cutoffs.of(2e-12, -2e-12).signs(np.array([1e-12, 2e-12])).tolist() == [0, 1]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"friend_at": 1, "foe_at": 1}, "must be above"),
        ({"friend_at": -1}, "must be above.*foe_at="),
        ({"foe_at": "low"}, "foe_at= must be a number"),
        ({"friend_at": float("nan")}, "must be a number"),
        ({"mutual": "no"}, "True or False"),
    ],
)
def test_impossible_choices_are_refused(options, message):
    with pytest.raises(PncoreError, match=message):
        pncore.read("a,b,5\nb,c,-1\n", **options)


def test_words_pass_any_cutoff_and_count_as_one_in_a_sum():
    mixed = opened(b"a,b,5\nb,c,1\nc,d,friend\nd,e,-4\ne,f,2\n", friend_at=3, foe_at=-5)
    assert edges(mixed.graph) == {("a", "b", 1), ("c", "d", 1)}
    votes = b"a,b,friend\nb,a,enemy\na,b,enemy\nb,c,friend\nc,b,enemy\nc,d,friend\n"
    assert edges(opened(votes, conflicts="sum").graph) == {("a", "b", -1), ("c", "d", 1)}


def test_the_weights_of_a_negative_file_are_hostile():
    options = ReadOptions(friend_at=2, foe_at=-3)
    imported = load(b"a,b,2\nb,c,1\n", options, negative_file=b"a,c,3\nc,d,2\n")
    assert edges(imported.graph) == {("a", "b", 1), ("a", "c", -1)}


def test_mutual_warns_where_no_pair_has_two_directions():
    (warning, *_) = opened(b"a,b,1\nb,c,-1\n", mutual=True).report.warnings
    assert "--mutual leaves no friendship" in warning


@RULES
def test_scores_survive_a_workspace_a_filter_and_added_nodes(rule, mutual):
    rows, table = random_rows(3), b"id,team\n0,x\na,x\nb,x\nc,y\nd,x\ne,x\nf,x\n"
    options = ReadOptions(friend_at=0.3, conflicts=rule, mutual=mutual, where="team=x")
    stored = workspace_bytes(load(as_file(rows), options, nodes=table))
    rows = [row for row in rows if "c" not in row[:2]]
    assert edges(load(stored).graph) == naive_edges(rows, 0.3, None, rule, mutual)
    again = opened(stored, friend_at=0.1, foe_at=-0.2)
    assert edges(again.graph) == naive_edges(rows, 0.1, -0.2, rule, mutual)
    early = [row for row in rows if row[3] == 2000]
    first_year = frames_of(again.annotated, "year").graph(0)
    assert edges(first_year) == naive_edges(early, 0.1, -0.2, rule, mutual)


def test_a_table_of_scores_has_every_row_and_reads_back():
    rows = random_rows(0)
    table = opened(as_file(rows), friend_at=0.4).annotated.to_pandas("scores")
    assert list(table.columns) == ["source", "target", "score", "time"]
    assert table.to_numpy().tolist() == [[u, v, float(score), year] for u, v, score, year in rows]
    again = opened(table, foe_at=-0.1, conflicts="mean").graph
    assert edges(again) == naive_edges(rows, None, -0.1, "mean", False)


def correlations(nodes=40):
    rng = np.random.default_rng(0)
    values = rng.normal(size=(80, nodes)) + rng.normal(size=(80, 1)) * rng.choice([1, -1], nodes)
    return pd.DataFrame(values, columns=[f"v{i}" for i in range(nodes)]).corr()


def test_a_dense_matrix_keeps_every_pair_and_advises_cutoffs():
    matrix = correlations()
    with pytest.warns(ReadWarning, match="every such pair became an edge") as caught:
        assert pncore.read(matrix).edge_count == 40 * 39 // 2
    (advice,) = caught[0].message.args[0].advice
    with warnings.catch_warnings(action="error"):
        advised = pncore.read(matrix, **advice)
    assert advice["foe_at"] < 0 < advice["friend_at"]
    assert 0.4 < advised.edge_count / (40 * 39 / 2) < 0.6


def test_the_dashboard_s_cutoffs_give_what_reading_with_them_gives():
    content = correlations().to_csv().encode()
    thinned = at_sensible_cutoffs(load(content))
    direct = load(content, thinned.options)
    assert thinned.graph.fingerprint == direct.graph.fingerprint
    assert thinned.report.counts() == direct.report.counts()
    assert thinned.report.outcomes == direct.report.outcomes
    (said,) = thinned.report.warnings
    assert f"friends at {thinned.options.friend_at:g} or more" in said
    assert at_sensible_cutoffs(thinned) is thinned


def test_a_complete_network_of_plain_signs_gets_no_warning():
    assert load(np.sign(correlations())).report.warnings == ()


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({}, "gave 1 to 4 (2 times), got −2"),
        ({"conflicts": "last"}, "gave 1 to 4 (2 times), got −2; the last is 1"),
        ({"conflicts": "sum"}, "gave 1 to 4 (2 times), got −2; the sum is 3"),
    ],
)
def test_the_words_for_a_pair_s_scores(options, expected):
    imported = opened(b"a,b,4\nb,a,-2\na,b,1\nc,a,7\nd,a,2\n", **options)
    codes, texts = pair_texts(imported.scores, np.array([0, 2, 0, 1]), np.array([1, 0, 2, 2]))
    assert [texts[code] for code in codes] == [expected, "gave 7", "got 7", ""]
    assert strongest_ties(imported.graph, imported.scores, 0)[0] == (2, 1, "got 7")


def test_the_words_for_agreement_count_the_shared_votes():
    votes = pd.DataFrame({"Ada": ["yes"] * 20, "Bo": ["yes"] * 15 + ["no", ""] + ["yes"] * 3})
    votes["Cy"] = "no"
    with warnings.catch_warnings(action="ignore"):
        scores = scores_of(pncore.read(votes, similarity="agreement", profiles="columns"))
    assert pair_texts(scores, np.array([0]), np.array([1])).texts == ["agreed on 95% of 19 votes"]
