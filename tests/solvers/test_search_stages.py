"""Each stage behind Refine and Exact on its own, since on a small graph one hides the others."""

import random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pncore.monitor import Monitor
from pncore.solvers.exact.branch_and_bound import Tree
from pncore.solvers.exact.integer_program import solve_with_highs
from pncore.solvers.local_search.annealing import start_annealing
from pncore.solvers.local_search.cooling import cool
from pncore.solvers.model.incumbent import Incumbent
from pncore.solvers.model.merging import merge
from pncore.solvers.model.subproblem import Subproblem
from pncore.verify import violation
from tests.support.problems import optimum, problems
from tests.support.searches import model_of, open_searches, valid_choices

CONNECTED_OR_NOT = pytest.mark.parametrize("connected", [False, True])


@CONNECTED_OR_NOT
@given(st.data())
def test_the_reductions_keep_an_optimum_and_admit_nothing_invalid(connected, data):
    problem = data.draw(problems(least_kept=int(connected)))
    incumbent = Incumbent(problem, problem.graph.node_count, Monitor(), connected)
    if (model := model_of(problem, connected)) is not None:
        for members in map(model.members, valid_choices(model)):
            assert violation(problem, members) is None
            incumbent.offer(members)
    assert incumbent.size == optimum(problem, connected)


def test_the_relaxation_bounds_the_optimum_wherever_it_stops():
    for search, _, best in open_searches(100):
        subproblem = Subproblem(search)
        bounds = [search.model.offset + subproblem.bound(steps) for steps in (1, 1, 2, 5, 20, 100)]
        assert not best or min(bounds) >= best - 1e-6


@CONNECTED_OR_NOT
@pytest.mark.parametrize("memory", [0, 10**8])
def test_branching_alone_equals_enumeration(connected, memory):
    for search, problem, best in open_searches(100, connected):
        subproblem = Subproblem(search)
        tree = Tree(subproblem, subproblem.save(), memory)
        while search.incumbent.goes_on():
            search.tighten(tree.grow(1))
            assert search.incumbent.size <= best <= search.incumbent.bound
        assert search.incumbent.size == best
        assert violation(problem, search.incumbent.members) is None


@pytest.mark.slow
@CONNECTED_OR_NOT
def test_highs_alone_equals_enumeration(connected):
    for search, _, best in open_searches(10, connected):
        solve_with_highs(search, search.model.forced.astype(int))
        assert (search.incumbent.size, search.incumbent.bound) == (best, best)


def test_annealing_keeps_its_counts_exact_and_offers_only_valid_sets():
    for search, problem, _ in open_searches(50):
        rows, state = search.model.rows, start_annealing(search.model, search.rng)
        cool(search, state, np.ones(search.model.size, bool), np.zeros(len(rows.owner)), work=1e5)
        inside = state.node["inside"]
        slack = rows.allowance - rows.offenders(inside)
        assert np.array_equal(state.row["slack"], slack)
        assert state.tally.broken == np.count_nonzero(inside[rows.owner] & (slack < 0))
        assert violation(problem, search.incumbent.members) is None


def test_a_merge_is_valid_and_no_smaller_than_either_choice():
    rng, gains = random.Random(0), 0
    for search, _, _ in open_searches(25):
        choices = valid_choices(search.model)
        for _ in range(10 if choices else 0):
            old, new = rng.choice(choices), rng.choice(choices)
            merged = merge(search.model.rows, old, new)
            assert search.model.accepts(merged)
            assert merged.sum() >= max(old.sum(), new.sum())
            gains += merged.sum() > max(old.sum(), new.sum())
    assert gains
