"""Read Pajek's networks: numbered vertices, then arcs, edges, lists of neighbours or matrices."""

import itertools
import re
from math import inf

from pncore.common.messages import advise
from pncore.errors import PncoreError
from pncore.io import limits
from pncore.io.formats.collector import Collector
from pncore.io.formats.periods import ALWAYS, Span, declare_periods, within
from pncore.io.formats.text.splitting import require_few_lines, word_count
from pncore.io.log import Log, quoted
from pncore.io.options import ReadOptions
from pncore.io.sources.members import choose_parts
from pncore.io.spelling.numbers import is_number, number
from pncore.io.table import EdgeTable

_TOKEN = re.compile(r'"((?:[^"\\]|\\"(?=[^"]*")|\\)*+)"|(\[[^\[\]]*\]|\S+)')
_COUNT = re.compile("[0-9]{1,18}")
_SPANS = re.compile(r"\[[\d\s,*-]*\]")
_SPAN = re.compile(r"(\d+|\*)(?:\s*-\s*(\d+|\*))?")
_DRAWING_KEYS = set("w s a ap lp lr lphi lc la fos font h1 h2 a1 k1 a2 k2".split())  # noqa: SIM905
_VERTEX_DRAWING = re.compile("[xy]_fact|s_size|phi|r|q|bc|bw|sh|lp|lr|lphi|lc|la|fos|font")
_SHAPES = ("ellipse", "box", "diamond", "triangle", "cross", "empty", "house", "man", "woman")
_KEY_NAMES = {"c": "color", "ic": "color", "l": "label", "p": "pattern"}
_OTHER_PART = re.compile(r"(?i)\*(?:(partition|vector)|permutation|cluster|hierarchy)\w*(.*)")
_Lines = list[tuple[int, str]]


def parse(content: bytes, options: ReadOptions, log: Log) -> EdgeTable:
    """Read a Pajek network, or the chosen one of a project file."""
    require_few_lines(content, log.budget, limits.RECORDS)
    log.budget.require(limits.WORDS, word_count(content), "cells")
    networks, columns = _parts(content)
    names = list(networks)
    chosen = choose_parts(names, options.member, "member", log) if len(names) > 1 else names
    if len(chosen) > 1:
        raise PncoreError(
            f"The file holds the networks {quoted(chosen)}. " + advise("Choose one with {member}.")
        )
    reader = _PajekReader(len(content), log)
    for line, text in itertools.chain.from_iterable(networks[name] for name in chosen):
        is_plain = '"' not in text and "[" not in text
        reader.read(line, text.split() if is_plain else [a or b for a, b in _TOKEN.findall(text)])
    return reader.table(columns, log)


def _parts(content: bytes) -> tuple[dict[str, _Lines], dict[str, _Lines]]:
    """The numbered lines of each network, and of each partition and vector of a project file."""
    current: _Lines = []
    networks, columns = {"": current}, {}
    for line, raw in enumerate(content.splitlines(), 1):
        text = raw.decode().strip()
        if text[:8].lower() == "*network":
            name = text[8:].strip() or f"network {len(networks)}"
            current = networks.setdefault(f"{name} (line {line})" if name in networks else name, [])
        elif text[:1] == "*" and (part := _OTHER_PART.match(text)):
            current = []
            if part[1]:
                name = re.sub(r"(?i)\.(clu|vec)$", "", part[2].strip(' "')) or part[1].lower()
                columns[name] = current
        elif text and text[0] not in "%#":
            current.append((line, text))
    return {name: lines for name, lines in networks.items() if lines}, columns


class _PajekReader:
    """A reader of Pajek's lines, which remembers the section that they are in."""

    def __init__(self, file_bytes: int, log: Log) -> None:
        self._collector, self._file_bytes = Collector(log), file_bytes
        self._section, self._relation = "", ""
        self._relations: dict[str, str] = {}
        self._vertices: dict[int, dict[str, str]] = {}
        self._lifetimes: dict[int, list[Span]] = {}
        self._has_periods, self._compared, self._budget = False, 0, log.budget
        self._count, self._first_mode = 0, 0
        self._cells_read = 0
        self._unreadable: list[int] = []
        self._negated: list[int] = []  # lines that list a neighbour with a minus

    def read(self, line: int, tokens: list[str]) -> None:
        if tokens[0].startswith("*"):
            self._begin(tokens)
        elif self._section == "matrix":
            self._matrix_cells(line, tokens)
        elif self._section == "vertices" and _COUNT.fullmatch(tokens[0]):
            self._vertex(int(tokens[0]), tokens[1:])
        elif self._section in ("arcs", "edges"):
            self._edge(line, tokens)
        elif self._section in ("arcslist", "edgeslist") and all(map(_is_vertex, tokens)):
            if any(token[0] == "-" for token in tokens):
                self._negated.append(line)
            for end in tokens[1:]:
                self._add(
                    line,
                    tokens[0].lstrip("-"),
                    end.lstrip("-"),
                    {"weight": "-1" if end[0] == "-" else "1"},
                )
        else:
            self._unreadable.append(line)

    def _begin(self, tokens: list[str]) -> None:
        self._require_whole_matrix()
        self._section, self._cells_read = tokens[0][1:].lower().partition(":")[0], 0
        if self._section == "events":
            raise PncoreError(
                "This Pajek file lists time events. Open it in Pajek and save it as a network "
                "(.net), which gives each line its time spans."
            )
        if self._section == "vertices":
            counts = [int(token) for token in tokens[1:3] if _COUNT.fullmatch(token)]
            self._count, self._first_mode = (*counts, 0, 0)[:2]
            limits.require_believable(self._count, self._file_bytes)
            return
        found = re.match(r"[^:]*:\s*(\d+)\s*(.*)", " ".join(tokens))
        self._relation = found[1] if found else ""
        if found and found[2]:
            self._relations[found[1]] = found[2]

    def _vertex(self, vertex: int, tokens: list[str]) -> None:
        """A label, then coordinates, a shape, and pairs of a key and a value."""
        values = {"label": tokens[0].replace('\\"', '"') if tokens else ""}
        rest = list(itertools.dropwhile(is_number, filter(_is_no_list, tokens[1:])))
        rest = rest[1:] if rest and rest[0].lower() in _SHAPES else rest
        for key, value in zip(rest[::2], rest[1::2], strict=False):
            if not _VERTEX_DRAWING.fullmatch(key) and key.lower() not in ("label", "name"):
                values[_KEY_NAMES.get(key, key)] = value
        self._vertices[vertex] = values
        if spans := self._spans(tokens[1:]):
            self._lifetimes[vertex] = spans

    def _spans(self, tokens: list[str]) -> list[Span]:
        """As in [1-3,5,7-*]."""
        text = "".join(token for token in tokens if token[:1] == "[" and _SPANS.fullmatch(token))
        self._compare(text.count(","))
        return [
            Span(-inf if start == "*" else float(start), float((end or start).replace("*", "inf")))
            for start, end in _SPAN.findall(text)
        ]

    def _compare(self, spans: int) -> None:
        self._compared += spans
        self._budget.require(limits.TOKENS, self._compared, "spans of time")

    def _edge(self, line: int, tokens: list[str]) -> None:
        relation = tokens.pop(0)[:-1] if tokens[0].endswith(":") else self._relation
        if len(tokens) < 2 or not (_COUNT.fullmatch(tokens[0]) and _COUNT.fullmatch(tokens[1])):
            self._unreadable.append(line)
            return
        rest = [token for token in tokens[2:] if token[:1] != "["]
        spans = self._spans(tokens[2:]) if len(rest) < len(tokens) - 2 else None
        values = {"weight": rest.pop(0) if rest and (len(rest) % 2 or is_number(rest[0])) else "1"}
        for key, value in zip(rest[::2], rest[1::2], strict=False):
            if key not in _DRAWING_KEYS:
                values[_KEY_NAMES.get(key, key)] = value
        self._add(line, tokens[0], tokens[1], values, relation, spans)

    def _matrix_shape(self) -> tuple[int, int]:
        return self._first_mode or self._count, self._count - self._first_mode

    def _matrix_cells(self, line: int, tokens: list[str]) -> None:
        width = max(self._matrix_shape()[1], 1)
        for place, cell in enumerate(tokens, self._cells_read):
            if cell != "0" and number(cell) != 0:
                row, column = divmod(place, width)
                self._add(line, str(row + 1), str(self._first_mode + column + 1), {"weight": cell})
        self._cells_read += len(tokens)

    def _require_whole_matrix(self) -> None:
        rows, columns = self._matrix_shape()
        if self._section == "matrix" and self._cells_read != rows * columns:
            raise PncoreError(
                f"The matrix needs {rows:,} × {columns:,} cells, and has {self._cells_read:,}."
            )

    def _add(
        self,
        line: int,
        source: str,
        target: str,
        values: dict[str, str],
        relation: str = "",
        spans: list[Span] | None = None,
    ) -> None:
        if relation := relation or self._relation:
            values["relation"] = self._relations.get(relation, f"relation {relation}")
        u, v = int(source), int(target)
        if not spans and not self._lifetimes:
            self._collector.add_edge(str(u), str(v), values, line)
            return
        self._has_periods = True
        lifetimes = [self._lifetimes.get(end, ALWAYS) for end in (u, v)]
        self._compare(sum(map(len, lifetimes)))
        for span in within(spans or ALWAYS, *lifetimes):
            self._collector.add_edge(str(u), str(v), values | span.cells(), line)

    def table(self, columns: dict[str, _Lines], log: Log) -> EdgeTable:
        self._require_whole_matrix()
        log.unreadable(self._unreadable, "not a vertex or an edge of its section")
        if self._negated:
            log.warnings.append(
                f"A minus before a neighbour was read as a negative edge: {log.at(self._negated)}."
            )
        first = 0 if 0 in self._vertices else 1  # some tools count from 0
        for name, lines in columns.items():
            cells = [text for _, text in lines if text[0] != "*"]
            for vertex, cell in enumerate(cells if len(cells) == self._count else [], first):
                self._vertices.setdefault(vertex, {}).setdefault(_unlike_a_label(name), cell)
        for vertex in sorted({*range(first, self._count + first), *self._vertices}):
            self._collector.add_node(str(vertex), self._vertices.get(vertex, {}))
        table = self._collector.table("pajek")
        table.layers = "relation"
        return declare_periods(table) if self._has_periods else table


def _unlike_a_label(name: str) -> str:
    return f"{name} (partition)" if name.lower() in ("label", "name") else name


def _is_no_list(token: str) -> bool:
    return token[:1] != "["


def _is_vertex(token: str) -> bool:
    return bool(_COUNT.fullmatch(token.removeprefix("-")))
