"""A scene says which nodes are drawn, where, and with what marks. Every renderer takes one."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from pncore.common.arrays import Floats, Ints, Mask
from pncore.graph import Layer, SignedGraph
from pncore.measures import edges_between_parts
from pncore.viz import marks
from pncore.viz.layout.bands import Curve, route, strands_of
from pncore.viz.layout.group_map import POOL, GroupMap
from pncore.viz.layout.positions import node_radii
from pncore.viz.marks import EdgeMark, Mark, Presence
from pncore.viz.scenes.colouring import Colouring

Selection = Mask | Ints | list[int]


def paint(graph: SignedGraph, base: Mark, layers: Iterable[tuple[Selection, Mark]]) -> Ints:
    """Return a mark's code for each node of the graph. Later layers cover earlier ones."""
    codes = np.full(graph.node_count, base.code, dtype=np.uint8)
    for nodes, mark in layers:
        codes[nodes] = mark.code
    return codes


class MapView(NamedTuple):
    """A map view is the layout of a map, with a title for each of its discs."""

    layout: GroupMap
    titles: list[str]


class Caption(NamedTuple):
    """A caption is a heading above the drawing, centred on `x`."""

    text: str
    x: float


class Rule(NamedTuple):
    """A rule holds the p and n against which Layers counts a node's friends and foes.

    `sets` are disjoint sets of nodes, each under the words that follow a count, such as "in the
    core". A node's neighbours are counted inside its own set, or else inside the first.
    """

    p: int
    n: int
    sets: Mapping[str, Mask]


@dataclass(frozen=True, eq=False)
class Scene:
    """A scene is all that a renderer needs to draw a network, or a part of it.

    Its arrays run over the whole graph, and `drawn` picks the part that is rendered.

    `before` and `wave` animate a step: a node shows its `before` mark until its wave falls.
    `spotlight` nodes have their edges emphasised and are kept in view. The camera starts on
    `framed`, or on all that is drawn. `radii` stands in for the sizes that the degrees give, and
    `edge_marks` holds pairs of nodes. The map's labels count the nodes of `counted`, or else those
    whose marks are `inside`. The fields after `rule` are set by the functions in `views`.
    """

    graph: SignedGraph
    positions: Floats
    drawn: Mask
    codes: Ints
    note: str = ""
    legend: Mapping[Mark, str] = field(default_factory=dict)
    spotlight: tuple[int, ...] = ()
    framed: Mask | None = None
    before: Ints | None = None
    wave: Ints | None = None
    radii: Floats | None = None
    edge_marks: Mapping[EdgeMark, Ints] = field(default_factory=dict)
    counted: Mask | None = None
    rule: Rule | None = None
    colouring: Colouring | None = None
    map: MapView | None = None
    highlight: Mask | None = None  # nodes that are ringed on the map
    fringe: Mask | None = None  # nodes whose edges among themselves are left out
    across: Mask | None = None  # if given, only the edges that leave this set are drawn
    captions: Sequence[Caption] = ()
    label_all: bool = False
    most_labelled: int = 200  # with more nodes than this, a figure names only what stands out
    layered: bool = False  # the friends and the foes get a panel each

    @cached_property
    def nodes(self) -> Ints:
        return self.map.layout.order if self.map else np.flatnonzero(self.drawn)

    @cached_property
    def index(self) -> Ints:
        """This gives each node of the graph its position in `nodes`, or -1."""
        index = np.full(self.graph.node_count, -1, dtype=np.int32)
        index[self.nodes] = np.arange(len(self.nodes))
        return index

    @cached_property
    def sizes(self) -> Floats:
        """These are the relative radii of `nodes`, where they are not on the map."""
        return (node_radii(self.graph) if self.radii is None else self.radii)[self.nodes]

    @cached_property
    def edges(self) -> tuple[Ints, Ints]:
        """These are the positive and the negative lines, as rows of two positions in `nodes`.

        On the map only the spotlight has lines.
        """
        return self._lines(self.graph.positive), self._lines(self.graph.negative)

    @property
    def layer_sizes(self) -> list[int]:
        """These are the numbers of positive and of negative edges that the drawing stands for."""
        if self.map:
            return [int(np.triu(table).sum()) for table in self.bands[0]]
        return [int(self.presence[edges].all(axis=1).sum()) for edges in self.edges]

    def _lines(self, layer: Layer) -> Ints:
        if self.map:
            pairs = [(v, w) for v in self.spotlight for w in layer.neighbours(v).tolist()]
            return self.among_drawn(np.array(pairs, dtype=np.int64))
        edges = np.stack((layer if self.drawn.all() else layer.induced(self.nodes)).edges(), 1)
        if self.fringe is not None:
            edges = edges[~self.fringe[self.nodes[edges]].all(axis=1)]
        if self.across is not None:
            edges = edges[self.across[self.nodes[edges]].sum(axis=1) == 1]
        return edges

    def among_drawn(self, pairs: Ints) -> Ints:
        """Return the pairs of nodes of which both are drawn, as positions in `nodes`."""
        pairs = self.index[np.asarray(pairs, dtype=np.int64).reshape(-1, 2)]
        return pairs[(pairs >= 0).all(axis=1)]

    def marked_edges(self) -> Iterator[tuple[EdgeMark, bool, Ints]]:
        """Yield each mark in use, each sign (True if hostile), and its pairs among `nodes`."""
        for mark in EdgeMark:
            if len(pairs := self.among_drawn(self.edge_marks.get(mark, np.empty(0, dtype=int)))):
                hostile = self.graph.negative.matrix()[tuple(self.nodes[pairs].T)]
                yield from ((mark, sign, pairs[hostile == sign]) for sign in (False, True))

    @cached_property
    def presence(self) -> Ints:
        return np.array([mark.value.presence for mark in Mark])[self.codes[self.nodes]]

    def opacities(self, hostile: bool) -> list[float]:
        """Return the opacity of a layer's edges, by their presence."""
        edges, points = self.edges[hostile], self.positions[self.nodes]
        (x, y), (u, v) = points.T, edges.T
        strength = np.minimum(self.presence[u], self.presence[v])
        lengths = np.hypot(x[u] - x[v], y[u] - y[v])
        lengths /= max(np.ptp(points), 0.15) if len(points) else 1
        return [
            marks.edge_opacity(level, hostile, lengths[strength >= level].sum()) if level else 0.0
            for level in Presence
        ]

    def legend_entries(self) -> list[tuple[Mark, str]]:
        """List the marks that `legend` names and any others in use, with the cores in order."""
        used = np.bincount(self.codes[self.nodes], minlength=len(Mark))
        further = [mark for mark in Mark if mark.value.further]
        order = [mark for mark in reversed(Mark) if mark not in further]
        after_members = order.index(Mark.MEMBER) + 1
        return [
            (mark, self.legend.get(mark, mark.value.legend))
            for mark in (*order[:after_members], *further, *order[after_members:])
            if mark in self.legend or (used[mark.code] and mark is not Mark.HIDDEN)
        ]

    @cached_property
    def bands(self) -> tuple[Ints, list[Curve]]:
        """These are the map's edge counts and curves, made anew if its graph had other edges."""
        assert self.map is not None
        layout = self.map.layout
        if layout.fingerprint == self.graph.fingerprint:
            return layout.edge_counts, layout.curves
        counts = edges_between_parts(self.graph, layout.disc_of, len(layout.groups))
        strands = strands_of(counts, layout.groups == POOL)
        return counts, route(strands, layout.centres, layout.radii)
