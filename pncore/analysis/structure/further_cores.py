"""This module describes a result's cores: their names, their bounds and the edges between them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from pncore.analysis.structure.groups import name_after_members
from pncore.common import words
from pncore.common.arrays import Ints, Mask
from pncore.graph import SignedGraph
from pncore.measures import edges_between_parts
from pncore.metadata import columns
from pncore.metadata.annotated import attributes_of
from pncore.result import Result

DEFINITION = (
    "Each further core is a core of what the earlier ones leave. Its bound holds given those, "
    "and another choice among equally large ones could change it."
)
# Values of an attribute name a core if this share of its members have them. Below the second
# share the name says "mostly".
LEAST_SHARE, NEARLY_ALL = 2 / 3, 0.9
# A value is typical of a core if this share of the members have it, and if it is this many times
# as common there as in the other cores.
TYPICAL_SHARE, TYPICAL_RATIO = 0.15, 3
MOST_VALUES = 3
# A next core is worth a mention from this size, and from this share of the first core's size.
NOTABLE_SIZE, NOTABLE_SHARE = 3, 0.05


@dataclass(frozen=True, eq=False)
class NamedCore:
    """A named core is one of a result's cores, with its number (from 1) and its name.

    `friendships` and `hostilities` count its edges with each core in order, itself included.
    """

    number: int
    name: str
    result: Result
    friendships: list[int]
    hostilities: list[int]

    @property
    def title(self) -> str:
        return f"Core {self.number} ({self.name})"

    @property
    def standing(self) -> str:
        """This gives the size, and what is proven about it."""
        core, size = self.result, words.count(self.result.size, "node")
        bound = "proven largest" if core.optimal else f"at most {core.upper_bound:,} possible"
        among = " in what is left" if self.number > 1 else ""
        return f"{size}, {bound}{among}{', cut short' if core.interrupted else ''}"

    def relations(self) -> Iterator[tuple[int, str]]:
        """Yield the number of each other core that it has edges with, and those edges in words."""
        for other, edges in enumerate(zip(self.friendships, self.hostilities, strict=True), 1):
            if other != self.number and any(edges):
                yield other, words.relations(*edges)

    def __str__(self) -> str:
        relations = [f" With core {other}: {edges}." for other, edges in self.relations()]
        return f"{self.title}: {self.standing}.{''.join(relations)}"


def named_cores(result: Result) -> list[NamedCore]:
    """Name each of the result's cores, and count the edges between them."""
    cores = result.cores
    edges = edges_between_parts(result.graph, result.core_of - 1, len(cores))
    names = _names(result.graph, [core.members for core in cores])
    return [
        NamedCore(i + 1, name, core, edges[0, i].tolist(), edges[1, i].tolist())
        for i, (core, name) in enumerate(zip(cores, names, strict=True))
    ]


def ending(result: Result) -> str:
    """Say why there are fewer cores than were asked for, or nothing if there are not."""
    if not result.further or result.further[-1].size:
        return ""
    if result.further[-1].optimal:
        return "No further core exists; this is proven."
    return "No further core was found, though one may exist."


def is_notable(size: int, first: Result) -> bool:
    """Tell whether a second core of this size deserves a mention that nobody asked for."""
    return size >= max(NOTABLE_SIZE, NOTABLE_SHARE * first.size)


def _names(graph: SignedGraph, cores: Sequence[Mask]) -> list[str]:
    """Name the cores by the attribute that fits most of them, and the rest after their members."""
    kinds = columns.colourable(attributes_of(graph))
    by_column = [_names_by(graph, cores, name) for name in kinds if kinds[name] == "category"]
    best = max(by_column, key=lambda names: sum(map(bool, names)), default=[""] * len(cores))
    return [
        name if name and best.count(name) == 1 else name_after_members(graph, np.flatnonzero(core))
        for name, core in zip(best, cores, strict=True)
    ]


def _names_by(graph: SignedGraph, cores: Sequence[Mask], column: str) -> list[str]:
    """Name each core by the values that are typical of it, or give "" where those are too few."""
    values, codes, _ = attributes_of(graph).distinct(column)

    def shares(nodes: Mask) -> np.ndarray:
        return np.bincount(codes[nodes], minlength=len(values)) / max(int(nodes.sum()), 1)

    names, in_any = [], np.any(cores, axis=0)
    for core in cores:
        own, others = shares(core), shares(in_any & ~core if len(cores) > 1 else ~core)
        # One member alone makes no value typical.
        is_common = (own >= max(TYPICAL_SHARE, 1.5 / core.sum())) & (values != "")
        is_typical = is_common & (own >= TYPICAL_RATIO * others)
        ranked: Ints = np.argsort(-own, kind="stable")
        typical = ranked[is_typical[ranked]][:MOST_VALUES]
        share = own[typical].sum()
        listed = words.listing([columns.shortened(value) for value in values[typical]])
        mostly = "" if share >= NEARLY_ALL else "mostly "
        names.append(
            f"{columns.shortened(column)}: {mostly}{listed}" if share >= LEAST_SHARE else ""
        )
    return names
