"""Tables of votes and measurements: similarities beside pandas, memory, and the first drawing."""

import time
from collections.abc import Iterator
from functools import partial

import numpy as np
import pandas as pd
from playwright.sync_api import expect

import pncore
from benchmarks.harness import (
    data_file,
    duration,
    in_fresh_process,
    peak_memory,
    print_table,
    timed,
)
from pncore.metadata.annotated import scores_of
from pncore.scores.profiles import MOST_NODES
from tests.support.driver import Dashboard, chromium, serving

ITEMS, MISSING = 1000, 0.1
# pandas takes minutes for Spearman's correlation of 2,000 nodes.
NODES = {"pearson": 2000, "spearman": 300}

Row = tuple[object, ...]


def main() -> None:
    print_table(
        f"Correlations over {ITEMS:,} items, {MISSING:.0%} missing",
        ("Method", "Nodes", "DataFrame.corr", "Scores", "Speed", "read", "Speed", "Difference"),
        map(_beside_pandas, NODES),
    )
    print_table(
        f"{MOST_NODES:,} nodes over {ITEMS:,} items, from a DataFrame to the graph",
        ("Similarity", "Edges", "Time", "Peak memory"),
        (in_fresh_process(_at_the_limit, similarity) for similarity in ("pearson", "agreement")),
    )
    print_table("The United Nations' votes in the browser", ("From", "Time"), _in_the_browser())


def _measurements(nodes: int) -> pd.DataFrame:
    rng = np.random.default_rng(0)
    values = rng.normal(size=(ITEMS, nodes))
    values[rng.random(values.shape) < MISSING] = np.nan
    return pd.DataFrame(values)


def _beside_pandas(method: str) -> Row:
    """`read` also recognises the table, chooses the cut-offs and builds the graph."""
    table = _measurements(NODES[method])
    read = partial(pncore.read, table, similarity=method, profiles="columns")
    graph, whole = timed(read, 3)
    scores = scores_of(graph)
    assert scores is not None
    assert scores.profiles is not None
    _, ours = timed(scores.profiles.pairs, 3)
    matrix, theirs = timed(lambda: table.corr(method).to_numpy())
    difference = np.abs(matrix[scores.source, scores.target] - scores.value).max()
    times = (cell for took in (ours, whole) for cell in (duration(took), f"{theirs / took:.1f}×"))
    return method, NODES[method], duration(theirs), *times, f"{difference:.0e}"


def _at_the_limit(similarity: str) -> Row:
    table, codes = _measurements(MOST_NODES), None
    if similarity == "agreement":
        table, codes = table.round().clip(-1, 1), "signs"
    read = partial(pncore.read, table, similarity=similarity, profiles="columns", vote_codes=codes)
    (graph, seconds), megabytes = peak_memory(lambda: timed(read))
    return similarity, graph.edge_count, duration(seconds), f"{megabytes:,.0f} MB"


def _in_the_browser() -> Iterator[Row]:
    path = data_file("un-votes.csv.gz")
    with chromium() as browser, serving() as server:
        app = Dashboard(browser.new_context(), server)
        app.open()
        started = time.perf_counter()
        app.upload(path, settle=False)
        expect(app.figure("nodes in all")).to_contain_text("200")
        p, n = (app.parameters[name][0] for name in "pn")
        expect(app.viewer).to_have_attribute("data-painted", f"refine {p} {n}")
        yield "choosing the file to Refine's drawing", duration(time.perf_counter() - started)
