"""Tables whose rows could be given to the wrong nodes, and labels that are accidents."""

import pytest

from pncore.common.messages import Message, message_of
from pncore.io import ChoiceNeeded, ReadOptions, load
from tests.support.networks import edges_of, opened

FROM_1 = "source,target,sign\n1,2,1\n2,3,1\n3,4,-1\n"
FROM_0 = "source,target,sign\n0,1,1\n1,2,1\n2,3,-1\n"
MATRIX = "0 1 1 -1\n1 0 1 -1\n1 1 0 0\n-1 -1 0 0\n"
CODES = "source,target,sign\nV1,V2,1\nV2,V3,1\nV3,V4,-1\n"
NAMES = ["Ivo", "Jas", "Kit", "Lux"]
FULL = ["Ivo Marsh", "Jas Thorn", "Kit Arden", "Lux Bell"]


def joined(edges, nodes, **options):
    return load(edges, ReadOptions(**options), nodes=nodes)


def names(imported):
    return imported.annotated.names.tolist()


def rows(template, header="", names=NAMES):
    cells = [
        template.format(name=name, i=i, j=i + 1, mixed=(3, 4, 1, 2)[i])
        for i, name in enumerate(names)
    ]
    return "\n".join([header, *cells] if header else cells) + "\n"


@pytest.mark.parametrize(
    ("edges", "nodes"),
    [
        (FROM_1, rows('"{j}","{name}"', '"","name"')),
        (FROM_1, rows('"{j}","{name}"', '"","x"')),
        (FROM_1, rows('"{j}" "{name}"', '"x"')),
        (FROM_0, rows("{i},{name}", ",0")),
        (FROM_1, rows("{i},{j},{name}", ",id,name")),
        (FROM_0, rows("{j},{i},{name}", ",id,name")),
        (FROM_1, rows("{mixed},{name},{j}", "rank,name,StudentID")),
        (FROM_1, rows("{j},{name}", "id,student")),
        (FROM_1, rows("{j},{name}", "id,name") + "5,Total\n"),
        (FROM_1, rows("{j},P{j},{name}", "id,name,label")),
        (FROM_1, rows("{j},{name},7", "id,name,age") + "Total,,28\n"),
        (FROM_1, rows("{name},{j},7", "name,id,age") + "Grand total,,28\nMean,,7\n"),
        ("Ivo,Jas,1\nKit,Lux,-1\n", rows("{name},7", "name,age") + "TOTAL:,28\n"),
    ],
)
def test_an_evident_join_needs_no_warning(edges, nodes):
    imported = joined(edges, nodes)
    assert (names(imported), imported.report.warnings) == (NAMES, ())


@pytest.mark.parametrize(
    ("edges", "nodes", "cause"),
    [
        (MATRIX, rows("{name}"), "row order"),
        (MATRIX, rows("{name}", "Name"), "row order"),
        (FROM_0, rows("{name},red"), "row order"),
        (CODES, rows("{name},red", "name,team"), "row order"),
        (FROM_1, rows("{name},7", "name,age") + "Total,28\n", "row order"),
        (FROM_1, '["Ivo", "Jas", "Kit", "Lux"]\n', "row order"),
        (FROM_1, rows("{name},{mixed}", "name,rank"), "'rank'"),
        (FROM_1, "team_id,name\n2,Ivo\n1,Jas\n2,Kit\n1,Lux\n", "'team_id'"),
        (MATRIX, rows("{name}", "Kloster"), "'Kloster' was taken for a title"),
        (MATRIX, rows("{name},{mixed}", "name,locker"), "'locker'"),
        (MATRIX, rows("{name},{mixed}"), "'column 2'"),
        (FROM_1, "name,table\nIvo,1\nJas,2\nKit,1\nLux,2\n", "'table'"),
        (FROM_0, rows("{j},{name}", "id,name"), "counts from 1"),
        (FROM_0, rows('"{j}","{name}"', '"","name"'), "counts from 1"),
        (FROM_1, rows("{i},{name}", ",name"), "counts from 0"),
        (MATRIX, rows("{i},{name}", "id,name"), "counts from 0"),
        (FROM_0, rows("{j},{name},7", "id,name,age") + "Total,,28\n", "counts from 1"),
    ],
)
def test_a_join_by_counting_gives_the_names_and_warns(edges, nodes, cause):
    imported = joined(edges, nodes)
    assert names(imported) == NAMES
    (warning,) = imported.report.warnings
    assert cause in warning
    for advice in Message(warning).advice:
        assert warning not in joined(edges, nodes, **advice).report.warnings


@pytest.mark.parametrize(
    "nodes", [rows("{name}", "", FULL), rows("{name}", "name", FULL), rows("{j} {name}", "", FULL)]
)
def test_names_with_spaces_stay_whole(nodes):
    assert names(joined(FROM_1, nodes)) == FULL


@pytest.mark.parametrize(
    ("edges", "nodes"),
    [
        (FROM_1, rows("{name},{mixed}", "name,locker")),
        (FROM_0, rows("{j},{name}", "id,name") + "5,Moe\n"),
        (MATRIX, rows("{name},{mixed}", "name,id")),
    ],
)
def test_a_join_that_stays_as_it_was_advises_the_other(edges, nodes):
    imported = joined(edges, nodes)
    assert names(imported)[:4] != NAMES
    advice = Message(imported.report.warnings[0]).advice[0]
    assert names(joined(edges, nodes, **advice))[:4] == NAMES


@pytest.mark.parametrize(
    ("nodes", "options"),
    [
        (rows("{name}") + "Moe\nNia\n", {}),
        (rows("10{j},{name}", "id,name"), {}),
        (rows("{name}"), {"node_id": 1}),
    ],
)
def test_where_row_order_is_only_possible_it_is_asked(nodes, options):
    with pytest.raises(ChoiceNeeded) as asked:
        joined(FROM_1, nodes, **options)
    (advice,) = message_of(asked.value).advice
    assert names(joined(FROM_1, nodes, **advice))[:4] == NAMES


def test_a_node_called_total_keeps_its_row():
    imported = joined("Total,Shell,1\nShell,Eni,-1\n", "firm,land\nEni,IT\nShell,GB\nTotal,FR\n")
    assert imported.attributes.columns["land"].tolist() == ["IT", "GB", "FR"]
    assert names(joined(FROM_1, "name,id\nIvo,1\nJas,2\nKit,3\nTotal,4\n"))[3] == "Total"


def test_words_that_may_be_names_are_offered():
    imported = joined(FROM_1, rows("{j},{name}", "id,wer"))
    (warning,) = imported.report.warnings
    assert (names(imported), Message(warning).advice) == (list("1234"), ({"display_name": "wer"},))


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("1,2.0,1\n2,3.0,-1\n", {("1", "2", 1), ("2", "3", -1)}),
        (
            "Ada,Bo,1\nada,Cy,-1\nAda,Di,1\n",
            {("Ada", "Bo", 1), ("Ada", "Cy", -1), ("Ada", "Di", 1)},
        ),
        ("Ada,NA,1\nNA,Bo,1\nAda,Bo,-1\nNA,NA,1\n", {("Ada", "Bo", -1)}),
        ("Ada,Bo,1\nBo,unknown,-1\nnull,Ada,1\n", {("Ada", "Bo", 1)}),
        ("u,v,sign\n1,2,1\n2,-9,-1\n3,-9,1\n", {("1", "2", 1)}),
    ],
)
def test_the_advice_on_odd_labels_mends_them(content, expected):
    advice = Message(opened(content).report.warnings[0]).advice[0]
    mended = opened(content, **advice)
    assert edges_of(mended.graph) == expected
    assert not any("nodes" in warning for warning in mended.report.warnings)
