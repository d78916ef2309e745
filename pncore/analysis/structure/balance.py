"""Structural balance: how near a network is to two camps, friendly within and hostile between.

Triangles are counted exactly. For the frustration, `frustration` searches for the two sides, and
`frustration_bounds` proves how few edges can go against any split.
"""

import time
from dataclasses import dataclass
from functools import cache, partial
from typing import Any

import numpy as np
from scipy.sparse import csgraph

from pncore.analysis.structure import frustration, frustration_bounds
from pncore.analysis.structure.groups import seeded
from pncore.common.arrays import Ints, Mask, frozen
from pncore.common.convertible import Convertible, PlainValues
from pncore.graph import SignedGraph
from pncore.inputs import GraphLike, as_graph
from pncore.measures import edge_kinds, triangles_by_sign
from pncore.monitor import Monitor
from pncore.progress import with_progress

TRIANGLE_KINDS = {
    "ppp": "three friends",
    "ppn": "two foes with a common friend",
    "pnn": "two friends with a common foe",
    "nnn": "three foes",
}
# The integer program is tried up to this many edges, after contraction, and for this long.
PROOF_EDGES = 3000
PROOF_SECONDS = 10.0


@dataclass(frozen=True, eq=False, repr=False)
class Balance(PlainValues, Convertible):
    """How near a network is to structural balance, as `balance` returns it.

    Attributes
    ----------
    triangles : dict of str to int
        The number of triangles with each mix of signs: "ppp", "ppn", "pnn" and "nnn".
    triangle_balance : float or None
        The share of triangles with an even number of negative edges, or None without triangles.
    chance_balance : float
        What that share would be near if the same signs fell on the edges at random.
    frustration : int
        The edges that go against the best split found: positive across it, or negative within a
        side.
    frustration_bound : int
        It is proven that no split has fewer such edges than this.
    optimal : bool
        Whether the two are equal, which proves the split best.
    verdict : str
        The same in words.
    side : list of str
        The labels on one side of the split: the smaller side of each connected component.
    on_side : ndarray of bool
        The same for each of ``graph.labels``.
    graph, seconds, interrupted
        As in `Result`.

    Examples
    --------
    >>> import pncore
    >>> found = pncore.balance(pncore.SignedGraph.from_edges(["ab"], negative=["ac", "bc"]))
    >>> found.triangles["pnn"], found.frustration, found.side
    (1, 0, ['c'])
    """

    graph: SignedGraph
    triangles: dict[str, int]
    frustration: int
    frustration_bound: int
    on_side: Mask
    seconds: float
    interrupted: bool = False

    @property
    def triangle_balance(self) -> float | None:
        """The share of triangles with an even number of negative edges; None without triangles."""
        total = sum(self.triangles.values())
        return (self.triangles["ppp"] + self.triangles["pnn"]) / total if total else None

    @property
    def chance_balance(self) -> float:
        """What `triangle_balance` would be near if the same signs fell on the edges at random."""
        negative = self.graph.negative.edge_count / max(self.graph.edge_count, 1)
        return (1 + (1 - 2 * negative) ** 3) / 2

    @property
    def optimal(self) -> bool:
        """True only when it is proven that no split is better."""
        return self.frustration == self.frustration_bound

    @property
    def verdict(self) -> str:
        if self.optimal:
            return "proven least"
        return f"best found; at least {self.frustration_bound:,}"

    @property
    def side(self) -> list[str]:
        """The labels on one side, in canonical order."""
        return self.graph.labels[self.on_side].tolist()

    def summary(self) -> dict[str, Any]:
        """The JSON object of ``pncore balance``."""
        figures = ("triangles", "triangle_balance", "frustration", "frustration_bound", "optimal")
        return {name: getattr(self, name) for name in (*figures, "interrupted", "seconds", "side")}

    def __repr__(self) -> str:
        share = self.triangle_balance
        return (
            f"Balance(triangle_balance={share and round(share, 4)}, "
            f"frustration={self.frustration}, frustration_bound={self.frustration_bound})"
        )


def balance(graph: GraphLike, seed: int = 0) -> Balance:
    """Measure the structural balance of a signed network.

    A network is *balanced* if it splits into two sides with only positive edges within them and
    only negative edges between them [1]_. Two measures say how near it comes: the share of
    triangles with an even number of negative edges, and the *frustration*, which is the least
    number of edges that go against any split. That is NP-hard, so it comes with a lower bound.

    Parameters
    ----------
    graph : SignedGraph, or anything that `read` takes
        The network: a NetworkX graph, a path, a DataFrame or a matrix will do. To give reading
        options, call `read` first.
    seed : int, default 0
        Seeds the search for a split.

    Returns
    -------
    Balance
        The triangles by sign, and the best split found.

    Raises
    ------
    PncoreError
        If the network cannot be read, or a number is out of range.

    References
    ----------
    .. [1] Harary, "On the notion of balance of a signed graph", Michigan Mathematical Journal 2,
       1953.

    Examples
    --------
    >>> import pncore
    >>> pncore.balance(pncore.SignedGraph.from_edges(["ab", "bc", "cd"], ["ac", "ad", "bd"]))
    Balance(triangle_balance=0.5, frustration=1, frustration_bound=1)
    """
    return with_progress(partial(measure_balance, as_graph(graph), seed))


def measure_balance(graph: SignedGraph, seed: int = 0, monitor: Monitor | None = None) -> Balance:
    """Do the work of `balance` under a monitor. After a stop it returns the best sides so far."""
    compile_kernels()
    return _measure(graph, seeded(seed), monitor or Monitor())


@cache
def compile_kernels() -> None:
    """Run on a tiny graph, so that compiling is not timed."""
    _measure(SignedGraph.from_edges(["ab", "bc"], ["ac"]), seeded(0), Monitor())


def _measure(graph: SignedGraph, random: np.random.Generator, monitor: Monitor) -> Balance:
    start = time.perf_counter()
    monitor.report(stage="Counting triangles")
    triangles = dict(zip(TRIANGLE_KINDS, triangles_by_sign(graph), strict=True))
    spin, gap = _best_spins(graph, random, monitor)
    on_side = _smaller_sides(graph, spin > 0)
    against = edges_against(graph, on_side)
    seconds = time.perf_counter() - start
    stopped = monitor.stopped and gap > 0
    return Balance(graph, triangles, against, against - gap, frozen(on_side), seconds, stopped)


def edges_against(graph: SignedGraph, on_side: Mask) -> int:
    """The positive edges across a split, and the negative ones within its sides."""
    friends, foes = (la.degrees(on_side)[~on_side].sum() for la in (graph.positive, graph.negative))
    return int(friends + graph.negative.edge_count - foes)


def _best_spins(
    graph: SignedGraph, random: np.random.Generator, monitor: Monitor
) -> tuple[Ints, int]:
    """Return each node's side as 1 or -1, and by how many edges at most they miss the optimum."""
    if not graph.negative.edge_count:
        return np.ones(graph.node_count, dtype=np.int64), 0
    # Of a pair with both signs exactly one edge is frustrated, whatever the sides.
    net = graph.positive.matrix().astype(np.int64) - graph.negative.matrix().astype(np.int64)
    weights, expand = frustration.contract_safe_edges(net)
    is_small = weights.nnz // 2 <= PROOF_EDGES

    def cost(spin: Ints) -> int:
        return frustration.frustrated_weight(weights, spin)

    def is_optimal(spin: Ints) -> bool:
        return is_small and cost(spin) == frustration_bounds.cycle_bound(weights, spin)

    spin = frustration.find_spins(weights, random, monitor, is_optimal)
    monitor.report(stage="Bounding the frustration", fraction=None)
    bound = frustration_bounds.cycle_bound(weights, spin)
    if is_small and bound < cost(spin) and not monitor.stopped:
        better, proven = frustration_bounds.solve_exactly(weights, spin, PROOF_SECONDS, monitor)
        spin = min(spin, better, key=cost)
        # A bound that a known split refutes is an error of HiGHS, and proves nothing.
        bound = max(bound, proven) if proven <= cost(spin) else bound
    return expand @ spin, cost(spin) - bound


def _smaller_sides(graph: SignedGraph, on_side: Mask) -> Mask:
    """Each component may swap its sides freely. Mark the smaller, so that no choice is left."""
    component = csgraph.connected_components(edge_kinds(graph), connection="strong")[1]
    swap = 2 * np.bincount(component, on_side) > np.bincount(component)
    return on_side ^ swap[component]
