"""(p,n)-cores of signed networks: largest groups with ≥ p friends and < n foes per member.

>>> import pncore
>>> graph = pncore.SignedGraph.from_edges(positive=["ab", "bc", "ca", "cd"], negative=["ad"])
>>> pncore.solve(graph, p=2, n=1).nodes
['a', 'b', 'c']
"""

from pncore.community import Community, find_community
from pncore.errors import PncoreError
from pncore.graph import SignedGraph
from pncore.io import read
from pncore.result import Result
from pncore.solvers.runner import solve

__all__ = ["Community", "PncoreError", "Result", "SignedGraph", "find_community", "read", "solve"]
