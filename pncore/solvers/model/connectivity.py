"""Connectivity cuts: rows that are added to the model when a choice falls apart.

The model does not demand that a set be connected, since that would take exponentially many rows.
Instead, each disconnected choice that the search meets gives a few. A member of a stray part needs
one of that part's friends outside it, or else no path leads from it to the query.
"""

import numpy as np

from pncore.common.arrays import Ints, Mask
from pncore.measures import components
from pncore.problem import Problem
from pncore.solvers import tuning
from pncore.solvers.model.paths import bridge, reached
from pncore.solvers.model.rows import Cut, Model


class ConnectivityCuts:
    """The cuts that one search has found, and what it needs to repair a disconnected choice.

    `cuts` rules out the disconnected choices seen so far. `disconnected` is the last of them that
    would beat the incumbent if a bridge joined its parts, or None.
    """

    def __init__(self, problem: Problem, model: Model) -> None:
        self._problem, self._model = problem, model
        self.cuts: list[Cut] = []
        self._known: set[tuple[int, bytes]] = set()
        self.disconnected: Mask | None = None
        self._far_end = 0

    def learn(self, chosen: Mask, beaten: int) -> None:
        """Add the cuts that a choice violates. Only sets above `beaten` nodes are still sought."""
        graph, keep, members = self._problem.graph, self._problem.keep, self._model.members(chosen)
        main = reached(graph.positive, keep[:1], members)
        if np.array_equal(main, members):
            return
        part = np.where(main, 0, components(graph.positive, members & ~main) + 1)
        whole = bool(main[list(keep)].all())
        for owner, listed in self._separate(chosen, part, spare_main=whole and main.sum() > beaten):
            if (key := (owner, listed.tobytes())) not in self._known:
                self._known.add(key)
                self.cuts.append((owner, listed))
        largest = members & (part == np.bincount(part[members]).argmax())
        if members.sum() > beaten and not (whole and (largest & main).any()):
            self.disconnected = chosen
            hub_score = graph.positive.degrees() / (1 + graph.negative.degrees())
            self._far_end = int(np.argmax(np.where(largest, hub_score, 0)))

    def reconnect(self, rng: np.random.Generator) -> Mask:
        """Return nodes that tie the kept nodes to the largest part of the disconnected choice."""
        assert self.disconnected is not None
        graph, model = self._problem.graph, self._model
        possible = model.members(np.ones(model.size, dtype=np.bool_))
        ends = (*self._problem.keep, self._far_end)
        noise = rng.lognormal(sigma=tuning.BRIDGE_NOISE, size=graph.node_count)
        return bridge(graph, ends, model.members(self.disconnected), possible, noise)[model.nodes]

    def _separate(self, chosen: Mask, part: Ints, spare_main: bool) -> list[Cut]:
        """Return cuts that say that each part's members need one of the part's friends outside it.

        That holds in every connected set that does not lie within the part. `part` numbers the
        components, with 0 for the query's, which gets no cut if `spare_main` is true.
        """
        model, absent = self._model, np.flatnonzero(~chosen)
        ends, friends = self._problem.graph.positive.matrix()[model.nodes[absent]].nonzero()
        touching = model.members(chosen)[friends]
        pairs = np.unique(part[friends[touching]] * model.size + absent[ends[touching]])
        touched, border = np.divmod(pairs, model.size)

        # Forced nodes come first, since the cut of one says all that there is to say of its part.
        inside = np.flatnonzero(chosen)
        inside = inside[np.lexsort((~model.forced[inside], part[model.nodes[inside]]))]
        numbers, starts = np.unique(part[model.nodes[inside]], return_index=True)
        cuts: list[Cut] = []
        for number, owners in zip(
            numbers[: tuning.MOST_PARTS], np.split(inside, starts[1:]), strict=False
        ):
            if number > 0 or not spare_main:
                listed = border[slice(*np.searchsorted(touched, (number, number + 1)))]
                most = 1 if model.forced[owners[0]] else tuning.CUTS_PER_PART
                cuts += [(int(owner), listed) for owner in owners[:most]]
        return cuts
