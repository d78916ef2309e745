"""Trim a valid set to a minimal one, from which no member can be dropped.

The members are tried from the farthest to the nearest. One is dropped, with all who then lack
friends, if the query survives that cascade and stays connected.
"""

from collections.abc import Collection

from pncore.community.circle.surroundings import Neighbours, spanning_tree


def pruned(friends: Neighbours, query: tuple[int, ...], p: int, valid: Collection[int]) -> set[int]:
    """A connected part of `valid` with the query and no member to spare, or no node if none is.

    A member that is needed stays so as the set shrinks. So one pass is enough, and a cascade ends
    at the first such member.
    """
    tree = spanning_tree(friends, query[0], set(valid)) if query[0] in valid else {}
    if not (links := _links(tree, query)):
        return set()
    members, needed = set(tree), set(query)
    spare = {v: len(friends[v] & members) - p for v in members}
    for v in reversed(tree):
        if v in needed or v not in members:
            continue
        fallen, losses = _cascade(friends, v, members, spare, needed)
        if fallen & links:
            other_links = _links(spanning_tree(friends, query[0], members - fallen), query)
            fallen, links = (fallen, other_links) if other_links else (set(), links)
        if not fallen:
            needed.add(v)
            continue
        members -= fallen
        for w, lost in losses.items():
            spare[w] -= lost
    return set(spanning_tree(friends, query[0], members))


def _cascade(
    friends: Neighbours, first: int, members: set[int], spare: dict[int, int], needed: set[int]
) -> tuple[set[int], dict[int, int]]:
    """The followers of `first`, and how many friends each member loses. None if one is needed."""
    fallen, queue = {first}, [first]
    losses: dict[int, int] = {}
    for v in queue:
        for w in friends[v] & members:
            losses[w] = losses.get(w, 0) + 1
            if losses[w] > spare[w] and w not in fallen:
                if w in needed:
                    return set(), {}
                fallen.add(w)
                queue.append(w)
    return fallen, losses


def _links(tree: dict[int, int | None], query: tuple[int, ...]) -> set[int]:
    """The tree's paths between the query nodes, or no node if it lacks one of them."""
    links: set[int] = set()
    if all(v in tree for v in query):
        for start in query:
            v: int | None = start
            while v is not None and v not in links:
                links.add(v)
                v = tree[v]
    return links
