"""Core numbers for the pages, as a colour and as a column. They are worked out when asked for.

A page sees them only if its own link asks for them, whatever the shared cache holds. So nothing
that it shows depends on what other users have asked.
"""

import numpy as np
import streamlit as st

from pncore.analysis.certainty import CoreNumbers, core_numbers
from pncore.common.arrays import Ints, Labels
from pncore.graph import SignedGraph
from pncore.monitor import Monitor
from pncore.ui.sidebar import Settings
from pncore.ui.state import jobs
from pncore.ui.state.keys import CORE_NUMBER, NUMBERS
from pncore.viz.scenes.colouring import Colouring, by_number

SLOT = "core numbers"


def known(settings: Settings) -> CoreNumbers | None:
    """The numbers at the sidebar's n, if they are asked for and have arrived."""
    if settings.colour != CORE_NUMBER and not NUMBERS.get():
        jobs.drop(SLOT)
        return None
    job = _job(settings)
    return job.value() if job.done(0.1) else None


def colouring(settings: Settings) -> str | Colouring | None:
    """What to give `coloured`: the attribute's name, or the core numbers once they are known."""
    if settings.colour != CORE_NUMBER:
        return settings.colour
    if (numbers := _watched(settings)) is None:
        return None
    at_least = "" if numbers.proven.all() else ", at least"
    return by_number(f"Core number at n = {numbers.n}{at_least}", numbers.lower)


def column_switch(settings: Settings) -> CoreNumbers | None:
    """A table's switch for the column. It is on anyway while the numbers serve as the colour."""
    if settings.colour == CORE_NUMBER:
        return known(settings)
    explanation = "A node's greatest p at this n for which some valid set holds it."
    st.toggle("Core numbers", help=explanation, **NUMBERS.bind(NUMBERS.get()))
    return _watched(settings) if NUMBERS.get() else known(settings)


def cells(numbers: CoreNumbers, nodes: Ints) -> Ints | Labels:
    """Numbers if they are all proven, and otherwise texts such as "7" and "7 to 9"."""
    lower, upper = numbers.lower[nodes], numbers.upper[nodes]
    if np.array_equal(lower, upper):
        return lower
    pairs = zip(lower.tolist(), upper.tolist(), strict=True)
    return np.array([f"{a}" if a == b else f"{a} to {b}" for a, b in pairs], dtype=object)


def _watched(settings: Settings) -> CoreNumbers | None:
    if (numbers := known(settings)) is None:
        jobs.watch(_job(settings), "Core numbers")
    return numbers


def _job(settings: Settings) -> jobs.Job[CoreNumbers]:
    problem = settings.problem

    def work(bare: SignedGraph, monitor: Monitor) -> CoreNumbers:
        return core_numbers(
            bare,
            problem.n,
            seed=problem.seed,
            effort=problem.effort,
            time_limit=problem.time_limit,
            monitor=monitor,
        )

    key = (SLOT, problem.n, problem.seed, problem.effort)
    return jobs.background(problem.graph, key, work, time_limit=problem.time_limit)
