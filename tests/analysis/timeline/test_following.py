import itertools
import runpy
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import pncore
from pncore.analysis.timeline import tables
from pncore.analysis.timeline.following import follow, outcomes, timeline
from pncore.analysis.timeline.frames import frames_of
from pncore.analysis.timeline.reasons import Cause
from pncore.analysis.timeline.updating import tracker, tuning
from pncore.errors import PncoreError
from pncore.io.samples import SAMPLE_DIR
from pncore.monitor import Monitor
from pncore.problem import Problem
from pncore.solvers.runner import solve
from tests.support.histories import KINDS, RULES, naive_edges, network_of, random_rows

OPTIMA = pd.read_csv(Path(__file__).with_name("optima.csv"), comment="#", dtype={"period": str})
SERIES = dict(list(OPTIMA.fillna(0).groupby(["file", "every", "window", "p", "n"])))
SETTINGS = [(1, 1), (2, 1), (2, 2), (3, 2)]


class Frame:
    """Sets of labels, and no code of the product."""

    def __init__(self, edges, p, n):
        self.edges, self.p, self.n = edges, p, n
        self.nodes = sorted({end for edge in edges for end in edge[:2]})
        self.around = {}
        for u, v, sign in edges:
            self.around.setdefault((u, sign), set()).add(v)
            self.around.setdefault((v, sign), set()).add(u)

    def friends(self, v):
        return self.around.get((v, 1), set())

    def foes(self, v):
        return self.around.get((v, -1), set())

    def is_valid(self, members):
        return all(
            len(self.friends(v) & members) >= self.p and len(self.foes(v) & members) < self.n
            for v in members
        )

    def largest_sets(self):
        for size in range(len(self.nodes), -1, -1):
            sets = map(set, itertools.combinations(self.nodes, size))
            if found := list(filter(self.is_valid, sets)):
                return found

    def is_full(self, v, members):
        return len(self.foes(v) & members) >= self.n - 1


def small_cases(kind, algorithm, count):
    """For each period of some random histories: it, its frame, the frame before, and both cores."""
    for seed in range(count):
        (p, n), rule, rows = SETTINGS[seed % 4], RULES[seed % 5], random_rows(kind, seed)
        found = timeline(network_of(rows, rule), p, n, "year", KINDS[kind], algorithm)
        before, was = Frame(set(), p, n), set()
        for period in found.periods:
            edges = naive_edges(rows, int(period.period), found.frames.schedule.window, rule)
            frame, core = Frame(edges, p, n), set(map(int, period.nodes))
            yield period, before, frame, was, core
            before, was = frame, core


@pytest.mark.parametrize("algorithm", ["refine", "exact"])
@pytest.mark.parametrize("kind", KINDS)
def test_each_core_is_a_largest_that_keeps_most_of_the_last(kind, algorithm):
    for period, _, frame, was, core in small_cases(kind, algorithm, 8):
        largest = frame.largest_sets()
        assert core in largest
        assert period.upper_bound >= len(core)
        assert period.optimal or algorithm != "exact"
        assert len(was - core) == min(len(was - other) for other in largest)
        assert set(map(int, period.joined)) == core - was
        assert set(map(int, period.left)) == was - core


def holds(cause, v, others, before, now, was, core):
    """What each wording claims."""
    lacks_friends, lacked_friends = (
        len(frame.friends(v) & members) < now.p for frame, members in ((now, core), (before, was))
    )
    foes, had_foes = now.foes(v) & core, before.foes(v) & was
    full = {w for w in foes if now.is_full(w, core)}
    were_full = {w for w in had_foes if before.is_full(w, was)}
    crowded, was_crowded = len(foes) >= now.n, len(had_foes) >= now.n
    return {
        Cause.GAINED_FOES: others == now.foes(v) & was - before.foes(v),
        Cause.LOST_FRIENDS: lacks_friends and others == before.friends(v) & was - now.friends(v),
        Cause.FELL_OUT: others <= full - before.foes(v),
        Cause.FRIENDS_LEFT: lacks_friends and others <= now.friends(v) & (was - core),
        Cause.FOES_JOINED: crowded and others == foes - was,
        Cause.CROWDED_OUT: others == full,
        Cause.DROPPED: now.is_valid(core | {v}),
        Cause.GAINED_FRIENDS: lacked_friends
        and others == now.friends(v) & core - before.friends(v),
        Cause.LOST_FOES: others <= before.foes(v) & core - now.foes(v),
        Cause.FRIENDS_JOINED: lacked_friends and others <= now.friends(v) & (core - was),
        Cause.FOES_LEFT: others <= had_foes - core and (was_crowded or others <= were_full),
        Cause.FOES_EASED: others <= were_full & core
        and all(before.foes(w) & was - (now.foes(w) & core) for w in others),
        Cause.LEFT_TOGETHER: lacks_friends and others <= now.friends(v) & (was - core),
        Cause.JOINED_TOGETHER: lacked_friends and others <= now.friends(v) & (core - was),
        Cause.TAKEN_IN: before.is_valid(was | {v}),
        Cause.FOUNDED: not before.edges and others == now.friends(v) & core,
    }[cause]


def test_every_stated_reason_is_true_of_the_frames():
    seen = set()
    for kind, algorithm in itertools.product(KINDS, ("refine", "fba")):
        for period, before, now, was, core in small_cases(kind, algorithm, 12):
            labels = period.timeline.graph.labels
            reasons = period.timeline.change(period.index).reasons()
            assert {int(labels[reason.node]) for reason in reasons} == was ^ core
            for reason in reasons:
                v, others = int(labels[reason.node]), set(map(int, labels[reason.others]))
                assert holds(reason.cause, v, others, before, now, was, core), reason
                assert others or reason.cause in (Cause.DROPPED, Cause.TAKEN_IN)
                assert reason.joined == (v in core)
                assert "a larger set" not in reason.text(labels) or len(core) > len(was)
                seen.add(reason.cause)
    rare = {Cause.DROPPED, Cause.TAKEN_IN, Cause.LEFT_TOGETHER, Cause.JOINED_TOGETHER}
    assert seen >= set(Cause) - rare


@pytest.mark.slow
@pytest.mark.parametrize("algorithm", ["refine", "fba"])
@pytest.mark.parametrize("kind", KINDS)
def test_each_reason_is_the_cause_in_a_counterfactual(kind, algorithm):
    """A departure is judged with the old core in the new frame, an arrival the other way round."""
    checked = 0
    for period, before, now, was, core in small_cases(kind, algorithm, 30):
        labels, moved = period.timeline.graph.labels, set()
        for reason in period.timeline.change(period.index).reasons():
            v, others = int(labels[reason.node]), set(map(int, labels[reason.others]))
            frame, members = (before, core) if reason.joined else (now, was)
            friends, foes = frame.friends(v) & members, frame.foes(v) & members
            overloads = all(len(frame.foes(w) & members) >= frame.n for w in others)
            if reason.cause is Cause.LOST_FRIENDS:
                assert len(friends) < frame.p <= len(friends | others)
            elif reason.cause is Cause.GAINED_FRIENDS:
                assert len(now.friends(v) & core - others) < frame.p
                assert len(friends) < frame.p or len(now.friends(v) & was) >= frame.p
            elif reason.cause in (Cause.GAINED_FOES, Cause.LOST_FOES, Cause.FELL_OUT):
                assert others <= foes
                assert len(foes - others) < frame.n <= len(foes) or overloads
            elif reason.cause in (Cause.FRIENDS_LEFT, Cause.FRIENDS_JOINED):
                assert len(friends - others) < frame.p <= len(friends)
                assert others <= moved
            moved.add(v)
            checked += 1
    assert checked > 100


def test_a_node_that_keeps_enough_friends_only_follows_them():
    years = {1: "ab ac ad bc bd", 2: "bc bd", 3: "ab ac ad bc bd"}
    rows = [(*pair, 1, year) for year, pairs in years.items() for pair in pairs.split()]
    found = timeline(network_of(rows), 2, 1, "value", 1)
    assert list(found.period(2).reasons().items()) == [
        ("a", "lost its friends b, c and d"),
        ("c", "lost its friend a"),
        ("d", "lost its friend a"),
        ("b", "followed its friends c and d out"),
    ]
    assert found.period(3).reasons()["b"] == "came in with its friends c and d"


def test_reasons_are_said_in_words():
    ring = [(u, v, 1, 1) for u, v in ("ab", "bc", "ca", "cd", "da")]
    found = timeline(network_of([*ring, ("d", "b", -1, 2), ("c", "d", -1, 3)]), 2, 2, "value")
    assert found.period(2).reasons() == {}
    assert found.period(3).reasons() == {"d": "gained a foe in the core, c"}


@pytest.mark.parametrize("series", SERIES, ids=str)
def test_real_series_match_the_known_optima(series, data_dir):
    (file, every, window, p, n), known = series, SERIES[series]
    graph = pncore.read(data_dir / file, conflicts="latest")
    for algorithm, share in (("refine", 0.95), ("exact", 1)):
        found = timeline(graph, p, n, every, int(window) or None, algorithm)
        table = tables.period_table(found)
        for column in ("period", "positive_edges", "negative_edges"):
            assert table[column].tolist() == known[column].tolist()
        assert np.mean(table["size"] == known["size"].to_numpy()) >= share
        assert (table["upper_bound"] >= known["size"].to_numpy()).all()
        assert table["left"].sum() <= 1.1 * known["left"].sum()
    assert table["optimal"].all()


def test_bounds_from_the_kept_tree_hold_as_the_network_changes(monkeypatch):
    """With a tree that splits at any gap and is soon full, on frames too large for brute force."""
    monkeypatch.setattr(tuning, "SPLIT_GAPS", (0, 40))
    monkeypatch.setattr(tuning, "LEAST_SPLIT_SCORE", 0)
    monkeypatch.setattr(tuning, "MOST_LEAVES", 6)
    for seed in range(2):
        rows = [*random_rows("fading events", seed, 30, 12), *random_rows("events", ~seed, 30, 12)]
        found = timeline(network_of(rows), 3, 2, "year", 8, effort=0.2)
        for period in found.periods:
            assert period.size <= solve(period.graph, 3, 2, "exact").size <= period.upper_bound


def test_the_search_of_large_models_keeps_up_with_the_optimum(monkeypatch, data_dir):
    """Every frame of a series with known optima is taken for too large for a tree."""
    monkeypatch.setattr(tracker, "MANY_UNDECIDED", -1)
    (file, every, window, p, n), known = max(SERIES.items(), key=lambda item: len(item[1]))
    graph = pncore.read(data_dir / file, conflicts="latest")
    table = tables.period_table(timeline(graph, p, n, every, int(window) or None))
    assert table["size"].sum() >= 0.998 * known["size"].sum()
    assert (table["upper_bound"] >= known["size"].to_numpy()).all()


def test_the_papers_algorithms_run_from_cold():
    found = timeline(network_of(random_rows("snapshots", 1, nodes=20)), 2, 2, "year", 1, "dfba")
    assert max(period.size for period in found.periods) > 0
    for period in found.periods:
        assert period.nodes == solve(found.frames.graph(period.index), 2, 2, "dfba").nodes


def test_frames_stream_in_and_a_stop_keeps_those_done():
    graph = network_of(random_rows("events", 0))
    problem, frames, monitor = Problem(graph, 1, 2), frames_of(graph, "year"), Monitor()
    done = []
    for outcome in outcomes(problem, frames, "refine", monitor):
        done.append(outcome)
        if len(done) == 3:
            monitor.stop()
    assert len(done) == 3
    stopped = follow(problem, frames, "refine", monitor)
    assert stopped.interrupted and stopped.summary()["periods"] == []
    assert tables.membership_table(stopped).empty


def test_a_time_limit_leaves_valid_cores_with_sound_bounds():
    graph = network_of(random_rows("events", 2, nodes=30))
    hurried, exact = timeline(graph, 2, 1, "year", time_limit=1e-9), timeline(graph, 2, 1, "year")
    assert hurried.interrupted and len(hurried.periods) == len(exact.periods)
    assert all(a.upper_bound >= b.size for a, b in zip(hurried.periods, exact.periods, strict=True))


def test_the_function_warns_of_untimed_rows_and_refuses_an_empty_window():
    graph = network_of([(1, 2, 1, np.nan), (2, 3, 1, 5)])
    with pytest.warns(UserWarning, match="1 row has no readable time"):
        assert timeline(graph, 1, 1).periods[0].nodes == ["2", "3"]
    with pytest.raises(PncoreError, match="at least 1"):
        timeline(graph, 1, 1, "value", 0)


@pytest.mark.filterwarnings("ignore:The edges change over time")
def test_the_tables_tell_the_story_of_the_powers():
    graph = pncore.read(SAMPLE_DIR / "powers.csv", time="start", until="end")
    found = timeline(graph, 2, 1)
    assert repr(found) == "Timeline(refine, p=2, n=1, 36 periods from 1872 to 1907)"
    stays = tables.membership_table(found).query("node in ('Britain', 'Russia')")
    assert stays.to_numpy().tolist() == [
        ["Britain", "1887", "1895", 9],
        ["Russia", "1873", "1877", 5],
        ["Russia", "1881", "1886", 6],
    ]
    changes = tables.change_table(found).query("period == '1887'")
    assert changes["reason"].tolist()[0] == "gained a foe in the core, Austria-Hungary"
    assert [period.period for period in found.turning_points(4)] == ["1873", "1878", "1881", "1887"]


def test_the_script_writes_the_schism_that_ships(tmp_path):
    runpy.run_path(str(SAMPLE_DIR / "schism.py"))["write_all"](tmp_path)
    written = {path.name: path.read_text() for path in tmp_path.iterdir()}
    assert written == {path.name: path.read_text() for path in SAMPLE_DIR.glob("schism*.csv")}
