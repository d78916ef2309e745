"""What a class takes away: the player file, and Learn's exercises."""

from contextlib import contextmanager

import numpy as np
from PIL import Image
from playwright.sync_api import expect

import pncore
from pncore.analysis.narration import narrate
from pncore.analysis.replay import Replay
from pncore.example import example_graph
from pncore.interop.cascade_files import cascade_file
from pncore.interop.drawings import drawing
from pncore.viz.scenes.cascade import span_scene


@contextmanager
def from_disk(browser, path):
    """Open a file with the network off. It may neither fail nor ask for anything."""
    with browser.new_context(offline=True, viewport={"width": 1280, "height": 720}) as context:
        page, faults = context.new_page(), []
        page.on("pageerror", lambda error: faults.append(error))
        page.on("console", lambda message: message.type == "error" and faults.append(message.text))
        page.on("request", lambda one: one.url.startswith(("file:", "blob:")) or faults.append(one))
        page.goto(path.as_uri())
        yield page
    assert faults == []
    assert path.stat().st_size < 5e6


def assert_shows(page, replay, frame, ground):
    expect(page.locator(".viewer")).to_have_attribute("data-painted", str(frame))
    expect(page.locator(".story h1")).to_have_text(narrate(replay, frame).heading)
    scene = span_scene(replay, range(frame, frame + 1), ground)
    for name in ("codes", "before"):
        shown = page.locator(".viewer").evaluate(f"(one) => [...one.viewer.scene.{name}]")
        assert np.array_equal(shown, getattr(scene, name)[scene.nodes])


def test_the_downloaded_player_steps_by_arrows_and_by_clicker(app, browser):
    app.open("Cascade", network="example", p=2, n=2, algorithm="dfba")
    app.press("Download")
    replay = Replay(pncore.solve(example_graph(), 2, 2, "dfba"))
    with Image.open(app.download("Animation (GIF)")) as gif:
        assert gif.n_frames == replay.last + 1
    ground = drawing(replay.result)
    with from_disk(browser, app.download("Player (HTML)")) as page:
        assert_shows(page, replay, 0, ground)
        for key, frame in [("ArrowRight", 1), ("PageDown", 2), ("ArrowLeft", 1), ("PageUp", 0)]:
            page.keyboard.press(key)
            assert_shows(page, replay, frame, ground)
        page.get_by_label("Layers").check()
        page.keyboard.press("PageDown")
        assert_shows(page, replay, 1, ground)
        page.get_by_label("Speed").select_option("10")
        page.get_by_role("button", name="Play").click()
        assert_shows(page, replay, replay.last, ground)


def test_the_player_of_a_real_network_steps_on_the_map(browser, data_dir, tmp_path):
    replay = Replay(pncore.solve(data_dir / "soc-sign-bitcoinotc.csv.gz", 5, 5, "dfba"))
    ground, path = drawing(replay.result), tmp_path / "otc.cascade.html"
    path.write_bytes(cascade_file(replay.result, "player", ground, "OTC"))
    with from_disk(browser, path) as page:
        expect(page.locator(".viewer")).to_have_attribute("data-kind", "map")
        page.get_by_role("slider").fill("50")
        page.keyboard.press("PageDown")
        assert_shows(page, replay, 51, ground)
        page.get_by_role("button", name="Last").click()
        assert_shows(page, replay, replay.last, ground)


def test_labels_stay_text_in_the_player(browser, tmp_path):
    name = "</script><i>{x}</i> & co"
    graph = pncore.SignedGraph.from_edges([(name, "b"), "bc", "cd", "db"], [(name, "c")])
    result, path = pncore.solve(graph, 1, 1, "fba"), tmp_path / "run.cascade.html"
    path.write_bytes(cascade_file(result, "player", drawing(result), name))
    with from_disk(browser, path) as page:
        expect(page.locator("header b")).to_contain_text(name)
        expect(page.locator(".viewer")).to_have_attribute("data-painted", "0")
        page.keyboard.press("ArrowRight")
        expect(page.locator(".story table")).to_contain_text(name)
        expect(page.locator("header i, .story i")).to_have_count(0)


def test_an_exercise_is_answered_by_clicks_and_by_keyboard(app):
    seed, exercise = next(
        (seed, one)
        for seed in range(100)
        for one in pncore.exercises("core", 1, seed)
        if len(one.answers) > 1
    )
    *most, last = exercise.answers[-1]
    app.open("Learn", chapter="exercises", exercise="core", sheet=seed)
    for label in most:
        app.click_node(label)
    app.press("Check")
    expect(app.main).to_contain_text(exercise.check(most).reason)

    app.page.get_by_role("application", name="The drawing").focus()
    for _ in exercise.places:
        app.page.keyboard.press("PageDown")
        if app.page.locator(".tooltip b").inner_text() == last:
            break
    app.page.keyboard.press("Enter")
    expect(app.main).to_contain_text("Your answer")
    app.press("Check")
    expect(app.page.get_by_test_id("stAlertContentSuccess")).to_contain_text("is right. So ")
    assert exercise.question in app.download("Sheet").read_text(encoding="utf-8")
    app.press("Another")
    assert app.parameters["sheet"] == [str(seed + 1)]
    expect(app.page.get_by_test_id("stAlertContentSuccess")).to_have_count(0)
