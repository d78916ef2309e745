"""Ask what a table of profiles leaves open, with a preview of each way to read it."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from pncore.common import words
from pncore.common.arrays import Floats
from pncore.common.messages import Message, Value, advise, setting
from pncore.errors import PncoreError
from pncore.io.log import Log, quoted
from pncore.io.options import ReadOptions
from pncore.io.profiles.layout import Layout
from pncore.io.profiles.values import codes_of, read_values
from pncore.io.report import ChoiceNeeded
from pncore.scores.profiles import MOST_NODES, Profiles
from pncore.scores.similarity import SIMILARITIES, Similarities

_PREVIEWED_NODES, _EXAMPLES, _MOST_CODES = 120, 3, 10


@dataclass(frozen=True, eq=False)
class ProfileReading:
    """One answer to a `ProfileQuestion`. Its scores are computed only when they are asked for."""

    layout: Layout
    similarity: str
    options: dict[str, Value]  # that give it, on top of those in force
    given: ReadOptions

    @cached_property
    def _sample(self) -> tuple[list[str], Similarities | None]:
        """The labels and scores of some nodes from all over the table."""
        layout, options = self.layout, self.given.changed(self.options)
        try:
            values, _ = read_values(layout, self.similarity, options.vote_codes, options, Log())
        except PncoreError:  # a further question
            return [], None
        count = len(layout.nodes)
        some = np.linspace(0, count - 1, min(count, _PREVIEWED_NODES)).astype(np.int64)
        profiles = Profiles(layout.matrix(values)[some], self.similarity, options.min_shared)
        return layout.nodes.take(some).to_pylist(), profiles.pairs()

    @property
    def scores(self) -> Floats:
        """The scores among those nodes."""
        pairs = self._sample[1]
        return np.empty(0) if pairs is None else pairs.score

    @property
    def sample_size(self) -> int:
        return len(self._sample[0])

    @property
    def is_sampled(self) -> bool:
        return len(self.layout.nodes) > _PREVIEWED_NODES

    def extreme_pairs(self) -> list[tuple[str, str, float]]:
        """Return the most alike and the least alike of those nodes, if any pair has a score."""
        labels, pairs = self._sample
        if pairs is None or not len(pairs.score):
            return []
        places = pairs.score.argmax(), pairs.score.argmin()
        return [
            (labels[pairs.source[at]], labels[pairs.target[at]], float(pairs.score[at]))
            for at in places
        ]


class ProfileQuestion(ChoiceNeeded):
    """The question of how to compare profiles. `readings` has each combination of the answers."""

    readings: tuple[ProfileReading, ...] = ()


def examples(layout: Layout) -> str:
    """Return the number of nodes and the first of them, such as "40 nodes ('Ann', 'Bo', …)"."""
    first = ", ".join(map(quoted, layout.nodes[:_EXAMPLES].to_pylist()))
    more = ", …" if len(layout.nodes) > _EXAMPLES else ""
    return f"{words.count(len(layout.nodes), 'node')} ({first}{more})"


def question(
    layouts: Sequence[Layout], similarity: str | None, given: ReadOptions, *, asks_where: bool
) -> ChoiceNeeded:
    """Ask for the similarity if that is None, and with `asks_where` for the layout."""
    first, codes = layouts[0], codes_of(layouts[0].cells)
    offered = list(SIMILARITIES) if codes and len(codes) <= _MOST_CODES else ["pearson", "spearman"]
    offered = [similarity] if similarity else offered
    readings = tuple(
        ProfileReading(
            layout,
            one,
            ({} if similarity else {"similarity": one}) | (layout.options if asks_where else {}),
            given,
        )
        for layout in layouts
        for one in offered
    )
    asked = [Message("This is a table of measurements or answers, and not a list of edges.")]
    if not asks_where:
        asked.append(Message(f"It has {examples(first)}, which are {first.where}."))
    if not similarity:
        ways = (setting(similarity=one) + f" ({SIMILARITIES[one]})" for one in offered)
        asked.append("Say how to compare two nodes: " + Message(" or ").join(ways) + ".")
    if asks_where:
        ways = (setting(**layout.options) + f" gives {examples(layout)}" for layout in layouts)
        asked.append("Say where the nodes are: " + Message(", and ").join(ways) + ".")
    if not given.asks_for_profiles:
        asked.append(
            advise("If it is a list of edges or a matrix after all, say so with {format}.")
        )
    option = next(iter(readings[0].options))
    choices = dict.fromkeys(str(reading.options[option]) for reading in readings)
    error = ProfileQuestion(Message(" ").join(asked), option, tuple(choices))
    error.readings = readings
    return error


def require_few_nodes(layout: Layout, other: Layout | None) -> None:
    """Refuse more nodes than the limit. `other` has the items as the nodes."""
    count = len(layout.nodes)
    if count <= MOST_NODES:
        return
    cause = (
        f"With {layout.where} as the nodes there are {count:,} of them, and "
        f"{count * (count - 1) // 2:,} pairs to compare. The limit is {MOST_NODES:,} nodes. "
    )
    if other is None or not 1 < len(other.nodes) <= MOST_NODES:
        raise PncoreError(cause + "Keep fewer in the table, such as those that vary most.")
    option, value = next(iter(other.options.items()))
    advice = f"If {other.where} are the nodes, use " + setting(**other.options)
    raise ChoiceNeeded(cause + advice + f", which gives {examples(other)}.", option, (str(value),))
