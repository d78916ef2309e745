"""The searches for a better set within one frame of a timeline.

They use the solvers' simulated annealing and dives. A *dive* fixes nodes one batch at a time,
guided by the linear relaxation, until a valid set is left. Annealing gives the previous core's
members a small bonus, so that it changes no more than it must. Each set found is offered to the
search, which keeps the best.
"""

import numpy as np

from pncore.analysis.timeline.updating import tuning
from pncore.analysis.timeline.updating.branches import Branches, Leaf
from pncore.analysis.timeline.updating.preference import PreferringSearch, keep_most
from pncore.common.arrays import Mask
from pncore.solvers.exact.branch_and_bound import Tree
from pncore.solvers.local_search.annealing import Annealing, prefer, start_annealing
from pncore.solvers.local_search.cooling import cool
from pncore.solvers.local_search.diving import dive
from pncore.solvers.local_search.moves import Moves
from pncore.solvers.tuning import INTEGRALITY


class FrameMoves:
    """The moves that a `Tracker` can make in one frame. Their masks are over the model's nodes."""

    def __init__(self, search: PreferringSearch, branches: Branches, home: Leaf) -> None:
        """Prepare the moves. `home` is the leaf of the tree that holds the previous core."""
        self._search, self._branches, self._home = search, branches, home
        self._annealing = self._favouring_previous(tuning.SEARCH_BONUS)

    def repair(self, start: Mask, heated: Mask, passes: float) -> None:
        """Anneal from a nearly valid set, at full temperature only near the `heated` nodes."""
        scale = self._annealing.node["temperature_scale"]
        usual = scale.copy()
        scale[~self._near(heated)] *= tuning.FAR_TEMPERATURE
        self._anneal(start | self._search.model.forced, self._home, passes)
        scale[:] = usual

    def polish_best(self, passes: float) -> None:
        """Anneal from the best set so far, for this many passes over the model."""
        self._anneal(self._search.best, self._home, passes)

    def dive_near_best(self, until_work: float) -> None:
        """Dive until the search's work has reached this much. The last dive may go far beyond."""
        search, subproblem = self._search, self._branches.subproblem
        subproblem.restore(self._home.snapshot)
        moves = Moves(subproblem, exhaust=lambda _: False)
        while search.incumbent.goes_on() and search.work < until_work:
            moves.dive_near(search.best, tuning.STAYING_OUT)

    def search_leaves(self, work: float) -> None:
        """Search the leaves that may hold a larger set, by their gap divided by their visits."""
        search, branches = self._search, self._branches
        end = search.work + work
        while search.incumbent.goes_on() and search.work < end:
            cutoff = search.cutoff
            leaf = max(
                branches.leaves,
                key=lambda leaf: (
                    leaf.bound >= cutoff,
                    (leaf.bound - cutoff + 1) / (1 + leaf.visits),
                ),
            )
            if leaf.visits and branches.is_worth_splitting(leaf):
                branches.split(leaf)
            else:
                moves = (self._round, self._dive, self._round, self._branch)
                moves[leaf.visits % len(moves)](leaf)
                leaf.visits += 1
            branches.report()

    def keep_members(self, most_free: int) -> None:
        """Look for a set of the best size from which fewer of the previous members depart.

        If at most `most_free` nodes are in question, an integer program finds the best such set.
        """
        search = self._search
        if not search.departed.any():
            return
        search.incumbent.among_ties = True
        self._annealing = self._favouring_previous(tuning.TIE_BONUS)
        self._dive_in_nearer_leaves()
        free = self._in_question() if search.model.size > most_free else ~search.model.forced
        if np.count_nonzero(free) <= most_free:
            keep_most(search, free)
        else:
            runs = 1 + int(search.departed.sum()) // tuning.DEPARTURES_PER_RUN
            for run in range(min(runs, tuning.MOST_TIE_RUNS)):
                if search.departed.any() and search.incumbent.goes_on():
                    start = search.was_inside | search.model.forced if run % 2 else search.best
                    leaf = self._branches.leaf_of(search.model.members(start))
                    self._anneal(start, leaf, tuning.TIE_PASSES)
        search.incumbent.among_ties = False

    def _dive_in_nearer_leaves(self) -> None:
        """Many depart when the core moves to a distant leaf, so a tie nearer by is worth a dive."""
        search, dives = self._search, 0
        as_large = search.cutoff - 1
        losses = {
            leaf: np.sum(1 - leaf.snapshot.primal[search.was_inside])
            for leaf in self._branches.leaves
            if leaf.bound >= as_large or leaf.subtree
        }
        for leaf in sorted(losses, key=losses.__getitem__):
            saving = np.count_nonzero(search.departed) - losses[leaf]
            if saving < tuning.LEAST_SAVING or dives == tuning.MOST_TIE_DIVES:
                return
            if self._branches.bound(leaf, as_large) >= as_large:
                self._dive(leaf)
                dives += 1

    def _in_question(self) -> Mask:
        """The nodes on which the previous core, the best set and its leaf's relaxation disagree."""
        search = self._search
        primal = self._branches.leaf_of(search.members).snapshot.primal
        return (search.best != search.was_inside) | (np.abs(primal - search.best) > INTEGRALITY)

    def _round(self, leaf: Leaf) -> None:
        self._anneal(leaf.snapshot.primal > 0.5, leaf, tuning.POLISH_PASSES)

    def _dive(self, leaf: Leaf) -> None:
        subproblem = self._branches.subproblem
        subproblem.restore(leaf.snapshot)
        dive(subproblem, *tuning.DIVE)
        self._anneal(subproblem.rounded(), leaf, tuning.POLISH_PASSES)

    def _branch(self, leaf: Leaf) -> None:
        """Grow a subtree below a leaf. It is not kept, as its splits gain too little to last."""
        leaf.subtree = leaf.subtree or Tree(self._branches.subproblem, leaf.snapshot)
        leaf.bound = min(leaf.bound, leaf.subtree.grow(tuning.SLICE_WORK))

    def _anneal(self, start: Mask, leaf: Leaf, passes: float) -> None:
        work = max(passes * self._search.model.pass_work, tuning.LEAST_ANNEALING_WORK)
        cool(self._search, self._annealing, start, leaf.snapshot.row_dual, work)

    def _favouring_previous(self, bonus: float) -> Annealing:
        annealing = start_annealing(self._search.model, self._search.rng)
        prefer(annealing, self._search.was_inside.astype(np.int16), bonus)
        return annealing

    def _near(self, nodes: Mask) -> Mask:
        """Mark the nodes that are linked to `nodes` by a short chain of shared rows."""
        rows = self._search.model.rows
        for _ in range(tuning.NEAR_HOPS):
            if nodes.mean() > tuning.WIDESPREAD:
                return np.ones_like(nodes)
            met = rows.entries.degrees(nodes) + rows.columns.degrees(nodes)
            nodes = nodes | (met[0::2] + met[1::2] > 0)
        return nodes
