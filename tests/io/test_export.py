import csv
import io
import itertools
import json
from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pncore.errors import PncoreError
from pncore.graph import SignedGraph
from pncore.io import load
from pncore.io.samples import sample_graph
from pncore.io.writers.export import (
    GRAPH_FORMATS,
    export,
    export_graph,
    format_for_path,
    nodes_csv,
    table_csv,
)
from pncore.metadata.annotated import annotate
from pncore.metadata.attributes import Attributes
from pncore.problem import Problem
from pncore.solvers.runner import solve_problem
from tests.support.networks import edges_of

AWKWARD = [
    *(
        "<b>x</b>",
        "*x*",
        "=1+1",
        "+1",
        "-1",
        "-x",
        "@x",
        "'=x",
        "'",
        "''",
        "'a'",
        '"',
        'a"b',
        "007",
    ),
    *(
        "7",
        "7.0",
        "NA",
        "#x",
        "%x",
        "a,b",
        "a;b",
        "a|b",
        "a\tb",
        "a\nb",
        "a\rb",
        "a\r\n#b",
        " a",
        "a ",
    ),
    *(" ", "a b", "a\xa0b", "é", "e\u0301", "李", "\ufeffa", "a\x01", "a\x00", "_x0001_", "&amp;"),
    *("source", "target", "sign", "friend", "-", "---", "Total", "\\", "// x", "```", "{'a': 1}"),
]
labels = st.sampled_from(AWKWARD) | st.text(min_size=1, max_size=4)
pairs = st.lists(st.tuples(labels, labels), max_size=6)


def assert_reads_back(graph, format):
    found = load(export_graph(graph, format)).graph
    assert (list(found.labels), edges_of(found)) == (list(graph.labels), edges_of(graph))


@pytest.mark.parametrize("format", GRAPH_FORMATS)
def test_awkward_labels_both_signs_and_lone_nodes_read_back(format):
    ring = list(itertools.pairwise(AWKWARD))
    assert_reads_back(SignedGraph.from_edges(ring, ring[::2], ["alone"]), format)


@pytest.mark.slow
@pytest.mark.parametrize("format", GRAPH_FORMATS)
@settings(max_examples=100)
@given(pairs, pairs, st.lists(labels, max_size=2))
def test_any_graph_reads_back(format, positive, negative, alone):
    assert_reads_back(SignedGraph.from_edges(positive, negative + positive[:1], alone), format)


@pytest.fixture(scope="module")
def result():
    return solve_problem(Problem(sample_graph("example"), 2, 2), "dfba")


GEXF = pytest.param(
    "gexf",
    marks=pytest.mark.skipif(
        "1.3" not in nx.readwrite.gexf.GEXF.versions, reason="this NetworkX cannot read GEXF 1.3"
    ),
)


@pytest.mark.parametrize("format", ["graphml", GEXF, "json"])
def test_a_result_holds_the_whole_network_with_its_core_marked(result, format):
    content = export(result, format)
    assert load(content).graph.fingerprint == result.graph.fingerprint
    if format == "json":
        network = json.loads(content)["network"]
        # NetworkX before 3.6 looks for "links".
        theirs = nx.node_link_graph({"links": network["edges"], **network})
    else:
        theirs = getattr(nx, f"read_{format}")(io.BytesIO(content))
    assert [node for node, member in theirs.nodes(data="member") if member] == list("adfghi")
    steps = dict(theirs.nodes(data="removal_step"))
    assert steps["a"] == -1
    assert min(steps[node] for node in "bce") >= 1
    assert sorted(sign for *_, sign in theirs.edges(data="sign")) == [-1] * 4 + [1] * 12


def test_the_csvs_hold_the_core_and_the_json_its_parameters(result):
    members = pd.read_csv(io.BytesIO(export(result, "members")))
    assert list(members.label) == list("adfghi")
    assert (members.friends.min(), members.foes.max()) == (2, 1)
    core = result.graph.subgraph(result.members)
    assert load(export(result, "edges")).graph.fingerprint == core.fingerprint
    summary = json.loads(export(result, "json", extra={"query": ["a"]}))
    assert [summary[key] for key in ("algorithm", "p", "n", "size", "query")] == [
        "dfba",
        2,
        2,
        6,
        ["a"],
    ]


def test_no_cell_is_a_formula_and_numbers_stay_numbers():
    risky = ["=1+1", "+x", "-x", "@x", "\t=1", " =1", "a;=1"]
    table = pd.DataFrame({"=name": risky, "number": -np.arange(1, 8) / 2})
    rows = list(csv.reader(io.StringIO(table_csv(table).decode())))
    assert [row[0] for row in rows] == ["'=name", *(f"'{text}" for text in risky[:-1]), "a;=1"]
    assert rows[1][1] == "-0.5"
    edges = export_graph(SignedGraph.from_edges([("=1+1", "é")]), "edges")
    assert edges == '\ufeffsource,target,sign\n"\'=1+1",é,1\n'.encode()


def test_an_unknown_ending_lists_the_known_ones():
    with pytest.raises(PncoreError, match=r"\.graphml"):
        format_for_path("core.xyz")


def described(columns, display_name=None):
    graph = SignedGraph.from_edges(["ab", "bc", "ca"], ["cd"])
    cells = {name: np.array(values, dtype=object) for name, values in columns.items()}
    return annotate(graph, Attributes(cells, display_name))


DESCRIBED = described(
    {
        "Nom court": ["Oak", "=Elm", "<b>Yew</b>", ""],
        "age": ["30", "", "1.5", "-7"],
        "zip": ["007", "1.50", "7", "8"],
        **{name: ["x", "y", "x", "a\nb"] for name in ("id", "Label", "member", "foes", '<"&')},
    },
    "Nom court",
)


def columns_of(imported):
    return {name: cells.tolist() for name, cells in imported.attributes.columns.items()}


@pytest.mark.parametrize("format", ["graphml", "gexf", "json"])
@pytest.mark.parametrize("graph", [DESCRIBED, described({"name": list("WXYZ")}, "name")])
def test_attributes_and_names_read_back(graph, format):
    found = load(export(solve_problem(Problem(graph, 2, 1), "dfba"), format))
    assert found.graph.fingerprint == graph.fingerprint
    assert columns_of(found) == columns_of(load(graph))
    assert found.annotated.names.tolist() == graph.names.tolist()


def test_the_two_csvs_of_a_network_read_back():
    found = load(export_graph(DESCRIBED, "edges"), nodes=nodes_csv(DESCRIBED))
    assert columns_of(found) == columns_of(load(DESCRIBED))


def test_the_members_keep_their_three_columns_first_and_attributes_stay_text():
    content = export(solve_problem(Problem(DESCRIBED, 2, 1), "dfba"), "members")
    header, _, second, _ = csv.reader(io.StringIO(content.decode()))
    assert header[:5] == ["label", "friends", "foes", "Nom court", "age"]
    assert len(set(header)) == 11
    assert second[:4] == ["b", "2", "0", "'=Elm"]


@pytest.mark.parametrize("format", ["graphml", GEXF])
def test_other_tools_get_numbers_as_numbers(format):
    node = getattr(nx, f"read_{format}")(io.BytesIO(export_graph(DESCRIBED, format))).nodes["a"]
    assert (node["age"], node["zip"], node["Nom court"]) == (30.0, "007", "Oak")


def test_gexf_declares_the_version_that_has_kind():
    root = ElementTree.fromstring(export_graph(DESCRIBED, "gexf"))
    assert (root.tag, root.get("version")) == ("{http://gexf.net/1.3}gexf", "1.3")
    assert {edge.get("kind") for edge in root.findall(".//{*}edge")} == {"positive", "negative"}
    assert root.find(".//{http://gexf.net/1.3/viz}color") is not None
