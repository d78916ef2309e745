"""Which nodes are in every largest valid set, and which only in some."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from pncore.common.arrays import Mask
from pncore.common.convertible import PlainValues
from pncore.graph import SignedGraph


class Swap(NamedTuple):
    """Members that leave a core and as many nodes that join, which gives another core."""

    leaving: tuple[int, ...]
    joining: tuple[int, ...]


@dataclass(frozen=True, eq=False, repr=False)
class Ties(PlainValues):
    """What is proven about all the largest valid sets of one problem.

    A core need not be unique. A node that is in none of the three lists is in no largest set.

    Attributes
    ----------
    always, sometimes, undecided : list of str
        The labels that are in every largest set, that are in some but not all, and of which neither
        is proven.
    is_always, is_sometimes, is_undecided : ndarray of bool
        The same for each of ``graph.labels``.
    size_proven : bool
        Whether the largest size is known. If it is not, the whole p-core is undecided.
    swaps : mapping of int to Swap
        For the number of each node that is sometimes in, a change to the core that moves it in or
        out. `swap` gives it in labels.
    graph, seconds, interrupted
        As in `Result`.

    Examples
    --------
    >>> import pncore
    >>> graph = pncore.SignedGraph.from_edges(["ab", "bc"], negative=["ac"])
    >>> ties = pncore.solve(graph, p=1, n=1, ties=True).ties
    >>> ties.always, ties.sometimes
    (['b'], ['a', 'c'])
    """

    graph: SignedGraph
    is_always: Mask
    is_sometimes: Mask
    is_undecided: Mask
    swaps: Mapping[int, Swap]
    size_proven: bool
    seconds: float
    interrupted: bool = False

    @property
    def always(self) -> list[str]:
        """Labels, in canonical order."""
        return self.graph.labels[self.is_always].tolist()

    @property
    def sometimes(self) -> list[str]:
        return self.graph.labels[self.is_sometimes].tolist()

    @property
    def undecided(self) -> list[str]:
        return self.graph.labels[self.is_undecided].tolist()

    def swap(self, label: object) -> tuple[list[str], list[str]] | None:
        """For a node that is sometimes in: who leaves and who joins, for another largest set."""
        if (swap := self.swaps.get(self.graph.node(label))) is None:
            return None
        leaving, joining = (self.graph.labels[list(side)].tolist() for side in swap)
        return leaving, joining

    def __repr__(self) -> str:
        masks = (self.is_always, self.is_sometimes, self.is_undecided)
        return "Ties(always={}, sometimes={}, undecided={})".format(*(m.sum() for m in masks))
