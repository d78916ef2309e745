"""What an import understood, counted and could not read."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property

from pncore.errors import PncoreError
from pncore.graph import SignedGraph
from pncore.io.guesses import Guess
from pncore.io.options import ReadOptions
from pncore.io.sources.files import File
from pncore.metadata.annotated import NO_ATTRIBUTES, annotate
from pncore.metadata.attributes import Attributes
from pncore.metadata.history import History
from pncore.metadata.saved import SavedWork
from pncore.scores.table import Scores


@dataclass(frozen=True)
class Preview:
    """The first rows of the edge table, with the commonest values of each column."""

    columns: tuple[str, ...] = ()
    rows: tuple[tuple[str, ...], ...] = ()
    lines: tuple[int, ...] = ()
    values: dict[str, tuple[str, ...]] = field(default_factory=dict)
    roles: dict[str, str] = field(default_factory=dict)  # role -> column, as far as known
    fixed_ends: bool = False  # the format itself says which columns hold the nodes
    more_columns: int = 0  # that the table has beyond these


@dataclass(frozen=True)
class Report:
    r"""What an import understood, counted and could not read.

    Every row is accounted for: it gives an edge, or is unreadable, a loop, neutral, a duplicate,
    or overruled by a row of the other sign.

    Attributes
    ----------
    name : str
        The file's name, if it has one.
    format : str
        The format or layout, such as "edges" or "matrix".
    columns : dict
        For each role in use ("source", "target", "sign", "time", "until"), its column.
    conflicts : str
        The rule that settled pairs with both signs.
    rows, unreadable_rows, loops : int
        The rows in all, those that could not be read, and those that join a node to itself.
    neutral_rows : int
        The rows whose sign is zero, missing or unknown.
    duplicates : int
        The rows that repeat a pair and its sign, in either direction.
    conflicting_pairs : int
        The pairs that were given both signs.
    notes : tuple of str
        How the file was understood. The sentence of each guess is among them.
    warnings : tuple of str
        What the user should check.
    unreadable_lines : tuple of int
        Where the unreadable rows stand in the file.
    preview : Preview
        The first rows of the table.
    outcomes : tuple of str
        What became of each row of the preview.
    parts : dict
        Under "member" or "sheet", the names to choose from in an archive or a workbook.
    guesses : tuple of Guess
        Each decision that the reader made by itself, with its evidence and its alternatives.
    profiles : dict
        For a table of profiles: its "items", "values" and "scored_pairs", and the
        "constant_profiles" and "pairs_with_too_few_shared", which give no correlation or no score.

    Examples
    --------
    >>> from pncore.io import load
    >>> report = load("a,b,1\nb,a,1\nb,c,-1").report
    >>> report.rows, report.duplicates
    (3, 1)
    """

    name: str = ""
    format: str = ""
    columns: dict[str, str] = field(default_factory=dict)
    conflicts: str = "both"
    rows: int = 0
    unreadable_rows: int = 0
    loops: int = 0
    neutral_rows: int = 0
    duplicates: int = 0
    conflicting_pairs: int = 0
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    unreadable_lines: tuple[int, ...] = field(default=(), repr=False)
    preview: Preview = field(default_factory=Preview, repr=False)
    outcomes: tuple[str, ...] = field(default=(), repr=False)
    parts: dict[str, tuple[str, ...]] = field(default_factory=dict)
    guesses: tuple[Guess, ...] = ()
    profiles: dict[str, int] = field(default_factory=dict)

    @property
    def remarks(self) -> tuple[str, ...]:
        """The notes that are not the sentence of a guess."""
        sentences = {text for one in self.guesses for text in (one.sentence, f"{one.chosen}.")}
        return tuple(note for note in self.notes if note not in sentences)

    def counts(self) -> dict[str, int]:
        """Return the counts of rows, of conflicting pairs and of profiles, by name."""
        names = ("rows", "unreadable_rows", "loops", "neutral_rows", "duplicates")
        return {name: getattr(self, name) for name in (*names, "conflicting_pairs")} | self.profiles


@dataclass(frozen=True)
class Imported:
    r"""A network as it was read, with everything that travels beside its graph.

    Attributes
    ----------
    graph : SignedGraph
        The nodes and edges alone. `annotated` has the attributes, times and scores too.
    report : Report
        How the input was understood.
    files : tuple of File
        The input, if it was given as bytes, so that it can be read again with other options.
    options : ReadOptions
        The options that it was read with.
    attributes : Attributes
        The nodes' attributes and display names.
    history : History or None
        The rows with their times, if the input has times.
    nodes_file : File or None
        The node table, if it was given as bytes.
    checksum : str
        The SHA-256 of the file as it was given.
    saved : SavedWork
        The views, cores and layouts that a workspace holds.
    scores : Scores or None
        The rows' scores and directions, with the choices that made signs of them.

    Examples
    --------
    >>> from pncore.io import load
    >>> load("a,b,1\nb,c,-1").graph
    SignedGraph(3 nodes, 1 positive and 1 negative edges)
    """

    graph: SignedGraph
    report: Report
    files: tuple[File, ...] = ()
    options: ReadOptions = field(default_factory=ReadOptions)
    attributes: Attributes = NO_ATTRIBUTES
    history: History | None = None
    nodes_file: File | None = None
    checksum: str = ""
    saved: SavedWork = field(default_factory=SavedWork)
    scores: Scores | None = None

    @cached_property
    def annotated(self) -> SignedGraph:
        """`graph`, which is topology alone, with its attributes, times and scores."""
        return annotate(self.graph, self.attributes, self.history, self.scores)


class ChoiceNeeded(PncoreError):
    r"""The error raised when the input can be read in several ways, and the user must choose.

    Parameters
    ----------
    message : str
        The cause, and the option that settles it.
    option : str
        That option, as a keyword of `read`.
    choices : tuple of str
        Its likely values.

    Attributes
    ----------
    preview : Preview or None
        The first rows, if the reader got as far as a table.
    parts : dict
        Under "member" or "sheet", the names to choose from in an archive or a workbook.

    Examples
    --------
    >>> from pncore import read
    >>> try:
    ...     read("from,to,colour\na,b,green\nb,c,red")
    ... except ChoiceNeeded as question:
    ...     print(question.option, question.choices)
    sign ('colour',)
    """

    def __init__(self, message: str, option: str = "", choices: tuple[str, ...] = ()) -> None:
        super().__init__(message)
        self.option = option
        self.choices = choices
        self.preview: Preview | None = None
        self.parts: dict[str, tuple[str, ...]] = {}


class ReadWarning(UserWarning):
    r"""The warning that `read` issues when it read the input, but something deserves a look.

    Examples
    --------
    >>> import warnings
    >>> from pncore import read
    >>> with warnings.catch_warnings(record=True, action="always") as caught:
    ...     graph = read("a,b,1\nb,c,-1\nd,,1")
    >>> print(caught[0].message)
    Could not read line 3: a node is missing.
    """
