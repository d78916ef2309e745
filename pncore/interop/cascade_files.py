"""Write the run of a solver as a file to take away: an offline player, or an animation."""

from collections.abc import Callable
from typing import NamedTuple

from pncore.analysis.replay import Replay
from pncore.interop.drawings import drawing
from pncore.result import Result
from pncore.solvers.registry import ALGORITHMS
from pncore.viz.render.gif_file import gif_file
from pncore.viz.render.player_file import player_file
from pncore.viz.scenes.budget import is_readable
from pncore.viz.scenes.scene import Scene
from pncore.viz.scenes.views import in_layers


class CascadeFormat(NamedTuple):
    """A kind of file: its title in a menu, its ending, and the function that writes it."""

    title: str
    suffix: str
    write: Callable[[Replay, Scene, str], bytes]


CASCADE_FORMATS = {
    "player": CascadeFormat("Player (HTML)", ".cascade.html", player_file),
    "gif": CascadeFormat("Animation (GIF)", ".gif", gif_file),
}


def cascade_file(result: Result, format: str, ground: Scene, network: str) -> bytes:
    """Return a file in one of the `CASCADE_FORMATS`, with the places and colours of `ground`.

    A network that is too large to read as nodes and lines goes on the map, however it was drawn.
    """
    if not ground.map and not is_readable(result.graph):
        ground = in_layers(drawing(result), ground.layered)
    algorithm = ALGORITHMS[result.algorithm].title
    title = f"{network}: {algorithm} looks for the ({result.p},{result.n})-core"
    if result.trace.algorithm != result.algorithm:
        title += f", starting with {ALGORITHMS[result.trace.algorithm].title}"
    return CASCADE_FORMATS[format].write(Replay(result), ground, title)
