"""The report, and the code that it and the pages offer."""

import hashlib
import html
import json
import re
import shlex

import pytest

import pncore
from pncore.cli import main
from pncore.example import example_graph
from pncore.interop.recipes import Source, call_for, command_text, python_text
from pncore.io import ReadOptions
from pncore.io.samples import samples

SCRIPT = "<script>alert(1)</script>"


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    edges = example_graph().to_pandas().replace({"sign": {1: "ok", -1: "-"}, "source": {"a": "-a"}})
    edges.to_csv("it's mine.tsv", sep="\t", index=False, header=False)
    rows = (f"{label},{SCRIPT}{label},{'xy'[i % 2]}" for i, label in enumerate(["-a", *"bcdefghi"]))
    (tmp_path / "who.csv").write_text("\n".join(["id,name,party", *rows]))


OPTIONS = {"delimiter": "\t", "header": False, "positive": ["ok"], "negative": ["-"]}
SOURCE = Source("it's mine.tsv", ReadOptions(**OPTIONS), nodes="who.csv")


@pytest.mark.parametrize(
    "ask",
    [
        lambda graph: pncore.solve(graph, 2, 2),
        lambda graph: pncore.solve(graph, 2, 2, "fca", r=1, seed=3, keep=["-a", "c"], ban="g"),
        lambda graph: pncore.solve(graph, 2, 1, "exact", effort=2, ties=True),
        lambda graph: pncore.find_community(graph, "c", n=2, smallest=True),
        lambda graph: pncore.find_community(graph, ["-a", "h"], p=2, algorithm="dfba"),
        lambda graph: pncore.find_community(graph, "h", p=1, n=1),
    ],
)
def test_the_code_gives_the_answer_again(ask, capsys):
    answer = ask(pncore.read(SOURCE.file, nodes="who.csv", **OPTIONS))
    call, namespace = call_for(answer), {}
    exec(python_text(SOURCE, call), namespace)
    assert repr(namespace[call.variable]) == repr(answer)
    assert namespace[call.variable].nodes == answer.nodes != []
    assert main([*shlex.split(command_text(SOURCE, call))[1:], "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["nodes"] == answer.nodes


def written(*arguments):
    assert main([*arguments, "-o", "core.report.html"]) == 0
    with open("core.report.html", encoding="utf-8") as file:
        return file.read()


def test_a_report_holds_the_answer_and_how_to_repeat_it(capsys):
    sample = samples()["woodland"]
    page = written("solve", str(sample.path), "--nodes", str(sample.nodes_path), "-p3", "-n2")
    text = html.unescape(re.sub(r"<[^>]*>", " ", page))
    for part in ("(3,2)-core: 21 of 33", "proven optimal", "By kind", "Outcast groups", "Cedar"):
        assert part in text
    assert hashlib.sha256(sample.path.read_bytes()).hexdigest() in text
    assert f"pncore {pncore.__version__}" in text
    assert "pncore solve woodland.csv --nodes woodland.nodes.csv -p 3 -n 2" in text
    assert "<text" in page
    assert not re.search(r"<script|(src|href)=\"http", page)


def test_users_text_stays_text_and_saved_notes_are_there():
    reading = [SOURCE.file, "--nodes", "who.csv", "--positive", "ok", "--negative", "-"]
    page = written("community", *reading, "--query", "c", "-n", "2", "--smallest")
    assert "<script" not in page
    assert f"{SCRIPT}c's circle" in html.unescape(page)
    assert main(["solve", *reading, "-p", "2", "-n", "2", "-o", "work.pncore"]) == 0
    page = written("solve", "work.pncore", "-p", "2", "-n", "2")
    assert "<h2>Notes</h2>" in page
    assert "pncore solve work.pncore -p 2 -n 2" in page


def test_an_empty_core_has_a_report_too():
    assert "(9,1)-core: 0 of 9" in written("solve", str(samples()["example"].path), "-p9", "-n1")


def test_a_report_does_not_deny_outcasts_where_there_is_no_core(tmp_path):
    (tmp_path / "feud.csv").write_text("source,target,sign\na,b,1\na,b,-1\n", encoding="utf-8")
    assert "leaves out no group" not in written("solve", "feud.csv", "-p1", "-n1")
