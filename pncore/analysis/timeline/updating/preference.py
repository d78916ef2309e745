"""Among equally large cores, prefer the one that keeps most of the previous frame's members.

Without this, a timeline would report a mere tie as departures and arrivals. Size always comes
first. `PreferringSearch` applies the preference to every set that a heuristic finds, and
`keep_most` settles it with an integer program where few nodes are in question.
"""

import numpy as np
from scipy import sparse

from pncore.analysis.timeline.updating import tuning
from pncore.common.arrays import Mask
from pncore.solvers.exact import highs
from pncore.solvers.exact.integer_program import constraints
from pncore.solvers.model.incumbent import Incumbent
from pncore.solvers.model.merging import merge
from pncore.solvers.model.rows import Model
from pncore.solvers.model.search_state import SearchState

# The heuristics that solve programs of their own take most of the time, and the start is good.
_OPTIONS = {
    "mip_rel_gap": 0.0,
    "mip_max_nodes": tuning.TIE_PROGRAM_BRANCHES,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_heuristic_run_feasibility_jump": False,
}

# What a merge costs: in Python, and in passes over the model.
_MERGE_WORK, _MERGE_PASSES = 100_000, 3


class PatientIncumbent(Incumbent):
    """An incumbent whose proven size does not end the search while `among_ties` is set."""

    among_ties = False

    @property
    def solved(self) -> bool:
        return not self.among_ties and super().solved


class PreferringSearch(SearchState):
    """The state of a search that ranks sets by size, and then by their members from `previous`.

    `best` marks the best set so far and `was_inside` the previous core, both over the model's
    nodes.
    """

    incumbent: PatientIncumbent

    def __init__(self, incumbent: PatientIncumbent, model: Model, previous: Mask) -> None:
        super().__init__(incumbent, model)
        self.was_inside = previous[model.nodes]
        # One more node outweighs all the previous members together.
        self._weight = model.size + 1.0 + self.was_inside
        # The forced nodes can join any valid set, and are one by themselves.
        self.best = incumbent.members[model.nodes] | model.forced

    @property
    def best_choice(self) -> Mask | None:
        return self.best if self.incumbent.size else None

    @property
    def members(self) -> Mask:
        return self.model.members(self.best)

    @property
    def departed(self) -> Mask:
        return self.was_inside & ~self.best

    def offer(self, chosen: Mask) -> None:
        """Merge a valid set into `best`, taking the better of the two wherever they are
        independent.
        """
        self.work += _MERGE_WORK + _MERGE_PASSES * self.model.pass_work
        self.best = merge(self.model.rows, self.best, chosen, self._weight)
        self.incumbent.offer(self.members)


def keep_most(search: PreferringSearch, free: Mask) -> None:
    """Solve for the set that keeps most previous members and is no smaller than the best one.

    Only the `free` nodes may move. The program is small and its tree is capped, so it ends soon.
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
