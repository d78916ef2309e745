"""Who is connected to a node."""

import numpy as np

from pncore.arrays import Ints, Mask
from pncore.graph import Layer
from pncore.solvers.compiled import edges, lean_kernel


def reached(layer: Layer, start: int, within: Mask) -> Mask:
    """The component of `start` among the nodes `within`. It is empty if `start` is not one."""
    unseen = within.copy()
    if unseen[start]:
        _flood(layer, int(start), unseen, np.empty(len(within), dtype=np.int64))
    return within & ~unseen


@lean_kernel
def _flood(layer: Layer, start: int, unseen: Mask, queue: Ints) -> None:
    queue[0], unseen[start] = start, False
    done, queued = 0, 1
    while done < queued:
        for edge in edges(layer, queue[done]):
            w = layer.indices[edge]
            if unseen[w]:
                queue[queued], unseen[w] = w, False
                queued += 1
        done += 1
