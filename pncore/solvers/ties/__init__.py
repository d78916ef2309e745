"""Ties between largest valid sets: which nodes are in all of them, in some, or in none.

`settling` asks about each node in turn, and a `decision` answers one such question, with the help
of `backtracking`. docs/certainty.md has the method.
"""

from pncore.solvers.ties.settling import settle_ties

__all__ = ["settle_ties"]
