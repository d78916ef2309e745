"""A sketch is a small network with a place for each node. It is drawn by hand and fits in a link.

Version 1 of its text is ``1.`` and then the JSON of `Sketch.to_json`, as UTF-8, compressed by zlib
and written in URL-safe Base64 without padding. zlib's checksum reveals a text that was cut or
changed. Links that people have sent must keep working, so any other form needs another version.
"""

from __future__ import annotations

import base64
import json
import re
import zlib
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from pncore.common.arrays import Floats, frozen
from pncore.errors import PncoreError
from pncore.graph import SignedGraph

VERSION = "1"
# Places are whole numbers from 0 to these, with y downwards.
WIDTH, HEIGHT = 1000, 700
MOST_NODES, MOST_EDGES, LONGEST_LABEL = 150, 1500, 120
# Apache and nginx take a request line of 8 kB, which leaves room for the other parameters.
LONGEST_TEXT = 6000
_MOST_JSON_BYTES = 200_000
_CENTRE, _UNIT = np.array([WIDTH, HEIGHT]) / 2, WIDTH / 2
# The share of the board that a layout fills, so that its outer nodes can still move outwards.
_FILL = 0.96
_DAMAGED = "The link's drawing is damaged: it may have been cut short. Ask for the link again."

Pairs = tuple[tuple[int, int], ...]


class Node(NamedTuple):
    """A node of a sketch has a label and a place."""

    label: str
    x: int
    y: int


@dataclass(frozen=True)
class Sketch:
    """A sketch has a title, nodes, and the two layers' edges as pairs of positions in `nodes`."""

    title: str = "My drawing"
    nodes: tuple[Node, ...] = ()
    positive: Pairs = ()
    negative: Pairs = ()

    @cached_property
    def graph(self) -> SignedGraph:
        labels = [node.label for node in self.nodes]
        positive, negative = (
            [(labels[u], labels[v]) for u, v in layer] for layer in (self.positive, self.negative)
        )
        return SignedGraph.from_edges(positive, negative, labels)

    @cached_property
    def layout(self) -> Floats:
        """These are the places in the order of `graph`, about the origin as in any layout."""
        places = np.zeros((len(self.nodes), 2))
        for label, x, y in self.nodes:
            places[self.graph.node(label)] = x, y
        return frozen((places - _CENTRE) / _UNIT)

    def to_json(self) -> dict[str, Any]:
        lists = {"nodes": self.nodes, "positive": self.positive, "negative": self.negative}
        return {"title": self.title} | {name: list(map(list, rows)) for name, rows in lists.items()}

    @staticmethod
    def from_json(given: Any) -> Sketch:
        """Check what a link or a browser sent. Raises ValueError if it is no sketch."""
        try:
            nodes = tuple(
                Node(_text(label), _whole(x, WIDTH), _whole(y, HEIGHT))
                for label, x, y in given["nodes"]
            )
            layers = [_pairs(given[name], len(nodes)) for name in ("positive", "negative")]
            sketch = Sketch(_text(given["title"]), nodes, *layers)
        except (KeyError, TypeError) as error:
            raise ValueError("a part is missing") from error
        if len({node.label for node in nodes}) < len(nodes):
            raise ValueError("two nodes have one label")
        if len(nodes) > MOST_NODES or sum(map(len, layers)) > MOST_EDGES:
            raise PncoreError(
                f"A drawing holds at most {MOST_NODES} nodes and {MOST_EDGES:,} edges, and this "
                "one has more."
            )
        return sketch


def _text(given: object) -> str:
    if not isinstance(given, str) or not 0 < len(given) <= LONGEST_LABEL:
        raise ValueError("not a label")
    given.encode()  # JSON can spell half a surrogate pair, which no page could show.
    return given


def _whole(given: object, most: int) -> int:
    if type(given) is not int or not 0 <= given <= most:
        raise ValueError("out of range")
    return given


def _pairs(given: Iterable[Any], node_count: int) -> Pairs:
    ends = ((_whole(u, node_count - 1), _whole(v, node_count - 1)) for u, v in given)
    return tuple(sorted({(min(u, v), max(u, v)) for u, v in ends if u != v}))


def can_sketch(graph: SignedGraph) -> bool:
    """Tell whether a graph is small enough to be drawn on, and has labels that a sketch holds."""
    if graph.node_count > MOST_NODES or graph.edge_count > MOST_EDGES:
        return False
    return all(0 < len(label) <= LONGEST_LABEL for label in _labels(graph))


def _labels(graph: SignedGraph) -> list[str]:
    """A sketch has one text for each node: its display name, unless two nodes share one."""
    names = graph.names.tolist()
    return names if len(set(names)) == len(names) else graph.labels.tolist()


def sketch_of(title: str, graph: SignedGraph, layout: Floats) -> Sketch:
    """Copy a graph. A layout that came from a sketch keeps its places, and any other is fitted."""
    places = layout * _UNIT + _CENTRE
    if not np.allclose(places, places.round().clip(0, 2 * _CENTRE), rtol=0, atol=1e-3):
        middle = (layout.min(axis=0) + layout.max(axis=0)) / 2
        span = np.maximum(np.ptp(layout, axis=0), 0.15)
        places = _CENTRE + (layout - middle) / span * 2 * _CENTRE * _FILL
    rows = zip(_labels(graph), places.round().astype(int).tolist(), strict=True)
    positive, negative = (
        _pairs(np.stack(layer.edges(), axis=1).tolist(), graph.node_count)
        for layer in (graph.positive, graph.negative)
    )
    nodes = tuple(Node(label, x, y) for label, (x, y) in rows)
    return Sketch(title[:LONGEST_LABEL], nodes, positive, negative)


def encode(sketch: Sketch) -> str:
    """Write a sketch as text for a link. It may come out longer than `LONGEST_TEXT`."""
    content = json.dumps(sketch.to_json(), separators=(",", ":"), ensure_ascii=False).encode()
    return f"{VERSION}.{base64.urlsafe_b64encode(zlib.compress(content, 9)).decode().rstrip('=')}"


def decode(text: str) -> Sketch:
    """Read a link's text. Whatever it holds, this takes little time and memory."""
    if len(text) > LONGEST_TEXT:
        raise PncoreError(
            f"The link's drawing is too long: {len(text):,} characters, and a link holds "
            f"{LONGEST_TEXT:,}. Ask for its workspace file."
        )
    parts = re.fullmatch(r"([0-9]{1,3})\.([\w-]+)", text, re.ASCII)
    if parts is None:
        raise PncoreError(_DAMAGED)
    if parts[1] != VERSION:
        raise PncoreError(
            f"The link's drawing is of version {parts[1]}, and this pncore reads version "
            f"{VERSION}. A newer pncore may open it."
        )
    try:
        unpacker = zlib.decompressobj()
        content = unpacker.decompress(base64.urlsafe_b64decode(f"{parts[2]}=="), _MOST_JSON_BYTES)
        if len(content) == _MOST_JSON_BYTES:
            raise PncoreError("The link's drawing is too large to open.")
        if not unpacker.eof or unpacker.unused_data:
            raise PncoreError(_DAMAGED)
        return Sketch.from_json(json.loads(content))
    except PncoreError:
        raise
    except (ValueError, zlib.error, RecursionError):
        raise PncoreError(_DAMAGED) from None
