"""The scope is the network that the pages work on: as the cut-offs, filter and period leave it."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, replace
from typing import TypeVar

import numpy as np

from pncore.analysis.timeline.frames import (
    Frames,
    frame_network,
    frames_of,
    period_names,
    scored_period,
)
from pncore.errors import PncoreError
from pncore.graph import SignedGraph
from pncore.io.options import ReadOptions
from pncore.measures import coreness
from pncore.metadata import filters
from pncore.metadata.annotated import scores_of, times_of
from pncore.scores.network import with_signing
from pncore.scores.signing import Signing
from pncore.ui.state import jobs, link, signing
from pncore.ui.state.keys import EVERY, PERIOD, SCOPE_PARTS, STAND_IN, WHERE, WINDOW
from pncore.ui.state.networks import Network
from pncore.ui.wording import in_page_words

T = TypeVar("T")


# With more scores than this, making the signs anew deserves a progress bar.
_MANY_SCORES = 1_000_000


@dataclass(frozen=True)
class Scope:
    """The stages from the network as it was `opened` to the `network` on view.

    `whole` has the link's cut-offs and rules, `filtered` has its filter too, and `network` its
    period as well.
    """

    opened: Network
    whole: Network
    filtered: Network
    network: Network
    where: tuple[str, ...]
    period: str | None

    @property
    def is_resigned(self) -> bool:
        """Whether the user has changed how scores become signs."""
        return self.whole is not self.opened

    @property
    def options(self) -> ReadOptions:
        """The reading options that give `whole`."""
        options = self.opened.origin.options
        before, now = scores_of(self.opened.graph), scores_of(self.whole.graph)
        return options.giving(now.signing, before.signing) if before and now else options


def current(opened: Network, *, by_period: bool) -> Scope:
    scores = scores_of(opened.graph)
    whole = _signed(opened, signing.chosen(scores)) if scores else opened
    where = _valid_conditions(opened.graph)
    filtered = network = _filtered(whole, where)
    period = PERIOD.get() if by_period else None
    if period is not None:
        try:
            network = _in_period(filtered, period)
        except PncoreError as error:
            period = None
            PERIOD.clear()
            link.complain(f"The link's period is ignored. {error}")
    part = Scope(opened, whole, filtered, network, where, period)
    STAND_IN.set(_stand_in(part))
    return part


def scored(part: Scope) -> SignedGraph:
    """The network on view with all its scores. A period keeps the nodes that have no edge in it."""
    if part.period is None:
        return part.filtered.graph
    asked = (part.filtered.graph, frames(part.filtered).schedule, part.period)
    return kept("scored period", asked, lambda: scored_period(*asked))


def placed(graph: SignedGraph) -> SignedGraph:
    """The graph whose layout and groups `graph` is drawn with.

    While the cut-offs move, it is the same nodes with the edges that they were laid out for.
    """
    pair = STAND_IN.get()
    return pair[1] if pair and pair[0].fingerprint == graph.fingerprint else graph


def _stand_in(part: Scope) -> tuple[SignedGraph, SignedGraph] | None:
    """The graph on view and the one that places it, if they differ in their edges alone."""
    before, now = scores_of(part.opened.graph), scores_of(part.whole.graph)
    if before is None or now is None or (wanted := signing.laid_out_at(before)) == now.signing:
        return None
    earlier = _filtered(_signed(part.opened, wanted, "placed "), part.where, "placed ")
    try:
        earlier = _in_period(earlier, part.period, "placed ") if part.period else earlier
    except PncoreError:
        return None
    graph = part.network.graph
    return (graph, earlier.graph) if np.array_equal(graph.labels, earlier.graph.labels) else None


def _signed(opened: Network, wanted: Signing, use: str = "") -> Network:
    scores = scores_of(opened.graph)
    if scores is None or wanted == scores.signing:
        return opened

    def make() -> Network:
        return _part(opened, with_signing(opened.graph, wanted))

    if len(scores.value) > _MANY_SCORES:
        return jobs.run(f"{use}signs", (opened, wanted), make, "Applying the cut-offs")
    return kept(f"{use}signs", (opened, wanted), make)


def _filtered(whole: Network, where: tuple[str, ...], use: str = "") -> Network:
    if not where:
        return whole
    return kept(
        f"{use}filtered", (whole, where), lambda: _part(whole, filters.filtered(whole.graph, where))
    )


def has_times(network: Network) -> bool:
    return times_of(network.graph) is not None


def frames(network: Network, use: str = "") -> Frames:
    """The frames that the link asks for. What it leaves open is chosen from the data."""
    asked, scores = _framing(network), scores_of(network.graph)

    def make() -> Frames:
        if not (scores and scores.profiles):
            return frames_of(*asked)
        job = jobs.start(f"{use}frames", asked, lambda monitor: frames_of(*asked, monitor))
        return jobs.wait(job, "Comparing the nodes in each period", stoppable=False)

    return kept(f"{use}frames", asked, make)


def periods(network: Network) -> tuple[str, ...]:
    """Name the periods that the link asks for, which costs less than their frames."""
    asked = _framing(network)
    return kept("periods", asked, lambda: period_names(*asked))


def _framing(network: Network) -> tuple[SignedGraph, str | None, int | None]:
    window = WINDOW.get(default=-1)
    return network.graph, EVERY.get(), None if window < 0 else window


def _in_period(network: Network, period: str, use: str = "") -> Network:
    series = frames(network, use)
    return kept(
        f"{use}period",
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
                faults[condition] = in_page_words(error)
        return faults

    conditions = tuple(dict.fromkeys(WHERE.get()))
    faults = kept("faults", (graph, conditions), check)
    valid = [condition for condition in conditions if condition not in faults]
    WHERE.set(valid)
    for condition, fault in faults.items():
        link.complain(f"The filter “{condition[:60]}” is ignored. {fault}")
    return tuple(valid)


def _part(whole: Network, graph: SignedGraph) -> Network:
    return replace(whole, graph=graph, max_coreness=int(coreness(graph.positive).max(initial=0)))


def kept(name: str, key: Hashable, compute: Callable[[], T]) -> T:
    """The last value of this name, if its key was the same. It is this user's alone."""
    parts = SCOPE_PARTS.get()
    if name not in parts or parts[name][0] != key:
        parts[name] = (key, compute())
    return parts[name][1]
