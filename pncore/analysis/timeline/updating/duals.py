"""Carry the relaxation's primal and dual values from one frame's model to the next.

They are only a place to start: any duals give a sound bound for the model that they are put in.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from pncore.common.arrays import Ints
from pncore.solvers.model.rows import Model
from pncore.solvers.model.subproblem import Snapshot

# A row without allowance puts no limit on its duals, which is marked by a dual above this.
_NO_LIMIT = 1e4


def carried(
    snapshots: Sequence[Snapshot], old: Model, new: Model, status: Ints
) -> Iterator[Snapshot]:
    """Each snapshot of the old model in the new one. What is new is inside, and has no dual."""
    old_node = np.flatnonzero(np.isin(old.nodes, new.nodes, kind="table"))
    new_node = np.searchsorted(new.nodes, old.nodes[old_node])
    old_row, new_row = (
        np.column_stack([2 * nodes, 2 * nodes + 1]).ravel() for nodes in (old_node, new_node)
    )
    nonzero = np.flatnonzero(sum(snapshot.dual for snapshot in snapshots))
    old_entry, new_entry = _matching_entries(old, new, nonzero)
    for snapshot in snapshots:
        primal, row_dual = np.ones(new.size), np.zeros(2 * new.size)
        dual = np.zeros(len(new.rows.entries.indices))
        primal[new_node] = snapshot.primal[old_node]
        row_dual[new_row] = snapshot.row_dual[old_row]
        row_dual[row_dual > _NO_LIMIT] = 1
        dual[new_entry] = snapshot.dual[old_entry]
        yield Snapshot(status, primal, row_dual, dual)


def _matching_entries(old: Model, new: Model, places: Ints) -> tuple[Ints, Ints]:
    """Those of the old rows' entries that the new rows have too, and their places there."""
    old_entries, entries = old.rows.entries, new.rows.entries
    row = np.searchsorted(old_entries.indptr, places, side="right") - 1
    wanted = _key(old, row) | old.nodes[old_entries.indices[places]]
    keys = (
        np.repeat(_key(new, np.arange(2 * new.size)), entries.degrees())
        | new.nodes[entries.indices]
    )
    place = np.searchsorted(keys, wanted)
    found = np.append(keys, -1)[place] == wanted
    return places[found], place[found]


def _key(model: Model, row: Ints) -> Ints:
    """From the graph's own node numbers, which all frames share. The low half is left free."""
    return (2 * model.nodes[row // 2].astype(np.int64) + row % 2) << 32
