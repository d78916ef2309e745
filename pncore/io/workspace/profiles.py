"""A workspace keeps the profiles whose items have times, since a timeline needs them."""

import numpy as np

from pncore.io import limits
from pncore.io.workspace.schema import ITEMS, PROFILES, ProfileDetails
from pncore.io.workspace.scores import parquet_bytes, parquet_columns
from pncore.scores.profiles import MOST_NODES, Profiles, item_times, stored_values
from pncore.scores.similarity import SIMILARITIES


def profile_tables(profiles: Profiles) -> dict[str, bytes]:
    """Return a row for each value, node after node, and a row for each item's time."""
    assert profiles.times is not None
    values = profiles.values.sorted_indices()
    node = np.repeat(np.arange(values.shape[0]), np.diff(values.indptr))
    return {
        PROFILES: parquet_bytes({"node": node, "item": values.indices, "value": values.data}),
        ITEMS: parquet_bytes({"start": profiles.times.start}),
    }


def read_profiles(
    tables: dict[str, bytes],
    details: ProfileDetails,
    similarity: str,
    node_count: int,
    budget: limits.Budget,
) -> Profiles:
    """Return the stored profiles, or a ValueError."""
    start = parquet_columns(ITEMS, tables[ITEMS], {"start"}, budget)["start"]
    cells = parquet_columns(PROFILES, tables[PROFILES], {"node", "item", "value"}, budget)
    node, item, value = cells["node"], cells["item"], cells["value"]
    if np.any((node < 0) | (node >= node_count) | (item < 0) | (item >= len(start))):
        raise ValueError(f"{PROFILES} names a node or an item that the network lacks")
    if np.any(np.diff(node.astype(np.int64) * len(start) + item) <= 0):
        raise ValueError(f"the rows of {PROFILES} are out of order")
    counts = np.bincount(node, minlength=node_count)
    is_sound = similarity in SIMILARITIES and (details.min_shared or 1) > 0
    if not is_sound or np.count_nonzero(counts) > MOST_NODES or not np.isfinite(value).all():
        raise ValueError(f"{PROFILES} holds no profiles that can be compared")
    described = {name: one for name, one in vars(details.times).items() if name != "has_end"}
    values = stored_values(value, item, counts, len(start))
    return Profiles(values, similarity, details.min_shared, item_times(start, **described))
