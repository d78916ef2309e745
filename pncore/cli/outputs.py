"""The files that `-o` writes."""

import argparse
import hashlib
from collections.abc import Callable
from functools import cache
from pathlib import Path

from pncore.community import Community
from pncore.errors import PncoreError
from pncore.interop import report
from pncore.interop.answer_files import ANSWER_FORMATS, answer_file
from pncore.interop.cascade_files import CASCADE_FORMATS, cascade_file
from pncore.interop.drawings import drawing
from pncore.interop.recipes import Source
from pncore.io import Imported, ReadOptions, workspace
from pncore.io.writers.export import format_for_path
from pncore.result import Result
from pncore.viz.render.files import DRAWING_FORMATS
from pncore.viz.scenes.scene import Scene
from pncore.viz.scenes.views import in_layers

ENDINGS = (
    ", ".join([*(suffix for _, suffix in ANSWER_FORMATS.values()), report.SUFFIX, workspace.SUFFIX])
    + f", and for solve {' and '.join(form.suffix for form in CASCADE_FORMATS.values())}"
)


def add_output_argument(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "-o",
        "--output",
        type=Path,
        action="append",
        default=[],
        metavar="OUT",
        help=f"write a file, by its ending: {ENDINGS} (repeatable)",
    )
    parser.add_argument(
        "--layers", action="store_true", help="in a drawing, give friends and foes a panel each"
    )


def check_outputs(args: argparse.Namespace) -> None:
    """Refuse a bad name before the work, not after it."""
    inputs = [Path(name) for name in (args.file, args.negative_file, args.nodes_file) if name]
    for path in args.output:
        if _format(path) in CASCADE_FORMATS and "query" in args:
            raise PncoreError(f"Cannot write {path}: only `pncore solve` has a cascade to play.")
        if not path.parent.is_dir():
            raise PncoreError(f"Cannot write {path}: there is no folder {path.parent}.")
        if path.exists() and any(given.exists() and path.samefile(given) for given in inputs):
            raise PncoreError(f"{path} is the input, and would be lost. Give -o another name.")


def write_outputs(args: argparse.Namespace, imported: Imported, answer: Result | Community) -> None:
    scene = cache(lambda: in_layers(drawing(answer), args.layers))
    for path in args.output:
        write_file(path, _content(_format(path), args, imported, answer, scene))


def write_file(path: Path, content: bytes) -> None:
    try:
        path.write_bytes(content)
    except OSError as error:
        raise PncoreError(f"Cannot write {path}: {error.strerror}.") from None


def _format(path: Path) -> str:
    ending = path.suffix.lower()
    if f".{path.name.lower()}".endswith(report.SUFFIX):
        return "report"
    for name, form in CASCADE_FORMATS.items():
        if f".{path.name.lower()}".endswith(form.suffix):
            return name
    if ending == workspace.SUFFIX:
        return "workspace"
    if ending[1:] in DRAWING_FORMATS:
        return ending[1:]
    try:
        return format_for_path(path)
    except PncoreError:
        raise PncoreError(
            f"Cannot tell a format from {path.name!r}. End it in {ENDINGS}."
        ) from None


def _content(
    format: str,
    args: argparse.Namespace,
    imported: Imported,
    answer: Result | Community,
    scene: Callable[[], Scene],
) -> bytes:
    name = Path(args.file).name
    if format == "workspace":
        return workspace.workspace_bytes(imported, answer if isinstance(answer, Result) else None)
    if format == "report":
        return report.report(answer, scene(), name, _source(args, imported), imported.saved.views)
    if format in CASCADE_FORMATS:
        assert isinstance(answer, Result)
        return cascade_file(answer, format, scene(), name)
    return answer_file(answer, format, scene, name)


def _source(args: argparse.Namespace, imported: Imported) -> Source:
    name = Path(args.file).name
    negative, nodes = (file and Path(file).name for file in (args.negative_file, args.nodes_file))
    if not name.lower().endswith(workspace.SUFFIX):
        return Source(name, imported.options, negative, nodes, imported.checksum)
    # A workspace's own options and checksum are those of the file that it was made from.
    checksum = hashlib.sha256(Path(args.file).read_bytes()).hexdigest()
    return Source(name, ReadOptions(where=args.read_where), None, nodes, checksum)
