"""A cascade as a GIF and as a player file, and the condensing of a long run."""

import io
import json
import re
from itertools import pairwise

import numpy as np
import pytest
from PIL import Image

import pncore
from pncore.analysis.condensing import condensing_note, narrate_span, spans
from pncore.analysis.narration import Narration, narrate
from pncore.analysis.replay import Replay
from pncore.cli import main
from pncore.example import example_graph
from pncore.generators import planted_factions
from pncore.interop.cascade_files import cascade_file
from pncore.interop.drawings import drawing
from pncore.solvers.registry import ALGORITHMS
from pncore.viz.marks import Mark
from pncore.viz.render import gif_file
from pncore.viz.render.figure.shapes import Text
from pncore.viz.scenes.cascade import span_scene


@pytest.fixture(scope="module")
def long_run():
    """A chain that peels in many waves hangs from factions that take many steps."""
    factions = planted_factions(90, friends=8, foes=4)
    friends, foes = (
        [tuple(factions.labels[list(edge)]) for edge in zip(*layer.edges(), strict=True)]
        for layer in (factions.positive, factions.negative)
    )
    chain = [factions.labels[0], *(f"chain {i}" for i in range(12))]
    graph = pncore.SignedGraph.from_edges([*friends, *pairwise(chain)], foes)
    return Replay(pncore.solve(graph, 2, 2))


@pytest.mark.parametrize("most", [8, 13, 30, 1000])
def test_spans_cover_the_run_and_their_captions_count_what_is_marked(long_run, most):
    shown, ground = spans(long_run, most), drawing(long_run.result)
    assert [frame for span in shown for frame in span] == list(range(long_run.last + 1))
    assert len(shown) == min(most, long_run.last + 1)
    assert bool(condensing_note(long_run, len(shown))) == (most < 1000)
    for span in (span for span in shown if len(span) > 1):
        (kind,) = {long_run.kind(frame) for frame in span}
        codes, reason = (
            span_scene(long_run, span, ground).codes,
            narrate_span(long_run, span).reason,
        )
        count = {mark: int((codes == mark.code).sum()) for mark in Mark}
        left = long_run.alive_after(span[-1])
        keys = left & (long_run.graph.negative.degrees(left) >= 2)
        assert count[Mark.NODE] + count[Mark.KEY] == left.sum()
        assert re.search(rf" {left.sum()} nodes and {keys.sum()} key node", reason)
        if kind == "peel":
            assert reason.startswith(f"{count[Mark.SHORT]} nodes fall")
        else:
            assert count[Mark.CHOSEN] == len(span)
            assert (
                f"take {count[Mark.FOLLOWER]} other" if count[Mark.FOLLOWER] else "alone"
            ) in reason


def test_each_frame_of_a_condensed_gif_has_its_caption_legend_and_note(long_run, monkeypatch):
    figures, paint = [], gif_file.painted
    monkeypatch.setattr(gif_file, "MOST_FRAMES", 8)
    monkeypatch.setattr(gif_file, "painted", lambda *a: figures.append(a[0]) or paint(*a))
    content = cascade_file(long_run.result, "gif", drawing(long_run.result), "factions")
    gif = Image.open(io.BytesIO(content))
    assert (gif.n_frames, gif.size, gif.info["loop"]) == (8, (1280, 720), 0)
    assert gif.convert("RGB").getpixel((1270, 4)) == (255, 255, 255)
    for span, figure in zip(spans(long_run, 8), figures, strict=True):
        text = " ".join(shape.text for shape in figure if isinstance(shape, Text))
        assert narrate_span(long_run, span).heading in text and "Press play" not in text
        assert "friends (+)" in text and "foes (−)" in text
        assert f"Condensed from {long_run.last + 1} frames to 8." in text


def test_a_long_caption_stays_beside_the_drawing_and_above_the_legend():
    told = Narration("Step 1: removes " + "W" * 300, "word " * 400, ("detail",) * 40)
    scene = drawing(example_graph())
    texts = [
        s for s in gif_file.frame_shapes(scene, told, "", "") if isinstance(s, Text) and s.text
    ]
    boxes = [text.box for text in texts if text.x >= gif_file.SIDE.left]
    assert all(box.right <= gif_file.WIDTH for box in boxes)
    assert not any(a.overlaps(b) for i, a in enumerate(boxes) for b in boxes[:i])


def run_in(page):
    return json.loads(json.loads(re.search(r"showPage\(JSON\.parse\((.*)\)\);", page)[1]))


@pytest.mark.parametrize(("algorithm", "p"), [*((name, 2) for name in ALGORITHMS), ("refine", 3)])
def test_solve_writes_both_files_for_every_algorithm(algorithm, p, tmp_path):
    player, gif = tmp_path / "run.cascade.html", tmp_path / "run.gif"
    words = f"solve sample_data/example.csv -p {p} -n 2 --algorithm {algorithm}".split()
    assert main([*words, "-o", str(player), "-o", str(gif)]) == 0
    replay = Replay(pncore.solve(example_graph(), p, 2, algorithm))
    frames = run_in(player.read_text(encoding="utf-8"))["frames"]
    told = [narrate(replay, frame).reason for frame in range(replay.last + 1)]
    assert [frame["story"]["reason"] for frame in frames] == told
    assert np.count_nonzero([bool(frame["table"]) for frame in frames]) == replay.trace.steps
    with Image.open(gif) as animation:
        assert animation.n_frames == len(frames)


def test_a_community_has_no_cascade_and_says_so(tmp_path, capsys):
    words = ["community", "sample_data/example.csv", "--query", "a", "-n", "2"]
    assert main([*words, "-o", str(tmp_path / "run.gif")]) == 1
    assert "only `pncore solve`" in capsys.readouterr().err
