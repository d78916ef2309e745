import csv

import numpy as np
import pandas as pd
import pytest

import pncore
from pncore.analysis.timeline.frames import frames_of
from pncore.io.profiles.layout import matrix_of_block
from pncore.scores import similarity
from tests.support.profiles import naive_agreement, scored_pairs, votes


@pytest.fixture(params=["one block", "many blocks"])
def blocks(request, monkeypatch):
    if request.param == "many blocks":
        monkeypatch.setattr(similarity, "_BLOCK_NODES", 7)
        monkeypatch.setattr(similarity, "_BLOCK_CELLS", 100)


def measurements(kind, missing):
    rng = np.random.default_rng(3)
    values = rng.normal(size=(70, 25))
    if kind == "ties":  # many profiles are constant on the items of some pair
        values = (rng.random(values.shape) < 0.15) * 0.1 + 0.2
    elif kind == "outliers":
        values[:, 0] *= 1e7
    elif kind == "far from zero":
        values += 1e5
    values[5] = 0.1
    values[rng.random(values.shape) < missing] = np.nan
    values[9] = np.nan
    return values


@pytest.mark.parametrize("method", ["pearson", "spearman"])
@pytest.mark.parametrize("missing", [0, 0.1, 0.6])
@pytest.mark.parametrize("kind", ["normal", "ties", "outliers", "far from zero"])
def test_correlations_are_those_of_pandas(blocks, kind, missing, method):
    values = measurements(kind, missing)
    found = similarity.similarities(matrix_of_block(values), method, 4)
    ours = np.full((70, 70), np.nan)
    ours[found.source, found.target] = found.score
    upper = np.triu_indices(70, 1)
    theirs = pd.DataFrame(values.T).corr(method, min_periods=4).to_numpy()
    np.testing.assert_allclose(ours[upper], theirs[upper], rtol=0, atol=1e-9)
    there = (~np.isnan(values)).astype(int)
    shared = there @ there.T
    assert (found.shared == shared[found.source, found.target]).all()
    assert found.too_few == np.count_nonzero(shared[upper] < 4)


@pytest.mark.parametrize("min_shared", [1, 25])
def test_agreement_is_lijpharts_index(blocks, min_shared):
    graph = pncore.read(votes(), min_shared=min_shared)
    assert scored_pairs(graph) == pytest.approx(naive_agreement(votes(), min_shared), abs=1e-12)


def test_other_answers_agree_only_with_themselves(blocks):
    answers = ["often", "rarely", "never", "yes", "abstain", ""]
    table = votes().apply(lambda c: np.random.default_rng(int(c.name[3:])).choice(answers, 12))
    graph = pncore.read(table.to_csv(), similarity="agreement", profiles="rows")
    assert scored_pairs(graph) == pytest.approx(naive_agreement(table))


def test_the_united_nations_give_the_reference_values(data_dir):
    with (data_dir.parent / "reference/scores.csv").open(encoding="utf-8") as file:
        rows = [row for row in csv.DictReader(file) if "--similarity" in row["options"]]
    assert rows
    for row in rows:
        words = row["options"].split()
        given = dict(zip(words[::2], words[1::2], strict=True))
        options = {name: float(given[f"--{name}-at"]) for name in ("friend", "foe")}
        options = {f"{name}_at": cutoff for name, cutoff in options.items()}
        source = data_dir / row["file"]
        whole = pncore.read(source, similarity=given["--similarity"], **options)
        graphs = [whole]
        if row["years"]:
            first, last = map(int, row["years"].split("-"))
            table = pd.read_csv(source).query("@first <= year <= @last")
            frames = frames_of(whole, "year", last - first + 1)
            graphs = [pncore.read(table, **options), frames.graph(frames.index(last))]
        for graph in graphs:
            counts = graph.positive.edge_count, graph.negative.edge_count
            assert counts == (int(row["positive_edges"]), int(row["negative_edges"]))
        sizes = [int(size) for size in row["core_sizes"].split()]
        result = pncore.solve(graphs[0], int(row["p"]), int(row["n"]), "exact", cores=len(sizes))
        assert [core.size for core in result.cores] == sizes
