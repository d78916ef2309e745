import json

from playwright.sync_api import expect

from pncore import find_community, read
from pncore.io.samples import sample_graph


def shows(app, query, found):
    expect(app.viewer).to_have_attribute("data-painted", f"{query} ({found.size})")
    expect(app.figure("p, n")).to_have_text(f"{found.p}, {found.n}")


def downloads(app, found):
    # The page runs again when its ladder is complete, which would replace the download.
    app.settle()
    expect(app.main).not_to_contain_text("More levels are on their way")
    assert json.loads(app.download("JSON").read_text())["nodes"] == found.nodes


def example(query, smallest=False, **level):
    return find_community(sample_graph("example"), query, smallest=smallest, **level)


def test_a_click_shows_the_circle_and_one_control_widens_it(app):
    app.open("Community", network="example", n=2, query="a")
    expect(app.main).to_contain_text(
        "a's circle: 3 nodes, each with at least 2 friends inside. Its community of 6 holds 2"
    )
    app.main.get_by_text("Members and downloads").click()
    downloads(app, example("a", True, n=2))
    app.click_node("e")
    shows(app, "e", example("e", True, n=2))
    app.press("Back")
    app.select("Community")
    shows(app, "a", example("a", n=2))
    downloads(app, example("a", n=2))
    expect(app.main).to_contain_text("no higher p exists")
    expect(app.main).to_contain_text("proven largest")

    app.page.keyboard.down("Shift")
    app.click_node("h")
    app.page.keyboard.up("Shift")
    shows(app, "a h", example(["a", "h"], n=2))
    assert app.parameters["query"] == ["a", "h"]
    app.click_node("c")
    shows(app, "c", example("c", True, n=2))
    app.press("Back")
    app.select("Fewest foes at p = 2")
    shows(app, "a h", example(["a", "h"], p=2))


def test_a_click_on_the_ladder_shows_that_level(app):
    app.open("Community", network="example", n=2, query="h")
    bars = app.page.locator(".barlayer .point")
    expect(bars).to_have_count(4)
    app.settle()
    bars.first.click(force=True)
    shows(app, "h", example("h", True, p=1, n=2))
    app.page.reload()
    expect(app.figure("p, n")).to_have_text("1, 2")
    app.select("Community")
    shows(app, "h", example("h", p=1, n=2))


def test_explore_links_to_a_circle_of_bitcoin_otc(app, data_dir):
    path = data_dir / "soc-sign-bitcoinotc.csv.gz"
    app.open(algorithm="dfba")
    app.upload(path)
    app.search("Find a node", "1")
    app.choose("Algorithm", "Refine")
    app.press("Its circle")
    shows(app, "1", find_community(read(path), "1", n=5, smallest=True))
    app.select("Community")
    expect(app.figure("p, n")).to_have_text("18, 5")
    shows(app, "1", find_community(read(path), "1", n=5))
    expect(app.figure("nodes").first).to_have_text("88")
