"""A drawing's text in a link: what it holds, and what it refuses."""

import base64
import json
import random
import string
import zlib

import numpy as np
import pytest

from pncore import PncoreError
from pncore.io import sketch as sketches
from pncore.io.samples import sample_graph
from pncore.io.sketch import Node, Sketch, decode, encode, sketch_of
from pncore.viz.layout.positions import layout
from tests.support.graphs import random_sketch

# People have sent links like this one. It must never be written anew.
VERSION_1 = (
    "1.eNpVjEEKwjAURO8y6wEnFZWW0o23MPxFg1EC0ggNbsQDicfoxYwIgpvHzDyYO0oql4gO-_G0PEFM-RhndN7jkJ"
    "cX6CRuZPTowxD6VRjA9rc5oSZx-60tKO4kM-Ka51TSLX6-RFe12FS6yqqneB7_dcO12eMNDcwpFQ"
)
NODES = (Node("Zoë", 100, 50), Node("<b>b</b>", 900, 50), Node("10", 500, 650), Node("9", 0, 700))
PINNED = Sketch("Café", NODES, ((0, 1), (0, 2), (1, 2)), ((0, 1), (2, 3)))


def packed(content):
    return "1." + base64.urlsafe_b64encode(zlib.compress(content.encode())).decode().rstrip("=")


def test_a_link_of_version_1_opens_with_its_places():
    sketch = decode(VERSION_1)
    assert sketch == PINNED
    assert sketch.graph.labels.tolist() == ["9", "10", "<b>b</b>", "Zoë"]
    assert sketch.layout.tolist() == [[-1, 0.7], [0, 0.6], [0.8, -0.6], [-0.8, -0.6]]
    assert (sketch.graph.positive.edge_count, sketch.graph.negative.edge_count) == (3, 2)


@pytest.mark.parametrize(("letters", "longest"), [(2, 1900), (40, 4500)])
def test_sixty_nodes_and_three_hundred_edges_fit_with_room_to_spare(letters, longest):
    sketch = random_sketch(0, 60, 300, letters)
    text = encode(sketch)
    assert len(text) < longest < sketches.LONGEST_TEXT
    assert set(text) <= set(string.ascii_letters + string.digits + "-_.")
    assert decode(text) == sketch


def test_a_cut_or_changed_link_never_gives_another_drawing():
    rng, digits = random.Random(0), string.ascii_letters + string.digits
    for end in range(len(VERSION_1)):
        with pytest.raises(PncoreError, match="damaged"):
            decode(VERSION_1[:end])
    refused = 0
    for at in range(2, len(VERSION_1)):
        try:
            assert decode(VERSION_1[:at] + rng.choice(digits) + VERSION_1[at + 1 :]) == PINNED
        except PncoreError:
            refused += 1
    assert refused > 0.9 * len(VERSION_1)


@pytest.mark.parametrize(
    "change",
    [
        {"nodes": [["a", 0, 0], ["a", 1, 1]], "positive": [], "negative": []},
        {"nodes": [["a", 0.5, 0]], "positive": [], "negative": []},
        {"nodes": [["a", 1001, 0]], "positive": [], "negative": []},
        {"nodes": [["\ud800", 0, 0]], "positive": [], "negative": []},
        {"positive": [[0, 4]]},
        {"positive": [[0, -1]]},
        {"negative": None},
        {"title": 7},
    ],
)
def test_content_that_is_no_drawing_is_refused(change):
    with pytest.raises(PncoreError, match="damaged"):
        decode(packed(json.dumps(PINNED.to_json() | change)))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("2." + VERSION_1[2:], "version 2"),
        ("1." + "A" * 7000, "too long: 7,002 characters"),
        (packed(" " * 4_000_000), "too large"),
        (packed("[" * 100_000), "damaged"),
        (packed("[]"), "damaged"),
        (encode(random_sketch(0, 151, 0)), "at most 150 nodes"),
    ],
    ids=["newer", "long", "large", "nested", "no object", "many nodes"],
)
def test_the_refusal_names_its_cause(text, cause):
    with pytest.raises(PncoreError, match=cause):
        decode(text)


def test_a_copy_has_the_graph_and_a_copy_of_that_has_its_places_too():
    graph = sample_graph("woodland")
    copy = sketch_of("Copy", graph, layout(graph))
    assert copy.graph.fingerprint == graph.fingerprint
    assert np.corrcoef(copy.layout[:, 1], layout(graph)[:, 1])[0, 1] > 0.999
    assert set(sketch_of("Again", PINNED.graph, PINNED.layout).nodes) == set(NODES)
