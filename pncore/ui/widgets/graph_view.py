"""This widget is the clickable drawing of a scene, which every page uses."""

from collections.abc import Callable
from typing import Any

import numpy as np

from pncore.common.arrays import Ints
from pncore.ui.components import component
from pncore.ui.state import session
from pncore.ui.state.keys import LAYERS, RESEND_COUNT, SENT_PIECES
from pncore.ui.widgets.switch import switch
from pncore.viz.render.payload import payload
from pncore.viz.scenes.scene import Scene
from pncore.viz.scenes.views import in_layers

LAYER_VIEWS = {"overlaid": "Nodes", "split": "Layers"}
# The browser keeps this many pieces of scenes, a few more than the session counts on.
KEPT_PIECES, SPARE_PIECES = 24, 8


def graph_view(
    scene: Scene,
    key: str,
    *,
    on_click: Callable[[int, bool], None] | None = None,
    on_disc: Callable[[int], None] | None = None,
    on_band: Callable[[int, int], None] | None = None,
    on_select: Callable[[Ints], None] | None = None,
    fly_to: int | None = None,
    split: bool = False,
    beside: int = 250,
    camera: str | None = None,
    shot: str = "",
    stamp: str = "",
    wave_seconds: float = 1.2,
    core: dict[str, Any] | None = None,
) -> None:
    """Draw `scene`, as tall as the window less `beside` pixels.

    `on_click` gets the node and whether Shift was held, `on_disc` and `on_band` get group numbers,
    and `on_select` the nodes in a box or lasso. The camera flies to `fly_to` when that changes.
    Views with the same `camera` move together. Zoom and pan survive every redraw, until the
    positions or `shot` change. `stamp` appears as the viewer's `data-painted` attribute once this
    scene is on the canvas. `split` shows the scene in Layers. With `core`, from
    `preview.follow_thumbs`, the drawing follows the sliders in the browser.
    """
    scene = in_layers(scene) if split else scene
    sent = payload(scene, held=SENT_PIECES.get())
    _note_pieces(list(sent["keys"].values()))
    places, nodes = sent["keys"]["places"], scene.nodes
    groups = scene.map.layout.groups.tolist() if scene.map else []
    handlers: dict[str, Any] = {
        "node": on_click and (lambda v, shift: on_click(int(nodes[v]), bool(shift))),
        "disc": on_disc and (lambda disc: on_disc(groups[disc])),
        "band": on_band and (lambda first, second: on_band(groups[first], groups[second])),
        "select": on_select and (lambda chosen: on_select(np.sort(nodes[chosen]))),
    }

    def report() -> None:
        event = getattr(session.widget_value(key), "event", None)
        if event and event["kind"] == "lost":
            SENT_PIECES.set(event["held"][-KEPT_PIECES:])
            RESEND_COUNT.set(RESEND_COUNT.get() + 1)
        # A click may be under way while the drawing is replaced.
        elif event and event["nodes"] == places and handlers.get(event["kind"]):
            handlers[event["kind"]](*event["values"])

    options = {
        "name": key,
        "camera": camera or key,
        "split": scene.layered,
        "beside": beside,
        "shot": shot,
        "stamp": stamp,
        "core": core,
        "flyTo": -1 if fly_to is None else int(scene.index[fly_to]),
        "waveTime": 1000 * wave_seconds,
        "events": [kind for kind, handler in handlers.items() if handler],
        "resends": RESEND_COUNT.get(),
        "keptPieces": KEPT_PIECES + SPARE_PIECES,
    }
    component("graph")(key=key, data={"payload": sent, "options": options}, on_event_change=report)


def _note_pieces(used: list[str]) -> None:
    older = [key for key in SENT_PIECES.get() if key not in used]
    SENT_PIECES.set([*older, *used][-KEPT_PIECES:])


def layer_switch() -> bool:
    """Offer one panel for both layers, or a panel for each. Return whether each has its own."""
    view = LAYERS.get()
    switch("Drawing", LAYER_VIEWS, **LAYERS.bind(view))
    return view == "split"
