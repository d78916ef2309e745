"""A search that, among sets of one size, prefers the one with most of the previous members."""

from pncore.common.arrays import Mask
from pncore.solvers.model.incumbent import Incumbent
from pncore.solvers.model.merging import merge
from pncore.solvers.model.rows import Model
from pncore.solvers.model.search_state import SearchState

# What a merge costs: in Python, and in passes over the model.
_MERGE_WORK, _MERGE_PASSES = 100_000, 3


class PatientIncumbent(Incumbent):
    """While `among_ties` is set, a proven size does not end the search."""

    among_ties = False

    @property
    def solved(self) -> bool:
        return not self.among_ties and super().solved


class PreferringSearch(SearchState):
    """The choice `best` is as large as the incumbent, and keeps the most of `previous` so far."""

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
        self.work += _MERGE_WORK + _MERGE_PASSES * self.model.pass_work
        self.best = merge(self.model.rows, self.best, chosen, self._weight)
        self.incumbent.offer(self.members)
