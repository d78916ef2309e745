"""Cuts that rule out a choice which falls apart, for searches that want a connected set."""

import numpy as np

from pncore.arrays import Mask
from pncore.measures import components
from pncore.problem import Problem
from pncore.solvers.model import Cut, Model
from pncore.solvers.reach import reached

_MOST_PARTS = 1000
_CUTS_PER_PART = 30


def separating_cuts(problem: Problem, model: Model, chosen: Mask, beaten: int) -> list[Cut]:
    """Say of each part of a choice that its members need one of the part's friends outside it.

    The cuts hold for every connected set of more than `beaten` nodes that has the kept nodes,
    since such a set lies within none of these parts. A connected choice gets no cut.
    """
    layer, members = problem.graph.positive, model.members(chosen)
    main = reached(layer, problem.keep[:1], members)
    if np.array_equal(main, members):
        return []
    part_of = np.where(main, 0, components(layer, members & ~main) + 1)

    absent = np.flatnonzero(~chosen)
    ends, friends = layer.matrix()[model.nodes[absent]].nonzero()
    touching = members[friends]
    pairs = np.unique(part_of[friends[touching]] * model.size + absent[ends[touching]])
    touched, border = np.divmod(pairs, model.size)

    # Forced nodes come first, since the cut of one says all that there is to say of its part.
    inside = np.flatnonzero(chosen)
    inside = inside[np.lexsort((~model.forced[inside], part_of[model.nodes[inside]]))]
    parts, starts = np.unique(part_of[model.nodes[inside]], return_index=True)
    may_win = main[list(problem.keep)].all() and main.sum() > beaten
    cuts: list[Cut] = []
    for part, owners in zip(parts[:_MOST_PARTS], np.split(inside, starts[1:]), strict=False):
        if part > 0 or not may_win:
            row = border[slice(*np.searchsorted(touched, (part, part + 1)))]
            most = 1 if model.forced[owners[0]] else _CUTS_PER_PART
            cuts += [(int(owner), row) for owner in owners[:most]]
    return cuts
