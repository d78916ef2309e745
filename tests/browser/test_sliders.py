"""The bars over p and n, and the drawing that follows a held thumb."""

import json
import re

import pytest
from playwright.sync_api import expect

from pncore import solve
from pncore.cli import main
from pncore.io.samples import DASHBOARD_DIR, sample_graph
from tests.support.driver import hard_network

GUILDS = sample_graph("guilds")
MEMBERS = """({viewer: {scene}}) =>
    (scene.labels ?? scene.names).filter((_, v) => scene.looks[scene.codes[v]].inside)"""
# In every frame: the setting and the size that the figures give, and those on the canvas.
WATCH = """(element) => {
    window.seen = new Set();
    const look = () => {
        const { scene } = element.viewer, cell = document.querySelector(".figures").children[2];
        const size = scene.codes.filter((code) => scene.looks[code].inside).length;
        const [, p, n] = element.dataset.painted.split(" ");
        seen.add(`${cell.textContent}|${size}in the (${p},${n})-core`);
        requestAnimationFrame(look);
    };
    look();
}"""


@pytest.mark.parametrize("link", [{"drawing": "map"}, {"layers": "split", "alone": "True"}])
def test_the_drawing_follows_a_held_thumb_and_ends_at_the_commands_core(app, link, capsys):
    app.open(network="guilds", p=3, n=3, **link)
    app.wait_for_bars()
    stops, mouse = app.stops("n"), app.page.mouse
    mouse.move(*stops[3])
    mouse.down()
    for n in (4, 1, 2):
        mouse.move(*stops[n])
        core = solve(GUILDS, 3, n)
        expect(app.viewer).to_have_attribute("data-painted", f"preview 3 {n}")
        expect(app.figure(f"in the (3,{n})-core")).to_have_text(str(core.size))
        expect(app.bars("n").locator(".tip")).to_contain_text(f"(3,{n}): {core.size} nodes")
        assert set(app.viewer.evaluate(MEMBERS)) == set(core.nodes)
    assert app.parameters["n"] == ["3"]
    mouse.up()
    expect(app.viewer).to_have_attribute("data-painted", "refine 3 2")
    expect(app.page).to_have_url(re.compile("n=2"))
    main(["solve", str(DASHBOARD_DIR / "sample_data/guilds.csv"), "-p", "3", "-n", "2", "--json"])
    assert set(app.viewer.evaluate(MEMBERS)) == set(json.loads(capsys.readouterr().out)["nodes"])


def test_fast_drags_never_show_one_settings_picture_under_anothers_figures(app):
    app.open(network="guilds", p=3, n=3)
    app.wait_for_bars()
    app.viewer.evaluate(WATCH)
    mouse, stops = app.page.mouse, {name: app.stops(name) for name in "pn"}
    # Each drag begins while the page still answers the last one.
    for name, way in (("p", (1, 5, 2)), ("p", (4, 1)), ("n", (5, 1, 2)), ("p", (5, 2, 4))):
        mouse.move(*stops[name][way[0]])
        mouse.down()
        for value in way[1:]:
            mouse.move(*stops[name][value], steps=4)
        mouse.up()
    expect(app.viewer).to_have_attribute("data-painted", "refine 4 2")
    seen = [line.split("|") for line in app.page.evaluate("[...seen]")]
    assert len(seen) > 4
    assert [pair for pair in seen if pair[0] != pair[1]] == []


def test_the_sliders_take_keys_and_touch(app):
    app.open(network="guilds", p=3, n=3)
    app.wait_for_bars()
    app.slider("p").press("Home")
    expect(app.slider("p")).to_have_attribute("aria-valuenow", "1")
    expect(app.viewer).to_have_attribute("data-painted", "refine 1 3")
    touch, stops = app.context.new_cdp_session(app.page), app.stops("n")
    for kind, values in (
        ("touchStart", [3]),
        ("touchMove", [2]),
        ("touchMove", [1]),
        ("touchEnd", []),
    ):
        points = [dict(zip("xy", stops[value], strict=True)) for value in values]
        touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
    expect(app.viewer).to_have_attribute("data-painted", "refine 1 1")


def test_crowded_edges_that_follow_a_thumb_equal_a_fresh_painting(app, tmp_path):
    app.open(algorithm="dfba", drawing="nodes")
    app.upload(hard_network(tmp_path))
    app.select("Nodes")
    app.wait_for_bars()
    stops, mouse = app.stops("p"), app.page.mouse
    mouse.move(*stops[int(app.parameters["p"][0])])
    mouse.down()
    for p in (len(stops), 1, 2):
        mouse.move(*stops[p])
    expect(app.viewer).to_have_attribute("data-painted", re.compile(r"\w+ 2 "))
    largest_difference = """({viewer}) => {
        const { canvas } = viewer.panels[0].image;
        const pixels = () => canvas.getContext("2d").getImageData(0, 0, 600, 400).data;
        const followed = pixels();
        viewer.camera.dragCount++;
        viewer.redraw();
        const gap = (alpha, i) => (i % 4 === 3 ? Math.abs(alpha - followed[i]) : 0);
        return pixels().map(gap).reduce((a, b) => Math.max(a, b));
    }"""
    assert app.viewer.evaluate("({viewer}) => viewer.scene.edgeCount") > 2500
    assert app.viewer.evaluate(largest_difference) <= 2
