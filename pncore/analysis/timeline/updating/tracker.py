"""Update a core as its network changes from frame to frame.

If no edge changed inside the p-core, the previous answer stands. Otherwise the frame gets a
budget of work that grows with the share of edges that changed, and goes through these stages.

1. Simulated annealing repairs the previous core.
2. The branch-and-bound tree of the previous frame is bounded again.
3. The rest of the budget goes into the search for a larger set: in the tree's leaves and with
   Refine's own moves, or by dives if the model is too large for a tree.
4. Among the sets of the best size, one is sought that keeps most of the previous members.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from pncore.analysis.timeline.frames import Edges
from pncore.analysis.timeline.updating import tuning
from pncore.analysis.timeline.updating.branches import Branches
from pncore.analysis.timeline.updating.moves import FrameMoves
from pncore.analysis.timeline.updating.preference import PatientIncumbent, PreferringSearch
from pncore.common.arrays import Mask
from pncore.monitor import Monitor
from pncore.problem import Problem
from pncore.solvers.anytime.exact import prove
from pncore.solvers.anytime.refine import usual_work
from pncore.solvers.anytime.scheduler import Scheduler
from pncore.solvers.model.incumbent import Deadline
from pncore.solvers.model.reduction import reduce
from pncore.solvers.paper import dfba
from pncore.solvers.paper.peeling import p_core
from pncore.solvers.tuning import MANY_UNDECIDED


class FrameCore(NamedTuple):
    """The best valid set found in a frame, with the frame's p-core and a proven upper bound."""

    members: Mask
    p_core: Mask
    upper_bound: int
    interrupted: bool = False


class Tracker:
    """The solver that carries a core and a search tree from each frame to the next.

    Call `update` with each frame in turn. With `exact`, it goes on until each size is proven.
    """

    def __init__(self, node_count: int, exact: bool) -> None:
        nobody = np.zeros(node_count, dtype=np.bool_)
        self._exact, self._last = exact, FrameCore(nobody, nobody, 0)
        self._branches: Branches | None = None
        self._is_large = False
        # A dive in a large model takes more than one frame's budget, and the next ones make up.
        self._overspent = 0.0

    def update(self, problem: Problem, changed: Edges, monitor: Monitor) -> FrameCore:
        """Return the core of a frame that differs from the previous one by the `changed` edges."""
        candidates = p_core(problem.graph, problem.p)
        either = candidates | self._last.p_core
        changed = changed.where(either[changed.low] & either[changed.high])
        # Every valid set lies in the p-core. If no edge changed there, this is the same problem.
        if len(changed.low) or self._last.interrupted:
            self._last = self._solve(problem, candidates, changed, monitor)
        return self._last

    def _solve(
        self, problem: Problem, candidates: Mask, changed: Edges, monitor: Monitor
    ) -> FrameCore:
        """Reduce the frame to a model, find a first incumbent, set the budget, and search."""
        graph, previous = problem.graph, self._last.members
        model = reduce(problem, candidates)
        if model is None:
            return FrameCore(np.zeros_like(previous), candidates, 0)
        deadline = Deadline(Monitor(monitor), problem.time_limit)
        incumbent = PatientIncumbent(problem, int(candidates.sum()), deadline)
        within_limit = previous & (graph.negative.degrees(previous) < problem.n)
        incumbent.offer(p_core(graph, problem.p, within_limit))

        edge_ends = graph.positive.degrees()[candidates] + graph.negative.degrees()[candidates]
        change = 2 * len(changed.low) / edge_ends.sum()
        if not incumbent.size or change > tuning.UPHEAVAL:
            incumbent.offer(dfba.run(problem, deadline).members)
            self._branches, change = None, 1.0
        share = tuning.LEAST_SHARE + tuning.ROOT_SHARE * change**0.5 + tuning.LINEAR_SHARE * change
        search = PreferringSearch(incumbent, model, previous)
        self._search(
            search, candidates, changed, problem.effort * min(share, 1) * usual_work(model)
        )
        cut_short = deadline.stopped and not incumbent.solved
        return FrameCore(search.members, candidates, incumbent.bound, cut_short)

    def _search(
        self, search: PreferringSearch, candidates: Mask, changed: Edges, budget: float
    ) -> None:
        """Take the four stages. `candidates` is the frame's p-core."""
        model, incumbent, previous = search.model, search.incumbent, self._last.members
        branches = self._branches = Branches(search, self._branches)
        moves = FrameMoves(search, branches, branches.leaf_of(previous))
        start = (previous | (candidates & ~self._last.p_core))[model.nodes]
        touched = incumbent.problem.graph.mask(np.append(changed.low, changed.high))[model.nodes]
        if incumbent.goes_on() and self._is_large:
            # Heat would cost such a core more than a brief run can win back.
            moves.repair(start, np.zeros_like(start), tuning.LARGE_REPAIR_PASSES)
        elif incumbent.goes_on():
            moves.repair(start, touched | search.departed, tuning.REPAIR_PASSES)
        branches.bound_all()

        undecided = branches.subproblem.undecided & model.in_conflict
        self._is_large = int(undecided.sum()) > MANY_UNDECIDED
        if not self._is_large:
            moves.search_leaves(min(budget, tuning.TREE_WORK))
        left = budget - search.work
        if incumbent.goes_on() and (
            self._exact or left > tuning.SCHEDULER_PASSES * model.pass_work
        ):
            scheduler = Scheduler(search)
            scheduler.improve(max(left, 1), start)
            if self._exact:
                prove(scheduler)
        elif incumbent.goes_on() and self._is_large:
            least = incumbent.problem.effort * tuning.LARGE_PASSES * model.pass_work
            allowed = max(budget, least) - self._overspent
            moves.dive_near_best(allowed)
            self._overspent = max(search.work - allowed, 0)
        elif incumbent.goes_on() and left > tuning.POLISH_PASSES * model.pass_work:
            moves.polish_best(left / model.pass_work)

        if self._exact or not self._is_large:
            moves.keep_members(
                tuning.EXACT_TIE_PROGRAM_NODES if self._exact else tuning.TIE_PROGRAM_NODES
            )
        branches.prune()
