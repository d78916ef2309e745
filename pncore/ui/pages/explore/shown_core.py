"""This module finds the result on view: the plain one, a what-if, or what a proof made of it."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from functools import cached_property, partial

from pncore.analysis.certainty import CoreNumbers
from pncore.problem import Problem
from pncore.result import Result
from pncore.solvers.registry import ALGORITHMS
from pncore.ties import Ties
from pncore.ui.library import proofs
from pncore.ui.pages.explore import findings
from pncore.ui.sidebar import Settings
from pncore.ui.state import jobs, link, solving
from pncore.ui.state.keys import BAN, CORES, KEEP, TIES
from pncore.ui.state.link import Nodes
from pncore.ui.state.network import Network
from pncore.ui.widgets import core_numbers

# A search that took longer is kept in the library.
LONG_SECONDS = 5.0


@dataclass(frozen=True)
class ShownCore:
    """This is the core that Explore shows, with all that was worked out beside it.

    `plain` answers the sidebar's question. `asked` adds the kept and banned nodes, if any.
    """

    plain: Result
    asked: Result
    proof: solving.Proof[Result]
    is_draft: bool = False
    ties: Ties | None = None
    core_numbers: CoreNumbers | None = None
    further: tuple[Result, ...] | None = None

    @property
    def is_what_if(self) -> bool:
        return self.asked is not self.plain

    @property
    def has_answer(self) -> bool:
        """This is false for a what-if that no valid set meets."""
        return bool(self.asked.size or not self.asked.problem.keep)

    @cached_property
    def shown(self) -> Result:
        """This is the core on screen, with its further cores. A failed what-if leaves `plain`."""
        first = self.asked if self.has_answer else self.plain
        return first if self.further is None else replace(first, further=self.further)

    @property
    def with_ties(self) -> Result:
        return replace(self.shown, ties=self.ties)


def find_shown_core(settings: Settings) -> ShownCore:
    problem, algorithm = settings.problem, settings.algorithm
    what_if = _with_kept_and_banned(problem)
    draft = solving.draft(problem, algorithm) if what_if == problem else None
    plain = asked = draft or solving.solved(problem, algorithm)
    if what_if != problem:
        asked = solving.solved(what_if, algorithm, slot="what-if")
    else:
        jobs.drop("what-if")
    if draft is not None:
        solving.watch_search(problem, algorithm)
    else:
        asked = _with_library(settings.network, asked)

    unlimited = replace(what_if, time_limit=None)
    key = (problem.graph.fingerprint, solving.run_key(what_if, algorithm))
    work = partial(solving.cached_solve, unlimited, "exact")
    attempt = solving.Proof(problem.graph, key, proofs.keeping(settings.network, unlimited, work))
    if (proven := attempt.outcome) is not None:
        best = proven if proven.size >= asked.size else asked
        bound = min(proven.upper_bound, asked.upper_bound)
        asked = replace(best, upper_bound=bound, interrupted=False)
    core = ShownCore(
        plain if what_if != problem else asked,
        asked,
        attempt,
        is_draft=draft is not None,
        core_numbers=core_numbers.known(settings),
    )
    count = 1 if core.is_draft else CORES.get()
    core = replace(core, further=findings.further_cores(core.shown, count, algorithm))
    if TIES.get() and not core.is_draft:
        return replace(core, ties=findings.ties(core.shown))
    jobs.drop(findings.TIES_SLOT)
    return core


def _with_library(network: Network, result: Result) -> Result:
    """Save a long search, and add what earlier ones reached."""
    if result.seconds > LONG_SECONDS and not ALGORITHMS[result.algorithm].from_paper:
        proofs.keep(network, result)
    return proofs.restored(network, result)


def force(problem: Problem, nodes: Collection[int], how: Nodes | None) -> None:
    """Add nodes to KEEP or BAN, and take them out of the other; with None, out of both."""
    labels = problem.graph.labels[list(nodes)].tolist()
    for key in (KEEP, BAN):
        others = [label for label in key.texts() if label not in labels]
        key.set(others + labels if key is how else others)


def _with_kept_and_banned(problem: Problem) -> Problem:
    graph = problem.graph
    if both := set(KEEP.get(graph)) & set(BAN.get(graph)):
        force(problem, both, KEEP)
        link.complain("The link both keeps and bans a node. It is kept.")
    return replace(problem, keep=KEEP.get(graph), ban=BAN.get(graph))
