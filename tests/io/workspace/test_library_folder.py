import os
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest

from pncore.io.samples import sample_import
from pncore.io.workspace.library import Library
from pncore.metadata.saved import SavedView, SavedWork

VIEW = SavedView("First", "A note.", "Explore", {"p": ("3",)})


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("PNCORE_LIBRARY_DIR", str(tmp_path / "library"))
    return tmp_path / "library"


def network(title="Wood"):
    return replace(sample_import("woodland"), saved=SavedWork(title, views=(VIEW,)))


def restarted(token="ours"):
    library = Library(token, on_disk=True)
    library.refresh()
    return library


def test_all_is_there_after_a_restart_for_its_browser_alone(folder):
    restarted().add("a", network()).save_array("layout", np.ones((33, 2)))
    entry = restarted().entries["a"]
    assert (entry.record.title, entry.record.views) == ("Wood", (VIEW,))
    assert entry.load().attributes.columns["kind"][0] == "tree"
    assert entry.array("layout").sum() == 66
    assert restarted("theirs").entries == {}
    restarted().delete("a")
    assert list(folder.rglob("*.*")) == []


def another_server(code, *arguments):
    """A process that runs this code with the names of this file."""
    start = f"import runpy, sys; globals().update(runpy.run_path({__file__!r}))\n"
    command = [sys.executable, "-c", start + code, *map(str, arguments)]
    return subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)


def write_until_killed(writes_before_the_kill):
    turns = iter(range(9))

    def stop_half_way(handle):
        if next(turns) == writes_before_the_kill:
            os.ftruncate(handle, os.fstat(handle).st_size // 2)
            print("half way", flush=True)
            input()

    os.fsync = stop_half_way
    library = restarted()
    library.entries["a"].update(title="Renamed")
    library.entries["a"].save_array("layout", np.ones((33, 2)))
    library.add("b", network("Second"))


@pytest.mark.slow
@pytest.mark.parametrize("writes_before_the_kill", range(4))
def test_a_kill_in_the_middle_of_a_write_loses_nothing(writes_before_the_kill):
    restarted().add("a", network())
    with another_server(f"write_until_killed({writes_before_the_kill})") as server:
        assert server.stdout.readline().strip() == b"half way"
        server.kill()
    assert server.returncode != 0
    entries = restarted().entries
    assert entries["a"].record.views == (VIEW,)
    assert entries["a"].record.title == ("Renamed" if writes_before_the_kill else "Wood")
    assert (entries["a"].array("layout") is None) == (writes_before_the_kill < 2)
    assert all(entry.load().graph.node_count == 33 for entry in entries.values())
    # The killed server held the lock.
    entries["a"].update(title="Next")
    assert restarted().entries["a"].record.title == "Next"


def test_at_its_limit_it_deletes_nothing_and_can_try_again(monkeypatch, folder):
    library = restarted()
    library.add("a", network())
    used = sum(path.stat().st_size for path in folder.rglob("*.*"))
    monkeypatch.setenv("PNCORE_LIBRARY_MB", f"{1.5 * used / 1e6:f}")
    second = library.add("b", network("Second"))
    second.update(title="Still usable")
    assert "is full" in second.unsaved
    assert (second.load().graph.node_count, list(restarted().entries)) == (33, ["a"])
    library.delete("a")
    second.write()
    assert (second.unsaved, restarted().entries["b"].record.title) == ("", "Still usable")


def test_a_folder_that_cannot_be_written_costs_only_a_message(folder):
    folder.write_text("a file in the folder's place")
    entry = restarted().add("a", network())
    assert "cannot be written" in entry.unsaved
    assert entry.load().graph.node_count == 33


def test_two_servers_do_not_undo_each_others_changes():
    first = restarted().add("a", network())
    restarted().entries["a"].update(title="Renamed")
    first.update(is_open=False)
    record = restarted().entries["a"].record
    assert (record.title, record.is_open) == ("Renamed", False)


def test_a_network_outlives_damage_to_its_entry(folder):
    restarted().add("a", network())
    next(folder.rglob("entry.json")).write_text("{")
    assert restarted().entries["a"].record.title == "woodland.csv"


def save_views(prefix):
    entry = restarted().entries["a"]
    print("ready", flush=True)
    input()
    for number in range(50):
        view = replace(VIEW, name=f"{prefix}{number}")
        entry.change(lambda record, view=view: replace(record, views=(*record.views, view)))


@pytest.mark.slow
def test_two_servers_that_save_at_once_keep_all_views():
    restarted().add("a", network()).update(views=())
    with another_server("save_views('x')") as first, another_server("save_views('y')") as second:
        assert first.stdout.readline() and second.stdout.readline()
        for server in (first, second):
            server.stdin.write(b"\n")
            server.stdin.flush()
    assert len({view.name for view in restarted().entries["a"].record.views}) == 100


def test_a_file_that_is_open_elsewhere_for_a_moment_is_still_replaced(monkeypatch):
    entry, refusals, replace_file = restarted().add("a", network()), [1, 2], os.replace

    def as_on_windows(source, target):
        if refusals and refusals.pop():
            raise PermissionError(13, "Access is denied")
        replace_file(source, target)

    monkeypatch.setattr(os, "replace", as_on_windows)
    entry.update(title="Renamed")
    assert (entry.unsaved, restarted().entries["a"].record.title) == ("", "Renamed")
