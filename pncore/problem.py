"""The input of a solver: the `Problem` to solve, and a `WarmStart` with what is known already."""

from dataclasses import dataclass
from math import isfinite
from numbers import Integral, Real

from pncore.common.arrays import Mask
from pncore.common.convertible import PlainValues
from pncore.errors import PncoreError
from pncore.graph import SignedGraph

_WHOLE_NUMBER_LIMIT = 2**31 - 1


@dataclass(frozen=True)
class Problem(PlainValues):
    """The task of finding a largest set with at least `p` friends and fewer than `n` foes per
    member.

    Making one checks its parameters. `keep` and `ban` hold the numbers of the nodes that must
    stay and must go. `r` is FCA's radius, `effort` multiplies the local search's work, and
    `time_limit` is in seconds.
    """

    graph: SignedGraph
    p: int
    n: int
    r: int = 2
    seed: int = 0
    effort: float = 1.0
    time_limit: float | None = None
    keep: tuple[int, ...] = ()
    ban: tuple[int, ...] = ()

    def __post_init__(self) -> None:
        for name, least in (("p", 1), ("n", 1), ("r", 1), ("seed", 0)):
            value = getattr(self, name)
            if not isinstance(value, Integral) or not least <= int(value) <= _WHOLE_NUMBER_LIMIT:
                raise PncoreError(
                    f"{name} must be a whole number from {least} to {_WHOLE_NUMBER_LIMIT:,}, "
                    f"not {value!r}."
                )
            # One integer type, or each NumPy scalar type would compile the kernels anew.
            object.__setattr__(self, name, int(value))
        super().__post_init__()
        _require_positive("The effort", self.effort)
        if self.time_limit is not None:
            _require_positive("The time limit", self.time_limit)
        if both := set(self.keep) & set(self.ban):
            label = self.graph.labels[min(both)]
            raise PncoreError(f"Node {label!r} cannot be both kept and banned.")


@dataclass(frozen=True, eq=False)
class WarmStart:
    """What is known before a search. Refine and Exact use it, and the paper's algorithms do not.

    `members` marks a valid or nearly valid set. If it is valid, it is the answer unless a larger
    one is found. `upper_bound` must be proven for this very problem.
    """

    members: Mask | None = None
    upper_bound: int | None = None


def _require_positive(what: str, value: object) -> None:
    if not isinstance(value, Real) or not isfinite(value) or float(value) <= 0:
        raise PncoreError(f"{what} must be a number above 0, not {value!r}.")
