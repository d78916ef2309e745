"""The one wrapper around HiGHS, the solver for integer programs.

`solve` builds the model, sets the start, heeds a stop and reads the bound. It runs in the calling
process, where HiGHS notices a stop only now and then, so it suits programs that are small or have a
limit. `highs_process.run_highs` runs it in a child process, which can be ended at any moment.

This module imports nothing of pncore, which keeps the start of that process short.
"""

import math
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Vector = NDArray[Any]

# For an objective with whole values, a gap below 1 is none.
WHOLE_OBJECTIVE: dict[str, object] = {"mip_rel_gap": 0.0, "mip_abs_gap": 0.9}
# HiGHS has tolerances, so its bound is loosened by this much before it is rounded.
BOUND_MARGIN = 0.01


class HighsOutcome(NamedTuple):
    """How a run of HiGHS ended."""

    values: Vector | None  # the best solution, if there is one
    bound: float  # the dual bound on the objective; infinite if there is none
    status: str  # in HiGHS's words, such as "Optimal" or "Infeasible"


def solve(
    rows: tuple[Vector, Vector, Vector],
    *,
    upper: Vector,
    lower: Vector | float = 0.0,
    floor: Vector | float = -math.inf,
    limit: Vector | float = math.inf,
    objective: Vector | float = 1.0,
    maximise: bool = False,
    guess: Vector | None = None,
    options: Mapping[str, object] = WHOLE_OBJECTIVE,
    stopped: Callable[[], bool] = lambda: False,
    report: Callable[[str, Any], None] | None = None,
) -> HighsOutcome:
    """Optimise objective · x over whole x, with lower ≤ x ≤ upper and floor ≤ rows · x ≤ limit.

    `rows` holds a CSR matrix's `indptr`, `indices` and `data`, and `guess` is a solution to start
    from. The run ends early once `stopped` returns True. `report` is called with "solution" and
    each better solution, and with "bound" and each new finite bound.
    """
    import highspy  # Slow to import, and seldom needed.

    highs: Any = highspy.Highs()
    for option in {"output_flag": False, **options}.items():
        highs.setOptionValue(*option)
    (indptr, _, data), size = rows, len(upper)
    columns, count = np.arange(size, dtype=np.int32), len(indptr) - 1
    highs.addVars(size, np.full(size, lower), upper)
    highs.changeColsIntegrality(size, columns, np.ones(size, dtype=np.uint8))
    highs.changeColsCost(size, columns, np.full(size, objective, dtype=np.float64))
    if maximise:
        highs.changeObjectiveSense(highspy.ObjSense.kMaximize)
    highs.addRows(count, np.full(count, floor), np.full(count, limit), len(data), *rows)
    if guess is not None:
        highs.setSolution(size, columns, guess.astype(np.float64))
    bound = math.nan

    def check_in(event: Any) -> None:
        nonlocal bound
        if report and math.isfinite(new := event.data_out.mip_dual_bound) and new != bound:
            report("bound", bound := new)
        event.interrupt(stopped())

    highs.cbMipInterrupt += check_in
    if report:
        highs.cbMipImprovingSolution += lambda event: report(
            "solution", np.array(event.data_out.mip_solution)
        )
    highs.run()
    solution, status = highs.getSolution(), highs.modelStatusToString(highs.getModelStatus())
    values = np.array(solution.col_value) if solution.value_valid else None
    return HighsOutcome(values, highs.getInfo().mip_dual_bound, status)
