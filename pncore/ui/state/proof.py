"""The Seek proof button runs the exact solver in the background, while the page stays in use."""

from collections.abc import Callable, Hashable
from typing import Generic, TypeVar

import streamlit as st

from pncore.graph import SignedGraph
from pncore.monitor import Monitor
from pncore.ui.state import cache, jobs

T = TypeVar("T")
SLOT = "proof"


class Proof(Generic[T]):
    """A proof is an exact search that the user may start, and stop at any time.

    A session has one at a time: asking about another `key` stops and forgets the last.
    """

    def __init__(self, graph: SignedGraph, key: Hashable, work: Callable[[Monitor], T]) -> None:
        self._key, self._work = key, work
        self.job: jobs.Job[T] | None = jobs.find(SLOT, key)
        # What the proof reached, whether it finished or was stopped.
        self.outcome: T | None = None
        if self.job is not None and self.job.done():
            self.outcome = cache.with_graph(self.job.value(), graph)

    def controls(self, *, wanted: bool) -> None:
        """Progress and Stop while it runs; otherwise a button, if a proof is `wanted`."""
        if self.job is not None and self.outcome is None:
            jobs.watch(self.job, "Seeking a proof")
        elif wanted:
            st.button(
                "Seek proof",
                icon=":material/verified:",
                on_click=self._start,
                help="Runs the exact solver. Stop it when you like: the best so far is kept.",
            )

    def _start(self) -> None:
        jobs.drop(SLOT)
        jobs.start(SLOT, self._key, self._work).done(within=0.3)
