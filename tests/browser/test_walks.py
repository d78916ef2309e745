"""Three users' ways through the whole product. PNCORE_SCREENSHOTS names a folder for pictures."""

import os
import re
import shutil
from contextlib import contextmanager
from pathlib import Path
from xml.etree import ElementTree

import nbformat
import pytest
from playwright.sync_api import expect

from pncore import read, solve
from pncore.io.samples import SAMPLE_DIR
from tests.support.board import Board
from tests.support.driver import Dashboard, serving
from tests.support.notebooks import execute

TO_A_CIRCLE_AND_BACK = """
import pandas as pd, pncore

ratings = pd.DataFrame(
    [("Ann", "Bo", 3), ("Bo", "Cy", 1), ("Cy", "Ann", 2), ("Cy", "Di", 2), ("Di", "Ann", -4)],
    columns=["rater", "rated", "rating"],
)
people = pd.DataFrame({"label": ["Ann", "Bo", "Cy", "Di"], "age": [31, 45, 28, 52]})
circle = pncore.find_community(ratings, "Ann", n=1, smallest=True)
members = people.merge(circle.to_pandas()).query("member")
print(members.set_index("label")["age"].to_dict())
"""


@pytest.fixture
def look(request):
    """Check that nothing runs off the side of the window, and keep pictures if they are wanted."""

    def check(app, moment):
        app.settle()
        assert app.main.evaluate("main => main.scrollWidth <= main.clientWidth"), moment
        if folder := os.environ.get("PNCORE_SCREENSHOTS"):
            user = request.node.name.split("_")[2]
            is_dark = app.page.evaluate("matchMedia('(prefers-color-scheme: dark)').matches")
            for scheme in ("light", "dark") if is_dark else ("dark", "light"):
                app.page.emulate_media(color_scheme=scheme)
                app.settle()
                app.page.screenshot(path=Path(folder, f"{user}-{moment}-{scheme}.png"))

    return check


@pytest.fixture
def new_day(browser, tmp_path):
    """Start a server, with the same library and the same browser as the day before."""
    context = browser.new_context()

    @contextmanager
    def start(**options):
        with serving(env={"PNCORE_LIBRARY_DIR": str(tmp_path / "library")}) as server:
            app = Dashboard(context, server, **options)
            yield app
            app.page.close()
            assert app.faults == []
            assert "Traceback" not in server.log.read_text()

    yield start
    context.close()


def save_view(app, name, note=""):
    sidebar = app.page.get_by_test_id("stSidebar")
    if not sidebar.get_by_label("Name this view").is_visible():
        app.open_more()
    sidebar.get_by_label("Name this view").fill(name)
    sidebar.get_by_label("Note").fill(note)
    app.press("Save view")
    expect(sidebar.get_by_role("button", name=name)).to_be_visible()


def drawn(app, stamp):
    expect(app.viewer).to_have_attribute("data-painted", stamp)


def draw_predict_and_print(app, look):
    """Two triangles of friends, in which a is a foe of d and e."""
    app.go_to("Explore")
    app.choose("Network", "Draw your own")
    board, mouse = Board(app), app.page.mouse
    for spot in ((0.4, 0.5), (0.15, 0.2), (0.15, 0.8), (0.7, 0.2), (0.7, 0.8), (0.9, 0.5)):
        mouse.click(*board.spot(*spot))
    for u, v in ("ab", "bc", "ca", "de", "ef", "fd", "ad", "ae"):
        board.drag(board.place(u), board.place(v))
    for foe in "de":
        mouse.click(*board.place("a", foe))
    expect(app.figure("(2,2)-core")).to_have_text("3")
    look(app, "board")

    app.go_to("Cascade")
    app.main.get_by_text("Predict", exact=True).click()
    expect(app.main).to_contain_text("Step 1: who goes next?")
    look(app, "question")
    for node in "abc":
        app.click_node(node)
    app.press("Check")
    expect(app.main).to_contain_text("2 of 2 answers right")
    look(app, "answer")

    app.go_to("Learn")
    app.select("Exercises")
    look(app, "exercise")
    sheet = app.context.new_page()
    sheet.goto(app.download("Sheet").as_uri())
    expect(sheet.locator("svg").first).to_be_visible()
    assert len(re.findall(rb"/Type /Page\b", sheet.pdf())) >= 2, "the key has pages of its own"
    sheet.close()


def find_camps_in_votes(app, look, folder):
    votes = shutil.copy(SAMPLE_DIR / "parliament.csv", folder)
    app.upload(votes)
    look(app, "votes")
    app.slider("friends").press("ArrowLeft")
    expect(app.page).to_have_url(re.compile("friend_at="))
    app.settle()
    app.press("Show it")
    link = {name: values[0] for name, values in app.parameters.items()}
    graph = read(votes, friend_at=float(link["friend_at"]))
    camps = solve(graph, int(link["p"]), int(link["n"]), cores=2).cores
    sizes = [f"{camp.size} nodes" for camp in camps]
    expect(app.main.locator(".cores li")).to_contain_text(sizes)
    look(app, "camps")
    app.select("Members and downloads")
    report = app.download("Report").read_text("utf-8")
    assert link["friend_at"] in report
    assert "party: Summit" in report
    app.select("Nodes")


def test_a_lecturer_prepares_three_views_and_shows_them_after_a_restart(new_day, look):
    with new_day() as app:
        app.open(algorithm="dfba")
        app.choose("Network", "Paper's example")
        app.click_node("b")
        expect(app.main.get_by_role("heading", name="b out")).to_be_visible()
        look(app, "example")
        save_view(app, "Why is b out?", "It is a foe of d.")

        app.press("Watch it leave")
        expect(app.page.locator(".story")).to_contain_text("Step 1 of 2: DFBA removes b")
        app.page.keyboard.press("PageDown")
        expect(app.page.locator(".story")).to_contain_text("Step 2 of 2")
        look(app, "cascade")
        save_view(app, "The second step")

        app.go_to("Timeline")
        app.press("Open the great powers, 1872–1907")
        app.press("Turning points")
        app.page.get_by_role("menuitem", name="1887").click()
        drawn(app, "1887")
        look(app, "powers")
        save_view(app, "Russia leaves")

    with new_day(scheme="dark") as app:
        app.open()
        app.press("Why is b out?")
        expect(app.main).to_contain_text("It is a foe of d.")
        expect(app.main.get_by_role("heading", name="b out")).to_be_visible()
        look(app, "first-view")
        app.press("The second step")
        expect(app.page.locator(".story")).to_contain_text("Step 2 of 2")
        app.press("Russia leaves")
        drawn(app, "1887")
        expect(app.page.locator(".story")).to_contain_text("Russia gained a foe in the core")
        look(app, "third-view")
        draw_predict_and_print(app, look)


def test_an_analyst_goes_from_two_files_to_a_report_and_returns(new_day, look, tmp_path):
    files = [shutil.copy(SAMPLE_DIR / name, tmp_path) for name in ("forum.csv", "forum.nodes.csv")]
    with new_day() as app:
        app.open()
        find_camps_in_votes(app, look, tmp_path)
        app.upload(files)
        app.slide("p", 4)
        app.slide("n", 4)
        expect(app.viewer).to_have_attribute("data-kind", "map")
        core = solve(read(files[0]), 4, 4)
        expect(app.figure("in the (4,4)-core")).to_have_text(f"{core.size:,}")
        look(app, "map")

        app.choose("Colour by", "role")
        expect(app.viewer.locator(".legend")).to_contain_text("troll")
        look(app, "colours")
        app.select("Members and downloads")
        look(app, "shares")
        app.select("Map")

        app.main.get_by_role("button", name=re.compile(r"^1\. ")).click()
        expect(app.viewer).to_have_attribute("data-kind", "nodes")
        assert not core.members[core.graph.node(app.parameters["outcast"][0])]
        look(app, "outcasts")

        member = core.nodes[len(core.nodes) // 2]
        app.search("Find a node", member)
        app.press("Its circle")
        expect(app.main).to_contain_text(f"{member}'s circle")
        expect(app.viewer.locator(".legend")).to_contain_text("role")
        expect(app.main).to_contain_text("Size by level")
        expect(app.main).not_to_contain_text("More levels are on their way")
        look(app, "circle")
        save_view(app, "A close circle", "Ask about this one.")

        app.go_to("Explore")
        app.select("Members and downloads")
        look(app, "files")
        report = app.download("Report").read_text("utf-8")
        for part in (
            "<svg",
            f"{core.size:,}",
            "Ask about this one.",
            "Outcast groups",
            "forum.csv",
        ):
            assert part in report

    with new_day(size=(390, 800), scheme="dark") as app:
        app.open()
        look(app, "phone")
        app.page.get_by_test_id("stExpandSidebarButton").click()
        app.press("A close circle")
        expect(app.main).to_contain_text(f"{member}'s circle")
        expect(app.main).to_contain_text("Ask about this one.")
        expect(app.viewer.locator(".legend")).to_contain_text("role")
        look(app, "next-day")


def test_a_researcher_tightens_a_bound_and_repeats_ties_in_a_notebook(
    app, look, data_dir, tmp_path
):
    def gap():
        badge = app.main.get_by_text(re.compile("nodes are possible")).first
        return int(re.search(r"[\d,]+", badge.inner_text())[0].replace(",", ""))

    app.open()
    app.upload(data_dir / "soc-sign-epinions.txt.gz")
    drawn(app, "refine 5 5")
    look(app, "epinions")
    # The last network's sliders have no say during the search.
    assert (app.parameters["p"], app.parameters["n"]) == (["5"], ["5"])
    size, loose = int(app.figure("(5,5)-core").inner_text().replace(",", "")), gap()
    app.page.get_by_role("button", name="Seek proof").click()
    app.page.wait_for_function(
        """(loose) => Number(document.querySelector('[class*="st-key-activity_"]')
            ?.textContent.match(/bound ([\\d,]+)/)?.[1].replace(",", "")) < loose""",
        arg=size + loose,
    )
    expect(app.main.get_by_test_id("stPlotlyChart")).to_be_visible()
    app.press("Stop")
    expect(app.page.get_by_role("button", name="Seek proof")).to_be_visible()
    assert gap() < loose
    look(app, "bound")

    app.upload(data_dir / "soc-sign-bitcoinotc.csv.gz")
    app.press("Options")
    app.page.get_by_text("Ties", exact=True).click()
    app.page.keyboard.press("Escape")
    expect(app.main).to_contain_text(re.compile("Ties.*every largest set"))
    ties = app.main.get_by_text(re.compile("every largest set")).inner_text()
    look(app, "ties")

    app.select("Members and downloads")
    figure = ElementTree.parse(app.download("Drawing as SVG"))
    assert any("Around" in (text.text or "") for text in figure.iterfind(".//{*}text"))
    app.press("Code")
    snippet = app.page.get_by_test_id("stCode").first.locator("code").inner_text()
    look(app, "code")
    shutil.copy(app.download("soc-sign-bitcoinotc.csv.gz"), tmp_path)

    counts = "print(f'{len(result.ties.always):,} {len(result.ties.sometimes):,}')"
    cells = [nbformat.v4.new_code_cell(code) for code in (snippet, counts, TO_A_CIRCLE_AND_BACK)]
    *_, shown, printed, circle = execute(nbformat.v4.new_notebook(cells=cells), tmp_path)
    assert "1,030" in shown.data["text/html"]
    assert printed.text.split() == re.findall(r"\d[\d,]*\d", ties)[:2]
    assert circle.text == "{'Ann': 31, 'Bo': 45, 'Cy': 28}\n"
