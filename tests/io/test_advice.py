"""Each guess is on record, each doubt is a warning, and following any advice reads the file."""

import io
import json
import shlex
from pathlib import Path

import pytest

from pncore.cli import main
from pncore.common.messages import Message, message_of
from pncore.errors import PncoreError
from pncore.io import ReadOptions, load
from tests.support.corpus import case
from tests.support.networks import edges_of, opened, signed, workbook

FOLDER = Path(__file__).parent
FILES = sorted(path for name in ("commands", "inputs") for path in (FOLDER / name).iterdir())
TROUBLED = [
    "u,v,sign\na,b,1\nb,c,2\na,c,3\n",
    "u,v,stars\na,b,5\nb,c,4\na,c,1\nc,d,2\n",
    "u,v,deaths\na,b,-9\nb,c,400\na,c,-9\nc,d,30\n",
    "u,v,colour\na,b,red\nb,c,green\na,c,green\n",
    "u,v,before,after\na,b,1,-1\nb,c,-1,1\n",
    "u,v,positive,negative\na,b,7,1\nb,c,2,9\n",
    "a:b:1\nb:c:-1\n",
    "a b c d\nb c\nc d e\nd e\ne\n",
    "u,v,sign,date\na,b,1,01/02/2024\nb,a,-1,02/01/2024\n",
    workbook(Old=[("x", "y", 1)], New=[("a", "b", -1)]),
]


def attempt(content, options=None):
    """The import or None, and the messages."""
    try:
        imported = load(content, options or ReadOptions())
    except PncoreError as error:
        return None, [message_of(error)]
    return imported, imported.report.warnings


def advice_that_fails(content, messages):
    advised = [options for message in messages for options in Message(message).advice]
    return [one for one in advised if attempt(content, ReadOptions(**one))[0] is None]


@pytest.mark.slow
@pytest.mark.parametrize("block", range(4))
def test_a_generated_file_gives_its_network_or_a_message_whose_advice_reads_it(block):
    for one in map(case, range(40 * block, 40 * block + 40)):
        imported, messages = attempt(one.content)
        assert messages or edges_of(imported.graph) == one.edges, one.traits
        assert advice_that_fails(one.content, messages) == [], one.traits


@pytest.mark.parametrize("number", range(len(TROUBLED)))
def test_a_troubled_file_gets_advice_that_reads_it(number):
    content = TROUBLED[number]
    content = content.encode() if isinstance(content, str) else content
    _, messages = attempt(content)
    assert any(Message(message).advice for message in messages)
    assert advice_that_fails(content, messages) == []


def test_the_advice_on_the_stored_files_reads_them():
    contents = {path.name: path.read_bytes() for path in FILES if path.stem != "expected"}
    failing = {name: advice_that_fails(one, attempt(one)[1]) for name, one in contents.items()}
    assert {name: advice for name, advice in failing.items() if advice} == {}


@pytest.mark.parametrize(
    ("content", "options", "edges"),
    [
        ("u,v,sentiment\na,b,0.8\nb,c,0.1\na,c,0.6\n", {}, "a+b b-c a+c"),
        ("u,v,stars\na,b,5\nb,c,1\na,c,4\n", {}, "a+b b-c a+c"),
        ("a,b,0.9\nb,c,-0.2\n", {"threshold": 0.5}, "a+b b-c"),
        ("a,b,0.9\nb,c,-0.2\n", {"foe_at": -0.5}, "a+b b-c"),
        ("a,b,1\nb,a,-1\n", {"conflicts": "first"}, "a+b a-b"),
    ],
)
def test_advice_brings_back_the_negative_edges(content, options, edges):
    _, (message, *_) = attempt(content, ReadOptions(**options))
    assert not options or "no negative edges" not in message
    assert edges_of(opened(content, **options | message.advice[-1]).graph) == signed(edges)


def test_a_code_for_missing_is_no_sign():
    foes = b"u,v,deaths1,deaths2\na,c,400,-9\nb,c,-9,120\n"
    assert edges_of(load(b"a,b\n", negative_file=foes).graph) == signed("a+b a-c b-c")
    (warning,) = opened("u,v,rating\na,b,-99\nb,c,4\nc,d,1\n").report.warnings
    assert "may stand for a missing value" in warning


def test_info_lists_each_guess_and_each_alternative_gives_another_network(tmp_path, capsys):
    path = tmp_path / "ties.csv"
    path.write_bytes("who;whom;how\nZoë;Bo;ally\nBo;Cy;foe\nCy;Bo;ally\n".encode("cp1252"))

    def info(*flags):
        assert main(["info", str(path), "--json", *flags]) == 0
        return json.loads(capsys.readouterr().out)

    guesses = {guess["option"]: guess for guess in info()["guesses"]}
    expected = {"encoding", "delimiter", "header", "source", "sign", "positive", "conflicts"}
    assert set(guesses) == expected
    assert [name for name, guess in guesses.items() if guess["doubtful"]] == ["encoding"]
    assert "line 2 joins 'Zoë' and 'Bo'" in guesses["source"]["evidence"]
    assert "'Bo' and 'Cy'" in guesses["conflicts"]["evidence"]
    (reverse,) = guesses["positive"]["alternatives"]
    assert info(*shlex.split(reverse["flags"]))["negative_edges"] == 2
    for name, guess in guesses.items():
        for other in guess["alternatives"]:
            assert other["changes"]
            assert name not in [
                one["option"] for one in info(*shlex.split(other["flags"]))["guesses"]
            ]
    main(["info", str(path)])
    assert (
        "or the reverse: --positive foe --negative ally (changes 1 edge)" in capsys.readouterr().out
    )


def test_a_stream_is_read_once_though_another_reading_is_tried():
    imported = load(io.BytesIO(b"1 2 5 3 2\n2 3 4 4 1\n3 4 -7 1 3\n"))
    assert [guess.option for guess in imported.report.guesses if guess.doubtful] == ["format"]


def test_the_chosen_code_page_serves_the_node_table_too():
    nodes = "id,name\n1,Юг\n2,Ян\n".encode("cp1251")
    imported = load(b"1,2,-1\n", ReadOptions(encoding="cp1251"), nodes=nodes)
    assert list(imported.annotated.names) == ["Юг", "Ян"]
