"""Write a core or a community as a file, either an export of its data or a drawing."""

from collections.abc import Callable

from pncore.community import Community, claims
from pncore.io.writers.export import FORMATS, export
from pncore.result import Result
from pncore.viz.render.files import DRAWING_FORMATS, drawing_title
from pncore.viz.scenes.scene import Scene

# For each format, its title and its file's ending.
ANSWER_FORMATS = {name: (form.title, form.suffix) for name, form in FORMATS.items()} | {
    suffix: (title, f".{suffix}") for suffix, (title, _) in DRAWING_FORMATS.items()
}


def result_of(answer: Result | Community) -> tuple[Result, str]:
    """Return an answer's members as a `Result`, and its kind. A community must not be empty."""
    if isinstance(answer, Result):
        return answer, "core"
    assert answer.result is not None
    return answer.result, answer.kind


def answer_file(
    answer: Result | Community, format: str, scene: Callable[[], Scene], network: str
) -> bytes:
    """Return a file in one of the `ANSWER_FORMATS`. `scene` is called only for a drawing."""
    result, kind = result_of(answer)
    if format in DRAWING_FORMATS:
        return DRAWING_FORMATS[format][1](scene(), drawing_title(network, result, kind))
    extra = claims.summary(answer) if isinstance(answer, Community) else None
    return export(result, format, extra=extra)
