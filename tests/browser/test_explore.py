import csv
import io
import re

import psutil
from playwright.sync_api import expect

from pncore import read, solve
from pncore.io.samples import sample_graph, samples
from tests.support.driver import hard_network


def test_it_opens_on_a_solved_sample(app):
    app.open()
    sample = next(iter(samples().values()))
    size = solve(sample_graph(sample.name), sample.p, sample.n).size
    expect(app.figure(f"in the ({sample.p},{sample.n})-core")).to_have_text(str(size))
    expect(app.main).to_contain_text("verified")
    expect(app.viewer).to_have_attribute("data-painted", f"refine {sample.p} {sample.n}")


def test_bitcoin_otc_gives_981_and_a_click_explains_a_node(app, data_dir):
    app.open()
    app.upload(data_dir / "soc-sign-bitcoinotc.csv.gz")
    app.choose("Algorithm", "DFBA")
    for value in (4, 5):
        app.slide("p", value)
        app.slide("n", value)
    expect(app.figure("in the (5,5)-core")).to_have_text("981")
    expect(app.viewer).to_have_attribute("data-painted", "dfba 5 5")
    expect(app.viewer).to_have_attribute("data-kind", "map")
    app.select("Nodes")
    app.click_node("35")
    expect(app.main.get_by_role("heading", name="35 in the core")).to_be_visible()
    expect(app.main).to_contain_text("It has 202 friends and 1 foe inside")


def test_nodes_and_zoom_stay_put_when_a_slider_moves(app):
    app.open(network="guilds", algorithm="dfba")
    unzoomed = app.place_of("Baker 1")
    app.press("Zoom in")
    zoomed = app.place_of("Baker 1")
    app.slide("p", 4)
    expect(app.viewer).to_have_attribute("data-painted", "dfba 4 3")
    assert unzoomed != zoomed == app.place_of("Baker 1")


def test_hover_search_and_the_side_by_side_view(app):
    app.open(network="example", layers="split")
    expect(app.viewer.locator(".panel")).to_have_count(2)
    app.page.mouse.move(*app.place_of("d"))
    expect(app.viewer.locator(".tooltip")).to_have_text("d3 friends, 3 foesmember")
    app.search("Find a node", "C")
    expect(app.main.get_by_role("heading", name="c out")).to_be_visible()
    app.search("Find a node", "zz")
    expect(app.main).to_contain_text("No node has “zz” in its name.")


def test_a_what_if_shows_who_joins_and_who_leaves(app):
    app.open(network="example")
    app.click_node("c")
    app.press("Keep")
    expect(app.main).to_contain_text("6 → 5 members")
    expect(app.main).to_contain_text("Join: b, c and e")
    app.click_node("a")
    app.press("Ban")
    expect(app.main).to_contain_text("No valid set with c")
    app.press("End the what-if")
    expect(app.figure("in the (2,2)-core")).to_have_text("6")


def test_a_proof_improves_on_a_heuristic(app):
    app.open(network="example", algorithm="dfba", p=2, n=1)
    expect(app.main).to_contain_text("may exist")
    app.press("Seek proof")
    expect(app.main).to_contain_text("proven optimal")
    expect(app.figure("in the (2,1)-core")).to_have_text("5")


def test_a_long_proof_blocks_nobody_and_stop_leaves_no_solver(new_user, server, tmp_path):
    prover, other = new_user(), new_user()
    prover.open(algorithm="dfba")
    prover.upload(hard_network(tmp_path))
    size = int(prover.figure("-core").last.inner_text())
    prover.page.get_by_role("button", name="Seek proof").click()
    expect(prover.page.get_by_text(re.compile(r"best so far \d+, bound \d+"))).to_be_visible()
    expect(prover.main.get_by_test_id("stPlotlyChart")).to_contain_text(re.compile(r"bound \d+"))

    other.open(network="guilds")
    other.slide("p", 4)
    expect(other.viewer).to_have_attribute("data-painted", "refine 4 3")

    prover.press("Stop")
    expect(prover.page.get_by_role("button", name="Seek proof")).to_be_visible()
    assert int(prover.figure("-core").last.inner_text()) >= size
    assert not psutil.Process(server.process.pid).children(recursive=True)
    prover.slide("n", int(prover.parameters["n"][0]) + 1)
    expect(prover.viewer).to_have_attribute(
        "data-painted", re.compile(f"{prover.parameters['n'][0]}$")
    )


def test_a_large_network_gets_a_first_answer_while_the_search_goes_on(app, tmp_path):
    app.open(algorithm="dfba")
    app.upload(hard_network(tmp_path, nodes=8000))
    app.slide("p", 2)
    first = app.figure("-core").last.inner_text()
    app.choose("Algorithm", "Exact")
    expect(app.main).to_contain_text("a first answer")
    expect(app.figure("-core").last).to_have_text(first)

    app.search("Find a node", "17")
    expect(app.main).to_contain_text("Friends inside (")
    expect(app.main).to_contain_text("a first answer")
    app.press("Stop")
    expect(app.main).to_contain_text("by Exact")
    expect(app.main).not_to_contain_text("a first answer")


def test_downloads_hold_the_core(app):
    app.open(network="example")
    app.select("Members and downloads")
    rows = list(csv.reader(io.StringIO(app.download("Members (CSV)").read_text("utf-8-sig"))))
    assert [row[0] for row in rows[1:]] == list("adfghi")
    assert read(app.download("GraphML")).fingerprint == sample_graph("example").fingerprint
    assert app.download("Drawing as PNG").read_bytes().startswith(b"\x89PNG")


def test_labels_stay_text(app, tmp_path):
    label = "=1+1 <b>x</b> *x* :red[x] $y$ www.a.org :smile:"
    path = tmp_path / "*name*.csv"
    rows = [("source", "target", "sign"), (label, "a", 1), (label, "b", 1), ("a", "b", 1)]
    with path.open("w", newline="") as file:
        csv.writer(file).writerows([*rows, ("a", "c", 1), ("b", "c", 1), (label, "c", -1)])
    app.open(algorithm="dfba")
    app.upload(path)

    def shown_as_text():
        assert label in app.main.inner_text().replace("\u2060", "")
        assert not app.main.locator("em, a[href^='http://www'], .katex").count()

    app.click_node(label)
    shown_as_text()
    app.select("Members and downloads")
    drawing = app.download("Drawing as interactive HTML")
    app.select("Nodes")
    app.press("Its circle")
    shown_as_text()
    app.open("Cascade", **app.parameters | {"p": 2, "n": 1, "step": 1})
    shown_as_text()

    app.context.set_offline(True)
    app.page.goto(drawing.as_uri())
    app.page.mouse.move(*app.place_of(label))
    expect(app.viewer.locator(".tooltip b")).to_have_text(label)


def test_from_the_map_into_a_group_and_back(app):
    app.open(network="guilds", drawing="map", algorithm="dfba")
    expect(app.viewer).to_have_attribute("data-kind", "map")
    band = app.viewer.evaluate("element => element.viewer.locateBand(0, 1)")
    app.page.mouse.click(band["x"], band["y"])
    expect(app.main).to_contain_text("run between them")
    app.page.go_back()
    expect(app.viewer).to_have_attribute("data-kind", "map")
    app.settle()

    disc = app.viewer.evaluate("element => element.viewer.locateDisc(0)")
    app.page.mouse.click(disc["x"], disc["y"])
    expect(app.viewer).to_have_attribute("data-kind", "nodes")
    expect(app.page).to_have_url(re.compile("group=Baker"))
    app.press("Whole network")
    expect(app.viewer).to_have_attribute("data-kind", "map")

    app.select("Groups")
    app.main.get_by_role("button", name="Around Dyer").first.press("Enter")
    expect(app.viewer).to_have_attribute("data-kind", "nodes")
    expect(app.page).to_have_url(re.compile("group=Dyer"))


def test_a_box_selects_nodes_to_export_and_to_show_alone(app):
    app.open(network="example")
    x, y = app.place_of("h")
    app.page.keyboard.down("Shift")
    app.page.mouse.move(x - 25, y - 25)
    app.page.mouse.down()
    app.page.mouse.move(x + 25, y + 25, steps=3)
    app.page.mouse.up()
    app.page.keyboard.up("Shift")
    expect(app.main).to_contain_text("1 node selected")
    rows = app.download("Nodes (CSV)").read_text("utf-8-sig").splitlines()
    assert [row[0] for row in csv.reader(rows[1:])] == ["h"]
    app.press("Show alone")
    assert app.parameters["only"] == ["h"]
