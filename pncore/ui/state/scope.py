"""The scope is the part of a network that the pages work on: what filter and period leave of it."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, replace
from typing import TypeVar

from pncore.analysis.timeline.frames import Frames, frame_network, frames_of
from pncore.errors import PncoreError
from pncore.graph import SignedGraph
from pncore.measures import coreness
from pncore.metadata import filters
from pncore.metadata.annotated import history_of
from pncore.ui.state import link
from pncore.ui.state.keys import EVERY, PERIOD, SCOPE_PARTS, WHERE, WINDOW
from pncore.ui.state.networks import Network

T = TypeVar("T")


@dataclass(frozen=True)
class Scope:
    """`whole` is the network as opened, `filtered` has the filter, and `network` the period too."""

    whole: Network
    filtered: Network
    network: Network
    where: tuple[str, ...]
    period: str | None


def current(whole: Network, *, by_period: bool) -> Scope:
    where = _valid_conditions(whole.graph)
    filtered = network = whole
    if where:
        filtered = network = _kept(
            "filtered", (whole, where), lambda: _part(whole, filters.filtered(whole.graph, where))
        )
    period = PERIOD.get() if by_period else None
    if period is not None:
        try:
            network = _in_period(filtered, period)
        except PncoreError as error:
            period = None
            PERIOD.clear()
            link.complain(f"The link's period is ignored. {error}")
    return Scope(whole, filtered, network, where, period)


def has_times(network: Network) -> bool:
    return history_of(network.graph) is not None


def frames(network: Network) -> Frames:
    """The frames that the link asks for. What it leaves open is chosen from the data."""
    every, window = EVERY.get(), WINDOW.get(default=-1)
    asked = (network.graph, every, None if window < 0 else window)
    return _kept("frames", asked, lambda: frames_of(*asked))


def _in_period(network: Network, period: str) -> Network:
    series = frames(network)
    return _kept(
        "period",
        (network, series, period),
        lambda: _part(network, frame_network(network.graph, series, series.index(period))),
    )


def _valid_conditions(graph: SignedGraph) -> tuple[str, ...]:
    def check() -> dict[str, str]:
        faults = {}
        for condition in conditions:
            try:
                filters.matching(graph, [condition])
            except PncoreError as error:
                faults[condition] = str(error).replace("with --nodes", "on the Data page")
        return faults

    conditions = tuple(dict.fromkeys(WHERE.get()))
    faults = _kept("faults", (graph, conditions), check)
    valid = [condition for condition in conditions if condition not in faults]
    WHERE.set(valid)
    for condition, fault in faults.items():
        link.complain(f"The filter “{condition[:60]}” is ignored. {fault}")
    return tuple(valid)


def _part(whole: Network, graph: SignedGraph) -> Network:
    return replace(whole, graph=graph, max_coreness=int(coreness(graph.positive).max(initial=0)))


def _kept(name: str, key: Hashable, compute: Callable[[], T]) -> T:
    """The last value of this name, if its key was the same. It is this user's alone."""
    parts = SCOPE_PARTS.get()
    if name not in parts or parts[name][0] != key:
        parts[name] = (key, compute())
    return parts[name][1]
