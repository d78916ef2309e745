"""Is the core surprising? Its size against those of the same edges with their signs shuffled.

A search gives each network a size that may be too low and a bound that may be too high. So a
shuffle counts as smaller only if its bound is below the real size, and as larger only if its size
is above the real bound.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from pncore.analysis.sweeps import plans
from pncore.analysis.sweeps.networks import Shuffle
from pncore.analysis.sweeps.runs import Measurement, Task
from pncore.analysis.sweeps.sweep import Sweep
from pncore.common import words
from pncore.inputs import GraphLike, as_graph
from pncore.monitor import Monitor
from pncore.problem import Problem

Verdict = Literal["larger", "smaller", "ordinary", "undecided", "too few"]

# A core is surprising if random signs would match it at most this often, on that side.
SIGNIFICANCE = 0.05


@dataclass(frozen=True)
class ShuffleTest:
    """A permutation test of a core's size: the runs on the real network and on its shuffles."""

    real: Measurement
    shuffled: tuple[Measurement, ...]

    @classmethod
    def of(cls, runs: Mapping[Task, Measurement]) -> "ShuffleTest | None":
        """None until the real network and a shuffle have been solved."""
        real = [run for task, run in runs.items() if not isinstance(task.network, Shuffle)]
        shuffled = tuple(run for task, run in runs.items() if isinstance(task.network, Shuffle))
        return cls(real[0], shuffled) if real and shuffled else None

    @property
    def p_larger(self) -> float:
        """An upper bound on the test's p-value for "the real core is larger"."""
        return self._p_value(sum(run.upper_bound >= self.real.size for run in self.shuffled))

    @property
    def p_smaller(self) -> float:
        return self._p_value(sum(run.size <= self.real.upper_bound for run in self.shuffled))

    @property
    def as_large(self) -> int:
        """The number of shuffles whose core is proven to be at least as large as the real one."""
        return sum(run.size >= self.real.upper_bound for run in self.shuffled)

    @property
    def as_small(self) -> int:
        """The number of shuffles whose core is proven to be no larger than the real one."""
        return sum(run.upper_bound <= self.real.size for run in self.shuffled)

    @property
    def verdict(self) -> Verdict:
        if self._p_value(0) > SIGNIFICANCE:
            return "too few"
        if min(self.p_larger, self.p_smaller) <= SIGNIFICANCE:
            return "larger" if self.p_larger < self.p_smaller else "smaller"
        is_ordinary = self._p_value(min(self.as_large, self.as_small)) > SIGNIFICANCE
        return "ordinary" if is_ordinary else "undecided"

    @property
    def headline(self) -> str:
        return {
            "larger": "The core is larger than random signs would give.",
            "smaller": "The core is smaller than random signs would give.",
            "ordinary": f"Chance is not ruled out: {self._rivals()}.",
            "undecided": "The bounds are too wide to tell whether the core is surprising.",
            "too few": f"It takes {round(1 / SIGNIFICANCE) - 1} shuffles to tell.",
        }[self.verdict]

    @property
    def evidence(self) -> str:
        real, sizes = self.real, sorted(run.size for run in self.shuffled)
        found = f"{sizes[0]:,}" + (f" to {sizes[-1]:,}" if sizes[-1] > sizes[0] else "")
        at_most = "" if real.size == real.upper_bound else f" (at most {real.upper_bound:,})"
        proven = all(run.size == run.upper_bound for run in self.shuffled)
        most = max(run.upper_bound for run in self.shuffled)
        text = (
            f"It has {words.count(real.size, 'member')}{at_most}. "
            f"{words.count(len(sizes), 'shuffle')} gave {found}, "
            + ("proven optimal." if proven else f"and none can have more than {most:,}.")
        )
        if self.verdict in ("larger", "smaller"):
            p_value = min(self.p_larger, self.p_smaller)
            text += f" The one-sided p-value is at most {math.ceil(1000 * p_value) / 1000:g}."
        return text

    def _rivals(self) -> str:
        """Count the shuffles that match the real core, which says more than the verdict."""
        proven = all(run.size == run.upper_bound for run in (self.real, *self.shuffled))
        at_least = "" if proven else "at least "
        shuffles = f"{at_least}{self.as_large:,} of {len(self.shuffled):,} shuffles"
        text = f"{shuffles} gave a core as large or larger"
        if self.as_small < self.as_large:
            text += f", and {at_least}{self.as_small:,} one as small or smaller"
        return text

    def _p_value(self, rivals: int) -> float:
        return (1 + rivals) / (1 + len(self.shuffled))


def shuffle_test(
    graph: GraphLike, p: int, n: int, count: int = 20, *, seed: int = 0, effort: float = 1.0
) -> ShuffleTest:
    """Test whether a core is larger or smaller than random signs would give.

    The network and `count` shuffles of its signs are solved with Refine. The other arguments are
    those of `pncore.solve`.
    """
    problem = Problem(as_graph(graph), p, n, seed=seed, effort=effort)
    test = ShuffleTest.of(Sweep(plans.against_shuffles(problem, count)).run(Monitor()).runs)
    assert test is not None
    return test
