"""Networks of planted groups, for drawing on a map."""

import numpy as np

from pncore.graph import SignedGraph
from pncore.metadata.annotated import annotate
from pncore.metadata.attributes import Attributes


def camps(sizes, loners=0, seed=0):
    """A graph and its partition. Groups of equal parity are allies, and the others enemies."""
    rng = np.random.default_rng(seed)
    partition = np.repeat(np.arange(len(sizes) + loners), [*sizes, *[1] * loners])
    starts, grouped = np.cumsum([0, *sizes]), sum(sizes)
    source = np.repeat(np.arange(grouped), 4)
    own = partition[source]
    # The first nodes of a group are popular, which gives it a deep middle and a fringe.
    target = starts[own] + (np.take(sizes, own) * rng.random(len(source)) ** 3).astype(int)
    across = rng.integers(max(grouped, 1), size=(2, grouped))
    source, target = np.append(source, across[0]), np.append(target, across[1])
    is_positive = partition[source] % 2 == partition[target] % 2
    labels = [str(v) for v in range(len(partition))]
    return SignedGraph.from_arrays(labels, source, target, is_positive), partition


CAMPS = ["abcde", "pqrs", "xyz"]


def hostile_camps(**columns):
    """Three cliques. All pairs across are foes, and a and p are friends as well."""
    friends = [u + v for camp in CAMPS for u in camp for v in camp if u < v]
    foes = [u + v for i, camp in enumerate(CAMPS) for u in camp for v in "".join(CAMPS[i + 1 :])]
    graph = SignedGraph.from_edges([*friends, "ap"], foes)
    cells = {name: np.array(list(values), dtype=object) for name, values in columns.items()}
    return annotate(graph, Attributes(cells))
