"""Decide whether a model has any valid choice, by fixing one foe at a time and propagating.

Near a collapse the relaxation mixes sets that each fail, and so refutes little. There, taking out
a few foes of a kept node brings the whole core down, and this plain search is far quicker.
"""

import numpy as np
from scipy import sparse

from pncore.common.arrays import Mask
from pncore.solvers.model.propagation import IN, OPEN, OUT, Domain, backtrack, fix, start_domain
from pncore.solvers.model.search_state import SearchState

# What a branch costs in Python, in visits to an edge.
_BRANCH_WORK = 100_000


def find_any(search: SearchState, work: float) -> None:
    """Offer a valid choice, or prove that there is none, unless the work runs out first."""
    model, end = search.model, search.work + work
    domain, entries = start_domain(model.rows), model.rows.entries
    shape = (2 * model.size, model.size)
    listed = sparse.csr_array(
        (np.ones(len(entries.indices)), entries.indices, entries.indptr), shape
    )
    layers = listed[1::2], listed[1::2].T.tocsr(), listed[0::2].T.tocsr()
    untried: list[tuple[int, int]] = []  # nodes yet to be tried outside, and how many came before
    possible = fix(domain, np.flatnonzero(model.forced), IN)
    while possible or untried:
        search.work += _BRANCH_WORK + model.pass_work
        if search.work > end or not search.incumbent.goes_on():
            return
        if not possible:
            node, mark = untried.pop()
            backtrack(domain, mark)
            possible = fix(domain, np.array([node]), OUT)
        elif (chosen := _most_telling(domain, *layers)) is None:
            remaining: Mask = domain.status != OUT
            search.offer(remaining)
            return
        else:
            untried.append((chosen, int(domain.tally.fixed)))
            possible = fix(domain, np.array([chosen]), IN)
    search.tighten(-np.inf)


def _most_telling(
    domain: Domain, foes: sparse.csr_array, foe_of: sparse.csr_array, friend_of: sparse.csr_array
) -> int | None:
    """Return the open node to branch on, or None if the nodes that are not out break no row.

    It is a foe of those inside who have least room, and a friend of those with few to spare.
    """
    is_open, alive = domain.status == OPEN, domain.status != OUT
    spare, room = np.maximum(domain.allowance, 0).reshape(-1, 2).T
    excess = np.where(alive, np.maximum(foes @ is_open - room, 0), 0)
    if not excess.any():
        return None
    pressure = np.where(domain.status == IN, excess / (1 + room) ** 2, 0)
    conflict = foe_of @ pressure if pressure.any() else excess
    support = 1e-9 + friend_of @ np.where(alive, 1 / (1 + spare), 0)
    return int(np.argmax(np.where(is_open, conflict * support, 0)))
