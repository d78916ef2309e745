"""The manual's examples run, its links lead somewhere, and it stays short."""

import re
import shlex
import shutil
from pathlib import Path

import pytest

from pncore.cli import main

ROOT = Path(__file__).resolve().parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
MOST_WORDS = 24_400


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.M | re.S)


def pages_with(language):
    pages = [page for page in PAGES if blocks(page, language)]
    return pytest.mark.parametrize("page", pages, ids=lambda page: page.name)


@pytest.fixture(autouse=True)
def folder_with_samples(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "sample_data", tmp_path / "sample_data")
    monkeypatch.chdir(tmp_path)


@pages_with("python")
def test_python_examples_run(page):
    namespace = {}
    for block in blocks(page, "python"):
        exec(block, namespace)
    assert len(namespace) > 1


def without_times(text):
    return re.sub(r"[\d.,]+ m?s\b", "", text).split()


@pages_with("console")
def test_commands_print_what_the_manual_shows(page, capsys):
    sessions = "".join(blocks(page, "console"))
    for command, shown in re.findall(r"^\$ pncore (.*)\n((?:(?!\$ ).*\n)*)", sessions, re.M):
        assert main(shlex.split(command, comments=True)) == 0, command
        printed = capsys.readouterr().out
        if shown:
            assert without_times(printed) == without_times(shown)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files_and_headings(page):
    for name, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / name if name else page
        assert target.exists(), name
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8").lower(), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", h).replace(" ", "-") for h in headings]


def test_the_readme_links_to_every_page():
    linked = set(re.findall(r"\]\(docs/(\w+\.md)", PAGES[0].read_text("utf-8")))
    assert linked == {page.name for page in PAGES[1:]}


def test_the_manual_does_not_grow():
    """Words are counted as `wc -w` counts them. A new feature must make room for its own."""
    assert sum(len(page.read_text("utf-8").split()) for page in PAGES) <= MOST_WORDS
