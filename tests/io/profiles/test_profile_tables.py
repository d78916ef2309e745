import io
import json

import numpy as np
import pandas as pd
import pytest

import pncore
from pncore.cli import main
from pncore.errors import PncoreError
from pncore.io import ChoiceNeeded, ReadOptions, load
from pncore.io.profiles import questions
from pncore.scores.profiles import MOST_NODES
from tests.support.profiles import (
    NAMES,
    PARTIES,
    correlations,
    long_votes,
    naive_agreement,
    returns,
    scored_pairs,
    spelled,
    votes,
)

WIDE, LONG, RETURNS = votes(), long_votes(votes()), returns()
TITLES = [f"{a} {b}" for a in ["tax", "farm", "road", "water", "school", "army"] for b in "ABCDE"]
VOTEVIEW = {"yes": 1, "no": 6, "abstain": 7, "absent": 9}


def text(table, **details):
    return table.to_csv(index=False, **details)


def opened(data, **options):
    return load(data, ReadOptions(**options))


VOTES = {
    "wide": WIDE.to_csv(),
    "wide, turned": WIDE.T.to_csv(),
    "wide, as R writes it": WIDE.to_csv(index_label=False),
    "wide, under a title": "Votes of 2020\n" + WIDE.to_csv(sep="\t"),
    "wide, numbered bills": WIDE.set_axis(range(1, 31), axis=1).rename_axis("name").to_csv(),
    "wide, motions": WIDE.set_axis(TITLES, axis=1).T.rename_axis("motion").to_csv(),
    "wide, dated rows": text(WIDE.T.assign(date=RETURNS.index, title=TITLES)),
    "wide, with ids": text(WIDE.rename_axis("name").reset_index().assign(id=range(101, 113))),
    "yea and nay": spelled(WIDE, yes="Yea", no="NAY", abstain="Present", absent="Not Voting"),
    "aye and against": spelled(WIDE, yes="aye", no="Against", absent="ABSENT").to_csv(sep=";"),
    "for": spelled(WIDE, yes="FOR", no="against", abstain="Abstention", absent="NA").to_csv(),
    "long": text(LONG),
    "long, in another order": text(LONG[["vote", "bill", "member"]].sample(frac=1, random_state=1)),
    "long, without absences": text(LONG[LONG.vote != ""]),
    "long, with an index": LONG.to_csv(),
    "long, with titles and years": text(
        LONG.assign(bill=np.repeat(TITLES, 12), year=np.repeat([2000, 2001], 180)).set_axis(
            ["name", "title", "vote", "year"], axis=1
        )
    ),
    "Voteview": text(
        pd.DataFrame(
            {
                "congress": np.repeat([116, 117], 180),
                "chamber": "Senate",
                "rollnumber": np.repeat([*range(1, 16)] * 2, 12),
                "icpsr": [*range(500, 512)] * 30,
                "cast_code": spelled(LONG, **VOTEVIEW).vote,
                "name": LONG.member,
            }
        )
    ),
    "wide DataFrame": WIDE,
    "long DataFrame": LONG,
    "categories": LONG.astype("category"),
    "Parquet": LONG.to_parquet(),
    "JSON": LONG.to_json(orient="records").encode(),
    "JSON, wide": WIDE.rename_axis("name").reset_index().to_json(orient="records").encode(),
}


@pytest.mark.parametrize("data", VOTES.values(), ids=VOTES)
def test_a_table_of_votes_opens_with_no_option(data):
    imported = opened(data)
    assert scored_pairs(imported.annotated) == pytest.approx(naive_agreement(WIDE))
    assert imported.report.warnings == ()
    assert "A table of votes" in imported.report.notes[0]


@pytest.mark.parametrize("data", [WIDE.to_csv(header=False), text(LONG, header=False)])
def test_a_table_that_does_not_show_its_nodes_warns_of_the_guess(data):
    imported = opened(data)
    assert scored_pairs(imported.annotated) == pytest.approx(naive_agreement(WIDE))
    (warning,) = imported.report.warnings
    assert opened(data, **warning.advice[0]).graph.node_count == 30


@pytest.mark.parametrize(
    "data",
    [
        WIDE.assign(party=PARTIES).to_csv(),
        pd.concat([pd.DataFrame([PARTIES], ["party"], NAMES), WIDE.T]).to_csv(),
        text(LONG.assign(party=PARTIES * 30, important=np.repeat(["yes", "no"] * 15, 12))),
    ],
    ids=["a column", "a row", "a long table"],
)
def test_what_describes_a_node_becomes_an_attribute(data):
    imported = opened(data)
    assert {name: list(c) for name, c in imported.attributes.columns.items()} == {"party": PARTIES}
    assert scored_pairs(imported.annotated) == pytest.approx(naive_agreement(WIDE))


@pytest.mark.parametrize("table", [WIDE.to_csv, lambda: text(LONG)], ids=["wide", "long"])
@pytest.mark.parametrize("options", [{}, {"similarity": "agreement"}])
def test_numeric_votes_are_asked_about(table, options):
    data = spelled(pd.read_csv(io.StringIO(table()), dtype=str, keep_default_na=False), **VOTEVIEW)
    with pytest.raises(ChoiceNeeded, match="1, 6, 7 and 9") as caught:
        opened(text(data), **options)
    assert caught.value.option == "vote_codes"
    for codes in ("voteview", "yes=1 no=6 abstain=7"):
        graph = opened(text(data), vote_codes=codes).annotated
        assert scored_pairs(graph) == pytest.approx(naive_agreement(WIDE))


def test_unusual_words_are_read_as_they_are_listed():
    data = spelled(WIDE, yes="Pro", no="Kontra").to_csv()
    listed = {"vote_codes": "yes=pro no=kontra abstain=abstain"}
    for options in (listed, {"positive": "Pro", "negative": "Kontra", "similarity": "agreement"}):
        assert scored_pairs(opened(data, **options).annotated) == pytest.approx(
            naive_agreement(WIDE)
        )


def test_signs_as_votes_are_read_with_a_warning():
    data = spelled(WIDE, yes=1, no=-1, abstain=0).to_csv()
    imported = opened(data, similarity="agreement")
    assert scored_pairs(imported.annotated) == pytest.approx(naive_agreement(WIDE))
    assert "0 as an abstention" in imported.report.warnings[0]


def test_an_unknown_vote_is_no_value_and_is_reported():
    table = WIDE.copy()
    table.iloc[2, 3] = "yse"
    imported = opened(table.to_csv())
    assert "'yse'): line 4" in imported.report.warnings[0]
    assert scored_pairs(imported.annotated) == pytest.approx(
        naive_agreement(table.replace("yse", ""))
    )


def test_of_two_votes_on_one_item_the_last_counts():
    again = pd.DataFrame([["Alma", "HR 1", "abstain"]], columns=LONG.columns)
    imported, table = opened(text(pd.concat([LONG, again]))), WIDE.copy()
    table.iloc[0, 0] = "abstain"
    assert scored_pairs(imported.annotated) == pytest.approx(naive_agreement(table))
    assert "in 1 row, and the last counts" in imported.report.warnings[0]


UNDATED = RETURNS.reset_index(drop=True)
MEASUREMENTS = {
    "dated rows": (RETURNS.to_csv(), {}),
    "dated columns": (RETURNS.T.assign(sector=PARTIES).to_csv(), {}),
    "decimal commas": (RETURNS.to_csv(sep=";", decimal=","), {}),
    "months": (RETURNS.set_axis(pd.period_range("2000-01", periods=30, freq="M")).to_csv(), {}),
    "counted days": (UNDATED.rename_axis("day").to_csv(), {}),
    "long": (text(RETURNS.reset_index().melt("date", var_name="ticker", value_name="return")), {}),
    "DataFrame": (RETURNS, {}),
    "Parquet": (RETURNS.to_parquet(), {}),
    "no labels": (text(UNDATED), {"profiles": "columns"}),
    "a column of ids": (UNDATED.rename_axis("id").to_csv(), {"profiles": "columns"}),
    "an unnamed index": (UNDATED.to_csv(), {"profiles": "columns"}),
    "undated DataFrame": (UNDATED, {"profiles": "columns"}),
    "samples": (UNDATED.T.add_prefix("S").assign(kind=PARTIES).to_csv(), {"profiles": "rows"}),
}


@pytest.mark.parametrize(("data", "where"), MEASUREMENTS.values(), ids=MEASUREMENTS)
def test_of_measurements_just_what_is_open_is_asked(data, where):
    with pytest.raises(questions.ProfileQuestion) as caught:
        opened(data)
    readings = caught.value.readings
    assert len(readings) == (4 if where else 2)
    assert ("--profiles" in str(caught.value)) == bool(where)
    for method in ("pearson", "spearman"):
        expected = correlations(RETURNS, method)
        (reading,) = (one for one in readings if one.options == {"similarity": method, **where})
        assert scored_pairs(opened(data, **reading.options).annotated) == pytest.approx(expected)
        assert reading.extreme_pairs()[0][2] == pytest.approx(max(expected.values()))


def test_an_array_holds_profiles_if_it_is_asked_to():
    graph = pncore.read(RETURNS.to_numpy(), similarity="pearson", profiles="columns")
    expected = correlations(RETURNS.set_axis(list(map(str, range(12))), axis=1), "pearson")
    assert scored_pairs(graph) == pytest.approx(expected)


def test_a_long_table_with_odd_names_is_read_by_its_options():
    table = RETURNS.reset_index().melt("date").set_axis(["x", "y", "z"], axis=1)
    graph = pncore.read(text(table), who="y", item=1, value="z", similarity="spearman")
    assert scored_pairs(graph) == pytest.approx(correlations(RETURNS, "spearman"))


def test_constant_profiles_and_pairs_with_few_shared_items_are_counted(tmp_path, capsys):
    table = RETURNS.assign(Flat=2.5, Rare=[1.0, 2.0, 4.0, *[np.nan] * 27])
    table.to_csv(path := tmp_path / "returns.csv")
    assert main(["info", str(path), "--similarity", "pearson", "--json"]) == 0
    said = json.loads(capsys.readouterr().out)
    assert (said["nodes"], said["scored_pairs"]) == (14, 66)
    assert (said["constant_profiles"], said["pairs_with_too_few_shared"]) == (1, 13)
    assert said["foe_at"] < 0 < said["friend_at"]


@pytest.mark.parametrize(("items", "least"), [(3, 2), (8, 4), (19, 10), (30, 10)])
def test_few_items_need_only_half_of_them_shared(items, least):
    assert opened(votes(items).to_csv()).scores.profiles.least_shared == least


def test_too_many_nodes_are_refused_with_the_other_orientation():
    table = pd.DataFrame(np.random.default_rng(1).random((MOST_NODES + 1, 12)), columns=NAMES)
    with pytest.raises(ChoiceNeeded, match=r"limit is 5,000 nodes.*--profiles columns"):
        opened(table, similarity="pearson", profiles="rows")
    with pytest.raises(questions.ProfileQuestion) as caught:
        opened(table)
    assert {reading.options["profiles"] for reading in caught.value.readings} == {"columns"}


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"similarity": "cosine"}, "must be one of agreement"),
        ({"min_shared": 0}, "whole number from 1"),
        ({"vote_codes": "yes=1 no=1"}, "one meaning"),
        ({"who": "nobody"}, "no column 'nobody'"),
        ({"who": 1, "item": 1}, "a column each"),
        ({"similarity": "agreement"}, "more than 50 different values"),
    ],
)
def test_a_wrong_option_names_its_cause(options, cause):
    with pytest.raises(PncoreError, match=cause):
        opened(RETURNS.to_csv(), **options)


RANDOM = np.random.default_rng(1)
U, V = RANDOM.choice(NAMES, (2, 60))
IDS, SIGNS = RANDOM.integers(1, 20, (3, 60)), RANDOM.choice([1, -1], 60)
FRACTIONS, SIDES = RANDOM.normal(size=(3, 60)).round(3), RANDOM.choice(["for", "against"], 60)
YEARS = RANDOM.choice([2000, 2001, 2002], 60)
EDGES = {
    "nodes called a and y": {"source": list("aya"), "target": list("ynn"), "sign": [1, 1, -1]},
    "votes on people": {"member": U, "about": V, "vote": SIDES, "year": YEARS},
    "numbered voters": {"user": IDS[0], "author": IDS[1], "vote": SIDES, "year": YEARS},
    "numbered friends": {"user": IDS[0], "friend": IDS[1], "x": SIDES, "year": YEARS}
    | {"verified": RANDOM.choice(["yes", "no"], 60)},
    "trade by year": {"country": U, "partner": V, "year": YEARS, "value": FRACTIONS[0]},
    "a few stances": {"person": U, "topic": RANDOM.choice(TITLES, 60), "stance": SIDES},
    "statistics": {"mirna": TITLES * 2, "gene": V, "corr": FRACTIONS[0], "p": abs(FRACTIONS[1])},
    "ids first": {"id": [f"e{i}" for i in range(60)], "buyer": IDS[0], "seller": IDS[1]}
    | {"amount": SIGNS, "fee": IDS[2]},
    "signs between members and bills": spelled(LONG, yes=1, no=-1, abstain=1, absent=1),
}


@pytest.mark.parametrize("columns", EDGES.values(), ids=EDGES)
def test_a_list_of_edges_stays_one(columns):
    table = pd.DataFrame(columns)
    expected = opened(text(table), format="edges").graph.fingerprint
    assert opened(text(table)).graph.fingerprint == opened(table).graph.fingerprint == expected


def test_a_matrix_stays_one():
    matrix = RETURNS.corr()
    for data in (matrix, matrix.to_csv(), text(matrix), text(matrix, header=False)):
        assert opened(data).report.format == "matrix"
