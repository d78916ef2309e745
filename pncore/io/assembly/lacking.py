"""Say why a network lacks the edges of one sign, and which option would give it some.

The file may hold none. But its rows may also fall short of a cut-off, or lose to rows of the other
sign, and then it would be untrue to say that the data has no such edges.
"""

from pncore.common import words
from pncore.common.messages import advise, such_as
from pncore.graph import SignedGraph
from pncore.io.options import NO_COLUMN, ReadOptions
from pncore.scores.table import Scores

# How these warnings begin. A timeline settles each period by itself, so it leaves out the first.
OVERRULED, CUT_OFF, LACKING = (
    "Once each pair is settled,",
    "The cut-offs leave",
    "The network has no",
)
_EMPTY_CORES = ", so every core is empty"


def lacking_signs(
    graph: SignedGraph, scores: Scores, options: ReadOptions, advice: str
) -> list[str]:
    """Return a warning if a sign has no edge. `advice` suits a file without negative values."""
    if graph.positive.edge_count and graph.negative.edge_count:
        return []
    sign, name = (-1, "negative") if graph.positive.edge_count else (1, "positive")
    effect = _EMPTY_CORES if sign > 0 else ""
    signing = scores.signing
    if rows := int((signing.cutoffs.signs(scores.value) == sign).sum()):
        said = f"{OVERRULED} no {name} edge is left of {words.count(rows, f'{name} row')}{effect}. "
        if signing.mutual and sign > 0:
            return [said + advise("With {mutual}, friends must choose each other.")]
        rule = f"That is by the rule {signing.conflicts!r}. "
        return [said + rule + advise("To keep both signs, use {conflicts:both}.")]
    if (extreme := _cut_off_extreme(scores, options, sign)) is not None:
        option = "friend_at" if sign > 0 else "foe_at"
        is_threshold = getattr(options, option) is None
        distance = abs(extreme - (options.midpoint or 0))
        return [
            f"{CUT_OFF} out every {name} edge{effect}: they are {signing.cutoffs}, and the "
            f"{'greatest' if sign > 0 else 'least'} score is {extreme:g}. "
            + advise("Lower the {threshold}" if is_threshold else f"Move {{{option}}}")
            + (such_as(threshold=distance) if is_threshold else such_as(**{option: extreme}))
            + "."
        ]
    if not graph.edge_count:
        return [f"{LACKING} edges."]
    is_advised = sign < 0 and options.sign != NO_COLUMN
    return [f"{LACKING} {name} edges{effect}." + (" " + advice if is_advised else "")]


def _cut_off_extreme(scores: Scores, options: ReadOptions, sign: int) -> float | None:
    """The score nearest to earning this sign, if a cut-off that the user chose keeps it out."""
    if not len(scores.finite_value):
        return None
    extreme = float(sign * (sign * scores.finite_value).max())
    is_chosen = (options.friend_at if sign > 0 else options.foe_at) is not None
    has_the_sign = sign * (extreme - (options.midpoint or 0)) > 0
    return extreme if is_chosen or (options.threshold and has_the_sign) else None
