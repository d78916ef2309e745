"""The core of a NetworkX graph, in its own nodes."""

from collections.abc import Hashable, Iterable
from functools import partial
from typing import Any

from pncore.common.labels import canonical_order
from pncore.errors import PncoreError
from pncore.inputs import GraphLike
from pncore.io import read
from pncore.solvers.registry import DEFAULT_ALGORITHM
from pncore.solvers.runner import solve


def pn_core(
    G: GraphLike,
    p: int,
    n: int,
    algorithm: str = DEFAULT_ALGORITHM,
    *,
    r: int = 2,
    seed: int = 0,
    effort: float = 1.0,
    time_limit: float | None = None,
    keep: Iterable[Hashable] = (),
    ban: Iterable[Hashable] = (),
    **reading: Any,
) -> Any:
    """Return the subgraph that a (p,n)-core induces, as `networkx.k_core` does for the k-core.

    A (p,n)-core is a largest set of nodes in which each has at least `p` positive and fewer than
    `n` negative neighbours [1]_. Finding one is NP-hard, so use `solve` to learn whether the
    size is proven.

    Parameters
    ----------
    G : networkx.Graph, or anything else that `read` takes
        The network. Its signs are found as `read` finds them.
    p : int
        The least number of friends (positive neighbours) that a member has inside. At least 1.
    n : int
        Each member has fewer than `n` foes (negative neighbours) inside, so 1 allows none.
    algorithm, r, seed, effort, time_limit
        As for `solve`.
    keep, ban : node or iterable of nodes, optional
        Nodes of `G` that must be in the core, and nodes that must not.
    **reading
        Options of `read`, such as ``sign="weight"``.

    Returns
    -------
    networkx.Graph
        For a NetworkX graph, a copy of the same class with your own node objects and all
        attributes, so that ``1`` and ``"1"`` stay apart. For other input, the nodes are labels.

    Raises
    ------
    PncoreError
        As `solve` does.

    References
    ----------
    .. [1] Kim, Lim and Kim, "Effective and Efficient Core Computation in Signed Networks".

    Examples
    --------
    >>> import networkx as nx
    >>> G = nx.Graph([(1, "1"), ("1", (0, 0)), ((0, 0), 1), (1, 2)])
    >>> nx.set_edge_attributes(G, 1, "sign")
    >>> G.add_edge(2, "1", sign=-1)
    >>> list(pn_core(G, p=2, n=1))
    [1, '1', (0, 0)]
    """
    import networkx as nx

    core_of = partial(
        solve, p=p, n=n, algorithm=algorithm, r=r, seed=seed, effort=effort, time_limit=time_limit
    )
    if not isinstance(G, nx.Graph):
        return core_of(read(G, **reading), keep=keep, ban=ban).to_networkx(members_only=True)
    # Nodes go by their rank: no two can merge, and ties fall as they would among their labels.
    listed = list(G)
    nodes = [listed[i] for i in canonical_order([str(node) for node in listed])]
    rank = {node: number for number, node in enumerate(nodes)}
    graph = read(nx.relabel_nodes(G, rank), **reading).topology
    kept, banned = _ranks(keep, rank), _ranks(ban, rank)
    if both := set(kept) & set(banned):
        raise PncoreError(f"Node {nodes[min(both)]!r} cannot be both kept and banned.")
    result = core_of(graph, keep=kept, ban=banned)
    core = G.copy()
    core.remove_nodes_from(set(nodes).difference(nodes[int(label)] for label in result))
    return core


def _ranks(nodes: Any, rank: dict[Hashable, int]) -> list[int]:
    """One node or several. As in NetworkX, a tuple that is a node is taken for that node."""
    is_one = isinstance(nodes, str) or not isinstance(nodes, Iterable)
    several = [nodes] if is_one or (nodes != () and _is_node(nodes, rank)) else list(nodes)
    for node in several:
        if not _is_node(node, rank):
            raise PncoreError(f"The graph has no node {node!r}.")
    return [rank[node] for node in several]


def _is_node(node: Any, rank: dict[Hashable, int]) -> bool:
    try:
        return node in rank
    except TypeError:
        return False
