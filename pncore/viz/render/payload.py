"""This module turns a scene into JSON for the browser's viewer.

The marks are small and travel every time. All else is in pieces, each named by its content, so that
a browser which has a piece is not sent it again.
"""

import base64
from collections.abc import Callable, Collection
from dataclasses import asdict
from functools import partial
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
import pandas as pd

from pncore.common.arrays import Labels
from pncore.measures import neighbours_in_own_set
from pncore.metadata.annotated import attributes_of, scores_of
from pncore.metadata.attributes import Attributes
from pncore.scores.network import has_cutoffs
from pncore.scores.words import pair_texts
from pncore.viz import marks
from pncore.viz.layout import bands, discs
from pncore.viz.layout.group_map import POOL
from pncore.viz.layout.positions import digest
from pncore.viz.marks import EdgeMark, Mark
from pncore.viz.scenes.scene import Scene

Json = dict[str, Any]

HOVER_COLUMNS, HOVER_LETTERS = 8, 80
# Up to this many edges can travel with a map, so that any node can show its own.
MOST_MAP_EDGES = 1_000_000
_attribute_keys: WeakKeyDictionary[Attributes, str] = WeakKeyDictionary()


def payload(scene: Scene, held: Collection[str] = (), without: Collection[str] = ()) -> Json:
    """Return the marks, the key of each kind of piece, and the pieces that are not `held`.

    The kinds in `without` are left out. Without its "edges", a map has only the spotlight's.
    """
    pieces = _pieces(scene, every_edge="edges" not in without)
    pieces = {kind: one for kind, one in pieces.items() if kind not in without or kind == "edges"}
    return {
        "marks": _marks(scene),
        "keys": {kind: key for kind, (key, _) in pieces.items()},
        "pieces": {key: make() for key, make in pieces.values() if key not in held},
    }


def pack(array: np.ndarray | None) -> Json | None:
    """Encode floats, or integers from 0 up, in base 64: narrowly, and as runs if that is less."""
    if array is None:
        return None
    flat = array.ravel()
    starts = np.flatnonzero(np.append(True, flat[1:] != flat[:-1]))
    if 8 * len(starts) < len(flat):
        return {"values": pack(flat[starts]), "runs": pack(np.diff(starts, append=len(flat)))}
    is_float = flat.dtype.kind == "f"
    narrow = np.dtype(np.float32) if is_float else np.min_scalar_type(int(flat.max(initial=0)))
    raw = flat.astype(narrow.newbyteorder("<")).tobytes()
    return {"type": narrow.name, "bytes": base64.b64encode(raw).decode("ascii")}


def _marks(scene: Scene) -> Json:
    def drawn(array: np.ndarray | None) -> Json | None:
        return None if array is None else pack(array[scene.nodes])

    lit = scene.index[list(scene.spotlight)] if scene.spotlight else np.empty(0)
    return {
        "layout": scene.map.layout.key if scene.map else digest(scene.positions),
        "codes": drawn(scene.codes),
        "before": drawn(scene.before),
        "wave": drawn(scene.wave),
        "framed": drawn(scene.framed),
        "counted": drawn(scene.counted),
        "highlight": drawn(scene.highlight),
        "spotlight": lit[lit >= 0].tolist(),
        "opacities": None if scene.map else [scene.opacities(sign) for sign in (False, True)],
        "markedEdges": [
            {"stroke": mark.name, "layer": int(hostile), "ends": pack(pairs)}
            for mark, hostile, pairs in scene.marked_edges()
        ],
        "legend": [[mark.code, text] for mark, text in scene.legend_entries()],
        "titles": scene.map and scene.map.titles,
        "captions": [caption._asdict() for caption in scene.captions],
        "labelAll": scene.label_all,
        "note": scene.note,
        "rule": scene.rule and {"p": scene.rule.p, "n": scene.rule.n},
        "layerSizes": scene.layer_sizes if scene.layered else None,
    }


def _pieces(scene: Scene, every_edge: bool) -> dict[str, tuple[str, Callable[[], Json]]]:
    graph, layout = scene.graph, scene.map and scene.map.layout
    nodes = layout.key if layout else digest(scene.nodes)
    part = nodes + graph.fingerprint
    people = part + _attributes_key(attributes_of(graph))
    makers: dict[str, tuple[str, Callable[[Scene], Json]]] = {
        "style": ("", _style),
        "names": (people, _names),
        "details": (people, _details),
    }
    if layout:
        makers["places"] = (nodes, _discs)
        makers["bands"] = (part, _bands)
        makers["edges"] = (f"{part}{scene.spotlight}", _edges)
        if every_edge and scene.layered and graph.edge_count <= MOST_MAP_EDGES:
            makers["edges"] = (f"{part} whole", _every_edge)
    else:
        makers["places"] = (digest(part, scene.positions[scene.nodes], scene.radii), _points)
        makers["edges"] = (digest(part, scene.fringe, scene.across), _edges)
    scores = scores_of(graph)
    if every_edge and scores and has_cutoffs(graph) and (scene.spotlight or not layout):
        lines = f"{part}{scene.spotlight}" if layout else makers["edges"][0]
        makers["scores"] = (f"{lines}{scores.fingerprint}", _scores)
    if scene.layered and scene.rule:
        makers["counts"] = (digest(part, *scene.rule.sets, *scene.rule.sets.values()), _counts)
    if scene.colouring:
        makers["colouring"] = (nodes + scene.colouring.key, _colouring)
    return {
        kind: (f"{kind} {digest(content)}", partial(make, scene))
        for kind, (content, make) in makers.items()
    }


def _attributes_key(attributes: Attributes) -> str:
    if attributes not in _attribute_keys:
        texts = ("\0".join([name, *cells]) for name, cells in attributes.columns.items())
        _attribute_keys[attributes] = digest(attributes.display_name, *texts)
    return _attribute_keys[attributes]


def _scores(scene: Scene) -> Json:
    """Word the score behind each line. A map's lines are sent along, as its edges may be others."""
    scores = scores_of(scene.graph)
    assert scores is not None
    codes, texts = pair_texts(scores, *scene.nodes[np.concatenate(scene.edges)].T)
    return {
        "scores": {
            "edges": [pack(lines) for lines in scene.edges] if scene.map else None,
            "codes": [pack(part) for part in np.split(codes, [len(scene.edges[0])])],
            "texts": texts,
            "directed": not scores.is_symmetric,
        }
    }


def _style(_: Scene) -> Json:
    return {
        "looks": [{**asdict(m.value), "outline": marks.OUTLINES.get(m.value.shape)} for m in Mark],
        "strokes": {mark.name: asdict(mark.value) for mark in EdgeMark},
        "palette": {
            "layers": [colour for colour, _ in marks.LAYERS],
            "layerNames": [name for _, name in marks.LAYERS],
            "text": marks.TEXT,
            "background": marks.BACKGROUND,
            "disc": marks.DISC,
            "rim": marks.RIM,
            "highlight": marks.PURPLE,
            "neutral": marks.NEUTRALS[0],
            "dotFill": marks.DOT_FILL,
            "ghostOpacity": marks.GHOST_OPACITY,
            "bandOpacity": marks.BAND_OPACITY,
        },
    }


def _names(scene: Scene) -> Json:
    return {"names": scene.graph.names[scene.nodes].tolist()}


def _details(scene: Scene) -> Json:
    graph, nodes, attributes = scene.graph, scene.nodes, attributes_of(scene.graph)
    named = attributes.display_name
    shown = [name for name in attributes.columns if name != named][:HOVER_COLUMNS]
    return {
        "labels": None if named is None else graph.labels[nodes].tolist(),
        "friends": pack(graph.positive.degrees()[nodes]),
        "foes": pack(graph.negative.degrees()[nodes]),
        "attributes": [_column(name, attributes.columns[name][nodes]) for name in shown],
    }


def _column(name: str, cells: Labels) -> Json:
    codes, texts = pd.factorize(cells)
    short = [text if len(text) <= HOVER_LETTERS else text[:HOVER_LETTERS] + "…" for text in texts]
    return {"name": name, "codes": pack(codes), "texts": short}


def _points(scene: Scene) -> Json:
    return {"xy": pack(scene.positions[scene.nodes]), "radii": pack(scene.sizes)}


def _discs(scene: Scene) -> Json:
    """Describe the discs. The nodes' places follow from them, by the rule of `GroupMap`."""
    assert scene.map is not None
    layout = scene.map.layout
    columns = {
        "group": layout.groups,
        "pool": layout.groups == POOL,
        "size": layout.sizes,
        "x": layout.centres.real,
        "y": layout.centres.imag,
        "radius": layout.radii,
        "grain": layout.grain,
    }
    return {
        "discs": pd.DataFrame(columns).to_dict("records"),
        "areas": pack(layout.areas),
        "label": {
            "width": discs.LABEL_WIDTH,
            "height": discs.LABEL_HEIGHT,
            "fontSize": discs.FONT_SIZE,
            "titleWidths": discs.TITLE_WIDTHS,
            "inset": discs.LABEL_INSET,
            "mostInset": discs.MOST_LABEL_INSET,
        },
    }


def _bands(scene: Scene) -> Json:
    counts, curves = scene.bands
    return {
        "edgeCounts": counts.tolist(),
        "curves": [curve._asdict() for curve in curves],
        "rims": bands.rim_widths(counts).tolist(),
        "flare": {"share": bands.FLARE, "length": bands.FLARE_LENGTH},
    }


def _edges(scene: Scene) -> Json:
    return {"edges": [pack(edges) for edges in scene.edges]}


def _every_edge(scene: Scene) -> Json:
    layers = scene.graph.positive, scene.graph.negative
    edges = [pack(scene.among_drawn(np.stack(layer.edges(), axis=1))) for layer in layers]
    return {"edges": edges, "hasEveryEdge": True}


def _counts(scene: Scene) -> Json:
    assert scene.rule is not None
    sets, counts = neighbours_in_own_set(scene.graph, list(scene.rule.sets.values()))
    return {
        "counts": {
            "sets": pack(sets[scene.nodes]),
            "setNames": list(scene.rule.sets),
            "neighbours": [pack(row[scene.nodes]) for row in counts],
        }
    }


def _colouring(scene: Scene) -> Json:
    assert scene.colouring is not None
    colouring = scene.colouring
    return {
        "colouring": {
            "title": colouring.title,
            "classes": pack(colouring.classes[scene.nodes]),
            "names": colouring.names,
            "colours": colouring.colours,
            "legend": colouring.legend_entries(scene.nodes),
        }
    }
