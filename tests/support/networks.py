"""One small network, and ways to compare what the reader gives with it."""

import io
import re
import tarfile
import zipfile

import networkx as nx
import openpyxl

from pncore.io import ReadOptions, load

ROWS = [
    ("Ada", "Bo", 1),
    ("Bo", "Cy", -1),
    ("Cy", "Di", 1),
    ("Di", "Ada", -1),
    ("Ada", "Cy", 1),
    ("Ed", "Bo", 1),
    ("Ed", "Di", -1),
]
NAMES = ["Ada", "Bo", "Cy", "Di", "Ed"]


def edge_set(rows):
    return {(*sorted(map(str, (u, v))), 1 if sign > 0 else -1) for u, v, sign in rows}


EDGES = edge_set(ROWS)


def edges_of(graph):
    layers = ((graph.positive, 1), (graph.negative, -1))
    return edge_set(
        (graph.labels[u], graph.labels[v], sign)
        for layer, sign in layers
        for u, v in zip(*layer.edges(), strict=True)
    )


def signed(text):
    """Edges from a text such as "a+b b-c"."""
    return {(*sorted((u, v)), int(f"{s}1")) for u, s, v in re.findall(r"(\w+)([+-])(\w+)", text)}


def opened(content, name=None, **options):
    data = content.encode() if isinstance(content, str) else content
    return load(data, ReadOptions(**options), name=name)


def lines(template, signs=("1", "-1"), end="\n", rows=ROWS):
    """The rows as text. The template may use u, v, their numbers i and j, s, and the count k."""
    number = {name: place for place, name in enumerate(NAMES, 1)}
    return "".join(
        template.format(u=u, v=v, i=number.get(u), j=number.get(v), s=signs[s < 0], k=k) + end
        for k, (u, v, s) in enumerate(rows, 1)
    )


def as_graph(kind=nx.Graph, attribute="weight"):
    graph = kind()
    graph.add_nodes_from(NAMES)
    graph.add_weighted_edges_from(ROWS, attribute)
    return graph


def written(write, *arguments, **options):
    stream = io.BytesIO()
    write(*arguments, stream, **options)
    return stream.getvalue()


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    return written(book.save)


def zipped(files):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return stream.getvalue()


def tarred(files):
    stream = io.BytesIO()
    with tarfile.open(fileobj=stream, mode="w") as archive:
        for name, content in files.items():
            entry = tarfile.TarInfo(name)
            entry.size = len(content)
            archive.addfile(entry, io.BytesIO(content))
    return stream.getvalue()


MATRIX = nx.to_numpy_array(as_graph(), dtype=int).tolist()
NUMBERED_EDGES = edge_set((NAMES.index(u) + 1, NAMES.index(v) + 1, s) for u, v, s in ROWS)
CLEAN = "source,target,sign\n" + lines("{u},{v},{s}")
