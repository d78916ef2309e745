"""The choices that override the reader's guesses."""

from __future__ import annotations

import string
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, replace
from math import isfinite
from numbers import Integral, Real
from typing import Any

from pncore.common.messages import advise, mention
from pncore.errors import PncoreError
from pncore.io.formats.registry import FORMATS
from pncore.io.spelling.clocks import LOCAL, zone_named
from pncore.io.spelling.votes import DISTINCT, code_meanings
from pncore.metadata.filters import as_conditions
from pncore.scores.signing import CONFLICT_RULES as CONFLICT_RULES
from pncore.scores.signing import Cutoffs, Signing
from pncore.scores.similarity import SIMILARITIES

# A binary format is known by its content, so it is never a choice.
FORMAT_TITLES = {name: format.title for name, format in FORMATS.items() if format.kind != "binary"}
DELIMITERS = {"tab": "\t", "semicolon": ";", "bar": "|", "comma": ",", "space": " "}
DATE_ORDERS = ("day-first", "month-first")
ORIENTATIONS = ("rows", "columns")
_FOR_PROFILES = ("similarity", "min_shared", "profiles", "who", "item", "value", "vote_codes")
DATE_READINGS = (
    *DATE_ORDERS,
    *("year-first", "month-year", "unix", "spreadsheet", "numbers", "names"),
)
NO_COLUMN, ROW_ORDER = "none", "row-order"
_POSSIBLE_DELIMITERS = string.punctuation.replace('"', "") + " \t\x01\x1f"


@dataclass(frozen=True)
class ReadOptions:
    """The choices that override the reader's guesses, for `load`.

    Each field is a keyword of `read` and a flag of the command. What is left out is guessed. A
    column is given by its name, or by its number from 1.

    Parameters
    ----------
    conflicts : {"both", "latest", "first", "last", "negative", "sum", "mean"}, optional
        What to keep of a pair that has both signs. The default is "latest" if the rows have times,
        and otherwise "both", which is one edge of each sign. "sum" and "mean" combine a pair's
        scores, from both directions, before the cut-offs judge them.
    source, target : str or int, optional
        The columns that hold the two ends of each edge.
    sign : str or int, optional
        The column of signs or weights. With "none", every edge is positive.
    time : str or int, optional
        The column of times or periods, several joined as in "year+month+day", or "none".
    positive, negative : str or sequence of str, optional
        The values of the sign column that mean each sign, or the names of columns of flags. Each
        replaces the guess for its own sign.
    threshold : float, optional
        A weight that is closer than this to the midpoint gives no edge.
    midpoint : float, optional
        Weights above it are positive, and those below it negative. The default is 0.
    format : str, optional
        The format or layout of a text, such as "edges", "matrix", "adjacency" or "graphml".
    delimiter : str, optional
        One punctuation mark, or "tab", "semicolon", "bar", "comma" or "space".
    header : bool, optional
        Whether the first row names the columns.
    encoding : str, optional
        The encoding of a text, such as "cp1252".
    dates : str, optional
        How to read the times: as dates that are "day-first", "month-first", "year-first" or
        "month-year", as "unix" times or a "spreadsheet"'s days, or as plain "numbers" or "names".
    member : str, optional
        The file to read inside an archive.
    sheet : str, optional
        The sheet to read in a workbook.
    until : str or int, optional
        The column that ends each row's interval, which starts at `time`, or "none".
    node_id : str or int, optional
        The column of the node table that holds the nodes' labels, or "row-order".
    display_name : str or int, optional
        The attribute that names the nodes for people, or "none".
    where : str or sequence of str, optional
        Conditions on attributes, such as "party=Green". Only the nodes that meet them are kept.
    friend_at, foe_at : float, optional
        The cut-offs: a score of at least `friend_at` is positive, one of at most `foe_at` is
        negative, and one between them gives no edge. Each replaces what `threshold` and `midpoint`
        say for its side.
    mutual : bool, optional
        Whether a friendship needs both directions to be positive. Either direction makes foes.
    similarity : {"agreement", "pearson", "spearman"}, optional
        Says that the table holds profiles, such as votes or returns, and how two nodes are
        compared on the items for which both have a value. Votes in words default to "agreement".
    min_shared : int, optional
        The fewest shared items that give a pair a similarity. The default is 10, or half the
        items if there are fewer than 20.
    profiles : {"rows", "columns"}, optional
        Where the nodes of a wide table of profiles are.
    who, item, value : str or int, optional
        The columns of a long table of profiles, which has a row for each node and item.
    vote_codes : str, optional
        What numeric votes mean: "voteview", "un", "signs", a list such as "yes=1,2 no=6 abstain=7",
        or "distinct" if each number is an answer of its own. What is not listed is absent.
    century : int, optional
        The first of the hundred years in which years of two digits fall, such as 1950.
    zone : str, optional
        The clock by which times that have a zone fall into periods: "UTC", "local" for each as it
        is written, or a zone such as "UTC-5" or "Europe/Berlin".
    period_order : str or sequence of str, optional
        The names of all periods, from the first to the last. One text may list them with commas.
    node_shift : int, optional
        What to add to the node table's ids: -1 if they count from 1 and the edges from 0.
    merge_labels : bool, optional
        Whether labels that differ only in case, in quotes or as 2 and 2.0 do are one node.
    missing_label : str or sequence of str, optional
        Labels that stand for a missing value, such as "NA". Their rows give no edge.

    Raises
    ------
    PncoreError
        If an option has a value that it cannot take.

    Examples
    --------
    >>> from pncore.io import load
    >>> load("a,b,5\\nb,c,1", ReadOptions(midpoint=3)).graph
    SignedGraph(3 nodes, 1 positive and 1 negative edges)
    """

    conflicts: str | None = None
    source: str | int | None = None
    target: str | int | None = None
    sign: str | int | None = None
    time: str | int | None = None
    positive: tuple[str, ...] = ()
    negative: tuple[str, ...] = ()
    threshold: float | None = None
    midpoint: float | None = None
    format: str | None = None
    delimiter: str | None = None
    header: bool | None = None
    encoding: str | None = None
    dates: str | None = None
    member: str | None = None
    sheet: str | None = None
    until: str | int | None = None
    node_id: str | int | None = None
    display_name: str | int | None = None
    where: tuple[str, ...] = ()
    friend_at: float | None = None
    foe_at: float | None = None
    mutual: bool | None = None
    similarity: str | None = None
    min_shared: int | None = None
    profiles: str | None = None
    who: str | int | None = None
    item: str | int | None = None
    value: str | int | None = None
    vote_codes: str | None = None
    century: int | None = None
    zone: str | None = None
    period_order: tuple[str, ...] = ()
    node_shift: int | None = None
    merge_labels: bool | None = None
    missing_label: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        self._check_times_and_labels()
        object.__setattr__(self, "positive", _as_texts(self.positive))
        object.__setattr__(self, "negative", _as_texts(self.negative))
        object.__setattr__(self, "where", as_conditions(self.where))
        if both := set(self.positive) & set(self.negative):
            raise PncoreError(
                f"The value {min(both)!r} cannot be both " + advise("{positive} and {negative}.")
            )
        _require_one_of("conflicts", self.conflicts, CONFLICT_RULES)
        _require_one_of("format", self.format, FORMAT_TITLES)
        _require_one_of("dates", self.dates, DATE_READINGS)
        for option in ("threshold", "midpoint", "friend_at", "foe_at"):
            number = getattr(self, option)
            if number is not None and not (isinstance(number, Real) and isfinite(number)):
                raise PncoreError(mention(option) + f" must be a number, not {number!r}.")
        if self.threshold is not None and self.threshold < 0:
            raise PncoreError(
                advise("{threshold} is a distance from zero, so it cannot be negative.")
            )
        if self.friend_at is not None and self.foe_at is not None:
            self.cutoffs()  # refuses those that are in the wrong order
        if self.mutual not in (None, True, False):
            raise PncoreError(mention("mutual") + f" must be True or False, not {self.mutual!r}.")
        _require_one_of("similarity", self.similarity, SIMILARITIES)
        _require_one_of("profiles", self.profiles, ORIENTATIONS)
        if (least := self.min_shared) is not None:
            if not isinstance(least, Integral) or least < 1:
                raise PncoreError(
                    mention("min_shared") + f" must be a whole number from 1, not {least!r}."
                )
            object.__setattr__(self, "min_shared", int(least))
        if self.vote_codes not in (None, DISTINCT):
            code_meanings(self.vote_codes)  # refuses what it cannot read
        if self.delimiter is not None:
            object.__setattr__(self, "delimiter", _as_delimiter(self.delimiter))

    def _check_times_and_labels(self) -> None:
        for option in ("period_order", "missing_label"):
            object.__setattr__(self, option, _as_texts(getattr(self, option)))
        for option, least, most in (("century", 1, 9900), ("node_shift", -(10**9), 10**9)):
            if (value := getattr(self, option)) is None:
                continue
            if not (isinstance(value, Integral) and least <= int(value) <= most):
                span = f"from {least} to {most}, not {value!r}."
                raise PncoreError(mention(option) + f" must be a whole number {span}")
            object.__setattr__(self, option, int(value))
        if self.zone not in (None, LOCAL) and zone_named(str(self.zone)) is None:
            raise PncoreError(
                mention("zone")
                + f" takes UTC, {LOCAL}, or such as UTC-5 or Europe/Berlin, not {self.zone!r}."
            )

    def changed(self, options: Mapping[str, Any]) -> ReadOptions:
        """Return a copy in which these options are set, as a message or a guess advises them."""
        return replace(self, **options)

    def cutoffs(self, default: Cutoffs | None = None) -> Cutoffs:
        """Return the cut-offs that these options give, with those of `default` for the rest."""
        if default is None or self.threshold or self.midpoint is not None:
            default = Cutoffs.around(self.midpoint or 0, self.threshold or 0)
        return default.moved(self.friend_at, self.foe_at)

    def giving(self, signing: Signing, given: Signing) -> ReadOptions:
        """Return the options that lead to `signing`, where these ones led to `given`."""
        options, cutoffs = self, signing.cutoffs
        if cutoffs != given.cutoffs:
            # A cut-off is strict only where it is the midpoint.
            midpoint = cutoffs.friend_at if cutoffs.strict_friend else cutoffs.foe_at
            options = replace(
                self,
                friend_at=None if cutoffs.strict_friend else cutoffs.friend_at,
                foe_at=None if cutoffs.strict_foe else cutoffs.foe_at,
                midpoint=midpoint or None
                if cutoffs.strict_friend or cutoffs.strict_foe
                else self.midpoint,
                threshold=None,
            )
        if signing.conflicts != given.conflicts:
            options = replace(options, conflicts=signing.conflicts)
        return replace(options, mutual=signing.mutual or None)

    @property
    def chooses_cutoffs(self) -> bool:
        """Whether any option says which scores earn a sign."""
        given = (self.friend_at, self.foe_at) != (None, None)
        return given or bool(self.threshold or self.midpoint)

    @property
    def asks_for_profiles(self) -> bool:
        """Whether any option says that the table holds profiles, and not edges."""
        return any(getattr(self, name) is not None for name in _FOR_PROFILES)

    @property
    def guesses_layout(self) -> bool:
        """Whether neither a format nor a column for an end says what the rows are."""
        return self.format is None and self.source is None and self.target is None


def _as_texts(values: object) -> tuple[str, ...]:
    if values is None:
        return ()
    if isinstance(values, str) or not isinstance(values, Iterable):
        values = [values]
    return tuple(str(value).strip().encode(errors="replace").decode() for value in values)


def _as_delimiter(text: str) -> str:
    delimiter = {**DELIMITERS, "\\t": "\t"}.get(text, text)
    if delimiter not in list(_POSSIBLE_DELIMITERS):
        raise PncoreError(
            mention("delimiter")
            + f" takes one punctuation mark, or one of {', '.join(DELIMITERS)}."
        )
    return delimiter


def _require_one_of(option: str, value: object, choices: Collection[str]) -> None:
    if value is not None and value not in list(choices):
        raise PncoreError(mention(option) + f" must be one of {', '.join(choices)}, not {value!r}.")
