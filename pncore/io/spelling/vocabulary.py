"""The words that people use for signs, and the names that they give to columns."""

import re
import unicodedata
from collections.abc import Sequence

from pncore.io.spelling.numbers import DASHES, is_number


def _any_of(patterns: str) -> re.Pattern[str]:
    return re.compile("|".join(patterns.split()))


_POSITIVE = _any_of(
    r"""pos positi(ve|f|v|vo|va|vely|ef) plus trust(s|ed|ing)? friend(s|ly|ship)? all(y|ies|ied)
    alliances? lik(e|es|ed|ing) lov(e|es|ed) support(s|ed|er|ive)? agree(s|d|ment)? amity amicable
    activat\w+ stimulat\w+ promot(es?|ion) induc(es?|tion) enhanc(es?|ement) up upregulat\w+
    increas(es?|ed) co?operat\w+ collaborat\w+ approv(es?|al) endors\w+ prais(es?) upvote esteem
    mutualis(m|tic) synerg\w+ excitat\w+ attract\w* copresence freund(e|schaft)? amie?s? amig[oa]s?
    amic[oa] allie aliad[oa] vertrauen"""
)
_NEGATIVE = _any_of(
    r"""neg negati(ve|f|v|vo|va|vely|ef) minus [dm]istrust\w* untrust\w* enem(y|ies) enmity foes?
    hostil(e|ity) unfriendly rival(s|ry|ries)? dislik\w+ hat(e|es|ed|red) oppos(es?|ed|ition)
    opponents? adversar\w+ disagree\w* repress\w* inhibit\w* suppress\w* (in|de)activat\w+ down
    downregulat\w+ decreas(es?|ed) reduces
    block(s|ed)? conflicts? antagoni\w+ compet(es?|ition|itive|itor)
    war disapprov\w+ blames? downvote disesteem repuls\w+ mutualexclusion feind(e|schaft)?
    ennemie?s? enemig[oa]s? inimig[oa]s? nemic[oa] misstrauen"""
)
# These are signs only on their own: "works for" is no vote.
_WHOLE_VALUES = {
    **dict.fromkeys(["+", "++", "+++", "+ve", "(+)", "->", "-->", "→", "for", "pro", "good"], 1),
    **dict.fromkeys(["-", "--", "---", "-ve", "(-)", "-|", "--|", "⊣", "against", "bad"], -1),
    **dict.fromkeys(["same", "same direction", "adds to"], 1),
    **dict.fromkeys(["con", "contra", "opposite", "opposite direction", "subtracts from"], -1),
    **dict.fromkeys(["neutral", "neutre", "neutro", "neu", "none", "indifferent", "abstain"], 0),
}
_MISSING = {"", "na", "n/a", "n.a.", "#n/a", "<na>", "nan", "null", "\\n", "unknown", "?", "."}
_FLAGS = {
    **dict.fromkeys(
        ["1", "1.0", "true", "t", "yes", "y", "x", "✓", "✔", "wahr", "ja", "oui"], True
    ),
    **dict.fromkeys(["0", "0.0", "false", "f", "no", "n", "falsch", "nein", "non"], False),
}
_REVERSING = _any_of("not no non never former ex anti un dis in de without lack loss")
_EFFECT = re.compile(
    r"(?i)((?:up|down)[- _]?regulat\w+|(?:posi|nega)tive(?:ly)?[- _]regulat\w+|(?:in|de)creases"
    r"|(?:in|de)?activates|inhibits|(?:re|sup)presses|promotes|stimulates|induces|enhances|reduces"
    r"|(?:activation|stimulation|inhibition|repression)(?= (?:by|via|through) ))"
    r"([\W_].*?)??(?:[\W_](?:by|via|through|of|in|upon|when)[\W_].*|\s*\(.*)?"
)
_SYMBOLS = str.maketrans(dict.fromkeys(DASHES, "-") | {"＋": "+"})
_LONGEST_PHRASE = 3

_SIGN_NAME = _any_of(
    r"signs? signe[ds]? sgn signo segno sinal vorzeichen polari\w+ valence sentiment"
)
_WEIGHT_NAME = _any_of(
    r"""weights? w wt ratings? scores? values? val strength corr?(elation)? pcor r rho coef\w*
    votes? vot trust gewicht poids peso wert valeur valor bewertung"""
)
_KIND_NAME = _any_of(r"type kind relations?(hip)? interaction effect mode regulation label tie")
_TIME_NAME = _any_of(
    r"""time times timestamp ts t date datetime year when created updated epoch unixtime dat datum
    zeit zeitstempel jahr fecha annee"""
)
_OTHER_NAME = _any_of(
    "id ids index idx key row unnamed pmid x y z lat lon lng latitude longitude offset directed"
)
_NOT_A_NODE = _any_of(
    r"""type kind class group category age gender sex party colou?r db database url port arrow
    shape count degree size"""
)
# The two ends of an edge, from the surest way of naming them to the least sure.
_ENDS = [
    (_any_of(first), _any_of(second))
    for first, second in (
        ("source sources src quelle origen fuente", "target targets tgt trg dst dest destination"),
        (
            """source src from origin sender ego rater trust[eo]r truster voter regulator tf tail
            actor subject parent von quelle origen de user pre""",
            """target to dst dest destination receiver recipient alter ratee rated trustee votee
            candidate head object child nach ziel cible destino post""",
        ),
        ("1 one first left", "2 two second right"),
        ("a", "b"),
        ("u", "v"),
        ("i", "j"),
        ("s", "t"),
        ("start", "end"),
    )
]
_THIRD = _any_of("3 c")
_GLUED_LETTER = re.compile(r"(?i)(?<=[a-z]{2})([abc])$")
_MONTH = (
    "(jan(uary)?|feb(ruary)?|mar(ch)?|apr(il)?|may|june?|july?|aug(ust)?|sep(t|tember)?"
    "|oct(ober)?|(nov|dec)(ember)?)"
)
_DAY, _YEAR = r"\d\d?(st|nd|rd|th)?", r"(\d{4}|\d\d)"
_DATE = re.compile(
    r"(?i)(?:\d\d?:\d\d,? )?"
    rf"(\d{{4}}([-/.])\d\d?\2\d\d?|\d\d?([-/.]) ?\d\d?\3 ?{_YEAR}|\d{{4}}年\d+月\d+日"
    rf"|(\w+,? )?({_DAY}[-. ]+{_MONTH}|{_MONTH}[-. ]+{_DAY})[-., ]+{_YEAR}|{_MONTH} \d{{4}})"
    r"([T ,_].*)?"
)
_LONGEST_WORD = 80


def tokens(text: str) -> list[str]:
    """
    >>> tokens("FromNodeId"), tokens("Polarité_2")
    (['from', 'node', 'id'], ['polarite', '2'])
    """
    plain = unicodedata.normalize("NFKD", text[:_LONGEST_WORD])
    plain = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", re.sub("[\u0300-\u036f]", "", plain))
    return re.findall(r"[^\W\d_]+|\d+", plain.lower())


def word_sign(text: str) -> int | None:
    """1, -1 or 0 for a word, symbol or short phrase that we know.

    >>> [word_sign(text) for text in ("Friend", "down-regulates", "−", "neutral", "not a friend")]
    [1, -1, -1, 0, None]
    """
    if (whole := _WHOLE_VALUES.get(text.translate(_SYMBOLS).lower())) is not None:
        return whole
    for parts in ([text.lower()], tokens(text)):
        if len(parts) <= _LONGEST_PHRASE and (sign := _phrase_sign(parts)):
            return sign
    # How an effect comes about does not change it: "up-regulates quantity by repression".
    if len(text) <= 4 * _LONGEST_WORD and (effect := _EFFECT.fullmatch(text)):
        sign = _phrase_sign(tokens(effect[1].lower()))
        rest = tokens(effect[2] or "")
        if sign and not any(_REVERSING.fullmatch(p) or _phrase_sign([p]) == -sign for p in rest):
            return sign
    # UCINET's habit for the layers of one study: GAMAPOS and GAMANEG.
    return {"POS": 1, "NEG": -1}.get(text[-3:]) if text.isupper() else None


def layer_sign(name: str) -> int:
    """The sign that the name of a file or sheet announces, or 0."""
    return _phrase_sign(tokens(name))


def _phrase_sign(parts: Sequence[str]) -> int:
    if any(map(_REVERSING.fullmatch, parts)):
        return 0
    return any(map(_POSITIVE.fullmatch, parts)) - any(map(_NEGATIVE.fullmatch, parts))


def is_missing(text: str) -> bool:
    """Whether the text is empty, or a usual way to write "no value"."""
    return text.lower() in _MISSING


def flag(text: str) -> bool | None:
    """True for a way to say yes, False for no or nothing, and None for any other text."""
    return False if is_missing(text) else _FLAGS.get(text.lower())


def is_date(text: str) -> bool:
    """Whether the text is plainly a date, with or without a time of day."""
    return len(text) <= _LONGEST_WORD and bool(_DATE.fullmatch(text))


def is_sign(text: str) -> bool:
    """Whether the text could stand in a column of signs or weights."""
    return is_number(text) or word_sign(text) is not None


def name_kind(name: str) -> str | None:
    """What a column's name announces: "sign", "weight", "kind", "time" or "other"."""
    parts = tokens(name)
    # A single letter counts only as the whole name, and a p-value is never a weight.
    telling = [part for part in parts if len(part) > 1 or len(parts) == 1]
    if parts[:1] in (["p"], ["q"]) and len(parts) > 1:
        return "other"
    for kind, pattern in (
        ("sign", _SIGN_NAME),
        ("time", _TIME_NAME),
        ("weight", _WEIGHT_NAME),
        ("other", _OTHER_NAME),
        ("kind", _KIND_NAME),
    ):
        if any(map(pattern.fullmatch, telling)):
            return kind
    return None


def named_ends(names: Sequence[str]) -> list[tuple[int, int]]:
    """Pairs of columns whose names differ only as the two ends do, the likeliest first.

    >>> named_ends(["Sign", "to_id", "Gene1", "Gene2", "from_id"])
    [(4, 1), (2, 3)]
    """
    split = [_end_tokens(name) for name in names]
    found: list[tuple[int, int]] = []
    for first, second in _ENDS:
        sources, targets = _by_remainder(split, first), _by_remainder(split, second)
        # A, B, C and Gene1, Gene2, Gene3 are series, as above a matrix.
        series = (
            _by_remainder(split, _THIRD) if first.fullmatch("a") or first.fullmatch("1") else {}
        )
        shared = sorted(
            (rest for rest in sources if rest in targets and rest not in series), key=len
        )
        found += ((sources[rest], targets[rest]) for rest in shared)
    return [pair for pair in dict.fromkeys(found) if pair[0] != pair[1]]


def ends_in_header(names: Sequence[str]) -> list[tuple[int, int]]:
    """Like `named_ends`, for a row that is surely a header. Elsewhere RELA and RELB are nodes.

    >>> ends_in_header(["ENTITYA", "TYPEA", "ENTITYB", "TYPEB"])
    [(0, 2)]
    """
    return named_ends(names) or named_ends([_GLUED_LETTER.sub(r" \1", name) for name in names])


def _end_tokens(name: str) -> list[str]:
    parts = [] if name.isdigit() else tokens(name)
    if len(parts) == 1:  # SOURCEID, fromnode, NODEA
        glued = re.fullmatch(r"(source|target|from|to|src|dst)(node)?(id|name)?", parts[0])
        glued = glued or re.fullmatch(r"(node|gene|user|person|actor|protein|side)([ab])", parts[0])
        return list(filter(None, glued.groups())) if glued else parts
    return parts


def _by_remainder(split: list[list[str]], side: re.Pattern[str]) -> dict[tuple[str, ...], int]:
    columns: dict[tuple[str, ...], int] = {}
    for column, parts in enumerate(split):
        for place, part in enumerate(parts):
            rest = (*parts[:place], *parts[place + 1 :])
            if side.fullmatch(part) and not any(map(_describes_a_node, rest)):
                columns.setdefault(rest, column)
    return columns


def _describes_a_node(word: str) -> bool:
    """As in source_type or date_from, which are not the ends themselves."""
    return (
        bool(_NOT_A_NODE.fullmatch(word))
        or name_kind(word) in ("sign", "time", "weight")
        or word in ("column", "col", "v", "x", "field", "var", "unnamed")
    )
