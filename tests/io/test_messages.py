"""Messages keep their options, so that the command, Python and the page each word them."""

import inspect
import io
import pickle
from copy import deepcopy
from dataclasses import fields

import pytest

from pncore.cli import main
from pncore.common.messages import Message, advise, message_of
from pncore.io import ChoiceNeeded, ReadOptions, ReadWarning, load, read
from pncore.io.workspace import workspace_bytes
from pncore.ui.wording import for_page

UNSIGNED = "a,b\nb,c\n"


@pytest.mark.parametrize("option", [field.name for field in fields(ReadOptions)])
def test_each_option_is_a_typed_and_explained_keyword_and_a_flag(option, capsys):
    assert inspect.signature(read).parameters[option].annotation is not inspect.Parameter.empty
    explained = [line.split(" : ")[0] for line in read.__doc__.splitlines() if " : " in line]
    assert option in ", ".join(explained).split(", ")
    with pytest.raises(SystemExit):
        main(["info", "--help"])
    assert f"--{option.replace('_', '-')}" in capsys.readouterr().out


def test_python_reads_keywords_where_the_command_reads_flags():
    with pytest.raises(ChoiceNeeded, match="another rule with conflicts=") as caught:
        read(UNSIGNED, conflicts="latest")
    assert "--" not in str(caught.value)
    assert "--conflicts" in Message(message_of(caught.value))
    with pytest.warns(ReadWarning, match="negative_file="):
        read(UNSIGNED)


def test_a_files_own_text_is_never_taken_for_an_option():
    with pytest.raises(ChoiceNeeded) as caught:
        load("from,to,kind\na,b,--sign\nb,c,{time}\nc,d,x\n")
    shown = for_page(caught.value).replace("\\", "").replace("\u2060", "")
    assert all(part in shown for part in ("'--sign'", "'{time}'", "“Sign column” set to none"))


def test_a_message_keeps_its_advice_when_copied_or_stored():
    message = "Odd. " + advise("Use {positive}.", positive=("a b", "--"))
    assert message == "Odd. Use --positive 'a b' --positive=--."
    for copy in (deepcopy(message), pickle.loads(pickle.dumps(message))):
        assert (copy, copy.advice) == (message, ({"positive": ("a b", "--")},))
    imported = load(UNSIGNED)
    reopened = load(io.BytesIO(workspace_bytes(imported))).report
    assert [one.parts for one in reopened.warnings] == [w.parts for w in imported.report.warnings]
    assert reopened.guesses == imported.report.guesses
