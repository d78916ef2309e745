"""The cut-offs, the conflict rule and mutuality stand in the link, where the user has changed them.

Nodes keep their places while these change. The link therefore also holds the choices at which the
user last asked for a layout; until then, those with which the network was opened count.
"""

from collections.abc import Sequence
from dataclasses import replace

from pncore.errors import PncoreError
from pncore.scores.signing import CONFLICT_RULES, Signing
from pncore.scores.table import Scores
from pncore.ui.state import link
from pncore.ui.state.keys import CONFLICTS, FOE_AT, FRIEND_AT, LAID_OUT_AT, MUTUAL

PARAMETERS = (FRIEND_AT, FOE_AT, CONFLICTS, MUTUAL)


def chosen(scores: Scores) -> Signing:
    """What the link asks of these scores. A choice that cannot hold is reported and dropped."""
    rule = CONFLICTS.get(rules_for(scores), default=scores.signing.conflicts)
    mutual = MUTUAL.get(default=scores.signing.mutual) and scores.is_directed
    try:
        return _signing(scores, [FRIEND_AT.get() or "", FOE_AT.get() or "", rule, str(mutual)])
    except (PncoreError, ValueError):
        FRIEND_AT.clear()
        FOE_AT.clear()
        link.complain("The link's cut-offs are ignored: friend_at must be a number above foe_at.")
        return replace(scores.signing, conflicts=rule, mutual=mutual)


def rules_for(scores: Scores) -> list[str]:
    """The conflict rules that these scores can follow."""
    if not scores.is_directed:
        return [scores.signing.conflicts]
    return [rule for rule in CONFLICT_RULES if rule != "latest" or scores.times is not None]


def laid_out_at(scores: Scores) -> Signing:
    """The choices whose network gives the nodes their places."""
    try:
        return _signing(scores, (LAID_OUT_AT.get() or ",,,").split(","))
    except (PncoreError, ValueError):
        LAID_OUT_AT.clear()
        link.complain(f"The link's {LAID_OUT_AT.name} cannot be understood. It is ignored.")
        return scores.signing


def lay_out_anew() -> None:
    texts = ["".join(parameter.texts()[-1:]) for parameter in PARAMETERS]
    LAID_OUT_AT.set(",".join(texts) if any(texts) else None)


def reset() -> None:
    for parameter in (*PARAMETERS, LAID_OUT_AT):
        parameter.clear()


def _signing(scores: Scores, texts: Sequence[str]) -> Signing:
    """The scores' own signing, but for those of the four `PARAMETERS` that have a text."""
    friend_at, foe_at, rule, mutual = texts
    own = scores.signing
    if rule and rule not in rules_for(scores):
        raise ValueError(rule)
    cutoffs = own.cutoffs.moved(*(float(text) if text else None for text in (friend_at, foe_at)))
    return Signing(cutoffs, rule or own.conflicts, mutual == "True" if mutual else own.mutual)
