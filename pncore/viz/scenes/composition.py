"""Who is in the core? An attribute's classes in the network, in the p-core and in the core."""

from dataclasses import dataclass

import numpy as np

from pncore.common.arrays import Floats, Ints
from pncore.common.words import percent
from pncore.result import Result
from pncore.viz.marks import Colour
from pncore.viz.scenes.colouring import by_attribute


@dataclass(frozen=True, eq=False)
class Composition:
    """`counts` has a row for each of `sets` and a column for each of `classes`."""

    column: str
    sets: list[str]
    classes: list[str]
    colours: list[Colour]
    counts: Ints

    @property
    def shares(self) -> Floats:
        return self.counts / np.maximum(self.counts.sum(axis=1, keepdims=True), 1)

    @property
    def rows(self) -> list[tuple[str, ...]]:
        """For each class its name, and its count and share in each set."""
        return [
            (
                name,
                *(
                    f"{count:,} ({percent(share)})"
                    for count, share in zip(counts, shares, strict=True)
                ),
            )
            for name, counts, shares in zip(self.classes, self.counts.T, self.shares.T, strict=True)
        ]

    @property
    def headline(self) -> str:
        """The class whose share changes most.

        >>> counts = np.array([[5, 3, 2], [1, 3, 1]])
        >>> Composition("x", ["Network", "core"], ["a", "b", "c"], [], counts).headline
        '“a” makes up 50% of the network, and 20% of the core.'
        """
        kind = self.sets[-1].rpartition("-")[2]
        if not self.counts[-1].any():
            return f"No member of the {kind} was found."
        before, after = self.shares[0], self.shares[-1]
        i = int(np.argmax(np.abs(after - before).round(9)))
        shares = f"{percent(before[i])} of the network, and {percent(after[i])} of the {kind}"
        return f"“{self.classes[i]}” makes up {shares}."


def composition(result: Result, column: str, kind: str = "core") -> Composition:
    p, n, colouring = result.problem.p, result.problem.n, by_attribute(result.graph, column)
    everyone = np.ones_like(result.members)
    sets = {"Network": everyone, f"{p}-core": result.p_core, f"({p},{n})-{kind}": result.members}
    size = len(colouring.names)
    counts = np.array(
        [np.bincount(colouring.classes[part], minlength=size) for part in sets.values()]
    )
    used = np.flatnonzero(counts[0])
    classes, colours = [colouring.names[i] for i in used], [colouring.colours[i] for i in used]
    return Composition(column, list(sets), classes, colours, counts[:, used])
