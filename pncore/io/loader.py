"""Read any source into a graph and its report: `read`, `load`, and the order of the stages.

The source is fetched and unpacked (`sources`), parsed into a table (`formats`), given roles and
signs (`inference`), and assembled into a graph (`assembly`), to which node tables are joined
(`attributes`). Every stage writes to one `Log`. Last, `trials` tries the other readings.
"""

import hashlib
import os
import warnings
from collections.abc import Callable, Iterable
from dataclasses import asdict, dataclass, fields, replace
from functools import cached_property, partial
from inspect import cleandoc
from typing import Any, TypeVar

from pncore.common import words
from pncore.common.messages import Message, advise, mention, message_of, worded_for_python
from pncore.errors import PncoreError
from pncore.graph import SignedGraph
from pncore.io.assembly.build import assemble, node_numbers
from pncore.io.assembly.signing import resigned
from pncore.io.assembly.waves import import_waves
from pncore.io.attributes import attach
from pncore.io.formats.memory.objects import is_object
from pncore.io.formats.node_tables import read_node_table
from pncore.io.formats.parsing import parse
from pncore.io.formats.registry import FORMATS
from pncore.io.inference.rows import SignedRows, signed_rows
from pncore.io.log import Log, quoted
from pncore.io.options import ReadOptions
from pncore.io.profiles.reading import PROFILES, compared, import_profiles
from pncore.io.report import ChoiceNeeded, Imported, ReadWarning, Report
from pncore.io.sources.archives import unpack
from pncore.io.sources.files import File, as_file
from pncore.io.sources.waves import Waves
from pncore.io.table import EdgeTable, NodeTable, texts
from pncore.io.trials import with_trials
from pncore.io.workspace import SUFFIX, is_workspace, open_imported
from pncore.metadata.annotated import annotate, attributes_of, history_of, scores_of
from pncore.metadata.filters import filtered
from pncore.scores.signing import COMBINING_RULES

A = TypeVar("A")
B = TypeVar("B")
F = TypeVar("F", bound=Callable[..., Any])
_GUESS = ReadOptions()
_FOR_A_WORKSPACE = ("member", "node_id", "node_shift", "display_name", "where")
_FOR_SCORES = ("conflicts", "threshold", "midpoint", "friend_at", "foe_at", "mutual")
_LAYERS = {1: "Positive edges: ", -1: "Negative edges: "}


def _with_option_docs(function: F) -> F:
    """Put the parameters that `ReadOptions` explains into a docstring, so that they stand once."""
    if function.__doc__ and ReadOptions.__doc__:  # python -OO drops both
        explained = cleandoc(ReadOptions.__doc__).split("----------\n")[1].split("\n\n")[0]
        function.__doc__ = cleandoc(function.__doc__).replace("{ReadOptions}", explained)
    return function


@_with_option_docs
def read(
    data: Any,
    /,
    *,
    negative_file: Any = None,
    nodes: Any = None,
    conflicts: str | None = None,
    source: str | int | None = None,
    target: str | int | None = None,
    sign: str | int | None = None,
    time: str | int | None = None,
    positive: str | Iterable[object] = (),
    negative: str | Iterable[object] = (),
    threshold: float | None = None,
    midpoint: float | None = None,
    format: str | None = None,
    delimiter: str | None = None,
    header: bool | None = None,
    encoding: str | None = None,
    dates: str | None = None,
    member: str | None = None,
    sheet: str | None = None,
    until: str | int | None = None,
    node_id: str | int | None = None,
    display_name: str | int | None = None,
    friend_at: float | None = None,
    foe_at: float | None = None,
    mutual: bool | None = None,
    similarity: str | None = None,
    min_shared: int | None = None,
    profiles: str | None = None,
    who: str | int | None = None,
    item: str | int | None = None,
    value: str | int | None = None,
    vote_codes: str | None = None,
    where: str | Iterable[str] = (),
    century: int | None = None,
    zone: str | None = None,
    period_order: str | Iterable[str] = (),
    node_shift: int | None = None,
    merge_labels: bool | None = None,
    missing_label: str | Iterable[str] = (),
    **options: Any,
) -> SignedGraph:
    r"""Read a signed network from a file, a text, or an object of another library.

    The format, the columns and the meaning of the signs are guessed, and each keyword overrides
    one guess. A column is given by its name, or by its number from 1. `pncore.io.load` also
    reports what was guessed.

    Parameters
    ----------
    data : path, bytes, open file, str, DataFrame, NetworkX graph, or matrix
        The network. A string with a line break is the data itself, and any other is a path. A
        matrix is a SciPy sparse matrix or a square NumPy array. A list of files gives a period for
        each, named after it.
    negative_file : same kinds as `data`, optional
        The negative edges, when `data` holds only the positive ones.
    nodes : path, bytes, open file, str or DataFrame, optional
        A table with a row of attributes for each node.
    {ReadOptions}
    **options
        Any other keyword is refused, with a list of those above.

    Returns
    -------
    SignedGraph
        The network, with the attributes and times that the input has.

    Raises
    ------
    ChoiceNeeded
        If the input can be read in several ways. The message names the keyword that settles it.
    PncoreError
        If the input cannot be read, or an option is wrong.

    Warns
    -----
    ReadWarning
        If rows were left out, or another plausible reading gives another network.

    Examples
    --------
    >>> read("from,to,feeling\nAda,Bo,friend\nBo,Cy,enemy")
    SignedGraph(3 nodes, 1 positive and 1 negative edges)
    >>> read("rater,rated,stars\nAda,Bo,5\nBo,Cy,1\nCy,Di,2", midpoint=3)
    SignedGraph(4 nodes, 1 positive and 2 negative edges)
    """
    arguments = locals()
    chosen = {field.name: arguments[field.name] for field in fields(ReadOptions)}
    if options:
        raise PncoreError(f"There is no option {quoted(options)}. Choose from {', '.join(chosen)}.")
    with worded_for_python():
        imported = load(data, ReadOptions(**chosen), negative_file=negative_file, nodes=nodes)
    for warning in imported.report.warnings:
        warnings.warn(Message(warning).for_python(), ReadWarning, stacklevel=2)
    return imported.annotated


def load(
    data: Any,
    options: ReadOptions = _GUESS,
    *,
    name: str | None = None,
    negative_file: Any = None,
    nodes: Any = None,
    try_alternatives: bool = False,
) -> Imported:
    r"""Read a network as `read` does, and return it with a report of how it was understood.

    Warnings go into the report, and are not issued. The texts of the report and of errors name
    the command line's flags; `pncore.common.messages` can word them for Python.

    Parameters
    ----------
    data : path, bytes, open file, str, DataFrame, NetworkX graph, or matrix
        The network, as for `read`.
    options : ReadOptions, optional
        The choices that override guesses.
    name : str, optional
        The file name that goes with bytes. Its ending may tell the format.
    negative_file : same kinds as `data`, optional
        The negative edges, when `data` holds only the positive ones.
    nodes : path, bytes, open file, str or DataFrame, optional
        A table with a row of attributes for each node.
    try_alternatives : bool, optional
        Whether to read a small input in every other way that a guess offers, and to keep only the
        alternatives that give another network. The plausible ones are always tried.

    Returns
    -------
    Imported
        The graph, its attributes and times, and the report.

    Raises
    ------
    ChoiceNeeded
        If the input can be read in several ways.
    PncoreError
        If the input cannot be read.

    Examples
    --------
    >>> report = load("from,to,feeling\nAda,Bo,friend\nBo,Cy,enemy").report
    >>> report.rows, report.columns
    (2, {'source': 'from', 'target': 'to', 'sign': 'feeling'})
    """
    given = _Given(data, name, negative_file, nodes)
    return with_trials(_load(given, options), options, partial(_load, given), try_alternatives)


@dataclass
class _Given:
    """The inputs of `load`. Each is fetched once, since a stream cannot be read a second time."""

    data: Any
    name: str | None
    negative_file: Any
    nodes: Any

    @cached_property
    def sources(self) -> list[Any]:
        """The edges as a file or an object, followed by the negative edges if they are apart."""
        sources = [_fetched(self.data, self.name)]
        if self.negative_file is not None:
            with Log().about(_LAYERS[-1]):
                sources.append(_fetched(self.negative_file, None))
        return sources

    @cached_property
    def node_table(self) -> Any:
        return _fetched(self.nodes, None)


def _fetched(source: Any, name: str | None) -> Any:
    is_list = isinstance(source, list | tuple) and len(source) > 1
    if is_list and all(isinstance(one, str | bytes | os.PathLike | File) for one in source):
        return Waves.of(source)
    return source if is_object(source) else as_file(source, name)


def _load(given: _Given, options: ReadOptions) -> Imported:
    """Read the inputs once, in the way that the options say."""
    log = Log()
    try:
        imported, tables = _open(given, options, log)
        if given.nodes is not None:
            with log.about("Node table: "):
                tables.append(read_node_table(given.node_table, None, log, options.encoding))
            if isinstance(given.nodes, bytes | File):
                imported = replace(imported, nodes_file=given.node_table)
        imported = _filtered(_with_attributes(imported, tables, options, log), options, log)
    except ChoiceNeeded as question:
        question.preview, question.parts = log.preview or question.preview, log.parts
        # A question about the columns misses the cause if the layout was guessed wrongly.
        for guess in log.guesses:
            if guess.option == "format" and any(one.plausible for one in guess.alternatives):
                question.args = (message_of(question) + f" {guess.sentence} " + guess.advice(),)
        raise
    except MemoryError:
        pass  # Leaving this block frees what the traceback holds on to.
    else:
        report = imported.report
        report = replace(
            report,
            notes=(*report.notes, *log.notes),
            warnings=(*report.warnings, *log.warnings),
            guesses=(*report.guesses, *log.guesses),
        )
        return replace(imported, report=report)
    raise PncoreError("There is not enough memory to read this file.")


def _import(sources: list[Any], options: ReadOptions, log: Log) -> tuple[Imported, list[NodeTable]]:
    """Source -> bytes -> format -> table -> roles -> graph and report.

    Profiles come back with their pairs still unscored, so that several files' can be joined.
    """
    files = _each(sources, log, lambda source, _: unpack(source, options.member, log))
    if isinstance(files[0], File) and is_workspace(files[0].content):
        return _open_workspace(files, options, log), []
    tables = _each(files, log, lambda file, _: parse(file, options, log))
    if any(table.holds_profiles for table in tables) or options.asks_for_profiles:
        imported = import_profiles(_only_table(tables), options, log)
    else:
        rows = _each(tables, log, lambda table, layer: [signed_rows(table, options, log, layer)])
        imported = assemble(rows, options, log)
        imported = replace(imported, report=_finished(imported.report, rows, log))
    return imported, [nodes for table in tables for nodes in table.node_tables if len(nodes.lines)]


def _only_table(tables: list[EdgeTable]) -> EdgeTable:
    """The one table that can hold profiles."""
    if len(tables) > 1:
        raise PncoreError(advise("Profiles give both signs, so they take no {negative_file}."))
    return tables[0]


def _import_waves(
    sources: list[Any], options: ReadOptions, log: Log
) -> tuple[Imported, list[NodeTable]]:
    """Each of several files by itself, and then all as one network with a period for each."""
    if len(sources) > 1:
        raise PncoreError(advise("Several files with a period each take no {negative_file}."))
    tables: list[NodeTable] = []

    def one(file: File, options: ReadOptions, log: Log) -> Imported:
        imported, found = _import([file], options, log)
        tables.extend(found)
        return imported

    return import_waves(sources[0], options, log, one), tables


def _each(items: list[A], log: Log, stage: Callable[[A, int], list[B]]) -> list[B]:
    """Take one item through a stage, or a pair: the positive edges, then the negative ones."""
    if len(items) == 1:
        return stage(items[0], 0)[:2]
    results = []
    for item, (layer, prefix) in zip(items, _LAYERS.items(), strict=True):
        with log.about(prefix):
            results += stage(item, layer)
    if len(results) > 2:
        raise PncoreError(
            advise("The file holds both signs already, so it takes no {negative_file}.")
        )
    return results


def _open(given: _Given, options: ReadOptions, log: Log) -> tuple[Imported, list[NodeTable]]:
    """A finished graph or a workspace as it is, and anything else by an import."""
    data, negative_file = given.data, given.negative_file
    if isinstance(data, SignedGraph) and negative_file is None:
        imported = _holding(Imported(data, Report(name=given.name or "")), data)
        return resigned(imported, options) if _signs_anew(imported, options) else imported, []
    sources = given.sources
    first, checksum = sources[0], ""
    if is_waves := isinstance(first, Waves):
        log.name, checksum = first.name, first.checksum
    elif isinstance(first, File):
        log.name, checksum = first.name, hashlib.sha256(first.content).hexdigest()
        if first.suffix == SUFFIX or is_workspace(first.content):
            return _open_workspace(sources, options, log), []
    imported, tables = (_import_waves if is_waves else _import)(sources, options, log)
    if imported.report.format == PROFILES and not imported.report.profiles:
        imported = compared(imported, log)
    pairs = zip((data, negative_file), sources, strict=False)
    kept = tuple(file for source, file in pairs if isinstance(source, bytes | File))
    if imported.checksum:  # a workspace from an archive, which knows its own source
        return imported, tables
    return replace(imported, files=kept, checksum=checksum), tables


def _open_workspace(files: list[File], options: ReadOptions, log: Log) -> Imported:
    if len(files) > 1:
        raise PncoreError(advise("A workspace holds both signs, so it takes no {negative_file}."))
    imported = open_imported(files[0])
    signs_anew = _signs_anew(imported, options)
    usable = _FOR_A_WORKSPACE + (_FOR_SCORES if signs_anew else ())
    if unused := [
        mention(name)
        for name, value in asdict(options).items()
        if name not in usable and value not in (None, (), getattr(imported.options, name))
    ]:
        log.warnings.append(
            "A workspace holds a network that is read already, so "
            + Message(" and ").join(unused)
            + " changed nothing. To read it in another way, open the file that it was made from."
        )
    return resigned(imported, options) if signs_anew else imported


def _signs_anew(imported: Imported, options: ReadOptions) -> bool:
    """Whether the options ask a network that is read already for other signs, and it has scores.

    The options that such a network has always ignored do not ask for that by themselves.
    """
    asked = (options.friend_at, options.foe_at, options.mutual) != (None, None, None)
    return imported.scores is not None and (asked or options.conflicts in COMBINING_RULES)


def _with_attributes(
    imported: Imported, tables: list[NodeTable], options: ReadOptions, log: Log
) -> Imported:
    if not tables and options.node_id is None and options.display_name is None:
        return imported
    by_position = imported.report.format in ("matrix", "array", "mtx")
    graph, attributes = attach(imported.annotated, tables, options, log, by_position=by_position)
    history, scores = imported.history, imported.scores
    if graph.node_count > imported.graph.node_count:
        number = node_numbers(texts(imported.graph.labels), graph)
        if history:
            history = replace(history, source=number[history.source], target=number[history.target])
        scores = scores and scores.renumbered(number, graph.node_count)
    return _holding(imported, annotate(graph, attributes, history, scores))


def _filtered(imported: Imported, options: ReadOptions, log: Log) -> Imported:
    if not options.where:
        return imported
    graph = filtered(imported.annotated, options.where)
    (log.notes if graph.node_count else log.warnings).append(
        f"The filter {quoted(options.where)} keeps {graph.node_count:,} of "
        f"{words.count(imported.graph.node_count, 'node')}."
    )
    return _holding(imported, graph)


def _holding(imported: Imported, graph: SignedGraph) -> Imported:
    return replace(
        imported,
        graph=graph.topology,
        attributes=attributes_of(graph),
        history=history_of(graph),
        scores=scores_of(graph),
    )


def _finished(report: Report, parts: list[SignedRows], log: Log) -> Report:
    format = parts[0].format
    roles = words.listing([f"{role} {quoted(name)}" for role, name in report.columns.items()])
    return replace(
        report,
        name=log.name,
        format=format,
        rows=sum(len(part.score) for part in parts) + len(log.unreadable_lines),
        unreadable_rows=len(log.unreadable_lines),
        unreadable_lines=tuple(sorted(log.unreadable_lines)),
        notes=(f"{FORMATS[format].title if format in FORMATS else format}, with {roles}.",),
        parts=log.parts,
    )
