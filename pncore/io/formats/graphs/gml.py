"""Read GML, which consists of nested lists of keys and values."""

import html
import re

from pncore.errors import PncoreError
from pncore.io import limits
from pncore.io.formats.collector import Collector
from pncore.io.formats.text.splitting import word_count
from pncore.io.log import Log
from pncore.io.options import ReadOptions
from pncore.io.table import EdgeTable

_ENTRY = re.compile(
    r"""(?:\s+|\#[^\n]*)*+
    (?: (?P<close>\]) | (?P<end>\Z)
      | (?P<key>[^\s\[\]"]++) \s*+ (?: (?P<open>\[) | "(?P<text>[^"]*)" | (?P<word>[^\s\[\]"]+) )
      | (?P<stray>.) )""",
    re.VERBOSE,
)
_CHARACTER = re.compile(r"&#?\w{1,8};")


def parse(content: bytes, options: ReadOptions, log: Log) -> EdgeTable:
    """Read the nodes and edges of a GML file."""
    log.budget.require(limits.RECORDS, content.count(b"["), "lists")
    log.budget.require(limits.TOKENS, word_count(content), "words")
    text = content.replace(b"\r\n", b"\n").replace(b"\r", b"\n").decode()
    collector, graphs = Collector(log), 0
    lists: list[tuple[str, dict[str, str], int]] = []  # those open: key, values and line
    line, counted_to = 1, 0
    for entry in _ENTRY.finditer(text):
        kind = entry.lastgroup
        if kind in ("text", "word"):
            if lists:
                lists[-1][1][entry["key"]] = _unescaped(entry[kind])
            continue
        line, counted_to = line + text.count("\n", counted_to, entry.end()), entry.end()
        if kind == "open":
            lists.append((entry["key"].lower(), {}, line))
            limits.require_shallow(len(lists))
        elif kind == "close" and lists:
            key, values, start = lists.pop()
            graphs += key == "graph" and not lists
            _close(collector, key, values, start, lists)
        elif kind != "end" or lists:
            cause = "it ends before every [ is closed" if kind == "end" else "a key lacks its value"
            raise PncoreError(f"The GML is broken at line {line}: {cause}.")
    if graphs != 1:
        raise PncoreError(f"A GML file must hold one graph, and this one holds {graphs}.")
    return collector.table("gml")


def _close(
    collector: Collector,
    key: str,
    values: dict[str, str],
    line: int,
    outer: list[tuple[str, dict[str, str], int]],
) -> None:
    if len(outer) == 1 and key == "node":
        collector.add_node(values.pop("id", ""), values)
    elif len(outer) == 1 and key == "edge":
        values.pop("key", None)  # NetworkX's count of parallel edges
        collector.add_edge(values.pop("source", ""), values.pop("target", ""), values, line)
    elif len(outer) == 2 and key == "labelgraphics" and outer[-1][0] == "edge":  # yEd's
        outer[-1][1].setdefault("label", values.get("text", ""))
    elif len(outer) == 2 and (outer[-1][0], key) == ("edge", "graphics") and "fill" in values:
        outer[-1][1].setdefault("color", values["fill"])


def _unescaped(text: str) -> str:
    return _CHARACTER.sub(lambda found: html.unescape(found[0]), text) if "&" in text else text
