"""Decide whether a circle of at most some size exists, by depth-first search.

The search starts from the query, picks a member that lacks friends, and tries each friend that
could join. A branch ends when the places left are too few for all that the members lack. A search
that ends without a circle proves a lower bound on the size.
"""

from collections import Counter
from collections.abc import Iterator

from pncore.community.circle.surroundings import Neighbours, spanning_tree
from pncore.monitor import Monitor
from pncore.problem import Problem

Nodes = frozenset[int]
# A branch: the nodes that are inside, and those that may not join.
Branch = tuple[Nodes, Nodes]
# What a branch costs in Python, in visits to a node.
_BRANCH_WORK = 150


class Branching:
    """The depth-first search for small circles around one query.

    Work is counted in visits to a node, so that a budget ends at the same point on every machine.
    """

    def __init__(
        self, problem: Problem, friends: Neighbours, foes: Neighbours, monitor: Monitor
    ) -> None:
        self._problem, self._friends, self._foes, self._monitor = problem, friends, foes, monitor
        self.work = 0

    def within(self, most: int, work: float) -> Nodes | None:
        """Return a circle of up to `most` nodes, no node if none exists, or None if cut short."""
        end = self.work + work
        stack: list[Iterator[Branch]] = [iter([(frozenset(self._problem.keep), frozenset())])]
        while stack:
            if (branch := next(stack[-1], None)) is None:
                stack.pop()
            elif self.work > end or self._monitor.stopped:
                return None
            elif self._is_possible(branch[0], most):
                if not (wants := self._wants(branch[0])):
                    return branch[0]
                stack.append(self._branches(*branch, wants, most - len(branch[0])))
        return frozenset()

    def _is_possible(self, inside: Nodes, most: int) -> bool:
        self.work += _BRANCH_WORK + 10 * len(inside)
        n = self._problem.n
        return len(inside) <= most and all(len(self._foes[v] & inside) < n for v in inside)

    def _wants(self, inside: Nodes) -> list[tuple[int, Nodes]]:
        """Return what the set still lacks, as pairs of a number and the nodes to take it from."""
        friends, (root, *others) = self._friends, self._problem.keep
        lacks = {v: self._problem.p - len(friends[v] & inside) for v in sorted(inside)}
        if wants := [(lack, friends[v]) for v, lack in lacks.items() if lack > 0]:
            return wants
        part = spanning_tree(friends, root, inside)
        if all(v in part for v in others):
            return []
        return [(1, frozenset().union(*(friends[v] for v in part)))]

    def _branches(
        self, inside: Nodes, barred: Nodes, wants: list[tuple[int, Nodes]], room: int
    ) -> Iterator[Branch]:
        """Split on the want with the fewest nodes to spare, unless `room` nodes cannot meet all."""
        if max(lack for lack, _ in wants) > room:
            return
        self.work += sum(len(row) for _, row in wants) + len(barred)
        options = self._options(inside, barred, wants, room)
        serves = Counter[int]()
        for _, row in options:
            serves.update(row)
        # What the most helpful newcomers would still leave wanting, with one place kept free.
        left = sum(lack for lack, _ in wants) - sum(sorted(serves.values())[::-1][: room - 1])
        options.sort(key=lambda option: (len(option[1]) - option[0], -option[0]))
        lack, row = options[0]
        if len(row) < lack or _disjoint_lack(options) > room:
            return
        if len(row) == lack:
            forced = (row for lack, row in options if len(row) == lack)
            yield inside.union(*forced), barred
            return
        for v in sorted(row, key=lambda v: (-serves[v], v))[: len(row) - lack + 1]:
            if serves[v] < left:
                return
            yield inside | {v}, barred
            barred |= {v}
            self.work += len(barred) // 4

    def _options(
        self, inside: Nodes, barred: Nodes, wants: list[tuple[int, Nodes]], room: int
    ) -> list[tuple[int, Nodes]]:
        """The wants, less the nodes that cannot join."""
        out = inside | barred
        full = (v for v in inside if len(self._foes[v] & inside) + 1 >= self._problem.n)
        out = out.union(*(self._foes[v] for v in full))
        options = [(lack, row - out) for lack, row in wants]
        # A newcomer finds at most `room` - 1 of its friends among the other newcomers.
        if (least := self._problem.p - room + 1) > 1:
            known = Counter[int]()
            for v in inside:
                known.update(self._friends[v])
                self.work += len(self._friends[v])
            fit = {v for v, count in known.items() if count >= least}
            options = [(lack, row & fit) for lack, row in options]
        return options


def _disjoint_lack(options: list[tuple[int, Nodes]]) -> int:
    """A least number of newcomers: each want counts as far as earlier ones cannot meet it."""
    total, seen = 0, set[int]()
    for lack, row in options:
        if (more := lack - len(row & seen)) > 0:
            total += more
            seen |= row
    return total
