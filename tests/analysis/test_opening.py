"""If foes remove a tenth of the p-core and leave a core at some setting, they do at the opening."""

import random
from itertools import combinations, product

import pytest

from pncore import PncoreError, read, solve
from pncore.analysis.sweeps.opening import telling_setting
from pncore.graph import SignedGraph
from pncore.measures import coreness
from tests.support.graphs import random_graph


def is_telling(graph, p, n, algorithm):
    core = solve(graph, p, n, algorithm)
    return 0 < core.size <= 0.9 * core.p_core.sum()


def check(graph, algorithm):
    """Return whether the opening is telling. If it is not, no other setting may be."""
    found = telling_setting(graph, 5, 5)
    assert is_telling(graph, found.p, found.n, algorithm) == found.is_telling
    assert found.reason.startswith("Chosen") == found.is_telling
    if not found.is_telling and graph.negative.edge_count:
        most = coreness(graph.positive).max(), graph.negative.degrees().max()
        settings = product(*(range(1, top + 1) for top in most))
        assert [one for one in settings if is_telling(graph, *one, algorithm)] == []
    return found.is_telling


def test_on_random_networks():
    rng, outcomes = random.Random(0), []
    for seed in range(30):
        densities = rng.choice([0.1, 0.2, 0.4, 0.7]), rng.choice([0.005, 0.02, 0.1, 0.4])
        outcomes.append(check(random_graph(seed, rng.randint(6, 18), *densities), "refine"))
    assert 10 < sum(outcomes) < len(outcomes)


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_on_every_real_network_that_reads(data_dir):
    outcomes = []
    for path in sorted([*data_dir.iterdir(), *data_dir.parent.glob("formats/*")]):
        try:
            graph = read(path)
        except PncoreError:
            continue
        outcomes.append(check(graph, "refine"))
    assert sum(outcomes) >= 4


def test_both_rules_bite_in_a_dense_network():
    # A clique of 20 with some feuds, and ten hangers-on who have seven friends each.
    friends = [*combinations(range(20), 2), *product(range(20, 30), range(7))]
    foes = [(v, v + 1) for v in range(0, 12, 2)]
    found = telling_setting(SignedGraph.from_edges(friends, foes), 5, 5)
    assert (found.p, found.n, found.p_core, found.size) == (8, 1, 20, 14)


@pytest.mark.parametrize("foes", [[], ["ab"]])
def test_a_network_without_friends_keeps_its_setting(foes):
    found = telling_setting(SignedGraph.from_edges([], foes), 1, 1)
    assert (found.p, found.n, found.is_telling) == (1, 1, False)
