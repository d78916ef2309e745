"""Exact's search on one core, with the tighter bounds on the other."""

import threading

import numpy as np
import pytest

from pncore.generators import planted_factions
from pncore.monitor import Monitor
from pncore.problem import Problem
from pncore.solvers import tuning
from pncore.solvers.anytime import background
from pncore.solvers.anytime.exact import search_guided
from pncore.solvers.anytime.scheduler import Scheduler
from pncore.solvers.runner import solve_problem, warm_up
from pncore.verify import violation
from tests.support.graphs import random_graph
from tests.support.plain_model import plain_optimum
from tests.support.searches import open_searches

PATIENCE = 60


@pytest.fixture
def counts_as_large(monkeypatch):
    """No tree, and the tighter bounds before HiGHS."""
    warm_up("exact")
    monkeypatch.setattr(tuning, "MANY_UNDECIDED", -1)
    monkeypatch.setattr(tuning, "LARGE_FOR_HIGHS", 0)
    monkeypatch.setattr(tuning, "WORK_BEFORE_GUIDANCE", 0)
    monkeypatch.setattr(tuning, "USUAL_WORK", 1e6)


class StopsBelow(Monitor):
    def __init__(self, bound):
        super().__init__()
        self._wanted = bound

    def report(self, **news):
        super().report(**news)
        if news.get("upper_bound", np.inf) < self._wanted:
            self.stop()


@pytest.mark.parametrize("seed", range(3))
def test_no_bound_on_the_way_is_below_the_optimum(counts_as_large, monkeypatch, seed):
    monkeypatch.setattr(tuning, "SEMIDEFINITE_STALL", (1, 1.0))
    problem, monitor = Problem(random_graph(seed, 28, 0.35, 0.2), 3 + seed, 2), Monitor()
    result = solve_problem(problem, "exact", monitor)
    best = plain_optimum(problem.graph, problem.p, problem.n)
    assert result.size == result.upper_bound == best
    assert all(step.size <= best <= step.upper_bound for step in monitor.history)


def test_the_tighter_bound_and_the_best_set_reach_the_monitor(counts_as_large):
    problem = Problem(planted_factions(600), 3, 2)
    refined = solve_problem(problem, "refine")
    monitor = StopsBelow(refined.upper_bound)
    result = solve_problem(problem, "exact", monitor)
    assert monitor.progress.stage == "Tightening the bound"
    assert refined.size <= result.size < result.upper_bound < refined.upper_bound
    assert monitor.history[-1][1:] == (result.size, result.upper_bound)
    assert np.array_equal(monitor.progress.members, result.members)


def test_stop_does_not_wait_for_the_second_core(counts_as_large, monkeypatch):
    monitor, released, threads = Monitor(), threading.Event(), []

    def endless(_):
        threads.append(threading.current_thread())
        monitor.stop()
        released.wait(PATIENCE)
        while True:
            yield np.inf

    monkeypatch.setattr(background, "ever_tighter_bounds", endless)
    result = solve_problem(Problem(planted_factions(600), 3, 2), "exact", monitor)
    assert result.interrupted and threads[0].is_alive()
    released.set()
    threads[0].join(PATIENCE)
    assert not threads[0].is_alive()


def test_a_lack_of_memory_costs_only_the_tighter_bound(counts_as_large, monkeypatch):
    def too_large(_):
        raise MemoryError

    monkeypatch.setattr(background, "ever_tighter_bounds", too_large)
    result = solve_problem(Problem(random_graph(0, 28, 0.35, 0.2), 3, 2), "exact")
    assert result.size == result.upper_bound == plain_optimum(result.graph, 3, 2)


def test_a_search_that_is_guided_badly_proves_nothing_false(counts_as_large):
    rng, gains = np.random.default_rng(0), 0
    for search, problem, best in open_searches(40):
        scheduler, before = Scheduler(search), search.incumbent.size
        search_guided(scheduler, rng.random(search.model.size))
        assert search.incumbent.size <= best <= search.incumbent.bound
        assert violation(problem, search.incumbent.members) is None
        gains += search.incumbent.size > before
    assert gains
