"""The scripts and styles of the browser's viewer, as text to embed or as a page of their own."""

import html
import json
from functools import cache
from importlib.util import find_spec
from pathlib import Path

_PACKAGE = Path(__file__).parents[2]
_WEB = Path(__file__).parent / "web"
_PAGE = """<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>{title}</title>
<style>{style}</style>
<header><b>{title}</b><span>{note}</span>
<label><input type="checkbox" id="split"{checked}> Layers</label></header>
{body}
<script>{library}</script>
<script type="module">
{modules}
entry.showPage(JSON.parse({content}));
</script>
</html>
"""


def offline_page(
    title: str,
    modules: str,
    content: object,
    *,
    style: str,
    layered: bool,
    note: str = "",
    body: str = "",
) -> bytes:
    """Return an HTML file that needs no server, with a title and a switch for Layers.

    `modules` comes from `module_script`, and its entry's `showPage` is called with `content`.
    """
    return _PAGE.format(
        title=html.escape(title),
        style=viewer_style() + style,
        note=html.escape(note),
        checked=" checked" if layered else "",
        body=body,
        library=vis_network_script(),
        modules=modules,
        # As a string, since a million names take a browser minutes to read as code.
        content=script_json(json.dumps(content, separators=(",", ":"))),
    ).encode("utf-8")


@cache
def vis_network_script() -> str:
    """The copy of vis-network that pyvis bundles. Importing pyvis itself would load IPython."""
    spec = find_spec("pyvis")
    if spec is None or spec.origin is None:
        raise ModuleNotFoundError("The graph drawing needs pyvis: pip install pyvis")
    path = Path(spec.origin).parent / "lib/vis-9.1.2/vis-network.min.js"
    # Without the pointer to a source map, the browser's tools ask for nothing.
    return path.read_text(encoding="utf-8").split("//# sourceMappingURL")[0]


@cache
def module_script(entry: str, *patterns: str) -> str:
    """A module's code that imports `entry`, a path in the package, and calls the result `entry`.

    It holds the text of the viewer's modules and of those that match `patterns`, which `loader.js`
    links in the browser.
    """
    loader = _WEB / "loader.js"
    others = (path for pattern in patterns for path in _PACKAGE.glob(pattern))
    paths = sorted({*_WEB.rglob("*.js"), *others, _PACKAGE / entry} - {loader})
    sources = {p.relative_to(_PACKAGE).as_posix(): p.read_text(encoding="utf-8") for p in paths}
    call = f"const entry = await importFromText({script_json(sources)}, {script_json(entry)});"
    return f"{loader.read_text(encoding='utf-8')}\n{call}\n"


def script_json(value: object) -> str:
    """JSON in which no text can close the script element around it."""
    return json.dumps(value, separators=(",", ":")).replace("<", "\\u003c")


@cache
def viewer_style() -> str:
    return (_WEB / "viewer.css").read_text(encoding="utf-8")
