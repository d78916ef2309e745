"""Give the model to HiGHS as an integer program, and check what comes back.

HiGHS starts from the incumbent. Each of its solutions is verified before it counts, and its bounds
are withdrawn if a verified set contradicts them. For a connected set it runs again with new cuts
for as long as its optimum falls apart.
"""

import contextlib
import warnings
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from scipy import sparse

from pncore.common.arrays import Floats, Ints
from pncore.solvers.exact.highs import BOUND_MARGIN, WHOLE_OBJECTIVE
from pncore.solvers.exact.highs_process import run_highs
from pncore.solvers.model.propagation import IN, OUT
from pncore.solvers.model.rows import Rows
from pncore.solvers.model.search_state import SearchState

# Presolve is where such solvers most often go wrong, so a second attempt does without.
_ATTEMPTS = (WHOLE_OBJECTIVE, WHOLE_OBJECTIVE | {"presolve": "off"})
_SOURCE = "HiGHS"


class _ContradictionError(Exception):
    """HiGHS said something that a verified choice shows to be false."""


def solve_with_highs(
    search: SearchState, status: Ints, meanwhile: Callable[[], None] | None = None
) -> None:
    """Close the gap, unless stopped. `status` holds for every choice that beats the incumbent.

    `meanwhile` does a little other work each time that it is called.
    """
    incumbent, attempts, ending = search.incumbent, list(_ATTEMPTS), ""
    while attempts and incumbent.goes_on():
        cuts = len(search.cuts)
        try:
            ending = _listen(search, _task(search, status, attempts[0]), meanwhile)
        except _ContradictionError as error:
            incumbent.retract(_SOURCE)
            ending = str(error)
            del attempts[0]
            continue
        # With new cuts, the optimum that HiGHS found was not connected, and it must try again.
        if len(search.cuts) == cuts or ending != "Optimal":
            break
    if incumbent.goes_on():
        warnings.warn(f"HiGHS gave up before a proof: {ending}.", RuntimeWarning, stacklevel=2)
        incumbent.interrupted = True


def _listen(search: SearchState, task: dict[str, Any], meanwhile: Callable[[], None] | None) -> str:
    """Take the solutions and bounds of one run, each checked first. Returns how it ended."""
    cutoff, offset, incumbent = search.cutoff, search.model.offset, search.incumbent
    starts = (task["guess"], task["lower"])
    verified = max((x.sum() for x in starts if _is_feasible(task, x)), default=-np.inf)
    ending = ""
    with contextlib.closing(run_highs(task, incumbent.goes_on, meanwhile)) as messages:
        for kind, value in messages:
            # The task leaves out no valid set that reaches the cutoff which it began with.
            if incumbent.size - offset >= cutoff:
                verified = max(verified, incumbent.size - offset)
            if kind == "solution":
                if not search.accepts(chosen := value > 0.5):
                    raise _ContradictionError("its solution is not a valid set")
                verified = max(verified, chosen.sum())
                search.offer(chosen)
            elif kind == "bound":
                if not value + BOUND_MARGIN >= verified:
                    raise _ContradictionError("it ruled out a set that is verified to be valid")
                search.claim(min(value, search.model.size) + BOUND_MARGIN, _SOURCE)
            else:
                ending = value
    return ending


def _is_feasible(task: dict[str, Any], values: Floats | None) -> bool:
    """Return whether `values`, which must lie within the task's ranges, satisfy its rows."""
    if values is None:
        return False
    indptr, indices, data = task["rows"]
    matrix = sparse.csr_array((data, indices, indptr), shape=(len(task["limit"]), len(values)))
    return bool((matrix @ values <= task["limit"]).all())


def _task(search: SearchState, status: Ints, options: Mapping[str, object]) -> dict[str, Any]:
    model, best_choice = search.model, search.best_choice
    lower, upper = status == IN, status != OUT
    if best_choice is not None:
        # The incumbent must stay feasible to serve as the start.
        best_choice = best_choice | model.forced
        lower, upper = lower & best_choice, upper | best_choice
    rows = model.rows.with_cuts(search.cuts) if search.cuts else model.rows
    matrix, limit = constraints(rows, model.size)
    return {
        "lower": (lower | model.forced).astype(np.float64),
        "upper": upper.astype(np.float64),
        "rows": (matrix.indptr, matrix.indices, matrix.data),
        "limit": limit,
        "guess": None if best_choice is None else best_choice.astype(np.float64),
        "options": options,
    }


def constraints(rows: Rows, size: int) -> tuple[sparse.csr_array, Floats]:
    """Return the matrix and the limits of the linear form of all rows that can break.

    With *excess* for a row's length less its allowance, that is offenders + excess · owner ≤
    length.
    """
    length = rows.entries.degrees()
    excess = length - rows.allowance
    signs = np.repeat(np.where(rows.hostile, 1.0, -1.0), length)
    shape = (len(length), size)
    listed = sparse.csr_array((signs, rows.entries.indices, rows.entries.indptr), shape)
    owned = sparse.csr_array((1.0 * excess, rows.owner, np.arange(len(length) + 1)), shape)
    breakable, limit = np.flatnonzero(excess > 0), np.where(rows.hostile, length, 0.0)
    return (listed + owned)[breakable], limit[breakable]
