"""Imports go one way: file → graph → result → drawing → page."""

import ast
import re
import subprocess
import sys
from collections import Counter
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

import pncore

ROOT = Path(pncore.__file__).parents[1]
# A part of the package may import from its own row and those above it. All else is in the first.
LAYERS = [
    set(),
    {"io", "inputs", "solvers", "generators"},
    {"community"},
    {"analysis"},
    {"viz"},
    {"interop"},
    {"ui"},
    {"cli", "__main__", "__init__"},
]
# Inside a package, the only sibling folders that a folder may import from.
FOLDERS = {
    "solvers": {
        "paper": set(),
        "model": {"paper"},
        "local_search": {"model"},
        "exact": {"model"},
        "lifted": {"model"},
        "anytime": {"paper", "model", "local_search", "exact", "lifted"},
        "ties": {"paper", "model", "exact", "anytime"},
    },
    "io": {
        "spelling": set(),
        "sources": {"spelling"},
        "formats": {"spelling", "sources", "profiles"},
        "profiles": {"spelling", "inference", "assembly"},
        "inference": {"spelling"},
        "assembly": {"spelling", "sources", "inference"},
        "writers": {"spelling"},
        "attributes": {"spelling"},
        "workspace": {"spelling", "sources", "writers"},
    },
    "viz": {"layout": set(), "charts": set(), "scenes": {"layout"}, "render": {"layout", "scenes"}},
    "ui": {
        "state": set(),
        "library": {"state"},
        "sidebar": {"state", "library"},
        "widgets": {"state", "sidebar"},
        "pages": {"state", "library", "sidebar", "widgets"},
    },
}
MODULES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts): path
    for path in (ROOT / "pncore").rglob("*.py")
}


def imports(module):
    for node in ast.walk(ast.parse(MODULES[module].read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def own_imports(module):
    """The modules of ours that a module names, with a package standing for its __init__."""
    for name in imports(module):
        parent = name.rpartition(".")[0]
        options = (name, f"{name}.__init__", parent, f"{parent}.__init__")
        yield from [option for option in options if option in MODULES][:1]


def layer(module):
    return next((i for i, parts in enumerate(LAYERS) if module.split(".")[1] in parts), 0)


def test_no_module_imports_from_a_later_layer():
    upward = [(a, b) for a in MODULES for b in own_imports(a) if layer(b) > layer(a)]
    assert upward == []


def test_the_common_tools_import_only_each_other():
    used = {b for a in MODULES if a.startswith("pncore.common.") for b in own_imports(a)}
    assert {name for name in used if not name.startswith("pncore.common.")} == set()


@pytest.mark.parametrize("package", FOLDERS)
def test_folders_of_a_package_keep_their_boundaries(package):
    allowed = FOLDERS[package]

    def folder(module):
        parts = module.split(".")
        return parts[2] if parts[1] == package and parts[2] in allowed else None

    crossings = [
        (a, b)
        for a in filter(folder, MODULES)
        for b in filter(folder, own_imports(a))
        if folder(b) not in {folder(a), *allowed[folder(a)]}
    ]
    assert crossings == []


def test_no_folder_of_source_is_crowded():
    counts = Counter(path.parent for path in MODULES.values() if path.name != "__init__.py")
    assert {str(folder): count for folder, count in counts.items() if count > 14} == {}


def test_tests_do_not_import_the_benchmarks():
    texts = {path.name: path.read_text(encoding="utf-8") for path in ROOT.glob("tests/**/*.py")}
    assert [
        name for name, text in texts.items() if re.search(r"(from|import) benchmarks", text)
    ] == []


def test_there_is_no_import_cycle():
    order = TopologicalSorter({module: set(own_imports(module)) for module in MODULES})
    assert set(order.static_order()) == set(MODULES)


@pytest.mark.parametrize(("library", "homes"), [("streamlit", {"ui"}), ("plotly", {"ui", "viz"})])
def test_ui_libraries_stay_in_their_packages(library, homes):
    users = {m.split(".")[1] for m in MODULES if any(i.startswith(library) for i in imports(m))}
    assert users <= homes


def test_the_package_and_the_command_load_no_ui_library():
    code = "import sys, pncore, pncore.cli.commands.solve; print(*sys.modules)"
    output = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, check=True
    )
    assert not {"streamlit", "plotly", "pyvis"} & set(output.stdout.split())


@pytest.mark.parametrize(
    "page", [ROOT / "app.py", *(ROOT / "pages").glob("*.py")], ids=lambda p: p.name
)
def test_page_scripts_are_outlines(page):
    source = page.read_text(encoding="utf-8")
    assert len(source.splitlines()) <= 50
    assert not any(isinstance(node, ast.FunctionDef) for node in ast.walk(ast.parse(source)))
