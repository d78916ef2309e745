"""This module knows votes as people write them: in words, and in well-known numeric codes."""

import re
from math import nan

from pncore.common.messages import mention
from pncore.errors import PncoreError
from pncore.io.spelling.vocabulary import is_missing
from pncore.scores.similarity import ABSTAIN, NO, YES

ABSENT = nan
MEANINGS = {"yes": YES, "no": NO, "abstain": ABSTAIN}
_WORDS = {
    word: float(meaning)
    for meaning, words in (
        (YES, "yes, y, yea, yeas, yay, aye, ayes, for, in favour, in favor, content, ja, oui"),
        (YES, "pour, si, sí, sì, sim, a favor, favorevole, voor, voted yes, paired yea, +"),
        (NO, "no, n, nay, nays, noe, noes, against, not content, nein, non, contre, não, nao"),
        (NO, "en contra, contrario, nee, nej, tegen, voted no, paired nay"),
        (ABSTAIN, "abstain, abstains, abstained, abstaining, abstention, abstentions, abst, a"),
        (ABSTAIN, "present, enthaltung, enthalten, abstención, abstencion, abstenção, astenuto"),
        (ABSENT, "absent, absence, not voting, non voting, nonvoting, did not vote, didnotvote"),
        (ABSENT, "nv, dnv, no vote, not present, excused, missing, not a member, non member, -"),
        (ABSENT, "abwesend, nicht abgegeben, ausente, assente, non votant"),
    )
    for word in words.split(", ")
}
# These also stand in columns of signs or flags, so they do not show that a table holds votes.
_EVERYDAY = {"yes", "y", "no", "n", "for", "against", "ja", "nein", "oui", "non", "a", "+", "-"}
_EVERYDAY |= {"present", "absent", "absence", "missing"}
# Each value is an answer of its own, as on a scale from 1 to 5.
DISTINCT = "distinct"
CODES = {
    "voteview": "yes=1,2,3 no=4,5,6 abstain=7,8",
    "un": "yes=1 abstain=2 no=3",
    "signs": "yes=1 abstain=0 no=-1",
}
_LISTED = re.compile(r"(?i)(?:^|[\s;,]+)(yes|no|abstain)\s*[=:]")


def vote(text: str) -> float | None:
    """`YES`, `NO` or `ABSTAIN`; NaN for an absence or a blank; None for any other text.

    >>> [vote(text) for text in ("Yea", "AGAINST", "abstain", "Not_Voting", "", "Green")]
    [1.0, -1.0, 0.0, nan, nan, None]
    """
    return ABSENT if is_missing(text) else _WORDS.get(_plain(text))


def is_parliamentary(text: str) -> bool:
    """Say whether the text is a word that hardly anything but a vote would be, such as "nay"."""
    return _plain(text) in _WORDS and _plain(text) not in _EVERYDAY


def code_meanings(codes: object) -> dict[str, float]:
    """Find what each value means, by the name of a scheme or by a list. Any other value is absent.

    >>> code_meanings("yes=1,2 no=6")
    {'1': 1.0, '2': 1.0, '6': -1.0}
    """
    before, *parts = _LISTED.split(CODES.get(str(codes).strip().lower(), str(codes)))
    listed = [
        (value.strip().lower(), float(MEANINGS[meaning.lower()]))
        for meaning, values in zip(parts[::2], parts[1::2], strict=True)
        for value in values.split(",")
    ]
    meanings = dict(listed)
    if before.strip() or not listed or "" in meanings or len(meanings) < len(set(listed)):
        raise PncoreError(
            mention("vote_codes") + f" must be one of {', '.join([*CODES, DISTINCT])}, or a list "
            f"that gives each value one meaning, such as 'yes=1,2 no=6 abstain=7', not {codes!r}."
        )
    return meanings


def _plain(text: str) -> str:
    return re.sub(r"(?<=\w)[\s_-]+(?=\w)", " ", text[:40].strip().rstrip(".").lower())
