"""What the page shows: the circle or the community, at the best level or at one of the ladder."""

from dataclasses import dataclass

import streamlit as st

from pncore.community import Community
from pncore.ui.pages.community.query import Question
from pncore.ui.pages.community.searches import Search
from pncore.ui.sidebar import Settings
from pncore.ui.state import jobs, link
from pncore.ui.state.keys import LEVEL
from pncore.ui.state.solving import Proof
from pncore.ui.widgets import core_numbers


@dataclass(frozen=True)
class Answer:
    """What the page shows (`shown`), beside the answer at the strictest level (`best`).

    `search` is for the kind on view, and `other` for the kind that is not. An `early` answer is the
    best circle so far, shown while stricter levels are tried.
    """

    best: Community
    shown: Community
    proof: Proof[Community]
    search: Search
    other: Search
    early: bool = False

    @property
    def level(self) -> int:
        return self.search.level_of(self.shown)

    @property
    def counterpart(self) -> Community | None:
        """The other kind of answer at the level on view, once it has arrived."""
        return self.other.at(self.level) if self.shown.size else None

    def wait_for_other(self) -> bool:
        """Wait for the other kind's best. Without an answer on view there is none to wait for.

        Beside an early answer, the search that is still running is watched instead.
        """
        if self.early:
            self.search.watch(self.shown)
            return False
        if self.shown.size:
            self.other.best()
        return self.shown.size > 0


def find_answer(settings: Settings, asked: Question) -> Answer:
    known = core_numbers.known(settings)
    # Numbers that were cut short differ from run to run, and the shared cache must not.
    known = None if known is None or known.interrupted else known
    search = Search(asked.view, settings, asked, known)
    other = Search("community" if asked.view == "circle" else "circle", settings, asked, known)
    with st.container(key="waits"):
        proof = search.proof()
        if not LEVEL.get(default=0) and (early := search.best_so_far()):
            return Answer(early, early, proof, search, other, early=True)
        best = search.best()
        if asked.view == "community" and best.size:
            other.best()
        return Answer(best, _level_in_link(search, best) or best, proof, search, other)


def _level_in_link(search: Search, best: Community) -> Community | None:
    """The answer at the level that the URL names, unless that is the best one."""
    wanted = LEVEL.get(default=search.level_of(best))
    if wanted == search.level_of(best) or not best.size:
        return None
    if search.at(wanted) is None:
        jobs.wait(search.ladder(), "Searching the easier levels")
    if (found := search.at(wanted)) is None:
        LEVEL.clear()
        link.complain(f"This query's ladder has no level {search.parameter} = {wanted}.")
    return found
