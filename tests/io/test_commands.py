"""Small files that once were misread, each with a command and what it must give.

An entry of commands/expected.json may ask for:

counts      these nodes, positive edges and negative edges
periods     periods whose names match these patterns, in this order
frames      for each period named, these positive and negative edges
members     these display names as the core
says        a warning or refusal that matches this pattern
never_says  none that does
or_says     the above, or else a warning, note or refusal that matches and so names the cause
"""

import json
import re
import shlex
from pathlib import Path

import pytest

from pncore.cli import main
from pncore.common import words

FOLDER = Path(__file__).with_name("commands")
CASES = json.loads((FOLDER / "expected.json").read_text(encoding="utf-8"))


def found(result, key, case):
    """What the command's JSON gives for one key of a case."""
    if key == "counts":
        return [result["nodes"], result["positive_edges"], result["negative_edges"]]
    periods = {one["period"]: one for one in result["periods"]}
    if key == "frames":
        edges = {name: [p["positive_edges"], p["negative_edges"]] for name, p in periods.items()}
        return {name: edges.get(name) for name in case["frames"]}
    pairs = zip(case["periods"], periods, strict=False)
    matches = len(periods) == len(case["periods"]) and all(re.search(*pair) for pair in pairs)
    return case["periods"] if matches else list(periods)


@pytest.mark.parametrize("case", CASES, ids=lambda c: f"{c['kind']}-{c['command'].split()[1]}")
def test_each_command_gives_what_is_expected(case, capsys, monkeypatch):
    monkeypatch.chdir(FOLDER)
    failed = main([*shlex.split(case["command"]), "--json"])
    out, said = capsys.readouterr()
    result = {} if failed else json.loads(out)

    assert re.search(case.get("says", ""), said)
    assert "never_says" not in case or not re.search(case["never_says"], said)
    if "or_says" in case and re.search(case["or_says"], " ".join([said, *result.get("notes", ())])):
        return
    if "members" in case:
        assert main(shlex.split(case["command"])) == 0, said
        assert f"Members: {words.listing(case['members'])}\n" in capsys.readouterr().out
    for key in {"counts", "periods", "frames"} & set(case):
        assert not failed, said
        assert found(result, key, case) == case[key], said
