"""Break ties exactly, with a small integer program."""

import numpy as np
from scipy import sparse

from pncore.analysis.timeline.updating import tuning
from pncore.analysis.timeline.updating.preference import PreferringSearch
from pncore.common.arrays import Mask
from pncore.solvers.exact import highs
from pncore.solvers.exact.integer_program import constraints

# The heuristics that solve programs of their own take most of the time, and the start is good.
_OPTIONS = {
    "mip_rel_gap": 0.0,
    "mip_max_nodes": tuning.TIE_PROGRAM_BRANCHES,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_heuristic_run_feasibility_jump": False,
}


def keep_most(search: PreferringSearch, free: Mask) -> None:
    """Offer the choice with the best size and most previous members, moving only `free` nodes.

    The program is small and its tree is capped, so HiGHS can run in this process.
    """
    model, nodes = search.model, np.flatnonzero(free & ~search.model.forced)
    rows, limit = constraints(model.rows, model.size)
    chosen = search.best.copy()
    chosen[nodes] = False
    limit, rows = limit - rows @ chosen.astype(float), rows[:, nodes]
    # A last row keeps the size from falling.
    rows = sparse.vstack((rows, np.ones((1, len(nodes)))), format="csr")
    values, _, _ = highs.solve(
        (rows.indptr, rows.indices, rows.data),
        upper=np.ones(len(nodes)),
        floor=np.append(np.full(len(limit), -np.inf), search.best[nodes].sum()),
        limit=np.append(limit, np.inf),
        objective=-1.0 * search.was_inside[nodes],
        guess=search.best[nodes],
        options=_OPTIONS,
        stopped=lambda: search.incumbent.monitor.stopped,
    )
    if values is not None:
        chosen[nodes] = values > 0.5
        if model.accepts(chosen):
            search.offer(chosen)
