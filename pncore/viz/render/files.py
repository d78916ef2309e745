"""This module lists the file formats of a drawing, and words its title."""

from collections.abc import Callable

from pncore.common import words
from pncore.result import Result
from pncore.solvers.registry import ALGORITHMS
from pncore.viz.render.html_file import html_file
from pncore.viz.render.png_file import png_file
from pncore.viz.render.svg_file import svg_file
from pncore.viz.scenes.scene import Scene

DRAWING_FORMATS: dict[str, tuple[str, Callable[[Scene, str], bytes]]] = {
    "png": ("Drawing as PNG", png_file),
    "svg": ("Drawing as SVG", svg_file),
    "html": ("Drawing as interactive HTML", html_file),
}


def drawing_title(network: str, result: Result, kind: str = "core") -> str:
    problem, algorithm = result.problem, ALGORITHMS[result.algorithm].title
    sizes = [f"{core.size:,}" for core in result.cores]
    what = f"{kind}s of {words.listing(sizes)}" if len(sizes) > 1 else f"{kind} of {result.size:,}"
    return f"{network}: ({problem.p},{problem.n})-{what} nodes, by {algorithm}"
