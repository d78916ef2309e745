"""A proof reports as it goes, stops when told, and leaves no solver behind."""

import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest

from pncore.generators import planted_factions
from pncore.monitor import Monitor
from pncore.problem import Problem
from pncore.solvers.runner import solve_problem

# Far too hard to prove, and too large for our own branching, so that HiGHS starts at once.
HARD = "planted_factions(3000), 4, 2, effort=0.01"
PATIENCE = 60


def hard_problem(**options):
    return Problem(planted_factions(3000), 4, 2, effort=0.01, **options)


def workers(parent=None):
    children = psutil.Process(parent).children()
    return [child for child in children if "highs_worker" in command_of(child)]


def command_of(process):
    try:
        return " ".join(process.cmdline())
    except psutil.Error:
        return ""


def wait_for(condition):
    deadline = time.monotonic() + PATIENCE
    while not (value := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return value


@pytest.fixture
def running_proof():
    monitor = Monitor()
    with ThreadPoolExecutor(1) as pool:
        try:
            yield monitor, pool.submit(solve_problem, hard_problem(), "exact", monitor)
        finally:
            monitor.stop()


def test_stop_keeps_the_best_so_far_and_leaves_nothing_running(running_proof):
    monitor, proof = running_proof
    (worker,) = wait_for(workers)
    seen = monitor.progress
    monitor.stop()
    result = proof.result(PATIENCE)
    assert not worker.is_running()
    assert result.interrupted
    assert 0 < seen.size <= result.size < result.upper_bound <= seen.upper_bound


def test_a_time_limit_ends_the_proof_and_claims_nothing():
    result = solve_problem(hard_problem(time_limit=1.0), "exact")
    assert result.interrupted and result.size and not result.optimal
    assert not workers()


def test_a_solver_that_dies_costs_only_the_proof(running_proof):
    _, proof = running_proof
    with pytest.warns(RuntimeWarning, match="HiGHS gave up"):
        wait_for(workers)[0].kill()
        result = proof.result(PATIENCE)
    assert result.interrupted and result.size and not result.optimal


@pytest.mark.slow
def test_the_solver_dies_with_a_script_that_has_no_main_guard(tmp_path):
    script = tmp_path / "unguarded.py"
    script.write_text(
        "from pncore.generators import planted_factions\n"
        "from pncore.solvers.runner import solve\n"
        f"solve({HARD}, algorithm='exact')\n"
    )
    with subprocess.Popen([sys.executable, script]) as parent:
        try:
            (worker,) = wait_for(lambda: workers(parent.pid))
            wait_for(lambda: worker.cpu_times().user > 0.7)  # by now it is deep in the solve
        finally:
            parent.kill()
    wait_for(lambda: "highs_worker" not in command_of(worker))
