"""The state that all stages of one search have in common.

The local search and the tree work on choices in the model, while the incumbent is a set of the
graph's nodes. `SearchState` translates sets and bounds from the one to the other.
"""

import math

import numpy as np

from pncore.common.arrays import Mask
from pncore.solvers.model.connectivity import ConnectivityCuts
from pncore.solvers.model.incumbent import Incumbent
from pncore.solvers.model.merging import merge
from pncore.solvers.model.rows import Model

# Far above the rounding errors in a bound, and far below one node.
TOLERANCE = 1e-4


class SearchState:
    """One search's model, incumbent, cuts, random numbers and count of work.

    Work is counted in visits to an edge, or their equal, so that a budget ends a run at the same
    point on every machine.
    """

    def __init__(self, incumbent: Incumbent, model: Model) -> None:
        self.incumbent, self.model = incumbent, model
        self.rng = np.random.default_rng(incumbent.problem.seed)
        self.work = 0
        self.connectivity = ConnectivityCuts(incumbent.problem, model)
        self.cuts = self.connectivity.cuts
        self._offset = model.offset
        self.tighten(model.size)
        start = incumbent.members[model.nodes] | model.forced
        if model.accepts(start):
            incumbent.offer(model.members(start))

    @property
    def best_choice(self) -> Mask | None:
        """The best set so far, as a choice."""
        return self.incumbent.members[self.model.nodes] if self.incumbent.size else None

    @property
    def cutoff(self) -> float:
        """The value below which a bound shows that no choice beats the incumbent."""
        return max(self.incumbent.size, self.incumbent.problem.p) + 1 - self._offset - TOLERANCE

    def tighten(self, bound: float) -> None:
        """Take a proof that no choice which beats the best so far is larger than `bound`."""
        bound = min(bound, self.model.size)
        self.incumbent.tighten(
            0 if bound < self.cutoff else self._offset + math.floor(bound + TOLERANCE)
        )

    def claim(self, bound: float, source: str) -> None:
        """Take another solver's bound as `tighten` does, until a larger valid set refutes it."""
        if bound < self.cutoff:
            self.tighten(bound)
        else:
            self.incumbent.claim(self._offset + math.floor(bound + TOLERANCE), source)

    def offer(self, chosen: Mask) -> None:
        """Take a valid choice, and its best mixture with the incumbent."""
        incumbent, model, best_choice = self.incumbent, self.model, self.best_choice
        self.work += 100_000 + 5 * model.pass_work
        incumbent.offer(model.members(chosen))
        if best_choice is not None:
            incumbent.offer(model.members(merge(model.rows, best_choice, chosen)))
        self.examine(chosen)

    def accepts(self, chosen: Mask) -> bool:
        self.work += 50_000 + 4 * self.model.pass_work
        return self.model.accepts(chosen)

    def examine(self, chosen: Mask) -> None:
        """If the set must be connected, learn from the way in which a choice falls apart."""
        incumbent = self.incumbent
        if incumbent.connected and not incumbent.solved:
            self.work += 500_000 + 20 * incumbent.problem.graph.edge_count
            self.connectivity.learn(chosen, incumbent.size)
