"""Read Loopy's causal loop diagrams, from a saved file or from the link that holds one."""

import re
from typing import Any
from urllib.parse import unquote, unquote_to_bytes

from pncore.errors import PncoreError
from pncore.io import limits
from pncore.io.formats.collector import Collector, as_text
from pncore.io.formats.json.document import decode
from pncore.io.log import Log
from pncore.io.options import ReadOptions
from pncore.io.table import EdgeTable

_IN_A_LINK = re.compile(rb'[?&]data=(.*?)(?:[&#\r\n]|"\s*/?>|"\s+\w+=|$)')
_COLOURS = dict(zip("012345", ("red", "orange", "yellow", "green", "blue", "purple"), strict=True))


def parse(content: bytes, options: ReadOptions, log: Log) -> EdgeTable:
    """Read a diagram.

    A node is [id, x, y, value, label, colour], and an edge [from, to, arc, strength, angle].
    """
    log.budget.require(limits.TOKENS, content.count(b"%"), "escapes")
    link = None if content.lstrip().startswith(b"[") else _IN_A_LINK.search(content)
    if link or b'"' not in content:
        content = unquote_to_bytes(link[1] if link else content).decode(errors="replace").encode()
    model = decode(content, log)
    if not (
        isinstance(model, list) and len(model) > 1 and _rows(model[0], 5) and _rows(model[1], 4)
    ):
        raise PncoreError("A Loopy model begins with its list of nodes and its list of edges.")
    collector = Collector(log)
    for id, _, _, _, label, *rest in model[0]:
        colour = _COLOURS.get(as_text(rest[0]), "") if rest else ""
        name = " ".join(unquote(as_text(label)).split())
        collector.add_node(as_text(id), {"label": name, "colour": colour})
    for number, (source, target, _, strength, *_) in enumerate(model[1], 1):
        collector.add_edge(
            as_text(source), as_text(target), {"strength": as_text(strength)}, number
        )
    return collector.table("loopy")


def _rows(part: Any, least: int) -> bool:
    return isinstance(part, list) and all(isinstance(r, list) and len(r) >= least for r in part)
