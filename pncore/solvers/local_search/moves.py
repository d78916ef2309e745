"""The moves of the local search, and the pool of good choices from which they start.

A move is a dive or a run of the annealing, from the incumbent, from another good choice, or from
afar. It is drawn at random, by odds that depend on the model's size and on whether the search has
stalled. Its result is offered to the search, which merges it with the incumbent.
"""

from collections.abc import Callable

import numpy as np

from pncore.common.arrays import Mask
from pncore.solvers import tuning
from pncore.solvers.local_search.annealing import start_annealing
from pncore.solvers.local_search.cooling import cool
from pncore.solvers.local_search.diving import dive
from pncore.solvers.model.propagation import IN, OUT
from pncore.solvers.model.subproblem import Snapshot, Subproblem
from pncore.solvers.tuning import DIVERSIFYING, INTENSIFYING, REHEATING, RESTARTING, Schedule


class Elite:
    """A pool of large valid choices that differ from each other.

    `choices` are in order of size. Among equals the newest leads, so that plateaus get explored.
    """

    def __init__(self) -> None:
        self.choices: list[Mask] = []

    def add(self, chosen: Mask) -> None:
        """A choice takes the place of those like it, unless one of them is larger."""
        size, others = np.count_nonzero(chosen), []
        for other in self.choices:
            if np.count_nonzero(chosen != other) > tuning.ELITE_DISTANCE * (len(chosen) - size):
                others.append(other)
            elif np.count_nonzero(other) > size:
                return
        ranked = sorted([chosen.copy(), *others], key=np.count_nonzero, reverse=True)
        self.choices = ranked[: tuning.ELITE_SIZE]

    def draw(self, rng: np.random.Generator, count: int) -> list[Mask]:
        return [self.choices[i] for i in rng.permutation(len(self.choices))[:count]]


class Moves:
    """The local search on one model, which makes one move at each call.

    It needs a subproblem whose relaxation is solved, which is the root of all its dives. `exhaust`
    searches the choices that follow a snapshot, and says whether it got through them all.
    """

    def __init__(self, subproblem: Subproblem, exhaust: Callable[[Snapshot], bool]) -> None:
        self._subproblem, self._search, self._exhaust = subproblem, subproblem.search, exhaust
        self._root, self._dual_sum = subproblem.save(), subproblem.relaxation.dual_sum.copy()
        self._annealing = start_annealing(self._search.model, self._search.rng)
        self._elite = Elite()
        self._flips = np.zeros(self._search.model.size)
        self.undecided = subproblem.undecided & self._search.model.in_conflict
        self.large = int(self.undecided.sum()) > tuning.MANY_UNDECIDED
        self.made = 0
        self._best_size = self._made_at_gain = 0

    @property
    def _near_collapse(self) -> bool:
        """Whether a large community is being enlarged at a level that barely has one."""
        incumbent = self._search.incumbent
        return incumbent.connected and self.large and incumbent.size > 0 and incumbent.has_wide_gap

    @property
    def _sets_are_rare(self) -> bool:
        return self._search.incumbent.feasibility_only or self._near_collapse

    @property
    def _first_dive(self) -> tuple[float, float, float, float]:
        return tuning.FIRST_PROBING_DIVE if self._sets_are_rare else tuning.FIRST_DIVE

    def first(self) -> None:
        self._subproblem.restore(self._root)
        dive(self._subproblem, *self._first_dive)
        self.polish(self._subproblem.rounded())

    def random(self, budget: float, left: float, hint: Mask | None) -> None:
        """Make a random move. `budget` is the whole run's work, of which some is `left`."""
        search, start = self._search, self._start()
        if search.incumbent.size > self._best_size:
            self._best_size, self._made_at_gain = search.incumbent.size, self.made
        stalled = self.made - self._made_at_gain >= tuning.STALLED_AFTER
        odds = tuning.STALLED_MOVE_ODDS if stalled else tuning.MOVE_ODDS
        if self.large:
            anneals = self._near_collapse or (start is None and hint is not None)
            odds = tuning.ANNEALING_MOVE_ODDS if anneals else tuning.LARGE_MOVE_ODDS
        kind = self._draw(odds)
        if kind == "anneal":
            start = next(s for s in (start, hint, self._root.primal > 0.5) if s is not None)
            self._anneal(start, budget, left)
        elif kind == "restart":
            self._restart(start, left)
        elif kind == "dive" or start is None:
            self.dive_from(self._root)
        elif kind == "reheat":
            self._cool(start, min(left, budget / tuning.REHEAT_PARTS), REHEATING)
        elif kind == "flip":
            self._flip(start)
        elif kind == "recombine" and len(self._elite.choices) > 1:
            self._recombine(start)
        else:
            self.dive_near(start)

    def dive_from(self, snapshot: Snapshot) -> None:
        self._subproblem.restore(snapshot)
        self._dive()

    def dive_near(self, start: Mask, staying_out: float = tuning.STAYING_OUT) -> None:
        """Dive with this share of a choice's outsiders still out."""
        self._subproblem.restore(self._root)
        self._fix_conflicts(~start & (self._search.rng.random(len(start)) < staying_out), OUT)
        self._dive()

    def bridge(self) -> None:
        """Reconnect a choice. If that pays, the annealing keeps the bridge from now on."""
        search, forced = self._search, self._annealing.node["forced"]
        size, earlier = search.incumbent.size, forced.copy()
        disconnected = search.connectivity.disconnected
        assert disconnected is not None
        forced[:] = search.model.forced | search.connectivity.reconnect(search.rng)
        search.work += 500_000 + 100 * search.incumbent.problem.graph.edge_count
        self._cool(disconnected | forced, tuning.POLISH_PASSES * search.model.pass_work)
        if search.incumbent.size == size:
            forced[:] = earlier

    def polish(self, chosen: Mask) -> None:
        """Take a choice if it is valid, and anneal briefly from it."""
        if self._search.accepts(chosen):
            self._offer(chosen)
        passes = tuning.LARGE_POLISH_PASSES if self.large else tuning.POLISH_PASSES
        self._cool(chosen, passes * self._search.model.pass_work)

    def _start(self) -> Mask | None:
        """Return the choice that a move starts from: mostly the best, else another of the elite."""
        search, best_choice = self._search, self._search.best_choice
        # The elite need not be connected.
        if best_choice is None or search.incumbent.connected:
            return best_choice
        if not self._elite.choices or best_choice.sum() > self._elite.choices[0].sum():
            self._elite.add(best_choice)
        if search.rng.random() < tuning.ELITE_SHARE and not self.large:
            return self._elite.draw(search.rng, 1)[0]
        return self._elite.choices[0]

    def _draw(self, odds: dict[str, float]) -> str:
        return self._search.rng.choice(list(odds), p=list(odds.values()))

    def _anneal(self, start: Mask, budget: float, left: float) -> None:
        rng, pass_work = self._search.rng, self._search.model.pass_work
        passes = budget / tuning.ANNEAL_PARTS * rng.random() ** 2 / pass_work
        work = min(left, np.clip(passes, *tuning.ANNEAL_PASSES) * pass_work)
        self._cool(start, work, self._schedule(INTENSIFYING))

    def _restart(self, start: Mask | None, left: float) -> None:
        """Anneal from far away. Near a collapse, a larger set may share little with the best."""
        rng, model = self._search.rng, self._search.model
        if start is not None and rng.random() < tuning.COMPLEMENT_SHARE:
            chosen = ~start
        else:
            chosen = rng.random(model.size) < self._root.primal
        work = min(left, rng.uniform(*tuning.RESTART_PASSES) * model.pass_work)
        self._cool(chosen | self._annealing.node["forced"], work, self._schedule(RESTARTING))

    def _schedule(self, usual: Schedule) -> Schedule:
        few = self._search.rng.random() * self.undecided.sum() < tuning.DIVERSIFYING_UP_TO
        return DIVERSIFYING if few and not self._near_collapse else usual

    def _flip(self, start: Mask) -> None:
        """Dive with one node on which much depends fixed the other way round."""
        nodes, rng = np.flatnonzero(self.undecided), self._search.rng
        weight = (self._dual_sum[nodes] + 0.01) ** tuning.FLIP_DUAL_EXPONENT
        weight *= np.abs(start[nodes] - self._root.primal[nodes])
        weight /= (1 + self._flips[nodes]) ** tuning.FLIP_REPEAT_EXPONENT
        self._subproblem.restore(self._root)
        for v in nodes[np.argsort(rng.exponential(size=len(nodes)) / weight, kind="stable")[:1]]:
            self._flips[v] += 1
            self._subproblem.fix([v], OUT if start[v] else IN)
        self._subproblem.bound(tuning.FLIP_STEPS)
        self._dive()

    def _recombine(self, start: Mask) -> None:
        """Search among the choices that agree with a few of the elite wherever these agree."""
        rng, subproblem = self._search.rng, self._subproblem
        parents = [start, *self._elite.draw(rng, int(rng.integers(*tuning.OTHER_PARENTS)))]
        votes = np.sum(parents, axis=0)
        subproblem.restore(self._root)
        self._fix_conflicts(votes == 0, OUT)
        if not self.large:
            self._fix_conflicts(votes == len(parents), IN)
            subproblem.bound(tuning.BRANCH_STEPS)
            snapshot = subproblem.save()
            if self._exhaust(snapshot):
                self.made += 1
                return
            subproblem.restore(snapshot)
        self._dive()

    def _fix_conflicts(self, nodes: Mask, value: int) -> bool:
        """Fix those of the nodes that are in conflict. The others follow, or are free to join."""
        wanted = nodes & self._search.model.in_conflict & self._subproblem.open
        return self._subproblem.fix(np.flatnonzero(wanted), value)

    def _dive(self) -> None:
        rng = self._search.rng
        fraction = rng.uniform(*tuning.DIVE_FRACTIONS)
        if self._sets_are_rare:
            dual_exponent, foe_exponent = rng.uniform(*tuning.PROBING_DUAL_EXPONENTS), 0.0
        else:
            dual_exponent = rng.uniform(*tuning.DIVE_DUAL_EXPONENTS)
            foe_exponent = rng.uniform(*tuning.DIVE_FOE_EXPONENTS)
        dive(self._subproblem, fraction, dual_exponent, tuning.DIVE_NOISE, foe_exponent)
        self.polish(self._subproblem.rounded())

    def _cool(self, start: Mask, work: float, schedule: Schedule = INTENSIFYING) -> None:
        """Anneal. If that meets no valid choice, dive within the choice that it ends on."""
        search, subproblem, state = self._search, self._subproblem, self._annealing
        self.made += 1
        # A node with high duals has large gains, and would freeze first unless it ran hotter.
        heat = np.maximum(1, self._dual_sum) ** schedule.hub_exponent
        scale = np.where(search.model.in_conflict, 1, schedule.foeless_scale)
        state.node["temperature_scale"] = 1 if self._sets_are_rare else scale * heat
        cool(search, state, start, self._root.row_dual, work, schedule)
        if state.tally.best >= 0:
            self._elite.add(state.best)
            return
        subproblem.restore(self._root)
        if self._fix_conflicts(~state.node["inside"], OUT):
            dive(subproblem, *self._first_dive)
            if search.accepts(chosen := subproblem.rounded()):
                self._offer(chosen)

    def _offer(self, chosen: Mask) -> None:
        self._search.offer(chosen)
        self._elite.add(chosen)
