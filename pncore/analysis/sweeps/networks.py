"""The networks that a sweep runs on: a given graph, a generated one, or a sign shuffle.

The last two are described by small records, and are built only when their turn comes, so that a
long sweep does not hold them all in memory.
"""

import threading
from collections.abc import Hashable
from dataclasses import dataclass

import numpy as np
from cachetools import LRUCache, cached

from pncore.generators import lfr
from pncore.graph import Layer, SignedGraph
from pncore.metadata.annotated import scores_of
from pncore.scores.network import with_signing
from pncore.scores.signing import Signing


@dataclass(frozen=True)
class Lfr:
    """The parameters of an LFR graph with random negative edges, as the paper generates them."""

    nodes: int
    negative_ratio: float
    seed: int


@dataclass(frozen=True)
class Shuffle:
    """One shuffle of the signs of `graph`. A seed gives a series of shuffles, numbered from 1."""

    graph: SignedGraph
    seed: int
    number: int


@dataclass(frozen=True)
class Recut:
    """`graph` under a `signing` whose cut-off on one `side` is `value`."""

    graph: SignedGraph
    signing: Signing
    side: str
    value: float


Source = SignedGraph | Lfr | Shuffle | Recut


def build(source: Source) -> SignedGraph:
    if isinstance(source, Shuffle):
        return shuffle_signs(source.graph, np.random.default_rng([source.seed, source.number]))
    if isinstance(source, Recut):
        return with_signing(source.graph, source.signing).topology
    return _generate(source) if isinstance(source, Lfr) else source


def identity(source: Source) -> Hashable:
    """Return a key that tells this network from others, without keeping a graph in memory."""
    if isinstance(source, Shuffle):
        return (source.graph.fingerprint, source.seed, source.number)
    if isinstance(source, Recut):
        scores = scores_of(source.graph)
        made_of = (source.graph.fingerprint, scores and scores.fingerprint)
        return (*made_of, source.signing)
    return source if isinstance(source, Lfr) else source.fingerprint


def columns(source: Source) -> dict[str, object]:
    """Return the columns that describe this network in a table of runs."""
    if isinstance(source, Shuffle):
        return {"shuffle": source.number}
    return vars(source) if isinstance(source, Lfr) else {}


@cached(LRUCache(8), condition=threading.Condition())
def _generate(recipe: Lfr) -> SignedGraph:
    return lfr(recipe.nodes, recipe.negative_ratio, recipe.seed)


def shuffle_signs(graph: SignedGraph, rng: np.random.Generator) -> SignedGraph:
    """Permute the signs over the edges. A pair with both signs keeps both, or it would lose one."""
    count = graph.node_count
    friends, foes = (
        u.astype(np.int64) * count + v for u, v in (graph.positive.edges(), graph.negative.edges())
    )
    both = np.intersect1d(friends, foes, assume_unique=True)
    single = rng.permutation(np.setxor1d(friends, foes, assume_unique=True))
    positive, negative = (
        Layer.from_pairs(count, *np.divmod(np.append(pairs, both), max(count, 1)))
        for pairs in np.split(single, [len(friends) - len(both)])
    )
    return SignedGraph(graph.labels, positive, negative)
