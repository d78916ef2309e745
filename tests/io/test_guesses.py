"""A guess must earn its answer, and advice must make sense."""

import re
import shlex

import pandas as pd
import pytest

from pncore.errors import PncoreError
from pncore.io import ChoiceNeeded, load
from tests.support.networks import edges_of, opened, signed, workbook


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("edge(a,b,1).\nedge(b,c,-1).\nedge(a,c,1).\n", "brackets"),
        ("[a,b,1]\n[b,c,-1]\n", "brackets"),
        ("(a, b) 1\n(b, c) -1\n(a, c) 1\n", "brackets"),
        ("a -> b [sign=-1]\nb -> c [sign=1]\n", "brackets"),
        ("edges = [('a','b',1),('b','c',-1)]\n", "brackets"),
        ("- source: a\n  target: b\n  sign: 1\n- source: b\n  target: c\n  sign: -1\n", "syntax"),
        ("from=a to=b sign=1\nfrom=b to=c sign=-1\n", "syntax"),
        ("[[[1,2],[3,4]],[[1,2,-1]]]", "lists of lists"),
        ("a b 1 c -1 d 1\nb c 1\na e -1 f 1\nd e 1\n", "from 3 to 7 cells"),
        ("Ann Lee Bo 1\nBo Cy Van Dyke -1\nAnn Lee Cy Van Dyke 1\nBo Di 1\n", "hold spaces"),
        ("Ann Lee Bo Ray 1\nCy Day Di Fay -1\nEd May Flo Kay 1\n", "far from"),
        ("Ann Lee Bo 1\nBo Cy Dyke -1\nAnn Lee Di 1\nBo Di Fay 1\n", "far from"),
        ("A1,B1,C1,D1\nB1,A1,C1,D1\nC1,A1,B1,E1\nD1,C1,E1,A1\nE1,B1,C1,A1\n", "all hold names"),
        ("source,target,sign\na,b,1\nb,c,-1\nid,label,group\na,Ann,1\n", "line 4.*second table"),
        ("id,label\n1,Ann\n2,Bo\n3,Cy\nsource,target,sign\n1,2,1\n2,3,-1\n", "second table"),
        ("id,label\n" + "1,Ann\n" * 40 + "source,target,sign\n1,2,-1\n", "line 42.*second table"),
        ("a,b,1\nb,c,-1\nc,d,1\nwho,whom,weight\nd,e,1\n", "second table"),
        ("Friends\na b\nb c\nEnemies\na c\n", "'Enemies', starts a second table"),
        ("Red Oak Elm 1\nBlack Ash Elm -1\nRed Oak Yew 1\n", "far from"),
        ("from to sign\nAnn Lee Bo Ray 1\nBo Ray Cy Day -1\nEd May Di Fay Jr 1\n", "header has 3"),
        ("# friends\na b\nb c\n# foes\na c\n", "'# foes', starts a second table"),
        ("source a\ntarget b\nsign 1\nsource b\ntarget c\nsign -1\n", "one field of an edge"),
        (
            "".join(f"{i} {i % 9 + 1} {(i + 3) % 9 + 1} {10 - i}\n" for i in range(1, 10)),
            "other rows",
        ),
        ("from,to,from,to\na,b,a,c\nb,c,b,d\n", "two ends twice"),
    ],
)
def test_an_unknown_layout_is_refused_with_its_first_rows(content, cause):
    with pytest.raises(ChoiceNeeded, match=f"does not recognise.*{cause}") as caught:
        opened(content)
    assert "It begins " in str(caught.value)


def test_the_user_can_insist_and_ordinary_brackets_pass():
    for options in ({"format": "edges"}, {"source": 1, "target": 2}):
        assert "f(a" in opened("f(a,b,1\nf(b,c,-1\n", **options).graph
    assert opened("A (Jr),B [x],1\nB [x],[Ca2+],-1\nGO:1,chebi:2,1\n").graph.node_count == 5
    assert opened("one two\none three\ntwo three\ntwo four\n").graph.edge_count == 4
    assert opened("a b 1 met at school\nb c -1\nc d 1 old friends\nd a -1\n").graph.edge_count == 4


RING = [(u, (u + step) % 9, 1 if step < 3 else -1) for step in (1, 2, 3) for u in range(9)]


@pytest.mark.parametrize("first", [lambda row: 1990 + row % 4, lambda row: row * 5 % 27])
def test_a_year_or_an_id_before_numbered_ends_is_no_node(first):
    imported = opened("".join(f"{first(i)} {u} {v} {s}\n" for i, (u, v, s) in enumerate(RING)))
    assert edges_of(imported.graph) == {(*sorted(map(str, ends)), s) for *ends, s in RING}
    assert "'column 2' and 'column 3' were taken" in imported.report.warnings[0]


def test_a_third_column_of_node_numbers_is_pointed_out():
    imported = opened("".join(f"{u} {v} {(v + 4) % 9} {s}\n" for u, v, s in RING))
    assert "'column 3' holds the same labels" in imported.report.warnings[0]


def test_a_header_may_glue_a_and_b_to_any_word_though_genes_are_no_header():
    rows = "x\tprotein\ty\tprotein\tinhibits\ny\tprotein\tz\tcomplex\tactivates\n"
    imported = opened(f"ENTITYA\tTYPEA\tENTITYB\tTYPEB\tEFFECT\n{rows}")
    assert (edges_of(imported.graph), imported.report.warnings) == (signed("x-y y+z"), ())
    assert edges_of(opened("RELA RELB\nx y\n").graph) == signed("RELA+RELB x+y")


@pytest.mark.parametrize("heading", ["# 2002", "% wave 2", "# t=2"])
def test_periods_that_only_a_comment_sets_apart_are_pointed_out(heading):
    warnings = opened(f"a b 1\nb c 1\n{heading}\na b -1\n").report.warnings
    assert "may start another period" in warnings[0]


@pytest.mark.parametrize(
    "content",
    [
        ",a,b,c,party,age\na,0,1,-1,Red,30\nb,1,0,1,Red,41\nc,-1,1,0,Green,52\n",
        ",name,party,c,b,a\n0,a,Red,-1,1,0\n1,b,Red,1,0,1\n2,c,Green,0,1,-1\n",
        "a,b,c,who,party\n0,1,-1,a,Red\n1,0,1,b,Red\n-1,1,0,c,Green\n",
    ],
)
def test_the_columns_beside_a_matrix_are_attributes(content):
    imported = opened(content)
    assert (edges_of(imported.graph), imported.report.warnings) == (signed("a+b b+c a-c"), ())
    assert list(imported.attributes.columns["party"]) == ["Red", "Red", "Green"]


def test_two_matrices_in_one_file_are_named():
    matrix = ",a,b,c\na,0,1,1\nb,1,0,0\nc,1,0,0\n"
    with pytest.raises(PncoreError, match="several matrices: line 6"):
        opened(f"Before\n{matrix}After\n{matrix}")


CLASS = "Ann,Bo,Cy,Di\nBo,Ann,,Di\nCy,ann,Bo,\nDi,Cy,-,Ann\n"
CLASS_EDGES = signed("Ann+Bo Ann+Cy Bo+Cy Cy+Di Ann-Di Bo-Di")


@pytest.mark.parametrize(
    "header",
    [
        "Pupil,Like,Like,Dislike",
        "Class 4b\nPupil,Likes,,Dislikes\n,1,2,1",
        "Student,First choice,Second choice,Least liked",
        "Alumno,Elección 1,Elección 2,Rechazo 1",
        "Name,Friend 1,Friend 2,Not with",
        "Who,+1,+2,-1",
        "Name,Who would you like to sit with?,Also like,Who don't you want to sit with?",
    ],
)
def test_a_sociogram_is_known_by_its_questions(header):
    imported = opened(f"{header}\n{CLASS}")
    assert (edges_of(imported.graph), imported.report.warnings) == (CLASS_EDGES, ())


def test_a_sociogram_may_be_a_sheet_or_a_frame():
    rows = [line.split(",") for line in f"Pupil,Like 1,Like 2,Dislike 1\n{CLASS}".splitlines()]
    for data in (workbook(Sheet=rows), pd.DataFrame(rows[1:], columns=rows[0])):
        assert edges_of(load(data).graph) == CLASS_EDGES


def test_a_form_s_answers_may_list_several_people_and_its_other_columns_are_attributes():
    imported = opened(
        "Time,Name,Who do you like?,Who would you rather not work with?,Why do you like them?\n"
        '9:01,Ann,"Bo, Cy",Di,nice\n9:02,Bo,Ann,Di; Zed,fun\n9:03,Cy,Ann,none,\n9:04,Di,Cy,,\n'
    )
    assert edges_of(imported.graph) == signed("Ann+Bo Ann+Cy Cy+Di Ann-Di Bo-Di Bo-Zed")
    assert list(imported.attributes.columns) == ["Time", "Why do you like them?"]
    assert "'Zed' is chosen, but not in the column 'Name'" in imported.report.warnings[0]


def test_a_person_may_have_a_row_for_each_choice():
    content = "name,friend,enemy\nAnn,Bo,\nAnn,Cy,\nAnn,,Di\nBo,Cy,\nCy,,Di\nDi,,Ann\n"
    assert edges_of(opened(content).graph) == signed("Ann+Bo Ann+Cy Bo+Cy Ann-Di Cy-Di")


def test_among_numbered_pupils_an_age_is_no_choice():
    content = "id;age;like1;dislike1\n1;3;2;4\n2;4;1;0\n3;4;1;2\n4;2;3;1\n"
    assert edges_of(opened(content).graph) == signed("1+2 1+3 3+4 1-4 2-3")


def test_questions_that_give_no_sign_are_asked_about():
    with pytest.raises(ChoiceNeeded, match=r"'Q1'.*--positive"):
        opened(f"Elev,Q1,Q2,Q3\n{CLASS}")
    chosen = opened(f"Elev,Q1,Q2,Q3\n{CLASS}", positive=("Q1", "Q2"), negative="Q3")
    assert edges_of(chosen.graph) == CLASS_EDGES


@pytest.mark.parametrize(
    "content",
    [
        "a b 1 c -1\nb c 1\nc d -1 e 1\nd e 1\n",
        "a,b,+,c,-\nb,c,+,,\nc,d,-,e,+\nd,e,+,,\n",
        "a: +b -c\nb: +c\nc: -d +e\nd: +e\n",
        "a b:1 c:-1\nb c:0.5\nc d:-2 e:1\nd e:1\n",
        '{"a": {"b": 1, "c": -1}, "b": {"c": 1}, "c": {"d": -1, "e": 1}, "d": {"e": 1}}',
    ],
)
def test_signed_adjacency_lists(content):
    assert edges_of(opened(content).graph) == signed("a+b a-c b+c c-d c+e d+e")


@pytest.mark.parametrize(
    "content", ["a b c d\nb c\nc d e\nd e\ne\n", "1 2 3 4\n2 3\n3 4 5\n4 5\n5\n"]
)
def test_an_adjacency_list_without_signs_is_named(content):
    with pytest.raises(ChoiceNeeded, match="--format adjacency"):
        opened(content)
    assert opened(content, format="adjacency").graph.positive.edge_count == 7


@pytest.mark.parametrize(
    ("names", "yes", "no"),
    [
        ("is_stimulation,is_inhibition", "True", "False"),
        ("friend,enemy", "x", ""),
        ("Positive,Negative", "yes", "no"),
        ("cooperation_events,conflict_events", "12", "0"),
    ],
)
def test_a_flag_for_each_sign(names, yes, no):
    rows = f"A,B,{yes},{no}\nB,C,{no},{yes}\nA,C,{no},{no}\nC,D,{yes},{yes}\nD,E,{yes},{no}\n"
    imported = opened(f"u,v,{names}\n{rows}")
    assert edges_of(imported.graph) == signed("A+B B-C C+D C-D D+E")
    assert (imported.report.neutral_rows, imported.report.warnings) == (1, ())


FLAGS = "A,B,1,0\nB,C,0,1\nA,C,0,0\nC,D,1,0\nD,E,1,0\n"


@pytest.mark.parametrize(("header", "names"), [("u,v,a1,i1\n", "a1,i1"), ("", "column 3,column 4")])
def test_flags_with_other_names_are_chosen_by_name(header, names):
    with pytest.raises(ChoiceNeeded, match="one flag for each sign") as caught:
        opened(header + FLAGS)
    assert "such as" not in str(caught.value)
    positive, negative = names.split(",")
    chosen = opened(header + FLAGS, positive=positive, negative=negative)
    assert edges_of(chosen.graph) == signed("A+B B-C C+D D+E")


def test_an_amount_for_each_sign_is_asked_about():
    content = "u,v,positive,negative\nA,B,7,1\nB,C,2,9\nA,C,4,0\n"
    with pytest.raises(ChoiceNeeded, match="an amount for each sign"):
        opened(content)
    chosen = opened(content, positive="positive", negative="negative")
    assert edges_of(chosen.graph) == signed("A+B A-B B+C B-C A+C")


def test_taking_one_flag_of_a_pair_for_both_signs_is_warned_of():
    imported = opened(f"u,v,activation,inhibition\n{FLAGS}", sign=3, positive="1", negative="0")
    assert "Neither 'activation' nor 'inhibition' is set in 1 row" in imported.report.warnings[0]


@pytest.mark.parametrize(
    ("name", "values", "suggested"),
    [
        ("is_enemy", "0 1 0", "a+b b-c c+d"),
        ("colour", "red blue red", "a-b b+c c-d"),
        ("polarity", "o s o", "a-b b+c c-d"),
        ("sign", "2 1 2", "a+b b-c c+d"),
        ("stimulation", "1 0 1", None),
        ("direction", "1 0 1", None),
        ("type", "kin work club", None),
    ],
)
def test_suggested_options_give_sensible_signs_or_are_left_out(name, values, suggested):
    content = f"from,to,{name}\n" + "a,b,{}\nb,c,{}\nc,d,{}\n".format(*values.split())
    with pytest.raises(ChoiceNeeded) as caught:
        opened(content)
    example = re.search(r"such as (.*?)\)", str(caught.value))
    assert bool(example) == bool(suggested)
    if example:
        parts = shlex.split(example[1].replace("--", ""))
        options = dict(zip(parts[::2], parts[1::2], strict=True))
        assert edges_of(opened(content, **options).graph) == signed(suggested)


@pytest.mark.parametrize(
    ("name", "values", "is_time"),
    [
        ("", "101 102 103", False),
        ("", "2001 2002 2003", False),
        ("", "0 1 1", False),
        ("", "4 17 9", False),
        ("", "1300000001 1300000002 1300000003", True),
        ("", "1289241911.7 1389241941.5 1289243140.4", True),
        ("", "2001 2005 2003", True),
        ("", "20010105 20050203 20031224", True),
        ("", "19815564 20100103 17350185", False),
        ("updated", "0 1 0", False),
        ("full_time", "0 1 0", False),
        ("times_met", "2 5 3", False),
        ("time_id", "1 2 3", False),
        ("t", "-2.5 3.1 0.2", False),
        ("time", "0 1 0", True),
        ("wave", "1 2 1", True),
    ],
)
def test_only_firm_evidence_makes_a_time(name, values, is_time):
    rows = "a,b,1,{}\nb,a,-1,{}\nb,c,1,{}\n".format(*values.split())
    imported = opened(f"u,v,sign,{name}\n" * bool(name) + rows)
    assert edges_of(imported.graph) == signed("a-b b+c" if is_time else "a+b a-b b+c")
    assert (imported.history is not None) == is_time


def test_numbers_in_a_column_of_dates_are_a_spreadsheet_s_days():
    history = opened("u,v,sign,date\na,b,1,45292\nb,c,-1,45293\n").history
    assert (history.calendar, history.start.tolist()) == (True, [1704067200, 1704153600])


def test_konect_s_fourth_column_is_the_time_by_its_definition():
    assert edges_of(opened("% asym signed\n1 2 -1 7\n2 1 1 3\n").graph) == signed("1-2")


@pytest.mark.parametrize(
    ("phrase", "edge"),
    [
        ("up-regulates quantity by repression", "a+b"),
        ("down-regulates quantity by repression", "a-b"),
        ("negatively regulates the expression of", "a-b"),
        ("Positive regulation of transcription", "a+b"),
        ("inhibition by direct binding to it", "a-b"),
        ("decreases^expression", "a-b"),
        ("does not inhibit", ""),
        ("activates or inhibits its target", ""),
        ("enemy of my enemy", ""),
    ],
)
def test_the_head_of_an_effect_phrase_gives_its_sign(phrase, edge):
    graph = opened(f"u,v,effect\nx,y,activates\ny,z,inhibits\na,b,{phrase}\n").graph
    assert edges_of(graph) == signed(f"x+y y-z {edge}")


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("gbk", "张伟 王芳 李娜"),
        ("gbk", "北京 广东 海南"),
        ("big5", "張偉 王芳 李娜"),
        ("cp949", "김철수 이영희 박민수"),
        ("cp932", "山田 佐藤 鈴木"),
        ("euc_jp", "やまだ 佐藤 すずき"),
        ("cp1251", "Иван Мария Пётр"),
        ("cp1253", "Νίκος Μαρία Ελένη"),
    ],
)
def test_a_few_names_show_their_code_page(encoding, names):
    content = "{0},{1},1\n{1},{2},-1\n".format(*names.split()).encode(encoding)
    assert set(opened(content).graph.labels) == set(names.split())


@pytest.mark.parametrize(
    ("content", "what"),
    [
        (b"RDX3\nX\n\0\0\0\3", "R data.*write.csv"),
        (b"X\n\0\0\0\2\0\4", "R data"),
        (b"\x80\x04\x95\x10\0\0", "pickle"),
        (
            b"\x93NUMPY\x01\0\x38\0{'descr': '|O', 'fortran_order': False, 'shape': (1,)} \n",
            "pickled",
        ),
        (b'<?xml version="1.0"?>\n<graph label="x"><node id="1"/></graph>', "XGMML"),
        (b"// note\ndigraph {\na -> b\n}", "Graphviz"),
        (b"*Node data\nID\na\n*Tie data\nfrom to sign\na b 1\n", "VNA"),
        (b"1 Oak\n2 Elm\n#\n1 2 -\n", "TGF"),
        (b"c made up\np edge 3 2\ne 1 2 1\ne 2 3 -1\n", "DIMACS"),
        (b'```json\n{"edges": []}\n```', "JSON under a comment or a code fence"),
        (b"*Vertices 2\n*Events\nTI 1\nAV 1\n", "time events"),
    ],
)
def test_a_refusal_names_what_the_file_is(content, what):
    with pytest.raises(PncoreError, match=what):
        opened(content)


@pytest.mark.parametrize(
    "content",
    [
        '{"Elements": [{"Label": "a"}, {"Label": "b"}, {"Label": "lone"}],'
        '"Connections": [{"From": "a", "To": "b", "Type": "Opposite"}]}',
        '<iframe width="500" src="https://loopy.example/?embed=1&data=[[[1,0,0,1,%22a%22,0],'
        '[2,0,0,1,%22b%22,0],[3,0,0,1,%22lone%22,0]],[[1,2,9,-1,0]],[],3%5D"></iframe>',
        "nodedef>label,name\na,1\nb,2\nlone,3\nedgedef>weight DOUBLE,node1,node2\n-1,1,2\n",
        "SRC:a\rTGT:b\rVOT:-1\r\rSRC:lone\rTGT:b\rVOT:0\r",
    ],
    ids=["Kumu in capitals", "embedded Loopy", "GDF in another order", "votes with CR"],
)
def test_other_spellings_of_a_format(content):
    graph = opened(content).graph
    assert (edges_of(graph), "lone" in graph) == (signed("a-b"), True)
