"""Community search: the best valid set that holds the query nodes and is connected by friends.

A *level* is a pair of p and n. `search` has the public functions. They find the strictest level
with `level_search`, and there the largest set with `level` or the smallest with `circle`.
"""

from pncore.community.answer import Community
from pncore.community.search import community_at, find_community, ladder

__all__ = ["Community", "community_at", "find_community", "ladder"]
