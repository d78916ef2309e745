"""Read UCINET's DL: a header of keywords, then matrices, edge lists or node lists."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

import pyarrow.compute as pc

from pncore.errors import PncoreError
from pncore.io import limits
from pncore.io.formats.collector import Collector
from pncore.io.formats.periods import END, START, declare_periods
from pncore.io.formats.text.splitting import require_few_lines, word_count
from pncore.io.log import Log, quoted
from pncore.io.options import ReadOptions
from pncore.io.spelling.numbers import is_number, number
from pncore.io.spelling.vocabulary import is_date
from pncore.io.table import EdgeTable

_TOKEN = re.compile(r'"([^"]*)"|([^\s,]+)')
_LABEL = re.compile(r'"([^"]*)"|([^\s,=]+)')
_WAVE = re.compile(
    r"(?i)(?:^|[\W_]|(?=wave|time|week|year))"
    r"((?:wave|time|period|week|year|month|day|round|phase|term|semester|[tw])[ _-]?\d+)$"
    r"|((?:19|20)\d\d)$"
)
_DATA = re.compile(r"(?i)\bdata\s*:")
_EMBEDDED = re.compile(r"(?i)\b(?:(row|col)\w*\s+)?(?:labels[\s=:]*+)?embedded\b:?")
_LABELS = re.compile(r"(?i)\b(?:(row|col|level|matrix)\w*\s+)?labels\s*:")
_SETTING = re.compile(r"(?i)\b(n|nr|nc|nm|format|diagonal)\b[\s=]*+(\w+)")
_LATER_SETTING = re.compile(
    r"(?i)\b(?=(?:format|diagonal|n[rcm]?)\s*=|diagonal\s+(?:absent|present)\b"
    r"|format\s+(?:full|upper|lower|edge|node)(?:matrix|half|list))"
)
_SHAPES = {
    "fm": "fullmatrix",
    "uh": "upperhalf",
    "lh": "lowerhalf",
    "el": "edgelist",
    "nl": "nodelist",
    "nl1b": "nodelist1b",
}
_Line = tuple[int, list[str]]
_Edge = tuple[int, int, str, str, str]  # line, matrix, source, target, value


@dataclass(frozen=True)
class _Header:
    """What the keywords at the top of a DL file say about the data below them."""

    shape: str
    two_mode: bool
    sizes: tuple[int, int]
    matrices: int
    diagonal: bool
    embedded: tuple[bool, bool]
    labels: tuple[list[str], list[str]]
    levels: list[str]

    @property
    def node_count(self) -> int:
        has_two_lists = self.two_mode or set(self.labels[0]) != set(self.labels[1])
        return sum(self.sizes) if has_two_lists else self.sizes[0]

    def label(self, side: int, position: int) -> str:
        if position < len(self.labels[side]):
            return self.labels[side][position]
        return f"{('row ', 'column ')[side] if self.two_mode else ''}{position + 1}"


def parse(content: bytes, options: ReadOptions, log: Log) -> EdgeTable:
    """Read a DL file. Several matrices become the layers of one table."""
    require_few_lines(content, log.budget, limits.RECORDS)
    log.budget.require(limits.WORDS, word_count(content), "cells")
    text = content.replace(b"\r\n", b"\n").replace(b"\r", b"\n").decode()
    if not (data := _DATA.search(text)):
        raise PncoreError("The DL file has no 'DATA:' line.")
    header = _header(text[: data.start()])
    limits.require_believable(max(*header.sizes, header.matrices), len(content))
    numbered = enumerate(text[data.end() :].split("\n"), text.count("\n", 0, data.end()) + 1)
    lines = ((line, tokens) for line, row in numbered if (tokens := _tokens(row)))
    collector, unreadable = Collector(log), list[int]()
    limits.require_at_most(limits.MAX_COLUMNS, header.matrices, "matrices")
    nodes = dict.fromkeys(
        header.label(side, i)
        for side in (0, 1)
        for i in range(len(header.labels[side]) if header.embedded[side] else header.sizes[side])
    )
    listed = header.shape in ("edgelist", "nodelist", "nodelist1b")
    edges = _listed(header, lines, nodes, unreadable) if listed else _cells(header, lines, nodes)
    waves = _waves(header.levels) if len(header.levels) == header.matrices > 1 else []
    for line, matrix, source, target, value in edges:
        values = {"value": value}
        if header.matrices > 1:
            named = matrix < len(header.levels)
            values["relation"] = header.levels[matrix] if named else f"matrix{matrix + 1}"
        if waves:
            values[START] = values[END] = waves[min(matrix, len(waves) - 1)]
        collector.add_edge(source, target, values, line)
    for node in nodes:
        collector.add_node(node, {})
    log.unreadable(unreadable, "it does not name two of the file's nodes")
    table = collector.table("dl")
    _ignore_case(table, header.node_count, log)
    table.layers = "" if waves else "relation"
    return declare_periods(table) if waves else table


def _waves(levels: list[str]) -> list[str]:
    """The time of each matrix, if their names are times, as in 1990, wave2 or like_t1."""
    if all(is_date(level) or is_number(level) for level in levels):
        return levels
    found = [_WAVE.search(level) for level in levels]
    waves = [match[1] or match[2] for match in found if match]
    return waves if len(waves) == len(levels) and len(set(waves)) > 1 else []


def _ignore_case(table: EdgeTable, announced: int, log: Log) -> None:
    """A label keeps its first spelling, unless it takes both cases to make up N nodes."""
    nodes, capitals = table.nodes, pc.utf8_upper(table.nodes)
    if len(nodes) != announced and len(capitals.unique()) < len(nodes):
        for end in table.columns[:2]:
            end.cells = nodes.take(pc.index_in(pc.utf8_upper(end.cells), capitals))
        table.nodes = nodes.take(pc.index_in(capitals.unique(), capitals))
    if len(table.nodes) > announced:
        log.warnings.append(
            f"The header announces {announced:,} nodes, and the file names {len(table.nodes):,}."
        )


def _tokens(text: str) -> list[str]:
    if '"' not in text:
        return text.replace(",", " ").split()
    return [enclosed or bare for enclosed, bare in _TOKEN.findall(text)]


def _header(text: str) -> _Header:
    embedded = {side.lower() for side in _EMBEDDED.findall(text)}
    settings, *sections = _LABELS.split(_EMBEDDED.sub(" ", text))
    lists = {}
    for kind, section in zip(sections[::2], sections[1::2], strict=True):
        # A keyword may follow a list of labels.
        labels, *more = _LATER_SETTING.split(section)
        lists[(kind or "").lower()] = [a or b for a, b in _LABEL.findall(labels)]
        settings += " ".join(["", *more])
    given = {key.lower(): value.lower() for key, value in _SETTING.findall(settings)}
    rows, columns = (_count(given, key if key in given else "n") for key in ("nr", "nc"))
    shape = given.get("format", "fullmatrix")
    two_mode, shape = shape.endswith("2") or rows != columns, shape.rstrip("12")
    shape = _SHAPES.get(shape, shape)
    if shape not in _SHAPES.values():
        raise PncoreError(f"The DL format {quoted(shape)} is not supported. Save a full matrix.")
    row_labels, column_labels = (lists.get(side, lists.get("", [])) for side in ("row", "col"))
    if not two_mode:
        row_labels, column_labels = row_labels or column_labels, column_labels or row_labels
    for labels, size in ((row_labels, rows), (column_labels, columns)):
        if labels and not len(labels) == len(set(labels)) == size:
            raise PncoreError(
                f"The DL file has {size:,} nodes but {len(set(labels)):,} different labels. A "
                "label with spaces needs quotes."
            )
    if len(embedded) == 1 and "" not in embedded and not two_mode and not row_labels:
        raise PncoreError("The DL file embeds labels on one side only. Embed both, or list them.")
    return _Header(
        shape,
        two_mode,
        (rows, columns),
        _count(given, "nm") if "nm" in given else 1,
        given.get("diagonal") not in ("absent", "no"),
        (bool(embedded & {"", "row"}), bool(embedded & {"", "col"})),
        (row_labels, column_labels),
        lists.get("level") or lists.get("matrix", []),
    )


def _count(given: dict[str, str], key: str) -> int:
    if not re.fullmatch("[0-9]{1,18}", given.get(key, "")):
        raise PncoreError(f"The DL header needs a number for {key.upper()}.")
    return int(given[key])


def _listed(
    header: _Header, lines: Iterator[_Line], nodes: dict[str, None], unreadable: list[int]
) -> Iterator[_Edge]:
    def node(side: int, token: str) -> str | None:
        if header.embedded[side] or not re.fullmatch("[0-9]{1,18}", token):
            return token if header.embedded[side] or token.upper() in listed else None
        return header.label(side, int(token) - 1) if 0 < int(token) <= header.sizes[side] else None

    matrix, row, listed = 0, 0, {label.upper() for label in nodes}
    for line, tokens in lines:
        if tokens == ["!"]:
            matrix, row = matrix + 1, 0
            continue
        if header.shape == "nodelist1b":  # a line for each node, which begins with its degree
            row += 1
            tokens = [header.label(0, row - 1) if header.embedded[0] else str(row), *tokens[1:]]
        is_edge = header.shape == "edgelist"
        ends = [
            node(place > 0, token) for place, token in enumerate(tokens[:2] if is_edge else tokens)
        ]
        known = [end for end in ends if end]
        if len(known) < len(ends) or (is_edge and len(tokens) > 3):
            unreadable.append(line)
            continue
        nodes.update(dict.fromkeys(known))
        for target in known[1:]:
            yield line, matrix, known[0], target, tokens[2] if is_edge and tokens[2:] else "1"


def _cells(header: _Header, lines: Iterator[_Line], nodes: dict[str, None]) -> Iterator[_Edge]:
    """Rows may wrap over lines, so only the count of cells can show that one is missing."""
    stream = ((line, token) for line, tokens in lines for token in tokens if token != "!")
    rows, columns = header.sizes

    def take() -> tuple[int, str]:
        if (found := next(stream, None)) is None:
            raise PncoreError(f"The DL file ends before its {rows:,} × {columns:,} matrix is full.")
        return found

    for matrix in range(header.matrices if rows and columns else 0):
        targets = [take()[1] if header.embedded[1] else header.label(1, j) for j in range(columns)]
        nodes.update(dict.fromkeys(targets))
        for i in range(rows):
            source = take()[1] if header.embedded[0] else header.label(0, i)
            nodes[source] = None
            span = {"upperhalf": range(i, columns), "lowerhalf": range(min(i + 1, columns))}
            for j in span.get(header.shape, range(columns)):
                if header.diagonal or i != j:
                    line, value = take()
                    if value != "0" and number(value) != 0:
                        yield line, matrix, source, targets[j], value
    if extra := next(stream, None):
        raise PncoreError(f"The DL file has more cells than its header says, from line {extra[0]}.")
