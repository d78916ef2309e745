"""Community search: the best valid set that holds the query nodes and is connected by friends."""

from pncore.community.answer import Community
from pncore.community.search import community_at, find_community, ladder

__all__ = ["Community", "community_at", "find_community", "ladder"]
