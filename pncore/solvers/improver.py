"""Share out a search's work among dives, annealing, and branch and bound."""

import numpy as np

from pncore.solvers.annealing import start_annealing
from pncore.solvers.branching import Tree
from pncore.solvers.cooling import cool
from pncore.solvers.decisions import IN, OUT
from pncore.solvers.diving import dive
from pncore.solvers.search import Search
from pncore.solvers.subproblem import Subproblem

K = dict(plan="TATAK",sh=.75, keep=.6, pace=.06, noise=.15, pw=.4, kick=.01, ks=1., keepk=.5, wA=1., wG=.4, wK=.4, wD=.3, A=200, parts=12, polish=40)
_ROOT_ROUNDS, _ROOT_STEPS = 15, 10
_MOST_UNDECIDED = 1500


class Improver:
    def __init__(self, search: Search) -> None:
        self.search = search
        self._subproblem = Subproblem(search)
        self._solve_root()
        self._root = self._subproblem.save()
        self._strain = self._subproblem.relaxation.strain.copy()
        self._undecided = self._subproblem.undecided & search.model.in_conflict
        self.tree = Tree(self._subproblem, self._root) if self._undecided.sum() <= _MOST_UNDECIDED else None
        self._annealing = start_annealing(search.model, search.rng)
        self._moves = self._bridge_work = 0

    @property
    def certain(self):
        return self.tree.trunk.status if self.tree else self.search.model.forced * IN

    def improve(self, work: float, hint=None) -> None:
        search = self.search
        began, self._hint = search.work, hint
        budget = began + work
        first = True
        while search.standing.goes_on() and (search.work < budget or first):
            if search.connection.torn is not None and self._bridge_work <= (search.work) / 4:
                self._bridge()
            elif self.tree and self._moves and self.tree.work <= self._tree_share(budget) * search.work:
                self.tree.grow(min(work / 40, budget - search.work))
            else:
                self._move(budget)
            first = search.connection.torn is not None and not self._bridge_work
            search.standing.monitor.report(fraction=min(1.0, (search.work - began) / work))

    def _bridge(self):
        search, began, size = self.search, self.search.work, self.search.standing.size
        forced = self._annealing.node["forced"]
        earlier, torn = forced.copy(), search.connection.torn
        forced[:] = search.model.forced | search.connection.mend(search.rng)
        search.work += 100 * search.standing.problem.graph.edge_count
        cool(search, self._annealing, torn | forced, self._root.ceiling, K["polish"] * search.model.extent)
        if search.standing.size == size:
            forced[:] = earlier
        self._bridge_work += search.work - began

    def _tree_share(self, budget: float) -> float:
        tree = self.tree
        if self._undecided.sum() < 600:
            return K['sh']
        return 0.15

    def _solve_root(self) -> None:
        search, earlier = self.search, np.inf
        for _ in range(_ROOT_ROUNDS):
            if not search.standing.goes_on():
                break
            bound = self._subproblem.bound(_ROOT_STEPS, search.enough)
            search.limit(bound)
            if abs(earlier - bound) < 0.01 * (bound - search.enough):
                break
            earlier = bound

    def _move(self, budget) -> None:
        search, subproblem, rng = self.search, self._subproblem, self.search.rng
        incumbent, extent = search.incumbent, search.model.extent
        kind = self._kind() if self._moves else "D"
        self._moves += 1
        if incumbent is None and kind in "GK":
            kind = "D"
        if incumbent is None and self._hint is not None and self._moves % 2:
            kind = "A"
        if kind == "A":
            work = min(max(K["A"] * extent, budget / K["parts"] * rng.random()**2), 2000*extent, max(0,budget - search.work))
            cool(search, self._annealing, (self._root.share > 0.5 if self._hint is None else self._hint) if incumbent is None else incumbent, self._root.ceiling, work)
            return
        subproblem.restore(self.tree.most_promising if kind == 'T' and self.tree else self._root)
        if kind == 'T' and not self.tree: kind = 'G'
        if kind == "K":
            hopefuls = np.flatnonzero(self._undecided & ~incumbent)
            for v in hopefuls[np.argsort(rng.exponential(size=len(hopefuls)) / (self._strain[hopefuls] + .01) ** K["ks"])][: 1 + int(K["kick"] * len(hopefuls))]:
                subproblem.decide([v], IN)
        if kind in "GK":
            absent = np.flatnonzero(~incumbent & search.model.in_conflict & subproblem.open)
            subproblem.decide(absent[rng.random(len(absent)) < (K["keepk"] * rng.random() if kind == "K" else K["keep"])], OUT)
        first = self._moves == 1
        dive(subproblem, K["pace"] * (.7 if first else rng.uniform(.3,1.7)), K["pw"] * (.3 if first else rng.random()), 0 if first else K["noise"])
        cool(search, self._annealing, subproblem.rounded(), self._root.ceiling, K["polish"] * extent)

    def _kind(self):
        w = np.array([K["w" + k] for k in "AGKD"]); kind = "AGKD"[self.search.rng.choice(4, p=w / w.sum())]
        return "T" if self.tree and self._moves % 2 else kind
