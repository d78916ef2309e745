"""Read the GDF of GUESS and Gephi: nodes under `nodedef>`, and edges under `edgedef>`."""

import re

from pncore.errors import PncoreError
from pncore.io import limits
from pncore.io.formats.collector import Collector
from pncore.io.formats.text.splitting import require_few_lines
from pncore.io.log import Log
from pncore.io.options import ReadOptions
from pncore.io.table import EdgeTable

_HEADER = re.compile(r"(?i)(node|edge)def\s*>(.*)")
_CELL = re.compile(
    r"""\s*+(?:'((?:[^'\\]|\\.|''|'(?!\s*(?:,|$)))*+)'|"((?:[^"\\]|\\.|"")*+)")\s*(?:,|$)"""
    r"|([^,]*)(?:,|$)"
)
_COLUMN = re.compile(
    r"(?i)(?P<name>.*?)(?:\s(?:varchar|char|string|text|bool(?:ean)?|(?:tiny|small|big)?int"
    r"(?:eger)?|long|float|double|real|date)(?: ?\(\d+\))?)?(?:\sdefault\s(?P<default>.*))?"
)
_KEYS = {"node": ("name",), "edge": ("node1", "node2")}
_DRAWING = {"x", "y", "width", "height", "visible", "labelvisible", "fixed", "style", "image"}


def parse(content: bytes, options: ReadOptions, log: Log) -> EdgeTable:
    """Read a GDF file into a table of edges, with its nodes' attributes."""
    require_few_lines(content, log.budget, limits.RECORDS)
    log.budget.require(limits.TOKENS, content.count(b","), "cells")
    collector, kind, names, unreadable = Collector(log), "", list[str](), []
    keys = [0]
    for line, raw in enumerate(content.splitlines(), 1):
        if not (text := raw.decode().strip()):
            continue
        if header := _HEADER.match(text):
            kind = header[1].lower()
            names = _names(header[2], collector.defaults[kind])
            keys = _key_places(names, _KEYS[kind])
            continue
        cells = _cells(text)
        if not kind or any(cells[len(names) :]) or len(cells) <= max(keys):
            if text[0] != "#":
                unreadable.append(line)
            continue
        pairs = (pair for at, pair in enumerate(zip(names, cells, strict=False)) if at not in keys)
        values = {name: cell for name, cell in pairs if cell and name.lower() not in _DRAWING}
        if kind == "edge":
            values.pop("directed", None)
            collector.add_edge(cells[keys[0]], cells[keys[1]], values, line)
        else:
            collector.add_node(cells[keys[0]], values)
    if not kind:
        raise PncoreError("The GDF file has no 'nodedef>' or 'edgedef>' line.")
    log.unreadable(unreadable, "its cells do not fit the header. A value with a comma needs quotes")
    return collector.table("gdf")


def _key_places(names: list[str], keys: tuple[str, ...]) -> list[int]:
    """Where a node's id or an edge's ends stand: under GUESS's names, or else first."""
    lowered = [name.lower() for name in names]
    is_named = set(keys) <= set(lowered) and (len(keys) > 1 or lowered[0] == "label")
    return [lowered.index(key) if is_named else place for place, key in enumerate(keys)]


def _cells(text: str) -> list[str]:
    if "'" not in text and '"' not in text:
        return [cell.strip() for cell in text.split(",")]
    return [
        re.sub(r"""['\\]'""", "'", single) or re.sub(r'["\\]"', '"', double) or bare.strip()
        for single, double, bare in _CELL.findall(text)
    ]


def _names(header: str, defaults: dict[str, str]) -> list[str]:
    """The columns' names, without their SQL types. Their defaults are added to `defaults`."""
    limits.require_at_most(limits.MAX_COLUMNS, header.count(","), "columns")
    names = []
    for text in re.findall(r"""(?:'[^']*'|"[^"]*"|[^,])++""", header):
        column = _COLUMN.fullmatch(" ".join(text[:200].split()))
        assert column is not None
        names.append(column["name"].strip("'\""))
        if column["default"] and names[-1].lower() not in (*_DRAWING, "directed"):
            defaults[names[-1]] = column["default"].strip("'\"")
    return names
