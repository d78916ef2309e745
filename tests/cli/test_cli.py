"""`pncore solve`, `community` and `app`, as a user's shell would see them."""

import json
import os
import socket
import subprocess
import sys

import pytest

from pncore import read
from pncore.cli import main
from pncore.example import example_graph
from pncore.io.samples import samples

EXAMPLE = str(samples()["example"].path)


@pytest.fixture
def run(capsys):
    def call(*arguments):
        return main([str(argument) for argument in arguments]), *capsys.readouterr()

    return call


@pytest.mark.parametrize("algorithm", ["fba", "dfba", "refine", "exact"])
def test_solve_prints_one_json_object(run, algorithm):
    code, out, _ = run("solve", EXAMPLE, "-p", 2, "-n", 2, "--algorithm", algorithm, "--json")
    answer = json.loads(out)
    assert (code, answer["size"], answer["nodes"]) == (0, 6, list("adfghi"))
    assert answer["optimal"] == (answer["upper_bound"] == 6)
    assert answer["seconds"] > 0


def test_solve_says_it_in_words(run):
    _, out, _ = run("solve", EXAMPLE, "-p", 2, "-n", 2, "--algorithm", "exact", "--keep", "c")
    assert "at least 2 friends and at most 1 foe inside; proven optimal" in out
    assert "Members: a, b, c, e and f" in out
    code, out, _ = run("solve", EXAMPLE, "-p", 3, "-n", 2)
    assert code == 0
    assert "Lower p to 2" in out


def test_solve_writes_each_output(run, tmp_path):
    paths = [tmp_path / name for name in ("a.csv", "a.gexf", "a.json", "a.png", "a.html")]
    assert run("solve", EXAMPLE, "-p", 2, "-n", 2, *(f"-o{path}" for path in paths))[0] == 0
    members, gexf, summary, png, html = paths
    assert len(members.read_text("utf-8-sig").splitlines()) == 7
    assert read(gexf).fingerprint == example_graph().fingerprint
    assert json.loads(summary.read_text())["size"] == 6
    assert png.read_bytes().startswith(b"\x89PNG")
    assert "(2,2)-core of 6 nodes" in html.read_text("utf-8")


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        (["--query", "h", "-n", 2], {"p": 2, "n": 2, "size": 6, "nodes": list("adfghi")}),
        (["--query", "b", "--query", "d", "-p", 2], {"p": 2, "n": 2, "nodes": list("abcd")}),
        (["--query", "b", "--query", "d", "-n", 1], {"p": None, "size": 0, "nodes": []}),
    ],
)
def test_community(run, arguments, expected):
    code, out, _ = run("community", EXAMPLE, *arguments, "--json")
    assert code == 0
    assert json.loads(out).items() >= {**expected, "optimal": True}.items()


def test_community_says_it_in_words_and_writes_its_members(run, tmp_path):
    _, out, _ = run("community", EXAMPLE, "--query", "h", "-n", 2, "-o", tmp_path / "c.csv")
    assert "p = 2" in out
    assert "Members: a, d, f, g, h and i" in out
    assert len((tmp_path / "c.csv").read_text("utf-8-sig").splitlines()) == 7


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["solve", EXAMPLE, "-p", 0, "-n", 2], "p must be a whole number from 1"),
        (["solve", EXAMPLE, "-p", 1, "-n", 2, "--time-limit", "-1"], "time limit"),
        (["solve", EXAMPLE, "-p", 1, "-n", 2, "--ban", "z"], "no node 'z'"),
        (["solve", EXAMPLE, "-p", 1, "-n", 2, "-o", "core.doc"], "End it in .csv"),
        (["solve", EXAMPLE, "-p", 1, "-n", 2, "-o", "nowhere/core.csv"], "no folder nowhere"),
        (["solve", EXAMPLE, "-p", 1, "-n", 2, "-o", EXAMPLE], "is the input"),
        (["solve", "missing.csv", "-p", 1, "-n", 2], "missing.csv"),
        (["community", EXAMPLE, "--query", "z", "-n", 2], "no node 'z'"),
    ],
)
def test_a_mistake_gives_one_clear_line(run, arguments, cause):
    code, out, err = run(*arguments)
    assert (code != 0, out) == (True, "")
    assert cause in err.splitlines()[-1]


def test_a_port_in_use_is_named(run):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        code, _, err = run("--port", port, "--headless")
    assert code != 0
    assert f"port {port}" in err


@pytest.mark.parametrize(
    ("env", "shown"),
    [
        # As on Windows, where a pipe is not UTF-8.
        ({"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}, "李".encode()),
        ({"PYTHONIOENCODING": "cp1252"}, rb"\u674e"),
    ],
)
def test_a_pipe_gets_utf_8_unless_another_encoding_is_asked_for(tmp_path, env, shown):
    (tmp_path / "ties.csv").write_text("source,target,sign\n李,b,1\n", encoding="utf-8")
    command = [sys.executable, "-m", "pncore", "solve", tmp_path / "ties.csv", "-p", "1", "-n", "1"]
    assert shown in subprocess.check_output([*command, "--algorithm", "fba"], env=os.environ | env)
