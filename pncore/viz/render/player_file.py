"""This module writes a cascade as one HTML file with its player, which works offline.

The file holds each frame's caption, and its marks as changes to those of the frame before.
"""

from dataclasses import asdict
from pathlib import Path

import numpy as np

from pncore.analysis.condensing import condensing_note, narrate_span, spans
from pncore.analysis.narration import candidate_table
from pncore.analysis.replay import Replay
from pncore.common.arrays import Ints
from pncore.solvers.registry import ALGORITHMS
from pncore.viz.render import assets
from pncore.viz.render.payload import Json, pack, payload
from pncore.viz.scenes.cascade import span_scene
from pncore.viz.scenes.scene import Scene
from pncore.viz.scenes.views import in_layers

PLAYER_FOLDER = Path(__file__).parent / "player"
MOST_FRAMES, FEWEST_FRAMES = 1500, 200
# Each frame takes a pass over the nodes, and each table of candidates one over the edges. These
# limits on frames × nodes and on tables × edges keep the writing to seconds.
FRAME_WORK, TABLE_WORK = 40_000_000, 40_000_000
# A larger map carries only the edges of the nodes that are removed.
MOST_EDGES = 200_000


def player_file(replay: Replay, ground: Scene, title: str) -> bytes:
    """Return the replay's player, drawn with the places and colours of `ground`."""
    graph = replay.graph
    most = int(np.clip(FRAME_WORK // max(graph.node_count, 1), FEWEST_FRAMES, MOST_FRAMES))
    shown = spans(replay, most)
    styles = ((PLAYER_FOLDER / name).read_text("utf-8") for name in ("player.css", "page.css"))
    run = {**_frames(replay, shown, ground), "chart": _chart(replay, shown)}
    return assets.offline_page(
        title,
        assets.module_script("viz/render/player/page.js", "viz/render/player/*.js"),
        run,
        style="".join(styles),
        layered=ground.layered,
        note=condensing_note(replay, len(shown)) or "Arrow keys, Page Up and Page Down step.",
        body='<nav></nav>\n<main><section class="story" aria-live="polite"></section></main>',
    )


def _frames(replay: Replay, shown: list[range], ground: Scene) -> Json:
    """Return the frames, and the pieces of their scenes, of which each is stored once."""
    graph, pieces, frames = replay.graph, dict[str, Json](), list[Json]()
    steps = {span[0] for span in shown if len(span) == 1 and replay.kind(span[0]) == "step"}
    ranked = steps if len(steps) * graph.edge_count <= TABLE_WORK else set()
    without = ["counts", "scores", *(["edges"] if graph.edge_count > MOST_EDGES else [])]
    last_codes: Ints = np.zeros(len(ground.nodes), dtype=np.uint8)
    for span in shown:
        scene = in_layers(span_scene(replay, span, ground))
        sent, nodes = payload(scene, held=pieces, without=without), scene.nodes
        pieces |= sent["pieces"]
        codes, no_wave = scene.codes[nodes], np.zeros(len(nodes), dtype=np.int64)
        changes = {
            "codes": _changes(last_codes, codes),
            "before": _changes(codes, codes if scene.before is None else scene.before[nodes]),
            "wave": _changes(no_wave, no_wave if scene.wave is None else scene.wave[nodes]),
        }
        # The discs' titles are the same in every frame, so only the first has them.
        left_out = {*changes, "titles"} if frames else set(changes)
        frames.append(
            {
                "marks": {name: v for name, v in sent["marks"].items() if name not in left_out},
                "keys": sent["keys"],
                "changes": changes,
                "story": asdict(narrate_span(replay, span)),
                "table": candidate_table(replay, span[0]) if span[0] in ranked else None,
            }
        )
        last_codes = codes
    return {"frames": frames, "pieces": pieces, "count": len(ground.nodes)}


def _changes(old: Ints, new: Ints) -> Json:
    changed = np.flatnonzero(old != new)
    return {"at": pack(changed), "to": pack(new[changed])}


def _chart(replay: Replay, shown: list[range]) -> Json:
    algorithm, ends = ALGORITHMS[replay.result.algorithm], [span[-1] for span in shown]
    return {
        "title": algorithm.title,
        "colour": algorithm.colour,
        "counts": [counts[ends].tolist() for counts in replay.counts],
        "tops": replay.chart_tops,
        "peeling": ends.index(replay.peel_waves),
    }
