"""Edge lists as people save them: the same graph as a clean file, or a message."""

import random

import pytest

from pncore.common.messages import Message, message_of
from pncore.errors import PncoreError
from pncore.io import ChoiceNeeded, ReadWarning, read
from tests.support.networks import (
    CLEAN,
    EDGES,
    NAMES,
    NUMBERED_EDGES,
    ROWS,
    edges_of,
    lines,
    opened,
)

BODY = lines("{u},{v},{s}")
ORDINARY = {
    "no header": BODY,
    "tabs": lines("{u}\t{v}\t{s}"),
    "runs of spaces": lines("  {u}   {v} \t{s} "),
    "a space and a tab": lines("{u} {v}\t{s}"),
    "tabs that line up": lines("{u}\t{v}\t{s}").replace("Bo\t", "Bo\t\t"),
    "Python tuples": repr(ROWS).replace("), ", "),\n "),
    "bars": lines("{u}|{v}|{s}"),
    "CRLF": CLEAN.replace("\n", "\r\n"),
    "CR": CLEAN.replace("\n", "\r"),
    "doubled CR": CLEAN.replace("\n", "\r\r\n"),
    "no last line end": CLEAN.strip(),
    "byte-order mark": "\ufeff" + BODY,
    "joined files": "\ufeff" + CLEAN + "\ufeff" + CLEAN,
    "DOS end mark": CLEAN + "\x1a",
    "semicolons, decimal commas": lines("{u};{v};{s}", ("0,5", "-0,25")),
    "spaces, decimal commas": lines("{u} {v} {s}", ("0,5", "-0,25")),
    "quoted decimal commas": lines('{u},{v},"{s}"', ("0,5", "-0,25")),
    "Excel's hint": "sep=;\n" + lines("{u};{v};{s}"),
    "titles": "Who likes whom\nExported on 3 May, by Ada\n\n" + CLEAN,
    "padded titles": "Survey 2024,,\n,,\n" + CLEAN + ",,\n,,\n",
    "title over spaces": "Survey of 2024\nfrom to sign\n" + lines("{u} {v} {s}"),
    "title over unknown names": "Survey\nwer,wen,wie\n" + BODY,
    "blank rows, stray spaces": " Source , Target , Sign \n" + lines(" {u} , {v}\xa0, {s} \n  "),
    "quoted": '"source","target","sign"\n' + lines('"{u}", "{v}", "{s}"'),
    "single quotes": lines("'{u}','{v}',{s}"),
    "whole lines quoted": lines('"{u},{v},{s}"'),
    "comments": "# one\n% two\n" + lines("{u} {v} {s}  # why\n# more"),
    "header in a comment": "# sign to from\n" + lines("{s} {v} {u}"),
    "header after a hash": "#source,target,sign\n" + BODY,
    "rows numbered under a hash": "#,source,target,sign\n" + lines("{k},{u},{v},{s}"),
    "trailing delimiters": "source,target,sign,\n" + lines("{u},{v},{s},"),
    "empty first column": ",source,target,sign\n" + lines(",{u},{v},{s}"),
    "any order and case": "SIGN,Note,TO,From\n" + lines("{s},n{k},{v},{u}"),
    "Gephi": "Source,Target,Type,Id,Label,timeset,Weight\n"
    + lines("{u},{v},Undirected,{k},,,{s}", ("2.0", "-1.0")),
    "Cytoscape": "SUID,interaction,source,target\n"
    + lines("{k},{s},{u},{v}", ("activates", "inhibits")),
    "pandas index": ",who,whom,how\n" + lines("{k},{u},{v},{s}"),
    "pandas without names": "0,1,2\n" + BODY,
    "R row names": '"from" "to" "sign"\n' + lines('"{k}" "{u}" "{v}" {s}'),
    "numbered rows": lines("{k},{u},{v},{s}"),
    "sign first": lines("{s},{u},{v}"),
    "sign in the middle": lines("{u} {s} {v}", ("likes", "dislikes")),
    "weight, then sign": lines("{u},{v},{k},{s}", ("+", "-")),
    "weight beside sign": "a,b,weight,sign\n" + lines("{u},{v},{k},{s}"),
    "weight beside words": "u,v,weight,type\n" + lines("{u},{v},{k},{s}", ("ally", "rival")),
    "provenance called source": "gene1,gene2,effect,source\n" + lines("{u},{v},{s},db{k}"),
    "years called from and to": "from,to,name1,name2,sign\n" + lines("199{k},200{k},{u},{v},{s}"),
    "attributes of the ends": "source_type,target_type,source_id,target_id,rating\n"
    + lines("x,y,{u},{v},{s}"),
    "ends known by their labels": "place,wer,wen,wie\n" + lines("p{k},{u},{v},{s}"),
    "the sign called y": "src,dst,x,y\n" + lines("{u},{v},-0.{k},{s}"),
    "p-values": "var1,var2,p_value,r\n" + lines("{u},{v},0.0{k},{s}", (".8", "-.6")),
    "coordinates": "from,to,lon,weight\n" + lines("{u},{v},-7{k}.5,{s}"),
    "commas in a tabbed file": "SOURCE_SUB\tTARGET_SUB\tLINK_SENTIMENT\tPROPERTIES\n"
    + lines("{u}\t{v}\t{s}\t1.0,-2.0,3.0,4.0,5.0"),
    "notes over several lines": "source,target,sign,note\n"
    + lines('{u},{v},{s},"x,\n# y\n\n""z"""'),
    "inches in a note": "source,target,sign,note\n" + lines('{u},{v},{s},a {k}" nail'),
    "Markdown": "| from | to | sign |\n|---|---|--:|\n" + lines("| {u} | {v} | {s} |"),
    "a row of dashes": "from,to,sign\n-,-,-\n" + BODY,
    "code fence": f"```csv\n{CLEAN}```\n",
    "NetworkX": lines("{u} {v} {{'weight': {s}, 'note': 'a b'}}"),
}


@pytest.mark.parametrize("content", ORDINARY.values(), ids=ORDINARY)
def test_an_ordinary_file_reads_like_a_clean_one(content):
    imported = opened(content)
    assert (edges_of(imported.graph), list(imported.graph.labels)) == (EDGES, NAMES)
    assert imported.report.warnings == ()


NUMBERED = {
    "plain": lines("{i} {j} {s}"),
    "unknown names": "wer wen wie\n" + lines("{i} {j} {s}"),
    "mixed blanks": lines("{i} {j}\t{s}\t12345678{k}0"),
    "decimal commas": lines("{i} {j} {s}", ("0,5", "-1,5")),
    "semicolons": lines("{i};{j};{s}", ("0,5", "-1,5")),
    "numbered rows": lines("{k},{i},{j},{s}"),
    "id column": "id,wer,wen,wie\n" + lines("1{k},{i},{j},{s}"),
    "time before sign": lines("{i},{j},12345678{k}0,{s}"),
    "KONECT": "% asym signed\n% 7 5 5\n" + lines("{i} {j} {s} ", ("+1", "-1")),
}


@pytest.mark.parametrize("content", NUMBERED.values(), ids=NUMBERED)
def test_numbered_nodes_are_not_mistaken_for_anything_else(content):
    imported = opened(content)
    assert (edges_of(imported.graph), imported.report.warnings) == (NUMBERED_EDGES, ())


@pytest.mark.parametrize(
    "signs",
    [
        *[("+", "-"), ("+", "−"), ("+1", "–1"), ("1e-3", "-2E2"), ("1,234.5", "(2)"), ("5%", "3-")],
        *[("Trust", "DISTRUST"), ("friend", "enemy"), ("Activation", "Repression"), ("pos", "neg")],
        *[("up-regulates", "down-regulates activity"), ("Positif", "Négatif"), ("->", "-|")],
        *[("support", "oppose"), ("1", "negative"), ("'+1", "'-1")],
    ],
)
@pytest.mark.parametrize("header", ["", "wer\twen\twie\n"])
def test_signs_may_be_numbers_symbols_or_words(signs, header):
    assert edges_of(opened(header + lines("{u}\t{v}\t{s}", signs)).graph) == EDGES


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_unicode_encodings_need_no_option(encoding):
    imported = opened(CLEAN.replace("Ada", "Zoë 李").encode(encoding))
    assert "Zoë 李" in imported.graph
    assert (imported.graph.edge_count, imported.report.warnings) == (7, ())


@pytest.mark.parametrize(
    ("name", "encoding"),
    [("Zoë Müller", "cp1252"), ("Наташа Ростова", "cp1251"), ("山田ソウタ", "cp932")],
)
def test_a_code_page_is_guessed_with_a_warning_and_can_be_chosen(name, encoding):
    content = CLEAN.replace("Ada", name).encode(encoding)
    guessed = opened(content)
    assert (guessed.graph.node_count, guessed.graph.edge_count) == (5, 7)
    assert "--encoding" in guessed.report.warnings[0]
    chosen = opened(content, encoding=encoding)
    assert name in chosen.graph
    assert chosen.report.warnings == ()


def test_rows_in_two_encodings_name_the_same_node():
    graph = opened("Zoë,Bo,1\n".encode() + "Zoë,Cy,-1\n".encode("cp1252")).graph
    assert list(graph.labels) == ["Bo", "Cy", "Zoë"]


def test_labels_stay_text():
    graph = opened("007,7,1\nNA,null,-1\n1e3,1000,1\nTRUE,7,1\n").graph
    assert set(graph.labels) == {"007", "7", "NA", "null", "1e3", "1000", "TRUE"}


@pytest.mark.parametrize(
    ("content", "labels"),
    [
        ('"Lee, Ada",Bo,1\nBo,"Cy ""C"" Do",-1\n', {"Lee, Ada", "Bo", 'Cy "C" Do'}),
        ('"Ada Lee" Bo 1\nBo "Cy \\"C\\"" -1\n', {"Ada Lee", "Bo", 'Cy "C"'}),
        ("Lee, Ada\tDo, Cy\nDo, Cy\tBo, B\n", {"Lee, Ada", "Do, Cy", "Bo, B"}),
        ("Team 1,Team 2\nTeam 2,Team 3\n", {"Team 1", "Team 2", "Team 3"}),
        ("Team 1\tTeam 2\nTeam 2\tTeam 3\n", {"Team 1", "Team 2", "Team 3"}),
        ("node1,node2\nnode2,node3\n", {"node1", "node2", "node3"}),
        ("node1,node2\nAda,Bo\n", {"Ada", "Bo"}),
        ("person,enemy\nAda,Bo\n", {"Ada", "Bo"}),
        ("a,b\nc,d\n", {"a", "b", "c", "d"}),
        ("a,b,+\nc,d,-\n", {"a", "b", "c", "d"}),
        ("a,b,trust\nc,d,distrust\n", {"a", "b", "c", "d"}),
        ("x,y,1\n1,2,1\n2,3,-1\n3,4,1\n", {"x", "y", "1", "2", "3", "4"}),
        ("#cats,#dogs,-1\n#dogs,C#,1\n# note\n", {"#cats", "#dogs", "C#"}),
        ("O'Neil,'t Hooft,1\nD'Arcy,O'Neil,-1\n", {"O'Neil", "'t Hooft", "D'Arcy"}),
        ("Zoe\u0308 A,Bo,1\nZoë\xa0A,Cy,-1\n", {"Zoë A", "Bo", "Cy"}),
        ("-1001234,55,1\n55,-1009876,-1\n", {"-1001234", "55", "-1009876"}),
    ],
)
def test_awkward_labels_are_kept_whole(content, labels):
    assert set(opened(content).graph.labels) == labels


@pytest.mark.parametrize(
    ("row", "cause", "unreadable"),
    [
        ("Zed", "a node is missing", 1),
        ("Total,,7", "a node is missing", 1),
        ("Ada,Ed", "too few cells", 1),
        ("Lee, Ada,Ed,1", "too many cells", 1),
        ('"Ada,Ed,1', "quote is opened", 1),
        ("Ada,Ed,oops", "unknown sign ('oops')", 0),
        ("Ada,Ed,", "no sign", 0),
        ("Ada,Ed,-", "no sign ('-')", 0),
        ("#Ada,Ed,1", "as a comment", 0),
    ],
)
@pytest.mark.parametrize("header", ["", "source,target,sign\n"])
@pytest.mark.parametrize("place", [0, 3, 7])
def test_a_bad_row_is_reported_with_its_line_and_harms_no_other(
    row, cause, unreadable, header, place
):
    rows = BODY.splitlines()
    rows.insert(place, row)
    imported = opened("# comment\n\n" + header + "\n".join(rows))
    (warning,) = imported.report.warnings
    assert edges_of(imported.graph) == EDGES
    assert f"line {place + 3 + bool(header)}" in warning
    if place or header:  # else it may pass for a title
        assert cause in warning
        assert imported.report.unreadable_rows == unreadable


def test_the_report_accounts_for_every_row():
    imported = opened("u,v,w\na,b,1\nb,a,2\na,b,-1\nc,c,1\nd,e,0\nf\n", conflicts="last")
    assert imported.report.counts() == {
        "rows": 6,
        "unreadable_rows": 1,
        "loops": 1,
        "neutral_rows": 1,
        "duplicates": 1,
        "conflicting_pairs": 1,
    }
    assert imported.report.outcomes == (
        *("overruled", "overruled", "negative", "loop", "no edge", "unreadable"),
    )
    assert list(imported.graph.labels) == list("abcde")


@pytest.mark.parametrize(
    ("content", "option", "choice"),
    [
        ("% sym signed\n" + lines("{u} {v} {s}", "12"), "positive", {"positive": 1, "negative": 2}),
        ("u,v,sign\n" + lines("{u},{v},{s}", "12"), "positive", {"positive": "1.0", "negative": 2}),
        (lines("{u},{v},{s}", "gr"), "sign", {"positive": "G", "negative": "r"}),
        (lines("{u},{v},{s}", ("friend", "nemesis")), "sign", {"negative": "nemesis"}),
        ("u,v,sign\n" + lines("{u},{v},{s}", ("kin", "foe")), "positive", {"positive": "kin"}),
        (
            "u,v,weight,is_enemy\n" + lines("{u},{v},{k},{s}", "01"),
            "sign",
            {"sign": "is_enemy", "positive": 0, "negative": 1},
        ),
        ("u,v,before,after\n" + lines("{u},{v},-{k},{s}"), "sign", {"sign": "AFTER"}),
        ("u,v,before,after\n" + lines("{u},{v},-{k},{s}"), "sign", {"sign": "4"}),
        (lines("{u}:{v}:{s}"), "delimiter", {"delimiter": ":"}),
    ],
)
def test_an_ambiguous_file_names_its_option(content, option, choice):
    with pytest.raises(ChoiceNeeded, match=f"--{option}") as caught:
        opened(content)
    assert caught.value.option == option
    assert edges_of(opened(content, **choice).graph) == EDGES


@pytest.mark.parametrize(
    ("content", "advice"),
    [
        (lines("{u} {v}"), "--negative-file"),
        ("Source,Target,Type,Weight\n" + lines("{u},{v},Directed,{k}"), "--midpoint"),
        (lines("{u},{v},{s}", "10"), "--positive 1 --negative 0"),
    ],
)
def test_no_negative_edge_is_a_warning(content, advice):
    with pytest.warns(ReadWarning, match="no negative edges") as caught:
        assert read(content).negative.edge_count == 0
    assert advice in Message(message_of(caught[0].message))  # as the command words it


def test_zero_can_mean_negative():
    assert edges_of(opened(lines("{u},{v},{s}", "10"), negative="0").graph) == EDGES


def test_threshold_and_midpoint():
    weights = "u,v,r\na,b,0.5\nb,c,-0.3\nc,d,0.29\nd,e,-0.1\n"
    assert edges_of(opened(weights, threshold=0.3).graph) == {("a", "b", 1), ("b", "c", -1)}
    stars = "u,v,rating\na,b,5\nb,c,1\nc,d,3\n"
    assert edges_of(opened(stars, midpoint=3).graph) == {("a", "b", 1), ("b", "c", -1)}


@pytest.mark.parametrize(
    ("content", "doubt"),
    [
        ("Ada,Bo,1\nada,Cy,-1\n", "'Ada' and 'ada' are different nodes"),
        ("1,2.0,1\n2,3.0,-1\n", "are different nodes"),
        ('"Ada,Bo,1\nBo",Cy,-1\nCy,Di,1\n', "several lines"),
        ("1.23457E+17,5,1\n5,6,-1\n", "rounded"),
        (lines("{i},{j},{s}") + "NaN,1,1\n", "'NaN' was read as one too"),
        ("label,friends,foes\nAda,3,1\nBo,4,0\nCy,5,-1\n", "share no label"),
        ("a,b,1,7\nb,a,-1,3\nb,c,1,2\n", "--time none"),
        (CLEAN + "Ada,Ed,1,7\n", "extra cells at line 9"),
        (lines("{u},{v},{s},5", ("1", "-0")), "decimal comma"),
        ("u,v,w\n" + lines("{u},{v},{s},5"), "header names 3 columns"),
        (lines("{u} X{u} {v} X{v} {s}"), "since they share labels"),
        ("wer,wen\n" + lines("{u},{v}"), "--header"),
        ("“Bo”,Ada,1\nBo,Cy,-1\n", "are different nodes"),
        ("0,1,2\n" + lines("{i},{j},{s}"), "--header"),
        ("u,v,weight,change\n" + lines("{u},{v},{k},{s}.{k}"), "only column with negative"),
    ],
)
def test_a_doubtful_reading_is_never_silent(content, doubt):
    assert any(doubt in warning for warning in opened(content).report.warnings)


def test_two_kinds_of_node_in_konect_stay_apart():
    graph = opened("% bip signed\n1 1 1\n1 2 -1\n").graph
    assert edges_of(graph) == {("column 1", "row 1", 1), ("column 2", "row 1", -1)}


def test_header_can_be_forced_either_way():
    assert opened("Ada,Bo\nCy,Di\n", header=True).graph.node_count == 2
    assert opened("from,to\nCy,Di\n", header=False).graph.node_count == 4
    assert opened("Ada,Bo\nCy,Di\n", source="Bo", target="Ada").graph.node_count == 2


@pytest.mark.parametrize("rule", ["both", "latest", "first", "last", "negative"])
@pytest.mark.parametrize("seed", range(5))
def test_conflict_rules_follow_their_definitions(rule, seed):
    rng = random.Random(seed)
    rows = [(*rng.sample("abcdef", 2), rng.choice([1, -1]), rng.randrange(4)) for _ in range(40)]
    by_pair = {}
    for place, (u, v, sign, time) in enumerate(rows):
        by_pair.setdefault(tuple(sorted((u, v))), []).append((time, place, sign))
    choose = {
        "both": lambda given: {sign for *_, sign in given},
        "latest": lambda given: {max(given)[2]},
        "first": lambda given: {given[0][2]},
        "last": lambda given: {given[-1][2]},
        "negative": lambda given: {min(sign for *_, sign in given)},
    }[rule]
    text = "u,v,sign,time\n" + "".join(",".join(map(str, row)) + "\n" for row in rows)
    expected = {(*pair, sign) for pair, given in by_pair.items() for sign in choose(given)}
    assert edges_of(opened(text, conflicts=rule).graph) == expected


def dated(later, earlier, other=""):
    return f"u;v;sign;date\na;b;-1;{later}\nb;a;1;{earlier}\nb;c;1;{other or earlier}\n"


@pytest.mark.parametrize(
    "times",
    [
        ("10", "9"),
        ("1289241911,7", "1289241911,5"),
        ("2024-02-01", "2024-01-02"),
        ("2024-01-01T10:00:00-05:00", "2024-01-01 12:00:00Z"),
        ("01.02.2024", "02.01.2024"),
        ("01/02/2024", "02/01/2024", "25/01/2024"),
        ("02/01/2024", "01/02/2024", "01/25/2024"),
        ("1/1/24 1:00 PM", "1/1/24 2:00 AM"),
        ("1/1/01", "1/1/99"),
        ("3 Apr 2024", "March 9, 2024"),
        ("45400", "2024-01-01"),
        ("1620-05-01", "1619-12-31"),
    ],
)
def test_the_latest_time_wins_by_default(times):
    imported = opened(dated(*times))
    assert edges_of(imported.graph) == {("a", "b", -1), ("b", "c", 1)}
    assert (imported.report.conflicts, imported.report.warnings) == ("latest", ())


def test_a_time_may_come_first_or_in_two_columns():
    stamped = opened(lines("16000000{k}0,{i},{j},{s}") + "1600000000,1,2,-1\n")
    assert edges_of(stamped.graph) == NUMBERED_EDGES
    split = opened("a b -1 2024-01-01 10:00\nb a 1 2024-01-01 9:00\n")
    assert edges_of(split.graph) == {("a", "b", -1)}


def test_day_or_month_first_is_asked_only_when_it_decides_a_sign():
    content = dated("01/02/2024", "02/01/2024")
    with pytest.raises(ChoiceNeeded, match=r"'01/02/2024' at line 2.*--dates"):
        opened(content)
    assert ("a", "b", -1) in edges_of(opened(content, dates="day-first").graph)
    assert ("a", "b", 1) in edges_of(opened(content, dates="month-first").graph)


def test_a_missing_time_counts_as_the_earliest_and_is_reported():
    imported = opened(dated("2024-01-01", "soon", "2024-01-01"))
    assert ("a", "b", -1) in edges_of(imported.graph)
    assert "line 3" in imported.report.warnings[0]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"conflicts": "latest"}, "needs times"),
        ({"conflicts": "newest"}, "must be one of"),
        ({"sign": "mood"}, "no column 'mood'.*'source', 'target' and 'sign'"),
        ({"source": 4}, "numbers 1 to 3"),
        ({"source": 1, "target": "source"}, "two roles"),
        ({"positive": "x", "negative": "x"}, "cannot be both"),
        ({"positive": "yes"}, "does not hold 'yes'"),
        ({"threshold": -1}, "cannot be negative"),
        ({"delimiter": "ab"}, "one punctuation mark"),
        ({"encoding": "klingon"}, "no encoding 'klingon'"),
        ({"colour": "red"}, "no option 'colour'"),
    ],
)
def test_a_wrong_option_is_explained(options, message):
    with pytest.raises(PncoreError, match=message):
        read(CLEAN, **options)


def test_the_order_of_the_rows_does_not_matter():
    assert read(lines("{v},{u},{s}", rows=ROWS[::-1])).fingerprint == read(CLEAN).fingerprint
