"""The wheel carries the whole product. `PNCORE_COMMAND` names an installed copy to try instead."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from playwright.sync_api import expect

from pncore.cli import COMMANDS
from pncore.ui.frame import PAGES
from tests.support.driver import ROOT, serving

KERNELS_TO_COMPILE = "pncore/viz/layout/__pycache__/forces.*.nb[ic]"
LINES = [
    "--version",
    "info ties.csv",
    "solve ties.csv -p 2 -n 2 --algorithm exact --ties -o core.png -o core.report.html",
    "community ties.csv --query a -n 2 --smallest",
    "compare ties.csv -p 2 -n 2",
    "core-numbers ties.csv -n 2",
    "groups ties.csv",
    "balance ties.csv",
    "exercises --count 4 -o sheet.html",
    "timeline years.csv --time start --until end -p 2 -n 1",
]


def install(folder):
    """The command, the variables that it needs, and the folder that holds its package."""
    if command := os.environ.get("PNCORE_COMMAND"):
        return command, {}, Path(command).parents[1]

    def run(*arguments):
        subprocess.run([sys.executable, "-m", *arguments], check=True, capture_output=True)

    site = folder / "site"
    run("build", "--wheel", "--no-isolation", "--outdir", folder, ROOT)
    (wheel,) = folder.glob("*.whl")
    run("pip", "install", "--no-index", "--no-deps", "--target", site, wheel)
    # The checkout lends its compiled kernels, but for one module's: those must be compiled here.
    for kernel in set(ROOT.glob("pncore/**/*.nb[ic]")) - set(ROOT.glob(KERNELS_TO_COMPILE)):
        (site / kernel.relative_to(ROOT)).parent.mkdir(exist_ok=True)
        shutil.copy(kernel, site / kernel.relative_to(ROOT))
    return shutil.which("pncore", path=site / "bin"), {"PYTHONPATH": str(site)}, site


@pytest.mark.slow
def test_every_command_is_tried():
    tried = {line.split()[0].replace("-", "_") for line in LINES}
    assert set(COMMANDS) - tried == {"app"}


def test_installed_from_the_wheel_it_starts_in_any_folder(new_user, tmp_path):
    command, env, site = install(tmp_path)
    env["NUMBA_CACHE_DIR"] = ""
    with serving([command], cwd=tmp_path, env=env) as installed:
        user = new_user(on=installed)
        user.open()
        expect(user.figure("nodes in all")).to_have_text("33 →")
        # Only the packaged configuration hides Streamlit's own navigation.
        expect(user.page.get_by_test_id("stSidebarNav")).to_have_count(0)
        for page in list(PAGES)[1:]:
            user.go_to(page)
        user.page.close()
        assert "Compiling the solvers" in installed.log.read_text(encoding="utf-8")
    assert list(site.glob(f"**/{KERNELS_TO_COMPILE}")), "compiled kernels are cached on disk"

    shutil.copy(ROOT / "sample_data" / "example.csv", tmp_path / "ties.csv")
    shutil.copy(ROOT / "sample_data" / "powers.csv", tmp_path / "years.csv")
    for line in LINES:
        run = subprocess.run(
            [command, *line.split()], cwd=tmp_path, env=os.environ | env, capture_output=True
        )
        assert (run.returncode, bool(run.stdout)) == (0, True), run.stderr
        assert b"Warning" not in run.stderr, line
