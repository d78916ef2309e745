"""Layouts that look like an edge list, and edge lists that look like something else."""

import pytest

from pncore.io import ChoiceNeeded, load
from tests.support.networks import edge_set, edges_of, opened, signed

MOODS = signed("Worry+Fatigue Worry-Cheer Fatigue-Cheer Worry-Calm Fatigue-Calm Cheer+Calm")
JOURNAL_TABLES = {
    "titles, statistics, marks and a note": "Table 2\nCorrelations\nVariable,M,SD,1,2,3\n"
    "1. Worry,3.1,0.8,,,\n2. Fatigue,2.2,1.1,.45**,,\n3. Cheer,4.0,0.7,-.31*,-.12,\n"
    "4. Calm,3.3,0.9,−.52***,-.20†,.61**\nNote. * p < .05,,,,,\n",
    "numbers in a column, reliabilities": ",,1.,2.,3.,4.\n1,Worry,(.85),,,\n2,Fatigue,.45,(.90),,\n"
    "3,Cheer,-.31,-.12,(.77),\n4,Calm,-.52,-.20,.61,(.81)\n",
    "Stata": "Variables\t(1)\t(2)\t(3)\t(4)\n(1) Worry\t1.000\n(2) Fatigue\t0.45\t1.000\n"
    "(3) Cheer\t-0.31\t-0.12\t1.000\n(4) Calm\t-0.52\t-0.2\t0.61\t1.000\n",
    "upper triangle, means below": "Measure,2,3,4\n1. Worry,.45,-.31,-.52\n2. Fatigue,,-.12,-.20\n"
    "3. Cheer,,,.61\n4. Calm,,,\nM,2.2,4.0,3.3\n",
    "copied from a page": "Variable M SD 1 2 3 4\n1. Worry 3.1 0.8 —\n2. Fatigue 2.2 1.1 .45** —\n"
    "3. Cheer 4.0 0.7 -.31* -.12 —\n4. Calm 3.3 0.9 -.52 -.20 .61 —\n",
    "rows without numbers": "Variable,1,2,3,4\nWorry,1,,,\nFatigue,.45,1,,\nCheer,-.31,-.12,1,\n"
    "Calm,-.52,-.20,.61,1\n",
    "intervals": 'Variable;1;2;3\n1 Worry;;;\n2 Fatigue;,45;;\n;"[,2; ,6]";;\n3 Cheer;-,31;-,12;\n'
    "4 Calm;-,52;-,20;,61\n",
    "names above": "Variable,Worry,Fatigue,Cheer,Calm\n1. Worry,—,,,\n2. Fatigue,.45,—,,\n"
    "3. Cheer,-.31,-.12,—,\n4. Calm,-.52,-.20,.61,—\n",
}
CHAIN = signed("a+b b-c c+d")
CHAINS = {
    "Cytoscape's default": "SUID,interaction,name,selected,shared interaction,shared name\n"
    + "".join(
        f"{i},{how},{u} ({how}) {v},false,{how},{u} ({how}) {v}\n"
        for i, (u, how, v) in enumerate(
            [("a", "activates", "b"), ("b", "inhibits", "c"), ("c", "activates", "d")], 101
        )
    ),
    "Cytoscape without a header": "a (interacts with) b\t1\nb (interacts with) c\t-1\n"
    "c (interacts with) d\t0.5\n",
    "arrows in a cell": "edge,sign\na -> b,1\nb -> c,-1\nc -> d,1\n",
    "dyads": "dyad;score\na_b;2\nb_c;-1\nc_d;1\n",
    "dashes between the ends": "a -- b 1\nb -- c -1\nc -- d 1\n",
    "BIOM": "# Constructed from biom file\n#OTU ID\ta\tb\tc\td\n"
    "a\t0\t1\t0\t0\nb\t1\t0\t-1\t0\nc\t0\t-1\t0\t1\nd\t0\t0\t1\t0\n",
    "a title above a #": "Pond 3\n\n#,a,b,c,d\na,0,1,0,0\nb,1,0,-1,0\nc,0,-1,0,1\nd,0,0,1,0\n",
    "savetxt": "# a b c d\n0 1 0 0\n1 0 -1 0\n0 -1 0 1\n0 0 1 0\n",
    "a missing value's code": "u,v,feel,age\na,b,1,-99\nb,c,-1,40\nc,d,1,31\n",
    "settings beside the sign": "a,b,1,[color=red]\nb,c,-1,[color=red]\nc,d,1,[color=blue]\n",
    "words before the sign": "a,b,Oslo,at work,1\nb,c,Lima,cousins,-1\nc,d,Pune,at school,1\n",
}
NEIGHBOURS = signed("a+b a-c b+c b+d c-d")


@pytest.mark.parametrize("name", JOURNAL_TABLES)
def test_a_journal_s_table_of_correlations(name):
    assert edges_of(opened(JOURNAL_TABLES[name], threshold=0.1).graph) == MOODS


@pytest.mark.parametrize("name", CHAINS)
def test_one_chain_in_many_layouts(name):
    imported = opened(CHAINS[name])
    assert (edges_of(imported.graph), imported.report.warnings) == (CHAIN, ())


def test_cytoscape_s_names_may_hold_brackets_and_a_damaged_row_is_reported():
    rows = ["A (Jr) (pp) B,1", "B (pp) C (Sr),-1", "B (pp) D,1", "Total,1"]
    imported = opened("\n".join(["name,weight", *rows]))
    assert edges_of(imported.graph) == {("A (Jr)", "B", 1), ("B", "C (Sr)", -1), ("B", "D", 1)}
    assert imported.report.unreadable_lines == (5,)


@pytest.mark.parametrize(
    "rows",
    [
        "Ann-Marie,Bo,1/Jo-Ann,Cy,-1/Marie-Jo,Bo,1",
        "Tom & Jerry,Al,1/Jerry & Spike,Bo,-1/Tom & Spike,Cy,1",
        "Paris (FR) Nord,Lyon (FR) Est,1/Lyon (FR) Est,Nice (FR) Sud,-1",
        "A-B,7,1/B-C,8,-1/A-C,7,1",
        "x:,y:,1/z:,w:,-1",
        "a,1,2/b,1,1/c,0,-1/d,1,1",
        "C=O,C=C,1/C=C,N#N,-1",
    ],
)
def test_labels_that_look_like_pairs_or_syntax_stay_whole(rows):
    edges = [row.split(",") for row in rows.split("/")]
    expected = edge_set((u, v, int(sign)) for u, v, sign in edges)
    assert edges_of(opened(rows.replace("/", "\n")).graph) == expected


def test_a_third_column_of_names_beside_friendly_signs_is_no_sociogram():
    rows = "a,b,friend,c\nb,c,friend,d\nc,d,friend,a\nd,a,friend,b\n"
    graph = opened(f"person,other,feeling,witness\n{rows}").graph
    assert edges_of(graph) == signed("a+b b+c c+d d+a")


def test_a_sentence_above_a_matrix_does_not_name_its_nodes_unasked():
    content = "# my small matrix\n0 1 -1\n1 0 0\n-1 0 0\n"
    imported = opened(content)
    assert edges_of(imported.graph) == signed("1+2 1-3")
    assert "--header" in imported.report.warnings[0]
    assert edges_of(opened(content, header=True).graph) == signed("my+small my-matrix")


@pytest.mark.parametrize(
    "content",
    [
        "a\tb,0.5\tc,-0.2\nb\tc,0.4\td,1\nc\td,-1\n",
        "a (b,1) (c,-1)\nb (c,1) (d,1)\nc (d,-1)\n",
        "a: b 0.5, c -0.2\nb: c 0.4, d 1\nc: d -1\n",
        "a 2 b 1 c -1\nb 2 c 1 d 1\nc 1 d -1\n",
    ],
)
def test_neighbours_with_weights(content):
    assert edges_of(opened(content).graph) == NEIGHBOURS


def test_numbered_neighbours_in_rows_of_one_length():
    content = "".join(f"{u} {(u + 1) % 9} 0.5 {(u + 2) % 9} -0.2\n" for u in range(9))
    graph = opened(content).graph
    assert (graph.positive.edge_count, graph.negative.edge_count) == (9, 9)


@pytest.mark.parametrize(
    "content",
    [
        "1 2 5 3 2\n2 3 4 4 1\n3 4 -7 5 3\n4 5 2 1 6\n5 1 9 2 8\n",
        "u1 m1 5 m2 -3\nu2 m3 4 m4 -1\nu3 m6 1 m7 2\n",
        "a,b,0.5,c,0.2\nb,c,0.4,d,0.1\n",
    ],
)
def test_rows_that_may_list_neighbours_name_that_cause(content):
    try:
        said = " ".join(opened(content).report.warnings)
    except ChoiceNeeded as question:
        said = str(question)
    assert "For an adjacency list, use --format adjacency" in said
    assert opened(content, format="adjacency").graph.edge_count == 2 * content.count("\n")


def test_group_names_above_a_node_table_are_skipped():
    nodes = b"Who,Details,Details\nid,kind,age\na,x,1\nb,y,2\n"
    imported = load(b"a,b,-1\n", nodes=nodes)
    assert (list(imported.attributes.columns), imported.graph.node_count) == (["kind", "age"], 2)


def test_categories_that_look_alike_are_pointed_out():
    nodes = b"id,kind\na,tree\nb,Tree.\nc,tree\nd,tree\n"
    (warning,) = load(b"a,b,-1\nc,d,1\n", nodes=nodes).report.warnings
    assert warning == "In 'kind', 'tree' and 'Tree.' count as different values."
