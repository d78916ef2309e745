"""A small file cannot ask for much memory or time, and a valid one is not refused for its looks."""

import gzip
import io
import subprocess
import sys

import openpyxl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from pncore.errors import PncoreError
from pncore.io import limits, loader
from tests.support.layouts import ods
from tests.support.networks import CLEAN, EDGES, ROWS, edges_of, opened, written, zipped


def packed(head, item, count, tail=""):
    """A gzip file may be several joined, so one block is packed and then repeated."""
    block = gzip.compress(item.encode("latin-1") * (count // 100))
    return gzip.compress(head.encode()) + block * 100 + gzip.compress(tail.encode())


KEYS = "".join(f'<key id="k{i}" for="edge"><default>1</default></key>' for i in range(999))
REPORTED = {
    "JSON": ("[", "{},", 60_000_000, "{}]"),
    "Pajek": ("*Vertices 2\n*Edges\n", "1 2\n", 45_000_000),
    "commas": ("", ",", 90_000_000),
    "defaults": (f"<graphml>{KEYS}<graph>", '<edge source="a" target="b"/>', 2_000_000),
}
IN_FOUR_GIGABYTES = """
import resource, sys
resource.setrlimit(resource.RLIMIT_AS, (4 << 30, 4 << 30))
from pncore import PncoreError, read
for path in sys.argv[1:]:
    try:
        read(path)
    except PncoreError as error:
        print(error)
"""


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces this limit")
def test_tiny_files_that_claim_gigabytes_are_refused_within_four(tmp_path):
    for name, parts in REPORTED.items():
        (tmp_path / name).write_bytes(packed(*parts))
    command = [sys.executable, "-c", IN_FOUR_GIGABYTES, *(tmp_path / name for name in REPORTED)]
    output = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    assert ["which is the limit" in line for line in output.splitlines()] == [True] * 4


REPEATED = {
    "edge list": ("", "1 2 1\n"),
    "one long row": ("a,b", ",1"),
    "odd quotes": ("", 'a"b,c,1\n'),
    "code page": ("", "\xe9"),
    "NetworkX": ("", "a b {}\n"),
    "JSON numbers": ("[[", "1,"),
    "GraphML": ("<graphml>", "<a/>"),
    "GraphML defaults": (f"<graphml>{KEYS}", "<edge/>"),
    "GEXF times": ('<gexf><edge timestamps="', "1,", '"/></gexf>'),
    "GML": ("graph [ ", "a 1 "),
    "GDF": ("edgedef>node1,node2\n", "a,b\n"),
    "Pajek list": ("*Vertices 2\n*Arcslist\n1", " 2"),
    "Pajek spans": ("*Vertices 2\n*Edges\n1 2 1 [", "1,", "1]"),
    "DL": ("dl n=2 format=nodelist1\ndata:\n1", " 2"),
    "Matrix Market": ("%%MatrixMarket\n2 2 1\n", "1 2 1\n"),
    "votes": ("", "SRC:a\nTGT:b\n"),
}


@pytest.fixture
def small_budgets(monkeypatch):
    for name, cost in vars(limits).copy().items():
        if isinstance(cost, limits.Cost):
            monkeypatch.setattr(limits, name, cost._replace(free=cost.free // 1000))


@pytest.mark.usefixtures("small_budgets")
@pytest.mark.parametrize("parts", REPEATED.values(), ids=REPEATED)
def test_every_format_has_a_budget(parts):
    with pytest.raises(PncoreError, match="packed bytes, which is the limit"):
        opened(packed(parts[0], parts[1], 40_000, *parts[2:]))


@pytest.mark.usefixtures("small_budgets")
def test_formats_that_are_packed_in_themselves_have_one_too():
    stream = io.BytesIO()
    pq.write_table(pa.table({"u": ["a"] * 40_000, "v": ["b"] * 40_000}), stream)
    book = openpyxl.Workbook()
    for _ in range(1000):
        book.active.append([1, 2])
    for content in (stream.getvalue(), written(book.save), ods([[1, 2]] * 3000)):
        with pytest.raises(PncoreError, match="the limit"):
            opened(content)


@pytest.mark.usefixtures("small_budgets")
def test_a_workspace_has_one_too():
    parts = {
        "workspace.json": b'{"format": "pncore workspace", "version": 1}',
        "nodes.csv": b"node,label\n0,a\n1,b\n",
        "edges.csv": b"source,target,sign\n" + b"0,1,1\n" * 40_000,
    }
    with pytest.raises(PncoreError, match=r"rows in a table.*which is the limit"):
        opened(zipped(parts))


@pytest.mark.usefixtures("small_budgets")
def test_a_file_that_was_never_packed_is_limited_by_memory_alone(monkeypatch):
    content = b"1 2 -1\n" * 40_000
    assert opened(content).graph.edge_count == 1
    monkeypatch.setattr(limits, "memory_limit", lambda: 1_000_000)
    with pytest.raises(PncoreError, match="GB of memory"):
        opened(content)


def test_a_few_enormous_values_are_refused():
    with pytest.raises(PncoreError, match="a line of more than"):
        opened(packed('<gexf><edge label="', "1,", 3_000_000))


@pytest.mark.parametrize(
    "content",
    [
        f"*Vertices 2\n1 {'x' * 10_000}\n*Arcslist\n1" + " 2" * 1000,
        f'<graphml><key id="k"><default>{"x" * 10_000}</default></key>{"<edge/>" * 1000}</graphml>',
        f"*Vertices 2\n*Arcslist :1 {'x' * 10_000}\n1" + " 2" * 1000,
    ],
    ids=["label", "default", "relation"],
)
def test_a_long_text_is_not_copied_into_every_row(content, monkeypatch):
    monkeypatch.setattr(limits, "FREE_BYTES", 100_000)
    monkeypatch.setattr(limits, "memory_limit", lambda: 10_000_000)
    with pytest.raises(PncoreError, match="bytes of text"):
        opened(content)


def test_running_out_of_memory_is_a_plain_message(monkeypatch):
    def exhaust(*_):
        raise MemoryError

    monkeypatch.setattr(loader, "assemble", exhaust)
    with pytest.raises(PncoreError, match="not enough memory"):
        opened(CLEAN)


def test_a_sheet_that_would_exhaust_calamine_harms_only_its_own_process():
    cell = '<table:table-cell table:number-columns-repeated="9000" office:value-type="float" '
    rows = f'<table:table-row table:number-rows-repeated="9000">{cell} office:value="1"/>'
    with pytest.raises(PncoreError, match=r"Cannot read this as a workbook.*(the limit|of memory)"):
        opened(ods(ROWS, f"{rows}</table:table-row>"))


@pytest.mark.parametrize("content", [b"[" * 5000, b'{"a":' * 5000, b'[[1,"]]]",' * 5000])
def test_deep_json_says_that_it_is_too_deep(content):
    with pytest.raises(PncoreError, match="too deep"):
        opened(content)


def test_formatted_cells_in_the_last_column_cost_nothing():
    book = openpyxl.Workbook()
    for row in ROWS:
        book.active.append(row)
    for row in (*range(1, 3000), 1_048_576):
        book.active.cell(row, 16_384).number_format = "0.0"
    assert edges_of(opened(written(book.save)).graph) == EDGES
