"""The formats that pncore reads. To add one, write its module and give it an entry here.

A module has `parse(content, options, log)`, which gives an `EdgeTable`. A layout has
`from_grid(grid, options, log)` instead, which gives None for a grid of another kind. A format that
can hold a table of nodes also has `node_table(content, log)`.
"""

from dataclasses import dataclass
from importlib import import_module
from types import ModuleType
from typing import Literal


@dataclass(frozen=True)
class InputFormat:
    """A format that pncore reads: its names, its parser, and the marks by which it is known.

    `opening` is a pattern for the start of the content, after any comments if it is text.
    """

    name: str
    title: str
    path: str  # of its module, which is imported when first needed
    opening: bytes = b""
    holds: bytes = b""  # a pattern that must also stand somewhere in the content
    suffixes: tuple[str, ...] = ()  # only for a format that may have no mark of its own
    kind: Literal["text", "binary", "layout"] = "text"

    @property
    def module(self) -> ModuleType:
        return import_module(f"pncore.io.formats.{self.path}")


XML_PROLOG = rb"(?:<\?.*?\?>|<!--.*?-->|<![^>\[]*(?:\[.*?\]\s*)?>|\s)*+<(?:\w+:)?"
_JSON = rb'\{\s*["}]|\[\s*([\]{]|\[\s*["\d\[\]-])'
_CX = rb'\[\s*\{\s*"(numberVerification|CXVersion|metaData|nodes|networkAttributes|@context)"'
_LOOPY = (
    rb'\[\s*\[\s*(\[(\s*[-\d.e]+\s*,){4}\s*("|%22)|\]\s*,\s*\[\s*\]\s*,\s*\[)'
    rb'|(\[InternetShortcut\]\s*URL=|<iframe [^>]*src=")?(https?|file)://\S*[?&]data=(\[|%5B){2}'
)
_GML = rb'(\w+\s+("[^"]*"|[\d.]+)\s+){0,5}graph\s*\['
_DL = (
    rb"dl[\s,]+(n[rcm]?\s*[=\s]\s*\d|format\b|diagonal\b|embedded\b|data\s*:"
    rb"|((row|col|level|matrix)\w*\s+)?labels\b)"
)
_VOTES = rb"SRC:[^\r\n]*[\r\n]+TGT:|E\t-?[01]\s+T\t"
_NUMPY = rb"\x93NUMPY|PK\x03\x04.{26}[^\0]{1,200}?\.npy"
_WORKBOOK = rb"PK\x03\x04|\xd0\xcf\x11\xe0"

# The first that fits is taken.
FORMATS = {
    format.name: format
    for format in (
        InputFormat("edges", "Edge list", "tables.plain_text"),
        InputFormat("sociogram", "Sociogram", "layouts.sociogram", kind="layout"),
        InputFormat("matrix", "Adjacency matrix", "layouts.matrix", kind="layout"),
        InputFormat("sif", "Cytoscape SIF", "layouts.sif", suffixes=(".sif",), kind="layout"),
        InputFormat("adjacency", "Adjacency list", "layouts.adjacency", kind="layout"),
        InputFormat("graphml", "GraphML", "graphs.graphml", XML_PROLOG + rb"graphml[\s/>]"),
        InputFormat("gexf", "GEXF", "graphs.gexf", XML_PROLOG + rb"gexf[\s/>]"),
        InputFormat("gml", "GML", "graphs.gml", _GML),
        InputFormat("gdf", "Gephi GDF", "graphs.gdf", rb"(node|edge)def\s*>"),
        InputFormat(
            "pajek", "Pajek", "graphs.pajek", rb"\*(network|vertices|arcs|edges|partition)\b"
        ),
        InputFormat("dl", "UCINET DL", "graphs.dl", _DL),
        InputFormat("kumu", "Kumu", "json.kumu", rb'\{\s*"', rb'"[Cc]onnections"'),
        InputFormat("loopy", "Loopy", "json.loopy", _LOOPY),
        InputFormat("cx", "Cytoscape CX", "json.cx", _CX, b'"s"'),
        InputFormat("json", "JSON", "json.node_link", _JSON),
        InputFormat(
            "mtx", "Matrix Market", "tables.matrix_market", rb"%+\s*MatrixMarket", b"", (".mtx",)
        ),
        InputFormat("votes", "Wikipedia votes", "tables.votes", _VOTES),
        InputFormat("parquet", "Parquet", "tables.parquet", rb"PAR1[\x15\x00]", kind="binary"),
        InputFormat("array", "Array", "tables.numpy_files", _NUMPY, kind="binary"),
        InputFormat("workbook", "Workbook", "workbooks.sheets", _WORKBOOK, kind="binary"),
    )
}
