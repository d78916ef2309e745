"""An exercise: a tiny signed graph with a question, its right answers and its worked key.

This module has what all exercises share. The four kinds are in `exercise_kinds.py`.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar, NamedTuple

from pncore.common import words
from pncore.graph import SignedGraph

Nodes = frozenset[str]
Pair = tuple[str, str]


class Feedback(NamedTuple):
    """Whether an answer is right, the reason in words, and the node that the reason is about."""

    right: bool
    reason: str
    node: str | None = None


class Working(NamedTuple):
    """The way to an answer, as sentences and a table whose first row is its header."""

    sentences: Sequence[str]
    table: Sequence[Sequence[str]] = ()


@dataclass(frozen=True, repr=False)
class Exercise(ABC):
    """A question about a signed graph that is small enough for paper.

    Attributes
    ----------
    kind : str
        "p-core", "followers", "next" or "core".
    positive, negative : list of pairs of str
        The friendships and the hostilities.
    places : dict
        The x and y of each node, at which no two edges cross.
    p, n : int
        The rule: at least p friends, and fewer than n foes.
    node : str or None
        The node whose followers are asked for.
    algorithm : str or None
        "fba" or "dfba", whose first removal is asked for.
    """

    kind: ClassVar[str]
    positive: Sequence[Pair]
    negative: Sequence[Pair]
    places: Mapping[str, tuple[float, float]]
    p: int
    n: int
    node: str | None = None
    algorithm: str | None = None

    @property
    @abstractmethod
    def question(self) -> str:
        """The question, in words."""

    @property
    @abstractmethod
    def answers(self) -> list[list[str]]:
        """Every right answer, each a list of labels."""

    @property
    @abstractmethod
    def working(self) -> Working:
        """The worked key."""

    @property
    @abstractmethod
    def is_worth_asking(self) -> bool:
        """Whether the answer takes some thought, and is neither nothing nor everything."""

    @abstractmethod
    def _objection(self, chosen: Nodes) -> tuple[str, str | None]:
        """Say what is wrong with a wrong answer, and name the node at fault if there is one."""

    def check(self, nodes: Iterable[str]) -> Feedback:
        """Judge an answer, given as labels. Any right one is accepted, a wrong one explained."""
        chosen = frozenset(self.graph.labels[list(self.graph.node_numbers(list(nodes)))])
        if sorted(chosen) not in self.answers:
            return Feedback(False, *self._objection(chosen))
        others = [written(answer) for answer in self.answers if answer != sorted(chosen)]
        also = f" So {'is' if len(others) == 1 else 'are'} {words.listing(others)}."
        return Feedback(True, f"{written(chosen)} is right.{also if others else ''}")

    def summary(self) -> dict[str, Any]:
        """Return the exercise as plain values, as `pncore exercises --json` prints it."""
        asked_of = {"node": self.node, "algorithm": self.algorithm}
        return {
            "kind": self.kind,
            "positive": [list(pair) for pair in self.positive],
            "negative": [list(pair) for pair in self.negative],
            "p": self.p,
            "n": self.n,
            "question": self.question,
            **{key: value for key, value in asked_of.items() if value},
            "answers": self.answers,
        }

    def __repr__(self) -> str:
        return f"<Exercise on {len(self.places)} nodes: {self.question}>"

    @cached_property
    def graph(self) -> SignedGraph:
        """The graph, as `solve` and the other functions take it."""
        return SignedGraph.from_edges(self.positive, self.negative)

    @cached_property
    def everyone(self) -> Nodes:
        """The labels of all nodes."""
        return frozenset(self.places)

    @cached_property
    def friends(self) -> dict[str, Nodes]:
        """The friends of each node."""
        return _neighbours(self.everyone, self.positive)

    @cached_property
    def foes(self) -> dict[str, Nodes]:
        """The foes of each node."""
        return _neighbours(self.everyone, self.negative)

    @cached_property
    def p_core(self) -> Nodes:
        """The labels of the p-core."""
        return self.peeled(self.everyone)

    @cached_property
    def key_nodes(self) -> Nodes:
        """The nodes of the p-core that have n or more foes in it."""
        return frozenset(v for v in self.p_core if len(self.foes[v] & self.p_core) >= self.n)

    def waves(self, nodes: Nodes) -> list[Nodes]:
        """Return those of `nodes` who fall for lack of friends among them, wave by wave."""
        waves = []
        while short := frozenset(v for v in nodes if len(self.friends[v] & nodes) < self.p):
            waves.append(short)
            nodes -= short
        return waves

    def peeled(self, nodes: Nodes) -> Nodes:
        """Return what is left of `nodes` when all who lack friends have fallen."""
        return nodes.difference(*self.waves(nodes))

    def followers(self, node: str) -> Nodes:
        """Return a node of the p-core together with all who fall after it."""
        return self.p_core - self.peeled(self.p_core - {node})


def _neighbours(nodes: Nodes, edges: Sequence[Pair]) -> dict[str, Nodes]:
    return {v: frozenset(a if b == v else b for a, b in edges if v in (a, b)) for v in nodes}


def written(nodes: Iterable[str]) -> str:
    """Write an answer as a set, or a single node as its label.

    >>> written("ba"), written("c")
    ('{a, b}', 'c')
    """
    labels = sorted(nodes)
    return labels[0] if len(labels) == 1 else f"{{{', '.join(labels)}}}"
