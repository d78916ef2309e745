"""This module writes a scene as one HTML file that works offline, also as a frame's `srcdoc`."""

from collections.abc import Iterator
from dataclasses import replace

from pncore.viz.render import assets
from pncore.viz.render.payload import MOST_MAP_EDGES, Json, payload
from pncore.viz.scenes.scene import Scene
from pncore.viz.scenes.views import in_layers

_STYLE = """
:root { color-scheme: light dark; font: 15px sans-serif; }
body { display: flex; flex-direction: column; gap: 8px; height: 96vh; margin: 2vh; }
header { display: flex; justify-content: space-between; gap: 12px; }
header label { white-space: nowrap; }
body > .viewer { flex: 1; min-height: 0; }
"""


def html_file(scene: Scene, title: str, most_bytes: int | None = None) -> bytes:
    """Return the file of a scene, in which the reader can turn Layers on and off.

    To stay within `most_bytes` details are left out, never nodes, and the note says which.
    """
    modules = assets.module_script("viz/render/web/page.js")
    for content in _ever_smaller(in_layers(scene), most_bytes):
        page = assets.offline_page(title, modules, content, style=_STYLE, layered=scene.layered)
        if most_bytes is None or len(page) <= most_bytes:
            break
    return page


def _ever_smaller(scene: Scene, most_bytes: int | None) -> Iterator[Json]:
    def noting(left_out: str) -> Scene:
        return replace(scene, note=f"{scene.note} {left_out} left out, to save space.".strip())

    # An edge takes at least two bytes.
    most_edges = MOST_MAP_EDGES if most_bytes is None else min(MOST_MAP_EDGES, most_bytes // 2)
    if not scene.map or scene.graph.edge_count <= most_edges:
        yield payload(scene)
    if scene.map:
        yield payload(noting("Single edges are"), without=["edges"])
    details = ["edges", "details", "counts"]
    yield payload(noting("Details on hover are"), without=details)
    yield payload(noting("Names and details are"), without=[*details, "names"])
