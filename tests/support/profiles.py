"""Seeded tables of votes and measurements, and their similarities pair by pair."""

from itertools import combinations

import numpy as np
import pandas as pd

from pncore.metadata.annotated import scores_of

NAMES = [first + last for first in ("Al", "Be", "Ci") for last in ("ma", "no", "ra", "to")]
PARTIES = ["red", "blue", "green"] * 4


def votes(items=30, seed=1):
    """A row for each member, and a column for each bill."""
    rng = np.random.default_rng(seed)
    cells = rng.choice(["yes", "no", "abstain", ""], (len(NAMES), items), p=[0.45, 0.35, 0.1, 0.1])
    return pd.DataFrame(cells, NAMES, [f"HR {bill + 1}" for bill in range(items)])


def long_votes(table):
    rows = table.rename_axis("member").reset_index()
    return rows.melt("member", var_name="bill", value_name="vote")


def spelled(table, **words):
    """The table with other words for its votes. `absent` stands for the blanks."""
    words[""] = words.pop("absent", "")
    return table.apply(lambda column: column.map(lambda cell: words.get(cell, cell)))


def returns(days=30, seed=1):
    """A row for each day, and a column for each stock."""
    rng = np.random.default_rng(seed)
    values = rng.normal(size=(days, len(NAMES))).round(3)
    values[rng.random(values.shape) < 0.1] = np.nan
    dates = pd.date_range("2020-01-15", periods=days, freq="14D", name="date")
    return pd.DataFrame(values, dates, NAMES)


def naive_agreement(table, min_shared=10):
    """Lijphart's index for each two rows."""
    scores = {}
    for u, v in combinations(sorted(table.index), 2):
        both = [{a, b} for a, b in zip(table.loc[u], table.loc[v], strict=True) if a and b]
        halves = ({"abstain", "yes"}, {"abstain", "no"})
        if len(both) >= min_shared:
            scores[u, v] = np.mean([1 if len(two) == 1 else (two in halves) / 2 for two in both])
    return scores


def correlations(table, method, min_shared=10):
    """What pandas gives for each two columns."""
    matrix = table.corr(method, min_periods=min_shared)
    pairs = combinations(sorted(table.columns), 2)
    return {(u, v): matrix.loc[u, v] for u, v in pairs if not np.isnan(matrix.loc[u, v])}


def scored_pairs(graph):
    scores, names = scores_of(graph), graph.names
    rows = zip(names[scores.source], names[scores.target], scores.value, strict=True)
    return {(min(u, v), max(u, v)): score for u, v, score in rows}
