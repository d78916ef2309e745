"""Convert a graph or an answer to a pyvis network, for the method `Convertible.to_pyvis`."""

import re
import warnings
from typing import Any

import numpy as np
from pyvis.network import Network

from pncore.interop.drawings import drawing
from pncore.metadata.annotated import attributes_of
from pncore.viz import marks
from pncore.viz.marks import Mark
from pncore.viz.scenes.scene import Scene

_SHAPES = {"circle": "dot", "up": "triangle", "down": "triangleDown"}
_OUTSIDE_TAGS = re.compile(r'<link\s+href="https://[^>]*>|<script\s+src="https://[^>]*></script>')
# The drawing's width in vis-network's units, for each square root of the number of nodes.
_ROOM = 130


class OfflineNetwork(Network):
    """A pyvis network whose page works offline, because it does not load Bootstrap from the web."""

    def generate_html(self, *arguments: Any, **options: Any) -> str:
        self.html = _OUTSIDE_TAGS.sub("", super().generate_html(*arguments, **options))
        return self.html


def to_pyvis(answer: Any) -> Network:
    scene = drawing(answer, lines=True)
    if scene.note:
        warnings.warn(scene.note, stacklevel=3)
    network = OfflineNetwork(cdn_resources="in_line")
    # The lists are filled directly: pyvis' own methods take quadratic time, merge 007 with 7, and
    # drop the second edge of a pair.
    network.nodes = _nodes(scene)
    network.node_ids = [node["id"] for node in network.nodes]
    network.node_map = {node["id"]: node for node in network.nodes}
    network.edges = _edges(scene)
    network.toggle_physics(False)
    return network


def _nodes(scene: Scene) -> list[dict[str, Any]]:
    graph, points = scene.graph, scene.positions[scene.nodes]
    if len(points):
        points = points * _ROOM * np.sqrt(len(points)) / (np.ptp(points) or 1)
    attributes, looks, nodes = attributes_of(graph), [mark.value for mark in Mark], []
    for node, (x, y), size in zip(scene.nodes, points.tolist(), scene.sizes.tolist(), strict=True):
        look, colouring = looks[scene.codes[node]], scene.colouring
        colour = (colouring.colours[colouring.classes[node]] if colouring else look.colour).light
        known = (f"{name}: {cell}" for name, cell in attributes.of(node).items())
        title = "\n".join([graph.names[node], look.legend, *known])
        nodes.append(
            {
                "id": graph.labels[node],
                "label": graph.names[node],
                # pyvis shows every title as HTML if one has this word. Broken up, it looks alike.
                "title": title.replace("href", "h\u2060ref"),
                "x": x,
                "y": y,
                "shape": _SHAPES.get(look.shape, look.shape),
                "size": 7 * size * look.scale,
                "color": {
                    "border": colour,
                    "background": marks.BACKGROUND.light if look.hollow else colour,
                },
            }
        )
    return nodes


def _edges(scene: Scene) -> list[dict[str, Any]]:
    labels, edges = scene.graph.labels[scene.nodes], []
    for hostile, (colour, _) in enumerate(marks.LAYERS):
        opacities = scene.opacities(bool(hostile))
        for u, v in scene.edges[hostile].tolist():
            opacity = opacities[min(scene.presence[u], scene.presence[v])]
            edges.append(
                {
                    "from": labels[u],
                    "to": labels[v],
                    "sign": -1 if hostile else 1,
                    "color": {"color": colour.light, "opacity": float(opacity)},
                    "dashes": bool(hostile),
                    "smooth": False,
                }
            )
    return edges
