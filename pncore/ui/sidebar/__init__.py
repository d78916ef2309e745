"""The one sidebar. A control that is seldom used waits under "More" until it is in force."""

from dataclasses import dataclass

import streamlit as st

from pncore.problem import Problem
from pncore.solvers.registry import ALGORITHMS
from pncore.ui.library import views
from pncore.ui.navigation import SCRIPTS
from pncore.ui.sidebar import bars, cutoffs, picker, selection, solver
from pncore.ui.state import networks, scope
from pncore.ui.state.keys import EFFORT, MORE_IS_OPEN, RADIUS, SEED
from pncore.ui.state.networks import Network
from pncore.ui.state.scope import Scope


@dataclass(frozen=True)
class Settings:
    """What the sidebar says. `problem` has the graph, p, n, r, seed, effort and time limit.

    `colour` is an attribute's name, `CORE_NUMBER`, or None.
    """

    scope: Scope
    problem: Problem
    algorithm: str
    colour: str | None

    @property
    def network(self) -> Network:
        """What the filter and the period leave of the network."""
        return self.scope.network

    @property
    def whole(self) -> Network:
        return self.scope.whole


def sidebar(page: str) -> Settings:
    # The Timeline page shows all periods.
    by_period = page != "Timeline"
    part = scope.current(networks.current(), by_period=by_period)
    colour = selection.colour(part.whole)
    # Each optional control, and whether it stands outside the fold.
    cuts = {selection.filter_box: bool(part.where)}
    if by_period:
        cuts[selection.period_box] = part.period is not None
    colours_at_hand = colour is not None or selection.has_colours(part.whole)

    with st.sidebar:
        picker.network_picker(part.whole)
        with st.container(key="cuts"):
            for box in filter(cuts.get, cuts):
                box(part)
        if signs_at_hand := cutoffs.is_at_hand(part):
            cutoffs.cutoff_box(part)
        p, n = solver.constraints(part)
        algorithm = solver.algorithm_box()
        if colours_at_hand:
            selection.colour_box(part.whole, colour)
        r, effort, seed, time_limit = RADIUS.get(), EFFORT.get(), SEED.get(), solver.time_limit()
        views.view_buttons(SCRIPTS)
        more = st.expander("More", key=MORE_IS_OPEN.name, on_change="rerun")
        if more.open:
            with more:
                for box in cuts:
                    if not cuts[box]:
                        box(part)
                if not signs_at_hand:
                    cutoffs.rule_boxes(part)
                if not colours_at_hand:
                    selection.colour_box(part.whole, colour)
                solver.search_options(uses_effort=ALGORITHMS[algorithm].uses_effort)
                views.view_form(page)
    problem = Problem(part.network.graph, p, n, r, seed, effort, time_limit)
    with st.sidebar:
        bars.serve_bars(problem, algorithm, solver.stops(part, n))
    return Settings(part, problem, algorithm, colour)
