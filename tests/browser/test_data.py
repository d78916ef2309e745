import gzip
import re

from playwright.sync_api import expect

from pncore.io.samples import sample_graph
from tests.support.networks import CLEAN, edges_of, lines, workbook


def drop(place, name, content):
    content = content.encode() if isinstance(content, str) else content
    file = {"name": name, "mimeType": "application/octet-stream", "buffer": content}
    place.locator("input[type=file]").set_input_files(file)


def expect_size(app, *counts):
    for name, count in zip(("nodes", "positive edges", "negative edges"), counts, strict=True):
        expect(app.figure(name)).to_have_text(f"{count:,}")
    app.settle()


def add_value(app, label, value):
    app.choose(label, value)
    app.page.keyboard.press("Escape")


def accept(app):
    app.press("Open this network")
    expect(app.main).to_contain_text("Import report")
    app.settle()


def test_an_ambiguous_upload_is_settled_with_the_controls_and_reaches_its_core(app):
    edges = sorted(edges_of(sample_graph("example")))
    content = "u;v;weight;colour\n" + lines("{u};{v};{k};{s}", ("green", "red"), rows=edges)
    app.open()
    before = app.parameters["network"]
    drop(app.page.get_by_test_id("stSidebar"), "colours.csv", content)
    expect(app.main).to_contain_text("“Sign column”")
    app.settle()
    assert "--" not in app.main.inner_text()
    assert app.parameters["network"] == before
    expect(app.page.get_by_role("button", name="Open this network")).to_be_disabled()

    app.choose("Sign column", "colour")
    add_value(app, "Positive values", "green")
    add_value(app, "Negative values", "red")
    expect_size(app, 9, 12, 4)
    accept(app)
    app.press("Explore its core")
    app.slide("p", 2)
    app.slide("n", 2)
    expect(app.figure("(2,2)-core")).to_have_text("6")


def download(app, title):
    app.press("Download")
    return app.download(title)


def test_a_pair_of_files_a_sheet_and_a_failure_that_changes_nothing(app):
    app.open("Data", data="import")
    drop(app.main, "friends.xlsx", workbook(Old=[("x", "y")], New=[("a", "b"), ("b", "c")]))
    expect(app.main).to_contain_text("several sheets")
    app.choose("Sheet", "New")
    expect(app.main).to_contain_text("no negative edges")
    drop(app.main.locator(".st-key-upload_negative-file"), "foes.txt", "a c\n")
    expect_size(app, 3, 2, 1)
    accept(app)
    before = app.parameters["network"]
    app.select("Import")
    drop(app.main, "broken.gz", gzip.compress(CLEAN.encode())[:-9])
    expect(app.main).to_contain_text("damaged")
    app.press("Cancel")
    assert app.parameters["network"] == before


def test_labels_and_file_names_stay_text(app):
    name = "<b>x<b> *x* =1+1.csv"
    app.open("Data", data="import")
    drop(app.main, name, "from,to,*x*\n<b>x</b>,=1+1,<i>y</i>\n*x*,=1+1,**z**\n")
    expect(app.main).to_contain_text("'*x*' holds '<i>y</i>' and '**z**'")
    add_value(app, "Positive values", "<i>y</i>")
    add_value(app, "Negative values", "**z**")
    accept(app)
    for section in ("Generate", "Edit rows", "This network"):
        app.select(section)
        expect(app.main).to_contain_text(name)
        expect(
            app.main.locator(":is(b, i, em, strong)", has_text=re.compile("[xyz]"))
        ).to_have_count(0)
    assert '"\'=1+1"' in download(app, "Edges (CSV)").read_text()


def test_a_cell_is_edited_and_saved_as_a_copy(app):
    app.open("Data", network="example", data="edit")
    grid = app.page.get_by_test_id("stDataFrame").bounding_box()
    app.page.mouse.dblclick(grid["x"] + 100, grid["y"] + 50, delay=60)
    app.page.locator(".gdg-input").fill("new")
    app.page.keyboard.press("Enter")
    expect_size(app, 10, 12, 4)
    app.press("Save as a copy")
    expect(app.main).to_contain_text("Edited as a table")
    expect_size(app, 10, 12, 4)


def test_a_data_set_is_downloaded_only_on_a_click(app, snap):
    file = "soc-sign-Slashdot081106.txt.gz"
    card = app.page.locator(".st-key-dataset_slashdot081106")
    app.open("Data", data="public")
    assert snap.requests == []
    card.get_by_role("button", name="Download").click()
    expect(app.main).to_contain_text(f"put {file} in")
    snap.files[file] = gzip.compress(CLEAN.encode())
    card.get_by_role("button", name="Download").click()
    expect_size(app, 5, 4, 3)
    expect(app.main).to_contain_text("Leskovec")
    app.select("Public data sets")
    expect(card).to_contain_text("on this computer")
    assert snap.requests == [f"/{file}"] * 2
