"""This module guesses which attribute holds the names that people know the nodes by."""

import re
import unicodedata

import numpy as np

from pncore.common.arrays import Labels
from pncore.io.attributes.messages import SHOWN_BY
from pncore.io.guesses import Alternative
from pncore.io.log import Log, quoted
from pncore.io.options import NO_COLUMN
from pncore.io.table import sample_rows
from pncore.metadata.attributes import Attributes

_NAME = (
    "name|label|nom|nombre|nome|naam|navn|namn|nimi|nazwa|jmeno|nev|isim|nama|libelle|"
    "имя|название|фио|ονομα|名前|氏名|姓名|名称|名字|이름|שם|اسم|الاسم"
)
# Titles, in lower case without accents or separators.
_PLAINLY_A_NAME = re.compile(rf"(full|display|short|real|node|shared)?({_NAME})(complet|completo)?")
_FIRST_NAME = re.compile("firstname|givenname|forename|prenom|vorname|voornaam")
_LAST_NAME = re.compile("lastname|familyname|surname|nom|nachname|achternaam|apellidos?")
_HINTS_AT_A_NAME = re.compile(
    rf"{_NAME}|title|titre|symbol|alias|person|character|country"
    "|^(who|student|pupil|child|member|actor|player|author|user|employee|participant|respondent"
    "|legislator|senator|monk|individual|species|taxon|gene|protein|variable|item|node|id|x|v1|0)s?$"
)
_NO_NAME = re.compile(r"[@/\\{}<>]|\.[a-z]{2,4}$|^#?[0-9a-f-]{6,}$|^[\W\d]*$")
_CODE = re.compile(r"^\S*\d\S*$|^\S+ \d+$|^[A-Z]{1,4}$|^[a-z]$|^[a-z]+://")
_LONGEST_NAME, _MOST_WORDS = 60, 4
_FULL_NAME = "full name"


def with_guessed_name(
    attributes: Attributes, labels: Labels, log: Log, listed: str | None = None
) -> Attributes:
    """Choose the display name. First and last names that stand apart are joined in a new column.

    `listed` is a column that came as a plain list, with nothing but a name in each row.
    """
    titles = {column: _plain(column) for column in attributes.columns}
    first, last = (
        next((column for column, title in titles.items() if pattern.fullmatch(title)), None)
        for pattern in (_FIRST_NAME, _LAST_NAME)
    )
    columns, has_codes = dict(attributes.columns), _are_codes(labels)
    coded = {column for column, cells in columns.items() if _are_codes(cells[cells != ""])}
    scores = {column: _score(attributes, column, titles[column]) for column in columns}
    # Labels that are words give way only to words, under a title that plainly says "name".
    fit = [c for c in columns if scores[c][0] >= (1 if has_codes else 3)]
    unfit = [column for column in fit if column in coded and not has_codes]

    def tier(column: str) -> int:
        """Words that are titled as names come first, and codes with digits last."""
        if column not in coded:
            return scores[column][0] - 1
        return int(scores[column][0] == 3 and not re.search(r"\d", "".join(columns[column][:20])))

    ranked = sorted(set(fit) - set(unfit), key=list(columns).index)
    ranked.sort(key=lambda column: (column == listed, tier(column), scores[column]), reverse=True)
    ranked = ranked or ([listed] if listed else [])
    is_named = any(
        column not in (last, *coded) and _PLAINLY_A_NAME.fullmatch(title)
        for column, title in titles.items()
    )
    if first and last and has_codes and not is_named:
        pairs = zip(columns[first], columns[last], strict=True)
        columns[_FULL_NAME] = np.array([" ".join(pair).strip() for pair in pairs], dtype=object)
        ranked.insert(0, _FULL_NAME)
    worded = [c for c in titles if has_codes and c not in coded and _could_name(attributes, c)]
    others = [
        column for column in dict.fromkeys(ranked + worded + unfit) if column not in ranked[:1]
    ]
    chosen = Attributes(columns, ranked[0] if ranked else None)
    # A weak title above the chosen column, or above none, leaves room for doubt.
    name = chosen.display_name
    is_sure = name in (_FULL_NAME, listed or _FULL_NAME) or (
        name and name not in coded and tier(name) > 0
    )
    _record(chosen, labels, others[:3], [] if is_sure else worded, log)
    return chosen


def announces_names(title: str) -> bool:
    """Say whether a column's title speaks of names, or of those who have them."""
    return bool(_HINTS_AT_A_NAME.search(_plain(title)))


def _record(
    attributes: Attributes, labels: Labels, others: list[str], plausible: list[str], log: Log
) -> None:
    name = attributes.display_name
    if name is None and not others:
        return
    alternatives = [
        Alternative(f"the names in {quoted(other)}", {"display_name": other}, other in plausible)
        for other in others
    ]
    cells = attributes.columns[name or others[0]]
    node = int(np.argmax(cells != ""))
    if name is None:
        chosen = "Nodes are shown by their labels"
        evidence = f"no title says that {quoted(cells[node])} in {quoted(others[0])} is a name"
    else:
        chosen = f"{SHOWN_BY} {quoted(name)}"
        evidence = f"{quoted(labels[node])} is {quoted(cells[node])}"
        alternatives.append(Alternative("the labels", {"display_name": NO_COLUMN}))
    log.guess("display_name", chosen, evidence, *alternatives)


def _could_name(attributes: Attributes, column: str) -> bool:
    """Whether nearly every node has a few words of its own in a column."""
    values, _, counts = attributes.distinct(column)
    names = values[values != ""]
    if len(names) < max(0.9 * counts.sum(), 3) or attributes.numbers(column) is not None:
        return False
    sample = names[sample_rows(len(names))].tolist()
    return _look_like_names(sample, "column1") and not any(map(_NO_NAME.search, sample))


def _score(attributes: Attributes, column: str, title: str) -> tuple[int, int, float]:
    """Return evidence from 0 to 3 and, to part equals, the distinct names and their brevity."""
    values, _, counts = attributes.distinct(column)
    names, named = values[values != ""], counts[values != ""].sum()
    sample = names[sample_rows(len(names))].tolist()
    if not sample or attributes.numbers(column) is not None:
        return 0, 0, 0.0
    length = float(np.mean([len(name) for name in sample]))
    odd = np.mean([bool(_NO_NAME.search(name)) for name in sample])
    evidence = 0
    if _PLAINLY_A_NAME.fullmatch(title):
        evidence = 3 if len(names) >= 0.5 * named else 0
    elif len(names) >= 0.9 * named and length <= _LONGEST_NAME and odd < 0.5:
        if _HINTS_AT_A_NAME.search(title):
            evidence = 2
        elif named >= 0.9 * counts.sum() and _look_like_names(sample, title):
            evidence = 1
    return evidence, len(names), -length


def _look_like_names(sample: list[str], title: str) -> bool:
    # A few distinct words under a title of their own are as likely to be parties or towns.
    if len(sample) < 10 and not re.fullmatch(r"column\d+", title):
        return False
    fits = [len(name.split()) <= _MOST_WORDS and not re.search(r"\d|\.$", name) for name in sample]
    return bool(np.mean(fits) >= 0.8)


def _are_codes(labels: Labels) -> bool:
    sample = labels[sample_rows(len(labels))]
    codes = sum(bool(_CODE.search(label)) for label in sample)
    return 2 * codes > len(sample)


def _plain(title: str) -> str:
    letters = (c for c in unicodedata.normalize("NFKD", title.casefold()) if c.isalnum())
    return unicodedata.normalize("NFC", "".join(letters))
