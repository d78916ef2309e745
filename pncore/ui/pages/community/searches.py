"""The search for one kind of answer, circle or community: at its best level, and at the others."""

from dataclasses import replace
from functools import partial

import streamlit as st

from pncore.analysis.certainty import CoreNumbers
from pncore.community import Community, find_community, ladder
from pncore.community.search import early_circles
from pncore.graph import SignedGraph
from pncore.monitor import Monitor
from pncore.solvers.registry import ALGORITHMS
from pncore.ui.pages.community.query import Question
from pncore.ui.sidebar import Settings
from pncore.ui.state import cache, jobs, solving
from pncore.ui.state.solving import Proof

# The ladder's many runs start unasked, so they never get more effort than this.
LADDER_EFFORT = 3
# Early circles are sought once a search has taken this long, and get as long again to arrive.
EARLY_SECONDS = 0.12


class Search:
    """One kind of search, "circle" or "community", as background jobs for the page to read.

    The jobs have slots named after `kind`. They start only when their answer is asked for.
    """

    def __init__(
        self, kind: str, settings: Settings, asked: Question, known: CoreNumbers | None
    ) -> None:
        self.kind, self.parameter = kind, asked.optimised
        self._graph, self._algorithm = settings.network.graph, settings.algorithm
        self._known = known
        # The slider of the optimised parameter plays no part, and must not start a new search.
        self._problem = replace(settings.problem, keep=asked.nodes, **{asked.optimised: 1})  # type: ignore[arg-type]
        self._key = jobs.job_key(self._graph, self._name(self._algorithm), self._problem.time_limit)
        self._proven: Community | None = None
        if jobs.find(kind, self._key) is None:
            jobs.drop(f"{kind} ladder")
            jobs.drop(f"early {kind}")

    @property
    def ready(self) -> bool:
        job = jobs.find(self.kind, self._key)
        return job is not None and job.done()

    def best(self) -> Community:
        """The answer at the strictest level. The page waits for it."""
        job = self._job()
        found = job.value() if job.done() else jobs.wait(job, f"Searching for the {self.kind}")
        if self._proven is not None and _rank(self._proven) >= _rank(found):
            return replace(self._proven, interrupted=False)
        if found.interrupted and (early := self._last_early()) and _rank(early) > _rank(found):
            return replace(early, interrupted=True)
        return found

    def best_so_far(self) -> Community | None:
        """A circle at an easier level, to show for as long as the search for the best one lasts."""
        job, problem = self._job(), replace(self._problem, graph=self._graph.topology)
        # The paper's algorithms are shown as they are, and may end at an easier level still.
        helped = self.kind == "circle" and not ALGORITHMS[self._algorithm].from_paper
        if not helped or self._proven is not None or job.done(EARLY_SECONDS - job.seconds):
            return None
        arrived: list[Community] = []

        def find_early(monitor: Monitor) -> None:
            for circle in early_circles(problem, "p" if self.parameter == "p" else "n", monitor):
                arrived.append(circle)

        early = jobs.start(f"early {self.kind}", self._key, find_early, arrived)
        early.done(EARLY_SECONDS - early.seconds)
        while not (early.arrived or early.done() or job.done()):
            early.done(jobs.HEED_SECONDS)
        return None if job.done() else self._last_early()

    def watch(self, shown: Community) -> None:
        """Show progress beside an early circle, and run the page again when there is a better."""

        def look() -> None:
            if (early := self._last_early()) and _rank(early) > _rank(shown):
                st.rerun()

        jobs.watch(self._job(), f"Searching for the {self.kind}")
        st.fragment(look, run_every=jobs.WATCH_SECONDS)()

    def proof(self) -> Proof[Community]:
        """The page's proof. From now on, what it has reached counts as the best."""
        bare = self._graph.topology

        def work(monitor: Monitor) -> Community:
            find = partial(self._find, "exact", None, bare, monitor)
            return cache.remember(bare, self._name("exact"), find)

        proof = Proof(self._graph, self._key, work)
        self._proven = proof.outcome
        return proof

    def level_of(self, found: Community) -> int:
        return getattr(found, self.parameter) or 0

    def at(self, level: int) -> Community | None:
        """The answer at a level, if it has arrived."""
        if not self.ready:
            return None
        if level == self.level_of(best := self.best()):
            return best
        return cache.with_graph(self.ladder().arrived.get(level), self._graph)

    def ladder(self) -> jobs.Job[None]:
        """The job whose `arrived` gets the answer at each easier level."""
        graph, arrived = self._graph.topology, dict[int, Community]()
        best = cache.with_graph(self.best(), graph)
        key = ("ladder", self._key, _rank(best))
        problem = replace(best.problem, effort=min(best.problem.effort, LADDER_EFFORT))
        first = replace(best, problem=problem, algorithm=self._algorithm)

        def find_levels(monitor: Monitor) -> None:
            for found in cache.get(graph, key) or ladder(first, monitor):
                arrived[self.level_of(found)] = found
            if not monitor.stopped and not any(found.interrupted for found in arrived.values()):
                cache.put(graph, key, list(arrived.values()))

        return jobs.start(f"{self.kind} ladder", key, find_levels, arrived)

    def _job(self) -> jobs.Job[Community]:
        limit = self._problem.time_limit
        work = partial(self._find, self._algorithm, limit)
        return jobs.background(self._graph, self._name(self._algorithm), work, time_limit=limit)

    def _last_early(self) -> Community | None:
        job = jobs.find(f"early {self.kind}", self._key)
        return cache.with_graph(job.arrived[-1], self._graph) if job and job.arrived else None

    def _name(self, algorithm: str) -> jobs.WorkKey:
        """What a finished search depends on. A circle's search uses the effort in any case."""
        known = self._known and self._known.n
        run = solving.run_key(self._problem, algorithm)
        return (self.kind, self.parameter, run, self._problem.effort, known)

    def _find(
        self, algorithm: str, time_limit: float | None, bare: SignedGraph, monitor: Monitor
    ) -> Community:
        problem = self._problem
        return find_community(
            bare,
            bare.labels[list(problem.keep)],
            p=None if self.parameter == "p" else problem.p,
            n=None if self.parameter == "n" else problem.n,
            algorithm=algorithm,
            r=problem.r,
            seed=problem.seed,
            effort=problem.effort,
            time_limit=time_limit,
            monitor=monitor,
            smallest=self.kind == "circle",
            known=self._known,
        )


def _rank(found: Community) -> tuple[int, ...]:
    """Greater is better: a stricter level, then a better size, then more proof."""
    level = (1, found.p or 0, -(found.n or 0)) if found.size else (0, 0, 0)
    size = -found.size if found.smallest else found.size
    return (*level, size, found.parameter_proven + found.size_proven)
