"""Read a sociogram: a row for each person, and columns of those whom they like and dislike.

The column of people is the one whose names fill the most other columns. The questions in the header
give the signs.
"""

import re
from collections import Counter
from dataclasses import dataclass

import pyarrow.compute as pc

from pncore.errors import PncoreError
from pncore.io import limits
from pncore.io.formats.text.columns import without_titles
from pncore.io.formats.text.grid import Grid
from pncore.io.log import Log, quoted
from pncore.io.options import ReadOptions
from pncore.io.spelling.numbers import is_number, number
from pncore.io.spelling.vocabulary import (
    flag,
    is_missing,
    is_sign,
    layer_sign,
    name_kind,
    named_ends,
    tokens,
    word_sign,
)
from pncore.io.table import Column, EdgeTable, NodeTable, texts

_NOBODY = re.compile(r"(?i)[-–—/x0 ]*|none|no ?one|nobody|niemand|personne|nadie|ninguno")
_RANK = re.compile(r"(?i)#?\d\D{0,9}|\D{0,9}\d|first|second|third")
_SEPARATOR = re.compile(r"\s*(?:[;,|/&\n]|\band\b)\s*")
_CHOOSING = re.compile(
    r"choices?|choos\w+|chosen|picks?|prefer\w*|best|most|favou?rites?|sit|work|play|want|invite"
    r"|accept\w*|elecc\w+|elegi\w+|escolh\w+|scelt\w+|choix|wahl|gerne?|mag|aime|gusta\w*|vriend\w*"
    r"|freundin|amistad|friends?hips?|buddy|buddies"
)
_REJECTING = re.compile(
    r"reject\w*|avoid\w*|apart|worst|bull(y|ies)|exclu\w+|separate|rechaz\w+|rejets?|rejei\w+"
    r"|rifiut\w+|ablehn\w+|ungern|rebuig"
)
_NEGATING = re.compile(
    r"not|no|never|least|(do|does|would|wo|ca)nt?|nicht|pas|moins|menos|nao|niet"
)
_LONGEST_QUESTION = 400
_PERSON_COLUMNS, _MOST_PEOPLE, _MOST_COLUMNS = 5, 100_000, 200


@dataclass(frozen=True)
class _People:
    """The column that says whose row it is."""

    column: Column
    spellings: dict[str, str]  # each name, and its lower case, to the name

    @staticmethod
    def of(column: Column) -> "_People":
        names = list(filter(None, column.values.to_pylist()))
        return _People(column, {n.casefold(): n for n in names} | {n: n for n in names})

    def named_in(self, cell: str) -> list[str]:
        """List the people whom a cell names, who may be several or none."""
        found = []
        for part in [cell] if self._known(cell) else _SEPARATOR.split(cell):
            several = part.split() if all(map(self._known, part.split())) else [part]
            for name in [part] if self._known(part) else several:
                if self._known(name) or not (is_missing(name) or _NOBODY.fullmatch(name)):
                    found.append(self._known(name) or name)
        return found

    def _known(self, name: str) -> str | None:
        return self.spellings.get(name) or self.spellings.get(name.casefold())

    def share_of(self, column: Column) -> float:
        """Of the names in another column, the share that are ours."""
        names = [name for cell in column.sample[:100] for name in self.named_in(cell[:1000])]
        return sum(name in self.spellings for name in names) / max(len(names), 1)


def from_grid(grid: Grid, options: ReadOptions, log: Log) -> EdgeTable | None:
    """Read the grid as a sociogram. The result is None if it is not evidently one."""
    forced, trial = options.format == "sociogram", Log(unit=log.unit)
    found = None
    if 1 < len(grid) <= _MOST_PEOPLE and 3 - forced <= grid.reach.max() <= _MOST_COLUMNS:
        grid = without_titles(grid, trial)
        names, body = _header(grid)
        if not any(is_number(name) and name[0] not in "+-" for name in names[:2]):
            columns = [Column(n, pc.fill_null(body.column(i), "")) for i, n in enumerate(names)]
            found = _find(columns, forced)
    if found is None:
        if forced:
            raise PncoreError(
                "A sociogram needs a header, a column of people, and columns of their choices."
            )
        return None
    log.notes += trial.notes
    log.unreadable(body.lines[body.reach > len(names)], "too many cells. A list needs quotes")
    return _table(*found, columns, body, log)


def question_sign(name: str) -> int:
    """Return the sign that a question in the header asks for, or 0 if its words do not say.

    >>> [question_sign(q) for q in ("Friend 2", "Who would you NOT sit with?", "-1", "Age")]
    [1, -1, -1, 0]
    """
    if re.fullmatch(r"[+-] ?\d?|\w{1,12} ?(\([+-]\) ?\d?|\+\d?|-)", name):
        return 1 if "+" in name else -1
    parts = [part for word in name[:_LONGEST_QUESTION].split() for part in tokens(word)]
    parts = [part for part in parts if part not in ("up", "down")]
    signs = {layer_sign(part) for part in parts}
    rejects = -1 in signs or any(map(_REJECTING.fullmatch, parts))
    chooses = 1 in signs or any(map(_CHOOSING.fullmatch, parts))
    # "No." also numbers things, and "not with" needs no verb.
    negates = any(map(_NEGATING.fullmatch, parts)) and not re.search(r"(?i)\bno\.? ?\d*$", name)
    if negates:
        return -1 if not rejects and (chooses or "with" in parts) else 0
    return -1 if rejects else int(chooses)


def _header(grid: Grid) -> tuple[list[str], Grid]:
    """A merged cell leaves the names after it empty, and a second row may number its columns."""
    names = grid.row(0)
    for place in range(1, len(names)):
        if not names[place] and question_sign(names[place - 1]):
            names[place] = names[place - 1]
    second = grid.row(1) if len(grid) > 2 else ["?"]
    numbers_them = not second[0] and all(_RANK.fullmatch(cell) for cell in filter(None, second))
    return names, grid[1 + numbers_them :]


def _find(columns: list[Column], forced: bool) -> tuple[_People, list[Column]] | None:
    """The column of people that explains the most other columns, and those."""
    # Under "Name,Friend,Enemy", a person may have a row for each choice.
    may_repeat = forced or (
        len(columns) == 3
        and {question_sign(column.name) for column in columns[1:]} == {1, -1}
        and not any(map(is_number, columns[0].sample))
    )
    candidates = [
        _People.of(column)
        for column in columns[:_PERSON_COLUMNS]
        if len(column.sample) >= 0.9 * min(len(column.cells), 200)
        and (may_repeat or len(set(column.sample)) >= 0.8 * len(column.sample))
        and not (question_sign(column.name) and column is not columns[0])
    ]
    options = [(people, _choices(people, columns)) for people in candidates]
    likely = [one for one in options if one[1] and (forced or _is_convincing(*one, columns))]
    return max(likely, key=lambda one: len(one[1]), default=None)


def _choices(people: _People, columns: list[Column]) -> list[Column]:
    others = [c for c in columns if not c.cells.equals(people.column.cells) and c.name]
    shares = {column: people.share_of(column) for column in others}
    signed = [column for column in others if question_sign(column.name) and _could_name(column)]
    sure = [column for column in signed if shares[column] > 0.25]
    # Among numbered people, an age or a mark looks like a choice too.
    if not (sure and all(map(is_number, people.column.sample))):
        sure += [column for column in others if shares[column] > 0.6]
    series = {_stem(column.name) for column in sure}
    return [
        column
        for column in others
        if column in sure
        or _stem(column.name) in series
        or (sure and column in signed and _is_plainly_a_choice(column))
    ]


def _could_name(column: Column) -> bool:
    """Flags and signed numbers name nobody."""
    values = set(column.sample)
    is_flag = len(column.sample) > 2 and all(flag(value) is not None for value in values)
    return not is_flag and not any(number(value) < 0 for value in values)


def _is_plainly_a_choice(column: Column) -> bool:
    """Though it names only people who have no row. "Likes" alone may hold hobbies."""
    is_telling = column.name[-1].isdigit() or question_sign(column.name) < 0
    return is_telling and len(tokens(column.name)) < 3 and not all(map(is_number, column.sample))


def _stem(name: str) -> str:
    return re.sub(r"[\d\s_.#]+", "", name).casefold()


def _holds_signs(column: Column) -> bool:
    is_announced = name_kind(column.name) in ("sign", "weight")
    return bool(column.sample) and all(map(is_sign if is_announced else word_sign, column.sample))


def _is_convincing(people: _People, choices: list[Column], columns: list[Column]) -> bool:
    """An edge list with numbered rows also has two columns that hold the first one's values."""
    signs = Counter(question_sign(column.name) for column in choices)
    if len(choices) < 2 or (signs[-1] and signs[1]):
        return len(choices) > 1
    rest = [column for column in columns if column not in choices and column is not people.column]
    if not signs[1] and not signs[-1] and any(map(_holds_signs, rest)):
        return False
    if any(number(c) < 0 or word_sign(c) == -1 for column in rest for c in column.sample[:100]):
        return False
    ends = [column.name for column in (people.column, *choices)]
    if not all(map(_could_name, choices)) or any(0 in pair for pair in named_ends(ends)):
        return False
    is_numbered = all(map(is_number, people.column.sample))
    has_header = not any(name.casefold() in people.spellings for name in ends)
    rows = zip(*(c.cells[:100].to_pylist() for c in (people.column, *choices)), strict=True)
    repeats = sum(len(names := list(filter(None, row))) > len(set(names)) for row in rows)
    is_varied = repeats <= min(len(people.column.cells), 100) / 10
    return has_header and is_varied and len(choices) > 1 + (is_numbered or bool(named_ends(ends)))


def _table(
    people: _People, choices: list[Column], columns: list[Column], body: Grid, log: Log
) -> EdgeTable:
    cells = [column.cells.to_pylist() for column in (people.column, *choices)]
    log.budget.require(limits.WORDS, sum(len(cell) for one in cells for cell in one), "characters")
    is_whole = body.reach <= len(columns)
    rows = [
        (person, name, column.name, line)
        for line, whole, person, *answers in zip(body.lines.tolist(), is_whole, *cells, strict=True)
        for column, answer in zip(choices, answers, strict=True)
        for name in (people.named_in(answer) if answer and whole else ())
    ]
    source, target, question, lines = zip(*rows, strict=True) if rows else [()] * 4
    if strangers := [name for name in dict.fromkeys(target) if name not in people.spellings]:
        log.warnings.append(
            f"{quoted(strangers)} {'are' if strangers[1:] else 'is'} chosen, but not in the column "
            f"{quoted(people.column.name)}. Check the spelling."
        )
    nodes = texts(filter(None, cells[0]))
    ends = texts(source), texts(target)
    table = EdgeTable.of_edges("sociogram", ends, {"question": texts(question)}, lines, nodes)
    table.columns[2].signs = {c.name: sign for c in choices if (sign := question_sign(c.name))}
    table.declared = {"sign": "question"}
    table.evidence = f"each row is a person, named in {quoted(people.column.name)}"
    if others := [c for c in columns if c not in choices and c is not people.column and c.sample]:
        table.node_tables = [NodeTable(others, body.lines, key=people.column)]
    return table
