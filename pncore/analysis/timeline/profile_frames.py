"""In a timeline of profiles, the similarities are computed inside each frame."""

from dataclasses import replace

import numpy as np

from pncore.analysis.timeline.spells import Spells
from pncore.common.arrays import Ints
from pncore.errors import PncoreError
from pncore.monitor import Monitor
from pncore.scores.table import Scores, pair_keys


def scores_on_items(scores: Scores, items: Ints) -> Scores:
    """Return the scores that the profiles give on these items alone, with the same cut-offs."""
    assert scores.profiles is not None
    source, target, value, shared, _ = scores.profiles.on_items(items).pairs()
    return replace(scores, source=source, target=target, value=value, shared=shared, profiles=None)


def profile_spells(
    scores: Scores, count: int, items: Ints, begin: Ints, end: Ints, monitor: Monitor
) -> Spells:
    """Return the spells in `count` frames.

    Item `items[i]` counts in frames begin[i] to end[i] - 1.
    """
    nothing: Ints = np.empty(0, np.int64)
    # An edge is its pair's key, doubled, and one more if it is positive.
    present, since, held = nothing, nothing, nothing
    ended = []
    for frame in range(count + 1):
        monitor.report(fraction=frame / count)
        if monitor.stopped:
            raise PncoreError("The comparison was stopped.")
        inside = items[(begin <= frame) & (frame < end)]
        if frame < count and np.array_equal(inside, held):
            continue
        edges = _edges(scores_on_items(scores, inside)) if len(inside) else nothing
        stays = np.isin(present, edges, assume_unique=True)
        ended.append((present[~stays], since[~stays], np.full(len(stays) - stays.sum(), frame)))
        began = np.full(len(edges), frame)
        began[np.searchsorted(edges, present[stays])] = since[stays]
        present, since, held = edges, began, inside
    edge, first, last = (np.concatenate(parts) for parts in zip(*ended, strict=True))
    order = np.argsort(first, kind="stable")
    edge, first, last = edge[order], first[order].astype(np.int32), last[order].astype(np.int32)
    return Spells(edge // 2, 2 * (edge % 2) - 1, first, last)


def _edges(scores: Scores) -> Ints:
    """Return the edges, ascending."""
    sign = scores.signing.cutoffs.signs(scores.value)
    rows = np.flatnonzero(sign)
    return 2 * pair_keys(scores.source[rows], scores.target[rows]) + (sign[rows] > 0)
