"""Share out a search's work among dives, annealing, and branch and bound."""

import numpy as np

from pncore.solvers.annealing import start_annealing
from pncore.solvers.branching import Tree
from pncore.solvers.cooling import cool
from pncore.solvers.decisions import IN, OUT
from pncore.solvers.diving import dive
from pncore.solvers.search import Search
from pncore.solvers.subproblem import Subproblem

K = dict(plan="AGAK", keep=.6, pace=.06, noise=.15, pw=.4, kick=.01, A=200, parts=12, polish=40)
_ROOT_ROUNDS, _ROOT_STEPS = 15, 10
_MOST_UNDECIDED = 1500


class Improver:
    def __init__(self, search: Search) -> None:
        self.search = search
        self._subproblem = Subproblem(search)
        self._solve_root()
        self._root = self._subproblem.save()
        self._undecided = self._subproblem.undecided & search.model.in_conflict
        self.tree = Tree(search, self._root) if self._undecided.sum() <= _MOST_UNDECIDED else None
        self._annealing = start_annealing(search.model, search.rng)
        self._moves = 0

    @property
    def certain(self):
        return self.tree.certain if self.tree else self.search.model.forced * IN

    def improve(self, budget: float) -> None:
        search = self.search
        while search.standing.goes_on() and (search.work < budget or self._moves == 0):
            if self.tree and self._moves and self.tree.work <= self._tree_share(budget) * search.work:
                self.tree.grow(min(budget / 20, budget - search.work))
            else:
                self._move(budget)
            search.standing.monitor.report(fraction=min(1.0, search.work / budget))

    def _tree_share(self, budget: float) -> float:
        tree = self.tree
        if tree.work < budget / 10:
            return 0.7
        return 0.75 if tree.work < 4 * budget * tree.done else 0.1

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
        kind = K["plan"][(self._moves - 1) % len(K["plan"])] if self._moves else "D"
        self._moves += 1
        if incumbent is None and kind != "A":
            kind = "D"
        if kind == "A":
            work = min(max(K["A"] * extent, budget / K["parts"] * rng.random()**2), 2000*extent, max(0,budget - search.work))
            cool(search, self._annealing, self._root.share > 0.5 if incumbent is None else incumbent, self._root.ceiling, work)
            return
        subproblem.restore(self._root)
        if kind == "K":
            hopefuls = np.flatnonzero(self._undecided & ~incumbent)
            for v in rng.permutation(hopefuls)[: 1 + int(K["kick"] * len(hopefuls))]:
                subproblem.decide([v], IN)
        if kind in "GK":
            absent = np.flatnonzero(~incumbent & search.model.in_conflict & subproblem.open)
            subproblem.decide(absent[rng.random(len(absent)) < K["keep"] * (rng.random() if kind == "K" else 1)], OUT)
        first = self._moves == 1
        dive(subproblem, K["pace"] * (.7 if first else rng.uniform(.3,1.7)), K["pw"] * (.3 if first else rng.random()), 0 if first else K["noise"])
        cool(search, self._annealing, subproblem.rounded(), self._root.ceiling, K["polish"] * extent)
