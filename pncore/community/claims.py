"""Put a community or a circle into words and into JSON, for the command and the page alike.

The sentences call a level or a size best only where the answer has a proof of it.
"""

from typing import Any

from pncore.common import words
from pncore.community.answer import Community

_JSON_KEYS = (
    *("algorithm", "optimised", "smallest", "p", "n", "size", "lower_bound", "upper_bound"),
    *("optimal", "parameter_proven", "size_proven", "interrupted", "seconds"),
    *("reason", "advice", "nodes"),
)


def query_names(found: Community) -> str:
    return words.listing(found.graph.names[list(found.query)].tolist(), 4)


def headline(found: Community) -> str:
    """Such as "h's circle: 5 nodes, each with at least 2 friends inside."."""
    names = query_names(found)
    title = f"{names}'s {found.kind}" if len(found.query) == 1 else f"The {found.kind} of {names}"
    friends = words.count(found.problem.p, "friend")
    return f"{title}: {words.count(found.size, 'node')}, each with at least {friends} inside."


def relation(found: Community, other: Community) -> str:
    """A circle's community or a community's circle. The one need not hold all of the other."""
    circle, community = (found, other) if found.smallest else (other, found)
    outside = int((circle.members & ~community.members).sum())
    if not found.smallest:
        return f"Its circle has {circle.size:,}."
    if community.size <= circle.size:
        is_whole = community.size_proven and not outside
        return "That is the whole community." if is_whole else "No larger community was found."
    if not outside:
        return f"It lies in a community of {community.size:,}."
    return f"Its community of {community.size:,} holds {circle.size - outside:,} of them."


def level_claim(found: Community) -> str:
    """What is known of stricter levels. Empty where the level was given."""
    if found.optimised is None:
        return ""
    better = "higher p" if found.optimised == "p" else "lower n"
    return f"no {better} exists" if found.parameter_proven else f"a {better} may exist"


def size_claim(found: Community) -> str:
    if found.size_proven:
        return "proven smallest" if found.smallest else "proven largest"
    if found.smallest:
        return f"smallest found, and none is below {found.lower_bound:,}"
    gap = (found.upper_bound or 0) - found.size
    return f"at most {words.count(gap, 'more node is', 'more nodes are')} possible"


def summary(found: Community) -> dict[str, Any]:
    """Ready for JSON."""
    query = found.graph.labels[list(found.query)].tolist()
    return {"query": query, **{name: getattr(found, name) for name in _JSON_KEYS}}
