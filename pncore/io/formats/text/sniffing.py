"""Guess the delimiter and the quote from a sample of lines.

The sample is split at each mark that it holds. The mark wins that gives rows of one width with
something like a sign in them. Spaces are the last resort, since names hold them too.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from pncore.io.formats.text.grid import commonest
from pncore.io.formats.text.splitting import Dialect
from pncore.io.spelling.numbers import is_number, matches, number
from pncore.io.spelling.vocabulary import is_date, is_sign, word_sign
from pncore.io.table import texts

# Among equals the first wins: names hold commas more often than tabs.
_MARKS = "\t;|,"
_SINGLE_QUOTED = re.compile(r"(^|[\t;|, ])'[^']+'($|[\t;|, ])")
_TELLING_CELLS, _LONGEST_LINE = 12, 10_000
# Lines whose cells hold a mark or a space as regularly as their delimiter stands between them.
_WEIGHT = r"[-+]?(?:\d*\.)?\d+"
_WHOLE_LINES = (
    ("\t", rf"[^\t,]+(?:\t\(?[^\t,]+, ?{_WEIGHT}\)?)*+"),  # a<tab>b,1<tab>c,-1
    (" ", rf"[^\s,]+(?: +\([^\s,]+,{_WEIGHT}\))*+"),  # a (b,1) (c,-1)
    (" ", rf"[^\s,]+:(?: +[^\s,]+ {_WEIGHT},?)*+"),  # a: b 1, c -1
    ("\t", rf"[^\t()]+ \([^\t()]+\) [^\t]+\t{_WEIGHT}"),  # a (pp) b<tab>1
)


@dataclass(frozen=True)
class _Trial:
    """The sample of lines, split in one of the possible ways."""

    dialect: Dialect
    rows: list[list[str]]

    @cached_property
    def split(self) -> int:
        return sum(len(row) > 1 for row in self.rows)

    @cached_property
    def regular(self) -> list[list[str]]:
        """The rows of the usual width."""
        width = commonest(len(row) for row in self.rows if len(row) > 1)
        return [row[:_TELLING_CELLS] for row in self.rows if len(row) == width > 1]

    @cached_property
    def signed(self) -> bool:
        """Whether most rows have room for two nodes and hold something like a sign."""
        found = sum(len(row) > 2 and any(map(is_sign, row[:_TELLING_CELLS])) for row in self.rows)
        return found > 0 and found >= (self.split - 1) / 2


def sniff(lines: Sequence[str], delimiter: str | None) -> Dialect:
    """Choose how to split the lines. If the `delimiter` is given, only the quote is guessed."""
    single = not any('"' in line for line in lines) and any(map(_SINGLE_QUOTED.search, lines))
    quote = "'" if single and delimiter != "'" else '"'
    if delimiter is not None:
        return Dialect(delimiter, quote)
    for mark, pattern in _WHOLE_LINES:
        is_split = sum(mark in line.strip() for line in lines) > len(lines) / 2
        if is_split and all(re.fullmatch(pattern, line[:_LONGEST_LINE].rstrip()) for line in lines):
            return Dialect(mark, quote)
    spaced = _try(lines, Dialect(" ", quote))
    trials = (_try(lines, Dialect(m, quote)) for m in _MARKS if any(m in line for line in lines))
    plausible = [
        trial
        for trial in trials
        if trial.split > len(lines) / 2 or len(trial.regular) >= max(len(spaced.regular), 1)
    ]
    quoted = [line for line in lines if quote in line]
    if quoted and any(_respects_quotes(trial, quoted) for trial in (spaced, *plausible)):
        # A mark that only stands inside quoted names is no delimiter.
        bare = "".join(re.sub(f"{quote}[^{quote}]*{quote}", "", line) for line in lines)
        plausible = [trial for trial in plausible if trial.dialect.delimiter in bare]
    if not plausible:
        return spaced.dialect
    most = max(len(trial.regular) for trial in plausible)
    best = max(plausible, key=lambda trial: (trial.signed, len(trial.regular) > 0.8 * most))
    return (spaced if _is_really_spaced(best, spaced) else best).dialect


def _respects_quotes(trial: _Trial, lines: list[str]) -> bool:
    return bool(trial.split and matches(texts(lines), trial.dialect.well_formed).mean() > 0.9)


def _try(lines: Sequence[str], dialect: Dialect) -> _Trial:
    return _Trial(dialect, [[cell.strip() for cell in dialect.cells(line) or []] for line in lines])


def _is_really_spaced(marked: _Trial, spaced: _Trial) -> bool:
    """Whether spaces separate the cells, and the mark is only a decimal comma or a stray tab."""
    rows, mark = spaced.regular, marked.dialect.delimiter
    if not spaced.signed or len(rows) < len(marked.regular) or mark not in ",\t":
        return False
    if any(mark in cell and not _is_decimal(cell) for row in rows for cell in row):
        return False
    if any(is_date(cell) and " " in cell for row in marked.regular for cell in row):
        return False
    glued = [cell.split() for row in marked.rows for cell in row[:_TELLING_CELLS] if " " in cell]
    # A space before three digits may group thousands, so that proves nothing.
    if any(all(map(is_number, parts)) and not is_number(" ".join(parts)) for parts in glued):
        return True
    if marked.signed and len(rows) == len(marked.regular):
        return False
    negative = any(number(cell) < 0 or word_sign(cell) == -1 for row in rows for cell in row[2:])
    return bool(glued) and (negative or mark == ",")


def _is_decimal(cell: str) -> bool:
    return is_number(cell) and not cell.endswith(",") and not cell.startswith(",")
