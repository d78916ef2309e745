import runpy

import pytest

from pncore.example import example_graph
from pncore.io.samples import SAMPLE_DIR, sample_graph, sample_import, samples
from pncore.metadata.annotated import times_of
from pncore.metadata.columns import colourable
from pncore.solvers.runner import solve

TIMED = ["powers", "schism", "parliament"]
TIMELESS = [name for name in samples() if name not in TIMED]


def test_the_script_writes_the_files_that_ship(tmp_path):
    runpy.run_path(str(SAMPLE_DIR / "generate.py"))["write_all"](tmp_path)
    written = {path.name: path.read_text() for path in tmp_path.iterdir()}
    paths = (
        path for n in TIMELESS for path in (samples()[n].path, samples()[n].nodes_path) if path
    )
    assert written == {path.name: path.read_text() for path in paths}


@pytest.mark.parametrize("name", TIMED)
def test_a_sample_for_the_timeline_keeps_its_times(name):
    imported = sample_import(name)
    assert len(set(times_of(imported.annotated).start)) > 3
    assert f"({imported.graph.node_count:,} nodes)" in samples()[name].title


@pytest.mark.parametrize("name", ["woodland", "guilds", "dominoes", "forum"])
def test_a_sample_has_attributes_to_colour_by(name):
    imported = sample_import(name)
    assert len(colourable(imported.attributes)) == len(imported.attributes.columns) >= 2
    assert imported.report.warnings == ()


def test_the_example_sample_is_the_example():
    assert sample_graph("example").fingerprint == example_graph().fingerprint


@pytest.mark.parametrize("name", TIMELESS)
def test_a_sample_opens_where_the_algorithms_differ(name):
    sample, graph = samples()[name], sample_graph(name)
    results = [solve(graph, sample.p, sample.n, a) for a in ("fba", "dfba", "fca", "refine")]
    assert len({result.size for result in results}) > 1
    assert 0 < results[-1].size < results[-1].p_core.sum()
    assert f"({graph.node_count:,} nodes)" in sample.title
    assert name == "example" or sample.about.startswith("Synthetic.")
