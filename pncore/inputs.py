"""The first step of every public function: from whatever the user holds to a `SignedGraph`."""

from typing import Any, TypeAlias

from pncore.errors import PncoreError
from pncore.graph import SignedGraph

# A SignedGraph, or anything that `pncore.read` takes. Naming those types would import them all.
GraphLike: TypeAlias = Any


def as_graph(data: GraphLike) -> SignedGraph:
    """Return a `SignedGraph` as it is, and read anything else with the default options."""
    if isinstance(data, SignedGraph):
        return data
    from pncore.io import read  # A solver's process never reads, and starts sooner without it.

    try:
        return read(data)
    except PncoreError as error:
        error.add_note("To give reading options, call pncore.read and pass on its graph.")
        raise
