"""The four kinds of exercise. Each words its question and key, and objects to a wrong answer."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from functools import cached_property
from itertools import combinations

from pncore.analysis.lesson.enumeration import valid_sets
from pncore.analysis.lesson.exercise import Exercise, Nodes, Working, written
from pncore.common import words

MOST_ANSWERS = 3


class PCore(Exercise):
    """Which nodes are in the p-core?"""

    kind = "p-core"

    @property
    def question(self) -> str:
        return f"Which nodes are in the {self.p}-core?"

    @property
    def answers(self) -> list[list[str]]:
        return [sorted(self.p_core)]

    @property
    def is_worth_asking(self) -> bool:
        return len(self.p_core) >= 4 and len(self.waves(self.everyone)) >= 3

    @property
    def working(self) -> Working:
        start = f"Foes play no part. Whoever has fewer than {self.p} friends falls."
        return Working([start, *_cascade(self, self.everyone)])

    def _objection(self, chosen: Nodes) -> tuple[str, str | None]:
        if short := _short_of_friends(self, chosen):
            return short
        missing = self.p_core - chosen
        for v in sorted(missing):
            if len(friends := self.friends[v] & chosen) >= self.p:
                return f"{v} can stay too: it has {_counted(friends, 'friend')} in your set.", v
        return (
            f"More can stay: with {_named(missing)}, everyone has {self.p} friends or more.",
            None,
        )


class Followers(Exercise):
    """Who falls when one node is removed from the p-core?"""

    kind = "followers"

    @property
    def removed(self) -> str:
        assert self.node is not None
        return self.node

    @property
    def question(self) -> str:
        v = self.removed
        return f"Remove {v} from the {self.p}-core. Which nodes are in F({v}), its followers?"

    @property
    def answers(self) -> list[list[str]]:
        return [sorted(self.followers(self.removed))]

    @property
    def is_worth_asking(self) -> bool:
        if self.removed not in self.p_core or len(self.everyone - self.p_core) > 1:
            return False
        rest = self.p_core - {self.removed}
        return len(self.waves(rest)) >= 2 and len(self.peeled(rest)) >= 4

    @property
    def working(self) -> Working:
        start = f"{_p_core_sentence(self)} Remove {self.removed}, which counts as a follower too."
        return Working([start, *_cascade(self, self.p_core - {self.removed})])

    def _objection(self, chosen: Nodes) -> tuple[str, str | None]:
        if self.removed not in chosen:
            return f"F({self.removed}) includes {self.removed} itself.", self.removed
        if outside := chosen - self.p_core:
            return _already_gone(self, min(outside))
        left = self.p_core - {self.removed}
        for wave in self.waves(left):
            if missed := wave - chosen:
                v, gone = min(missed), _named(self.p_core - left)
                friends = _too_few(self.friends[v] & left)
                reason = f"Without {gone}, {v} would have {friends} left, so it falls too."
                if never_in := self.friends[v] - self.p_core:
                    reason += f" The {self.p}-core never held its friend {_named(never_in)}."
                return reason, v
            left -= wave
        v = min(chosen & left)
        return f"{v} keeps {_counted(self.friends[v] & left, 'friend')}, so it does not fall.", v


class Next(Exercise):
    """Which candidate does FBA or DFBA remove first? Any with the best score is right."""

    kind = "next"

    @property
    def question(self) -> str:
        return (
            f"With p = {self.p} and n = {self.n}, which candidate does "
            f"{str(self.algorithm).upper()} remove first from the {self.p}-core?"
        )

    @cached_property
    def disgruntlement(self) -> dict[str, int]:
        """D of each candidate. The candidates are just the nodes whose D is above 0."""
        values = {
            v: max(len(self.foes[v] & self.p_core) - self.n + 1, 0)
            + len(self.foes[v] & self.key_nodes)
            for v in sorted(self.p_core)
        }
        return {v: value for v, value in values.items() if value}

    @cached_property
    def scores(self) -> dict[str, Fraction]:
        """The score of each candidate, of which the greatest wins. FBA's is 1 / |F|."""
        return {
            v: Fraction(gain if self.algorithm == "dfba" else 1, len(self.followers(v)))
            for v, gain in self.disgruntlement.items()
        }

    @property
    def answers(self) -> list[list[str]]:
        return [[v] for v, score in self.scores.items() if score == max(self.scores.values())]

    @property
    def is_worth_asking(self) -> bool:
        if not 4 <= len(self.disgruntlement) <= 6 or len(self.everyone - self.p_core) > 1:
            return False
        best = [v for (v,) in self.answers]
        most = max(self.disgruntlement.values())
        # Whoever just picks the most disgruntled must not be sure of the right answer.
        return (
            2 * len(best) <= len(self.scores)
            and any(v not in best for v, gain in self.disgruntlement.items() if gain == most)
            and all(self.followers(v) != self.p_core for v in best)
        )

    @property
    def working(self) -> Working:
        rows = [["Candidate", "F", "|F|", "D", "D / |F|"]]
        for v, gain in self.disgruntlement.items():
            followers = self.followers(v)
            figures = (len(followers), gain, Fraction(gain, len(followers)))
            rows.append([v, ", ".join(sorted(followers)), *map(str, figures)])
        rule = "FBA takes the least |F|."
        if self.algorithm == "dfba":
            rule = "DFBA takes the greatest D / |F|."
        else:
            rows = [row[:3] for row in rows]
        start = f"{_p_core_sentence(self)} {_key_sentence(self)}"
        return Working([start, f"Key nodes and their foes are the candidates. {rule}"], rows)

    def _objection(self, chosen: Nodes) -> tuple[str, str | None]:
        if len(chosen) != 1:
            return "Choose one node: the candidate itself, without its followers.", None
        (v,) = chosen
        if v not in self.p_core:
            return _already_gone(self, v)
        if v not in self.scores:
            return f"{v} is no candidate: it is neither a key node nor a foe of one.", v
        size, others = len(self.followers(v)), self.followers(v) - {v}
        falls = f"{v} would take {_named(others)} with it" if others else f"{v} would go alone"
        if self.algorithm == "fba":
            return f"{falls}, so |F| = {size}. Another candidate has fewer followers.", v
        ratio = f"D / |F| = {self.disgruntlement[v]} / {size}"
        return f"{falls}, so {ratio}. Another candidate scores higher.", v


class Core(Exercise):
    """Which nodes form a (p,n)-core? Every largest valid set is right."""

    kind = "core"

    @property
    def question(self) -> str:
        return (
            f"Find a ({self.p},{self.n})-core: a largest set in which everyone has "
            f"{words.rule(self.p, self.n)}."
        )

    @cached_property
    def valid(self) -> list[Nodes]:
        """All valid sets, largest first."""
        return [frozenset(self.graph.labels[row]) for row in valid_sets(self.graph, self.p, self.n)]

    @property
    def answers(self) -> list[list[str]]:
        return sorted(sorted(one) for one in self.valid if len(one) == len(self.valid[0]))

    @property
    def is_worth_asking(self) -> bool:
        if not self.key_nodes or len(self.everyone - self.p_core) > 1:
            return False
        size, without_keys = len(self.valid[0]), self.peeled(self.p_core - self.key_nodes)
        return (
            max(5, len(without_keys) + 1) <= size <= len(self.p_core) - 2
            and len(self.answers) <= MOST_ANSWERS
            and len(self.foes[self._branching_node]) <= 4
        )

    @property
    def _branching_node(self) -> str:
        return max(sorted(self.key_nodes), key=lambda v: len(self.foes[v] & self.p_core))

    @property
    def working(self) -> Working:
        """The key tries each way to settle one key node. Every valid set takes one of them."""
        key = self._branching_node
        foes = sorted(self.foes[key] & self.p_core)
        excess = len(foes) - self.n + 1
        rows = [["Remove", "Then fall", "Best from there"]]
        for removed in [(key,), *combinations(foes, excess)]:
            rest = self.p_core.difference(removed)
            left = self.peeled(rest)
            best = next(one for one in self.valid if one <= left)
            further = f", without {', '.join(sorted(left - best))}" if best and best != left else ""
            fallen = ", ".join(sorted(rest - left)) if left else "everyone"
            ending = words.count(len(best), "node") + further
            rows.append([", ".join(removed), fallen or "nobody", ending])
        which = _named(foes) if excess == len(foes) else f"at least {excess} of its foes"
        choice = f"Either {key} goes, or {which}. Try each way:"
        return Working([f"{_p_core_sentence(self)} {_key_sentence(self)}", choice], rows)

    def _objection(self, chosen: Nodes) -> tuple[str, str | None]:
        if short := _short_of_friends(self, chosen):
            return short
        for v in sorted(chosen):
            if len(foes := self.foes[v] & chosen) >= self.n:
                limit = f"at most {self.n - 1}" if self.n > 1 else "none"
                return f"{v} would have {_counted(foes, 'foe')}, and may have {limit}.", v
        size = words.count(len(chosen), "node")
        return f"Your set of {size} is valid, but a larger one exists.", None


def _named(nodes: Iterable[str]) -> str:
    labels = sorted(nodes)
    return words.listing(labels, len(labels))


def _counted(nodes: Nodes, noun: str) -> str:
    return f"{words.count(len(nodes), noun)} ({_named(nodes)})"


def _too_few(friends: Nodes) -> str:
    return f"only {_counted(friends, 'friend')}" if friends else "no friend"


def _short_of_friends(exercise: Exercise, chosen: Nodes) -> tuple[str, str] | None:
    for v in sorted(chosen):
        if len(friends := exercise.friends[v] & chosen) < exercise.p:
            return f"{v} would have {_too_few(friends)} in your set, and needs {exercise.p}.", v
    return None


def _already_gone(exercise: Exercise, node: str) -> tuple[str, str]:
    friends = _too_few(exercise.friends[node] & exercise.p_core)
    return f"{node} is not in the {exercise.p}-core to begin with: it has {friends} there.", node


def _p_core_sentence(exercise: Exercise) -> str:
    outside = exercise.everyone - exercise.p_core
    but = f" but {_named(outside)}" if outside else ""
    return f"The {exercise.p}-core is everyone{but}."


def _key_sentence(exercise: Exercise) -> str:
    keys = [
        f"{v} ({'foes' if len(foes) > 1 else 'foe'} {', '.join(sorted(foes))})"
        for v in sorted(exercise.key_nodes)
        if (foes := exercise.foes[v] & exercise.p_core)
    ]
    return f"{'Key nodes' if len(keys) > 1 else 'Key node'}: {words.listing(keys, len(keys))}."


def _cascade(exercise: Exercise, nodes: Nodes) -> Iterator[str]:
    """Yield a sentence for each wave that falls from `nodes`, and one for those who are left."""
    for number, wave in enumerate(exercise.waves(nodes), 1):
        falls = [f"{v} has {_too_few(exercise.friends[v] & nodes)}" for v in sorted(wave)]
        yield f"Wave {number}: {'; '.join(falls)}."
        nodes -= wave
    yield f"Everyone in {written(nodes)} keeps at least {exercise.p} friends, and stays."
