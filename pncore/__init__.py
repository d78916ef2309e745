"""Find the (p,n)-cores of signed networks.

In a signed network each edge is positive (friends) or negative (foes). A set of nodes is *valid*
if each member has at least p friends and fewer than n foes inside it, and a (p,n)-core is a
largest valid set.

- `solve` finds a core, and `pn_core` gives it as a NetworkX graph.
- `find_community` finds a connected valid set around given nodes.
- `core_numbers` gives each node's greatest p, and `timeline` the core of each period.
- `find_groups` and `balance` describe the network as a whole.
- `exercises` makes questions on small graphs, with their answers, for a class.
- `read` turns a file, a DataFrame, a NetworkX graph or a matrix into a `SignedGraph`. The other
  functions call it for you, so you need it only for its options, or to read just once.

Examples
--------
>>> import pncore
>>> graph = pncore.SignedGraph.from_edges(positive=["ab", "bc", "ca", "cd"], negative=["ad"])
>>> pncore.solve(graph, p=2, n=1).nodes
['a', 'b', 'c']
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from pncore.common.version import __version__ as __version__

if TYPE_CHECKING:
    from pncore.analysis.certainty import CoreNumbers, core_numbers
    from pncore.analysis.lesson.exercise_sets import exercises
    from pncore.analysis.structure.balance import Balance, balance
    from pncore.analysis.structure.groups import Groups, find_groups
    from pncore.analysis.timeline.cores import Timeline
    from pncore.analysis.timeline.following import timeline
    from pncore.community import Community, find_community
    from pncore.errors import PncoreError
    from pncore.graph import SignedGraph
    from pncore.interop.from_networkx import pn_core
    from pncore.io import read
    from pncore.result import Result
    from pncore.solvers.runner import solve

__all__ = [
    "Balance",
    "Community",
    "CoreNumbers",
    "Groups",
    "PncoreError",
    "Result",
    "SignedGraph",
    "Timeline",
    "balance",
    "core_numbers",
    "exercises",
    "find_community",
    "find_groups",
    "pn_core",
    "read",
    "solve",
    "timeline",
]

# Each is imported when first used, since Numba, SciPy and Arrow take most of a second to load.
_HOMES = {
    "Balance": "analysis.structure.balance",
    "Community": "community",
    "CoreNumbers": "analysis.certainty",
    "Groups": "analysis.structure.groups",
    "PncoreError": "errors",
    "Result": "result",
    "SignedGraph": "graph",
    "Timeline": "analysis.timeline.cores",
    "balance": "analysis.structure.balance",
    "core_numbers": "analysis.certainty",
    "exercises": "analysis.lesson.exercise_sets",
    "find_community": "community",
    "find_groups": "analysis.structure.groups",
    "pn_core": "interop.from_networkx",
    "read": "io",
    "solve": "solvers.runner",
    "timeline": "analysis.timeline.following",
}


def _load(name: str) -> Any:
    return getattr(import_module(f"pncore.{_HOMES[name]}"), name)


def __getattr__(name: str) -> Any:
    if name in _HOMES:
        globals()[name] = _load(name)
    elif name in ("community", "errors", "example", "graph", "io", "problem", "result", "solvers"):
        # These are reachable after a bare `import pncore`, as in `pncore.io.load`.
        for home in ("read", "solve", "find_community"):
            _load(home)
        return import_module(f"pncore.{name}")
    else:
        raise AttributeError(f"module 'pncore' has no attribute {name!r}")
    return globals()[name]


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
