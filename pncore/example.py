"""The paper's nine-node example, reconstructed from its text since the figure is missing."""

from functools import cache

from pncore.graph import SignedGraph


@cache
def example_graph() -> SignedGraph:
    """The example. Its only (2,2)-core is a, d, f, g, h, i."""
    positive = ["ab", "bc", "ad", "cd", "ce", "ae", "ef", "af", "dg", "gh", "hi", "if"]
    return SignedGraph.from_edges(positive, ["db", "de", "df", "gi"])
