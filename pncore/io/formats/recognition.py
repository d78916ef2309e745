"""Recognise a file's format, or name it with the way to convert it if pncore cannot read it.

The content decides. The file's name helps only for formats that have no mark of their own.
"""

import re

from pncore.errors import PncoreError
from pncore.io.formats.registry import FORMATS, XML_PROLOG, InputFormat
from pncore.io.sources.files import File

_COMMENTS = re.compile(rb"(\s+|[#%][^\r\n]*)*+")
_HEAD_BYTES = 1 << 16

# Files that pncore knows and does not read, each with the way to convert it.
_FROM_R = (
    "In R, save the edges with write.csv(igraph::as_data_frame(g), 'edges.csv'), or a matrix with "
    "write.csv"
)
_AS_CSV = "Save its table as .csv"
_AS_GRAPHML = "Export the network as GraphML or as a table of edges"
_BINARY = {
    rb"RD[ABX][23]\n|[XB]\n\0\0\0[\2\3]|B\n[\2\3]\0\0\0|A\n[23]\n\d+\n": f"R data. {_FROM_R}",
    rb"\x80[\2-\5][\x95}\]c(]": "a Python pickle, which can run code when it is read. Load it "
    "yourself and pass the graph to pncore.read",
    rb"MATLAB [57]": "a MATLAB file. Save its matrix as .csv or .mtx",
    rb"\x89HDF\r\n": f"an HDF5 file. {_AS_CSV}",
    rb"SQLite format 3\0": "an SQLite database. Save its table of edges as .csv",
    rb"ARROW1\0|FEA1": "an Arrow or Feather file. Save it as Parquet or .csv",
    rb"\$FL[23]@": f"an SPSS file. {_AS_CSV}",
    rb"<stata_dta>": f"a Stata file. {_AS_CSV}",
    rb"\xe2\x9b\xbe gt": f"a graph-tool file. {_AS_GRAPHML}",
    rb"%PDF-": f"a PDF. {_AS_CSV}",
    rb"\{\\rtf": "rich text. Save it as plain text",
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a": "a picture",
    rb"7z\xbc\xaf": "a 7z archive. Unpack it first",
    rb"Rar!\x1a": "a RAR archive. Unpack it first",
    rb"\x28\xb5\x2f\xfd": "a Zstandard archive. Unpack it first",
}
_TEXT = {
    rb"version https://git-lfs": "a Git LFS pointer, not the data. Fetch it with 'git lfs pull'",
    rb"(/\*.*?\*/\s*|//[^\n]*\s*){0,50}+(strict\s+)?(di)?graph(\s+(\"[^\"]*\"|[^\s{]+))?\s*\{": (
        f"a Graphviz file. {_AS_GRAPHML}"
    ),
    rb"(graph|flowchart) (TD|TB|LR|RL|BT)\b": f"a Mermaid diagram. {_AS_GRAPHML}",
    rb"(\w+ <-\s*)?structure\((list|c)\(": f"R data, as text. {_FROM_R}",
    rb"\*(node|tie) (data|properties)": "a NetDraw VNA file. Save it as UCINET DL or Pajek",
    rb"\(tlp \"": f"a Tulip file. {_AS_GRAPHML}",
    rb"(\d+ [^\d\s+-][^\r\n]*+[\r\n]++)++#\s*[\r\n]\d+ \d": f"yEd's TGF. {_AS_GRAPHML}",
    rb"(c( [^\r\n]*+)?[\r\n]++)*+p (edge|col|sp) \d+ \d+\s": "a DIMACS graph. Keep only its edges, "
    "without the letter before each",
    rb"(```\w*\s+|(//[^\r\n]*+\s++)++)(\{\s*\"|\[\s*\{)": "JSON under a comment or a code fence, "
    "which JSON does not allow. Remove those lines",
    rb"(\S+ 0\s++)*+\S+ [1-9]\d*[\r\n]++\S+ \{['}]": "NetworkX's multiline adjacency list. Save "
    "it with write_edgelist or write_graphml",
    rb"LEDA\.GRAPH": f"a LEDA graph. {_AS_GRAPHML}",
    rb"\{UTF-8\}": "a Vensim model. List its links as rows of cause, effect and polarity",
    rb"targets,\s*factors\s": "a Boolean network of rules. List its regulations as rows of source, "
    "target and sign",
    rb"@prefix\s": f"RDF. {_AS_GRAPHML}",
    rb"\{\s*\"cells\"\s*:\s*\[\s*\{\s*\"(cell_type|attachments)": "a Jupyter notebook",
}
_XML_ROOTS = {
    "html": "a web page. Download the raw file that it shows",
    "graph": f"Cytoscape's XGMML. {_AS_GRAPHML}",
    "mxfile": "a draw.io diagram. List its links as rows of source, target and sign",
    "workbook": "an XML spreadsheet. Save it as .xlsx or .csv",
    "sbml": "an SBML model. Export its interactions as SIF",
}
_ROOT = re.compile(XML_PROLOG + rb"(\w+)", re.DOTALL)


def binary_format(file: File) -> InputFormat | None:
    """Find the binary format of a file. The result is None for a file that may be text."""
    for format in FORMATS.values():
        if format.kind == "binary" and _fits(format, [file.content[:_HEAD_BYTES]], file.content):
            return format
    _refuse_known_binary(file.content, file.name)
    return None


def text_format(content: bytes, suffix: str) -> InputFormat:
    """Find the format of a text. One that has no format's mark is taken for rows and columns."""
    head = content[:_HEAD_BYTES].lstrip()
    bare = _COMMENTS.sub(b"", head, count=1)
    formats = [format for format in FORMATS.values() if format.kind != "binary"]
    for format in formats:
        if format.opening and _fits(format, [head, bare], content):
            return format
    _refuse_known_text(bare)
    return next((f for f in formats if suffix in f.suffixes), FORMATS["edges"])


def _fits(format: InputFormat, heads: list[bytes], content: bytes) -> bool:
    opens = any(re.match(format.opening, head, re.IGNORECASE | re.DOTALL) for head in heads)
    return opens and re.search(format.holds, content) is not None


def _refuse_known_binary(content: bytes, name: str) -> None:
    if name.lower().endswith((".##h", ".##d")):
        raise PncoreError("This is a UCINET data set. In UCINET, export it as DL.")
    for mark, what in _BINARY.items():
        if re.match(mark, content[:100]):
            raise PncoreError(f"This is {what}.")


def _refuse_known_text(head: bytes) -> None:
    for mark, what in _TEXT.items():
        if re.match(mark, head, re.IGNORECASE | re.DOTALL):
            raise PncoreError(f"This is {what}.")
    is_xml = re.match(rb"(?i)<(\?xml|!--|!doctype|(graph|html|mxfile|svg)[\s>])", head)
    if is_xml and (root := _ROOT.match(head)):
        name = root[1].decode()[:40]
        other = f"the XML {name!r}, and neither GraphML nor GEXF"
        raise PncoreError(f"This is {_XML_ROOTS.get(name.lower(), other)}.")
