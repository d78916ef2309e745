"""The cycle cuts and the semidefinite bound, against enumeration."""

import itertools
from fractions import Fraction

import numpy as np
import pytest
from scipy import sparse

from pncore.solvers import tuning
from pncore.solvers.lifted.cycles import violated_cycles
from pncore.solvers.lifted.inequalities import Lifting
from pncore.solvers.lifted.linear import LinearProgram
from pncore.solvers.lifted.semidefinite import Semidefinite, certified_bound
from pncore.solvers.lifted.tightening import ever_tighter_bounds, with_cycle_cuts, with_vectors
from pncore.solvers.model.propagation import IN, OPEN, OUT
from pncore.solvers.model.subproblem import Subproblem
from tests.support.graphs import random_graph
from tests.support.plain_model import plain_optimum
from tests.support.searches import open_searches, search_of, valid_choices


@pytest.fixture(autouse=True)
def short_rounds(monkeypatch):
    for name in ("LINEAR_STEPS", "SEMIDEFINITE_STEPS", "CERTIFICATE_SWEEPS"):
        monkeypatch.setattr(tuning, name, 20)
    monkeypatch.setattr(tuning, "ROUNDS_PER_CERTIFICATE", 1)


def program_of(model, status=None):
    status = model.forced * IN if status is None else status
    return LinearProgram(model, status, np.full(model.size, 0.5), seed=0)


def points_of(lifting, choices):
    """One column for each choice, with the products worked out afresh."""
    x = np.array(choices, dtype=int).reshape(-1, lifting.size).T
    return np.vstack((x, x[lifting.first] * x[lifting.second]))


def all_signs(count):
    return np.array(list(itertools.product([-1, 1], repeat=count)))


def test_every_cycle_cut_holds_for_every_set_and_cuts_off_its_point():
    rng, lengths = np.random.default_rng(0), set()
    for search, _, _ in open_searches(40):
        lifting = Lifting(search.model)
        point = lifting.point(rng.uniform(0.42, 0.58, lifting.size))
        cycles = violated_cycles(lifting, point, rng.random(len(lifting.hostile)) < 0.8, rng)
        cuts = lifting.cycle_cuts(cycles)
        every_set = points_of(lifting, all_signs(lifting.size) > 0)
        assert (cuts.matrix @ every_set <= cuts.limit[:, None]).all()
        assert (cuts.excess(point) > 0).all()
        lengths |= set((cycles >= 0).sum(axis=1))
    assert lengths == {2, 3, 4}


def test_the_lifted_rules_admit_just_the_valid_choices():
    for search, _, _ in open_searches(10):
        model, lifting = search.model, Lifting(search.model)
        choices = (all_signs(model.size) > 0) | model.forced
        admitted = (lifting.model_rows.matrix @ points_of(lifting, choices) <= 0).all(axis=0)
        assert admitted.tolist() == [model.accepts(chosen) for chosen in choices]


@pytest.mark.parametrize("vectors", [0, 4, 4000])
def test_every_row_and_every_bound_holds_for_every_valid_choice(monkeypatch, vectors):
    monkeypatch.setattr(tuning, "MOST_VECTORS", vectors)
    rng, checked = np.random.default_rng(vectors), 0
    for search, _, _ in open_searches(20):
        model = search.model
        fixed = rng.choice([OPEN, IN, OUT], model.size, p=[0.9, 0.03, 0.07])
        status = np.where(model.forced, IN, fixed)
        choices = [c for c in valid_choices(model) if not (np.where(c, OUT, IN) == status).any()]
        if not choices:
            continue
        program, checked = program_of(model, status), checked + 1
        points, best = points_of(program.lifting, choices), max(map(np.sum, choices))
        linear = itertools.islice(with_cycle_cuts(program), 4)
        for bound in itertools.chain(linear, first_certificates(program, 3)):
            assert bound >= best
            assert (program.rows.matrix @ points <= program.rows.limit[:, None]).all()
    assert checked >= 10


def first_certificates(program, count):
    """With no bound to beat, so that none of them is hidden behind a better one."""
    relaxation = Semidefinite(program)
    for _ in range(count):
        program.add_model_rows()
        program.renew_cuts()
        relaxation.improve(20)
        yield relaxation.bound(np.inf)


@pytest.mark.parametrize("scale", [1e-3, 1, 1e14])
def test_any_duals_at_all_give_sound_bounds(scale):
    rng, certified = np.random.default_rng(0), 0
    for search, _, best in open_searches(15):
        program = program_of(search.model)
        next(with_vectors(program, np.inf))
        relaxation = Semidefinite(program)
        program.dual = scale * rng.random(len(program.dual)) ** 8
        bounds = program.bound(), relaxation.bound(np.inf)
        assert not best or search.model.offset + min(bounds) >= best
        certified += np.isfinite(bounds[1])
    assert certified


def test_the_quadratic_form_equals_the_costs_at_every_set():
    rng = np.random.default_rng(0)
    for search, _, _ in open_searches(10):
        program = program_of(search.model)
        list(itertools.islice(with_cycle_cuts(program), 2))
        relaxation = Semidefinite(program)
        variables, signs = relaxation._own_variables(), all_signs(search.model.size)
        costs = rng.normal(size=len(variables))
        offset, form = relaxation._in_signs(costs)
        s = np.column_stack((signs[:, relaxation._nodes], np.ones(len(signs))))
        expected = costs @ points_of(program.lifting, signs > 0)[variables]
        assert np.allclose(offset + ((s @ form) * s).sum(axis=1), expected)
        assert (form != form.T).nnz == 0 and not form.diagonal().any()


def test_each_stage_tightens_the_last_and_none_passes_the_optimum():
    gains = []
    for seed in range(4):
        graph, p, n = random_graph(seed, 30, 0.45, 0.2), 6 + seed % 2, 2
        search = search_of(graph, p, n)
        plain = Subproblem(search).bound(2000)
        with_cuts = min(with_cycle_cuts(program_of(search.model)))
        with_both = min(itertools.islice(ever_tighter_bounds(program_of(search.model)), 80))
        assert plain > with_cuts >= with_both >= plain_optimum(graph, p, n) - search.model.offset
        gains.append(with_cuts - with_both)
    assert max(gains) > 0


def test_a_certificate_bounds_its_form_and_a_short_diagonal_is_refused():
    rng = np.random.default_rng(0)
    for size in range(2, 10):
        form = np.triu(rng.normal(size=(size, size)), 1)
        form, signs = form + form.T, all_signs(size)
        top, matrix = np.linalg.eigvalsh(form)[-1], sparse.csr_array(form)
        greatest = ((signs @ form) * signs).sum(axis=1).max()
        assert greatest <= certified_bound(matrix, np.full(size, top + 1e-9)) < np.inf
        assert certified_bound(matrix, np.full(size, top - 1e-9)) == np.inf


def test_a_certificate_that_only_rounding_lets_through_is_still_a_bound():
    """The form is greatest with all signs equal, where it is the sum of its entries."""
    rng, saved_by_the_margin = np.random.default_rng(0), 0
    for _ in range(300):
        form = np.triu(rng.random((8, 8)), 1)
        form += form.T
        greatest, diagonal = sum(map(Fraction, form.ravel())), form.sum(axis=1)
        if (bound := certified_bound(sparse.csr_array(form), diagonal)) < np.inf:
            assert Fraction(bound) >= greatest
            saved_by_the_margin += Fraction(diagonal.sum()) < greatest
    assert saved_by_the_margin


@pytest.mark.parametrize("bad", [np.nan, np.inf])
def test_numbers_that_are_not_finite_certify_nothing(bad):
    pair = np.array([[0.0, 1.0], [1.0, 0.0]])
    assert certified_bound(sparse.csr_array(pair), np.array([2.0, bad])) == np.inf
    assert certified_bound(sparse.csr_array(np.where(pair, bad, 0)), np.full(2, 2.0)) == np.inf
