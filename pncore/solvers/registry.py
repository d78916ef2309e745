"""The table of the algorithms, from which the command, the pages and the charts list them."""

from collections.abc import Callable
from dataclasses import dataclass
from importlib import import_module

from pncore.errors import PncoreError
from pncore.result import Solution


@dataclass(frozen=True)
class Algorithm:
    """An algorithm's description. Its code is the function `run` in the module of its `name`.

    That module is in `paper/` for the paper's heuristics, and in `anytime/` for the others.
    """

    name: str
    title: str
    summary: str
    colour: str
    from_paper: bool = False
    uses_radius: bool = False
    uses_effort: bool = False

    @property
    def run(self) -> Callable[..., Solution]:
        """The solver. It takes a problem, a monitor and, unless it is the paper's, a warm start."""
        family = "paper" if self.from_paper else "anytime"
        return import_module(f"pncore.solvers.{family}.{self.name}").run


ALGORITHMS = {
    algorithm.name: algorithm
    for algorithm in (
        Algorithm(
            "refine",
            "Refine",
            "Starts from the paper's heuristics and swaps nodes to enlarge the core.",
            "#009E73",
            uses_effort=True,
        ),
        Algorithm(
            "exact",
            "Exact",
            "Starts from Refine and seeks a proof with integer programming.",
            "#8E6BD8",
            uses_effort=True,
        ),
        Algorithm(
            "fba",
            "FBA",
            "Removes the candidate with the fewest followers.",
            "#E69F00",
            from_paper=True,
        ),
        Algorithm(
            "dfba",
            "DFBA",
            "Removes the candidate with the most disgruntlement per follower.",
            "#3A9AD9",
            from_paper=True,
        ),
        Algorithm(
            "fca",
            "FCA",
            "Like DFBA, with followers estimated by the size of an r-hop ball.",
            "#CC79A7",
            from_paper=True,
            uses_radius=True,
        ),
    )
}
DEFAULT_ALGORITHM = "refine"


def algorithm_named(name: str) -> Algorithm:
    try:
        return ALGORITHMS[str(name).lower()]
    except KeyError:
        choices = ", ".join(ALGORITHMS)
        raise PncoreError(f"There is no algorithm {name!r}. Choose from {choices}.") from None
