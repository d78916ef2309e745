"""What the stages of a search share: the model, the standing, the cuts and the count of work."""

import math

import numpy as np

from pncore.arrays import Mask
from pncore.solvers.connection import Connection
from pncore.solvers.merging import merge
from pncore.solvers.model import Model
from pncore.solvers.standing import Standing

# Far above the rounding errors in a bound, and far below one node.
TOLERANCE = 1e-4


class Search:
    """Speaks of choices in the model, and keeps the standing, which speaks of the graph, in step.

    Work is counted in visits to an edge, or their equal, so that a budget ends a run at the same
    point on every machine.
    """

    def __init__(self, standing: Standing, model: Model) -> None:
        self.standing, self.model = standing, model
        self.rng = np.random.default_rng(standing.problem.seed)
        self.work = 0
        self.connection = Connection(standing.problem, model)
        self.cuts = self.connection.cuts
        self._base = model.base
        self.limit(model.size)
        start = standing.members[model.nodes] | model.forced
        if model.accepts(start):
            standing.offer(model.members(start))

    @property
    def incumbent(self) -> Mask | None:
        """The best set so far, as a choice."""
        return self.standing.members[self.model.nodes] if self.standing.size else None

    @property
    def enough(self) -> float:
        """A bound below this shows that there is nothing better to find."""
        return max(self.standing.size, self.standing.problem.p) + 1 - self._base - TOLERANCE

    def limit(self, bound: float) -> None:
        """Take a proof that no choice which beats the best so far is larger than `bound`."""
        self.standing.limit(
            0 if bound < self.enough else self._base + math.floor(bound + TOLERANCE)
        )

    def offer(self, chosen: Mask) -> None:
        """Take a valid choice, and its best mixture with the incumbent."""
        standing, model, incumbent = self.standing, self.model, self.incumbent
        self.work += 600_000 + 20 * model.extent
        standing.offer(model.members(chosen))
        if incumbent is not None:
            standing.offer(model.members(merge(model.rules, incumbent, chosen)))
        self.examine(chosen)

    def accepts(self, chosen: Mask) -> bool:
        self.work += 50_000 + 4 * self.model.extent
        return self.model.accepts(chosen)

    def examine(self, chosen: Mask) -> None:
        """If the set must be connected, learn from the way in which a choice falls apart."""
        standing = self.standing
        if standing.connected and not standing.answered:
            self.work += 500_000 + 20 * standing.problem.graph.edge_count
            self.connection.learn(chosen, standing.size)
