"""Kernels that an older version left on disk do no harm."""

import os
import subprocess
import sys

import pytest

SCRIPT = """
from typing import NamedTuple
from pncore.common.kernels import lean_kernel

class {name}(NamedTuple):
    value: int

@lean_kernel
def double(state):
    return 2 * state.value

assert double({name}(2)) == 4
"""


@pytest.mark.slow
def test_a_kernel_runs_after_the_class_of_its_state_is_renamed(tmp_path):
    script = tmp_path / "versions.py"
    for name in ("Old", "New"):
        script.write_text(SCRIPT.format(name=name))
        subprocess.run([sys.executable, script], check=True)


FILES = {
    "limits.py": "STEP = 1\nSCALE = 10\n",
    "parts.py": """
from typing import NamedTuple
import limits
from limits import STEP
from pncore.common.kernels import subroutine

class Pair(NamedTuple):
    left: int
    right: int

@subroutine
def inner(value):
    '''Add a step.'''
    return value + STEP

@subroutine
def outer(value, extra=0):
    return inner(value) * limits.SCALE + extra
""",
    "main.py": """
from parts import Pair, outer
from pncore.common.kernels import lean_kernel

@lean_kernel
def run(pair):
    return outer(pair.left)

print(run(Pair(1, 2)), len(run.stats.cache_hits))
""",
}


class Program:
    def __init__(self, folder):
        self.folder = folder
        for name, text in FILES.items():
            (folder / name).write_text(text, encoding="utf-8")

    def edit(self, name, old, new):
        text = (self.folder / name).read_text(encoding="utf-8")
        assert old in text
        (self.folder / name).write_text(text.replace(old, new), encoding="utf-8")

    def run(self):
        """The kernel's result, and whether it came from the cache."""
        env = os.environ | {"NUMBA_CACHE_DIR": str(self.folder / "cache")}
        output = subprocess.check_output([sys.executable, "-B", self.folder / "main.py"], env=env)
        result, hits = map(int, output.split())
        return result, hits == 1

    def cached(self):
        return sorted(self.folder.glob("cache/*/*.nb[ic]"))


@pytest.mark.slow
def test_a_kernel_is_compiled_again_after_each_edit_that_reaches_it(tmp_path):
    program = Program(tmp_path)
    assert program.run() == (20, False)
    for edit, result in [
        (("parts.py", "value + STEP", "value + 2 * STEP"), 30),
        (("limits.py", "STEP = 1", "STEP = 2"), 50),
        (("limits.py", "SCALE = 10", "SCALE = 100"), 500),
        (("parts.py", "left: int\n    right: int", "right: int\n    left: int"), 600),
        (("parts.py", "extra=0", "extra=7"), 607),
    ]:
        program.edit(*edit)
        assert program.run() == (result, False), edit
    assert len(program.cached()) == 2


@pytest.mark.slow
def test_other_edits_keep_the_cache_and_files_of_no_use_go(tmp_path):
    program = Program(tmp_path)
    program.run()
    program.edit("parts.py", "Add a step.", "Take\n one step.")
    program.edit("main.py", "@lean_kernel", "UNUSED = 3\n\n@lean_kernel")
    assert program.run() == (20, True)

    kept = program.cached()
    for left_over in ("main.run_0a1b2c3d-5.py311.nbi", "main.gone-1-2.py311.nbi", "gone.f-1.nbc"):
        kept[0].with_name(left_over).touch()
    for damaged in kept:
        damaged.write_bytes(b"\x80")
    assert program.run() == (20, False)
    assert program.cached() == kept
    assert program.run() == (20, True)
