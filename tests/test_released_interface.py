"""What versions 0.1.0 and 0.2.0 released: names, commands, links, variables and stored files.

Each may grow, and none may break. The files in `released/` were written by those versions: add to
them, but never regenerate them.
"""

import argparse
import dataclasses
import inspect
import json
import re
import shutil
import sys
from functools import cached_property
from importlib import import_module
from pathlib import Path

import pytest
from streamlit.testing.v1 import AppTest

import pncore
from pncore.cli import main
from pncore.io import load
from pncore.io.workspace.library import Library
from pncore.ui.state import browser

ROOT = Path(__file__).resolve().parent.parent
RELEASED = ROOT / "tests" / "released"
EXAMPLE = str(ROOT / "sample_data" / "example.csv")
PINNED = json.loads((RELEASED / "interface.json").read_text(encoding="utf-8"))
SECOND = RELEASED / "0.2.0"
PINS = {"0.1": PINNED, "0.2": json.loads((SECOND / "interface.json").read_text(encoding="utf-8"))}


def each(part):
    """Run a test for each entry of this part, in each release."""
    cases = [(version, name) for version, pinned in PINS.items() for name in pinned[part]]
    return pytest.mark.parametrize(("version", "entry"), cases)


# Python

POSITIONAL = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")
VARIADIC = ("VAR_POSITIONAL", "VAR_KEYWORD")


def resolve(path):
    module, name = path.rsplit(".", 1)
    return getattr(import_module(module), name)


def described(value):
    """A default as text, or field by field if it is a dataclass, which may gain fields."""
    if dataclasses.is_dataclass(value):
        return {f.name: described(getattr(value, f.name)) for f in dataclasses.fields(value)}
    return repr(value)


def covers(now, then):
    if isinstance(now, dict) and isinstance(then, dict):
        return all(key in now and covers(now[key], value) for key, value in then.items())
    return now == then


def parameters(function):
    fields = dataclasses.fields(function) if dataclasses.is_dataclass(function) else ()
    made = {f.name: f.default_factory() for f in fields if callable(f.default_factory)}
    found = {}
    for name, parameter in inspect.signature(function).parameters.items():
        found[name] = {"kind": parameter.kind.name}
        if parameter.default is not parameter.empty:
            found[name]["default"] = described(made.get(name, parameter.default))
    return found


def breaks(then, now):
    """The ways in which a call that suited the parameters `then` could go wrong `now`."""
    for place, (name, old) in enumerate(then.items()):
        new = now.get(name)
        if new is None:
            yield f"{name} is gone"
            continue
        widened = old["kind"] not in VARIADIC and new["kind"] == "POSITIONAL_OR_KEYWORD"
        if new["kind"] != old["kind"] and not widened:
            yield f"{name} is passed in another way"
        if old["kind"] in POSITIONAL and list(now).index(name) != place:
            yield f"{name} has moved"
        if "default" in old and not covers(new.get("default"), old["default"]):
            yield f"{name} has another default"
    for name, new in now.items():
        if name not in then and "default" not in new and new["kind"] not in VARIADIC:
            yield f"{name} is new and required"


def member_kind(cls, name):
    if name in getattr(cls, "__dataclass_fields__", ()):
        return "attribute"
    member = inspect.getattr_static(cls, name)
    if isinstance(member, classmethod | staticmethod):
        return "class method"
    is_value = isinstance(member, property | cached_property) or not callable(member)
    return "attribute" if is_value else "method"


def member_parameters(cls, name):
    found = parameters(getattr(cls, name))
    return dict(list(found.items())[1:]) if member_kind(cls, name) == "method" else found


@pytest.mark.parametrize(
    ("change", "compatible"),
    [
        (lambda a, b=1, *, c=2: None, True),
        (lambda a, b=1, d=0, *, e=0, c=2: None, True),
        (lambda a, b=1: None, False),
        (lambda x, b=1, *, c=2: None, False),
        (lambda a, d=0, b=1, *, c=2: None, False),
        (lambda a, *, b=1, c=2: None, False),
        (lambda a, b=2, *, c=2: None, False),
        (lambda a, b, *, c=2: None, False),
        (lambda a, b=1, *, c=2, d: None, False),
    ],
)
def test_only_growth_counts_as_compatible(change, compatible):
    found = list(breaks(parameters(lambda a, b=1, *, c=2: None), parameters(change)))
    assert (not found) == compatible


@each("exports")
def test_packages_export_their_names(version, entry):
    module = import_module(entry)
    for name, home in PINS[version]["exports"][entry].items():
        assert name in module.__all__
        assert getattr(module, name) is resolve(f"{home}.{name}")


@each("definitions")
def test_definitions_stay_compatible(version, entry):
    then, now = PINS[version]["definitions"][entry], resolve(entry)
    if "parameters" in then:
        assert list(breaks(then["parameters"], parameters(now))) == []
    for base in then.get("bases", []):
        assert issubclass(now, resolve(base))
    for name, member in then.get("members", {}).items():
        assert member_kind(now, name) == member["kind"], name
        if "parameters" in member:
            assert list(breaks(member["parameters"], member_parameters(now, name))) == [], name


def test_a_question_carries_its_details():
    question = resolve("pncore.io.ChoiceNeeded")("Which?", "sign", ("a", "b"))
    assert {"option", "choices", "preview", "parts"} <= set(dir(question))


# Command line

RUNS = {
    "info": ["info", EXAMPLE],
    "solve": ["solve", EXAMPLE, "-p", "2", "-n", "2"],
    "community": ["community", EXAMPLE, "--query", "h", "-n", "2"],
    "no community": ["community", EXAMPLE, "--query", "b", "--query", "d", "-n", "1"],
    "compare": ["compare", EXAMPLE, "-p", "2", "-n", "2", "--algorithm", "fba"],
}


def flags(help_text):
    """Each flag that the help lists, with its choices if it shows any."""
    found = {}
    for entry in re.findall(r"^  (-\S+(?: \S+)*)", help_text, re.MULTILINE):
        choices = re.search(r"\{(.*?)\}", entry)
        for flag in re.findall(r"(?:^|, )(--?[a-z][\w-]*)", entry):
            found[flag] = choices[1].split(",") if choices else []
    return found


def keys(value, prefix=""):
    """Every key in a JSON value, the nested ones as `outer.inner`."""
    if isinstance(value, list):
        return {key for item in value for key in keys(item, prefix)}
    if isinstance(value, dict):
        inner = (keys(item, f"{prefix}{key}.") for key, item in value.items())
        return {prefix + key for key in value}.union(*inner)
    return set()


@each("flags")
def test_commands_keep_their_flags(version, entry, capsys, monkeypatch):
    monkeypatch.setenv("PYTHON_COLORS", "0")
    with pytest.raises(SystemExit) as stopped:
        main([entry, "--help"])
    assert stopped.value.code == 0
    text = capsys.readouterr().out
    now = flags(text)
    for flag, choices in PINS[version]["flags"][entry].items():
        assert flag in now
        assert set(choices) <= set(now[flag] or re.findall(r"[\w-]+", text)), flag


@each("flags")
def test_abbreviations_keep_their_meaning(version, entry, monkeypatch):
    class Reached(Exception):
        pass

    def stop(parser, words):
        raise Reached(words)

    def meant(start, flags):
        return [start] if start in flags else [flag for flag in flags if flag.startswith(start)]

    monkeypatch.setattr(argparse.ArgumentParser, "parse_args", stop)
    released = [flag for flag in PINS[version]["flags"][entry] if flag.startswith("--")]
    starts = {flag[:end]: flag for flag in released for end in range(3, len(flag) + 1)}
    meanings = {start: flag for start, flag in starts.items() if len(meant(start, released)) == 1}
    with pytest.raises(Reached) as reached:
        main([entry, *meanings])
    assert reached.value.args[0] == [entry, *(meant(start, released)[0] for start in meanings)]


def test_an_abbreviation_that_later_flags_share_reads_the_file(tmp_path, capsys):
    path = tmp_path / "ties.csv"
    path.write_text("source,target,1\na,b,-1\n", encoding="utf-8")
    assert main(["info", str(path), "--no", "--f", "edges", "--j"]) == 0
    assert json.loads(capsys.readouterr().out)["nodes"] == 4


@pytest.mark.parametrize("line", PINS["0.2"]["json"])
def test_later_commands_keep_their_json_keys(line, capsys, monkeypatch):
    monkeypatch.chdir(ROOT)
    assert main([*line.split(), "--json"]) == 0
    assert set(PINS["0.2"]["json"][line]) - keys(json.loads(capsys.readouterr().out)) == set()


@pytest.mark.parametrize("run", RUNS)
def test_commands_keep_their_json_keys(run, capsys):
    assert main([*RUNS[run], "--json"]) == 0
    assert set(PINNED["json"][run]) - keys(json.loads(capsys.readouterr().out)) == set()


# Links and environment

EVERYWHERE = {
    "network": "example",
    "p": "1",
    "n": "3",
    "algorithm": "fca",
    "r": "3",
    "effort": "3",
    "seed": "7",
    "limit": "15",
}
# A page, what it needs in order to read the parameters, and values that are not the defaults.
LINKS = [
    ("app.py", {}, {"layers": "split", "alone": "True", "node": "a", "focus": "d"}),
    ("app.py", {}, {"keep": ["a", "d"], "ban": ["b", "c"]}),
    ("pages/Cascade.py", {"n": "1"}, {"layers": "split", "versus": "dfba", "step": "1"}),
    ("pages/Community.py", {}, {"query": ["c", "h"], "optimise": "n", "outsiders": "False"}),
    ("pages/Community.py", {"query": "h", "algorithm": "exact"}, {"level": "1"}),
    ("pages/Compare.py", {}, {"exact": "False"}),
    ("pages/Compare.py", {}, {"chart": "map"}),
    ("pages/Compare.py", {"chart": "p"}, {"p_range": ["2", "2"], "relative": "True"}),
    ("pages/Compare.py", {"chart": "n"}, {"n_range": ["2", "2"]}),
    ("pages/Compare.py", {"chart": "ratio"}, {"lfr_p": "2", "lfr_n": "2"}),
    ("pages/Data.py", {}, {"data": "generate"}),
    ("pages/Learn.py", {}, {"chapter": "foes"}),
    ("pages/Learn.py", {"chapter": "puzzles"}, {"puzzle": "Medium"}),
]
WOODLAND = {"network": "woodland", "p": "3", "n": "2"}
POWERS = {"network": "powers", "p": "2", "n": "1"}
LINKS += [
    ("app.py", {}, {"drawing": "map", "ties": "True"}),
    ("app.py", {"drawing": "map"}, {"group": "a", "facing": "h"}),
    ("app.py", {}, {"only": ["a", "b"]}),
    ("app.py", {"p": "2", "n": "1"}, {"outcast": "g"}),
    ("app.py", {}, {"sides": "core"}),
    ("app.py", {}, {"tab": "members", "numbers": "True"}),
    ("app.py", WOODLAND, {"colour": "kind", "where": "kind=tree"}),
    ("app.py", WOODLAND | {"tab": "groups", "drawing": "map"}, {"group_by": "kind"}),
    ("app.py", WOODLAND | {"tab": "shares"}, {"shares_of": "kind"}),
    ("app.py", {"tab": "balance"}, {"colour": "core number"}),
    ("app.py", POWERS, {"period": "1890"}),
    ("pages/Cascade.py", {}, {"drawing": "map"}),
    ("pages/Community.py", {"query": "h"}, {"view": "community"}),
    ("pages/Compare.py", {"chart": "shuffles"}, {"shuffles": "100"}),
    ("pages/Data.py", {}, {"data": "library"}),
    ("pages/Timeline.py", POWERS | {"timeline": "two", "at": "1904"}, {"since": "1882"}),
    ("pages/Timeline.py", {"network": "schism"}, {"timeline": "table", "window": "2"}),
]
each_link = pytest.mark.parametrize(
    ("page", "context", "values"), LINKS, ids=["-".join(values) for *_, values in LINKS]
)


@pytest.fixture
def visit(monkeypatch):
    # Streamlit leaves the page behind as the main module.
    monkeypatch.setitem(sys.modules, "__main__", sys.modules["__main__"])

    def visit(page, link):
        app = AppTest.from_file(str(ROOT / "app.py"), default_timeout=300)
        if page != "app.py":
            app.switch_page(page)
        app.query_params.update(link)
        app.run()
        assert not app.exception
        return app

    return visit


def several(value):
    return [value] if isinstance(value, str) else list(value)


def complaints(app):
    return " ".join(warning.value for warning in app.warning).replace("\\", "")


def test_every_released_parameter_stands_in_a_link():
    tried = set(EVERYWHERE).union(*(values for *_, values in LINKS), ["switched", "at", "every"])
    assert set(PINS["0.2"]["url parameters"]) - tried == set()


@each_link
def test_links_open_unchanged(visit, page, context, values):
    link = EVERYWHERE | context | values
    app = visit(page, link)
    assert "The link" not in complaints(app)
    for name, value in link.items():
        assert several(app.query_params.get(name, [])) == several(value), name


@each_link
def test_pages_read_their_parameters(visit, page, context, values):
    """An unknown parameter also stays in the URL. Only one that is read loses a bad value."""
    app = visit(page, EVERYWHERE | context | dict.fromkeys(values, "nonsense"))
    assert "link" in complaints(app)
    assert [name for name in values if "nonsense" in app.query_params.get(name, "")] == []


@pytest.mark.parametrize("page", sorted({page for page, *_ in LINKS}))
def test_every_page_reads_the_shared_parameters(visit, page):
    app = visit(page, dict.fromkeys(EVERYWHERE, "nonsense"))
    assert [name for name in EVERYWHERE if "nonsense" in app.query_params.get(name, "")] == []


def test_a_link_chooses_the_periods(visit):
    link = {"network": "schism", "every": "quarter", "at": "2021-Q3", "timeline": "two"}
    app = visit("pages/Timeline.py", link)
    assert {"quarter", "2021-Q3"} <= {box.value for box in app.selectbox}


def test_a_link_switches_algorithms(visit):
    def chosen(**more):
        app = visit("pages/Compare.py", EVERYWHERE | {"chart": "p"} | more)
        return any("FBA" in several(pills.value or []) for pills in app.get("button_group"))

    assert chosen()
    assert not chosen(switched="FBA")


@pytest.mark.parametrize(
    ("variable", "folder"),
    [
        ("PNCORE_DATA_DIR", "pncore"),
        ("PNCORE_CACHE_DIR", "pncore"),
        ("PNCORE_DATA_URL", "pncore"),
        ("PNCORE_LIBRARY_DIR", "pncore"),
        ("PNCORE_LIBRARY_MB", "pncore"),
        ("PNCORE_RELEASE_DIR", "benchmarks"),
        ("PNCORE_SCREENSHOTS", "tests"),
        ("PNCORE_CHROMIUM", "tests"),
        ("PNCORE_TEST_PATIENCE", "tests"),
    ],
)
def test_environment_variables_keep_their_names(variable, folder):
    sources = (path for path in (ROOT / folder).rglob("*.py") if not path.samefile(__file__))
    quoted = re.compile(f"[\"']{variable}[\"']")
    assert any(quoted.search(path.read_text(encoding="utf-8")) for path in sources)


# Exports

POSITIVE = [("007", "7"), ("7", "=1+1"), ("=1+1", "007"), ("Zoë 李", "NA"), ("NA", 'a, "b" <&>')]
NEGATIVE = [("007", "7"), ("=1+1", "Zoë 李")]
ISOLATED = "alone"


@pytest.mark.parametrize("ending", ["edges.csv", "graphml", "gexf", "json"])
def test_released_exports_open_as_the_same_graph(ending):
    graph = pncore.read(RELEASED / f"export.{ending}")
    assert sorted(graph.labels) == sorted({ISOLATED}.union(*POSITIVE, *NEGATIVE))
    for layer, expected in ((graph.positive, POSITIVE), (graph.negative, NEGATIVE)):
        pairs = zip(*(graph.labels[ends] for ends in layer.edges()), strict=True)
        assert sorted(map(sorted, pairs)) == sorted(map(sorted, expected))


# Workspaces and the library

TOKEN, TOKENS_FOLDER = "0" * 32 + "84e0c0ea", "af5c3c7cd448f1c5d673835e7c3c871c"


def assert_is_the_stored_work(imported, saved):
    graph = imported.annotated
    assert graph.labels.tolist() == ["007", "7", "=1+1", "Zoë 李", "alone"]
    assert graph.names.tolist() == ["Oak", "Elm", "Yew", "Wren", "Kite"]
    assert imported.attributes.columns["side"].tolist() == list("xxxyy")
    assert (graph.positive.edge_count, graph.negative.edge_count) == (3, 2)
    months = pncore.timeline(graph, 2, 1, every="month").to_pandas()
    assert months["period"].tolist() == ["2021-01", "2021-02", "2021-03"]
    assert months["size"].tolist() == [0, 3, 3]
    assert (imported.options.midpoint, imported.options.sign) == (3, "rating")
    assert (imported.report.rows, imported.report.neutral_rows) == (7, 1)
    assert "The header is line 1." in imported.report.notes
    assert [file.name for file in (*imported.files, imported.nodes_file)] == [
        "ratings.csv",
        "people.csv",
    ]

    assert (saved.title, saved.about) == ("Ratings", "Five raters.")
    (view,), (core,) = saved.views, saved.cores
    assert (view.name, view.note, view.page) == ("The grove", "Three <b>trees</b> stay.", "Explore")
    assert view.parameters == {"p": ("2",), "n": ("1",), "colour": ("side",), "tab": ("members",)}
    assert (core.p, core.n, core.members, core.upper_bound) == (2, 1, ("007", "7", "=1+1"), 3)
    assert saved.arrays["layout"][4].tolist() == [0.8, 0.9]
    assert saved.arrays["groups-0"].tolist() == [0, 0, 0, 1, -1]


def test_a_released_workspace_opens_whole():
    imported = load(SECOND / "work.pncore")
    assert_is_the_stored_work(imported, imported.saved)


def test_a_released_library_opens_whole_for_its_browser(tmp_path, monkeypatch):
    monkeypatch.setenv("PNCORE_LIBRARY_DIR", str(tmp_path))
    shutil.copytree(SECOND / "library-entry", tmp_path / TOKENS_FOLDER / "own-0a1b2c3d")
    library = Library(browser.token_for({"pncore_browser": TOKEN}), on_disk=True)
    library.refresh()
    entry = library.entries["own-0a1b2c3d"]
    assert_is_the_stored_work(entry.load(), entry.saved_work())
    assert entry.record.fingerprint == entry.load().graph.fingerprint
