import gzip
import io
import json
import random
import zipfile
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pncore import PncoreError, SignedGraph, solve
from pncore.example import example_graph
from pncore.io import Imported, ReadOptions, Report, load
from pncore.io.sources.files import File
from pncore.io.workspace import workspace_bytes
from pncore.io.workspace.cores import improved, merged, saved_core
from pncore.metadata.attributes import Attributes
from pncore.metadata.history import History
from pncore.metadata.saved import SavedCore, SavedView, SavedWork
from tests.support.networks import zipped

VERSION_1 = Path(__file__).with_name("version-1.pncore")
AWKWARD = ["=1+1", "'=x", " a", "a\r\nb", '"', "a,b", "\ufeffa", "a\x00", "e\u0301", "007", "NA"]
texts = st.sampled_from(AWKWARD) | st.text(max_size=4)


@st.composite
def workspaces(draw):
    def several(values, count):
        return draw(st.lists(values, min_size=count, max_size=count))

    pairs = st.lists(st.tuples(texts, texts), max_size=5)
    graph = SignedGraph.from_edges(draw(pairs), draw(pairs), draw(st.lists(texts, max_size=2)))
    count = graph.node_count
    names = draw(st.lists(texts, max_size=3, unique=True))
    columns = {name: np.array(several(texts, count), dtype=object) for name in names}
    history = None
    if count and draw(st.booleans()):
        rows = draw(st.integers(0, 4))
        ends = [np.array(several(st.integers(0, count - 1), rows), np.int32) for _ in "uv"]
        start, end = (np.array(several(st.floats(), rows), np.float64) for _ in "se")
        signs = np.array(several(st.booleans(), rows), np.bool_)
        span = (start, end if draw(st.booleans()) else None)
        history = History(*ends, signs, *span, draw(st.booleans()), "last", *several(texts, 2))
    parameters = st.dictionaries(texts, st.lists(texts, max_size=2).map(tuple), max_size=2)
    views = st.lists(
        st.builds(SavedView, texts, texts, texts, parameters, st.floats(0, 9)), max_size=2
    )
    arrays = {
        "layout": np.array(several(st.floats(-9, 9), 2 * count)).reshape(count, 2),
        "groups-0": np.array(several(st.integers(0, count), count), np.int32),
    }
    files = st.builds(File, texts, st.binary(max_size=9))
    return Imported(
        graph,
        Report(draw(texts), "edges", {"sign": draw(texts)}, rows=3, warnings=(draw(texts),)),
        tuple(draw(st.lists(files, max_size=2))),
        ReadOptions(sign=draw(texts | st.integers(1, 9)), threshold=0.25, header=False),
        Attributes(columns, draw(st.sampled_from([None, *names]))),
        history,
        nodes_file=draw(st.none() | files),
        checksum="ab12",
        saved=SavedWork(*several(texts, 2), tuple(draw(views)), (), arrays),
    )


def content(imported):
    graph, attributes = imported.graph, imported.attributes
    return {
        **vars(imported),
        "annotated": None,
        "graph": (graph.labels.tolist(), list(graph.positive), list(graph.negative)),
        "attributes": (list(attributes.columns.items()), attributes.display_name),
        "history": imported.history and vars(imported.history),
        "saved": vars(imported.saved),
    }


@settings(max_examples=60)
@given(workspaces())
def test_a_workspace_reads_back_equal(imported):
    np.testing.assert_equal(content(load(workspace_bytes(imported))), content(imported))


def test_long_awkward_labels_read_back():
    labels = [f'{"x" * (20 + i % 9)}{text},"{i}' for i in range(900) for text in AWKWARD]
    graph = SignedGraph.from_edges(nodes=labels)
    assert load(workspace_bytes(load(graph))).graph.fingerprint == graph.fingerprint


def test_version_1_opens_for_ever():
    imported = load(VERSION_1)
    graph, saved = imported.annotated, imported.saved
    assert graph.fingerprint == example_graph().fingerprint
    assert (graph.names[0], imported.attributes.columns["kind"][-1]) == ("Alder", "bird")
    assert (imported.history.start.min(), imported.options.conflicts) == (2001, "last")
    assert (saved.title, saved.views[0].note) == ("The example", "Six stay.")
    assert saved.views[0].parameters == {"p": ("2",), "n": ("2",), "colour": ("kind",)}
    assert (saved.cores[0].members, saved.arrays["layout"].shape) == (tuple("adfghi"), (9, 2))
    again = load(imported.files[0], imported.options, nodes=imported.nodes_file)
    assert again.annotated.names.tolist() == graph.names.tolist()
    assert imported.report.warnings == ()


def rewritten(change=lambda manifest: None, **parts):
    with zipfile.ZipFile(VERSION_1) as archive:
        files = {name: archive.read(name) for name in archive.namelist()}
    change(manifest := json.loads(files["workspace.json"]))
    files["workspace.json"] = json.dumps(manifest)
    files |= {f"{name}.csv": text for name, text in parts.items()}
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        for name, part in sorted(files.items()):
            if part is not None:
                archive.writestr(name, part)
    return packed.getvalue()


def test_a_set_that_is_not_valid_is_left_out():
    imported = load(rewritten(lambda manifest: manifest["cores"][0]["members"].append("b")))
    assert imported.saved.cores == ()
    assert "is not valid" in imported.report.warnings[0]


def test_a_claim_of_proof_is_not_taken_on_trust():
    weak = solve(example_graph(), 2, 2, "fba")
    weak = replace(weak, members=weak.graph.mask([]), upper_bound=9)
    imported = load(rewritten(lambda manifest: manifest["cores"][0].update(trusted=True)))
    better = improved(weak, imported.saved.cores)
    assert (better.size, better.upper_bound, better.optimal) == (6, 9, False)
    ours = merged(imported.saved.cores, saved_core(solve(example_graph(), 2, 2, "exact")))
    assert improved(weak, ours).optimal


def test_a_claimed_bound_never_joins_a_trusted_one():
    claimed, ours = SavedCore(2, 2, ("a",), 1, trusted=False), SavedCore(2, 2, (), 7)
    assert merged([claimed], ours) == merged([ours], claimed) == (SavedCore(2, 2, ("a",), 7),)


@pytest.mark.parametrize(
    ("file", "message"),
    [
        (rewritten(lambda manifest: manifest.update(version=3, views=7)), "newer.*Update"),
        (rewritten(lambda manifest: manifest.update(views=7)), "damaged: 'views'"),
        (rewritten(lambda manifest: manifest.update(display_name="x")), "damaged"),
        (rewritten(edges="source,target,sign\n0,99,1\n"), "damaged: edges.csv names a node"),
        (rewritten(times=None), "damaged: times.csv is missing"),
        (VERSION_1.read_bytes()[:900], "damaged: it is cut short"),
        (File("work.pncore", b"a,b,1\n"), "damaged"),
    ],
    ids=range(7),
)
def test_a_damaged_or_newer_file_says_so(file, message):
    with pytest.raises(PncoreError, match=message):
        load(file)


def test_damage_anywhere_gives_the_network_or_a_message():
    rng, whole, messages = random.Random(0), VERSION_1.read_bytes(), 0
    with zipfile.ZipFile(VERSION_1) as archive:
        manifest = json.loads(archive.read("workspace.json"))
    files = [
        rewritten(lambda fields, key=key, value=value: fields.update({key: value}))
        for key in manifest
        for value in (None, -1, "\ud800", [[]], {"a": {}}, [{}])
    ]
    for _ in range(150):
        at = rng.randrange(len(whole))
        files.append(whole[:at] + rng.randbytes(1) + whole[at + 1 :])
    for file in files:
        try:
            assert load(File("x.pncore", file)).graph.fingerprint == example_graph().fingerprint
        except PncoreError:
            messages += 1
    assert messages > len(files) / 2


def test_a_workspace_opens_inside_an_archive():
    content = workspace_bytes(load(b"a,b,1\nb,c,-1\n", nodes=b"id,name\na,Oak\nb,Elm\nc,Ash\n"))
    for packed in (gzip.compress(content), zipped({"work.pncore": content})):
        assert load(packed).annotated.names.tolist() == ["Oak", "Elm", "Ash"]


def test_options_that_come_too_late_for_a_workspace_are_pointed_out():
    content = workspace_bytes(load(b"a,b,1\nb,a,-1\nb,c,1\n", ReadOptions(conflicts="last")))
    assert load(content, ReadOptions(conflicts="last")).report.warnings == ()
    (warning,) = load(content, ReadOptions(conflicts="first", threshold=2)).report.warnings
    assert "--conflicts and --threshold changed nothing" in warning
